"""The standard macros that print the state of the session."""

import os
import platform

import numpy as np

from gifalike.commands.files.joining import axis_line
from gifalike.commands.files.standard import kind_of
from gifalike.data.dataset import MOST_VALUES
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.monitor import PROFILE_ARRAY
from gifalike.language.registry import Origin, command
from gifalike.language.values import as_number

_LISTED_ALONG_AN_AXIS = {1: 400, 2: 20, 3: 8}
_COPIES_IN_A_TRANSFORM = 4


@command("list", origin=Origin.MACRO, example="examples/fid2d  list")
def list_state(engine: Engine, args: Arguments) -> None:
    """Print the sizes and axes of the three buffers, and the main settings."""
    lines = []
    for dim in (1, 2, 3):
        data, mark = engine.buffer(dim), " (current)" * (dim == engine.dim)
        lines.append(f"{dim}D{mark}: {engine.names[dim]}, {kind_of(data)}")
        lines += map(axis_line, range(dim), data.shape, data.axes)
    levels, damping = engine.state(Levels), engine.state(Damping)
    lines += [
        f"freq {engine.frequency_mhz:.10g}  noise {levels.noise:g}  shift {levels.shift:g}"
        f"  absmax {engine.absmax[engine.dim]:g}",
        f"dmin {damping.low:g}  dmax {damping.high:g}  dfactor {damping.factor:g}",
    ]
    engine.console.say("\n".join(lines))


@command("listd", origin=Origin.MACRO, example="examples/fid1d  listd")
def listd(engine: Engine, args: Arguments) -> None:
    """Print the first values of the data, each after its indices: 400, 20 x 20 or 8 x 8 x 8."""
    corner = engine.current.values[(slice(_LISTED_ALONG_AN_AXIS[engine.dim]),) * engine.dim]
    lines = (
        "".join(f"{index + 1:4}" for index in place) + f"  {value: .8g}"
        for place, value in np.ndenumerate(corner)
    )
    engine.console.say("\n".join(lines))


def _memory_bytes() -> int | None:
    try:
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, ValueError, OSError):
        return None


@command("config", origin=Origin.MACRO, example="config")
def config(args: Arguments) -> None:
    """Print the version and the limits."""
    frame, memory = args.frame, _memory_bytes()
    lines = [
        f"{frame.read('version')}",
        f"Python {platform.python_version()}, NumPy {np.__version__}, {platform.system()}",
        f"a data set holds up to {MOST_VALUES:,} values of 8 bytes",
        f"memory: {memory / 2**30:.1f} GiB" if memory else "memory: not known",
        f"macro path: {frame.read('gifapath')}",
    ]
    args.interpreter.console.say("\n".join(lines))


@command("largest_3d", origin=Origin.MACRO, example="largest_3d")
def largest_3d(args: Arguments) -> None:
    """Print the sizes of the largest 3D that can be processed in this computer's memory."""
    memory = _memory_bytes()
    values = min(MOST_VALUES, memory // (8 * _COPIES_IN_A_TRANSFORM)) if memory else MOST_VALUES
    sizes = " x ".join(str(2 ** ((values.bit_length() - 1 + n) // 3)) for n in range(3))
    args.interpreter.console.say(f"about {sizes} values; proc3d works on larger ones, on file")


@command("profile {MACRO}", origin=Origin.MACRO, example="profile examples/fid1d")
def profile(args: Arguments) -> None:
    """Print the time spent in each macro and each of its lines.

    With a macro, run it under `profiler` first. With none, print what `profiler` has gathered.
    """
    interpreter, monitor = args.interpreter, args.interpreter.monitor
    if args.more():
        name, was_on = args.text("macro"), monitor.profiling
        if monitor.timer_started is not None:
            raise GifaError("the timer is on", hint="turn it off with timer 0")
        monitor.watch(verbose=monitor.verbose, profiling=True)
        interpreter.globals.arrays.pop(PROFILE_ARRAY, None)
        try:
            interpreter.call(args.frame, name)
        finally:
            monitor.watch(verbose=monitor.verbose, profiling=was_on)
    gathered = interpreter.globals.arrays.get(PROFILE_ARRAY, {})
    lines = {place: as_number(spent) for place, spent in gathered.items()}
    macros: dict[str, float] = {}
    for place, spent in lines.items():
        macro = place.rpartition("-")[0]
        macros[macro] = macros.get(macro, 0.0) + spent
    for title, table in (("line", lines), ("macro", macros)):
        slowest_first = sorted(table.items(), key=lambda item: -item[1])
        interpreter.console.say(f"{'ms':>12}  {title}")
        for place, spent in slowest_first:
            interpreter.console.say(f"{spent:12.3f}  {place.lower()}")

"""Opening, creating and closing standard files, and the `$c_` contexts of the joined one."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gifalike.commands.files.standard import kind_of
from gifalike.commands.pull import axis_name
from gifalike.data.axis import Axis
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.joined import Joined
from gifalike.errors import GifaError, quoted
from gifalike.formats import gifa
from gifalike.formats.gifa_header import Description, Header
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context

JOINED_EXAMPLE = "examples/fid2d  write fid.gf2  join fid.gf2"
_LIST_OF_FILES = "cache"


def joined_path(engine: Engine) -> Path:
    if (path := engine.state(Joined).path) is None:
        raise GifaError("no file is joined", hint="open one with join")
    return path


@contextmanager
def joined_file(engine: Engine, *, writable: bool = False) -> Iterator[gifa.GifaFile]:
    """Open the joined file as it was at the last `join`, unless it has been replaced since."""
    path, state = joined_path(engine), engine.state(Joined)
    with path.open("r+b" if writable else "rb") as stream:
        try:
            is_known = Header.read(stream) == state.header
        except GifaError:
            is_known = False
        if not is_known:
            state.take(gifa.GifaFile.on(stream, path))
        assert state.header and state.layout
        file = gifa.GifaFile(stream, state.header, state.description, state.layout)
        try:
            yield file
        finally:
            state.header = file.header


def _key_of(path: Path) -> str:
    return hashlib.sha256(os.fsencode(path)).hexdigest()[:12].upper()


def join_file(engine: Engine, args: Arguments, name: str) -> None:
    path, state = args.interpreter.resolve(name).resolve(), engine.state(Joined)
    with gifa.opened(path) as file:
        state.take(file)
    state.path, state.name, state.open_files[path] = path, name, name
    args.interpreter.globals.assign(_LIST_OF_FILES, _key_of(path), name)


def close_files(engine: Engine, args: Arguments, *paths: Path) -> None:
    """Close those of the files that are open. None is joined afterwards."""
    state = engine.state(Joined)
    state.path, state.name = None, ""
    for path in map(Path.resolve, paths):
        state.open_files.pop(path, None)
        args.interpreter.globals.table(_LIST_OF_FILES, "").pop(_key_of(path), None)


@command("join FILE", example=JOINED_EXAMPLE)
def join(engine: Engine, args: Arguments) -> None:
    """Open a standard file for `getc`, `putc` and `header()`, and describe it in `$c_...`.

    No value is read. Files that were joined before stay open; `$cache[]` has their names.
    """
    name = args.text(
        "file", engine.state(Joined).name if engine.state(Joined).joined else engine.names[0]
    )
    try:
        join_file(engine, args, name)
    except (GifaError, OSError):
        close_files(engine, args)  # so that a later putc cannot go to the wrong file
        raise


@command("disjoin", example=f"{JOINED_EXAMPLE}  disjoin")
def disjoin(engine: Engine, args: Arguments) -> None:
    """Close the joined file. None is joined then, even if others are open."""
    close_files(engine, args, joined_path(engine))


@command(
    "disjoin_all",
    origin=Origin.MACRO,
    aliases=("clean_cache",),
    example=f"{JOINED_EXAMPLE}  disjoin_all",
)
def disjoin_all(engine: Engine, args: Arguments) -> None:
    """Close every file that `join` or `newfilec` opened."""
    if paths := list(engine.state(Joined).open_files):
        close_files(engine, args, *paths)


@command("flush", example=f"{JOINED_EXAMPLE}  flush")
def flush(engine: Engine, args: Arguments) -> None:
    """Only check that a file is joined: `putc` and `putheader` write at once."""
    joined_path(engine)


@command("flushcache", example="flushcache")
def flushcache(engine: Engine, args: Arguments) -> None:
    """Do nothing: `putc` and `putheader` write at once."""


def _axis_context(engine: Engine, number: int) -> tuple[int, Axis]:
    state = engine.state(Joined)
    return (state.shape[number], state.axes[number]) if number < len(state.shape) else (1, Axis())


@command(
    "newfilec FILE 1D|2D|3D {SIZE OFFSET SPECW FREQ}... FREQ0 TYPE",
    example="newfilec new.gs2 2D 16 0 1800 60.8 512 -300 7200 600.1 600.1 0",
)
def newfilec(engine: Engine, args: Arguments) -> None:
    """Create a standard file of zeros, and join it. An existing file is replaced.

    The group of four is given for each axis, F1 first; FREQ0 is the main frequency. `%` is the
    value of the file that was last joined, and for TYPE that of the buffer.
    """
    name, kind = args.text("file"), args.text("kind", f"{engine.dim}D")
    if kind.upper() not in ("1D", "2D", "3D"):
        raise GifaError(f"the kind must be 1D, 2D or 3D, not {quoted(kind)}")
    dim, shape, scales = int(kind[0]), [], []
    for number in range(dim):
        (size, last), on = _axis_context(engine, number), f"on {axis_name(number)}"
        shape.append(args.integer(f"size {on}", size, low=1))
        offset_hz = args.real(f"offset {on}", last.offset_hz)
        width_hz = args.real(f"spectral width {on}", last.width_hz)
        scales.append((width_hz, offset_hz, args.real(f"frequency {on}", last.frequency_mhz)))
    frequency_mhz = args.real("main frequency", engine.state(Joined).description.frequency_mhz)
    itype = args.integer("type", engine.buffer(dim).itype, low=0, high=2**dim - 1)
    axes = tuple(Axis(bool(itype >> dim - n & 1), *scale) for n, scale in enumerate(scales, 1))
    description = Description(tuple(shape), axes, frequency_mhz, engine.state(Damping).rates)
    with gifa.created(args.interpreter.resolve(name), description):
        pass
    join_file(engine, args, name)


@command("listfilec", origin=Origin.MACRO, example=f"{JOINED_EXAMPLE}  listfilec")
def listfilec(engine: Engine, args: Arguments) -> None:
    """Print the names of the open files."""
    state = engine.state(Joined)
    lines = [name + " (joined)" * (path == state.path) for path, name in state.open_files.items()]
    engine.console.say("\n".join(lines) or "no file is open")


@command("dataset", origin=Origin.MACRO, example=f"{JOINED_EXAMPLE}  dataset")
def dataset(engine: Engine, args: Arguments) -> None:
    """Describe the joined file."""
    state = engine.state(Joined)
    if not state.joined:
        return engine.console.say("no file is joined")
    file = state.description
    lines = [
        f"{state.name}: {kind_of(file)}; main frequency {file.frequency_mhz:.10g} MHz;"
        f" absmax {file.absmax:g}",
        *map(axis_line, range(file.dim), file.shape, file.axes),
    ]
    if all(file.rates):
        low, high, factor = _damping_contexts(engine)
        lines.append(f"  damping from {low:g} to {high:g}, factor {factor:g}")
    return engine.console.say("\n".join(lines))


def axis_line(number: int, size: int, axis: Axis) -> str:
    """Describe an axis in one line."""
    kind = "complex" if axis.complex else "real"
    if axis.listed is None:
        scale = f"width {axis.width_hz:g} Hz, offset {axis.offset_hz:g} Hz,"
        scale += f" frequency {axis.frequency_mhz:.10g} MHz"
    else:
        scale = f"from {axis.listed[0]:g} to {axis.listed[-1]:g} {axis.unit}".rstrip()
    return f"  {axis_name(number)}: {axis.points(size)} {kind} points, {scale}"


def _damping_contexts(engine: Engine) -> tuple[float, float, float]:
    low, high, factor = engine.state(Joined).description.rates
    return (low or 0) * (factor or 1), (high or 0) * (factor or 1), factor or 0


def _declare_axis_contexts(number: int) -> None:
    digit, where = number + 1, f"{axis_name(number)} of the joined file"
    context(
        f"$c_sizef{digit}", f"The size of {where}.", lambda engine: _axis_context(engine, number)[0]
    )
    for name, what, field in (
        ("specwf", "spectral width of {}, in Hz", "width_hz"),
        ("offsf", "offset of {}, in Hz", "offset_hz"),
        ("freq", "frequency of {}, in MHz", "frequency_mhz"),
    ):
        context(
            f"$c_{name}{digit}",
            f"The {what.format(where)}.",
            lambda engine, field=field: getattr(_axis_context(engine, number)[1], field),
        )


for _number, _name in enumerate(("dmin", "dmax", "dfactor")):
    _declare_axis_contexts(_number)
    context(
        f"$c_{_name}",
        f"The `{_name}` of the joined file, or 0.",
        lambda engine, number=_number: _damping_contexts(engine)[number],
    )

for _name, _what, _field in (
    ("dim", "dim", "dim"),
    ("type", "type", "itype"),
    ("freq", "main frequency", "frequency_mhz"),
    ("absmax", "display reference", "absmax"),
):
    context(
        f"$c_{_name}",
        f"The {_what} of the joined file.",
        lambda engine, field=_field: getattr(engine.state(Joined).description, field),
    )

context("$c_joined", "1 if a file is joined.", lambda engine: engine.state(Joined).joined)
context("$c_name", "The name of the joined file.", lambda engine: engine.state(Joined).name)

"""The dim, and the sizes, types and axes of the working buffers."""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.plans import Plan, planned
from gifalike.data.axis import Axis
from gifalike.data.dataset import MOST_VALUES, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.zoom import Units, Zoom
from gifalike.errors import GifaError, listed, quoted
from gifalike.kernels.hypercomplex import resized_lines
from gifalike.kernels.steps import Step
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context
from gifalike.language.values import as_number

UNITS = ("INDEX", "PPM", "HZ", "SECOND", "DAMPING", "TAB")


@command("dim 1|2|3", example="dim 1")
def dim(engine: Engine, args: Arguments) -> None:
    """Choose the buffer that commands act on. The three keep their contents."""
    engine.dim = args.choice("dim", (1, 2, 3), engine.dim)


@command("itype TYPE", example="dim 2 itype 3")
def itype(engine: Engine, args: Arguments) -> None:
    """Say which axes are complex: add 1 for the last axis, 2 for the one before, 4 for F1 in 3D.

    No value moves.
    """
    data = engine.current
    wanted = args.integer("type", data.itype, low=0, high=2**data.dim - 1)
    engine.store(data.with_itype(wanted), rearranged=True)


@command("chsize SIZE1 {SIZE2} {SIZE3}", example="examples/fid1d  chsize (% * 2)")
@planned
def chsize(engine: Engine, args: Arguments) -> Plan:
    """Cut, or pad with zeros, at the high end of each axis.

    Sizes count stored values, two for a complex point. A bare `+8` adds to the size, and a
    bare `*2` multiplies it.
    """
    data = engine.outline
    names = pull.per_axis("size", data.dim)
    shape = [_size(args, what, size) for what, size in zip(names, data.shape, strict=True)]
    check_shape(shape)
    steps, axes = [], []
    for number, (axis, size) in enumerate(zip(data.axes, shape, strict=True)):
        if axis.complex and size % 2:
            raise GifaError(f"the {names[number]} must be even for complex data, not {size}")
        axes.append(axis.resized(size))
        if size != data.shape[number]:
            steps.append(Step(number, size, partial(resized_lines, size)))
    np.empty(shape)  # if there is no room, this is the command to blame
    # Cut first, or on the way the data could grow beyond both shapes.
    steps.sort(key=lambda step: step.size > data.shape[step.axis])
    shifted = any(_is_referenced_spectrum(data.axes[step.axis]) for step in steps)
    return Plan(steps, axes, then=_warn_of_false_shifts if shifted else None)


def _is_referenced_spectrum(axis: Axis) -> bool:
    return axis.domain == "frequency" and axis.listed is None and bool(axis.label)


def _warn_of_false_shifts(engine: Engine) -> None:
    engine.console.warn("as in Gifa the spectral width stays, so the ppm are false; use extract")


def _size(args: Arguments, what: str, present: int) -> int:
    operator = args.next_bare()[:1]
    if operator not in ("+", "*"):
        return args.integer(what, present)
    change = as_number(args.text(what)[1:])
    return int(min(present + change if operator == "+" else present * change, 1e30) + 1e-9)


@command("modifysize SIZE1 SIZE2 {SIZE3}", example="dim 2 modifysize 4 16")
def modifysize(engine: Engine, args: Arguments) -> None:
    """Give the same values, in the same order, another shape."""
    data = require.dim(engine, 2, 3)
    shape = [args.integer("size on F1", data.shape[0], low=1)]
    shape.append(args.integer("size on F2", data.shape[0] * data.shape[1] // shape[0], low=1))
    shape += [args.integer("size on F3", size, low=1) for size in data.shape[2:]]
    check_shape(shape)
    if math.prod(shape) != data.values.size:
        raise GifaError(f"that makes {math.prod(shape)} values, and there are {data.values.size}")
    axes = [
        axis if old == new else replace(axis, listed=None, unit="", names=())
        for axis, old, new in zip(data.axes, data.shape, shape, strict=True)
    ]
    engine.store(data.with_values(data.values.reshape(shape), axes), rearranged=True)
    if data.dim == 2:
        engine.state(Zoom).on = False


def _set_on_each_axis(engine: Engine, args: Arguments, what: str, field: str) -> None:
    data = engine.current
    axes = [
        replace(axis, **{field: args.real(name, getattr(axis, field))})  # type: ignore[arg-type]
        for name, axis in zip(pull.per_axis(what, data.dim), data.axes, strict=True)
    ]
    engine.store(data.with_values(data.values, axes), rearranged=True)


@command("specw WIDTH1 {WIDTH2} {WIDTH3}", example="dim 1 specw 6000")
def specw(engine: Engine, args: Arguments) -> None:
    """Set the spectral width of each axis, in Hz."""
    _set_on_each_axis(engine, args, "spectral width", "width_hz")


@command("offset OFFSET1 {OFFSET2} {OFFSET3}", example="dim 1 offset -180")
def offset(engine: Engine, args: Arguments) -> None:
    """Set the frequency at the right-hand edge of each axis, in Hz."""
    before = engine.current.axes
    _set_on_each_axis(engine, args, "offset", "offset_hz")
    pairs = zip(before, engine.current.axes, strict=True)
    if any(old.listed is not None and old.offset_hz != new.offset_hz for old, new in pairs):
        engine.console.warn("an axis with coordinates of its own ignores the offset; use setaxis")


@command("freq MAIN FREQ1 {FREQ2} {FREQ3}", example="dim 2 freq 600.13 60.81 600.13")
def freq(engine: Engine, args: Arguments) -> None:
    """Set the spectrometer's main frequency, then that of each axis, in MHz."""
    main = args.real("main frequency", engine.frequency_mhz)
    _set_on_each_axis(engine, args, "frequency", "frequency_mhz")
    engine.frequency_mhz = main


def pull_unit(args: Arguments, default: str) -> str:
    word = args.text("unit", default)
    for unit in UNITS:
        if word.upper() in (unit, unit[0]):
            return unit
    raise GifaError(f"the unit must be {listed(UNITS).lower()}, or its initial; not {quoted(word)}")


@command("unit index|ppm|hz|second|damping|tab", example="unit ppm")
def unit(engine: Engine, args: Arguments) -> None:
    """Set the unit of both rulers, and of the positions given to `simun`."""
    units = engine.state(Units)
    units.x = units.y = pull_unit(args, units.x)


@command("unit_y index|ppm|hz|second|damping|tab", example="unit_y damping")
def unit_y(engine: Engine, args: Arguments) -> None:
    """Set the unit of the vertical ruler alone."""
    units = engine.state(Units)
    units.y = pull_unit(args, units.y)


def _declare_axis_contexts(dim: int, number: int) -> None:
    infix = f"_{number + 1}" if dim > 1 else ""
    where = f"{pull.axis_name(number)} of the {dim}D buffer" if dim > 1 else "the 1D buffer"
    context(
        f"$si{number + 1}_{dim}d",
        f"The size of {where}, in stored values.",
        lambda engine: engine.buffer(dim).shape[number],
    )
    for name, what, field in (
        ("specw", "spectral width of {}, in Hz", "width_hz"),
        ("offset", "offset of {}, in Hz", "offset_hz"),
        ("freq", "frequency of {}, in MHz", "frequency_mhz"),
    ):
        context(
            f"${name}{infix}_{dim}d",
            f"The {what.format(where)}.",
            lambda engine, field=field: getattr(engine.buffer(dim).axes[number], field),
        )


def _declare_buffer_contexts(dim: int) -> None:
    where = f"the {dim}D buffer"
    context(f"$itype_{dim}d", f"The type of {where}.", lambda engine: engine.buffer(dim).itype)
    context(f"$name_{dim}d", f"The file last used for {where}.", lambda engine: engine.names[dim])
    context(f"$mem_pro_{dim}d", f"The capacity of {where}.", lambda engine: MOST_VALUES)
    for number in range(dim):
        _declare_axis_contexts(dim, number)


for _dim in (1, 2, 3):
    _declare_buffer_contexts(_dim)

context("$dim", "The current dim.", lambda engine: engine.dim)
context("$name", "The data file last used.", lambda engine: engine.names[0])
context("$freq", "The main frequency, in MHz.", lambda engine: engine.frequency_mhz)
context("$unit", "The unit of the horizontal ruler.", lambda engine: engine.state(Units).x)
context("$unity", "The unit of the vertical ruler.", lambda engine: engine.state(Units).y)
context("$mem_max", "The most values that a data set holds.", lambda engine: MOST_VALUES)

"""The zoom window, and the standard macros that move it."""

from collections.abc import Sequence

from gifalike.commands import pull, require
from gifalike.data.dataset import Dataset
from gifalike.engine.display import Layout
from gifalike.engine.engine import Engine
from gifalike.engine.points import Points
from gifalike.engine.sections import Sections
from gifalike.engine.zoom import Window, Zoom
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context


@command(
    "zoom 0|1 {LOW...} {HIGH...}",
    example="examples/fid1d  ft real zoom 1 20 200",
)
def zoom(engine: Engine, args: Arguments) -> None:
    """Turn zoom off (0), or set the window of the current dim and turn zoom on (1).

    After 1 come the lower limit on each axis, F1 first, then the upper limits. A limit is an
    index, or ends in p (ppm), h (Hz), s (seconds) or x (axis units). In dim 1 and 2, with two
    points on the point stack, `%` stands for the rectangle between them.
    Figures, plots, `peak` and line fits keep to the window. Processing ignores it, and so do the
    commands that take `from=` and `to=`.
    """
    state = engine.state(Zoom)
    if not args.choice("switch", (0, 1), int(state.on)):
        state.on = False
        return
    data = engine.current
    set_window(engine, fitted(data, pull.region(args, data, _default_window(engine))))


def _default_window(engine: Engine) -> Window:
    if rectangle := engine.state(Points).rectangle(engine.dim):
        return rectangle
    stored = zip(engine.state(Zoom).windows[engine.dim], engine.current.shape, strict=True)
    return tuple((min(low, size), min(high, size)) for (low, high), size in stored)


def set_window(engine: Engine, window: Window) -> None:
    """Zoom on limits that are known to fit the data."""
    state = engine.state(Zoom)
    state.on, state.windows[len(window)] = True, window
    engine.state(Points).stack = ()


def fitted(data: Dataset, ends: Sequence[tuple[float, float]]) -> Window:
    """Cut limits down to the data, and move them to whole points as `zoom` does."""
    window = []
    for number, (start, end) in enumerate(ends):
        size = data.shape[number]
        low, high = pull.nearest(max(start, 1)), pull.nearest(min(end, size))
        if data.axes[number].complex:
            low += 1 - low % 2
            high += high % 2 * (1 if data.dim == 1 else -1)
        if not 1 <= low < high <= size:
            where = pull.extent(data, number)
            raise GifaError(f"the window would run from {low:g} to {high:g}, but {where}")
        window.append((low, high))
    return tuple(window)


@command("center INDEX1 {INDEX2} {INDEX3}", origin=Origin.MACRO, example="dim 1 center 30")
def center(engine: Engine, args: Arguments) -> None:
    """Move the zoom window so that a point is in its middle."""
    data, ends = engine.current, []
    window = engine.state(Zoom).windows[data.dim]
    for number, what in enumerate(pull.per_axis("centre", data.dim)):
        low, high = window[number]
        middle = pull.index(args, data, number, what, (low + high) / 2)
        ends.append((float(int(middle - (high - low) / 2)), float(int(middle + (high - low) / 2))))
    set_window(engine, fitted(data, ends))


@command("rzoom", origin=Origin.MACRO, example="dim 2 zoom 1 1 4 3 8 rzoom")
def rzoom(engine: Engine, args: Arguments) -> None:
    """Mirror the 2D zoom window about the diagonal."""
    data, state = require.dim(engine, 2), engine.state(Zoom)
    if not state.on:
        raise GifaError("zoom is off", hint="choose a window with zoom 1")
    (size1, size2), ((low1, high1), (low2, high2)) = data.shape, state.windows[2]
    ends = [
        (low2 * size1 / size2, high2 * size1 / size2),
        (low1 * size2 / size1, high1 * size2 / size1),
    ]
    set_window(engine, fitted(data, ends))


@command("upzoom", origin=Origin.MACRO, example="dim 2 zoom 1 1 1 8 8 dim 1 zoom 1 2 6 upzoom")
def upzoom(engine: Engine, args: Arguments) -> None:
    """Copy the zoom window to the axes from which the last line or plane was taken."""
    dim, sections = require.dim(engine, 1, 2).dim, engine.state(Sections)
    state, source = engine.state(Zoom), engine.buffer(dim + 1)
    if dim == 1:
        axes = [min(sections.line_axis, 1)]
    else:
        axes = [number for number in range(3) if number != sections.plane_axis]
    ends: list[tuple[float, float]] = [
        (low, high) if low < min(high, size) else (1, size)
        for (low, high), size in zip(state.windows[dim + 1], source.shape, strict=True)
    ]
    for number, limits in zip(axes, state.windows[dim], strict=True):
        ends[number] = limits
    set_window(engine, fitted(source, ends))


@command("hzpcm {HZ1} HZ2", origin=Origin.MACRO, example="dim 1 hzpcm 250")
def hzpcm(engine: Engine, args: Arguments) -> None:
    """Set `cx`, and in dim 2 `cy`, so that plots have so many hertz per cm. F1 comes first."""
    data, lengths = require.dim(engine, 1, 2), []
    window = engine.state(Zoom).limits(data.shape)
    for number, what in enumerate(pull.per_axis("hertz per cm", data.dim)):
        (low, high), size = window[number], data.shape[number]
        hertz = data.axes[number].width_hz * ((high - low) / (size - 1) if size > 1 else 1)
        lengths.append(hertz / args.positive(what))
    if not all(0 < length < 1e300 for length in lengths):
        raise GifaError(f"that would make a side of the plot {min(lengths):g} cm long")
    layout = engine.state(Layout)
    layout.cx = lengths[-1]
    if data.dim == 2:
        layout.cy = lengths[0]


context("$zoom", "1 if zoom is on.", lambda engine: int(engine.state(Zoom).on))
context("$zoom_1d[i]", "The 1D window: low, high.", lambda engine: engine.state(Zoom).windows[1][0])
context(
    "$zoom_2d[i]",
    "The 2D window: F1 low, F2 low, F1 high, F2 high.",
    lambda engine: [ends[end] for end in (0, 1) for ends in engine.state(Zoom).windows[2]],
)
context(
    "$zoom_3d[i]",
    "The 3D window: low and high on F1, then on F2, then on F3.",
    lambda engine: [limit for ends in engine.state(Zoom).windows[3] for limit in ends],
)

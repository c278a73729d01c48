"""Taking rows, planes, diagonals, projections and regions out of the data, and putting back."""

from collections.abc import Callable, Sequence

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.side import putter
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.sections import Sections
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.kernels.hypercomplex import along, resized
from gifalike.kernels.rearrange import diagonal
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context


def _store_lower(engine: Engine, data: Dataset, values: np.ndarray, kept: Sequence[int]) -> None:
    """Store a copy of values that lie along some axes of the data, with those axes and limits."""
    windows = engine.state(Zoom).windows
    axes = tuple([data.axes[number] for number in kept])
    engine.store(data.with_values(values.copy(), axes), rearranged=True)
    engine.absmax[len(kept)] = 0.0
    windows[len(kept)] = tuple([windows[data.dim][number] for number in kept])


def _others(axis: int, dim: int) -> list[int]:
    return [number for number in range(dim) if number != axis]


@command("row COORD", example="examples/fid2d  row 1  dim 1")
def row(engine: Engine, args: Arguments) -> None:
    """Copy a row of the 2D buffer, at that F1 coordinate, to the 1D buffer. The dim stays."""
    require.dim(engine, 2, 3)
    data, last = engine.buffer(2), engine.state(Sections)
    index = pull.point(args, data, 0, "row", last.row)
    _store_lower(engine, data, data.values[index - 1], [1])
    last.row, last.line_axis, last.line = index, 1, (index, 1)


@command("col COORD", example="examples/fid2d  col 1  dim 1")
def col(engine: Engine, args: Arguments) -> None:
    """Copy a column of the 2D buffer, at that F2 coordinate, to the 1D buffer. The dim stays."""
    require.dim(engine, 2, 3)
    data, last = engine.buffer(2), engine.state(Sections)
    index = pull.point(args, data, 1, "column", last.column)
    _store_lower(engine, data, data.values[:, index - 1], [0])
    last.column, last.line_axis, last.line = index, 0, (index, 1)


def _plane_axis(engine: Engine, args: Arguments) -> int:
    require.dim(engine, 3)
    return pull.axis(args, 3, (None, pull.axis_name(engine.state(Sections).plane_axis)))


@command("plane AXIS COORD", example="examples/fid3d  plane f1 1  dim 2")
def plane(engine: Engine, args: Arguments) -> None:
    """Copy the plane across AXIS at that coordinate to the 2D buffer. The dim stays."""
    axis, data, last = _plane_axis(engine, args), engine.current, engine.state(Sections)
    index = pull.point(args, data, axis, "plane", last.plane)
    _store_lower(engine, data, data.values[along(axis, index - 1)], _others(axis, 3))
    last.plane_axis, last.plane = axis, index


def _pull_line(engine: Engine, args: Arguments) -> tuple[tuple[int, int], tuple[int | slice, ...]]:
    """Pull the position of a line along the last plane's axis; return it, and it as an index."""
    data, last = require.dim(engine, 3), engine.state(Sections)
    first, second = (
        pull.point(args, data, number, f"position on {pull.axis_name(number)}", default)
        for number, default in zip(_others(last.plane_axis, 3), last.vert, strict=True)
    )
    index: list[int | slice] = [first - 1, second - 1]
    index.insert(last.plane_axis, slice(None))
    return (first, second), tuple(index)


@command("vert COORD COORD", example="examples/fid3d  plane f1 1  vert 3 5  dim 1")
def vert(engine: Engine, args: Arguments) -> None:
    """Copy to the 1D buffer the line that runs through the last plane at those coordinates."""
    (position, index), last = _pull_line(engine, args), engine.state(Sections)
    _store_lower(engine, engine.current, engine.current.values[index], [last.plane_axis])
    last.vert, last.line_axis, last.line = position, last.plane_axis, position


def _write(engine: Engine, index: object, values: np.ndarray) -> None:
    engine.write(index, values)
    engine.absmax[engine.dim] = 0.0


def _put_line(engine: Engine, args: Arguments, axis: int, default: int) -> None:
    shape = require.dim(engine, 2).shape
    index = args.integer(("row", "column")[axis], default, low=1, high=shape[axis])
    _write(engine, along(axis, index - 1), resized(engine.buffer(1).values, [shape[1 - axis]]))


@putter("row")
def put_row(engine: Engine, args: Arguments) -> None:
    _put_line(engine, args, 0, engine.state(Sections).row)


@putter("col")
def put_col(engine: Engine, args: Arguments) -> None:
    _put_line(engine, args, 1, engine.state(Sections).column)


@putter("plane")
def put_plane(engine: Engine, args: Arguments) -> None:
    axis, shape, last = _plane_axis(engine, args), engine.current.shape, engine.state(Sections)
    index = args.integer("plane", last.plane, low=1, high=shape[axis])
    _write(engine, along(axis, index - 1), _fitting(engine, [shape[n] for n in _others(axis, 3)]))
    last.plane_axis, last.plane = axis, index


@putter("vert")
def put_vert(engine: Engine, args: Arguments) -> None:
    (position, index), last = _pull_line(engine, args), engine.state(Sections)
    _write(engine, index, _fitting(engine, [engine.current.shape[last.plane_axis]]))
    last.vert = position


def _fitting(engine: Engine, shape: list[int]) -> np.ndarray:
    """Return the values of a lower buffer, which must have this shape."""
    values = engine.buffer(len(shape)).values
    if list(values.shape) != shape:
        has, needs = (" x ".join(map(str, sizes)) for sizes in (values.shape, shape))
        raise GifaError(f"the {len(shape)}D buffer has {has} values, and {needs} are needed")
    return values


@command("diag {AXES}", example="examples/fid2d  real f12  diag")
def diag(engine: Engine, args: Arguments) -> None:
    """Copy the diagonal of real data to the next lower buffer. AXES is read in 3D only."""
    data = require.dim(engine, 2, 3)
    first, second = pull.axis_pair(args, data.dim)
    require.real(data)
    values = diagonal(data.values, first, second)
    kept = [1] if data.dim == 2 else [0, 2] if (first, second) == (0, 1) else [0, 1]
    if (
        any(axis.listed is not None for axis in data.axes)
        and data.shape[first] != data.shape[second]
    ):
        raise GifaError("axes with coordinates of their own must have the same size")
    _store_lower(engine, data, values, kept)


def _pull_projection(args: Arguments, default: str) -> Callable[[np.ndarray, int], np.ndarray]:
    return np.sum if args.keyword("mode", ("mean", "skyline"), default) == "mean" else np.max


@command("proj AXIS M|S", example="examples/fid2d  proj f1 s")
def proj(engine: Engine, args: Arguments) -> None:
    """Collapse an axis into the next lower buffer: M is the sum (not the mean), S the maximum."""
    data, last = require.dim(engine, 2, 3), engine.state(Sections)
    axis = pull.axis(args, data.dim, ("F2", pull.axis_name(last.plane_axis)))
    project = _pull_projection(args, "S")
    _store_lower(engine, data, project(data.values, axis), _others(axis, data.dim))
    if data.dim == 3:
        last.plane_axis = axis


@command(
    "proj_loc AXIS M|S FIRST LAST", origin=Origin.MACRO, example="examples/fid2d  proj_loc f1 m 1 8"
)
def proj_loc(engine: Engine, args: Arguments) -> None:
    """As `proj`, over the rows (F1) or columns (F2) from FIRST to LAST. Also fills DATA."""
    data = require.dim(engine, 2)
    axis = pull.axis(args, 2, ("F1", None))
    project = _pull_projection(args, "M")
    low, high = engine.state(Zoom).limits(data.shape)[axis]
    first = pull.point(args, data, axis, "first line", low)
    last = pull.point(args, data, axis, "last line", high)
    if first >= last:
        raise GifaError(f"the first line, {first}, must come before the last, {last}")
    lines = data.values[along(axis, slice(first - 1, last))]
    _store_lower(engine, data, project(lines, axis), [1 - axis])
    engine.state(SideBuffers).data = engine.buffer(1)


@command(
    "extract LOW1 {LOW2} {LOW3} HIGH1 {HIGH2} {HIGH3}",
    example="examples/fid1d  ft_sim real  extract 8p 2p",
)
def extract(engine: Engine, args: Arguments) -> None:
    """Keep a region, limits included. The axes stay true. Limits in ppm go from high to low."""
    data = engine.current
    window = pull.region(args, data)
    axes = [a.cut(*limits, n) for a, limits, n in zip(data.axes, window, data.shape, strict=True)]
    engine.store(data.with_values(data.values[pull.slices(window)].copy(), axes))
    engine.state(Zoom).on = False


context("$row", "The last row taken by `row`.", lambda engine: engine.state(Sections).row)
context("$col", "The last column taken by `col`.", lambda engine: engine.state(Sections).column)
context(
    "$row[i]",
    "The axis (1) along which the 1D buffer was taken, and its indices (2, 3) on the others.",
    lambda engine: (pull.axis_name(engine.state(Sections).line_axis), *engine.state(Sections).line),
)
context(
    "$plane[i]",
    "The axis (1) and the index (2) of the last plane.",
    lambda engine: (
        pull.axis_name(engine.state(Sections).plane_axis),
        engine.state(Sections).plane,
    ),
)

"""The side buffers DATA, WINDOW, FILTER and TAB, and the commands that reach them."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from gifalike.commands import pull, require
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError, listed, quoted
from gifalike.kernels import hypercomplex
from gifalike.language.arguments import Arguments
from gifalike.language.registry import REGISTRY, Origin, command, context
from gifalike.language.values import read_number
from gifalike.system.files import read_text, split_lines

Action = TypeVar("Action", bound=Callable[[Engine, Arguments], None])

_GETTERS: dict[str, Callable[[Engine, Arguments], None]] = {}
_PUTTERS: dict[str, Callable[[Engine, Arguments], None]] = {}


def getter(name: str) -> Callable[[Action], Action]:
    """Declare what `get NAME` does."""
    return lambda action: _GETTERS.setdefault(name, action)  # type: ignore[return-value]


def putter(name: str) -> Callable[[Action], Action]:
    """Declare what `put NAME` does."""
    return lambda action: _PUTTERS.setdefault(name, action)  # type: ignore[return-value]


@command("put WHAT {POSITION...}", example="examples/fid1d  put data  ft  get data")
def put(engine: Engine, args: Arguments) -> None:
    """Copy data to a side buffer, or into the current data.

    `put data` keeps the current data set. In dim 1, `put window`, `put filter` and `put tab`
    fill those vectors. In dim 2, `put row I` and `put col I` write the 1D buffer into a line.
    In dim 3, `put plane AXIS I` writes the 2D buffer, and `put vert COORD COORD` the 1D one.
    """
    _dispatch(_PUTTERS, engine, args)


@command("get WHAT", example="examples/fid1d  put data  ft  get data")
def get(engine: Engine, args: Arguments) -> None:
    """Copy a side buffer to the working ones.

    `get data` brings back what `put data` kept. `get window`, `get filter` and `get tab` load
    the 1D buffer and switch to dim 1. The fitters and MaxEnt leave further names.
    """
    _dispatch(_GETTERS, engine, args)


def _dispatch(actions: dict[str, Action], engine: Engine, args: Arguments) -> None:
    name = args.text("buffer", "data")
    if name.lower() not in actions:
        REGISTRY.load()  # other topics declare names too
    if name.lower() not in actions:
        raise GifaError(f"the buffer must be {listed(sorted(actions))}, not {quoted(name)}")
    actions[name.lower()](engine, args)


@putter("data")
def put_data(engine: Engine, args: Arguments) -> None:
    engine.state(SideBuffers).data = engine.current


@getter("data")
def get_data(engine: Engine, args: Arguments) -> None:
    engine.load(engine.state(SideBuffers).kept(engine.dim))


def _kept_values(engine: Engine, same_type: bool = True) -> np.ndarray:
    """Return the values of DATA in the shape of the current data."""
    kept, data = engine.state(SideBuffers).kept(engine.dim), engine.current
    if kept.values.size != data.values.size:
        sizes = f"{kept.values.size} values, and the current data {data.values.size}"
        raise GifaError(f"the DATA buffer has {sizes}")
    if same_type and kept.itype != data.itype:
        raise GifaError(f"the DATA buffer has itype {kept.itype}, and the data {data.itype}")
    ours, theirs = data.axes[-1].listed, kept.axes[-1].listed
    if ours is not None and theirs is not None and not np.array_equal(ours, theirs):
        engine.console.warn("the DATA buffer lies on other coordinates; values are paired by index")
    return kept.values.reshape(data.shape)


_COMBINE = "examples/fid1d  put data  mult -0.5 "


@command("adddata", example=f"{_COMBINE} adddata")
def adddata(engine: Engine, args: Arguments) -> None:
    """Add the DATA buffer, which must have the same dim, size and type."""
    engine.store(engine.current.with_values(engine.current.values + _kept_values(engine)))


@command("maxdata", example=f"{_COMBINE} maxdata")
def maxdata(engine: Engine, args: Arguments) -> None:
    """Keep the larger of each stored value and that of the DATA buffer."""
    data = engine.current
    engine.store(data.with_values(np.maximum(data.values, _kept_values(engine))))


@command("mindata", example=f"{_COMBINE} mindata")
def mindata(engine: Engine, args: Arguments) -> None:
    """Keep the smaller of each stored value and that of the DATA buffer."""
    data = engine.current
    engine.store(data.with_values(np.minimum(data.values, _kept_values(engine))))


@command("multdata", example=f"{_COMBINE} multdata")
def multdata(engine: Engine, args: Arguments) -> None:
    """Multiply by the DATA buffer: as real, complex or hypercomplex numbers, as the data are."""
    require.whole_pairs(data := engine.current)
    factor = _kept_values(engine, same_type=False)
    engine.store(data.with_values(hypercomplex.product(data.values, factor, data.complex_axes)))


@command("exchdata", example=f"{_COMBINE} exchdata")
def exchdata(engine: Engine, args: Arguments) -> None:
    """Swap the values of the data and of the DATA buffer; each keeps its axes."""
    data, kept = engine.current, engine.state(SideBuffers).kept(engine.dim)
    engine.load(data.with_values(_kept_values(engine)))
    engine.state(SideBuffers).data = kept.with_values(data.values.reshape(kept.shape))


def load_vector(engine: Engine, values: np.ndarray, complex: bool = False) -> None:
    """Load the 1D buffer, which keeps its width, offset and frequency, and switch to dim 1."""
    axis = replace(engine.buffer(1).axes[0], complex=complex)
    if axis.listed is not None and len(axis.listed) != axis.points(len(values)):
        axis = replace(axis, listed=None, unit="", label="")
    engine.load(Dataset(values.copy(), (axis,)))


@putter("window")
def put_window(engine: Engine, args: Arguments) -> None:
    engine.state(SideBuffers).write_window(0, require.dim(engine, 1).values)


@getter("window")
def get_window(engine: Engine, args: Arguments) -> None:
    load_vector(engine, engine.state(SideBuffers).window_values(sum(engine.current.shape)))


@putter("filter")
def put_filter(engine: Engine, args: Arguments) -> None:
    side, values = engine.state(SideBuffers), require.dim(engine, 1).values
    channel = args.integer("channel", 0, low=0, high=side.channels) if side.channels > 1 else 0
    check_shape([max(channel, 1), len(values)])
    side.write_filter(max(channel - 1, 0) * len(values), values)


@getter("filter")
def get_filter(engine: Engine, args: Arguments) -> None:
    side = engine.state(SideBuffers)
    check_shape([length := sum(engine.current.shape) * side.channels])
    load_vector(engine, side.filter_values(length))


@putter("tab")
def put_tab(engine: Engine, args: Arguments) -> None:
    engine.state(SideBuffers).tab = require.dim(engine, 1).values


@getter("tab")
def get_tab(engine: Engine, args: Arguments) -> None:
    load_vector(engine, engine.state(SideBuffers).tab)


@command("puttab", example="dim 1 one puttab")
def puttab(engine: Engine, args: Arguments) -> None:
    """Copy real 1D data to TAB, the table of sampling values."""
    require.real(require.dim(engine, 1))
    put_tab(engine, args)


@command("gettab", example="dim 1 gettab")
def gettab(engine: Engine, args: Arguments) -> None:
    """Copy TAB to the 1D buffer, which keeps its type."""
    load_vector(engine, engine.state(SideBuffers).tab, require.dim(engine, 1).axes[0].complex)


@command(
    "tab_buffer FILE",
    origin=Origin.MACRO,
    example="open grad  fprint grad 2  fprint grad 5  close grad  tab_buffer grad",
)
def tab_buffer(engine: Engine, args: Arguments) -> None:
    """Read one number a line, and put their squares in TAB and in the 1D buffer."""
    path, numbers = args.path(), []
    for count, line in enumerate(split_lines(read_text(path)), 1):
        if (words := line.split()) and not words[0].startswith("#"):
            number = read_number(words[0].rstrip(",")) if "," not in words[0][:-1] else None
            if number is None:
                raise GifaError(f"{path}, line {count}: {quoted(line)} is not a number")
            numbers.append(number)
    if not numbers or not np.isfinite(squares := np.square(numbers)).all():
        raise GifaError(f"{path} holds no numbers that can be squared")
    dim = engine.dim
    load_vector(engine, squares)
    engine.state(SideBuffers).tab, engine.dim = squares, dim


@command("window {AXIS} FROM [TO]", example="dim 1 window 10 20")
def window(engine: Engine, args: Arguments) -> None:
    """Set the weights of WINDOW to 0 from one coordinate to another, on one axis.

    `window 0`, with no TO, sets all the weights of the axis back to 1.
    """
    data, side = engine.current, engine.state(SideBuffers)
    axis = pull.axis(args, data.dim, ("F2", "F3"))
    size, start = data.shape[axis], sum(data.shape[axis + 1 :])
    first = pull.point_or_zero(args, data, axis, "first point", 1)
    if first == 0:
        side.write_window(start, np.ones(size))
        return
    last = pull.point(args, data, axis, "last point", min(first + 2, size))
    if last < first:
        raise GifaError(f"the last point, {last}, comes before the first, {first}")
    side.write_window(start + first - 1, np.zeros(last - first + 1))


context("$si_tab", "The length of TAB.", lambda engine: len(engine.state(SideBuffers).tab))
context("$tab[i]", "A value of TAB.", lambda engine: engine.state(SideBuffers).tab)

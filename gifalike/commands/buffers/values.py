"""Commands that work point by point, and the functions that read single values."""

import numpy as np

from gifalike.commands import pull, require
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.errors import GifaError
from gifalike.kernels.simulation import gaussian_noise
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context, function


@command("zero", example="zero")
def zero(engine: Engine, args: Arguments) -> None:
    """Set every value to 0."""
    engine.store(engine.current.with_values(np.zeros(engine.current.shape)))


@command("one", example="dim 1 itype 1 one")
def one(engine: Engine, args: Arguments) -> None:
    """Set every point to 1, with no imaginary parts."""
    data = engine.current
    values = np.zeros(data.shape)
    values[tuple(slice(None, None, axis.step) for axis in data.axes)] = 1
    engine.store(data.with_values(values))
    engine.absmax[data.dim] = 1.0


@command("setval COORD1 {COORD2} {COORD3} VALUE", example="dim 2 setval 3 4 1.5")
def setval(engine: Engine, args: Arguments) -> None:
    """Write one stored value."""
    names = enumerate(pull.per_axis("position", engine.dim))
    index = tuple(pull.point(args, engine.current, number, what) - 1 for number, what in names)
    value = args.real("value", engine.current.values[index])
    engine.write(index, value)
    engine.absmax[engine.dim] = max(engine.absmax[engine.dim], abs(value))


@command("mult FACTOR", example="examples/fid1d  mult 0.5")
def mult(engine: Engine, args: Arguments) -> None:
    """Multiply every value."""
    factor, reference = args.real("factor", 1), engine.absmax[engine.dim]
    engine.store(engine.current.with_values(engine.current.values * factor))
    engine.absmax[engine.dim] = reference * abs(factor)


@command("addbase LEVEL", example="examples/fid1d  evaln 900 1024  addbase %")
def addbase(engine: Engine, args: Arguments) -> None:
    """Subtract (not add) LEVEL from every stored value, and from `$shift`, which is `%`."""
    levels = engine.state(Levels)
    level = args.real("level", levels.shift)
    engine.store(engine.current.with_values(engine.current.values - level))
    levels.shift -= level


@command("abs", example="examples/fid1d  real abs")
def abs_(engine: Engine, args: Arguments) -> None:
    """Replace real data by their magnitudes."""
    require.real(data := engine.current)
    engine.store(data.with_values(np.abs(data.values)), rearranged=True)


@command("plus", example="examples/fid1d  real plus")
def plus(engine: Engine, args: Arguments) -> None:
    """Set the negative values of real data to 0."""
    require.real(data := engine.current)
    engine.store(data.with_values(np.maximum(data.values, 0)))


@command("minus", example="examples/fid1d  real minus")
def minus(engine: Engine, args: Arguments) -> None:
    """Set the positive values of real data to 0."""
    require.real(data := engine.current)
    engine.store(data.with_values(np.minimum(data.values, 0)), rearranged=True)


@command("zeroing THRESHOLD", example="examples/fid1d  zeroing 0.02")
def zeroing(engine: Engine, args: Arguments) -> None:
    """Set the values whose magnitude is below THRESHOLD to 0. `%` is `$noise`."""
    threshold, data = args.positive("threshold", engine.state(Levels).noise), engine.current
    kept = np.where(np.abs(data.values) < threshold, 0.0, data.values)
    engine.store(data.with_values(kept), rearranged=True)


def pull_noise(args: Arguments, shape: tuple[int, ...], default: float) -> tuple[float, np.ndarray]:
    """Pull a deviation and, unless it is 0, a seed. Return the deviation and the noise."""
    deviation = args.real("noise level", default, low=0)
    if deviation == 0:
        return 0.0, np.zeros(())
    return deviation, gaussian_noise(shape, deviation, args.integer("seed", 1))


@command("addnoise DEVIATION [SEED]", example="addnoise 0.1 7")
def addnoise(engine: Engine, args: Arguments) -> None:
    """Add normal noise to every stored value, and set `$noise`. With 0, no SEED is read."""
    data, levels = engine.current, engine.state(Levels)
    deviation, noise = pull_noise(args, data.shape, levels.noise)
    engine.store(data.with_values(data.values + noise))
    levels.noise = deviation


def _stored_value(engine: Engine, *indices: float) -> float:
    values = engine.buffer(len(indices)).values
    place = tuple([max(int(index + 0.5), 1) - 1 for index in indices])
    try:
        return values[place]
    except (IndexError, OverflowError):
        given = ", ".join(f"{index:g}" for index in indices)
        size = " x ".join(map(str, values.shape))
        raise GifaError(f"val{len(indices)}d({given}) is beyond the size, {size}") from None


@function("val1d(i)")
def val1d(engine: Engine, i: float) -> float:
    """A stored value of the 1D buffer, whatever the dim."""
    return _stored_value(engine, i)


@function("val2d(i, j)")
def val2d(engine: Engine, i: float, j: float) -> float:
    """A stored value of the 2D buffer, whatever the dim; i is on F1."""
    return _stored_value(engine, i, j)


@function("val3d(i, j, k)")
def val3d(engine: Engine, i: float, j: float, k: float) -> float:
    """A stored value of the 3D buffer, whatever the dim; i is on F1."""
    return _stored_value(engine, i, j, k)


context(
    "$val[i]",
    "A stored value of the current buffer; the last axis runs fastest.",
    lambda engine: engine.current.values.reshape(-1),
)

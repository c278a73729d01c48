"""Simulating a spectrum of bands."""

import numpy as np

from gifalike.commands import bands
from gifalike.commands.options import one_each
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.shapes import SHAPES
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_MOST_POINTS = 10_000_000


@command(
    "simubands FIRST LAST STEP [positions=LIST] [widths=LIST] [heights=LIST] [areas=LIST] "
    f"{bands.SHAPE_OPTION} [noise=X] [seed=N] [unit=UNIT] [label=TEXT] [append=VALUE]",
    origin=Origin.NEW,
    example="simubands 1550 1750 1 positions=1648,1667 widths=22 areas=92,8 unit=cm-1",
)
def simubands(engine: Engine, args: Arguments) -> None:
    """Simulate a spectrum of bands on an axis from FIRST to LAST, and switch to it.

    `widths=` are full widths; they, and `heights=` (1 by default) or `areas=`, are one number or
    one for each position. `noise=` is the deviation of Gaussian noise, which `seed=` repeats.
    With `append=`, the spectrum becomes a further row, with this series value, of the current
    series; in dim 1, or on another axis, it starts a new series.
    """
    first, last, step = (
        args.real("first position"),
        args.real("last position"),
        args.positive("step"),
    )
    options = args.options()
    if not 1 <= (steps := abs(last - first) / step + 1e-6) < _MOST_POINTS:
        raise GifaError(f"the axis must have 2 to {_MOST_POINTS:,} points, not {steps + 1:.3g}")
    x = first + np.copysign(step, last - first) * np.arange(int(steps) + 1)
    random = np.random.default_rng(options.integer("seed", None, low=0, high=2**53))
    y = _bands(x, step, options) + random.normal(0, options.real("noise", 0.0, low=0), len(x))
    axis = Axis.of(x, units.spelled(options.text("unit", "")), options.text("label", ""))
    data = Dataset(y, (axis,), title="Simulated bands")
    if (value := options.real("append", None)) is not None:
        data = _appended(engine.current, data, value)
    engine.store(data)
    engine.dim = data.dim


def _bands(x: np.ndarray, step: float, options: Options) -> np.ndarray:
    positions, shape = options.reals("positions"), SHAPES[options.keyword("shape", tuple(SHAPES))]
    if not positions or "widths" not in options:
        raise GifaError("give the positions= and the widths= of the bands")
    if "areas" in options and "heights" in options:
        raise GifaError("give heights= or areas=, not both")
    widths = one_each(options, "widths", len(positions), step)
    if widths.min() < step:
        raise GifaError(f"the width of {widths.min():g} is below the step of {step:g}")
    heights = one_each(options, "heights", len(positions), 1.0)
    if "areas" in options:
        areas = one_each(options, "areas", len(positions), 1.0)
        heights = areas / (shape.area_per_width * widths)
    y = np.zeros(len(x))
    with np.errstate(over="ignore"):  # a band far outside the axis adds nothing
        for position, width, height in zip(positions, widths, heights, strict=True):
            y += height * shape.height(x - position, width)
    return y


def _appended(current: Dataset, spectrum: Dataset, value: float) -> Dataset:
    old, (axis,) = current.axes[0], spectrum.axes
    if (
        current.dim != 2
        or current.itype
        or old.listed is None
        or not np.array_equal(current.coordinates(), spectrum.coordinates())
    ):
        return spectrum.with_values(spectrum.values[None], (Axis.of([value]), axis))
    check_shape((current.shape[0] + 1, current.shape[1]))
    series = Axis.of(np.r_[old.listed, value], old.unit, old.label)
    return current.with_axis(0, series, np.vstack([current.values, spectrum.values]))

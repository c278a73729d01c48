"""Simulating a spectrum of bands."""

import numpy as np

from gifalike.commands import bands
from gifalike.commands.options import axis_around, matched_lists, one_each, random_source
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.shapes import SHAPES, Shape
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_TITLE = "Simulated bands"


@command(
    "simbands [positions=LIST] [widths=LIST] [heights=LIST] [areas=LIST] [from=X] [to=X] [step=X] "
    f"{bands.SHAPE_OPTION} [noise=SD] [seed=N] [unit=UNIT] [label=TEXT] [append=VALUE]",
    origin=Origin.NEW,
    example="simbands from=1550 to=1750 step=1 positions=1648,1667 widths=22 areas=92,8 unit=cm-1",
)
def simbands(engine: Engine, args: Arguments) -> None:
    """Simulate a spectrum of bands, and switch to it.

    `widths=` are full widths; they, and `heights=` (1 by default) or `areas=`, are one number or
    one for each position. The axis reaches 2 widths beyond the bands, unless `from=`, `to=` and
    `step=` say otherwise. `noise=` is the deviation of Gaussian noise.

    With `append=`, the spectrum becomes a further row, with this series value and noise of its
    own, of the current series; in dim 1, or on another axis, it starts a new series.
    """
    options = args.options()
    shape = SHAPES[options.keyword("shape", tuple(SHAPES))]
    positions, widths = matched_lists(options, "bands", positions=None, widths=None)
    if widths.min() <= 0:
        raise GifaError(f"a width must be above 0, not {widths.min():g}")
    x = axis_around(options, positions, widths, len(positions))
    if widths.min() < (step := x[1] - x[0]) * (1 - 1e-6):
        raise GifaError(f"the width of {widths.min():g} is below the step of {step:g}")
    with np.errstate(over="ignore"):  # a band far outside the axis adds nothing
        y = shape.height(x[:, None] - positions, widths) @ _heights(options, shape, widths)
    value = options.real("append", None)
    extended = value is not None and _is_series_on(engine.current, x)
    random = random_source(options, 1 + engine.current.shape[0] * extended)
    y = random.normal(y, options.real("noise", 0.0, low=0))
    axis = Axis.of(x, units.spelled(options.text("unit", "")), options.text("label", ""))
    if value is None:
        data = Dataset(y, (axis,), title=_TITLE)
    elif extended:
        data = _appended(engine.current, y, value)
    else:
        data = Dataset(y[None], (Axis.of([value]), axis), title=_TITLE)
    engine.store(data)
    engine.dim = data.dim


def _heights(options: Options, shape: Shape, widths: np.ndarray) -> np.ndarray:
    if "areas" not in options:
        return one_each(options, "heights", len(widths), 1.0)
    if "heights" in options:
        raise GifaError("give heights= or areas=, not both")
    return one_each(options, "areas", len(widths), 1.0) / (shape.area_per_width * widths)


def _is_series_on(data: Dataset, x: np.ndarray) -> bool:
    is_series = data.dim == 2 and not data.itype and data.axes[0].listed is not None
    return is_series and np.array_equal(data.coordinates(), x)


def _appended(series: Dataset, row: np.ndarray, value: float) -> Dataset:
    check_shape((series.shape[0] + 1, series.shape[1]))
    old = series.axes[0]
    values = Axis.of(np.r_[series.coordinates(0), value], old.unit, old.label)
    return series.with_axis(0, values, np.vstack([series.values, row]))

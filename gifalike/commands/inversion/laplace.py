"""Laplace transforms of 1D data, and their inversion by maximum entropy."""

from collections.abc import Callable

import numpy as np

from gifalike.commands import require
from gifalike.commands.files.common import bare
from gifalike.commands.inversion import runs
from gifalike.commands.peaks.fit_report import tab_for
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError
from gifalike.kernels.inversion import laplace
from gifalike.kernels.inversion.entropy import Solution
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.language.values import as_value

MOST_PRODUCTS = 2**24  # of the number of times and the number of dampings
ADVICE = "Check the noise, and that dmin and dmax take in the decays"

_DECAY = "examples/decay"


def sampling_times(engine: Engine, axis: Axis, size: int, tabulated: bool) -> np.ndarray:
    """Return the x value of each point of a decay."""
    if not tabulated:
        return axis.seconds_at(np.arange(1, size + 1))
    source = engine.state(SideBuffers).series_in_tab
    if source and units.kind(source.unit) == "gradient":
        raise GifaError(
            "TAB holds the gradients as they were read, and this needs their squares",
            hint="square them with get tab  put data  multdata  put tab; or use diffusion",
        )
    if len(tab := tab_for(engine, axis)) != size:
        raise GifaError(f"TAB has {len(tab)} values, and the decay {size}", "fill it with put tab")
    return tab


def damping_ends(engine: Engine) -> tuple[float, float]:
    axis = engine.state(Damping)
    if not axis.low < axis.high or axis.low < 0 < axis.high:
        raise GifaError(
            f"the damping axis runs from {axis.low:g} to {axis.high:g}",
            hint="dmin must be below dmax, and of the same sign",
        )
    return axis.low, axis.high


def kernel_for(engine: Engine, axis: Axis, count: int, size: int, tabulated: bool) -> np.ndarray:
    """Return `size` decays of `count` points, one a column, for the present damping axis."""
    if count * size > MOST_PRODUCTS:
        raise GifaError(f"{count:g} times and {size:g} dampings make over {MOST_PRODUCTS:,} pairs")
    rates = np.geomspace(*damping_ends(engine), size) / engine.state(Damping).factor
    matrix = laplace.kernel(sampling_times(engine, axis, count, tabulated), rates)
    return runs.require_moderate(matrix, "the exponentials")


def decay_weights(engine: Engine, size: int) -> np.ndarray:
    return runs.require_moderate(engine.state(SideBuffers).window_values(size), "the weights")


def inverted(
    engine: Engine,
    matrix: np.ndarray,
    decays: np.ndarray,
    progress: Callable[[int, int], None] | None = None,
) -> Solution:
    """Invert each row. The values of the solution are in the units of the data."""
    weights = decay_weights(engine, len(matrix))
    scaled = runs.in_noise_units(engine, decays, weights)
    solution = laplace.invert(matrix, scaled, weights, progress)
    return solution._replace(values=solution.values * runs.noise_of(engine))


def other_side(axis: Axis) -> Axis:
    """Return the axis after a transform either way: only what Gifa knows of it still holds."""
    return bare(axis).retyped(False)


def _require_decay(data: Dataset) -> Dataset:
    require.real(data)
    if data.shape[0] < 2:
        raise GifaError("the data must have at least 2 points")
    return data


def _current(engine: Engine) -> Dataset:
    return _require_decay(require.dim(engine, 1))


def _pull_size(engine: Engine, args: Arguments) -> int:
    return args.integer("size", engine.buffer(1).shape[0], low=2)


def _forward(engine: Engine, count: int, tabulated: bool) -> None:
    data = _current(engine)
    matrix = kernel_for(engine, data.axes[0], count, data.shape[0], tabulated)
    engine.store(data.with_values(matrix @ data.values, [other_side(data.axes[0])]))


@command("laplace SIZE", example=f"{_DECAY}  invtlap 32  specw 50  laplace 64")
def laplace_regular(engine: Engine, args: Arguments) -> None:
    """Replace amplitudes on the damping axis by the sum of their decays, at SIZE even times.

    Point i lies at (i - 1) / (2 specw). `dmin`, `dmax` and `dfactor` set the damping axis.
    """
    _forward(engine, _pull_size(engine, args), tabulated=False)


@command("tlaplace", example=f"{_DECAY}  invtlap 32  tlaplace")
def tlaplace(engine: Engine, args: Arguments) -> None:
    """As `laplace`, at the times in TAB."""
    _forward(engine, len(engine.state(SideBuffers).tab), tabulated=True)


def _transpose(engine: Engine, tabulated: bool) -> None:
    data, decay = _current(engine), _require_decay(runs.kept_data(engine))
    matrix = kernel_for(engine, data.axes[0], decay.shape[0], data.shape[0], tabulated)
    engine.store(data.with_values(decay.values @ matrix, [other_side(data.axes[0])]))


@command("translap", example=f"{_DECAY}  put data  chsize 32  translap")
def translap(engine: Engine, args: Arguments) -> None:
    """Apply the transpose of `laplace` to the DATA buffer; the current data give the size."""
    _transpose(engine, tabulated=False)


@command("transtlap", example=f"{_DECAY}  put data  chsize 32  transtlap")
def transtlap(engine: Engine, args: Arguments) -> None:
    """Apply the transpose of `tlaplace` to the DATA buffer; the current data give the size."""
    _transpose(engine, tabulated=True)


def _invert(engine: Engine, decay: Dataset, size: int, name: str) -> None:
    matrix = kernel_for(engine, decay.axes[0], decay.shape[0], size, name == "invtlap")
    solution = inverted(engine, matrix, decay.values[None])
    result = decay.with_values(solution.values[0], [other_side(decay.axes[0])])
    runs.finish(engine, name, decay, result, solution, ADVICE)


def _continue(engine: Engine, name: str) -> None:
    size = _current(engine).shape[0]
    _invert(engine, _require_decay(runs.data_to_continue(engine, name)), size, name)


@command(
    "invlap SIZE",
    example=f"{_DECAY}  invtlap 32  specw 50  laplace 64  invlap 32",
    help=f"""\
Invert `laplace`: find the positive amplitudes of greatest entropy that fit a decay within `noise`.

They lie on SIZE dampings from `dmin` to `dmax`, and a peak's sum is its signal at time 0. Points
that `window` masks are ignored.

{runs.LEAVES}""",
)
def invlap(engine: Engine, args: Arguments) -> None:
    size = _pull_size(engine, args)
    _invert(engine, _current(engine), size, "invlap")


@command("invtlap SIZE", example=f"{_DECAY}  invtlap 64")
def invtlap(engine: Engine, args: Arguments) -> None:
    """As `invlap`, for a decay that was sampled at the values in TAB."""
    size = _pull_size(engine, args)
    _invert(engine, _current(engine), size, "invtlap")


@command("invlapcont", example=f"{_DECAY}  invtlap 32  specw 50  laplace 64  invlap 32  invlapcont")
def invlapcont(engine: Engine, args: Arguments) -> None:
    """Run `invlap` again on the DATA buffer, with the present settings and size."""
    _continue(engine, "invlap")


@command("invtlapcont", example=f"{_DECAY}  invtlap 64  noise 0.5  invtlapcont")
def invtlapcont(engine: Engine, args: Arguments) -> None:
    """Run `invtlap` again on the DATA buffer, with the present settings and size."""
    _continue(engine, "invtlap")


@command("maxent_dosy SIZE", origin=Origin.MACRO, example=f"{_DECAY}  maxent_dosy 64")
def maxent_dosy(engine: Engine, args: Arguments) -> None:
    """Run `invtlap`, and copy `$chi2` and `$iterdone` to the globals `$chi2min` and `$nbreiter`."""
    invtlap(engine, args)
    fitting = engine.state(Fitting)
    args.interpreter.globals.assign("chi2min", None, as_value(fitting.chi2))
    args.interpreter.globals.assign("nbreiter", None, as_value(fitting.iterations_done))

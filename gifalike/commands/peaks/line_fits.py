"""Fitting the lines of the peak table to the data."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.side import getter
from gifalike.commands.peaks.fit_report import (
    doubts,
    require_finite,
    required_noise,
    window_weights,
)
from gifalike.commands.peaks.listing import in_axis_units
from gifalike.commands.peaks.rulers import natural_rulers
from gifalike.commands.peaks.table import (
    FARTHEST,
    PICKED_1D,
    amplitudes_of,
    peaks_of,
    positions_of,
    required_peaks,
    some_of,
    store_peaks,
    widths_of,
)
from gifalike.commands.results.report import report
from gifalike.data.dataset import Dataset
from gifalike.data.result import Quantity, Result
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.peaks import Peak
from gifalike.engine.points import Points
from gifalike.engine.zoom import Window, Zoom
from gifalike.errors import GifaError, quoted
from gifalike.kernels.peaks.lines import fit_lines, line_sum
from gifalike.kernels.peaks.marquardt import judge
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.fits import draw_line_fit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_READY = f"{PICKED_1D}  noise 0.15"
_SHAPES = ("LORENTZ", "GAUSS")
_ADJUSTED_WITHIN = 3  # points


class _Request(NamedTuple):
    """What to do with one peak."""

    shape: str
    free: Sequence[bool]  # the amplitude, then the position and the width on each axis


class _Outcome(NamedTuple):
    peaks: list[Peak]
    chi2: float  # for each point
    iterations: int
    warnings: list[str]


@command("linefit lorentz|gauss", example=f"{_READY}  linefit lorentz")
def linefit(engine: Engine, args: Arguments) -> None:
    """Fit the amplitudes, positions and widths of the 1D or 2D peaks within the zoom window.

    The peaks outside stay fixed, and count in the model. There is no baseline. Points are
    weighted by `window`. The errors are two standard deviations, from `$noise` if the residuals
    agree with it within a factor of 2, and otherwise from the residuals. `$chi2` is for each
    point. Results: `chi2`, and those of `peaktable` for the fitted peaks.
    """
    data, shape = require.dim(engine, 1, 2), _pull_shape(args)
    peaks, window = required_peaks(engine), engine.state(Zoom).limits(data.shape)
    request = _Request(shape, [True] * (1 + 2 * data.dim))
    if not (inside := _inside(peaks, window)):
        raise GifaError("no peak lies within the window, so there is nothing to fit")
    _finish(engine, args, _fit(engine, peaks, dict.fromkeys(inside, request), window), inside)


@command(
    "linefitd PEAK lorentz|gauss AMPLITUDE {POSITION2 WIDTH2} POSITION1 WIDTH1... 0",
    example=f"{_READY}  linefitd 1 lorentz yes yes yes  2 lorentz yes no no  0",
)
def linefitd(engine: Engine, args: Arguments) -> None:
    """Fit as `linefit` does, but say for each peak which shape it has and what is free.

    After a peak's number and shape comes yes or no for each parameter; in 2D, F2 comes before
    F1. A peak number of 0 ends the list. Peaks that are not listed stay fixed.
    """
    data, peaks = require.dim(engine, 1, 2), required_peaks(engine)
    window = engine.state(Zoom).limits(data.shape)
    inside, requests, number = _inside(peaks, window), {}, 0
    while number := args.integer(
        "peak (0 ends the list)",
        next((index + 1 for index in inside if index >= number), 0),
        low=0,
        high=len(peaks),
    ):
        shape = _pull_shape(args, peaks[number - 1].shape)
        amplitude, on_axes = _pull_free(args, "amplitude"), list[bool]()
        for axis in reversed(range(data.dim)):
            where = pull.on_axis(data, axis)
            on_axes[:0] = _pull_free(args, f"position{where}"), _pull_free(args, f"width{where}")
        requests[number - 1] = _Request(shape, [amplitude, *on_axes])
    _finish(engine, args, _fit(engine, peaks, requests, window), sorted(requests))


@command("pkadjust lorentz|gauss", origin=Origin.MACRO, example=f"{_READY}  pkadjust lorentz")
def pkadjust(engine: Engine, args: Arguments) -> None:
    """Fit each peak in turn, to the points within 3 of it.

    In 2D the positions stay fixed. As in Gifa, zoom is on afterwards, with the limits that were
    stored before, and `$chi2` is that of the last fit. The results are those of `linefit`.
    """
    data, shape = require.dim(engine, 1, 2), _pull_shape(args)
    outcome, warnings = _Outcome(list(peaks_of(engine)), 0.0, 0, []), []
    for index in range(len(outcome.peaks)):
        window = _around(data, outcome.peaks[index])
        if data.dim == 1:
            requests = dict.fromkeys(_inside(outcome.peaks, window), _Request(shape, [True] * 3))
        else:
            requests = {index: _Request(shape, [True, False, True, False, True])}
        outcome = _fit(engine, outcome.peaks, requests, window)
        warnings += [f"peak {index + 1}: {warning}" for warning in outcome.warnings]
    if outcome.peaks:
        _finish(engine, args, outcome._replace(warnings=warnings), range(len(outcome.peaks)))
    zoom = engine.state(Zoom)
    if not zoom.on:
        engine.console.notice("pkadjust leaves zoom on; zoom 0 turns it off")
    zoom.on, engine.state(Points).stack = True, ()


@getter("linefit")
def get_linefit(engine: Engine, args: Arguments) -> None:
    """The sum of the lines of the peak table, within the zoom window."""
    data = require.dim(engine, 1, 2).with_itype(0)
    window, values = engine.state(Zoom).limits(data.shape), data.values.copy()
    values[pull.slices(window)] = model_in(window, required_peaks(engine))
    engine.store(data.with_values(values))


def model_in(window: Window, peaks: Sequence[Peak]) -> np.ndarray:
    """Return the sum of the lines at the points of a window."""
    with np.errstate(over="ignore", invalid="ignore"):
        return line_sum(_points(window), _parameters(peaks), _are_gauss(peaks))


def _pull_shape(args: Arguments, default: str = "") -> str:
    word = args.text("shape", default if default in _SHAPES else _SHAPES[0])
    if word.upper() not in _SHAPES:
        raise GifaError(f"the shape must be lorentz or gauss, not {quoted(word)}")
    return word.upper()


def _pull_free(args: Arguments, what: str) -> bool:
    return args.keyword(f"answer to 'fit the {what}?'", ("yes", "no")) == "yes"


def _around(data: Dataset, peak: Peak) -> Window:
    window = []
    for axis, (position, size) in enumerate(zip(peak.position, data.shape, strict=True)):
        low, high = (pull.nearest(position) + side * _ADJUSTED_WITHIN for side in (-1, 1))
        if data.dim == 2:
            low, high = max(low, 1), min(high, size)
        if not 1 <= low < high <= size:
            raise GifaError(
                f"peak {peak.name} needs the points from {low} to {high}, "
                f"but {pull.extent(data, axis)}"
            )
        window.append((low, high))
    return tuple(window)


def _inside(peaks: Sequence[Peak], window: Window) -> list[int]:
    positions, (lows, highs) = positions_of(peaks, len(window)), np.transpose(window)
    return np.flatnonzero(((lows <= positions) & (positions <= highs)).all(axis=1)).tolist()


def _points(window: Window) -> list[np.ndarray]:
    return [np.arange(low, high + 1.0) for low, high in window]


def _parameters(peaks: Sequence[Peak]) -> np.ndarray:
    dim = len(peaks[0].position)
    on_axes = np.stack([positions_of(peaks, dim), np.abs(widths_of(peaks, dim))], axis=-1)
    return np.column_stack([amplitudes_of(peaks), on_axes.reshape(len(peaks), -1)])


def _are_gauss(peaks: Sequence[Peak]) -> np.ndarray:
    return np.array([peak.shape == "GAUSS" for peak in peaks])


def _fit(
    engine: Engine, peaks: Sequence[Peak], requests: dict[int, _Request], window: Window
) -> _Outcome:
    data, noise, parts = engine.current, required_noise(engine), pull.slices(window)
    require.real(data)
    lines, gauss = _parameters(peaks), _are_gauss(peaks)
    free = np.zeros(lines.shape, dtype=bool)
    for index, request in requests.items():
        free[index], gauss[index] = request.free, request.shape == "GAUSS"
    if not free.any():
        raise GifaError("no parameter is free, so there is nothing to fit")
    values = data.values[parts]
    require_finite(values)
    weights = [w[part] for w, part in zip(window_weights(engine, data.shape), parts, strict=True)]
    with np.errstate(over="ignore", invalid="ignore"):
        fit = fit_lines(_points(window), values, weights, lines, gauss, free)
    verdict = judge(fit, values.size, noise)
    errors = np.zeros(lines.shape)
    lines[free], errors[free] = fit.parameters, verdict.errors
    lines[:, 1:] = lines[:, 1:].clip(-FARTHEST, FARTHEST)
    fitted = [p if min(p.width) >= 0 else p._replace(width=tuple(map(abs, p.width))) for p in peaks]
    for index, request in requests.items():
        fitted[index] = _updated(peaks[index], request, lines[index], errors[index])
    strayed = set(requests).intersection(_inside(peaks, window)) - set(_inside(fitted, window))
    unsettled = np.unique(np.nonzero(free)[0][fit.unsettled]) + 1
    warnings = doubts(fit, verdict, noise, some_of(unsettled.tolist()))
    if strayed:
        numbers = some_of([index + 1 for index in sorted(strayed)])
        warnings.append(f"the fit has moved {numbers} out of the window")
    return _Outcome(fitted, verdict.chi2 / values.size, fit.iterations, warnings)


def _updated(peak: Peak, request: _Request, line: np.ndarray, found: np.ndarray) -> Peak:
    """Return a peak with new parameters. Those that were fixed keep their errors."""
    before = [peak.amplitude_error]
    for axis in range(len(peak.position)):
        before += peak.position_error[axis], peak.width_error[axis]
    values, errors = line.tolist(), np.where(request.free, found, before).tolist()
    return peak._replace(
        shape=request.shape,
        amplitude=values[0],
        position=tuple(values[1::2]),
        width=tuple(values[2::2]),
        amplitude_error=errors[0],
        error_in_per_cent=peak.error_in_per_cent and not request.free[0],
        position_error=tuple(errors[1::2]),
        width_error=tuple(errors[2::2]),
    )


def _finish(engine: Engine, args: Arguments, outcome: _Outcome, fitted: Sequence[int]) -> None:
    data, name, fitting = engine.current, args.command.name, engine.state(Fitting)
    window = (Zoom() if name == "pkadjust" else engine.state(Zoom)).limits(data.shape)
    table = in_axis_units(data, outcome.peaks, fitted)
    store_peaks(engine, outcome.peaks)
    fitting.chi2, fitting.iterations_done = outcome.chi2, outcome.iterations

    def draw(figure: "Figure") -> None:
        pairs = zip(natural_rulers(data), _points(window), strict=True)
        draw_line_fit(
            figure,
            [(ruler.at(x), ruler.axis.label, ruler.unit) for ruler, x in pairs],
            data.values[pull.slices(window)],
            model_in(window, outcome.peaks),
            (model_in(window, [outcome.peaks[index]]) for index in fitted),
            data.quantity,
        )

    quantities = [Quantity("chi2", outcome.chi2)]
    settings = {"noise": required_noise(engine)}
    report(engine, Result(name, "Line fit", quantities, [table], outcome.warnings, settings, draw))

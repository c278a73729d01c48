"""The command that fits the order in which the bands of a series change, and tests it."""

from functools import partial

import numpy as np

from gifalike.commands.correlation.band_table import read_bands
from gifalike.commands.correlation.delay_report import Scale, doubts, quantities, tables
from gifalike.commands.correlation.preparation import PREPARATION, Preparer, Series
from gifalike.commands.results.report import report
from gifalike.data.result import Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.correlation import delays as kernel
from gifalike.kernels.correlation.global_fit import Fit, Problem
from gifalike.kernels.correlation.model import Bands, model_times
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.correlation import draw_delays

MOST_VALUES = 100_000
MOST_BANDS = 12
_LEAST_SPECTRA, _LEAST_POINTS = 5, 8

Start = Bands | list[float] | int | None


@command(
    "delays [method=global|map] [count=N] [positions=LIST] [start=TABLE] "
    f"[reference=auto|none|first|mean|FILE] {PREPARATION}",
    origin=Origin.NEW,
    example="simseries examples/synthetase.csv noise=2e-5  delays count=4",
)
def delays(engine: Engine, args: Arguments) -> None:
    """Fit when each band of a series changes, and test whether the bands differ in that.

    The model is that of `simseries`: bands may shift and broaden, and change one way only. It
    finds up to 8 bands itself, or starts from their number, their positions or a band table.
    `method=map` fits the delays to the asynchronous map, as published; the test is the same.

    With `reference=none` the bands must explain the whole spectra. `first` and `mean` both fit
    only the changes, which allows any static background but is less sure. `auto` tries `none`,
    and goes on to the changes if that misfits. The other options are those of `prepseries`.

    `delay` is a band's β less that of the band that changes most, with the series spanning -6 to
    6: a negative delay is late. `midpoint` and `lag` are in the unit of the series values, and
    a positive lag is late. An order of events is claimed only if `p_value` is below 0.01.

    Results: count, p_value, chi2_gain, verdict, rate, lorentzian, reference_band,
    reference_delay, misfit, similarity and similarity_in_step (of the asynchronous maps). For
    each band: position, delay, delay_error, midpoint, lag, lag_error, order, height, width,
    first_position, first_height, first_width, and these six with _error, as position_error.
    """
    options = args.options()
    method = options.keyword("method", ("global", "map"))
    preparer = Preparer(engine, args, options)
    reference = preparer.reference("auto")
    series = preparer.series(_LEAST_SPECTRA)
    _check(series)
    if reference not in ("auto", "none", "first", "mean"):
        series = preparer.without_reference(series, reference)
    span, height = float(np.ptp(series.x)), float(np.ptp(series.rows, axis=0).max())
    scale = Scale(series, series.x[0], span / 100, height)
    start = _start(args, options, scale)

    problem, fit = _fitted(engine, scale, start, reference)
    found = kernel.assess(problem, fit)
    if method == "map":
        found = kernel.by_map(found)
    if reference == "auto":
        reference = "mean" if problem.static else "none"
    settings = preparer.settings(series, reference) | {"method": method}
    settings |= {"step": span / (len(series.x) - 1), "unit": series.spectra.unit}
    settings |= {
        key: options.text(key, "") for key in ("count", "positions", "start") if key in options
    }
    draw = partial(draw_delays, found, series.axis(), series.x, series.series_axis(), height)
    summary, warnings = quantities(found), doubts(found, scale, searched=start is None)
    title = "Order of events"
    report(engine, Result("delays", title, summary, tables(found, scale), warnings, settings, draw))


def _check(series: Series) -> None:
    if len(series.x) < _LEAST_POINTS:
        raise GifaError(f"this needs at least {_LEAST_POINTS} points, not {len(series.x)}")
    if series.rows.size > MOST_VALUES:
        raise GifaError(
            f"{len(series.rows)} spectra of {len(series.x)} points are more than the "
            f"{MOST_VALUES:,} values that are fitted",
            hint="choose a region with from= and to=, or average neighbours with thin=",
        )
    if not series.rows.any():
        raise GifaError("the spectra are all zero")
    if np.ptp(series.rows, axis=0).max() <= 1e-12 * np.abs(series.rows).max():
        raise GifaError("the spectra are all alike, so nothing comes before anything else")


def _start(args: Arguments, options: Options, scale: Scale) -> Start:
    """Return what the user knows of the bands, on the scale of the fit."""
    count = options.integer("count", None, low=1, high=MOST_BANDS)
    if "positions" in options and "start" in options:
        raise GifaError("give positions= or start=, not both")
    table = read_bands(args, options.text("start", "")) if "start" in options else None
    positions = np.array(options.reals("positions")) if table is None else table.positions[:, 1]
    if not len(positions):
        return count
    if count not in (None, len(positions)):
        raise GifaError(f"count={count}, but there are {len(positions)} positions")
    x = scale.series.x
    if len(outside := positions[(positions < x[0]) | (positions > x[-1])]):
        raise GifaError(f"a band at {outside[0]:g} is outside {scale.series.spectra.extent()}")
    if len(set(positions)) < len(positions) and table is None:
        raise GifaError("two of the positions are the same")
    if table is None:
        return list((positions - scale.origin) / scale.length)
    return table._replace(
        positions=(table.positions - scale.origin) / scale.length,
        heights=(table.heights / scale.height).clip(-1e6, 1e6),
        widths=(table.widths / scale.length).clip(1e-3, 200),
        rate=float(np.mean(table.rate)),
    )


def _fitted(engine: Engine, scale: Scale, start: Start, reference: str) -> tuple[Problem, Fit]:
    series = scale.series
    x, times = (series.x - scale.origin) / scale.length, model_times(series.values)
    whole = Problem(x, times, series.rows / scale.height, static=False)
    changes = whole._replace(static=True)
    differences = not series.rows[0].any()
    if reference in ("first", "mean") or (reference == "auto" and differences):
        _check_count(changes, start)
        return changes, kernel.fit_bands(changes, start)
    if differences:  # that spectrum is zero by subtraction, which no band explains
        whole = whole._replace(times=times[1:], rows=whole.rows[1:])
    _check_count(whole, start)
    fit = kernel.fit_bands(whole, start)
    background = start is None and kernel.traces_background(whole, fit)
    if reference == "auto" and (background or kernel.has_static_misfit(whole, fit)):
        engine.console.notice("there is a static background, so only the changes are fitted")
        return _fitted(engine, scale, start, "mean")
    return whole, fit


def _check_count(problem: Problem, start: Start) -> None:
    count = len(start.delays) if isinstance(start, Bands) else start or 1
    count = len(count) if isinstance(count, list) else count
    if count > (most := min(problem.most_bands, MOST_BANDS)):
        raise GifaError(f"at most {most} bands can be fitted to these data, not {count}")

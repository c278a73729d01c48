"""The rate of isotope exchange."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from gifalike.commands import bands, require
from gifalike.commands.deconvolution.areas import given_windows
from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.commands.rows import in_rows
from gifalike.commands.spectra import Spectra
from gifalike.data import units
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.areas import window_areas, windows_around
from gifalike.kernels.bands.exchange import GlobalExchange, Semilog, global_rate, semilog_rate
from gifalike.kernels.bands.shapes import SHAPES
from gifalike.kernels.decays import fit_exponential
from gifalike.kernels.fit_statistics import is_structured
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import draw_exchange

_USES = {"shape": ("global",), "drift": ("global",), "windows": ("areas",)}
_FEWEST_FOR_A_LEVEL = 5
_BENT = 0.15  # of the rate: the published method is good to about a tenth
_WINDOW_WIDTHS = 1.75  # how far a default window reaches on each side of its band


@command(
    "exchange WIDTH DECAYING REFERENCE [growing=X] [method=global|areas] "
    f"{bands.SHAPE_OPTION} [drift=yes|no] [windows=LIST] [from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/deuteration  exchange 12 1508 1550 growing=1485",
)
def exchange(engine: Engine, args: Arguments) -> None:
    """Find a first-order exchange rate from a series whose values are times.

    The band at DECAYING falls as exp(-kt), that at `growing=` rises as 1 - exp(-kt), and that
    at REFERENCE is constant. WIDTH is about their full width. The baseline must be at 0.

    `global` fits all the measured spectra at once, and finds any other bands itself; if the
    laser power drifts, `drift=yes` first divides each spectrum by its reference area. `areas`
    is the published method: run `deconvolve` first, and it regresses the logarithm of the ratio
    of two window areas on time. `windows=` gives the ends of the decaying band's window, then
    those of the reference's.

    Results: rate, rate_error, half_life, half_life_error; width (global); for each row time,
    ratio and log_ratio, which is ln(ratio at the first time / ratio). `results` prints those.
    """
    width = args.positive("width")
    named = [args.real("position of the decaying band"), args.real("position of the reference")]
    options = args.options()
    method = options.keyword("method", ("global", "areas"))
    check_options(options, "method", method, _USES)
    named += [options.real("growing", 0.0)] * ("growing" in options)
    require.dim(engine, 2)
    spectra = bands.checked_spectra(engine, options, even=True, least=12)
    times, unit = _times(spectra), spectra.series_unit
    bands.check_width(width, spectra)
    bands.check_inside(named, spectra)
    if np.diff(np.sort(named)).min() < spectra.step:
        raise GifaError("the positions of the bands must differ by at least a step of the axis")

    warnings, quantities = [], []
    if method == "global":
        shape, drifting = options.keyword("shape", tuple(SHAPES)), options.yes("drift", False)
        fit = global_rate(
            spectra.x, spectra.rows, times, np.array(named), width, shape, drifting=drifting
        )
        areas, warnings = fit.areas, _doubts(fit, spectra)
        quantities.append(Quantity("width", fit.width, spectra.unit))
    else:
        areas = window_areas(spectra.x, spectra.rows, _windows(spectra, options, named, width))[0]
    line = semilog_rate(times, areas[:, 0], areas[:, 1])
    rate, error = (fit.rate, fit.rate_error) if method == "global" else (line.rate, line.rate_error)
    ratios = areas[:, 0] / np.where(areas[:, 1] > 0, areas[:, 1], np.nan)
    if method == "areas":
        warnings += _doubts_of_line(line, times, ratios, spectra)
    if not (decays := rate > 2 * error and rate * np.ptp(times) > 1e-4):
        warnings.append("the band does not decay by more than its error")

    half_life, per_time = math.log(2) / rate if decays else math.nan, f"1/{unit}" if unit else ""
    quantities[:0] = [
        Quantity("rate", rate, per_time),
        Quantity("rate_error", error, per_time),
        Quantity("half_life", half_life, unit),
        Quantity("half_life_error", half_life * error / (rate or 1), unit),
    ]
    columns = [
        Column("time", times, unit),
        Column("ratio", ratios),
        Column("log_ratio", line.points),
    ]
    settings: dict[str, float | str] = {"width": width, "method": method, **options.given}
    settings |= {"decaying": named[0], "reference": named[1]}
    draw = partial(draw_exchange, bands.labels(spectra), spectra.x, spectra.rows, line.points, rate)
    tables = [Table("Semilogarithmic points", columns, is_detail=True)]
    report(
        engine, Result("exchange", "Exchange rate", quantities, tables, warnings, settings, draw)
    )


def _times(spectra: Spectra) -> np.ndarray:
    if units.kind(spectra.series_unit) not in ("time", ""):
        raise GifaError(f"the series values must be times, and are in {spectra.series_unit}")
    times = spectra.series_in(spectra.series_unit, "times")
    if len(np.unique(times)) < 3:
        raise GifaError("a rate needs spectra at 3 or more different times")
    if times.min() < 0:
        raise GifaError(f"times count from the start of exchange, so none can be {times.min():g}")
    return times


def _windows(spectra: Spectra, options: Options, named: list[float], width: float) -> np.ndarray:
    if "windows" in options:
        windows = given_windows(spectra, options)
        if len(windows) != 2 or any(
            not low <= position <= high
            for position, (low, high) in zip(named, windows, strict=False)
        ):
            raise GifaError("give two windows: around the decaying band, then around the reference")
        return windows
    centres, reach = np.sort(named), _WINDOW_WIDTHS * width
    windows = np.clip(windows_around(centres, reach).T, centres - reach, centres + reach).T
    return windows[np.searchsorted(centres, named[:2])]


def _doubts(fit: GlobalExchange, spectra: Spectra) -> list[str]:
    warnings = []
    if not fit.converged:
        warnings.append("the fit did not converge, or ended on a limit")
    if fit.drift:
        warnings.append(f"the reference area varies by {100 * fit.drift:.2g} %; try drift=yes")
    elif is_structured(fit.residuals.ravel(), np.abs(spectra.rows).max()):
        warnings.append(
            "the residuals are not plain noise: check the shape and the baseline, and that the "
            "spectra were neither smoothed nor deconvolved"
        )
    return warnings


def _doubts_of_line(
    line: Semilog, times: np.ndarray, ratios: np.ndarray, spectra: Spectra
) -> Iterator[str]:
    if (lost := np.isnan(line.points)).any():
        yield f"an area is not positive{in_rows(spectra, lost)}; left out"
    known = np.isfinite(ratios)
    if len(np.unique(times[known])) < _FEWEST_FOR_A_LEVEL:
        return
    free = fit_exponential(times[known], ratios[known], with_level=True)
    if abs(free.rate - line.rate) > max(3 * free.rate_error, _BENT * free.rate):
        yield (
            f"the semilogarithmic line bends: a decay to a free level has the rate {free.rate:.3g}"
            "; leave out the last times, or use method=global"
        )

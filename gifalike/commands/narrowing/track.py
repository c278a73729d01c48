"""Following bands through a series."""

from dataclasses import replace
from functools import partial

import numpy as np

from gifalike.commands import bands, require
from gifalike.commands.narrowing.design import FILTER_OPTIONS, Design
from gifalike.commands.narrowing.doubts import filter_warnings
from gifalike.commands.narrowing.narrow import merit_quantities
from gifalike.commands.narrowing.noise import pull_noise
from gifalike.commands.results.report import report
from gifalike.commands.rows import in_rows, row_columns
from gifalike.commands.spectra import Spectra
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands import filters, tracking
from gifalike.kernels.bands.narrowing import Narrower
from gifalike.kernels.bands.shapes import WIDTH_PER_SIGMA
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.narrowing import draw_tracks

_CURVES = ("position", "shift", "height", "relative_height", "peak_position", "peak_height")
_MARGIN_WIDTHS = 8  # of data beside the region, so that the filter's ends stay clear of it
_FITTED_WIDTHS = 3.5  # the most that is fitted beside the outer bands


@command(
    f"trackbands WIDTH [from=X] [to=X] [count=N] [curve=NAME] [band=K] {FILTER_OPTIONS} "
    "[blank=FILE|data] [noise=X]",
    origin=Origin.NEW,
    example="simbands from=284 to=296 step=0.2 shape=gaussian positions=290 widths=1 append=20\n"
    "simbands from=284 to=296 step=0.2 shape=gaussian positions=289.7 widths=1 append=60\n"
    "trackbands 1",
)
def trackbands(engine: Engine, args: Arguments) -> None:
    """Follow the bands of a region through a series. Give it the measured spectra.

    Each spectrum is narrowed as by `narrow WIDTH filter=wiener`, with the options of `narrow`.
    The `count=` most prominent peaks of the first are linked through the rows in order of
    position, after the shift common to all is taken out. Side lobes bias those peaks, so each raw
    spectrum is then fitted with Gaussians of one width on a cubic. A lost band leaves a gap.

    `curve=position band=2` puts one column for one band in the 1D buffer, against the series
    values, and switches to it for `unfold`.

    Results: count and the filter's figures; for each row and band, row by row: position,
    position_error, shift, height, relative_height (per cent of the first), and peak_position and
    peak_height from the narrowed spectrum.
    """
    width = args.positive("width")
    options = args.options()
    design = Design(options, "wiener")
    count = options.integer("count", None, low=1, high=tracking.MOST_BANDS)
    require.dim(engine, 2)
    low, high = bands.checked_spectra(engine, options, least=8).x[[0, -1]]
    beside = Options({"from": low - _MARGIN_WIDTHS * width, "to": high + _MARGIN_WIDTHS * width})
    spectra = bands.checked_spectra(engine, beside, even=True)
    bands.check_width(width, spectra)
    first, *_, last = np.flatnonzero(spectra.inside(low - spectra.step, high + spectra.step))
    sigma = width / WIDTH_PER_SIGMA / spectra.step
    chosen, noise = design.chosen(sigma), pull_noise(engine, args, options, spectra)
    narrower, merit = (
        Narrower(chosen.transfer, (sigma, sigma)),
        filters.merit(chosen.transfer, sigma),
    )
    enhanced, region = narrower(spectra.rows), slice(first, last + 1)
    tracks = tracking.track(enhanced, region, noise.after(narrower), narrower, count)
    peaks = spectra.x[0] + spectra.step * tracks.positions

    # A cubic follows the background only near the bands, however wide the region is.
    starts, reach = spectra.x[0] + spectra.step * tracks.expected, _FITTED_WIDTHS * width
    margin = tracking.FIT_MARGIN_SIGMAS * sigma * spectra.step
    raw = spectra.between(
        max(low - margin, starts.min() - reach), min(high + margin, starts.max() + reach)
    )
    fits = [tracking.refit(raw.x, y, at, width) for y, at in zip(raw.rows, starts, strict=True)]
    positions, errors, heights, sound = map(np.array, zip(*fits, strict=True))
    warnings = filter_warnings(narrower, merit)
    if not sound.all():
        rows = in_rows(spectra, ~sound)
        warnings.append(f"Gaussians on a cubic fit poorly{rows}; compare peak_position")
    if (gaps := np.isnan(positions).any(axis=1)).any():
        warnings.append(f"a band is lost{in_rows(spectra, gaps)}")
    inner = narrower.reliable(len(spectra.x))
    if np.nanmin(tracks.positions) < inner.start or np.nanmax(tracks.positions) >= inner.stop:
        warnings.append("a band lies within 3.4 widths of an end of the data")
    count = peaks.shape[1]
    columns = [
        Column(name, values.ravel(), unit)
        for name, values, unit in [
            ("band", np.tile(np.arange(1.0, count + 1), len(peaks)), ""),
            ("position", positions, spectra.unit),
            ("position_error", errors, spectra.unit),
            ("shift", positions - positions[0], spectra.unit),
            ("height", heights, ""),
            ("relative_height", 100 * heights / heights[0], "%"),
            ("peak_position", peaks, spectra.unit),
            ("peak_height", tracks.heights / merit.height_gain, ""),
        ]
    ]
    draw = partial(
        draw_tracks, bands.labels(spectra), spectra.x[region],
        enhanced[:, region] / merit.height_gain, positions, heights,
    )  # fmt: skip
    result = Result(
        "trackbands", "Band tracking", [Quantity("count", count), *merit_quantities(chosen, merit)],
        [Table("Bands", [*row_columns(spectra, count), *columns])], warnings,
        {"width": width, "filter": chosen.name, **options.given}, draw,
    )  # fmt: skip
    if "curve" in options or "band" in options:
        engine.load(_curve(spectra, options, result, count))
    report(engine, result)


def _curve(spectra: Spectra, options: Options, result: Result, count: int) -> Dataset:
    name, band = options.keyword("curve", _CURVES), options.integer("band", 1, low=1, high=count)
    values = np.array(result[name][band - 1 :: count])
    if not (seen := np.isfinite(values)).any():
        raise GifaError(f"band {band} has no {name} in any row")
    series = np.arange(1.0, len(values) + 1) if spectra.series is None else spectra.series
    axis = Axis.of(series[seen], spectra.series_unit, spectra.series_label)
    curve = spectra.source.with_values(values[seen], (axis,))
    return replace(curve, quantity=f"{name.replace('_', ' ').capitalize()} of band {band}")

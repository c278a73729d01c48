"""Fourier band narrowing."""

from collections.abc import Callable
from dataclasses import astuple, replace
from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.narrowing import doubts
from gifalike.commands.narrowing.design import FILTER_OPTIONS, Design, Filter
from gifalike.commands.narrowing.noise import Noise, pull_noise, smoothing_warnings
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row, row_columns
from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands import filters
from gifalike.kernels.bands.narrowing import (
    LEAST_SIGNAL_TO_NOISE,
    Narrower,
    Peaks,
    accepted_peaks,
    maxima,
    possible_side_lobes,
)
from gifalike.kernels.bands.shapes import WIDTH_PER_SIGMA
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.narrowing import draw_narrowing

_FALSE_BANDS = (
    "narrowing can make false bands: filtered noise looks like regular bands, and a side lobe "
    "can pass the S/N test; confirm weak peaks with another filter or a second measurement"
)


@command(
    f"narrow WIDTH {FILTER_OPTIONS} [snr=X] [at=X] [blank=FILE|data] [noise=X] "
    "[scale=height|plain|noise] [window=SPAN] [endwidth=X] [from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/triplet  narrow 0.94 filter=wiener",
)
def narrow(engine: Engine, args: Arguments) -> None:
    """Narrow Gaussian bands of full width WIDTH by a Fourier filter, and say what that costs.

    Set the strength in one way: `delta=`, the new width over the old (0.61); `cost=`, the factor
    by which S/N may fall; `snr=`, the S/N left to the peak near `at=` or to the strongest; or the
    filter's own parameter. `mode=thesis` turns delta into parameters by the published relations.

      gaussian     gain= and centre=; the default filter
      derivative   power=, any real order, and cutoff=
      exponential  gamma=
      general      mix= parts of derivative, and the rest gaussian
      ideal        target=, the new width over the old; below 1 it is cut off at cutoff=
      wiener       quality=, and target= (0.3 for resolution, 0.5 for clean shapes). Recommended.
                   By default it has the noise cost of the default gaussian filter.

    The result keeps a band's height; `scale=plain` leaves the filter unscaled, which keeps areas
    with gaussian, exponential, ideal and wiener. With `blank=` (a file, or `data` after
    `put data`) or `noise=` (the deviation in the raw data) it is in S/N units. A peak is listed
    if half its prominence is 5 times the noise, which is otherwise estimated from the data.

    `window=` filters overlapping segments of that span, for a width that runs from WIDTH at the
    low end of the axis to `endwidth=` at the high end. The outer 3.4 widths are unreliable.

    Results: reduced_width, zero_width, excess, noise_cost, height_gain, noise_gain, the filter's
    parameters, reliable_from, reliable_to, noise, count; for each peak position, height, snr, note.
    """
    width = args.positive("width")
    options = args.options()
    design = Design(options)
    known_noise = "blank" in options or "noise" in options
    scale = options.keyword(
        "scale", ("height", "plain", "noise"), "noise" if known_noise else "height"
    )
    spectra = bands.checked_spectra(engine, options, even=True, least=8)
    applied = _application(spectra, options, width)
    noise = pull_noise(engine, args, options, spectra)
    if "snr" in options:
        chosen = _for_signal_to_noise(design, spectra, applied, noise)
    elif "at" in options:
        raise GifaError("the option at= chooses the peak for snr=")
    else:
        chosen = design.chosen(applied(np.ones_like).sigma)

    narrower = applied(chosen.transfer)
    merit = filters.merit(chosen.transfer, narrower.sigma)._replace(
        noise_gain=narrower.noise_gain()
    )
    filtered, deviations = narrower(spectra.rows), noise.after(narrower)
    gain = merit.height_gain if scale == "height" else 1.0
    divisors = deviations if scale == "noise" else np.full(len(deviations), gain)
    rows, deviations = filtered / divisors[:, None], deviations / divisors
    profile, least = narrower.noise_near_ends(len(spectra.x)), LEAST_SIGNAL_TO_NOISE * (1 - 1e-6)
    found = [
        accepted_peaks(row, deviation * profile, least)
        for row, deviation in zip(rows, deviations, strict=True)
    ]
    peaks = _peak_table(spectra, found, deviations, narrower)
    counts = np.array([len(each.index) for each in found], dtype=float)
    trusted = spectra.x[narrower.reliable(len(spectra.x))]
    ends = (float(trusted[0]), float(trusted[-1])) if len(trusted) else (np.nan, np.nan)
    per_row, tables = by_row(spectra, Column("noise", deviations), Column("count", counts))
    quantities = [
        *merit_quantities(chosen, merit),
        Quantity("reliable_from", ends[0], spectra.unit),
        Quantity("reliable_to", ends[1], spectra.unit),
        *per_row,
    ]
    warnings = doubts.filter_warnings(narrower, merit) + doubts.layout_warnings(spectra, narrower)
    if not known_noise:
        warnings += smoothing_warnings(spectra, noise, width)
    if merit.reduced_width < 1:
        by_fit = doubts.width_warnings(spectra, found, narrower)
        warnings += by_fit or doubts.dip_warnings(spectra, rows, deviations, narrower, merit)
    data = spectra.dataset(rows)
    engine.store(replace(data, quantity="S/N") if scale == "noise" else data)
    result = Result(
        "narrow", f"Narrowing by the {chosen.name} filter", quantities,
        [peaks] * bool(counts.any()) + tables, warnings,
        {"width": width, "filter": chosen.name, "scale": scale, **options.given},
    )  # fmt: skip
    marks = (result["position"], result["height"], result["note"]) if counts.any() else ((),) * 3
    draw = partial(
        draw_narrowing, bands.labels(spectra), spectra.x, spectra.rows, rows,
        "S/N" if scale == "noise" else "Narrowed", ends, list(zip(*marks, strict=True)),
    )  # fmt: skip
    report(engine, replace(result, draw=draw))
    if merit.reduced_width < 1:
        engine.console.notice(_FALSE_BANDS)


Application = Callable[[filters.Transfer], Narrower]


def _application(spectra: Spectra, options: Options, width: float) -> Application:
    widths = width, options.positive("endwidth", width)
    for end in widths:
        bands.check_width(end, spectra)
    first, last = (end / WIDTH_PER_SIGMA / spectra.step for end in widths)
    if (span := options.positive("window", None)) is None:
        if "endwidth" in options:
            raise GifaError("the option endwidth= needs window=")
        return partial(Narrower, sigmas=(first, last))
    if not 7.5 <= (window := span / spectra.step) < len(spectra.x) + 0.5:
        raise GifaError(
            f"the window must hold 8 to {len(spectra.x)} points, not {window:.3g}",
            hint=f"give its span in axis units; the step is {bands.measure(spectra.step, spectra)}",
        )
    return partial(Narrower, sigmas=(first, last), window=round(window))


def _for_signal_to_noise(
    design: Design, spectra: Spectra, applied: Application, noise: Noise
) -> Filter:
    """Narrow until the chosen peak, in the row where it is weakest, is down to the S/N wanted."""
    wanted, at = design.options.positive("snr", 0.0), design.options.real("at", None)
    if at is None:
        usual = applied(filters.gaussian(500))
        peaks = maxima(usual(spectra.rows[:1])[0])
        if not len(peaks.index):
            raise GifaError("the spectrum has no peak whose S/N could be followed")
        ringing = usual.noise_near_ends(len(spectra.x))[peaks.index.astype(int)]
        index = peaks.index[(peaks.prominence / ringing).argmax()]
    else:
        bands.check_inside([at], spectra)
        index = (at - spectra.x[0]) / spectra.step

    def signal_to_noise(transfer: filters.Transfer) -> float:
        narrower = applied(transfer)
        rows = narrower(spectra.rows) / noise.after(narrower)[:, None]
        near = [
            peaks.prominence[np.abs(peaks.index - index) <= narrower.sigma]
            for peaks in map(maxima, rows)
        ]
        return min(prominences.max(initial=0) for prominences in near) / 2

    return design.reaching(signal_to_noise, wanted, "peak S/N")


def merit_quantities(chosen: Filter, merit: filters.Merit) -> list[Quantity]:
    names = ("reduced_width", "zero_width", "excess", "noise_cost", "height_gain", "noise_gain")
    figures = {name: getattr(merit, name) for name in names} | chosen.parameters
    return [Quantity(name, value) for name, value in figures.items()]


def _peak_table(
    spectra: Spectra, found: list[Peaks], deviations: np.ndarray, narrower: Narrower
) -> Table:
    inner, counts = narrower.reliable(len(spectra.x)), [len(peaks.index) for peaks in found]
    index, heights, prominences = np.hstack([astuple(peaks) for peaks in found])
    lobes = np.concatenate([possible_side_lobes(peaks, narrower) for peaks in found])
    near_end = (index < inner.start) | (index >= inner.stop)
    columns = [
        *row_columns(spectra, counts),
        Column("position", spectra.x[0] + spectra.step * index, spectra.unit),
        Column("height", heights),
        Column("snr", prominences / (2 * np.repeat(deviations, counts))),
        Column("note", np.select([lobes, near_end], ["side lobe?", "near an end"], "").tolist()),
    ]
    return Table("Peaks above the noise", columns)

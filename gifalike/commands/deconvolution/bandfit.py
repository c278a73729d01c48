"""Counting and fitting bands."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.options import one_each
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row, in_rows, row_columns
from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.counting import BandSearch
from gifalike.kernels.bands.fitting import BandFit, Bounded, Model, fit_bands
from gifalike.kernels.bands.shapes import SHAPES
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import draw_band_fits

FIT_OPTIONS = (
    f"{bands.SHAPE_OPTION} [count=N] [most=N] [positions=LIST] [move=LIST] "
    "[widths=shared|separate|LIST] [stretch=LIST] [baseline=none|constant|line] [from=X] [to=X]"
)
_BASELINES = ("none", "constant", "line")
_MOST_BANDS = 40
_MOST_FOUND = 12


@command(
    f"bandfit WIDTH {FIT_OPTIONS}", origin=Origin.NEW, example="examples/amide  bandfit 22 most=3"
)
def bandfit(engine: Engine, args: Arguments) -> None:
    """Find how many bands a spectrum holds, and fit them. WIDTH is a guess at their full width.

    Give it the measured spectrum, not a deconvolved one; the data stay as they are. Bands are
    added, up to `most=` (12), while the Bayesian information criterion falls. `count=` fixes
    their number, and `positions=1648,1667` fits just those, from these starts.

    The bands share one width, unless `widths=` is `separate` or lists a start for each position.
    `move=` is how far a position may go from its start, and `stretch=` how far a width may: one
    number or one for each band, where 0 fixes it. Widths otherwise stay within a factor of 4.
    The default shape is a Gaussian times a Lorentzian; `sum` is their mean. If the count
    is left open and another shape, separate widths or a baseline leaves only noise with no more
    bands, that model is used, with a notice; but never against an option that is given.

    Results: count, rms, shape; for each band position, width, height, area and share, with
    position_error, width_error, area_error and share_error. In a series the bands of all rows
    are numbered through, and row says whose they are.
    """
    width = args.positive("width")
    options = args.options()
    spectra = bands.checked_spectra(engine, options, even=True, least=5)
    fits, warnings = fit_rows(engine, spectra, width, options)
    errors, shares = [fit.errors() for fit in fits], [fit.shares() for fit in fits]
    unit = spectra.unit
    columns = [
        Column(name, np.concatenate(values), unit)
        for name, values, unit in [
            ("position", [fit.positions for fit in fits], unit),
            ("position_error", [error.position for error in errors], unit),
            ("width", [fit.widths for fit in fits], unit),
            ("width_error", [error.width for error in errors], unit),
            ("height", [fit.heights for fit in fits], ""),
            ("area", [fit.areas for fit in fits], ""),
            ("area_error", [error.area for error in errors], ""),
            ("share", [share for share, _ in shares], "%"),
            ("share_error", [error for _, error in shares], "%"),
        ]
    ]
    counts = [len(fit.positions) for fit in fits]
    quantities, tables = by_row(
        spectra, Column("count", np.array(counts, float)), Column("rms", [fit.rms for fit in fits])
    )
    tables.insert(0, Table("Bands", [*row_columns(spectra, counts), *columns]))
    settings = {"width": width, **model_settings(fits[0].model), **options.given}
    quantities.append(Quantity("shape", fits[0].model.shape))
    draw = partial(draw_band_fits, bands.labels(spectra), fits)
    report(engine, Result("bandfit", "Band fit", quantities, tables, warnings, settings, draw))


def fit_rows(
    engine: Engine, spectra: Spectra, width: float, options: Options
) -> tuple[list[BandFit], list[str]]:
    """Fit each row as the options of `bandfit` say. Return the fits and their warnings."""
    bands.check_width(width, spectra)
    model = Model(
        options.keyword("shape", tuple(SHAPES)),
        options.text("widths", "shared").lower() == "shared",
        _BASELINES.index(options.keyword("baseline", _BASELINES)),
    )
    count = options.integer("count", None, low=1, high=_MOST_BANDS)
    most = options.integer("most", _MOST_FOUND, low=1, high=_MOST_BANDS)
    positions = _positions(spectra, options, count)
    if count and 2 * count + 1 >= len(spectra.x):
        raise GifaError(f"{len(spectra.x)} points cannot determine {count} bands")
    widths = _widths(spectra, options, width, 1 if model.shared_width else len(positions.start))
    limits = float(widths.low[0]), float(widths.high[0])

    def fitted(model: Model) -> Iterator[BandFit]:
        for row, y in enumerate(spectra.rows):
            if len(positions.start):
                fit = fit_bands(spectra.x, y, model, positions, widths)
            else:
                search = BandSearch(spectra.x, y, width, model, limits)
                fit = search.run(count or most, exactly=count is not None)
            if not fit.areas.any():
                place = in_rows(spectra, np.arange(len(spectra.rows)) == row)
                raise GifaError(
                    f"there is no band above the baseline{place}", "bands must point up"
                )
            engine.console.progress(row + 1, len(spectra.rows), "fitting")
            yield fit

    fits, advice = list(fitted(model)), []
    if counted := count is None and not len(positions.start):
        fullest = max(fits, key=lambda fit: len(fit.positions))
        search = BandSearch(spectra.x, fullest.y, width, model, limits)
        if rival := search.better_model(fullest):
            changes = _changes(model, rival.model)
            words, fewer = _as_options(changes), len(rival.positions)
            if rival.leaves_noise and not changes.keys() & options.given:
                engine.console.notice(f"{words} describes the data better, and is used")
                fits = list(fitted(rival.model))
            else:
                advice = [
                    f"{words} describes the data better, with {fewer} band{'s' * (fewer > 1)}"
                ]
        if not advice and (simpler := search.simpler_model(rival or fullest)):
            words = _as_options(_changes(model, simpler.model))
            advice = [f"{words} describes the data as well, with {len(simpler.positions)} bands"]
    doubts = [list(_doubts(fit, most if counted else None)) for fit in fits]
    warnings = [
        doubt.format(in_rows(spectra, [doubt in of_row for of_row in doubts]))
        for doubt in dict.fromkeys(doubt for of_row in doubts for doubt in of_row)
    ]
    return fits, warnings + advice


def model_settings(model: Model) -> dict[str, str]:
    """Return the options that ask for a model."""
    return {
        "shape": model.shape,
        "widths": "shared" if model.shared_width else "separate",
        "baseline": _BASELINES[model.baseline_terms],
    }


def _changes(old: Model, new: Model) -> dict[str, str]:
    before = model_settings(old)
    return {name: word for name, word in model_settings(new).items() if word != before[name]}


def _positions(spectra: Spectra, options: Options, count: int | None) -> Bounded:
    starts = np.array(options.reals("positions"))
    if not len(starts):
        if "move" in options:
            raise GifaError("the option move= needs positions=")
        return Bounded(starts, starts, starts)
    if count not in (None, len(starts)):
        raise GifaError(f"count={count} does not agree with the {len(starts)} positions")
    if len(starts) > _MOST_BANDS:
        raise GifaError(f"at most {_MOST_BANDS} bands can be fitted, not {len(starts)}")
    bands.check_inside(starts, spectra)
    move = _leeway(options, "move", len(starts))
    low, high = np.minimum(spectra.x[0], starts), np.maximum(spectra.x[-1], starts)
    return Bounded(starts, np.maximum(starts - move, low), np.minimum(starts + move, high))


def _widths(spectra: Spectra, options: Options, width: float, count: int) -> Bounded:
    starts = np.full(max(count, 1), width)
    if options.text("widths", "shared").lower() not in ("shared", "separate"):
        if not count:
            raise GifaError("the option widths is shared or separate, unless positions= is given")
        starts = one_each(options, "widths", count, width)
        for start in starts:
            bands.check_width(start, spectra)
    if "stretch" not in options:
        return Bounded.between(starts, np.maximum(starts / 4, spectra.step), 4 * starts)
    if count <= 1 and len(options.reals("stretch")) > 1:
        raise GifaError("a stretch for each band needs positions=, and widths= other than shared")
    stretch = np.minimum(_leeway(options, "stretch", len(starts)), np.ptp(spectra.x))
    low = np.maximum(starts - stretch, np.minimum(starts, spectra.step))
    return Bounded(starts, low, starts + stretch)


def _leeway(options: Options, name: str, count: int) -> np.ndarray:
    leeway = one_each(options, name, count, np.inf)
    if leeway.min() < 0:
        raise GifaError(f"the option {name} must be at least 0, not {leeway.min():g}")
    return leeway


def _as_options(changes: dict[str, str]) -> str:
    return " ".join(map("=".join, changes.items()))


def _doubts(fit: BandFit, most: int | None) -> Iterator[str]:
    """Yield warnings, each with a {} where the rows are to be named."""
    if not fit.converged:
        yield "the fit did not converge{}"
    if fit.on_limit.any():
        yield "a position or a width ended on its limit{}"
    if len(fit.positions) == most:
        yield f"the search stopped at {most} bands{{}}; choose a smaller region, or raise most="
    if most and fit.is_comb:
        yield "five or more bands crowd together{}; they may only trace a broad envelope"
    if np.any(fit.areas < 2 * fit.errors().area):
        yield "an area is less than twice its error{}, so not every band is established"
    if not fit.leaves_noise:
        yield (
            "the residuals are not plain noise{}: the model is incomplete or the data were "
            "smoothed, so the count is uncertain and the errors are too small"
        )

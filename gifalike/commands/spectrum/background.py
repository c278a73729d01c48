"""Taking away what is not the sample: a blank, or a baseline."""

import numpy as np

from gifalike.commands.companions import named_data, rows_on, spectra_like
from gifalike.commands.files.request import READ_OPTIONS
from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row
from gifalike.commands.spectra import Spectra, spectra_of
from gifalike.data import units
from gifalike.data.result import Column, Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats.traces import same_coordinates
from gifalike.kernels import baselines, sampled
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_SPECTRUM = "dim 1 chsize 201 one addnoise 0.1 7  setaxis nm first=300 last=400"
_WIDTHS_IN_SPAN = 30  # by default, the widest band takes up one part in this many of the axis
_HIGHEST_ORDER = 12


@command(
    f"subtract FILE|data [factor=X|auto] [from=X] [to=X] {READ_OPTIONS}",
    origin=Origin.NEW,
    example=f"{_SPECTRUM}  export blank.csv  mult 3  subtract blank.csv factor=auto",
)
def subtract(engine: Engine, args: Arguments) -> None:
    """Subtract a blank, one for all rows or one for each: a file, or `data` after `put data`.

    A blank on other points is interpolated, and must cover the data. `factor=` scales it.
    `factor=auto` finds for each row the factor that leaves the straightest line between `from=`
    and `to=`: choose a region with bands of the blank alone. Results, with auto: factor.
    """
    name = args.text("blank")
    options = args.options()
    is_auto = options.text("factor", "").lower() == "auto"
    if not is_auto and ("from" in options or "to" in options):
        raise GifaError("from= and to= go with factor=auto", "crop cuts the data")
    factors = np.array([1.0 if is_auto else options.real("factor", 1.0)])
    spectra = spectra_of(engine.current)
    blank = spectra_like(spectra, named_data(engine, args, name, options), "blank")
    _check_rows(engine, spectra, blank)
    blanks = rows_on(engine, spectra, blank, "blank")
    if is_auto:
        factors = _fitted_factors(spectra, blanks, options)
    engine.store(spectra.dataset(spectra.rows - factors[:, np.newaxis] * blanks))
    if is_auto:
        quantities, tables = by_row(spectra, Column("factor", factors))
        warnings = ["a factor is below 0, so the blank was added"] * bool(factors.min() < 0)
        settings = {"blank": name, **options.given}
        report(
            engine, Result("subtract", "Blank subtracted", quantities, tables, warnings, settings)
        )


def _check_rows(engine: Engine, spectra: Spectra, blank: Spectra) -> None:
    if len(blank.rows) not in (1, len(spectra.rows)):
        raise GifaError(
            f"the blank has {len(blank.rows)} spectra, and the data have {len(spectra.rows)}",
            hint="choose one with block= or columns=",
        )
    if len(blank.rows) > 1 and blank.series is not None and spectra.series is not None:
        kinds = {units.kind(each.series_unit) for each in (spectra, blank)}
        values = blank.series
        if len(kinds) == 1 and all(kinds):
            values = blank.series_in(spectra.series_unit, "values")
        if not same_coordinates(spectra.series, values):
            engine.console.warn("the blank has other series values; its rows were taken in order")


def _fitted_factors(spectra: Spectra, blanks: np.ndarray, options: Options) -> np.ndarray:
    region = spectra.inside(options.real("from", None), options.real("to", None))
    if region.sum() < 4:
        raise GifaError(f"factor=auto needs at least 4 points, and there are {region.sum()}")
    factors = sampled.blank_factors(spectra.x[region], spectra.rows[:, region], blanks[:, region])
    if not np.isfinite(factors).all():
        raise GifaError("the blank has no band in the region, so no factor can be found")
    return factors


@command(
    "baseline [method=smooth|poly|rubberband] [width=X] [order=N] [exclude=LIST] [bands=up|down]"
    " [keep=spectrum|baseline]",
    origin=Origin.NEW,
    example=f"{_SPECTRUM}  baseline method=poly order=1 exclude=320,360",
)
def baseline(engine: Engine, args: Arguments) -> None:
    """Subtract the baseline of each spectrum; with `keep=baseline`, keep that instead.

    smooth (asPLS) is a curve too stiff to follow a band, or a cluster of bands, up to `width=`
    wide (by default 1/30 of the axis). poly is a polynomial of `order=` (by default 2).
    rubberband is stretched under the spectrum. `exclude=A,B,C,D` leaves the regions A to B and
    C to D out of the fit; poly then takes all other points to be baseline. Say `bands=down`
    for transmittance.
    """
    options = args.options()
    method = options.keyword("method", ("smooth", "poly", "rubberband"))
    check_options(options, "method", method, {"width": ["smooth"], "order": ["poly"]})
    sign = 1 if options.keyword("bands", ("up", "down")) == "up" else -1
    keep = options.keyword("keep", ("spectrum", "baseline"))
    order = options.integer("order", 2, low=0, high=_HIGHEST_ORDER)
    spectra = spectra_of(engine.current)
    x, rows, usable = spectra.x, sign * spectra.rows, spectra.not_excluded(options)
    least = order + 1 if method == "poly" else 5
    if usable.sum() < max(least, 2):
        raise GifaError(f"this needs {max(least, 2)} points to fit, and there are {usable.sum()}")
    if method == "poly":
        found = baselines.polynomial_baselines(x, rows, usable, order)
    elif method == "rubberband":
        found = baselines.rubber_bands(x, rows, usable)
    else:
        width = options.positive("width", max((x[-1] - x[0]) / _WIDTHS_IN_SPAN, spectra.step))
        if width < spectra.step:
            raise GifaError(f"the width {width:g} is less than a step, {spectra.step:g}")
        found = baselines.smooth_baselines(x, rows, usable, width)
        if "width" not in options:
            shown = f"{width:.3g} {spectra.unit}".strip()
            engine.console.notice(f"bands wider than {shown} lose height; width= changes that")
    engine.store(spectra.dataset(sign * (rows - found if keep == "spectrum" else found)))

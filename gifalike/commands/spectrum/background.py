"""Taking away what is not the sample: a blank, or a baseline."""

import numpy as np

from gifalike.commands.files.request import READ_OPTIONS, request_of
from gifalike.commands.results.report import report
from gifalike.commands.spectra import Spectra, spectra_of
from gifalike.data import units
from gifalike.data.result import Column, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats.detect import read_any
from gifalike.formats.traces import same_coordinates
from gifalike.kernels import baselines, sampled
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_SPECTRUM = "dim 1 chsize 201 one addnoise 0.1 7  setaxis nm first=300 last=400"
_WIDTHS_IN_SPAN = 30  # by default, the widest band takes up one part in this many of the axis
_HIGHEST_ORDER = 12


@command(
    f"subtract FILE [factor=X|auto] [from=X] [to=X] {READ_OPTIONS}",
    origin=Origin.NEW,
    example=f"{_SPECTRUM}  export blank.csv  mult 3  subtract blank.csv factor=auto",
)
def subtract(engine: Engine, args: Arguments) -> None:
    """Subtract a blank, read from a file as by `read`: one for all rows, or one for each.

    A blank on other points is interpolated, and must cover the data. `factor=` scales it.
    `factor=auto` finds for each row the factor that leaves the straightest line between `from=`
    and `to=`: choose a region with bands of the blank alone. Result, with auto: row, factor.
    """
    path = args.path("blank")
    options = args.options()
    is_auto = options.text("factor", "").lower() == "auto"
    if not is_auto and ("from" in options or "to" in options):
        raise GifaError("from= and to= go with factor=auto", "crop cuts the data")
    factors = np.array([1.0 if is_auto else options.real("factor", 1.0)])
    spectra = spectra_of(engine.current)
    blank = read_any(path, request_of(engine, options))
    try:
        blanks = _on_axis_of(spectra, spectra_of(blank), engine)
    except GifaError as error:
        raise GifaError(f"the blank {path.name}: {error.cause}", error.hint) from None
    if is_auto:
        factors = _fitted_factors(spectra, blanks, options)
    engine.store(spectra.dataset(spectra.rows - factors[:, np.newaxis] * blanks))
    if is_auto:
        columns = [Column("row", np.arange(1.0, len(factors) + 1)), Column("factor", factors)]
        tables = [Table("Factors", columns)]
        warnings = ["a factor is below 0, so the blank was added"] * bool(factors.min() < 0)
        settings = {"blank": path.name, **options.given}
        report(engine, Result("subtract", "Blank subtracted", (), tables, warnings, settings))


def _on_axis_of(spectra: Spectra, blank: Spectra, engine: Engine) -> np.ndarray:
    if len(blank.rows) not in (1, len(spectra.rows)):
        raise GifaError(
            f"it has {len(blank.rows)} spectra, and the data have {len(spectra.rows)}",
            hint="choose one with block= or columns=",
        )
    if spectra.unit and blank.unit and spectra.unit != blank.unit:
        raise GifaError(f"its axis is in {blank.unit}, and that of the data in {spectra.unit}")
    if len(blank.rows) > 1 and blank.series is not None and spectra.series is not None:
        kinds = {units.kind(each.series_unit) for each in (spectra, blank)}
        values = blank.series
        if len(kinds) == 1 and all(kinds):
            values = blank.series_in(spectra.series_unit, "values")
        if not same_coordinates(spectra.series, values):
            engine.console.warn("the blank has other series values; its rows were taken in order")
    if same_coordinates(spectra.x, blank.x):
        return blank.rows
    slack = blank.step / 2
    if spectra.x[0] < blank.x[0] - slack or spectra.x[-1] > blank.x[-1] + slack:
        raise GifaError(
            f"it covers {blank.extent()}, and the data {spectra.extent()}", "crop the data first"
        )
    engine.console.notice("the blank has other points, and was interpolated")
    return blank.resampled(spectra.x).rows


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
    for name, owner in (("width", "smooth"), ("order", "poly")):
        if name in options and method != owner:
            raise GifaError(f"{name}= goes with method={owner}")
    sign = 1 if options.keyword("bands", ("up", "down")) == "up" else -1
    keep = options.keyword("keep", ("spectrum", "baseline"))
    order = options.integer("order", 2, low=0, high=_HIGHEST_ORDER)
    spectra = spectra_of(engine.current)
    x, rows, usable = spectra.x, sign * spectra.rows, _usable(spectra, options)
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


def _usable(spectra: Spectra, options: Options) -> np.ndarray:
    limits = options.reals("exclude")
    if len(limits) % 2:
        raise GifaError("exclude= takes two limits for each region", "write exclude=1600,1700")
    usable = np.full(len(spectra.x), True)
    for one_end, other_end in zip(limits[::2], limits[1::2], strict=True):
        usable &= ~spectra.inside(one_end, other_end)
    return usable

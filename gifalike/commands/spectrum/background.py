"""Taking away what is not the sample: a blank, or a baseline."""

import numpy as np

from gifalike.commands.companions import blank_rows, named_data, spectra_like
from gifalike.commands.files.request import READ_OPTIONS
from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row
from gifalike.commands.spectra import Spectra, spectra_of
from gifalike.data.result import Column, Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import baselines, sampled
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_SPECTRUM = "dim 1 chsize 201 one addnoise 0.1 7  setaxis nm first=300 last=400"
_WIDTHS_IN_SPAN = 30  # the default width is at least one part in this many of the axis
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
    blanks = blank_rows(engine, spectra, blank)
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
    wide: by default 1/30 of the axis, or more if the main band needs it. poly is a polynomial of
    `order=` (by default 2). rubberband is stretched under the spectrum. `exclude=A,B,C,D` leaves
    the regions A to B and C to D out of the fit; poly then takes all other points to be baseline.
    Say `bands=down` for transmittance.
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
        least_width = max((x[-1] - x[0]) / _WIDTHS_IN_SPAN, spectra.step)
        width = options.positive("width", None) or baselines.width_to_keep(
            x, rows.mean(axis=0), usable, least_width
        )
        if width < spectra.step:
            raise GifaError(f"the width {width:g} is less than a step, {spectra.step:g}")
        found = baselines.smooth_baselines(x, rows, usable, width)
        if "width" not in options:
            shown = f"{width:.3g} {spectra.unit}".strip()
            engine.console.notice(f"bands wider than {shown} lose height; width= changes that")
    engine.store(spectra.dataset(sign * (rows - found if keep == "spectrum" else found)))

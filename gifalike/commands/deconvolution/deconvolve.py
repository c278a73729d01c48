"""Constrained deconvolution."""

from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row, in_rows
from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands import deconvolution
from gifalike.kernels.bands.savitzky_golay import half_window, savitzky_golay
from gifalike.kernels.bands.shapes import SHAPES
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import draw_deconvolution

_MOST_MISFIT = 0.05
_MOST_ITERATIONS = 100_000
_TITLES = {
    "cittert": "Clipped van Cittert deconvolution",
    "jansson": "Jansson deconvolution",
    "lucy": "Richardson-Lucy deconvolution",
    "nnls": "Deconvolution by non-negative least squares",
}
_USES = {
    "iterations": ("cittert", "jansson", "lucy"),
    "target": ("cittert", "jansson", "lucy"),
    "relaxation": ("jansson",),
    "ceiling": ("jansson",),
}


@command(
    f"deconvolve WIDTH [method=cittert|jansson|lucy|nnls] {bands.SHAPE_OPTION} [iterations=N] "
    "[target=E] [smooth=yes|SPAN] [relaxation=R] [ceiling=U] [keep=sharpened|reconvolved] "
    "[from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/amide  deconvolve 22 method=lucy",
)
def deconvolve(engine: Engine, args: Arguments) -> None:
    """Sharpen bands of full width WIDTH, keeping their areas. The baseline must be at 0.

    `cittert` is the published clipped van Cittert iteration. `jansson` also keeps the result
    under `ceiling=` (4 times the highest value), with `relaxation=` 2. `lucy`, accelerated
    Richardson-Lucy, is the best for display: it is smooth and needs no smoothing. `nnls` gives
    sticks, for up to 3,000 points. The default shape is a Gaussian times a Lorentzian.

    It stops after `iterations=` (1000; 200 for `lucy`), or once the misfit is down to `target=`.
    The misfit is Σ|data - reconvolved| / Σ|data|; above 0.05 it draws a warning. `smooth=`
    first applies a cubic Savitzky-Golay filter over SPAN axis units; `yes` is WIDTH / 2.
    With `from=` and `to=` only that region is kept.

    Results: misfit, iterations, stopped (limit, target or solved), area_ratio.
    """
    width = args.positive("width")
    options = args.options()
    method = options.keyword("method", deconvolution.METHODS)
    check_options(options, "method", method, _USES)
    shape = options.keyword("shape", tuple(SHAPES))
    keep = options.keyword("keep", ("sharpened", "reconvolved"))
    limit = deconvolution.default_iterations(method)
    limit = options.integer("iterations", limit, low=1, high=_MOST_ITERATIONS)
    target = options.real("target", None, low=0, high=1)
    relaxation = options.real("relaxation", 2.0, low=0.01, high=10)
    ceiling = options.positive("ceiling", None)
    spectra = bands.checked_spectra(engine, options, even=True, least=5)
    bands.check_width(width, spectra)
    if ceiling is not None and not 1 < ceiling / (spectra.rows.max() or 1) <= 1e6:
        raise GifaError(
            f"the ceiling must be 1 to 1e6 times the highest value, {spectra.rows.max():g}"
        )
    rows, half = _smoothed(spectra, options, width)

    found = deconvolution.deconvolve(
        rows, width / spectra.step, SHAPES[shape], method,
        iterations=limit, target=target, relaxation=relaxation, ceiling=ceiling,
    )  # fmt: skip

    met = found.misfit <= (-1 if target is None else target)
    stopped = ["solved" if method == "nnls" else "target" if done else "limit" for done in met]
    totals = spectra.rows.sum(axis=1)
    quantities, tables = by_row(
        spectra,
        Column("misfit", found.misfit),
        Column("iterations", found.iterations.astype(float)),
        Column("stopped", stopped),
        Column("area_ratio", found.sharpened.sum(axis=1) / np.where(totals > 0, totals, np.nan)),
    )
    warnings = []
    if (poor := found.misfit > _MOST_MISFIT).any():
        warnings.append(
            f"the misfit is {found.misfit.max():.3g}{in_rows(spectra, poor)}, above "
            f"{_MOST_MISFIT}: the width is probably too large, or the data are too noisy or not "
            "baseline-corrected"
        )
    elif target is not None and not met.all():
        warnings.append(f"{limit} iterations did not reach the target{in_rows(spectra, ~met)}")
    settings: dict[str, float | str] = {"width": width, "method": method, "shape": shape}
    settings |= {"smoothing_points": 2 * half + 1} | options.given
    draw = partial(
        draw_deconvolution, bands.labels(spectra), spectra.x, spectra.rows,
        found.sharpened, found.reconvolved,
    )  # fmt: skip
    engine.store(spectra.dataset(getattr(found, keep)))
    report(
        engine, Result("deconvolve", _TITLES[method], quantities, tables, warnings, settings, draw)
    )


def _smoothed(spectra: Spectra, options: Options, width: float) -> tuple[np.ndarray, int]:
    word = options.text("smooth", "no").lower()
    if word == "no":
        return spectra.rows, 0
    if word == "yes":
        half = max(2, half_window(width / 2, spectra.step))
    else:
        half = half_window(options.positive("smooth", 0.0), spectra.step)
    return savitzky_golay(spectra.rows, half, step=spectra.step), half

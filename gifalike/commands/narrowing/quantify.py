"""The amount of protein from the 265 nm band of phenylalanine."""

from functools import partial
from typing import NamedTuple

import numpy as np

from gifalike.commands import bands
from gifalike.commands.companions import named_spectra, rows_on
from gifalike.commands.narrowing.design import FILTER_OPTIONS, Design
from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row, in_rows
from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Quantity, Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands import filters, quantitation
from gifalike.kernels.bands.narrowing import Narrower
from gifalike.kernels.bands.quantitation import TEMPLATE_REGION
from gifalike.kernels.bands.savitzky_golay import coefficients, half_window, savitzky_golay
from gifalike.kernels.bands.shapes import WIDTH_PER_SIGMA
from gifalike.kernels.fit_statistics import proportion
from gifalike.kernels.noise import white_noise
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.narrowing import draw_quantitation

_FILTER_NAMES = [word[1:].partition("=")[0] for word in FILTER_OPTIONS.split()]
_USES = {"template": ("template",), "width": ("valley", "derivative")} | dict.fromkeys(
    _FILTER_NAMES, ("valley",)
)
_REGION = (245.0, 287.0)  # leaves room for the ends of a filter
_LEAST_EXPLAINED = 0.9  # of the fine structure, by the template


class _Signals(NamedTuple):
    values: np.ndarray
    errors: np.ndarray
    curves: np.ndarray  # what was measured on, for the figure
    misfits: np.ndarray | None = None


@command(
    "quantify [method=template|valley|derivative] [standards=FILE|data] [amounts=LIST] "
    f"[template=FILE|data] [width=X] {FILTER_OPTIONS}",
    origin=Origin.NEW,
    example="examples/protein_uv  quantify",
)
def quantify(engine: Engine, args: Arguments) -> None:
    """Measure protein by the fine structure of phenylalanine, which broad absorbers hardly touch.

    `template` regresses 255-272 nm on a template and a quartic, and is the most accurate. The
    template is `template=`, else the standards, else a model of four Gaussians. `valley` is the
    published signal: the narrowed spectrum's maximum in 264-266 nm less its minimum in 266-268.
    It takes the filter options of `narrow`. `derivative` is the negated second derivative at
    265 nm less that at 267. For these two, `width=` is the band's full width (2.35 nm).

    `standards=` is a file, or `data` after `put data`, with one spectrum or a series. Their
    `amounts=` are by default their series values. With `amounts=` alone, the first rows of the
    current series are the standards. The calibration is a line through the origin.

    Results: signal, signal_error; with standards also amount, amount_error, slope, slope_error.
    """
    options = args.options()
    method = options.keyword("method", ("template", "valley", "derivative"))
    check_options(options, "method", method, _USES)
    whole = bands.checked_spectra(engine)
    bands.check_unit(whole, "nm")
    spectra = _on_region(engine, whole, method)
    standards, amounts, unit = _standards(engine, args, options, spectra)
    rows = np.vstack([spectra.rows, standards])
    if method == "template":
        template = quantitation.model_template(spectra.x)
        if "template" in options:
            given = named_spectra(engine, args, options, "template", spectra)
            template = _like(engine, given, spectra, "template").mean(axis=0)
        elif len(amounts):
            template = amounts @ standards / (amounts @ amounts)
        signals = _by_template(spectra.x, rows, template)
    else:
        signals = _by_difference(spectra, rows, method, options)

    count = len(spectra.rows)
    values, errors = signals.values[:count], signals.errors[:count]
    columns, calibrated = [Column("signal", values), Column("signal_error", errors)], []
    warnings = []
    if len(amounts):
        slope, scatter = proportion(amounts, signals.values[count:])
        by_noise = np.linalg.norm(amounts * signals.errors[count:]) / (amounts @ amounts)
        slope_error = float(np.fmax(scatter, by_noise))
        if slope <= 2 * slope_error:
            raise GifaError("the standards show no 265 nm band that grows with their amount")
        found = values / slope
        columns.append(Column("amount", found, unit))
        columns.append(Column("amount_error", np.hypot(errors, found * slope_error) / slope, unit))
        calibrated = [Quantity("slope", slope), Quantity("slope_error", slope_error)]
        if slope_error > 0.05 * slope:
            warnings.append(f"the calibration is uncertain by {100 * slope_error / slope:.2g} %")
    if (weak := values <= 3 * errors).any():
        warnings.append(f"the 265 nm band does not stand out{in_rows(spectra, weak)}")
    if signals.misfits is not None and (unlike := signals.misfits[:count] & ~weak).any():
        warnings.append(
            f"the template does not match the fine structure{in_rows(spectra, unlike)}; "
            "give standards= or a template= of the same protein"
        )
    quantities, tables = by_row(spectra, *columns)
    draw = partial(
        draw_quantitation, bands.labels(spectra), spectra.x, signals.curves[:count],
        amounts, signals.values[count:], values,
    )  # fmt: skip
    report(
        engine,
        Result(
            "quantify", "Quantitation from the 265 nm band", quantities + calibrated, tables,
            warnings, options.given | {"method": method}, draw,
        ),
    )  # fmt: skip


def _on_region(engine: Engine, spectra: Spectra, method: str) -> Spectra:
    low, high = TEMPLATE_REGION
    if spectra.x[0] > low + spectra.step / 2 or spectra.x[-1] < high - spectra.step / 2:
        raise GifaError(f"the data must cover {low:g} to {high:g} nm, not only {spectra.extent()}")
    part = spectra.between(*(TEMPLATE_REGION if method == "template" else _REGION))
    if part.step > 1 + 1e-6 or len(part.x) < 16:
        raise GifaError(f"the 265 nm band needs a step of 1 nm or less, not {part.step:.3g}")
    return part if method == "template" else part.made_even(engine.console.notice)


def _like(engine: Engine, other: Spectra, spectra: Spectra, name: str) -> np.ndarray:
    """Return other spectra on the points of the data, so that both are processed alike."""
    rows = rows_on(engine, spectra, other, name)
    if len(other.x) < 4 or len(other.between(*TEMPLATE_REGION).x) < 16:
        raise GifaError(f"the {name} must have a step of 1 nm or less")
    return rows


def _standards(
    engine: Engine, args: Arguments, options: Options, spectra: Spectra
) -> tuple[np.ndarray, np.ndarray, str]:
    """Return the spectra of the standards, their amounts and the unit of those."""
    amounts, unit = np.array(options.reals("amounts")), ""
    rows = spectra.rows[: len(amounts)]
    if "standards" in options:
        other = named_spectra(engine, args, options, "standards", spectra)
        rows = _like(engine, other, spectra, "standards")
        if not len(amounts):
            if other.series is None:
                raise GifaError("the standards have no series values", "give their amounts=")
            amounts, unit = other.series, other.series_unit
    if len(rows) != len(amounts):
        raise GifaError(f"there are {len(amounts)} amounts for {len(rows)} spectra")
    if len(amounts) and not (amounts.min() >= 0 and 1e-30 < amounts.max() < 1e30):
        raise GifaError("no amount may be negative, and the largest must be from 1e-30 to 1e30")
    return rows, amounts, unit


def _by_template(x: np.ndarray, rows: np.ndarray, template: np.ndarray) -> _Signals:
    fit = quantitation.fit_template(x, rows, template)
    unexplained = fit.residuals.var(axis=1) - 2 * white_noise(fit.residuals) ** 2
    misfits = unexplained > (1 - _LEAST_EXPLAINED) * fit.structure.var(axis=1)
    return _Signals(fit.amounts, fit.errors, fit.structure, misfits)


def _by_difference(spectra: Spectra, rows: np.ndarray, method: str, options: Options) -> _Signals:
    width = options.real("width", WIDTH_PER_SIGMA, low=spectra.step, high=6)
    sigma = width / WIDTH_PER_SIGMA / spectra.step
    if method == "valley":
        transfer = Design(options).chosen(sigma, mode="thesis").transfer
        merit = filters.merit(transfer, sigma)
        curves = Narrower(transfer, (sigma, sigma))(rows) / merit.height_gain
        values, gain = quantitation.peak_to_valley(spectra.x, curves), merit.noise_cost
    else:
        half = max(2, half_window(2 * sigma, 1))
        curves = -savitzky_golay(rows, half, derivative=2, step=spectra.step)
        values = quantitation.peak_less_valley(spectra.x, curves)
        gain = float(np.linalg.norm(coefficients(half, 3, 2))) / spectra.step**2
    return _Signals(values, np.sqrt(2) * gain * white_noise(rows), curves)

"""Correcting absorbance for light scattering."""

from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row, in_rows
from gifalike.data.result import Column, Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.scattering import PLAUSIBLE_EXPONENTS, fit_scattering
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.narrowing import draw_scattering


@command(
    "descatter [from=X] [to=X] [exponent=N] [at=X]",
    origin=Origin.NEW,
    example="examples/protein_uv  descatter",
)
def descatter(engine: Engine, args: Arguments) -> None:
    """Subtract light scattering, a power of the wavelength, from a whole absorbance spectrum.

    The power law is fitted from 320 to 350 nm, or between `from=` and `to=`, where nothing may
    absorb. `exponent=4` holds it at Rayleigh's value: that cuts the noise sevenfold, but errs by
    19 % if the exponent is really 3.

    Results: exponent, exponent_error; and at 280 nm or `at=`, scattering, scattering_error,
    absorbance (corrected) and share (the scattered per cent of what was measured).
    """
    options = args.options()
    ends = sorted((options.real("from", 320.0), options.real("to", 350.0)))
    exponent = options.real("exponent", None, low=0, high=10)
    at = options.real("at", 280.0, low=1, high=1e6)
    spectra = bands.checked_spectra(engine)
    bands.check_unit(spectra, "nm")
    if spectra.x[0] <= 0:
        raise GifaError(f"wavelengths must be above 0, and the data cover {spectra.extent()}")
    region = spectra.between(*ends)
    if len(region.x) < 4:
        raise GifaError(f"this needs at least 4 points, and {region.extent()} has {len(region.x)}")
    if "at" in options:
        bands.check_inside([at], spectra, "wavelength")
    fits = [fit_scattering(region.x, row, exponent) for row in region.rows]
    exponents = np.array([fit.exponent for fit in fits])
    if (steepest := np.abs(exponents).max()) > 30:
        raise GifaError(
            f"an exponent of {steepest:.3g} is no scattering: {region.extent()} absorbs"
        )
    scattered = np.array([fit.at(spectra.x) for fit in fits])
    there, errors = np.array([(fit.at(at), fit.error_at(at)) for fit in fits]).T
    measured = np.array([np.interp(at, spectra.x, row, np.nan, np.nan) for row in spectra.rows])
    quantities, tables = by_row(
        spectra,
        Column("exponent", exponents),
        Column("exponent_error", [np.sqrt(fit.covariance[1, 1]) for fit in fits]),
        Column("scattering", there),
        Column("scattering_error", errors),
        Column("absorbance", measured - there),
        Column("share", 100 * there / np.where(measured > 0, measured, np.nan), "%"),
    )
    low, high = PLAUSIBLE_EXPONENTS
    warnings = []
    if exponent is None and (odd := (exponents < low - 1e-9) | (exponents > high)).any():
        warnings.append(
            f"the exponent is outside {low:g} to {high:g}{in_rows(spectra, odd)}: something "
            f"may absorb in {region.extent()}, or the noise hides the scattering"
        )
    if (negative := there < -2 * errors).any():
        warnings.append(f"the scattering is negative{in_rows(spectra, negative)}; check the blank")
    if (excessive := there > measured + 2 * errors).any():
        warnings.append(f"the scattering exceeds the absorbance{in_rows(spectra, excessive)}")
    settings = options.given | {"from": region.x[0], "to": region.x[-1], "at": at}
    draw = partial(
        draw_scattering,
        bands.labels(spectra),
        spectra.x,
        spectra.rows,
        scattered,
        region.x[[0, -1]],
    )
    engine.store(spectra.dataset(spectra.rows - scattered))
    title = f"Scattering at {at:g} nm, from {region.extent()}"
    report(engine, Result("descatter", title, quantities, tables, warnings, settings, draw))

"""A whole decomposition: outliers, the methods that apply, the number of bands, and errors."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.fit_statistics import correlation_length
from gifalike.kernels.fluorescence import global_fit, noise, sims
from gifalike.kernels.fluorescence.bands import bands
from gifalike.kernels.fluorescence.free_fit import heights_at, position_covariance
from gifalike.kernels.fluorescence.global_fit import LAW_REJECTED, GlobalFit
from gifalike.kernels.fluorescence.phreq import PhreqFit, phreq
from gifalike.kernels.fluorescence.quenching import Series, stern_volmer

# The variance of SIMS and PHREQ over that of least squares: a median's over a mean's.
_INEFFICIENCY = np.pi / 2
_LOSS_IN_TRIPLES = 2.0  # PHREQ's further factor, found from repeated draws of noise
_EVERYWHERE = slice(None)
_UNPLACED_NM = 5.0  # half the distance between classes of tryptophan


@dataclass(frozen=True)
class Plan:
    method: str = "auto"  # or sims, phreq, global
    count: int | None = None
    outliers: str = "mask"  # or overwrite, keep
    noise: str = "auto"  # or a key of NOISE_POWERS
    median: bool = True  # of PHREQ's triples, or else their mean


class Estimate(NamedTuple):
    """What one method found. Without activities the constants are NaN."""

    positions: np.ndarray
    position_errors: np.ndarray
    heights: np.ndarray  # a row for each band, a column for each spectrum
    constants: np.ndarray
    constant_errors: np.ndarray
    unquenched: np.ndarray  # the heights with no quencher

    def model(self, wavelengths: np.ndarray) -> np.ndarray:
        return self.heights.T @ bands(wavelengths, self.positions)


@dataclass
class Decomposition:
    """Intensities are in units of `scale`."""

    series: Series  # as fitted: without masked wavelengths, or with points overwritten
    scale: float
    outliers: np.ndarray  # their wavelengths
    noise: str
    weights: np.ndarray  # the inverse of the noise, up to a factor
    sims_fits: dict[int, sims.SimsFit]  # by number of bands, as are the next
    global_fits: dict[int, GlobalFit]
    estimates: dict[str, Estimate]  # by method, all with the same number of bands
    method: str = "sims"  # the one to report
    law: tuple[float, float] = (np.nan, np.nan)  # F and its p-value
    phreq: PhreqFit | None = None

    @property
    def best(self) -> Estimate:
        return self.estimates[self.method]

    @property
    def law_rejected(self) -> bool:
        return self.law[1] < LAW_REJECTED


def fewest_points(count: int) -> int:
    return 2 * count + 3


def decompose(series: Series, plan: Plan) -> Decomposition:
    """Split a series into tryptophan bands.

    The method `auto` runs all that apply, and reports the global fit unless its test rejects the
    Stern-Volmer law.
    """
    scale = float(np.abs(series.spectra).max())
    series = series._replace(spectra=series.spectra / scale)
    fixed = 2 if plan.method == "phreq" else plan.count
    series, outliers = _screened(series, fixed, plan.outliers)
    smooth = noise.any_mixture(series)
    kind = noise.likeliest_noise(series.spectra, smooth) if plan.noise == "auto" else plan.noise
    weights = noise.noise_weights(smooth, kind)
    found = Decomposition(series, scale, outliers, kind, weights, _sims_fits(series, fixed), {}, {})

    count = sims_count(found) or fixed or 1
    if plan.method in ("auto", "global") and series.activities is not None:
        count = _run_global(found, _counts(series, fixed), plan.method)
    if count in found.sims_fits:
        found.estimates["sims"] = _estimate(series, found.sims_fits[count].positions, weights)
    if plan.method == "phreq":
        found.method, found.phreq = "phreq", phreq(series, plan.median)
    elif plan.method == "auto" and count == 2:
        found.phreq = _phreq_if_possible(series, plan.median)
    if found.phreq:
        found.estimates["phreq"] = _estimate(
            series, found.phreq.positions, weights, found.phreq.used, _LOSS_IN_TRIPLES
        )
    if found.method not in found.estimates or not (found.best.heights > 0).any():
        raise _no_bands(count)
    return found


def sims_count(found: Decomposition) -> int | None:
    """Choose by the paper's discrepancy, but not a band that only patches a wrong shape.

    Measured bands miss the log-normal by a few per cent, and one band more always takes up some
    of that. Such a band leaves runs of residuals, and has no place of its own.
    """
    series, fits = found.series, dict(found.sims_fits)
    while fits:
        fit = fits.pop(count := sims.best_count(fits))
        systematic = correlation_length(series.spectra - fit.model) > 1
        errors = _estimate(series, fit.positions, found.weights).position_errors
        if count == min(found.sims_fits) or not systematic or errors.max() < _UNPLACED_NM:
            return count
        fits = {fewer: fit for fewer, fit in fits.items() if fewer < count}
    return None


def _no_bands(count: int) -> GifaError:
    what = "no tryptophan band has" if count == 1 else f"no {count} tryptophan bands have"
    return GifaError(
        f"{what} a positive height in every spectrum",
        hint="try fewer components" if count > 1 else "leave out blanks, and scatter with from=",
    )


def _counts(series: Series, fixed: int | None) -> list[int]:
    possible = [count for count in (1, 2, 3) if fewest_points(count) <= len(series.wavelengths)]
    return [fixed] if fixed else possible


def _sims_fits(series: Series, fixed: int | None) -> dict[int, sims.SimsFit]:
    return {count: fit for count in _counts(series, fixed) if (fit := sims.sims(series, count))}


def _screened(series: Series, fixed: int | None, treatment: str) -> tuple[Series, np.ndarray]:
    """Return the series to fit, and the wavelengths of its outliers."""

    def sims_model(data: Series) -> np.ndarray:
        if not (fits := _sims_fits(data, fixed)):
            raise _no_bands(fixed or 1)
        return fits[sims.best_count(fits)].model

    if treatment == "overwrite":
        mended = noise.overwritten(series, sims_model)
        return mended, series.wavelengths[(mended.spectra != series.spectra).any(axis=0)]
    kept = np.arange(len(series.wavelengths))
    if treatment == "mask":
        kept = noise.without_outliers(series, fewest_points(fixed or 2))
    if series.spectra[0, kept].max() <= 0:
        raise _no_bands(1)
    return series.at(kept), np.delete(series.wavelengths, kept)


def _run_global(found: Decomposition, counts: list[int], method: str) -> int:
    """Add the global fits and their test. Return the number of bands to report."""
    series, fits, weights = found.series, found.global_fits, found.weights
    assert series.activities is not None
    for count in counts:
        starts = [found.sims_fits[count].positions] if count in found.sims_fits else []
        fits[count] = global_fit.global_fit(series, count, weights, starts)
    count = global_fit.best_count(fits)
    found.law = global_fit.law_test(series, fits[count], weights)
    if method == "global" or not found.law_rejected or not found.sims_fits:
        found.method = "global"
    else:
        count = sims_count(found) or count
    fit = fits[count]
    heights = fit.heights[:, None] / (1 + np.outer(fit.constants, series.activities))
    found.estimates["global"] = Estimate(
        fit.positions, fit.errors[0], heights, fit.constants, fit.errors[1], fit.heights
    )
    return count


def _phreq_if_possible(series: Series, median: bool) -> PhreqFit | None:
    try:
        return phreq(series, median)
    except GifaError:
        return None


def _estimate(
    series: Series,
    positions: np.ndarray,
    weights: np.ndarray,
    used: np.ndarray | slice = _EVERYWHERE,
    loss: float = 1.0,
) -> Estimate:
    """Add heights, constants and errors to positions that came from the `used` wavelengths."""
    heights = heights_at(series, positions)
    misses = weights * (series.spectra - heights.T @ bands(series.wavelengths, positions))
    variance = np.sum(misses**2) / (misses.size - heights.size - len(positions))
    variance *= _INEFFICIENCY * loss * correlation_length(misses)
    deviations = np.sqrt(variance) / weights[:, used]
    covariance = position_covariance(series.at(used), positions, deviations)
    constants, errors, unquenched = _quenching(series, positions)

    # The heights of all spectra share the error of the positions, which no regression sees.
    step = 1e-3
    moved = [_quenching(series, positions + shift)[0] for shift in step * np.eye(len(positions))]
    slopes = (np.array(moved) - constants) / step
    shared = np.abs((slopes.T @ covariance @ slopes).diagonal())
    position_errors = np.sqrt(covariance.diagonal())
    return Estimate(
        positions, position_errors, heights, constants, np.sqrt(errors**2 + shared), unquenched
    )


def _quenching(series: Series, positions: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the Stern-Volmer constants, their errors, and the heights with no quencher."""
    heights = heights_at(series, positions)
    if series.activities is None:
        unknown = np.full(len(positions), np.nan)
        return unknown, unknown, heights[:, 0]
    line = stern_volmer(heights, series.activities)
    if series.activities[0] == 0:
        return line.slope, line.slope_error, heights[:, 0]
    # The first spectrum is quenched already, by the factor that the intercept shows.
    left = np.where(line.intercept > 0, line.intercept, np.nan)
    constants = line.slope / left
    errors = line.slope_error * (1 + constants * series.activities.mean()) / left
    return constants, np.abs(errors), heights[:, 0] / left

"""Light scattering in an absorbance spectrum, as a power law of the wavelength."""

from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.fit_statistics import covariance, straight_line

PLAUSIBLE_EXPONENTS = (0.0, 4.3)


class Scattering(NamedTuple):
    """A = level (λ / pivot)^-exponent."""

    level: float
    exponent: float
    pivot: float
    covariance: np.ndarray  # of the level and the exponent

    def at(self, wavelength: float | np.ndarray) -> np.ndarray:
        return self.level * (np.asarray(wavelength) / self.pivot) ** -self.exponent

    def error_at(self, wavelength: float) -> float:
        ratio = wavelength / self.pivot
        slopes = ratio**-self.exponent * np.array([1, -self.level * np.log(ratio)])
        return float(np.sqrt(abs(slopes @ self.covariance @ slopes)))


def fit_scattering(
    wavelengths: np.ndarray, absorbance: np.ndarray, exponent: float | None = None
) -> Scattering:
    """Fit the power law where nothing absorbs; a given exponent is held.

    Positive data are regressed as ln A on ln λ. Others have no logarithm, and are fitted directly.

    >>> wavelengths = np.arange(320.0, 351)
    >>> fit = fit_scattering(wavelengths, 0.1 * (280 / wavelengths) ** 3)
    >>> round(fit.exponent, 9), round(float(fit.at(280)), 9)
    (3.0, 0.1)
    """
    if not absorbance.any():
        raise GifaError("the absorbance is zero throughout the region, so nothing scatters")
    pivot = float(np.exp(np.log(wavelengths).mean()))
    logs = np.log(wavelengths / pivot)
    if exponent is None and np.all(absorbance > 0):
        (intercept, slope), matrix = straight_line(logs, np.log(absorbance))
        slopes = np.array([np.exp(intercept), -1])
        return Scattering(float(slopes[0]), float(-slope), pivot, matrix * np.outer(slopes, slopes))
    signal = np.abs(absorbance).max()
    y = absorbance / signal

    def solved(power: float) -> tuple[float, np.ndarray, np.ndarray]:
        law = np.exp(-power * logs)
        level = law @ y / (law @ law)
        return level, law, y - level * law

    fitted = 1 if exponent is not None else 2
    if exponent is None:
        from scipy.optimize import minimize_scalar

        exponent = minimize_scalar(lambda n: np.sum(solved(n)[2] ** 2), bounds=(-2, 8)).x
    level, law, residuals = solved(exponent)
    matrix, scales = np.zeros((2, 2)), np.array([signal, 1])
    jacobian = np.column_stack([law, -level * logs * law])
    matrix[:fitted, :fitted] = covariance(jacobian[:, :fitted], residuals)
    return Scattering(level * signal, float(exponent), pivot, matrix * np.outer(scales, scales))

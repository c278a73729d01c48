"""How the noise of a series depends on its signal, and which wavelengths are outliers."""

from collections.abc import Callable

import numpy as np

from gifalike.kernels.fit_statistics import EXACT
from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM, bands
from gifalike.kernels.fluorescence.quenching import Series

# The noise goes as the signal to this power.
NOISE_POWERS = {"constant": 0.0, "shot": 0.5, "proportional": 1.0}
OUTLIER = 0.02  # of the first spectrum's maximum
MOST_ROUNDS = 10
_DARK = 0.02  # below this part of the maximum, noise no longer falls with the signal


def noise_weights(model: np.ndarray, kind: str) -> np.ndarray:
    """Return the inverse of the noise, up to a factor.

    They come from a model, since weights from the data would favour points that happen to be low.
    """
    return np.maximum(model / max(model.max(), 1e-300), _DARK) ** -NOISE_POWERS[kind]


def likeliest_noise(spectra: np.ndarray, model: np.ndarray) -> str:
    """Name the kind of noise under which the residuals are most likely."""

    def surprise(kind: str) -> float:
        weights = noise_weights(model, kind)
        squares = np.mean((weights * (spectra - model)) ** 2 + (weights * EXACT) ** 2)
        return np.log(squares) / 2 - np.log(weights).mean()

    exact = np.abs(spectra - model).max() < EXACT * spectra.max()
    return "constant" if exact else min(NOISE_POWERS, key=surprise)


def rounding_squares(series: Series, weights: np.ndarray) -> float:
    """Return the sum of squares below which a misfit is only the rounding of noise-free data."""
    return float(np.sum((EXACT * series.spectra.max() * weights) ** 2))


def any_mixture(series: Series) -> np.ndarray:
    """Return the best fit to each spectrum by any number of tryptophan bands."""
    from scipy.optimize import nnls

    shapes = bands(series.wavelengths, np.linspace(LOWEST_NM, HIGHEST_NM, 36)).T
    return np.array([shapes @ nnls(shapes, row, maxiter=2000)[0] for row in series.spectra])


def worst_outlier(series: Series) -> int | None:
    """Return the wavelength that misses most, if by over 2 % and by far more than the noise."""
    model = any_mixture(series)
    misses, signal = np.abs(series.spectra - model), np.maximum(model, _DARK * series.spectra.max())
    noise = 1.48 * np.maximum(np.median(misses), np.median(misses / signal) * signal)
    misses[misses <= np.maximum(OUTLIER * series.spectra[0].max(), 4.5 * noise)] = 0
    if not misses.any():
        return None

    def squares_without(point: int) -> float:
        rest = series.at(np.delete(np.arange(len(series.wavelengths)), point))
        return float(np.sum((rest.spectra - any_mixture(rest)) ** 2))

    # A fit bends to a spike at an end of the range, and then misses most beside it.
    worst, last = int(misses.max(axis=0).argmax()), len(series.wavelengths) - 1
    ends = [end for end in (0, last) if 0 < abs(end - worst) <= 2]
    return min([worst, *ends], key=squares_without) if ends else worst


def without_outliers(series: Series, fewest: int) -> np.ndarray:
    """Return the indices of the wavelengths left once the worst are masked, one at a time."""
    kept = np.arange(len(series.wavelengths))
    for _ in range(min(MOST_ROUNDS, len(kept) - fewest)):
        if (worst := worst_outlier(series.at(kept))) is None:
            break
        kept = np.delete(kept, worst)
    return kept


def overwritten(series: Series, fit: Callable[[Series], np.ndarray]) -> Series:
    """Replace the points that miss a model by over 2 % with that model, as the paper does."""
    for _ in range(MOST_ROUNDS):
        model = fit(series)
        wrong = np.abs(series.spectra - model) > OUTLIER * series.spectra[0].max()
        if not wrong.any():
            break
        series = series._replace(spectra=np.where(wrong, model, series.spectra))
    return series

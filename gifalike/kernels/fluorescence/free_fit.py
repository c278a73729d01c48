"""Least squares with shared positions, and a free height for each band in each spectrum."""

from typing import NamedTuple

import numpy as np

from gifalike.kernels.fit_statistics import remembered, unit_covariance
from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM, bands, bands_and_slopes
from gifalike.kernels.fluorescence.quenching import Series

# The tolerances of a fit to spectra of height 1: noise-free data must come out exactly.
TOLERANCES = {"ftol": 1e-7, "xtol": 1e-9, "gtol": 1e-13}


class FreeFit(NamedTuple):
    positions: np.ndarray
    model: np.ndarray
    squares: float  # of the weighted residuals


def wavenumber_weights(series: Series) -> np.ndarray:
    """Return the weights that put a fit on the wavenumber scale."""
    return (series.wavelengths / 330) ** 2


def heights_at(series: Series, positions: np.ndarray) -> np.ndarray:
    """Return the heights, a row for each band, that fit best on the wavenumber scale."""
    weights = wavenumber_weights(series)
    shapes = bands(series.wavelengths, positions) * weights
    return np.linalg.lstsq(shapes.T, (series.spectra * weights).T)[0]


def scan(series: Series, count: int, step_nm: float = 0.9) -> np.ndarray:
    """Return the best of all tuples of one to three positions on a grid, whatever their signs.

    No system is solved: what a pair of bands removes from the sum of squares follows from their
    inner products, and a third band is first projected out of those.
    """
    grid = np.arange(LOWEST_NM, HIGHEST_NM + 1e-9, step_nm)
    weights = wavenumber_weights(series)
    shapes = bands(series.wavelengths, grid) * weights
    shapes /= np.maximum(np.linalg.norm(shapes, axis=1, keepdims=True), 1e-300)
    gram, overlap = shapes @ shapes.T, shapes @ (series.spectra * weights).T
    alone = (overlap**2).sum(axis=1)
    if count == 1:
        return grid[[alone.argmax()]]
    if count == 2:
        return grid[list(_best_pair(gram, overlap)[1:])]
    triples = []
    for first in range(len(grid) - 2):
        rest = slice(first + 1, None)
        along = gram[rest, first, None]
        gain, second, third = _best_pair(
            gram[rest, rest] - along * along.T, overlap[rest] - along * overlap[first]
        )
        triples.append((alone[first] + gain, first, first + 1 + second, first + 1 + third))
    return grid[list(max(triples)[1:])]


def _best_pair(gram: np.ndarray, overlap: np.ndarray) -> tuple[float, int, int]:
    products = overlap @ overlap.T
    own = np.outer(gram.diagonal(), products.diagonal())
    norms = np.outer(gram.diagonal(), gram.diagonal())
    determinant = norms - gram**2
    distinct = np.triu(determinant > 1e-7 * np.abs(norms), 1)
    gain = np.full(gram.shape, -np.inf)
    np.divide(own + own.T - 2 * gram * products, determinant, out=gain, where=distinct)
    low, high = divmod(int(gain.argmax()), len(gain))
    return gain[low, high], low, high


def _project(
    series: Series, weights: np.ndarray, positions: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the weighted residuals, and their derivatives with the heights projected out."""
    shapes, slopes = bands_and_slopes(series.wavelengths, positions)
    weights = np.broadcast_to(weights, series.spectra.shape)[..., None]
    design, data = weights * shapes.T, weights * series.spectra[..., None]
    inverse = np.linalg.pinv(design, rcond=1e-10)
    heights = inverse @ data
    moved = weights * slopes.T * heights.transpose(0, 2, 1)
    jacobian = moved - design @ (inverse @ moved)
    return (design @ heights - data).ravel(), jacobian.reshape(-1, len(positions))


def free_fit(series: Series, start: np.ndarray, weights: np.ndarray) -> FreeFit:
    """Refine the positions by variable projection. Heights may have either sign."""
    from scipy.optimize import least_squares

    residuals, jacobian = remembered(lambda positions: _project(series, weights, positions))
    found = least_squares(
        residuals, start, jacobian, bounds=(LOWEST_NM, HIGHEST_NM), max_nfev=40, **TOLERANCES
    )
    model = series.spectra + found.fun.reshape(series.spectra.shape) / weights
    return FreeFit(np.sort(found.x), model, 2 * found.cost)


def position_covariance(series: Series, positions: np.ndarray, noise: np.ndarray) -> np.ndarray:
    """Return the covariance of positions fitted on the wavenumber scale.

    `noise` is the standard deviation of each point. Those weights do not match it, so the
    noise is carried through the estimator explicitly.
    """
    weights = wavenumber_weights(series)
    jacobian = _project(series, weights, positions)[1]
    influence = (jacobian @ unit_covariance(jacobian)) * (weights * noise).reshape(-1, 1)
    return influence.T @ influence

"""What least-squares fits to a series of spectra share: errors, and the choice of a model."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np

ArrayFunction = Callable[[np.ndarray], np.ndarray]


def remembered(
    evaluate: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
) -> tuple[ArrayFunction, ArrayFunction]:
    """Split a function that gives residuals and Jacobian at once, without running it twice."""
    both = lru_cache(maxsize=1)(lambda key: evaluate(np.frombuffer(key)))
    return (lambda at: both(at.tobytes())[0]), (lambda at: both(at.tobytes())[1])


def correlation_length(residuals: np.ndarray) -> float:
    """Return the number of neighbouring points of a row that count as one independent point.

    This is the integrated autocorrelation, summed up to its first fall to zero. It is exactly 1
    for residuals that pass as white. Variances from a fit are too small by about this factor.

    >>> noise = np.random.default_rng(0).normal(size=(20, 500))
    >>> correlation_length(noise), round(correlation_length(np.repeat(noise, 4, axis=1)))
    (1.0, 4)
    """
    points = residuals.shape[-1]
    power = np.abs(np.fft.rfft(np.atleast_2d(residuals), 2 * points)) ** 2
    covariance = np.fft.irfft(power.sum(axis=0))[:points]
    if points < 2 or covariance[1] <= covariance[0] * (0.1 + 3 / np.sqrt(residuals.size)):
        return 1.0
    end = np.argmax(np.append(covariance, 0) <= 0)
    return float(1 + 2 * covariance[1:end].sum() / covariance[0])


def information_criterion(squares: float, points: float, parameters: int) -> float:
    """Return Schwarz's criterion; of two fits to the same data, the lower one is the better."""
    return float(points * np.log(squares / points) + parameters * np.log(points))


def unit_covariance(jacobian: np.ndarray) -> np.ndarray:
    """Return the inverse of JᵀJ. What the data do not fix gets a huge variance, never zero."""
    norms = np.linalg.norm(jacobian, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(jacobian / norms, full_matrices=False)
    scaled = directions.T / np.maximum(singular, 1e-12) / norms[:, None]
    return scaled @ scaled.T

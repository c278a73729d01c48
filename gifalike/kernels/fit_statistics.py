"""What least-squares fits share: residuals, errors of parameters, and the choice of a model."""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

ArrayFunction = Callable[[np.ndarray], np.ndarray]

# Residuals below this share of the signal count as none, so that no model gains by fitting the
# rounding of noise-free data.
EXACT = 1e-5


def rms(values: np.ndarray) -> float:
    """Return the root mean square, without overflow however large the values are."""
    largest = float(np.abs(values).max())
    return largest and largest * math.sqrt(np.mean((values / largest) ** 2))


def is_structured(residuals: np.ndarray, signal: float) -> bool:
    """Whether neighbouring residuals agree so well that the model cannot be the whole story."""
    residuals = residuals / signal
    power = np.mean(residuals**2)
    if power < (10 * EXACT) ** 2:
        return False
    correlation = 1 - np.mean(np.diff(residuals) ** 2) / (2 * power)
    return bool(correlation > max(0.3, 2.5 / math.sqrt(residuals.size)))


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
    lagged = np.fft.irfft(power.sum(axis=0))[:points]
    if points < 2 or lagged[1] <= lagged[0] * (0.1 + 3 / np.sqrt(residuals.size)):
        return 1.0
    end = np.argmax(np.append(lagged, 0) <= 0)
    return float(1 + 2 * lagged[1:end].sum() / lagged[0])


def information_criterion(
    squares: float, points: int, parameters: int, correlated: float = 1.0
) -> float:
    """Return Schwarz's criterion; of two fits to the same data, the lower one is the better.

    `correlated` points count as one; both fits must be given the same number.
    """
    independent = max(points / correlated, 2)
    return independent * math.log(squares / points) + parameters * math.log(independent)


def residual_squares(residuals: np.ndarray, signal: float) -> float:
    """Return the sum of squares in units of the signal, and never less than rounding leaves."""
    return max(float(np.sum((residuals / signal) ** 2)), residuals.size * EXACT**2)


def unit_covariance(jacobian: np.ndarray) -> np.ndarray:
    """Return the inverse of JᵀJ. What the data do not fix gets a huge variance, never zero."""
    norms = np.linalg.norm(jacobian, axis=0)
    norms[norms == 0] = 1
    _, singular, directions = np.linalg.svd(jacobian / norms, full_matrices=False)
    scaled = directions.T / np.maximum(singular, 1e-12) / norms[:, None]
    return scaled @ scaled.T


def covariance(jacobian: np.ndarray, residuals: np.ndarray, hidden: int = 0) -> np.ndarray:
    """Return s² (JᵀJ)⁻¹. `hidden` counts fitted parameters that have no column in the Jacobian."""
    freedom = max(residuals.size - jacobian.shape[1] - hidden, 1)
    return unit_covariance(jacobian) * np.sum(residuals**2) / freedom


def straight_line(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return (intercept, slope) by least squares, and their covariance; NaN for two points."""
    design = np.column_stack([np.ones_like(x), x])
    slope = np.sum((x - x.mean()) * y) / np.sum((x - x.mean()) ** 2)
    line = np.array([y.mean() - slope * x.mean(), slope])
    return line, covariance(design, y - design @ line) if len(x) > 2 else np.full((2, 2), np.nan)


def proportion(x: np.ndarray, y: np.ndarray) -> tuple[float, float]:
    """Return the slope of a line through the origin, and its error; NaN for one point.

    >>> proportion(np.array([1.0, 2.0]), np.array([3.0, 6.0]))
    (3.0, 0.0)
    """
    slope = x @ y / (x @ x)
    variance = np.sum((y - slope * x) ** 2) / (len(x) - 1 or np.nan)
    return float(slope), float(np.sqrt(variance / (x @ x)))


def polynomials(x: np.ndarray, terms: int) -> np.ndarray:
    """Return orthonormal columns that span the polynomials of this many terms."""
    reduced = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
    return np.linalg.qr(np.vander(reduced, terms, increasing=True))[0]


def remembered(
    evaluate: Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]],
) -> tuple[ArrayFunction, ArrayFunction]:
    """Split a function that gives residuals and Jacobian at once, without running it twice."""
    both = lru_cache(maxsize=1)(lambda key: evaluate(np.frombuffer(key)))
    return (lambda at: both(at.tobytes())[0]), (lambda at: both(at.tobytes())[1])

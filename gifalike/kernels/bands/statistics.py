"""Noise levels, errors of fitted parameters, and the comparison of models."""

import math

import numpy as np

# Residuals below this share of the signal count as none, so that no model gains by fitting the
# rounding of noise-free data.
EXACT = 1e-5


def rms(values: np.ndarray) -> float:
    """Return the root mean square, without overflow however large the values are."""
    largest = float(np.abs(values).max())
    return largest and largest * math.sqrt(np.mean((values / largest) ** 2))


def noise_level(spectra: np.ndarray) -> np.ndarray:
    """Estimate the deviation of white noise in each row, from fourth differences.

    Smoothed or interpolated data hide their noise from this estimate.
    """
    differences = np.abs(np.diff(spectra, 4))
    return np.median(differences, axis=-1) / (0.6745 * math.sqrt(70))


def covariance(jacobian: np.ndarray, residuals: np.ndarray, hidden: int = 0) -> np.ndarray:
    """Return s² (JᵀJ)⁻¹; a parameter that the data leave open gets a huge variance.

    `hidden` counts fitted parameters that have no column in the Jacobian.
    """
    norms = np.linalg.norm(jacobian, axis=0)
    norms[norms == 0] = 1
    _, singular, rows = np.linalg.svd(jacobian / norms, full_matrices=False)
    root = rows.T / np.maximum(singular, 1e-14) / norms[:, None]
    freedom = max(residuals.size - jacobian.shape[1] - hidden, 1)
    return root @ root.T * np.sum(residuals**2) / freedom


def information(residuals: np.ndarray, parameters: int, signal: float) -> float:
    """Return the Bayesian information criterion, n ln RSS + parameters ln n. Lower is better."""
    size = residuals.size
    variance = max(float(np.mean((residuals / signal) ** 2)), EXACT**2)
    return size * math.log(size * variance) + parameters * math.log(size)


def is_structured(residuals: np.ndarray, signal: float) -> bool:
    """Whether neighbouring residuals agree so well that the model cannot be the whole story."""
    residuals = residuals / signal
    power = np.mean(residuals**2)
    if power < (10 * EXACT) ** 2:
        return False
    correlation = 1 - np.mean(np.diff(residuals) ** 2) / (2 * power)
    return bool(correlation > max(0.3, 2.5 / math.sqrt(residuals.size)))


def straight_line(x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return (intercept, slope) by least squares, and their covariance; NaN for two points."""
    design = np.column_stack([np.ones_like(x), x])
    slope = np.sum((x - x.mean()) * y) / np.sum((x - x.mean()) ** 2)
    line = np.array([y.mean() - slope * x.mean(), slope])
    return line, covariance(design, y - design @ line) if len(x) > 2 else np.full((2, 2), np.nan)


def polynomials(x: np.ndarray, terms: int) -> np.ndarray:
    """Return orthonormal columns that span the polynomials of this many terms."""
    reduced = (2 * x - x[0] - x[-1]) / (x[-1] - x[0])
    return np.linalg.qr(np.vander(reduced, terms, increasing=True))[0]

"""Estimates of the standard deviation of the noise, from a spectrum alone."""

import math

import numpy as np


def white_noise(spectra: np.ndarray, order: int = 4) -> np.ndarray:
    """Estimate the deviation of white noise in each row, from differences of an order.

    Smoothed or interpolated data hide their noise from this estimate.
    """
    differences = np.abs(np.diff(spectra, order))
    return np.median(differences, axis=-1) / (0.6745 * math.sqrt(math.comb(2 * order, order)))


def noise_of_quiet_stretches(y: np.ndarray) -> float:
    """Estimate the standard deviation of the noise, or return 0 if there are too few points.

    The trace is cut into stretches, and the quieter ones show it by their scatter about a
    parabola. Differences between neighbours would miss noise that apodisation has smoothed.
    """
    from scipy.special import chdtri

    if len(y) < 32:
        return 0.0
    length = max(8, len(y) // 32)
    stretches = y[: len(y) // length * length].reshape(-1, length)
    basis, _ = np.linalg.qr(np.vander(np.linspace(-1, 1, length), 3))
    scatter = np.hypot.reduce(stretches - stretches @ basis @ basis.T, axis=1)
    return float(np.quantile(scatter, 0.25) / np.sqrt(chdtri(length - 3, 0.75)))


def noise_of_steps(spectrum: np.ndarray) -> float:
    """Estimate from points that are a few apart, which zero filling leaves independent."""
    steps = np.abs(spectrum[4:] - spectrum[:-4])
    return float(np.quantile(steps, 0.25)) / 0.45 if len(steps) > 16 else 0.0

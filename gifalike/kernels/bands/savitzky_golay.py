"""Savitzky-Golay smoothing and derivatives."""

import math

import numpy as np

from gifalike.errors import GifaError


def coefficients(half: int, order: int = 3, derivative: int = 0) -> np.ndarray:
    """Return the weights of the points -half..half, for a step of 1.

    >>> (coefficients(2) * 35).round(9)
    array([-3., 12., 17., 12., -3.])
    """
    # On -1..1 the powers stay well conditioned however long the window is.
    powers = np.vander(np.linspace(-1, 1, 2 * half + 1), order + 1, increasing=True)
    return np.linalg.pinv(powers)[derivative] * math.factorial(derivative) / half**derivative


def savitzky_golay(
    spectra: np.ndarray, half: int, *, order: int = 3, derivative: int = 0, step: float = 1.0
) -> np.ndarray:
    """Filter each row over 2 half + 1 points. The ends repeat the nearest valid value."""
    from scipy.signal import convolve

    window, points = 2 * half + 1, spectra.shape[1]
    if window < order + 2:
        raise GifaError(
            f"the window spans {window} point{'s' * (window > 1)}, and a polynomial of order "
            f"{order} needs {(order + 2) | 1}",
            hint=f"the step is {step:g}, so give at least {2 * (order // 2 + 1) * step:g}",
        )
    if window > points:
        raise GifaError(f"the window spans {window:.10g} points, and there are only {points}")
    weights = coefficients(half, order, derivative) / step**derivative
    valid = convolve(spectra, weights[None, ::-1], mode="valid")
    return np.pad(valid, ((0, 0), (half, half)), mode="edge")


def half_window(span: float, step: float) -> int:
    """Return how many points on each side of the centre lie within a window of this span.

    >>> half_window(11, 1.0), half_window(2, 0.04)
    (5, 25)
    """
    return int(min(span / (2 * step), 1e15) + 1e-3)

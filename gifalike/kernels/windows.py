"""Apodisation windows, as Gifa samples them: one weight for each stored value."""

import numpy as np


def positions(size: int, complex: bool) -> np.ndarray:
    """Count the stored values from 0; both parts of a complex point take the real part's count.

    >>> positions(6, complex=True)
    array([0., 0., 2., 2., 4., 4.])
    """
    return np.arange(0.0, size, 2).repeat(2)[:size] if complex else np.arange(float(size))


def times(size: int, complex: bool, width_hz: float) -> np.ndarray:
    return positions(size, complex) / (2 * width_hz)


def exponential(seconds: np.ndarray, broadening_hz: float) -> np.ndarray:
    return np.exp(-np.pi * broadening_hz * seconds)


def gaussian(seconds: np.ndarray, broadening_hz: float) -> np.ndarray:
    return np.exp(-((np.pi * broadening_hz * seconds) ** 2) / (4 * np.log(2)))


def doublet(seconds: np.ndarray, coupling_hz: float, antiphase: bool) -> np.ndarray:
    return (np.sin if antiphase else np.cos)(np.pi * coupling_hz * seconds)


def sine_bell(size: int, complex: bool, top: float, power: int = 1) -> np.ndarray:
    """A sine that ends at 0, with its maximum at the fraction `top` of the data (0 to 0.5)."""
    remaining = 1 - positions(size, complex) / max(size - 1, 1)
    return np.sin(np.pi * remaining / (2 * (1 - top))) ** power


def trapezoid(size: int, complex: bool, rise_end: int, fall_start: int) -> np.ndarray:
    """Rise up to one index and fall from another; indices count from 1."""
    if complex:
        rise_end, fall_start = min(rise_end | 1, size), fall_start | 1
    n = positions(size, complex)
    fall = np.minimum(1, (size - n) / (size - fall_start + 1)) if fall_start < size else 1
    return np.minimum(1, (n + 1) / rise_end) * fall

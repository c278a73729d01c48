"""The emission band of one class of tryptophan, whose position fixes its whole shape."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

LOWEST_NM, HIGHEST_NM = 300.0, 370.0  # where a band may lie


def half_height_points(wavenumber: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the lower and the upper half-height point of the band that peaks at a wavenumber."""
    wavenumber = np.asarray(wavenumber, dtype=float)
    return 1.177 * wavenumber - 7780, 0.831 * wavenumber + 7070


def _shape(peak: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the wavenumber at which the band ends, and the steepness of its log-normal."""
    lower, upper = half_height_points(peak)
    asymmetry = (peak - lower) / (upper - peak)
    limit = peak + asymmetry * (upper - lower) / (asymmetry**2 - 1)
    return limit, np.log(2) / np.log(asymmetry) ** 2


def log_normal(wavenumbers: ArrayLike, peak: ArrayLike) -> np.ndarray:
    """Return the band on the wavenumber scale, where it has height 1 at `peak` (cm-1)."""
    peak = np.asarray(peak, dtype=float)
    limit, steepness = _shape(peak)
    distance = np.maximum((limit - np.asarray(wavenumbers)) / (limit - peak), 1e-300)
    return np.exp(-steepness * np.log(distance) ** 2)


def peak_wavelength(peak: ArrayLike) -> np.ndarray:
    """Return where a band peaks on the wavelength scale; 2 to 4 nm short of 1e7 / `peak`.

    >>> print(peak_wavelength(30079.04).round(1))
    330.0
    """
    wavenumber = peak = np.asarray(peak, dtype=float)
    limit, steepness = _shape(peak)
    for _ in range(8):
        wavenumber = limit - (limit - peak) * np.exp((wavenumber - limit) / steepness / wavenumber)
    return 1e7 / wavenumber


@cache
def _inverse() -> np.polynomial.Chebyshev:
    peaks = np.linspace(25500, 34500, 64)
    return np.polynomial.Chebyshev.fit(peak_wavelength(peaks), peaks, 12)


def peak_wavenumber(positions: ArrayLike) -> np.ndarray:
    """Invert `peak_wavelength`, for positions from 290 to 385 nm."""
    return _inverse()(np.asarray(positions, dtype=float))


def bands(wavelengths: np.ndarray, positions: ArrayLike) -> np.ndarray:
    """Return a band of height 1 for each position, in rows."""
    column = np.asarray(positions, dtype=float)[..., None]
    peak = peak_wavenumber(column)
    relative = log_normal(1e7 / wavelengths, peak) / log_normal(1e7 / column, peak)
    return relative * (column / wavelengths) ** 2


def bands_and_slopes(
    wavelengths: np.ndarray, positions: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the bands, and their derivatives with respect to position."""
    step = 1e-3
    below, middle, above = bands(wavelengths, positions + np.array([[-step], [0], [step]]))
    return middle, (above - below) / (2 * step)


def band_area(positions: ArrayLike) -> np.ndarray:
    """Return the area in nm under the whole of a band of height 1."""
    positions = np.asarray(positions, dtype=float)
    peak = peak_wavenumber(positions)
    limit, steepness = _shape(peak)
    area = (limit - peak) * np.sqrt(np.pi / steepness) * np.exp(0.25 / steepness)
    return area * positions**2 / (1e7 * log_normal(1e7 / positions, peak))


def quenched_series(
    wavelengths: np.ndarray,
    positions: ArrayLike,
    heights: ArrayLike,
    constants: ArrayLike,
    activities: np.ndarray,
) -> np.ndarray:
    """Return a spectrum for each activity, of bands that obey the Stern-Volmer law."""
    quenched = np.asarray(heights) / (1 + np.outer(activities, np.asarray(constants)))
    return quenched @ bands(wavelengths, positions)

"""Applying a narrowing filter, and picking the peaks that stand out from the filtered noise."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gifalike.kernels.bands.filters import U_PER_CYCLE, Transfer, merit, side_lobes

UNRELIABLE_SIGMAS = 8  # at each end
LEAST_SIGNAL_TO_NOISE = 5.0


def apply_filter(spectra: np.ndarray, transfer: Transfer, sigma: float | np.ndarray) -> np.ndarray:
    """Filter along the last axis, for bands of `sigma` points.

    The line through the end points is taken out and the rest reflected oddly, which leaves
    neither a step nor a kink for the filter to ring on.
    """
    from scipy.fft import dst, idst

    points = spectra.shape[-1]
    line = np.linspace(spectra[..., 0], spectra[..., -1], points, axis=-1)
    u = U_PER_CYCLE * sigma * np.arange(1, points - 1) / (2 * (points - 1))
    filtered = transfer(np.zeros(1)) * line
    filtered[..., 1:-1] += idst(dst((spectra - line)[..., 1:-1], 1) * transfer(u), 1)
    return filtered


def apply_windowed(
    spectra: np.ndarray, transfer: Transfer, sigmas: tuple[float, float], window: int
) -> np.ndarray:
    """Filter half-overlapping segments and blend them. σ runs linearly from end to end."""
    points = spectra.shape[-1]
    starts = np.unique(np.r_[np.arange(0, points - window, window // 2), points - window])
    indices = starts[:, None] + np.arange(window)
    sigma = np.interp(indices.mean(axis=1, keepdims=True), (0, points - 1), sigmas)
    weights = np.sin(np.pi * (np.arange(window) + 0.5) / window) ** 2
    segments = apply_filter(spectra[:, indices], transfer, sigma) * weights
    summed = np.array([np.bincount(indices.ravel(), row.ravel()) for row in segments])
    return summed / np.bincount(indices.ravel(), np.tile(weights, len(starts)))


class Narrower(NamedTuple):
    """A filter with the way it is applied. `sigmas` are at the first and the last point."""

    transfer: Transfer
    sigmas: tuple[float, float]
    window: int | None = None

    @property
    def sigma(self) -> float:
        return sum(self.sigmas) / 2

    def __call__(self, spectra: np.ndarray) -> np.ndarray:
        if self.window is None:
            return apply_filter(spectra, self.transfer, self.sigma)
        return apply_windowed(spectra, self.transfer, self.sigmas, self.window)

    def reliable(self, points: int) -> slice:
        """Return the points that the ends do not disturb; there may be none."""
        first, last = (round(UNRELIABLE_SIGMAS * sigma) for sigma in self.sigmas)
        return slice(first, max(first, points - last))

    def noise_of_blank(self, blanks: np.ndarray) -> np.ndarray:
        """Return the deviation of each filtered blank, away from its ends and about its drift."""
        from scipy.signal import detrend

        points = blanks.shape[1]
        inner = self.reliable(points)
        if inner.stop - inner.start < points // 3:
            inner = slice(points // 3, points - points // 3)
        return detrend(self(blanks)[:, inner]).std(axis=1)

    def noise_gain(self) -> float:
        """Return the factor by which white noise grows."""
        if self.window is None:
            return merit(self.transfer, self.sigma).noise_gain
        # The ends of the segments add noise that no formula gives, so measure it.
        noise = np.random.default_rng(0).standard_normal((1, max(50_000, 20 * self.window)))
        return float(self(noise).std())

    def noise_near_ends(self, points: int) -> np.ndarray:
        """Return the filtered noise at each point, over that far from the ends.

        Odd reflection turns the noise of an end point into a step, on which the filter rings.
        """
        from scipy.ndimage import maximum_filter1d

        ends = np.zeros((1, points))
        ends[0, [0, -1]] = 1
        ringing = maximum_filter1d(np.abs(self(ends)[0]), 2 * round(3 * self.sigma) + 1)
        return np.hypot(1, ringing / self.noise_gain())


@dataclass(frozen=True)
class Peaks:
    """Maxima in order of position, which is a fractional index."""

    index: np.ndarray
    height: np.ndarray
    prominence: np.ndarray

    def where(self, kept: np.ndarray) -> "Peaks":
        return Peaks(self.index[kept], self.height[kept], self.prominence[kept])


def maxima(y: np.ndarray, least_prominence: float | np.ndarray = 0.0) -> Peaks:
    """Find the maxima, and refine each with a parabola through three points.

    >>> maxima(-((np.arange(6.0) - 2.25) ** 2)).index
    array([2.25])
    """
    from scipy.signal import find_peaks

    found, properties = find_peaks(y, prominence=least_prominence)
    left, top, right = y[found - 1], y[found], y[found + 1]
    curvature = left - 2 * top + right
    offset = np.divide(left - right, 2 * curvature, out=np.zeros(len(found)), where=curvature < 0)
    return Peaks(found + offset, top - (left - right) * offset / 4, properties["prominences"])


def accepted_peaks(y: np.ndarray, noise: np.ndarray, level: float = LEAST_SIGNAL_TO_NOISE) -> Peaks:
    """Return the maxima whose half prominence is `level` times the noise at their point or more."""
    return maxima(y, 2 * level * noise)


def possible_side_lobes(peaks: Peaks, narrower: Narrower) -> np.ndarray:
    """Mark the peaks that a side lobe of a stronger peak could account for."""
    suspect = np.zeros(len(peaks.index), dtype=bool)
    if not len(suspect):
        return suspect
    from scipy.ndimage import maximum_filter1d

    # The strongest prominence within half a σ of each point.
    strongest = np.zeros(int(peaks.index[-1]) + 2)
    strongest[np.rint(peaks.index).astype(int)] = peaks.prominence
    strongest = maximum_filter1d(strongest, 2 * round(narrower.sigma / 2) + 1)
    for distance, share in zip(*side_lobes(narrower.transfer, narrower.sigma), strict=True):
        for side in (-1, 1):
            parent = peaks.index + side * distance * narrower.sigma
            parents = np.interp(parent, np.arange(len(strongest)), strongest, left=0, right=0)
            suspect |= peaks.prominence < min(1.5 * share, 0.9) * parents
    return suspect

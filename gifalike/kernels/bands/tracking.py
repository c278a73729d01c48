"""Following bands through a series of narrowed spectra. Positions are fractional indices."""

from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.bands.fitting import GAUSSIANS_ON_A_CUBIC, BandFit, Bounded, fit_bands
from gifalike.kernels.bands.narrowing import (
    Narrower,
    Peaks,
    accepted_peaks,
    maxima,
    possible_side_lobes,
)
from gifalike.kernels.bands.shapes import WIDTH_PER_SIGMA
from gifalike.kernels.fit_statistics import EXACT

MOST_BANDS = 20
FIT_MARGIN_SIGMAS = 3.75
_LEAST_SHARE = 0.1  # of the greatest prominence, when the number of bands is not given
_LEAST_STRENGTH = 10  # a band's height over the noise that is left in the mean of one width
_MOST_NEIGHBOURS = 4


class Tracks(NamedTuple):
    """A row for each spectrum and a column for each band; NaN where a band is lost."""

    positions: np.ndarray
    heights: np.ndarray
    expected: np.ndarray  # the positions, with each gap filled by the shift common to all


def common_shift(before: np.ndarray, after: np.ndarray) -> float:
    """Return how many points the pattern moved up, by cross-correlation without the trends.

    >>> points = np.arange(60.0)
    >>> round(common_shift(np.exp(-((points - 30) ** 2) / 8), np.exp(-((points - 26) ** 2) / 8)))
    -4
    """
    from scipy.signal import correlate, detrend

    before, after = (detrend(y / (np.abs(y).max() or 1)) for y in (before, after))
    peaks = maxima(correlate(after, before))
    return float(peaks.index[peaks.height.argmax()] - len(before) + 1) if len(peaks.index) else 0.0


def track(
    enhanced: np.ndarray, region: slice, noise: np.ndarray, narrower: Narrower, count: int | None
) -> Tracks:
    """Pick the most prominent peaks of the first spectrum's region, and follow them."""
    profile = narrower.noise_near_ends(enhanced.shape[1])
    peaks = [
        _peaks_in(row, region, level * profile, narrower)
        for row, level in zip(enhanced, noise, strict=True)
    ]
    first = peaks[0]
    if len(first.index) < (count or 1):
        raise GifaError(
            f"the first spectrum has {len(first.index)} peaks above the noise in this region"
            + (f", not {count}" if count else ""),
            hint="check the width and the region, or narrow less with delta=",
        )
    count = count or min(
        np.sum(first.prominence > _LEAST_SHARE * first.prominence.max()), MOST_BANDS
    )
    peaks[0] = first.where(np.sort(np.argsort(-first.prominence)[:count]))
    expected, strengths = peaks[0].index, peaks[0].prominence
    tracks, last_seen = Tracks(*np.full((3, len(enhanced), count), np.nan)), 0
    for row, found in enumerate(peaks):
        found = found.where(found.prominence > _LEAST_SHARE / 2 * strengths.min())
        if len(found.index):
            expected = expected + common_shift(enhanced[last_seen, region], enhanced[row, region])
            bands, taken = _link(expected, found.index, WIDTH_PER_SIGMA * narrower.sigma / 2)
            tracks.positions[row, bands] = expected[bands] = found.index[taken]
            tracks.heights[row, bands], last_seen = found.height[taken], row
        tracks.expected[row] = expected
    return tracks


def _peaks_in(enhanced: np.ndarray, region: slice, noise: np.ndarray, narrower: Narrower) -> Peaks:
    peaks = accepted_peaks(enhanced, noise)
    inside = (peaks.index >= region.start) & (peaks.index <= region.stop - 1)
    return peaks.where(inside & ~possible_side_lobes(peaks, narrower))


def _link(expected: np.ndarray, found: np.ndarray, reach: float) -> tuple[np.ndarray, np.ndarray]:
    """Pair bands with peaks within reach. Least squares keeps them in order of position."""
    from scipy.optimize import linear_sum_assignment

    costs = np.minimum((expected[:, None] - found) ** 2, reach**2)
    bands, peaks = linear_sum_assignment(costs)
    near = costs[bands, peaks] < reach**2
    return np.sort(bands[near]), np.sort(peaks[near])


class Refit(NamedTuple):
    """A value for each band; NaN for one that the spectrum does not hold."""

    positions: np.ndarray
    errors: np.ndarray
    heights: np.ndarray
    sound: bool


def refit(x: np.ndarray, y: np.ndarray, starts: np.ndarray, width: float) -> Refit:
    """Fit Gaussians of one width on a cubic to a raw region; side lobes cannot bias these.

    Here positions are in axis units. A band that narrowing left as a mere shoulder is found too.
    """
    found = np.full((3, len(starts)), np.nan)
    (present,) = np.nonzero((starts > x[0]) & (starts < x[-1]))
    present = present[np.argsort(starts[present])]
    while len(present) and y.any():
        fit, tracked = _fit_with_neighbours(x, y, starts[present], width)
        errors, heights = fit.errors(), fit.heights[tracked]
        strengths = heights / max(fit.rms, EXACT * fit.signal) * np.sqrt(width / (x[1] - x[0]))
        if strengths.min() > _LEAST_STRENGTH:
            found[:, present] = fit.positions[tracked], errors.position[tracked], heights
            misses = not fit.leaves_noise and fit.rms > 0.02 * heights.min()
            sound = fit.converged and not fit.on_limit[tracked].any() and not misses
            return Refit(found[0], found[1], found[2], sound)
        present = np.delete(present, strengths.argmin())
    return Refit(found[0], found[1], found[2], sound=True)


def _fit_with_neighbours(
    x: np.ndarray, y: np.ndarray, positions: np.ndarray, width: float
) -> tuple[BandFit, np.ndarray]:
    """Return a fit, and mark the bands asked for. Neighbours would pull them, so fit those too."""

    def fitted(starts: np.ndarray) -> BandFit:
        places = Bounded.between(starts, starts - width / 2, starts + width / 2)
        widths = Bounded.between(width, width / 3, 3 * width)
        return fit_bands(x, y, GAUSSIANS_ON_A_CUBIC, places, widths)

    starts, fit = positions, fitted(positions)
    for _ in range(_MOST_NEIGHBOURS):
        clear = np.abs(x[:, None] - starts).min(axis=1) > 0.75 * width
        if not clear.any() or len(x) < 4 * len(starts) + 12:
            break
        more = np.r_[starts, x[clear][fit.residuals[clear].argmax()]]
        trial = fitted(more)
        if trial.rms > 0.8 * fit.rms or trial.criterion() > fit.criterion():
            break
        starts, fit = more, trial
    return fit, np.isin(np.sort(starts), positions)

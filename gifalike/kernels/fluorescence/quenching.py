"""Quenching series, and the Stern-Volmer statistics of band heights."""

from typing import NamedTuple

import numpy as np

FREE_TRYPTOPHAN_KSV = 14.6  # L/mol, for iodide


class Series(NamedTuple):
    """Spectra in rising order of the quencher's activity, which is None if it is not known."""

    wavelengths: np.ndarray
    spectra: np.ndarray
    activities: np.ndarray | None

    def at(self, kept: np.ndarray | slice) -> "Series":
        return Series(self.wavelengths[kept], self.spectra[:, kept], self.activities)


class SternVolmer(NamedTuple):
    """The line through (activity, first height / height), for each band."""

    slope: np.ndarray
    slope_error: np.ndarray  # NaN for two spectra
    intercept: np.ndarray
    correlation: np.ndarray
    scatter: np.ndarray  # the rms residual over the line's last value: the paper's R_sd


def iodide_activity(molar: np.ndarray) -> np.ndarray:
    """Return the activity of KI, from a fit to its tabulated coefficients up to 1 mol/L.

    >>> iodide_activity(np.array([0, 0.1, 1])).round(3)
    array([0.   , 0.078, 0.645])
    """
    root = np.sqrt(molar)
    return molar * 10 ** (-0.509 * root / (1 + 1.45 * root) + 0.017 * molar)


def stern_volmer(heights: np.ndarray, activities: np.ndarray) -> SternVolmer:
    """Regress with a free intercept. The last axis of `heights` runs over the spectra.

    A band that has a height of zero or less gets NaN.
    """
    ratios = heights[..., :1] / np.where(heights > 0, heights, np.nan)
    offsets = activities - activities.mean()
    spread, mean = offsets @ offsets, ratios.mean(axis=-1)
    slope = ratios @ offsets / spread
    line = mean[..., None] + slope[..., None] * offsets
    squares = ((line - ratios) ** 2).sum(axis=-1)
    count = len(activities)
    with np.errstate(divide="ignore", invalid="ignore"):
        return SternVolmer(
            slope,
            np.sqrt(squares / (count - 2 or np.nan) / spread),
            mean - slope * activities.mean(),
            slope * np.sqrt(spread / (squares + slope**2 * spread)),
            np.sqrt(squares / count) / np.abs(line[..., -1]),
        )


def nonlinearity(heights: np.ndarray, activities: np.ndarray | None) -> np.ndarray:
    """Return the paper's D: the mean scatter of the bands, which are on the last axis but one."""
    if activities is None or len(activities) < 3:
        return np.zeros(heights.shape[:-2])
    return stern_volmer(heights, activities).scatter.mean(axis=-1)

"""What is done to a series before it is correlated."""

import numpy as np

from gifalike.errors import GifaError

_EVEN_WITHIN = 1e-3  # of a step


def without_baseline(x: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Subtract from each spectrum the straight line through its two ends."""
    along = (x - x[0]) / (x[-1] - x[0])
    return rows - rows[:, :1] * (1 - along) - rows[:, -1:] * along


def with_unit_area(x: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Scale each spectrum on a rising axis to an area of 1, or of -1 if it is negative."""
    areas = np.trapezoid(rows, x)
    cancelled = np.abs(areas) <= 0.01 * np.trapezoid(np.abs(rows), x)
    if cancelled.any():
        raise GifaError(
            f"spectrum {cancelled.argmax() + 1} has next to no area, so it cannot be normalised",
            hint="normalise spectra, not their differences",
        )
    return rows / np.abs(areas)[:, None]


def lie_on(values: np.ndarray, grid: np.ndarray) -> bool:
    """Whether values are those of an even, rising grid."""
    slack = _EVEN_WITHIN * (grid[1] - grid[0])
    return len(values) == len(grid) and bool(np.abs(values - grid).max() <= slack)


def resampled(values: np.ndarray, rows: np.ndarray, grid: np.ndarray) -> np.ndarray:
    """Interpolate between spectra at rising values, with a cubic that does not overshoot."""
    if lie_on(values, grid):
        return rows
    from scipy.interpolate import PchipInterpolator

    with np.errstate(over="ignore"):  # the slopes in far tails are subnormal numbers
        return PchipInterpolator(values, rows)(grid)


def averaged(values: np.ndarray, count: int) -> np.ndarray:
    """Average each `count` neighbours along the last axis; the last group may be smaller."""
    starts = np.arange(0, values.shape[-1], count)
    return np.add.reduceat(values, starts, axis=-1) / np.diff(starts, append=values.shape[-1])

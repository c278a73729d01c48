"""Contour lines, and the choice of their levels."""

from collections.abc import Sequence

import numpy as np

from gifalike.kernels.sampled import largest

# One point of Gaussian noise in a thousand million lies above this many deviations.
_DEVIATIONS = 6.0
_MOST_COVERED = 0.03  # the share of a map that may lie above the lowest level
_WIDEST_RANGE = 1e4
_MOST_RAISED = 3.0  # by ridges
_ALWAYS_SHOWN = 0.03  # of the highest peak: only noise may hide a peak this high
_RIDGE_ROWS = 64
_SAMPLE = 200_000
_TILE = 128

GAP = np.full((1, 2), np.nan)


def sample_of(values: np.ndarray) -> np.ndarray:
    if values.size <= _SAMPLE:
        return values.ravel()
    # A regular stride could fall on the same columns in every row.
    return values.flat[np.random.default_rng(0).integers(values.size, size=_SAMPLE)]


def noise_floor(values: np.ndarray) -> float:
    """Return the lowest level that stays clear of the noise, and of ridges and tails."""
    sample = sample_of(values)
    sample = sample[np.isfinite(sample)]
    if not sample.size:
        return 0.0
    middle = np.median(sample)
    deviation = 1.4826 * np.median(np.abs(sample - middle))
    top = largest(values)
    noise = max(abs(middle) + _DEVIATIONS * deviation, top / _WIDEST_RANGE)
    tidy = max(noise, np.quantile(np.abs(sample), 1 - _MOST_COVERED))
    if values.ndim == 2 and len(values) >= _RIDGE_ROWS:
        # Columns under strong lines are noisier. Clearing them all would cost weak peaks elsewhere.
        rows = np.abs(np.nan_to_num(values[:: len(values) // _RIDGE_ROWS]))
        ridges = _DEVIATIONS * np.quantile(np.median(rows, axis=0), 0.99)
        tidy = np.clip(ridges, tidy, _MOST_RAISED * tidy)
    return float(max(noise, min(tidy, top * _ALWAYS_SHOWN)))


def rising_levels(lowest: float, count: int, ratio: float) -> np.ndarray:
    """Return levels in a constant ratio, or in equal steps if the ratio is 1."""
    steps = np.arange(count, dtype=float)
    with np.errstate(over="ignore", invalid="ignore"):
        levels = lowest * (steps + 1 if ratio == 1 else ratio**steps)
    return levels[np.isfinite(levels)]


def lines_at(values: np.ndarray, levels: Sequence[float] | np.ndarray) -> list[np.ndarray]:
    """Return the lines of each level as rows of (column, row) from 0, with NaN between lines.

    A spectrum is mostly empty, so it is cut in tiles, and a level visits only those it crosses.
    """
    from contourpy import contour_generator

    found: list[list[np.ndarray]] = [[np.empty((0, 2))] for _ in levels]
    for row in range(0, values.shape[0] - 1, _TILE):
        for column in range(0, values.shape[1] - 1, _TILE):
            tile = values[row : row + _TILE + 1, column : column + _TILE + 1]
            low, high = np.fmin.reduce(tile, None), np.fmax.reduce(tile, None)
            crossed = [number for number, level in enumerate(levels) if low <= level < high]
            if not crossed:
                continue
            tracer = contour_generator(z=tile, line_type="ChunkCombinedNan")
            for number in crossed:
                (points,) = tracer.lines(levels[number])[0]
                if points is not None:
                    found[number] += [np.add(points, (column, row)), GAP]
    return [np.concatenate(parts) for parts in found]


def all_lines(values: np.ndarray, levels: Sequence[float] | np.ndarray) -> np.ndarray:
    return np.concatenate([GAP, *lines_at(values, levels)])

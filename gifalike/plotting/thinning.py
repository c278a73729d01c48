"""Cutting data down to what a figure can show, without losing any extreme."""

import numpy as np


def envelope(values: np.ndarray, columns: int) -> np.ndarray:
    """Return the indices, in order, of the ends and of each column's lowest and highest value."""
    size = len(values)
    if size <= 4 * columns:
        return np.arange(size)
    width = -(-size // columns)
    blocks = np.pad(values, (0, -size % width), mode="edge").reshape(-1, width)
    missing = np.isnan(blocks)
    lowest = np.where(missing, np.inf, blocks).argmin(axis=1)
    highest = np.where(missing, -np.inf, blocks).argmax(axis=1)
    starts = np.arange(0, size, width)
    kept = np.concatenate([[0, size - 1], starts + lowest, starts + highest])
    return np.unique(np.minimum(kept, size - 1))


def extreme(highest: np.ndarray, lowest: np.ndarray) -> np.ndarray:
    """Choose, point by point, the value that lies further from zero."""
    return np.where(highest >= -lowest, highest, lowest)


def skyline(values: np.ndarray, axis: int) -> np.ndarray:
    return extreme(np.fmax.reduce(values, axis), np.fmin.reduce(values, axis))


def pooled(values: np.ndarray, most: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """Keep the extreme of each block, so that no axis has more than `most` values.

    Also return, for each axis, the fractional index from 0 of the middle of each block.
    """
    middles = []
    for axis, size in reversed(list(enumerate(values.shape))):
        starts = np.arange(0, size, -(-size // most))
        middles.append((starts + np.append(starts[1:], size) - 1) / 2)
        if size > most:
            values = extreme(*(f.reduceat(values, starts, axis) for f in (np.fmax, np.fmin)))
    return values, middles[::-1]

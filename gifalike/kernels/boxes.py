"""Means and ranks over a sliding box, with Gifa's treatment of the borders."""

from collections.abc import Sequence

import numpy as np

from gifalike.kernels.hypercomplex import along


def box_mean(values: np.ndarray, widths: Sequence[int]) -> np.ndarray:
    """Put the mean of each box but the last at its centre; the borders become 0."""
    means = values
    for axis, width in enumerate(widths):
        sums = np.cumsum(np.insert(means, 0, 0, axis), axis)
        means = (sums[along(axis, slice(width, -1))] - sums[along(axis, slice(-width - 1))]) / width
    result = np.pad(means, [(width // 2, width - width // 2) for width in widths])
    if values.ndim == 1 and widths[0] % 2:
        result[-1 - widths[0] // 2] = values[-1 - widths[0] // 2]
    return result


def box_rank(values: np.ndarray, widths: Sequence[int], rank: int) -> np.ndarray:
    """Return the rank-th smallest value, from 1, of each box but the last on every axis.

    >>> box_rank(np.array([5.0, 1, 4, 2, 3]), [3], 2)
    array([4., 2.])
    """
    from scipy.ndimage import rank_filter

    centres = (slice(w // 2, w // 2 + n - w) for w, n in zip(widths, values.shape, strict=True))
    return rank_filter(values, rank - 1, size=widths)[tuple(centres)]

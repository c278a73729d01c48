"""Finding the local maxima of 1D, 2D and 3D data."""

from typing import NamedTuple

import numpy as np


def local_maxima(values: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """Return the indices, from 0, of the allowed points that are above their neighbours.

    There is a row for each peak, and the rows are in Gifa's order: by F2 and then F1 in 2D, and
    by F1, F3 and F2 in 3D. Points on an edge, and flat tops, are not peaks. The exception is F1
    in 3D, where a flat top gives one peak at its middle, which may be a half index.

    Examples
    --------
    >>> values = np.array([9, 1, 5, 2, 3, 3, 0, 4, 1])
    >>> local_maxima(values, values > 0).tolist()
    [[2.0], [7.0]]
    """
    found = allowed.copy()
    for axis in range(values.ndim):
        along, kept = np.moveaxis(values, axis, 0), np.moveaxis(found, axis, 0)
        if values.ndim == 3 and axis == 0:
            kept[1:] &= along[1:] >= along[:-1]
            kept[:-1] &= along[:-1] >= along[1:]
        else:
            kept[1:] &= along[1:] > along[:-1]
            kept[:-1] &= along[:-1] > along[1:]
            kept[0] = kept[-1] = False
    if values.ndim < 3:
        return np.argwhere(found.T)[:, ::-1].astype(float)
    peaks = _middles_along_f1(found)
    return peaks[np.lexsort((peaks[:, 1], peaks[:, 2], peaks[:, 0]))]


def _middles_along_f1(found: np.ndarray) -> np.ndarray:
    """Give one position for each run of points in successive planes."""
    points = np.argwhere(found)
    points = points[np.lexsort(points.T)]
    starts = np.ones(len(points), dtype=bool)
    starts[1:] = (np.diff(points, axis=0) != (1, 0, 0)).any(axis=1)
    return (points[starts] + points[np.roll(starts, -1)]) / 2


class Tops(NamedTuple):
    """The peaks of one trace. Positions and widths are in the unit of its coordinates."""

    position: np.ndarray
    height: np.ndarray
    prominence: np.ndarray
    width: np.ndarray  # at half the prominence


def prominent_peaks(x: np.ndarray, y: np.ndarray, least_prominence: float) -> Tops:
    """Find the maxima that rise enough above the higher of their two valleys. `x` must rise.

    A parabola through a top and its neighbours places it between the points; a flat top is placed
    at its middle.

    Examples
    --------
    >>> x = np.array([0, 1, 2, 4, 5.0])
    >>> prominent_peaks(x, 9 - (x - 2.25) ** 2, 1).position
    array([2.25])
    """
    from scipy.signal import find_peaks

    tops, found = find_peaks(y, prominence=least_prominence, width=0, plateau_size=1)
    before, after = x[tops] - x[tops - 1], x[tops + 1] - x[tops]
    rise, fall = (y[tops] - y[tops - 1]) / before, (y[tops] - y[tops + 1]) / after
    flat = found["plateau_sizes"] > 1
    bend = np.where(flat, 1, (rise + fall) / (before + after))
    shift = np.where(flat, 0, (rise / bend - before) / 2)
    middle = (x[found["left_edges"]] + x[found["right_edges"]]) / 2
    left, right = (np.interp(found[end], np.arange(len(x)), x) for end in ("left_ips", "right_ips"))
    return Tops(middle + shift, y[tops] + bend * shift**2, found["prominences"], right - left)

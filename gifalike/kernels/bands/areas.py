"""Areas within windows, and what the bands of a Raman amide I envelope stand for."""

import numpy as np

AMIDE_MARGIN = 20.0  # cm-1

# Thomas and Agard assign 1645-1652 to helix and 1666-1670 to strand, leave 1659 open, and give
# 1564-1619 and 1678-1690 to side chains or DNA. Limits lie half-way between neighbours, except
# that the long gap below the helix band stays unassigned.
_LIMITS = (1625.0, 1640.0, 1655.5, 1662.5, 1674.0)
_STRUCTURES = ("other", "unassigned", "helix", "unassigned", "strand", "other")
AMIDE_RANGE = _LIMITS[0], _LIMITS[-1]


def structure_at(position: float) -> str:
    """Name the structure that scatters at a Raman shift; `other` is no part of amide I.

    >>> [structure_at(shift) for shift in (1605, 1648, 1659, 1667, 1685)]
    ['other', 'helix', 'unassigned', 'strand', 'other']
    """
    return _STRUCTURES[int(np.searchsorted(_LIMITS, position))]


def windows_around(centres: np.ndarray, margin: float) -> np.ndarray:
    """Return a window for each rising centre: half-way to its neighbours, `margin` at the ends.

    >>> windows_around(np.array([1648.0, 1667.0]), 20).tolist()
    [[1628.0, 1657.5], [1657.5, 1687.0]]
    """
    edges = np.r_[centres[0] - margin, (centres[1:] + centres[:-1]) / 2, centres[-1] + margin]
    return np.column_stack([edges[:-1], edges[1:]])


def window_areas(
    x: np.ndarray, spectra: np.ndarray, windows: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the area and the centroid of each row in each window (low, high).

    A point is a cell one step wide, and the part of it inside the window counts. The centroid
    of an area that is not positive is NaN.
    """
    half_step = (x[-1] - x[0]) / (len(x) - 1) / 2
    low, high = (np.clip(x[:, None] + side, *windows.T) for side in (-half_step, half_step))
    areas = spectra @ (high - low)
    moments = spectra @ ((high - low) * (high + low) / 2)
    return areas, np.divide(moments, areas, out=np.full_like(areas, np.nan), where=areas > 0)

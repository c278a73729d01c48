"""The geometry of stacked plots and of 3D contour plots, in cm."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from gifalike.plotting import contours
from gifalike.plotting.page import segments

_FINE_POINTS = 2000  # across a trace, to find where it passes behind another


def stacked_traces(
    heights: np.ndarray, width: float, rise: float, shift_points: float, skew: float
) -> np.ndarray:
    """Return one stroke of all the rows, each raised, moved right, and hidden by earlier ones."""
    count = heights.shape[1]
    fineness = max(2, _FINE_POINTS // count)
    along = np.arange((count - 1) * fineness + 1)
    cm_per_step = width / max(along[-1], 1)
    horizon, moved, strokes = np.full(len(along), -np.inf), 0, []
    for number, row in enumerate(heights):
        start = round(min(max(number * shift_points * fineness, -1e9), 1e9))
        horizon, moved = _shifted(horizon, start - moved), start
        y = np.interp(along, np.arange(count) * fineness, row)
        y += (number + 1) * rise - skew * along * cm_per_step
        seen = y >= horizon
        horizon = np.fmax(horizon, y)
        # Between the data's own points, only those where the line comes or goes are needed.
        edge = np.diff(seen, prepend=False) | np.diff(seen, append=False)
        kept = edge | (seen & (along % fineness == 0))
        x = (along[kept] + start) * cm_per_step
        strokes += [np.column_stack([x, np.where(seen, y, np.nan)[kept]]), contours.GAP]
    return np.concatenate(strokes)


def _shifted(horizon: np.ndarray, steps: int) -> np.ndarray:
    """Return the horizon under a trace that starts so many steps further right."""
    places = np.arange(len(horizon)) + steps
    known = (places >= 0) & (places < len(horizon))
    return np.where(known, horizon[np.where(known, places, 0)], -np.inf)


def plane_contours(values: np.ndarray, axes: Sequence[int], levels: np.ndarray) -> np.ndarray:
    """Contour each plane at right angles to `axes`; return (F3, F2, F1), each from 0 to 1."""
    strokes = [np.full((1, 3), np.nan)]
    for axis in axes:
        for number, plane in enumerate(np.moveaxis(values, axis, 0)):
            strokes.append(np.insert(contours.all_lines(plane, levels), 2 - axis, number, axis=1))
    return np.concatenate(strokes) / np.maximum(np.array(values.shape[::-1]) - 1, 1)


def box_edges() -> np.ndarray:
    corners = itertools.product((0, 1), repeat=3)
    edges = [(a, b) for a, b in itertools.combinations(corners, 2) if math.dist(a, b) == 1]
    return segments(*zip(*edges, strict=True))


def projected(
    points: np.ndarray,
    box: np.ndarray,
    degrees: tuple[float, float, float],
    distance: float,
) -> np.ndarray:
    """Turn a box about its middle, around z, y and x in turn, and view it down z.

    `points` are fractions of the box. The result is relative to the middle of the box.
    """
    points = (points - 0.5) * box
    for (first, second), angle in zip(((0, 1), (2, 0), (1, 2)), np.radians(degrees), strict=True):
        turned = (points[:, first] + 1j * points[:, second]) * np.exp(1j * angle)
        points[:, first], points[:, second] = turned.real, turned.imag
    distance = max(distance, float(np.linalg.norm(box)))  # the eye stays outside the box
    return points[:, :2] / (1 + points[:, 2:] / distance)

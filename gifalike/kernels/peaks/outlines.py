"""Outlining peaks for integration. Indices count from 0."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

Point = tuple[int, int]


class Rules(NamedTuple):
    """Where an outline stops."""

    factor: float  # below the top divided by this
    slope: float  # where the data rise by more than this, going outwards
    threshold: float  # below this


def ranges(values: np.ndarray, tops: np.ndarray, rules: Rules) -> np.ndarray:
    """Return the first and the last index of each peak of a trace. Ranges may overlap.

    Examples
    --------
    >>> ranges(np.array([0.5, 2, 10, 4, 1.5, 2.5]), np.array([2]), Rules(8, 0, 0)).tolist()
    [[1, 4]]
    """
    last = len(values) - 1
    lows = last - _upper_ends(values[::-1], last - tops, rules)
    return np.column_stack([lows, _upper_ends(values, tops, rules)])


def _upper_ends(values: np.ndarray, tops: np.ndarray, rules: Rules) -> np.ndarray:
    goes_on = (np.diff(values) <= rules.slope) & (values[1:] >= rules.threshold)
    stops = np.flatnonzero(np.append(~goes_on, True))
    ends = stops[np.searchsorted(stops, tops)]
    for number, top in enumerate(tops):
        too_low = values[top + 1 : ends[number] + 1] < float(values[top]) / rules.factor
        if too_low.any():
            ends[number] = top + too_low.argmax()
    return ends


def amoebae(values: np.ndarray, tops: dict[int, Point], rules: Rules, radius: int) -> np.ndarray:
    """Return a map that holds, at each point, the number of the peak that owns it, or 0.

    `tops` has the point of each peak by its number. All peaks grow together, a square ring at a
    time. Each claim depends on those before it, so the points are visited one by one.
    """
    growth = _Growth(values, tops, rules)
    growing = list(tops)
    for distance in range(1, radius + 1):
        ring = list(_ring(distance))
        growing = [peak for peak in growing if growth.extend(peak, ring)]
        if not growing:
            break
    return growth.owners[1:-1, 1:-1].copy()


def _ring(r: int) -> Iterator[Point]:
    side = range(1 - r, r)
    for edge in (r, -r):
        yield from ((a, edge) for a in side)
    for edge in (r, -r):
        yield from ((edge, b) for b in side)
    yield from ((r, r), (r, -r), (-r, -r), (-r, r))


class _Growth:
    def __init__(self, values: np.ndarray, tops: dict[int, Point], rules: Rules) -> None:
        self.value, self.shape, self.tops, self.rules = values.item, values.shape, tops, rules
        # A border that nobody owns gives every point four neighbours.
        self.owners = np.zeros(np.add(values.shape, 2), dtype=np.int32)
        for peak, (row, column) in tops.items():
            self.owners[row + 1, column + 1] = peak

    def extend(self, peak: int, ring: list[Point]) -> bool:
        """Claim what the peak can of a ring, and tell whether it claimed anything."""
        (top_row, top_column), grew = self.tops[peak], False
        for row, column in ((top_row + a, top_column + b) for a, b in ring):
            inside = 0 <= row < self.shape[0] and 0 <= column < self.shape[1]
            if inside and self._claims(peak, row, column):
                self.owners[row + 1, column + 1], grew = peak, True
        return grew

    def _claims(self, peak: int, row: int, column: int) -> bool:
        value, top = self.value(row, column), self.value(self.tops[peak])
        if value <= self.rules.threshold or (top / value > self.rules.factor if value else top > 0):
            return False
        contacts, slope = self._contacts(peak, row, column), self._slope(peak, row, column)
        if not contacts or not slope < self.rules.slope:
            return False
        if not (owner := self.owners.item(row + 1, column + 1)):
            return True
        held = self._contacts(owner, row, column), -self._slope(owner, row, column)
        return (contacts, -slope) >= held

    def _contacts(self, peak: int, row: int, column: int) -> int:
        owner, i, j = self.owners.item, row + 1, column + 1
        return [owner(i - 1, j), owner(i + 1, j), owner(i, j - 1), owner(i, j + 1)].count(peak)

    def _slope(self, peak: int, row: int, column: int) -> float:
        """The rise of the data at a point, going away from the top of a peak."""
        a, b = row - self.tops[peak][0], column - self.tops[peak][1]
        value = self.value(row, column)
        rise = abs(a) * (value - self.value(row - (a > 0) + (a < 0), column))
        rise += abs(b) * (value - self.value(row, column - (b > 0) + (b < 0)))
        return rise / (math.hypot(a, b) or 1)

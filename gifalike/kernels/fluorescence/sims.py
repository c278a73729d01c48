"""SIMS: a search over band positions that favours straight Stern-Volmer plots.

With one spectrum it is the paper's SIMS-MONO.
"""

from collections.abc import Iterable
from itertools import combinations, product
from math import comb
from typing import NamedTuple

import numpy as np

from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM, bands
from gifalike.kernels.fluorescence.free_fit import free_fit, heights_at, scan, wavenumber_weights
from gifalike.kernels.fluorescence.quenching import Series, nonlinearity

_GRID = np.linspace(LOWEST_NM, HIGHEST_NM, 701)
_STRIDES = (81, 27, 9, 3, 1)  # 8.1 nm down to 0.1 nm
_MOST_TRIALS = 100_000  # of one pass over the whole range
_VALUES_AT_ONCE = 200_000
_EXACT = 0.01  # a discrepancy below this means that the data have no noise


class SimsFit(NamedTuple):
    positions: np.ndarray
    model: np.ndarray
    discrepancy: float  # the paper's D_s


class _Trials:
    """Scores tuples of candidate positions, from inner products that are computed once."""

    def __init__(self, series: Series, candidates: np.ndarray) -> None:
        weights = wavenumber_weights(series)
        self.activities = series.activities
        self.data = series.spectra * weights
        self.shapes = bands(series.wavelengths, candidates) * weights
        self.gram = self.shapes @ self.shapes.T
        self.gram[np.diag_indices(len(candidates))] *= 1 + 1e-14  # never exactly singular
        self.overlap = self.shapes @ self.data.T

    def scores(self, tuples: np.ndarray) -> np.ndarray:
        """Return the paper's S1 for each row of indices; infinity if a height is not positive."""
        pieces = 1 + len(tuples) * self.data.size // _VALUES_AT_ONCE
        parts = np.array_split(tuples, min(pieces, len(tuples)))
        return np.concatenate([self._scores(part) for part in parts])

    def _scores(self, tuples: np.ndarray) -> np.ndarray:
        gram = self.gram[tuples[:, :, None], tuples[:, None, :]]
        heights = np.linalg.solve(gram, self.overlap[tuples])
        allowed = (heights > 0).all(axis=(1, 2))
        heights = heights[allowed]
        misses = heights.transpose(0, 2, 1) @ self.shapes[tuples[allowed]]
        misses -= self.data
        scores = np.full(len(tuples), np.inf)
        scores[allowed] = np.abs(misses, out=misses).sum(axis=(1, 2))
        scores[allowed] *= 1 + nonlinearity(heights, self.activities)
        return scores

    def best(self, tuples: np.ndarray) -> tuple[float, np.ndarray]:
        """Return the lowest score of the rising tuples within the grid, and its tuple."""
        rising = (np.diff(tuples, prepend=-1, append=len(self.shapes)) > 0).all(axis=1)
        if not rising.any():
            return np.inf, tuples[0]
        scores = self.scores(tuples[rising])
        return scores.min(), tuples[rising][scores.argmin()]

    def descend(self, start: np.ndarray, strides: Iterable[int]) -> tuple[float, np.ndarray]:
        """Search around the best tuple until it stays put, at each stride in turn."""
        moves = np.array(list(product(range(-3, 4), repeat=len(start))))
        score, centre = self.best(start[None])
        for stride in strides:
            fresh = moves
            while (found := self.best(centre + stride * fresh))[0] < score:
                shift = (found[1] - centre) // stride
                fresh = moves[(np.abs(moves + shift) > 3).any(axis=1)]  # not yet tried
                score, centre = found
        return score, centre


def sims(series: Series, count: int) -> SimsFit | None:
    """Return the best `count` bands, or None if no positions make every height positive.

    The paper's search can stall in the long valley of its score, and cannot leave its 0.1 nm
    grid. So the least-squares positions are a second start, and a trial of their own.
    """
    trials = _Trials(series, _GRID)
    finishes = []
    for level, stride in enumerate(_STRIDES):
        nodes = range(0, len(_GRID), stride)
        if comb(len(nodes), count) > _MOST_TRIALS:
            break
        score, start = trials.best(np.array(list(combinations(nodes, count))))
        if np.isfinite(score):
            finishes.append(trials.descend(start, _STRIDES[min(level + 1, 4) :]))
            break
    exact = free_fit(series, scan(series, count), wavenumber_weights(series)).positions
    finishes.append(trials.descend(np.abs(_GRID - exact[:, None]).argmin(axis=1), _STRIDES[-2:]))
    score, indices = min(finishes, key=lambda finish: finish[0])
    if _Trials(series, exact).scores(np.arange(count)[None])[0] < score:
        return assess(series, exact)
    return assess(series, _GRID[indices]) if np.isfinite(score) else None


def assess(series: Series, positions: np.ndarray) -> SimsFit:
    heights = heights_at(series, positions)
    model = heights.T @ bands(series.wavelengths, positions)
    percent = 100 * np.sqrt(np.mean((model - series.spectra) ** 2)) / series.spectra[0].max()
    penalty = 1 + nonlinearity(heights, series.activities)
    return SimsFit(positions, model, float(len(positions) * percent * penalty))


def best_count(fits: dict[int, SimsFit]) -> int:
    """Choose the number of bands with the lowest discrepancy, or the fewest that fit exactly."""
    return min(fits, key=lambda count: (max(fits[count].discrepancy, _EXACT), count))

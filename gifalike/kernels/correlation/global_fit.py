"""Fitting the band model to a whole series."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from gifalike.kernels.correlation import model
from gifalike.kernels.correlation.model import HALF_SPAN, Bands
from gifalike.kernels.correlation.preparation import averaged
from gifalike.kernels.fit_statistics import EXACT, correlation_length, information_criterion, rms

SYSTEMATIC = 2.0  # residuals correlated over more values than this are not noise
RATES = (0.02, 5.0)
FARTHEST_DELAY = 1.5 * HALF_SPAN
_PLAIN_MISS = 2e-3
_SEARCHED_POINTS, _SEARCHED_SPECTRA = 200, 15


class Problem(NamedTuple):
    """A series scaled to about 1. With `static`, a spectrum common to all rows is left free."""

    x: np.ndarray
    times: np.ndarray
    rows: np.ndarray
    static: bool
    in_step: bool = False  # whether all bands share one delay
    tallest: float = np.inf  # the limit on a band's height
    resolution: float = EXACT  # an rms misfit below this is not told from none

    def changes(self, series: np.ndarray) -> np.ndarray:
        return series - series.mean(axis=-2, keepdims=True) if self.static else series

    def misses(self, bands: Bands) -> np.ndarray:
        return self.changes(model.simulate(bands, self.x, self.times) - self.rows)

    def jacobian(self, bands: Bands) -> np.ndarray:
        slopes = self.changes(model.derivatives(bands, self.x, self.times))
        return slopes.reshape(len(slopes), -1).T

    @property
    def points(self) -> int:
        """The number of independent values."""
        return (len(self.times) - self.static) * len(self.x)

    @property
    def most_bands(self) -> int:
        return min(len(self.x) // 4, (self.points - 2) // 14)

    def limits(self, count: int) -> np.ndarray:
        """Return the lowest and the highest value of each number of `model.flattened`."""
        span = self.x[-1] - self.x[0]
        positions = (self.x[0] - span / 10, self.x[-1] + span / 10)
        widths = (np.diff(self.x).min(), 2 * span)
        own = np.repeat([positions, (-self.tallest, self.tallest), widths], 2, axis=0)
        own = np.vstack([own, (-FARTHEST_DELAY, FARTHEST_DELAY)])
        return np.vstack([*[own] * count, RATES, (0, 1)]).T

    def thinned(self) -> "Problem":
        count = -(-len(self.x) // _SEARCHED_POINTS)
        places = np.linspace(0, len(self.times) - 1, min(len(self.times), _SEARCHED_SPECTRA))
        kept = places.round().astype(int)
        rows = averaged(self.rows[kept], count)
        if count == 1:
            return self._replace(times=self.times[kept], rows=rows)
        # Averaging bends the bands by a 24th of their second differences. Wider bands take up
        # most of that; in clean data, the rest must not be mistaken for further bands.
        resolution = max(self.resolution, rms(np.diff(self.changes(rows), 2)) / 100)
        x = averaged(self.x, count)
        return self._replace(x=x, times=self.times[kept], rows=rows, resolution=resolution)


@dataclass(frozen=True)
class Fit:
    bands: Bands
    squares: float
    exact: bool  # whether only rounding is left
    converged: bool
    correlated: float  # how many residuals count as one independent value

    @property
    def count(self) -> int:
        return len(self.bands.delays)

    def is_hopeless(self, points: int) -> bool:
        """Whether it misses so plainly that no longer search would mend it."""
        return self.correlated > SYSTEMATIC and self.squares > points * _PLAIN_MISS**2

    def criterion(self, points: int, correlated: float = 1.0) -> float:
        return information_criterion(self.squares, points, 7 * self.count + 2, correlated)


def fit(problem: Problem, start: Bands, *, rough: bool = False) -> Fit:
    """Refine every number of the bands; only to within the noise if `rough`."""
    from scipy.optimize import least_squares

    lowest, highest = problem.limits(len(start.delays))
    source = np.arange(len(lowest))  # which number each one copies
    if problem.in_step:
        source[6:-2:7] = 6
    free, copies = np.unique(source, return_inverse=True)
    spread = np.eye(len(free))[copies]
    floor = problem.points * problem.resolution**2

    @lru_cache(maxsize=1)  # the Jacobian is asked for where the residuals last were
    def misses_at(key: bytes) -> np.ndarray:
        return problem.misses(model.unflattened(np.frombuffer(key)[copies])).ravel()

    # The solver is given a square problem with the same sum of squares, gradient and curvature,
    # which saves it from factorising the tall Jacobian at each step.
    def residuals(numbers: np.ndarray) -> np.ndarray:
        misses = misses_at(numbers.tobytes())
        return np.append(np.sqrt(np.vdot(misses, misses) + floor), np.zeros(len(free)))

    def jacobian(numbers: np.ndarray) -> np.ndarray:
        bands = model.unflattened(numbers[copies])
        misses, slopes = misses_at(numbers.tobytes()), problem.jacobian(bands)
        gradient = misses @ slopes @ spread / np.sqrt(misses @ misses + floor)
        curvature = spread.T @ (slopes.T @ slopes) @ spread - np.outer(gradient, gradient)
        sizes, directions = np.linalg.eigh(curvature)
        return np.vstack([gradient, np.sqrt(sizes.clip(0))[:, None] * directions.T])

    width = start.widths.mean()
    typical = np.append(np.tile([width, width, 1, 1, width, width, 5], len(start.delays)), [1, 2])
    found = least_squares(
        residuals,
        model.flattened(start).clip(lowest, highest)[free],
        jacobian,
        bounds=(lowest[free], highest[free]),
        x_scale=typical[free],
        ftol=(1 if rough else 0.002) / problem.points,  # in units of χ²
        gtol=None,
        max_nfev=60 if rough else 200,
    )
    bands = model.unflattened(found.x[copies])
    misses = problem.misses(bands)
    squares = float(np.vdot(misses, misses))
    exact = squares < floor
    correlated = 1.0 if exact else correlation_length(misses) * correlation_length(misses.T)
    return Fit(bands, max(squares, floor), exact, exact or found.status > 0, correlated)

"""Fitting the band model to a whole series, and finding the bands that it needs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gifalike.kernels.correlation import model
from gifalike.kernels.correlation.model import HALF_SPAN, Bands
from gifalike.kernels.correlation.preparation import averaged
from gifalike.kernels.fit_statistics import correlation_length, information_criterion

MOST_FOUND = 8
RATES = (0.02, 5.0)
FARTHEST_DELAY = 1.5 * HALF_SPAN
_ROUNDING = 1e-5  # of the largest value: a smaller misfit is not told from none
_SEARCHED_POINTS, _SEARCHED_SPECTRA = 250, 20


class Problem(NamedTuple):
    """A series scaled to about 1. With `static`, a spectrum common to all rows is left free."""

    x: np.ndarray
    times: np.ndarray
    rows: np.ndarray
    static: bool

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
        own = np.repeat([positions, (-np.inf, np.inf), widths], 2, axis=0)
        own = np.vstack([own, (-FARTHEST_DELAY, FARTHEST_DELAY)])
        return np.vstack([*[own] * count, RATES, (0, 1)]).T

    def thinned(self) -> "Problem":
        count = -(-len(self.x) // _SEARCHED_POINTS)
        kept = np.linspace(0, len(self.times) - 1, min(len(self.times), _SEARCHED_SPECTRA))
        kept = kept.round().astype(int)
        rows = averaged(self.rows[kept], count)
        return Problem(averaged(self.x, count), self.times[kept], rows, self.static)


class Fit(NamedTuple):
    bands: Bands
    squares: float
    converged: bool
    correlated: float  # how many residuals count as one independent value

    @property
    def count(self) -> int:
        return len(self.bands.delays)

    def criterion(self, points: int, correlated: float = 1.0) -> float:
        points_left = max(points / correlated, 2)
        return information_criterion(self.squares / correlated, points_left, 7 * self.count + 2)


def fit(problem: Problem, start: Bands, *, in_step: bool = False, rough: bool = False) -> Fit:
    """Refine every number of the bands; `in_step` gives them all one delay."""
    from scipy.optimize import least_squares

    lowest, highest = problem.limits(len(start.delays))
    source = np.arange(len(lowest))  # which number each one copies
    if in_step:
        source[6:-2:7] = 6
    free, copies = np.unique(source, return_inverse=True)
    spread = np.eye(len(free))[copies]
    floor = problem.points * _ROUNDING**2

    # The solver is given a square problem with the same sum of squares, gradient and curvature,
    # which saves it from factorising the tall Jacobian at each step.
    def residuals(numbers: np.ndarray) -> np.ndarray:
        misses = problem.misses(model.unflattened(numbers[copies]))
        return np.append(np.sqrt(np.vdot(misses, misses) + floor), np.zeros(len(free)))

    def jacobian(numbers: np.ndarray) -> np.ndarray:
        bands = model.unflattened(numbers[copies])
        misses, slopes = problem.misses(bands).ravel(), problem.jacobian(bands)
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
        max_nfev=60 if rough else 400,
    )
    bands = model.unflattened(found.x[copies])
    misses = problem.misses(bands)
    exact = np.vdot(misses, misses) < floor
    correlated = 1.0 if exact else correlation_length(misses) * correlation_length(misses.T)
    return Fit(bands, 2 * found.cost, bool(exact or found.status > 0), correlated)


def _new_band(problem: Problem, left: np.ndarray, like: Bands, at: float | None = None) -> Bands:
    """Return the unmoving band that explains most of what is `left`, anywhere or `at` a place."""
    x = problem.x
    places = x if at is None else np.array([at])
    widths = np.geomspace(2 * np.ptp(x) / len(x), np.ptp(x) / 2, 12)
    lorentzian, gaussian = model.band_shapes(2 * (x - places[:, None]) / widths[:, None, None])
    shapes = (gaussian + like.lorentzian * (lorentzian - gaussian)).reshape(-1, len(x))
    norms = np.maximum((shapes**2).sum(axis=1), 1e-3)
    courses = left @ shapes.T / norms  # the height of each shape in each spectrum
    best = int(np.argmax((courses**2).sum(axis=0) * norms))

    options = []
    for delay in np.linspace(-4, 4, 9):
        progress = like._replace(delays=np.array([delay])).progress(problem.times)[0]
        design = np.column_stack([1 - progress, progress])
        if problem.static:  # only the change shows, so the band starts from nothing
            design = problem.changes(design * [0, 1])
        heights = np.linalg.lstsq(design, courses[:, best])[0]
        options.append((np.linalg.norm(design @ heights - courses[:, best]), delay, heights))
    _, delay, heights = min(options, key=lambda option: option[0])
    width, place = divmod(best, len(places))
    both = np.ones((1, 2))
    return Bands(places[place] * both, heights[None], widths[width] * both, np.array([delay]), *like[4:])


def _split(bands: Bands, number: int) -> Bands:
    """Return the bands with one of them replaced by two narrower ones."""
    one = bands.chosen(np.array([number]))
    one = one._replace(heights=0.7 * one.heights, widths=0.75 * one.widths)
    rest = bands.chosen(np.arange(len(bands.delays)) != number)
    for side in (-1, 1):
        rest = rest.joined(one._replace(positions=one.positions + side * one.widths / 3))
    return rest


def _with_one_more(problem: Problem, bands: Bands) -> Fit:
    """Try a new band where the misfit is largest, and also splitting the band nearest to there."""
    new = _new_band(problem, -problem.misses(bands), bands)
    starts = [bands.joined(new)]
    if len(bands.delays):
        distances = np.abs(bands.positions - new.positions) / bands.widths
        starts.append(_split(bands, int(distances[:, 1].argmin())))
    return min((fit(problem, start, rough=True) for start in starts), key=lambda each: each.squares)


def _with_one_fewer(problem: Problem, bands: Bands) -> Fit:
    numbers = np.arange(len(bands.delays))
    starts = [bands.chosen(numbers != number) for number in numbers]
    starts.sort(key=lambda start: _left_after_one_step(problem, start))
    return min((fit(problem, each, rough=True) for each in starts[:2]), key=lambda f: f.squares)


def _left_after_one_step(problem: Problem, bands: Bands) -> float:
    """Return the sum of squares that one linear step could reach."""
    slopes, misses = problem.jacobian(bands), problem.misses(bands).ravel()
    gradient = misses @ slopes
    return float(misses @ misses - gradient @ np.linalg.lstsq(slopes.T @ slopes, gradient)[0])


_NO_BANDS = Bands(np.empty((0, 2)), np.empty((0, 2)), np.empty((0, 2)), np.empty(0))


def bands_at(problem: Problem, positions: Sequence[float]) -> Bands:
    """Return a start with a band near each of the positions."""
    problem, bands = problem.thinned(), _NO_BANDS
    apart = np.diff(np.sort(positions)).min(initial=np.ptp(problem.x) / 2)
    for position in positions:
        new = _new_band(problem, -problem.misses(bands), bands, position)
        bands = bands.joined(new._replace(widths=np.minimum(new.widths, apart)))
    return bands


def find_bands(problem: Problem, count: int | None = None) -> Bands:
    """Add bands one at a time, then take away those that the others have made needless.

    With no `count`, the information criterion decides.
    """
    problem = problem.thinned()
    most = min(problem.most_bands, count + 1 if count else MOST_FOUND)
    fits = {1: _with_one_more(problem, _NO_BANDS)}
    while (size := len(fits)) < most:
        fits[size + 1] = _with_one_more(problem, fits[size].bands)
        useless = fits[size + 1].criterion(problem.points) > fits[size].criterion(problem.points)
        if useless and size >= (count or 1):
            break

    def best() -> int:
        correlated = fits[max(fits)].correlated
        return count or min(fits, key=lambda n: fits[n].criterion(problem.points, correlated))

    for size in range(len(fits) - 1, 0, -1):
        if size < best() - 1:
            break
        fewer = _with_one_fewer(problem, fits[size + 1].bands)
        fits[size] = min(fits[size], fewer, key=lambda each: each.squares)
    return fits[best()].bands

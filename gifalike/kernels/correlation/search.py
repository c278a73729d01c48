"""Finding the bands that a series needs, and starting values for them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from gifalike.kernels.correlation import model
from gifalike.kernels.correlation.global_fit import Fit, Problem, fit
from gifalike.kernels.correlation.model import Bands

MOST_FOUND = 8
_TALLEST_NEW = 2.5  # times the largest change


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
    return Bands(
        places[place] * both, heights[None], widths[width] * both, np.array([delay]), *like[4:]
    )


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
    bands = _NO_BANDS
    apart = np.diff(np.sort(positions)).min(initial=np.ptp(problem.x) / 2)
    for position in positions:
        new = _new_band(problem, -problem.misses(bands), bands, position)
        bands = bands.joined(new._replace(widths=np.minimum(new.widths, apart)))
    return bands


def find_bands(problem: Problem, count: int | None = None) -> Bands:
    """Return `count` bands, or as many as the information criterion asks for."""
    problem = problem.thinned()
    found = _grown(problem, problem, count)
    if not problem.static or found.exact or found.is_hopeless(problem.points):
        return found.bands
    # Under a static spectrum, early bands may grow huge and cancel to stand in for those still
    # missing. A second search, in which they cannot, fails in other cases than the first.
    modest = problem._replace(tallest=_TALLEST_NEW * np.ptp(problem.rows, axis=0).max())
    both = found, _grown(problem, modest, count)
    return min(both, key=lambda each: each.criterion(problem.points)).bands


def _grown(problem: Problem, growing: Problem, count: int | None) -> Fit:
    """Add bands one at a time, then take away those that the others have made needless."""
    most = min(problem.most_bands, count + 1 if count else MOST_FOUND)
    fits = {1: _with_one_more(growing, _NO_BANDS)}
    while (size := len(fits)) < most and not (fits[size].exact and size >= (count or 1)):
        fits[size + 1] = _with_one_more(growing, fits[size].bands)
        useless = fits[size + 1].criterion(problem.points) > fits[size].criterion(problem.points)
        if useless and size >= (count or 1):
            break

    def best() -> int:
        correlated = fits[max(fits)].correlated
        return count or min(fits, key=lambda n: fits[n].criterion(problem.points, correlated))

    hopeless = len(fits) == MOST_FOUND and fits[MOST_FOUND].is_hopeless(problem.points)
    for size in range(len(fits), 0, -1):
        if size < best() - 1:
            break
        if size + 1 in fits:
            fewer = _with_one_fewer(problem, fits[size + 1].bands)
            fits[size] = min(fits[size], fewer, key=lambda each: each.squares)
        if size <= best() and not hopeless:
            fits[size] = rerouted(problem, fits[size])
    return fits[best()]


def _other_routes(bands: Bands, number: int) -> Iterator[Bands]:
    """Yield the bands with one of them replaced by another that makes the same overall change."""
    one = bands.chosen(np.array([number]))
    rest = bands.chosen(np.arange(len(bands.delays)) != number)
    positions, heights, widths = (ends[:, ::-1] for ends in one[:3])
    yield rest.joined(one._replace(positions=positions, heights=-heights, widths=widths))
    change = np.diff(one.heights)
    still = one._replace(
        positions=np.full((1, 2), one.positions.mean()), widths=np.full((1, 2), one.widths.mean())
    )
    for level in (1, -2):
        yield rest.joined(still._replace(heights=change * [level, level + 1]))


def rivals(problem: Problem, found: Fit) -> list[Fit]:
    """Return the fits that result when each band in turn takes another route."""
    starts = (
        start for number in range(found.count) for start in _other_routes(found.bands, number)
    )
    return [fit(problem, start, rough=True) for start in starts]


def rerouted(problem: Problem, found: Fit) -> Fit:
    """Escape the false minima that an unknown static spectrum brings.

    Under it, a band that fades looks much like a negative one that grows. Only the path between
    the ends tells them apart, and no small step leads from one to the other.
    """
    if not problem.static or found.exact:
        return found
    for _ in range(found.count):  # the band that is tried moves to the end
        starts = list(_other_routes(found.bands, 0))
        kept = replace(found, bands=found.bands.chosen(np.roll(np.arange(found.count), -1)))
        tries = [fit(problem, start, rough=True) for start in starts]
        found = min([kept, *tries], key=lambda each: each.squares)
    return found

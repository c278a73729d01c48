"""Finding the phase correction of a spectrum.

A correction is a pair of angles in degrees, (centre, across): point k of M is turned by
centre + across (k/M - 1/2). Lines of either sign count alike, so the sign of the result is open.
"""

from typing import NamedTuple

import numpy as np

from gifalike.kernels.hypercomplex import to_complex

Correction = tuple[float, float]

_WIDEST_ACROSS = 720.0
_ANY_ACROSS = np.arange(-360.0, 361, 15)
_AT_CARRIER = 0.012  # of the width, each way: what is left of a suppressed solvent has any phase
_EDGE = 0.04  # of the width: digital filters bend the baseline there
_BINS = 2048
_MOST_LINES = 32
_CLEARLY_BETTER = 0.1  # in the cost of a baseline
_BASELINE_DEGREE = 6
_TRUST_IN_START = np.radians([8.0, 15.0])  # how far the baseline may move each angle


class _Levelled(NamedTuple):
    correction: Correction
    cost: float  # grows with the roughness of the baseline, and with a steep ramp
    area: float = 0.0  # of the peaks, above the baseline


def turned(spectrum: np.ndarray, correction: Correction) -> np.ndarray:
    """Apply a correction to complex points, along the last axis."""
    places = np.arange(spectrum.shape[-1]) / spectrum.shape[-1] - 0.5
    return spectrum * np.exp(1j * np.radians(correction[0] + correction[1] * places))


def phase_of_spectrum(spectrum: np.ndarray) -> Correction:
    """Find the correction of a complex 1D spectrum, such that most of its area is positive.

    The tops of the lines give a first answer, which lopsided lines bias. It is refined until
    their feet lie on a smooth baseline, which only the dispersive tails prevent.

    >>> line = lambda k: 1 / (3 - 1j * (np.arange(4096) - k))
    >>> np.round(phase_of_spectrum(turned(line(900) + line(3000), (-50, 30))))
    array([ 50., -30.])
    """
    size = len(spectrum)
    if size < 16 or not spectrum.any():
        return 0.0, 0.0
    spectrum = spectrum / np.abs(spectrum).max()
    if size >= 256 and (crowded := _of_crowded(spectrum[np.newaxis])):
        return crowded
    places, tops = _line_tops(spectrum)
    by_tops = _agreeing(places / size - 0.5, tops)
    lines = spectrum[np.newaxis]
    best = _level_feet(lines, by_tops, min(_BASELINE_DEGREE, size // 64))
    # A polynomial can hide a wrong phase, so a flat baseline wins wherever one can be had.
    for start in (by_tops, _sparsest(lines, _ANY_ACROSS).correction):
        other = _level_feet(lines, start, 0)
        if other.cost < best.cost - _CLEARLY_BETTER:
            best = other
    centre, across = best.correction
    phased = turned(spectrum, best.correction).real
    area = best.area or np.sum((phased - np.median(phased)) ** 3)
    return _wrapped(centre + 180 * (area < 0)), across


def phase_along(values: np.ndarray, axis: int, *, direct: bool) -> Correction:
    """Find the correction of one complex axis of a 2D or 3D spectrum.

    The phases of the other axes only scale the lines along this one, so the strongest lines are
    phased together, for the least signal in their real parts.
    """
    points = np.moveaxis(to_complex(values, axis), axis, -1)
    size = points.shape[-1]
    lines = points.reshape(-1, size)
    usable = ~_near_carrier(np.arange(size), size, 3 * _AT_CARRIER * direct)
    heights = np.abs(lines[:, usable]).max(axis=1)
    if size < 8 or not heights.any():
        return 0.0, 0.0
    strong = np.flatnonzero(
        heights >= min(max(0.05 * heights.max(), 4 * np.median(heights)), 0.5 * heights.max())
    )
    strong = strong[np.argsort(heights[strong])[:: -max(1, len(strong) // _MOST_LINES)]]
    lines = lines[strong] / heights[strong, np.newaxis]
    if direct:
        return _level_feet(lines, _sparsest(lines, _ANY_ACROSS).correction, 0).correction
    # An indirect axis starts at time zero, or half a step or a whole one later.
    # For a late start the first point, which is the mean of a line, should not have been halved.
    restored = lines + lines.mean(axis=1, keepdims=True)
    tries = ((lines, 0), (lines, 180), (restored, 180), (lines, 360))
    found = [_sparsest(each, np.array([across]), 1.0) for each, across in tries]
    return min(found, key=lambda each: each.cost).correction


def without_solvent(values: np.ndarray) -> np.ndarray:
    """Return a 2D or 3D spectrum without the stripe at the carrier, if that is its tallest part."""
    profile = np.abs(values).reshape(-1, values.shape[-1]).max(axis=0)
    stripe = _near_carrier(np.arange(len(profile)), len(profile), 3 * _AT_CARRIER)
    if not stripe[profile.argmax()] or profile[~stripe].max(initial=0) < 0.01 * profile.max():
        return values
    return values * ~stripe


def _line_tops(spectrum: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the places of the lines, and for each a number with its phase and its weight."""
    size = len(spectrum)
    places, votes = np.zeros(0), np.zeros(0, complex)
    # Curvature tells overlapping lines apart. Broad lines show theirs only over a longer reach.
    smooth = spectrum
    for reach in 2 ** np.arange(1, max(2, int(np.log2(size)) - 4)):
        smooth = (2 * smooth + np.roll(smooth, reach // 2) + np.roll(smooth, -reach // 2)) / 4
        curved = 2 * smooth - np.roll(smooth, reach) - np.roll(smooth, -reach)
        height = np.abs(curved)
        floor = max(5 * np.quantile(height, 0.4), 0.01 * height.max())
        is_top = (height > np.roll(height, 1)) & (height >= np.roll(height, -1)) & (height > floor)
        (found,) = np.nonzero(is_top[2 * reach : -2 * reach])
        at, tops = _between_points(curved, found + 2 * reach)
        weights = np.abs(tops) ** 0.5 * np.where(_near_carrier(at, size), 0.05, 1) / np.sqrt(reach)
        places, votes = np.r_[places, at], np.r_[votes, weights * tops / np.abs(tops)]
    return places, votes


def _between_points(line: np.ndarray, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Interpolate the place and the complex value of tops: the phase turns fast across a line."""
    left, top, right = (line[columns + step] for step in (-1, 0, 1))
    a, b, c = (1 / np.maximum(np.abs(z), 1e-9 * np.abs(top)) ** 2 for z in (left, top, right))
    shift = np.clip(0.5 * (a - c) / np.maximum(a - 2 * b + c, 1e-300), -0.5, 0.5)
    turn = np.angle(np.where(shift < 0, left, right) * top.conj())
    return columns + shift, top * np.exp(1j * turn * np.abs(shift))


def _agreeing(places: np.ndarray, tops: np.ndarray) -> Correction:
    """Find the correction that makes most tops real, and of equal ones the gentlest."""
    slopes = np.arange(-_WIDEST_ACROSS, _WIDEST_ACROSS + 1, 2)
    if not len(tops):
        return 0.0, 0.0
    votes, bins = tops**2 / np.abs(tops), ((places + 0.5) * 512).astype(int).clip(0, 511)
    binned = np.bincount(bins, votes.real, 512) + 1j * np.bincount(bins, votes.imag, 512)
    sums = np.exp(2j * np.outer(np.radians(slopes), (np.arange(512) + 0.5) / 512 - 0.5)) @ binned
    best = np.argmax(np.abs(sums) * (1 - 0.25 * np.hypot(0.03, slopes / _WIDEST_ACROSS)))
    return float(-np.degrees(np.angle(sums[best])) / 2), float(slopes[best])


def _sparsest(lines: np.ndarray, slopes: np.ndarray, step: float = 6.0) -> _Levelled:
    """Search a grid for the correction that leaves the real parts nearest to a level."""
    centres = np.arange(-90, 90, step)
    costs = np.empty((len(slopes), len(centres)))
    points, places = _binned(lines, max(128, _BINS // 4 // len(lines)))
    for row, across in enumerate(slopes):
        turns = np.exp(1j * np.radians(centres[:, np.newaxis] + across * places))
        real = (turns[:, np.newaxis] * points).real
        real -= np.median(real, axis=-1, keepdims=True)
        costs[row] = np.sqrt(np.abs(real)).mean(axis=(1, 2))
    costs *= 1 + 0.15 * np.abs(slopes[:, np.newaxis]) / _WIDEST_ACROSS
    best_slope, best_centre = np.unravel_index(costs.argmin(), costs.shape)
    return _Levelled((float(centres[best_centre]), float(slopes[best_slope])), costs.min())


def _level_feet(lines: np.ndarray, start: Correction, degree: int) -> _Levelled:
    """Fit the two angles, and a polynomial to each line's real part, with peaks as outliers."""
    points, places = _binned(turned(lines, start), max(256, _BINS // len(lines)))
    baseline = np.polynomial.legendre.legvander(2 * places, degree)
    slopes = np.column_stack([np.ones_like(places), places])
    angles, level = np.zeros(2), np.median(points.real, axis=1, keepdims=True)
    least = max(_noise(points), 1e-6 * np.abs(points).max(), 1e-100)
    for count in range(60):
        now = points * np.exp(1j * (slopes @ angles))
        misfit = now.real - level
        scale = max(least, 1.5 * np.quantile(np.abs(misfit), 0.3))
        # Neighbouring misfits are alike unless they are noise, so they are worth fewer points.
        weights = max(least / scale, 0.1) / (scale**2 + misfit**2)
        columns = np.dstack([now.real, slopes * now.imag[..., np.newaxis]])
        weighted = baseline.T * weights[:, np.newaxis]
        smooth = baseline @ np.linalg.solve(weighted @ baseline, weighted @ columns)
        rough = (columns - smooth).reshape(-1, 3)
        sums = rough.T * weights.ravel() @ rough
        prior = _TRUST_IN_START**-2
        step = np.linalg.solve(sums[1:, 1:] + np.diag(prior), sums[0, 1:] - prior * angles)
        angles, level = angles + step, smooth @ np.r_[1, -step]
        if count > 10 and np.abs(step).max() < 1e-5:
            break
    centre, across = np.add(start, np.degrees(angles))
    roughness = np.log(least + np.quantile(np.abs(misfit), 0.25)) + abs(across) / _WIDEST_ACROSS
    peaks = np.where(np.abs(misfit) > 4 * scale, misfit, 0)
    area = np.sum(peaks * np.where(np.abs(places) < _AT_CARRIER, 0.05, 1))
    return _Levelled((float(centre), float(across)), float(roughness), float(area))


def _of_crowded(lines: np.ndarray) -> Correction | None:
    """If overlapping lines fill the spectrum, as a protein's do, bring its lowest fifth to zero.

    There the tops mislead and few feet are free, but the real part can be nowhere negative.
    """
    points, places = _binned(lines, 256)
    away = np.abs(places) > 2 * _AT_CARRIER
    noise, points, places = _noise(_binned(lines, _BINS)[0]), points[0, away], places[away]
    best = np.zeros(2)
    for reach in ((180, 180), (12, 20), (2, 3)):
        grid = best + np.stack(np.meshgrid(*np.linspace(-1, 1, 37) * np.c_[list(reach)]), axis=-1)
        turns = np.exp(1j * np.radians(grid[..., :1] + grid[..., 1:] * places))
        lows = np.sort((turns * points).real, axis=-1)[..., : len(places) // 5]
        best = grid.reshape(-1, 2)[np.abs(lows).mean(axis=-1).argmin()]
    real = (points * np.exp(1j * np.radians(best[0] + best[1] * places))).real
    low, middle, high = np.quantile(real, [0.02, 0.7, 1])
    is_crowded = middle - low > max(0.15 * (high - low), 10 * noise) and abs(low) < 0.1 * high
    return (_wrapped(best[0]), float(best[1])) if is_crowded else None


def _binned(lines: np.ndarray, least_bins: int) -> tuple[np.ndarray, np.ndarray]:
    """Average neighbouring points, without the edges; also return their places, from -1/2."""
    size = lines.shape[-1]
    group, edge = max(1, size // least_bins), int(_EDGE * size)
    count = (size - 2 * edge) // group
    points = lines[:, edge : edge + count * group].reshape(len(lines), count, group).mean(axis=2)
    return points, (edge + group * np.arange(count) + (group - 1) / 2) / size - 0.5


def _noise(lines: np.ndarray) -> float:
    """Estimate the standard deviation of each part, from points that are a few apart."""
    return float(np.median(np.abs(lines[:, :-6] - 2 * lines[:, 3:-3] + lines[:, 6:]))) / 2.9


def _near_carrier(places: np.ndarray, size: int, within: float = _AT_CARRIER) -> np.ndarray:
    return np.abs(places / size - 0.5) < within


def _wrapped(degrees: float) -> float:
    return float((degrees + 180) % 360 - 180)

"""Gifa's baseline corrections. Each works on all the rows of a 2D array at once."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

_BLOCK_VALUES = 2**18  # corrected at a time, to bound the memory of the intermediate arrays


@dataclass
class BaselineSettings:
    """The settings of the automatic correction, under Gifa's names."""

    blocbase: int = 1024
    blciter: int = 10
    blcw: float = 0.01
    smooth1: int = 11
    winma: int = 2
    levelhyste: float = 0.01
    segm1: int = 12
    blcu: float = 4.0
    blcv: float = 2.0
    sdb: float = 0.0
    scb: float = 0.0
    sds: float = 0.0
    scs: float = 0.0
    dcalgo: int = 10
    dcdistance: int = 0
    dciter: int = 30
    dcfactor: float = 10000.0
    morphob: int = 3
    morphos: int = 0
    segm2: int = 0
    levelsegm2: float = 0.2
    winsegm2: int = 4
    approx: int = 11
    winlin: int = 10
    winma2: int = 5
    iterma2: int = 2
    degre: int = 10

    def moving_average_preset(self) -> "BaselineSettings":
        """Return Gifa's second preset, which leaves some settings as they are."""
        kept = "blcw blcu blcv sdb scb sds scs dcdistance levelsegm2 winsegm2 degre"
        preset = BaselineSettings(blciter=1, segm1=14, morphob=1, approx=10)
        return replace(preset, **{name: getattr(self, name) for name in kept.split()})


def pivot_baseline(rows: np.ndarray, pivots: np.ndarray, radius: int, spline: bool) -> np.ndarray:
    """Return the straight line or the natural spline through the means around rising pivots."""
    x = np.arange(rows.shape[1])
    levels = _mean_between(rows, pivots - radius, pivots + radius)
    if spline:
        from scipy.interpolate import CubicSpline

        return CubicSpline(pivots, levels, axis=1, bc_type="natural")(x.clip(*pivots[[0, -1]]))
    offsets = pivots - pivots.mean()
    slopes = levels @ offsets / (offsets @ offsets or 1)
    return levels.mean(axis=1, keepdims=True) + np.outer(slopes, x - pivots.mean())


def flattened(
    rows: np.ndarray, settings: BaselineSettings, breaks: np.ndarray | None = None
) -> np.ndarray:
    """Find and subtract each row's baseline, in passes until little is left to subtract.

    With `segm2` 1 the polynomial is fitted piecewise, between the points where `breaks` is true.
    """
    result, active = np.array(rows), np.arange(len(rows))
    scale = 1 + (rows.shape[1] - 1) // settings.blocbase
    for _ in range(settings.blciter):
        lines = result[active]
        baseline = _one_pass(lines, settings, scale, breaks)
        result[active] = lines - baseline
        active = active[_rms(baseline) > settings.blcw * _rms(lines)]
        if not active.size:
            break
    return result


def _one_pass(
    lines: np.ndarray, settings: BaselineSettings, scale: int, breaks: np.ndarray | None
) -> np.ndarray:
    quiet = _quiet_points(lines, settings, scale) if settings.segm1 else None
    if settings.approx // 10 % 10:
        support = _bridged_mean(lines, quiet, settings.winlin * scale)
    else:
        support = lines if quiet is None else lines * quiet
    if settings.approx % 10 == 0:
        half_width, hanging = settings.winma2 * scale, settings.approx >= 100
        baseline = moving_mean(support, half_width) if hanging else support
        for _ in range(settings.iterma2):
            baseline = moving_mean(np.minimum(lines, baseline) if hanging else baseline, half_width)
        return baseline
    if settings.segm2 == 1 and breaks is not None:
        return _piecewise(support, np.flatnonzero(np.diff(breaks)) + 1, settings.degre)
    if settings.segm2 == 2 and quiet is not None:
        cuts = (_steps(*line, settings, scale) for line in zip(lines, quiet, strict=True))
        return np.array([*map(lambda s, c: _piecewise(s, c, settings.degre), support, cuts)])
    return _legendre(support, settings.degre)


def moving_mean(rows: np.ndarray, half_width: int) -> np.ndarray:
    """Return the mean over each point and that many on either side, cut at the ends."""
    x, half_width = np.arange(rows.shape[1]), min(half_width, rows.shape[1])
    return _mean_between(rows, x - half_width, x + half_width)


def _mean_between(rows: np.ndarray, first: np.ndarray, last: np.ndarray) -> np.ndarray:
    start, end = first.clip(0), (last + 1).clip(None, rows.shape[1])
    sums = np.zeros((len(rows), rows.shape[1] + 1))
    np.cumsum(rows, axis=1, out=sums[:, 1:])
    return (sums[:, end] - sums[:, start]) / (end - start)


def _bridged_mean(lines: np.ndarray, quiet: np.ndarray | None, half_width: int) -> np.ndarray:
    """Return a local mean of the quiet points, with straight lines across the others."""
    x, half_width = np.arange(lines.shape[1]), min(half_width, lines.shape[1])
    if quiet is None:  # Gifa's box is one point longer, except near the start
        return _mean_between(lines, x - half_width, x + half_width + (x >= half_width))
    share = np.where(quiet, moving_mean(quiet.astype(float), half_width), 1)
    means = moving_mean(lines * quiet, half_width) / share
    before, after = _nearest(quiet)
    before, after = np.where(before < 0, after, before), np.where(after == len(x), before, after)
    left, right = (np.take_along_axis(means, n.clip(0, len(x) - 1), 1) for n in (before, after))
    return left + (right - left) * (x - before) / np.maximum(after - before, 1)


def _nearest(mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the index of the nearest true point at or before, and at or after, each point."""
    x = np.arange(mask.shape[1])
    before = np.maximum.accumulate(np.where(mask, x, -1), axis=1)
    return before, np.minimum.accumulate(np.where(mask, x, len(x))[:, ::-1], axis=1)[:, ::-1]


def _quiet_points(lines: np.ndarray, settings: BaselineSettings, scale: int) -> np.ndarray:
    """Tell baseline from signal by the slope, against a clipped estimate of its noise."""
    if lines.shape[1] < 2:
        return np.ones(lines.shape, bool)
    smooth = moving_mean(lines, settings.winma * scale) if settings.smooth1 % 10 else lines
    slope = np.gradient(smooth, axis=1)
    squares = (slope - np.median(slope, axis=1, keepdims=True)) ** 2
    inside = np.ones(lines.shape, bool)
    for _ in range(50):
        variance = ((squares * inside).sum(1) / np.maximum(inside.sum(1), 1))[:, None]
        inside, earlier = squares <= settings.blcu * settings.blcu * variance, inside
        if np.array_equal(inside, earlier):
            break
    quiet = squares <= settings.blcv * settings.blcv * variance
    if settings.segm1 > 10:
        quiet = _long_runs(quiet, 2 * settings.morphob * scale + 1)
        quiet = ~_long_runs(~quiet, 2 * settings.morphos * scale + 1)
    return quiet


def _long_runs(mask: np.ndarray, shortest: int) -> np.ndarray:
    before, after = _nearest(~mask)
    return mask & (after - before - 1 >= min(shortest, mask.shape[1]))


def _legendre(support: np.ndarray, degree: int) -> np.ndarray:
    """Project on each Legendre polynomial separately, as Gifa does; this is no least squares."""
    size = support.shape[-1]
    basis = np.polynomial.legendre.legvander(2 * np.arange(size) / size - 1, min(degree, size - 1))
    return support @ basis / (basis**2).sum(axis=0) @ basis.T


def _piecewise(support: np.ndarray, cuts: np.ndarray, degree: int) -> np.ndarray:
    pieces = np.split(support, cuts, axis=-1)
    # On a short piece, polynomials of high degree are far from orthogonal.
    fits = [_legendre(piece, min(degree, piece.shape[-1] // 16)) for piece in pieces]
    return np.concatenate(fits, axis=-1)


def _steps(
    line: np.ndarray, quiet: np.ndarray, settings: BaselineSettings, scale: int
) -> np.ndarray:
    """Return the middle of each stretch of signal across which the baseline steps."""
    points = np.flatnonzero(quiet)
    gaps = np.flatnonzero(np.diff(points) > 1)
    reach, levels = min(settings.winsegm2 * scale, len(line)), line[None, points]
    left = _mean_between(levels, gaps - reach, gaps)[0]
    right = _mean_between(levels, gaps + 1, gaps + 1 + reach)[0]
    gaps = gaps[np.abs(right - left) > settings.levelsegm2 * _rms(line)]
    return (points[gaps] + points[gaps + 1]) // 2 + 1


def _rms(rows: np.ndarray) -> np.ndarray:
    return np.sqrt(np.mean(rows**2, axis=-1))


def on_lines(values: np.ndarray, axis: int, work: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Apply a function of rows to every line along an axis."""
    lines = np.array(np.moveaxis(values, axis, -1), order="C")
    rows = lines.reshape(-1, lines.shape[-1])
    count = max(1, _BLOCK_VALUES // rows.shape[1])
    for start in range(0, len(rows), count):
        rows[start : start + count] = work(rows[start : start + count])
    return np.moveaxis(lines, -1, axis)

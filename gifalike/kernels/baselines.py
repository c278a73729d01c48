"""Baselines under bands that point up, by pybaselines.

Each function takes strictly rising `x`, one spectrum a row, and `usable`, which marks the points
that may lie on the baseline. It returns one baseline a row.
"""

import warnings
from collections.abc import Callable

import numpy as np

from gifalike.kernels.sampled import merged

# The smoother halves a wave whose period is this many band widths.
_PERIOD_IN_WIDTHS = 5
# Beyond this many points in a period the smoother's equations lose their precision.
_LONGEST_PERIOD = 1500
_SPARED = 0.55  # of the width: a band that is left narrower than this has kept its wings


def smooth_baselines(
    x: np.ndarray, rows: np.ndarray, usable: np.ndarray, width: float
) -> np.ndarray:
    """Fit a smooth curve too stiff to rise into bands up to `width` wide at half height.

    This is asPLS, which unlike arPLS also holds on data with little noise. It runs straight at its
    ends, so a first pass finds a cubic trend, and a second fits what that leaves.
    """
    from pybaselines import Baseline
    from pybaselines.utils import whittaker_smooth

    span = x[-1] - x[0]
    period = _PERIOD_IN_WIDTHS * min(width / span, 10)  # as a share of the span
    grid = np.linspace(0, 1, max(min(len(x), int(_LONGEST_PERIOD / period)), 5))
    stiffness = (period * (len(grid) - 1) / (2 * np.pi)) ** 4
    place = (x - x[0]) / span
    # Points that share a step of the grid are averaged; regions left out are bridged.
    bins = np.rint(place[usable] * (len(grid) - 1))
    _, (centres, *binned) = merged(bins, np.vstack([place[usable], rows[:, usable]]))
    counts = np.interp(grid, place, usable.astype(float)) >= 0.5
    fitter = Baseline()

    def fit(y: np.ndarray) -> np.ndarray:
        y = np.interp(grid, centres, y)
        rough, _ = fitter.aspls(y, lam=stiffness, max_iter=100)
        trend = np.polynomial.Polynomial.fit(grid, rough, 3, w=counts + 1e-6)(grid)
        y -= trend
        baseline, details = fitter.aspls(y, lam=stiffness, max_iter=100)
        weights = details["weights"] * counts
        if not counts.all() and np.count_nonzero(weights > 0.1) > 2:
            baseline = whittaker_smooth(y, stiffness, weights=weights + 1e-12)
        return np.interp(place, grid, trend + baseline)

    return _each(fit, np.array(binned))


def width_to_keep(x: np.ndarray, y: np.ndarray, usable: np.ndarray, least: float) -> float:
    """Return a width for `smooth_baselines` that spares the most prominent band of a spectrum.

    A baseline that rises into a band leaves it about as wide as the width that was set.
    """
    from scipy.signal import find_peaks, peak_widths

    width, widest = least, (x[-1] - x[0]) / 2
    while width < widest:
        left = y - smooth_baselines(x, y[None], usable, width)[0]
        tops, found = find_peaks(left, prominence=0)
        if not len(tops):
            break
        ends = peak_widths(left, tops[[found["prominences"].argmax()]])[2:]
        band = float(np.ptp(np.interp(ends, np.arange(len(x)), x)))
        if band < _SPARED * width:
            break
        width = min(2 * band, widest)
    return width


def polynomial_baselines(
    x: np.ndarray, rows: np.ndarray, usable: np.ndarray, order: int
) -> np.ndarray:
    """Fit a polynomial to the usable points; if all are, to those that no band lifts (IModPoly).

    >>> x = np.arange(5.0)
    >>> polynomial_baselines(x, np.array([[1.0, 2, 9, 4, 5]]), x != 2, 1).round(9)
    array([[1., 2., 3., 4., 5.]])
    """
    from pybaselines import Baseline

    fitter = Baseline((x - x[0]) / (x[-1] - x[0]))
    if usable.all():
        return _each(lambda y: fitter.imodpoly(y, order)[0], rows)
    return _each(lambda y: fitter.poly(y, order, weights=usable.astype(float))[0], rows)


def rubber_bands(x: np.ndarray, rows: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """Stretch a band under the usable points: their lower convex hull.

    >>> rubber_bands(np.arange(4.0), np.array([[2.0, 5, 0, 1]]), np.full(4, True)).round(9)
    array([[2., 1., 0., 1.]])
    """
    from pybaselines import Baseline

    place = (x - x[0]) / (x[-1] - x[0])
    kept = place[usable]
    fitter = Baseline(kept)

    def fit(y: np.ndarray) -> np.ndarray:
        is_straight = np.allclose(y, np.interp(kept, kept[[0, -1]], y[[0, -1]]), rtol=0, atol=1e-9)
        return np.interp(place, kept, y if is_straight else fitter.rubberband(y)[0])

    return _each(fit, rows[:, usable])


def _each(fit: Callable[[np.ndarray], np.ndarray], rows: np.ndarray) -> np.ndarray:
    """Fit each row at a size of 1, so that no tolerance depends on the unit of the values."""
    scales = np.abs(rows).max(axis=1, keepdims=True)
    scales[scales == 0] = 1
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of stopping early, as on data without noise
        return np.array([fit(y) for y in rows / scales]) * scales

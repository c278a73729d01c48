"""Spectra as sampled curves: values between the points, and areas. One spectrum a row."""

import numpy as np

# Where one step is this many times the next, a spline swings wildly through noisy points.
_IRREGULAR = 3


def is_even(x: np.ndarray, within: float = 0.01) -> bool:
    """Whether coordinates keep to even steps, within a share of a step: files round them.

    >>> is_even(np.array([3, 2.001, 1])), is_even(np.array([1, 2, 4]))
    (True, False)
    """
    regular, step = np.linspace(x[0], x[-1], len(x)), abs(x[-1] - x[0]) / max(len(x) - 1, 1)
    return bool(np.abs(x - regular).max() <= within * step)


def interpolated(x: np.ndarray, rows: np.ndarray, new_x: np.ndarray) -> np.ndarray:
    """Interpolate from strictly rising `x` by cubic spline, or by PCHIP if `x` is irregular.

    >>> interpolated(np.arange(4.0), np.array([[0.0, 1, 4, 9]]), np.array([1.5]))
    array([[2.25]])
    """
    from scipy.interpolate import CubicSpline, PchipInterpolator

    if len(x) == 1:
        return rows.repeat(len(new_x), axis=-1)
    span, scale = x[-1] - x[0], np.abs(rows).max() or 1.0
    ratios = np.diff(x)[1:] / np.diff(x)[:-1]
    is_regular = np.all((ratios < _IRREGULAR) & (ratios > 1 / _IRREGULAR))
    curve = CubicSpline if is_regular else PchipInterpolator
    return curve((x - x[0]) / span, rows / scale, axis=-1)((new_x - x[0]) / span) * scale


def merged(x: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Sort the points, and average those with one coordinate.

    >>> merged(np.array([2.0, 1, 2]), np.array([[4.0, 1, 6]]))
    (array([1., 2.]), array([[1., 5.]]))
    """
    order = np.argsort(x, kind="stable")
    distinct, starts, counts = np.unique(x[order], return_index=True, return_counts=True)
    return distinct, np.add.reduceat(rows[..., order], starts, axis=-1) / counts


def value_at(x: np.ndarray, rows: np.ndarray, place: float) -> np.ndarray:
    """Interpolate each row linearly, at a place within rising `x`."""
    index = float(np.interp(place, x, np.arange(len(x))))
    left, part = int(index), index % 1
    return rows[:, left] * (1 - part) + rows[:, min(left + 1, len(x) - 1)] * part


def area(x: np.ndarray, rows: np.ndarray, low: float, high: float) -> np.ndarray:
    """Integrate each row by the trapezoid rule, between limits that need not lie on points.

    >>> area(np.arange(4.0), np.array([[0.0, 2, 4, 6]]), 0.5, 2.5)
    array([6.])
    """
    inside = (x > low) & (x < high)
    values = np.column_stack([value_at(x, rows, low), rows[:, inside], value_at(x, rows, high)])
    return np.trapezoid(values, np.concatenate([[low], x[inside], [high]]))


def blank_factors(x: np.ndarray, rows: np.ndarray, blanks: np.ndarray) -> np.ndarray:
    """Find how much of its blank to take from each row so that a straight line is left.

    The factor is NaN for a blank that is itself a straight line.

    >>> x = np.arange(5.0)
    >>> blank_factors(x, np.array([0.5 * x**2 + 3 * x - 1]), np.array([x**2])).round(9)
    array([0.5])
    """
    line, _ = np.linalg.qr(np.vander((x - x.mean()) / np.ptp(x), 2))
    scale = np.abs(blanks).max(axis=1, keepdims=True)
    scale[scale == 0] = 1
    bent = blanks / scale - blanks / scale @ line @ line.T
    size = (bent**2).sum(axis=1)
    return (rows / scale * bent).sum(axis=1) / np.where(size > 1e-24 * len(x), size, np.nan)


def largest(values: np.ndarray) -> float:
    """Return the largest finite magnitude, or 0."""
    top = max(float(values.max()), -float(values.min()))
    if np.isfinite(top):
        return top
    return float(np.abs(values[np.isfinite(values)]).max(initial=0.0))

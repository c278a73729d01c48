"""Sums of Lorentz and Gauss lines in 1D and 2D, and fitting them.

A line is a row of parameters: its amplitude, then its position and full width on each axis.
"""

import math
from collections.abc import Sequence

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.peaks.marquardt import Fit, NormalEquations, marquardt

MOST_FREE = 3000
MOST_SLOPES = 100_000_000  # free parameters times points along the axes

_MOST_ITERATIONS = 500
_BLOCK_VALUES = 2**20
_LN2 = math.log(2)


def line_sum(axes: Sequence[np.ndarray], lines: np.ndarray, gauss: np.ndarray) -> np.ndarray:
    """Add up the lines on the grid of the axes. `gauss` marks those that are not Lorentzian.

    Examples
    --------
    >>> line_sum([np.arange(3.0)], np.array([[8.0, 0, 2]]), np.array([True])).round(9)
    array([8. , 4. , 0.5])
    """
    total = np.zeros([len(x) for x in axes])
    block = max(1, _BLOCK_VALUES // sum(total.shape))
    for start in range(0, len(lines), block):
        part = slice(start, start + block)
        profiles = [
            _profiles(_reduced(x, lines[part], axis), gauss[part]) for axis, x in enumerate(axes)
        ]
        heights = lines[part, 0] if len(axes) == 1 else profiles[0].T * lines[part, 0]
        total += heights @ profiles[-1]
    return total


def _widths(lines: np.ndarray, axis: int) -> np.ndarray:
    widths = lines[:, 2 + 2 * axis, None]
    return np.copysign(np.maximum(np.abs(widths), 1e-30), widths)


def _reduced(x: np.ndarray, lines: np.ndarray, axis: int) -> np.ndarray:
    """Return the distances from each line's centre, in half widths; a row for each line."""
    return (x - lines[:, 1 + 2 * axis, None]) * (2 / _widths(lines, axis))


def _profiles(reduced: np.ndarray, gauss: np.ndarray) -> np.ndarray:
    squares = np.square(reduced)
    profiles = 1 / (1 + squares)
    # Far tails are cut to 0, because arithmetic on numbers near underflow is very slow.
    profiles[gauss] = np.exp2(-np.minimum(squares[gauss], 200)) * (squares[gauss] < 200)
    return profiles


def _slope_factors(x: np.ndarray, lines: np.ndarray, gauss: np.ndarray, axis: int) -> np.ndarray:
    """Return one axis's factor in the derivative by each parameter, as [line, parameter, point]."""
    reduced = _reduced(x, lines, axis)
    profiles = _profiles(reduced, gauss)
    by_position = 4 * reduced * profiles * np.where(gauss[:, None], _LN2, profiles)
    by_position *= lines[:, :1] / _widths(lines, axis)
    factors = np.repeat(profiles[:, None], lines.shape[1], axis=1)
    factors[:, 1 + 2 * axis], factors[:, 2 + 2 * axis] = by_position, by_position * reduced / 2
    return factors


def fit_lines(
    axes: Sequence[np.ndarray],
    values: np.ndarray,
    weights: Sequence[np.ndarray],
    lines: np.ndarray,
    gauss: np.ndarray,
    free: np.ndarray,
) -> Fit:
    """Fit the parameters that `free` marks. The fit holds those alone, in the order `lines[free]`.

    A point's weight is the product of its weights on the axes. Each derivative is likewise a
    product of one factor an axis, so the normal equations cost no more than the axes' lengths.
    """
    count = np.count_nonzero(free)
    if count > (most := min(MOST_FREE, MOST_SLOPES // sum(values.shape))):
        raise GifaError(
            f"{count} parameters are free, and the limit for this many points is {most}",
            hint="zoom in on a part of the spectrum, or pick fewer peaks",
        )
    grid_weights = weights[0] if len(axes) == 1 else np.outer(*weights)
    if not grid_weights.any():
        raise GifaError("every point is masked", hint="window 0 takes the masks away")
    moving = free.any(axis=1)
    values = np.where(grid_weights == 0, 0, values) - line_sum(axes, lines[~moving], gauss[~moving])
    # Amplitudes in units of the highest value keep all the squares in range.
    unit = float(np.abs(values).max()) or 1.0
    units = np.broadcast_to([unit] + [1.0] * 2 * len(axes), lines.shape)
    values, start = values / unit, (lines / units)[moving]
    units, gauss, free = units[free], gauss[moving], free[moving]

    def lines_at(parameters: np.ndarray) -> np.ndarray:
        filled = start.copy()
        filled[free] = parameters
        return filled

    def residuals(parameters: np.ndarray) -> np.ndarray:
        return grid_weights * (values - line_sum(axes, lines_at(parameters), gauss))

    def linearise(parameters: np.ndarray) -> NormalEquations:
        factors = [
            _slope_factors(x, lines_at(parameters), gauss, axis)[free] * weights[axis]
            for axis, x in enumerate(axes)
        ]
        gradient = factors[0] @ residuals(parameters)
        if len(axes) == 2:
            gradient = (gradient * factors[1]).sum(axis=1)
        return NormalEquations(np.prod([part @ part.T for part in factors], axis=0), gradient)

    with np.errstate(all="ignore"):
        fit = marquardt(
            lambda parameters: float(np.square(residuals(parameters)).sum()),
            linearise,
            start[free],
            _MOST_ITERATIONS,
            least_gain=1e-12,
        )
        deviations = fit.deviations * (units / unit)
    fitted = lines_at(fit.parameters)
    fitted[:, 2::2] = np.abs(fitted[:, 2::2])
    return fit._replace(
        parameters=fitted[free] * units, misfit=fit.misfit * unit, deviations=deviations
    )

"""Fitting any curve, or a sum of exponentials, and minimising any function."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.peaks.marquardt import Fit, FullJacobian, marquardt

Model = Callable[[np.ndarray], np.ndarray]  # from the parameters to a value for each point

_MOST_ITERATIONS = 2000
_EPSILON = float(np.finfo(float).eps)


def fit_curve(
    model: Model, y: np.ndarray, weights: np.ndarray, start: np.ndarray, slopes: Model | None = None
) -> Fit:
    """Minimise the sum of the squares of `weights * (y - model)`.

    `slopes` gives the model's derivatives, a column for each parameter; without it they are taken
    from differences. Points of weight 0 are left out, so the model need not be defined there.

    Examples
    --------
    >>> x = np.arange(1.0, 6)
    >>> fit_curve(lambda p: p[0] * x ** p[1], 3 * x**2, np.ones(5), np.zeros(2)).parameters.round(9)
    array([3., 2.])
    """
    used = weights != 0
    if not used.any():
        raise GifaError("every point is masked", hint="window 0 takes the masks away")
    unit = float(np.abs(y[used] * weights[used]).max()) or 1.0  # keeps the squares in range
    y, weights = y[used], weights[used] / unit

    def values(parameters: np.ndarray) -> np.ndarray:
        return weights * model(parameters)[used]

    def residuals(parameters: np.ndarray) -> np.ndarray:
        return weights * (y - model(parameters)[used])

    def jacobian(parameters: np.ndarray) -> np.ndarray:
        if slopes is None:
            found = np.column_stack([_slope(values, parameters, k) for k in range(len(start))])
        else:
            found = weights[:, None] * slopes(parameters)[used]
        return np.nan_to_num(found, nan=0, posinf=0, neginf=0)

    def descend(parameters: np.ndarray) -> Fit:
        return marquardt(
            lambda p: float(np.square(residuals(p)).sum()),
            lambda p: FullJacobian(jacobian(p), residuals(p)),
            parameters,
            _MOST_ITERATIONS,
        )

    with np.errstate(all="ignore"):
        fit = descend(start)
        if not fit.is_sound:
            # From a poor start, one long step can throw a parameter to where it no longer counts.
            fit = _better(fit, descend(_short_steps(residuals, jacobian, start)))
        return fit.rescaled(unit)


def _better(first: Fit, second: Fit) -> Fit:
    return second if second.misfit < first.misfit * (1 - 1e-6) else first


def _short_steps(residuals: Model, jacobian: Model, start: np.ndarray) -> np.ndarray:
    """Approach a minimum within a trust region that starts at the size of the parameters."""
    from scipy.optimize import least_squares

    try:
        return least_squares(
            residuals, start, lambda p: -jacobian(p), x_scale=_sizes(start), max_nfev=1000
        ).x
    except (ValueError, np.linalg.LinAlgError):  # overflow within SciPy
        return start


def _sizes(parameters: np.ndarray) -> np.ndarray:
    return np.where(parameters == 0, 1.0, np.abs(parameters))


def _slope(model: Model, parameters: np.ndarray, index: int) -> np.ndarray:
    """Differentiate by one parameter, with a step that is clear of both round-off and curvature.

    A parameter's size says little about its scale: an offset may be 1e-17, and a line 0.1 wide
    may lie at 1650.
    """
    centre, direction = model(parameters), np.arange(len(parameters)) == index
    round_off = _EPSILON * np.abs(centre).max()
    step, shrunk = 1e-5 * float(_sizes(parameters)[index]), False
    for _ in range(20):
        high, low = parameters + step * direction, parameters - step * direction
        above, below = model(high), model(low)
        change, bend = np.abs(above - below).max(), np.abs(above + below - 2 * centre).max()
        slope = (above - below) / (high - low)[index]
        if not bend <= 1e-4 * change + 100 * round_off or math.isinf(change):
            step, shrunk = step / 10, True
        elif change <= 1e9 * round_off and not shrunk:
            step *= 100
        else:
            break
    if np.isfinite(slope).all():
        return slope
    step = 1e-8 * float(_sizes(parameters)[index])  # at the edge of where the model is defined
    forward = (model(parameters + step * direction) - centre) / step
    backward = (centre - model(parameters - step * direction)) / step
    return forward if np.isfinite(forward).all() else backward


def exponentials(x: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    """Sum decays, whose amplitudes and rates come in turn. The sign of a rate is ignored."""
    return np.exp(-np.outer(x, np.abs(parameters[1::2]))) @ parameters[::2]


def fit_exponentials(x: np.ndarray, y: np.ndarray, weights: np.ndarray, start: np.ndarray) -> Fit:
    """Fit `exponentials`. The rates come back positive.

    If the start leads to no proper minimum, a second one is taken from the data.
    """

    def slopes(parameters: np.ndarray) -> np.ndarray:
        amplitudes, rates = parameters[::2], parameters[1::2]
        decays = np.exp(-np.outer(x, np.abs(rates)))
        by_rate = -np.outer(x, np.where(rates < 0, -amplitudes, amplitudes)) * decays
        return np.stack([decays, by_rate], axis=-1).reshape(len(x), -1)

    fit = fit_curve(partial(exponentials, x), y, weights, start, slopes)
    if not fit.is_sound and x.any():
        terms, used = len(start) // 2, weights != 0
        rates = 2 * 4.0 ** np.arange(terms) / np.abs(x).max()
        with np.errstate(all="ignore"):
            decays = np.exp(-np.outer(x[used], rates)) * weights[used, None]
        if np.isfinite(decays).all():
            amplitudes = np.linalg.lstsq(decays, y[used] * weights[used])[0]
            guess = np.column_stack([amplitudes, rates]).ravel()
            fit = _better(fit, fit_curve(partial(exponentials, x), y, weights, guess, slopes))
    is_rate = np.arange(len(start)) % 2 == 1
    return fit._replace(parameters=np.where(is_rate, np.abs(fit.parameters), fit.parameters))


class Minimum(NamedTuple):
    parameters: np.ndarray
    value: float
    iterations: int
    converged: bool
    unsettled: list[int]  # the parameters along which the function does not rise on both sides


def minimum(function: Callable[[np.ndarray], float], start: np.ndarray) -> Minimum:
    """Find a local minimum without derivatives. The function may be NaN where it is not defined.

    Simplex and quasi-Newton searches take turns until neither gains: the first copes with kinks,
    and the second with many parameters.

    Examples
    --------
    >>> minimum(lambda p: abs(p[0] - 2) + (p[1] + p[0]) ** 2, np.ones(2)).parameters.round(5)
    array([ 2., -2.])
    """
    from scipy.optimize import minimize

    def height(parameters: np.ndarray) -> float:
        value = function(parameters) if np.isfinite(parameters).all() else math.nan
        if value < -1e300 or np.abs(parameters).max() > 1e100 * max(1, np.abs(start).max()):
            raise GifaError("the expression falls without end, so there is no minimum")
        return math.inf if math.isnan(value) else value

    count, parameters, iterations, converged = len(start), start, 0, False
    simplex = {"adaptive": count > 2, "xatol": 1e-10, "fatol": math.inf, "maxfev": 2000}
    simplex["initial_simplex"] = 0.05 * np.eye(count + 1, count, -1)  # type: ignore[assignment]
    searches = (
        {"method": "Nelder-Mead", "options": simplex},
        {"method": "BFGS", "jac": "3-point", "options": {"gtol": 0, "maxiter": 100 + 5 * count}},
    )
    with np.errstate(all="ignore"), warnings.catch_warnings(action="ignore"):
        value = first = height(start)
        if not math.isfinite(value):
            raise GifaError("at the starting values the expression overflows, or is not a number")
        for _ in range(12):
            before, sizes = value, np.maximum(np.abs(parameters), 1e-3 * _sizes(start))
            sizes = np.where(parameters == 0, _sizes(start), sizes)
            for search in searches:
                found = minimize(
                    lambda moves, origin, sizes: height(origin + moves * sizes),
                    np.zeros(count),
                    (parameters, sizes),
                    **search,
                )
                iterations += found.nit
                if found.fun < value:
                    parameters, value = parameters + found.x * sizes, float(found.fun)
            if converged := before - value <= 1e-14 * abs(value) + 1e-30 * (first - value):
                break
        probes = np.diag(0.01 * np.maximum(np.abs(parameters), _sizes(start)))
        lowest = [min(height(parameters + probe), height(parameters - probe)) for probe in probes]
    unsettled = np.flatnonzero(np.array(lowest) <= value).tolist()
    return Minimum(parameters, value, iterations, converged, unsettled)

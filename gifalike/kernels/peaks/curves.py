"""Fitting any curve, or a sum of exponentials, from a user's starting values."""

import math
from collections.abc import Callable
from functools import partial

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
            residuals, start, lambda p: -jacobian(p), x_scale=sizes_of(start), max_nfev=1000
        ).x
    except (ValueError, np.linalg.LinAlgError):  # overflow within SciPy
        return start


def sizes_of(parameters: np.ndarray) -> np.ndarray:
    return np.where(parameters == 0, 1.0, np.abs(parameters))


def _slope(model: Model, parameters: np.ndarray, index: int) -> np.ndarray:
    """Differentiate by one parameter, with a step that is clear of both round-off and curvature.

    A parameter's size says little about its scale: an offset may be 1e-17, and a line 0.1 wide
    may lie at 1650.
    """
    centre, direction = model(parameters), np.arange(len(parameters)) == index
    round_off = _EPSILON * np.abs(centre).max()
    step, shrunk = 1e-5 * float(sizes_of(parameters)[index]), False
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
    step = 1e-8 * float(sizes_of(parameters)[index])  # at the edge of where the model is defined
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

"""Minimising any function of a few parameters."""

import math
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.peaks.curves import sizes_of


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
            before, sizes = value, np.maximum(np.abs(parameters), 1e-3 * sizes_of(start))
            sizes = np.where(parameters == 0, sizes_of(start), sizes)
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
        probes = np.diag(0.01 * np.maximum(np.abs(parameters), sizes_of(start)))
        lowest = [min(height(parameters + probe), height(parameters - probe)) for probe in probes]
    unsettled = np.flatnonzero(np.array(lowest) <= value).tolist()
    return Minimum(parameters, value, iterations, converged, unsettled)

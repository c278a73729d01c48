"""Least squares by Marquardt's method, and Gifa's rule for the errors of the parameters.

Which minimum a fit reaches, and so the order of two exponentials or two overlapping lines, depends
on the method. That is why this is the textbook one, as in Gifa. It also takes normal equations
alone, which a 2D line fit can form without ever holding its Jacobian.

References
----------
D. W. Marquardt, J. Soc. Indust. Appl. Math. 11 (1963) 431.
"""

import math
from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from gifalike.errors import GifaError

_EPSILON = float(np.finfo(float).eps)
_LEAST_DAMPING = 1e-30


class Linearised(Protocol):
    """A problem near one point. J is the model's Jacobian, and r the data less the model."""

    gradient: np.ndarray  # J'r

    def step(self, damping: float) -> np.ndarray:
        """Solve (J'J + damping diag(J'J)) step = J'r."""

    def deviations(self) -> np.ndarray:
        """Return the roots of the diagonal of the inverse of J'J; NaN where J'J is singular."""


class FullJacobian:
    """Works from J itself, and so keeps its digits where the parameters are strongly coupled."""

    def __init__(self, jacobian: np.ndarray, residuals: np.ndarray) -> None:
        self.gradient = residuals @ jacobian
        self._scales = _nonzero(np.hypot.reduce(jacobian, axis=0, initial=0))
        left, self._singular, right = np.linalg.svd(jacobian / self._scales, full_matrices=False)
        self._directions, self._projected = right.T, residuals @ left

    def step(self, damping: float) -> np.ndarray:
        along = self._singular * self._projected / (self._singular**2 + damping)
        return self._directions @ along / self._scales

    def deviations(self) -> np.ndarray:
        # A Jacobian from differences is good to about ten digits.
        return _deviations(self._directions, self._singular**2, 1e-18) / self._scales


class NormalEquations:
    def __init__(self, curvature: np.ndarray, gradient: np.ndarray) -> None:
        self.gradient = gradient
        self._scales = _nonzero(np.sqrt(np.diag(curvature)))
        self._curvature = curvature / self._scales / self._scales[:, None]

    def step(self, damping: float) -> np.ndarray:
        damped = self._curvature + max(damping, 1e-13) * np.eye(len(self._scales))
        return np.linalg.solve(damped, self.gradient / self._scales) / self._scales

    def deviations(self) -> np.ndarray:
        values, vectors = np.linalg.eigh(self._curvature)
        return _deviations(vectors, values, 1e-14) / self._scales


def _deviations(directions: np.ndarray, curvatures: np.ndarray, least_share: float) -> np.ndarray:
    """Add up the variances along the firm directions; NaN for a parameter not wholly in them."""
    firm = curvatures > least_share * curvatures.max()
    shares = directions[:, firm] ** 2
    return np.where(shares.sum(axis=1) > 1 - 1e-6, np.sqrt(shares @ (1 / curvatures[firm])), np.nan)


def _nonzero(scales: np.ndarray) -> np.ndarray:
    return np.where(scales > 0, scales, 1.0)


class Fit(NamedTuple):
    parameters: np.ndarray
    misfit: float  # the root of the sum of the squared, weighted residuals
    deviations: np.ndarray  # for noise of 1; NaN for a parameter that the data do not settle
    iterations: int
    converged: bool

    @property
    def unsettled(self) -> np.ndarray:
        return ~np.isfinite(self.deviations)

    @property
    def is_sound(self) -> bool:
        return self.converged and not self.unsettled.any()

    def rescaled(self, unit: float) -> "Fit":
        """Undo a division of the residuals by `unit`."""
        return self._replace(misfit=self.misfit * unit, deviations=self.deviations / unit)


def marquardt(
    cost_at: Callable[[np.ndarray], float],
    linearise: Callable[[np.ndarray], Linearised],
    start: np.ndarray,
    most_iterations: int,
    least_gain: float = _EPSILON,
) -> Fit:
    """Minimise a sum of squares, until a step promises less than `least_gain` of it.

    The cost may be NaN where the model is not defined.
    """
    parameters, cost, damping = start, cost_at(start), 1e-3
    if not math.isfinite(cost):
        raise GifaError("at the starting values the model overflows, or is not a number")
    for iteration in range(most_iterations):
        nearby = linearise(parameters)
        while True:
            step = nearby.step(damping)
            if (trial_cost := cost_at(parameters + step)) < cost:
                break
            if not step @ nearby.gradient > least_gain * cost or damping > 1e100:
                return Fit(parameters, math.sqrt(cost), nearby.deviations(), iteration, True)
            damping *= 10
        parameters, gain, cost = parameters + step, cost - trial_cost, trial_cost
        if settled := gain <= least_gain * cost and damping <= 1e-3:
            break
        damping = max(damping / 10, _LEAST_DAMPING)
    return Fit(parameters, math.sqrt(cost), linearise(parameters).deviations(), iteration, settled)


class Verdict(NamedTuple):
    chi2: float
    errors: np.ndarray  # two standard deviations; all 0 if any cannot be found
    noise_found: float | None  # what the residuals suggest, if that took the place of the noise


def is_plausible(chi2: np.ndarray | float, count: int) -> np.ndarray | bool:
    """Whether a misfit agrees with the noise: from a quarter of the count to four times it."""
    return (count // 4 <= chi2) & (chi2 <= 4 * count)


def judge(fit: Fit, count: int, noise: float) -> Verdict:
    """Find chi-square and the errors of a fit to `count` points, by Gifa's rule.

    If chi-square is not plausible, the residuals give the noise, as if there were two parameters.
    """
    chi2 = (fit.misfit / noise) * (fit.misfit / noise)
    found = None if is_plausible(chi2, count) else fit.misfit / math.sqrt(max(count - 2, 1))
    errors = np.zeros(len(fit.parameters))
    if not fit.unsettled.any():
        with np.errstate(over="ignore", invalid="ignore"):
            errors = 2 * (abs(noise) if found is None else found) * fit.deviations
    if not (math.isfinite(chi2) and np.isfinite(errors).all()):
        raise GifaError(f"with a noise of {noise:g}, chi-square or the errors overflow")
    return Verdict(chi2, errors, found)

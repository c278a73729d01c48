"""Unfolding by a denaturant or by heat, with two states or three.

Concentrations are in mol/L, temperatures in K and energies in kJ/mol. A transition is described
by its midpoint and its steepness, which is the slope of ln K there.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.fit_statistics import (
    covariance,
    information_criterion,
    polynomials,
    residual_squares,
    straight_line,
)

GAS_CONSTANT = 8.314462618e-3
TRANSITION = (0.1, 0.9)  # the unfolded fractions between which a point tells of a transition
DECISIVE = 6  # a fall of the information criterion that chance seldom makes
_LEAST_STEP = 0.05  # of the signal's range


class Denaturant(NamedTuple):
    """A free energy that is linear in the concentration, at one temperature."""

    kelvin: float

    def thermal_energy(self, x: np.ndarray) -> np.ndarray:
        return np.full_like(x, GAS_CONSTANT * self.kelvin)

    def logs(self, x: np.ndarray, midpoints: np.ndarray, steepness: np.ndarray) -> np.ndarray:
        """Return ln K, with a column for each transition."""
        return steepness * (x[:, None] - midpoints)

    def figures(self, midpoints: np.ndarray, steepness: np.ndarray) -> np.ndarray:
        """Return the midpoints, the m values and the free energies in water, a row each."""
        m_values = GAS_CONSTANT * self.kelvin * steepness
        return np.array([midpoints, m_values, m_values * midpoints])


class Heat(NamedTuple):
    """The Gibbs-Helmholtz equation; with no change of heat capacity, that of van 't Hoff."""

    kelvin: float  # at which the free energy is wanted
    heat_capacity: float = 0.0  # gained in each transition, in kJ/(mol K)

    def thermal_energy(self, x: np.ndarray) -> np.ndarray:
        return GAS_CONSTANT * x

    def logs(self, x: np.ndarray, midpoints: np.ndarray, steepness: np.ndarray) -> np.ndarray:
        ratios = midpoints / x[:, None]
        bend = self.heat_capacity / GAS_CONSTANT * (ratios - 1 - np.log(ratios))
        return steepness * midpoints * (1 - ratios) + bend

    def figures(self, midpoints: np.ndarray, steepness: np.ndarray) -> np.ndarray:
        """Return the midpoints, the enthalpies there and the free energies, a row each."""
        (logs,) = self.logs(np.array([self.kelvin]), midpoints, steepness)
        enthalpies = GAS_CONSTANT * midpoints**2 * steepness
        return np.array([midpoints, enthalpies, -GAS_CONSTANT * self.kelvin * logs])


Law = Denaturant | Heat


def _populations(logs: np.ndarray) -> np.ndarray:
    """Turn ln K of each transition into the fraction in each state, folded first."""
    logs = np.column_stack([np.zeros(len(logs)), np.cumsum(logs, axis=1)])
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class Unfolding:
    """One or two transitions along a rising x, and the signal of each state as a straight line."""

    x: np.ndarray
    y: np.ndarray
    law: Law
    midpoints: np.ndarray
    steepness: np.ndarray
    errors: np.ndarray  # of the figures
    baselines: np.ndarray  # intercept and slope, a row for each state
    sloping: bool = True
    converged: bool = True

    @property
    def states(self) -> int:
        return len(self.baselines)

    @property
    def state_names(self) -> list[str]:
        return ["folded", *["intermediate"] * (self.states - 2), "unfolded"]

    @property
    def figures(self) -> np.ndarray:
        return self.law.figures(self.midpoints, self.steepness)

    def fractions(self, x: np.ndarray) -> np.ndarray:
        return _populations(self.law.logs(x, self.midpoints, self.steepness))

    def levels(self, x: np.ndarray) -> np.ndarray:
        return self.baselines[:, 0] + x[:, None] * self.baselines[:, 1]

    def curve(self, x: np.ndarray) -> np.ndarray:
        return np.vecdot(self.fractions(x), self.levels(x))

    @property
    def residuals(self) -> np.ndarray:
        return self.y - self.curve(self.x)

    @property
    def criterion(self) -> float:
        return self._criterion(self.residuals, _parameters(self.states, self.sloping))

    def _criterion(self, residuals: np.ndarray, parameters: int) -> float:
        squares = residual_squares(residuals, np.ptp(self.y))
        return information_criterion(squares, len(residuals), parameters)

    def progress(self) -> np.ndarray:
        """Return how far each transition has gone at each point, a column for each."""
        return (1 + np.tanh(self.law.logs(self.x, self.midpoints, self.steepness) / 2)) / 2

    def is_determined(self) -> bool:
        """Whether every transition is a real one, and not a way to bend a baseline."""
        progress = self.progress()
        spanned = progress.min(axis=0) < TRANSITION[0], progress.max(axis=0) > TRANSITION[1]
        steps = np.abs(np.diag(np.diff(self.levels(self.midpoints))))
        sound = (self.errors[1] < self.figures[1] / 2) & (steps > _LEAST_STEP * np.ptp(self.y))
        return bool(self.converged and np.all(spanned) and sound.all())

    def beats_smooth_curve(self) -> bool:
        """Whether the transition explains decisively more than a parabola does."""
        smooth = polynomials(self.x, 3)
        return self.criterion < self._criterion(self.y - smooth @ (smooth.T @ self.y), 3) - DECISIVE


def _parameters(states: int, sloping: bool) -> int:
    return 2 * (states - 1) + states + 2 * sloping


def _carried_errors(
    figures: Callable[[np.ndarray], np.ndarray], fitted: np.ndarray, matrix: np.ndarray
) -> np.ndarray:
    """Return the errors of what follows from parameters with this covariance."""
    steps = 1e-6 * np.where(fitted == 0, 1, np.abs(fitted))
    changes = [figures(fitted + step) - figures(fitted - step) for step in np.diag(steps)]
    slopes = np.stack(changes, axis=-1) / (2 * steps)
    return np.sqrt(np.abs(np.vecdot(slopes @ matrix, slopes)))


def fit_unfolding(x: np.ndarray, y: np.ndarray, law: Law, states: int, sloping: bool) -> Unfolding:
    """Fit all parameters at once. With `sloping`, the first and last baselines have slopes."""
    from scipy.optimize import least_squares

    if (distinct := len(np.unique(x))) <= (needed := _parameters(states, sloping)):
        raise GifaError(
            f"{states} states have {needed} parameters, so they need at least {needed + 1} "
            f"different points, and there are {distinct}"
        )
    first, span, steps = x[0], np.ptp(x), states - 1
    along, scaled = (x - first) / span, (y - y.min()) / np.ptp(y)

    def transitions(trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        return first + span * trial[:steps], np.exp(trial[steps:]) / span

    def solved(trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        design = _populations(law.logs(x, *transitions(trial)))
        if sloping:
            design = np.hstack([design, design[:, [0, -1]] * along[:, None]])
        linear = np.linalg.lstsq(design, scaled, rcond=1e-10)[0]
        return linear, scaled - design @ linear

    def residuals(trial: np.ndarray) -> np.ndarray:
        return solved(trial)[1]

    # Points are often crowded into the transition, so starts follow their quantiles.
    grid = combinations(np.unique(np.quantile(along, np.linspace(0.08, 0.92, 12))), steps)
    starts = [np.r_[at, [np.log(steep)] * steps] for at, steep in product(grid, (12, 40))]
    starts.sort(key=lambda start: np.sum(residuals(start) ** 2))
    limits = np.repeat([[0, np.log(2)], [1, np.log(2000)]], steps, axis=1)
    solutions = [
        least_squares(residuals, start, bounds=limits, gtol=1e-13, max_nfev=100)
        for start in starts[:3]
    ]
    best = min(solutions, key=lambda solution: solution.cost)
    linear, slopes = solved(best.x)[0], np.zeros(states)
    slopes[[0, -1]] = linear[states:] * np.ptp(y) / span if sloping else 0
    matrix = covariance(best.jac, best.fun, hidden=len(linear))
    return Unfolding(
        x, y, law, *transitions(best.x),
        errors=_carried_errors(lambda trial: law.figures(*transitions(trial)), best.x, matrix),
        baselines=np.column_stack([y.min() + linear[:states] * np.ptp(y) - slopes * first, slopes]),
        sloping=sloping,
        converged=best.status > 0 and not np.any(np.abs(best.x - limits) < 1e-4),
    )  # fmt: skip


def fit_by_baselines(
    x: np.ndarray, y: np.ndarray, law: Law, folded: np.ndarray, unfolded: np.ndarray
) -> Unfolding:
    """Fit each baseline to the points marked, then regress ΔG on x in the transition.

    The errors are those of that regression, and leave out the doubt in the baselines.
    """
    for name, marked in (("folded", folded), ("unfolded", unfolded)):
        if len(np.unique(x[marked])) < 2:
            raise GifaError(f"the {name} baseline needs at least 2 different points")
    baselines = np.array([straight_line(x[on], y[on])[0] for on in (folded, unfolded)])
    start, end = baselines[:, :1] + baselines[:, 1:] * x
    fraction = np.divide(y - start, end - start, out=np.zeros_like(y), where=end != start)
    # Noise on a baseline can reach these fractions where the two lines come close.
    between = (x > x[folded].max()) & (x < x[unfolded].min())
    used = between & (fraction > TRANSITION[0]) & (fraction < TRANSITION[1])
    if len(np.unique(x[used])) < 2:
        raise GifaError("fewer than 2 points between the baselines are 10 to 90 % unfolded")
    free = -law.thermal_energy(x[used]) * np.log(fraction[used] / (1 - fraction[used]))
    line, matrix = straight_line(x[used], free)
    if line[1] >= 0 or line[0] <= 0:
        raise GifaError("between these baselines the unfolded fraction does not rise through 50 %")

    def transition(trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        midpoint = -trial[:1] / trial[1]
        return midpoint, -trial[1] / law.thermal_energy(midpoint)

    errors = _carried_errors(lambda trial: law.figures(*transition(trial)), line, matrix)
    return Unfolding(x, y, law, *transition(line), errors, baselines)

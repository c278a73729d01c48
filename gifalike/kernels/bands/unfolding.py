"""Unfolding by a denaturant, with a free energy that is linear in its concentration.

Concentrations are in mol/L and energies in kJ/mol.
"""

from dataclasses import dataclass
from itertools import combinations, product

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.bands.statistics import covariance, information, polynomials, straight_line

GAS_CONSTANT = 8.314462618e-3
TRANSITION = (0.1, 0.9)  # the unfolded fractions between which a point tells of a transition
_LEAST_STEP = 0.05  # of the signal's range


def populations(denaturant: np.ndarray, midpoints: np.ndarray, steepness: np.ndarray) -> np.ndarray:
    """Return the fraction in each state, folded first, as columns. `steepness` is m / RT."""
    logs = np.cumsum(steepness * (denaturant[:, None] - midpoints), axis=1)
    logs = np.column_stack([np.zeros(len(denaturant)), logs])
    weights = np.exp(logs - logs.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)


@dataclass(frozen=True)
class Unfolding:
    """One or two transitions, and the signal of each state as a straight line."""

    denaturant: np.ndarray
    y: np.ndarray
    thermal_energy: float
    midpoints: np.ndarray
    m_values: np.ndarray
    errors: np.ndarray  # of the midpoints, the m values and the free energies, a row each
    baselines: np.ndarray  # intercept and slope, a row for each state
    sloping: bool = True
    converged: bool = True

    @property
    def states(self) -> int:
        return len(self.baselines)

    @property
    def free_energies(self) -> np.ndarray:
        return self.m_values * self.midpoints

    def fractions(self, denaturant: np.ndarray) -> np.ndarray:
        return populations(denaturant, self.midpoints, self.m_values / self.thermal_energy)

    def levels(self, denaturant: np.ndarray) -> np.ndarray:
        return self.baselines[:, 0] + denaturant[:, None] * self.baselines[:, 1]

    def curve(self, denaturant: np.ndarray) -> np.ndarray:
        return np.vecdot(self.fractions(denaturant), self.levels(denaturant))

    @property
    def residuals(self) -> np.ndarray:
        return self.y - self.curve(self.denaturant)

    @property
    def criterion(self) -> float:
        return information(self.residuals, _parameters(self.states, self.sloping), np.ptp(self.y))

    def progress(self) -> np.ndarray:
        """Return how far each transition has gone at each point, a column for each."""
        distances = self.denaturant[:, None] - self.midpoints
        return (1 + np.tanh(self.m_values * distances / (2 * self.thermal_energy))) / 2

    def is_determined(self) -> bool:
        """Whether every transition is a real one, and not a way to bend a baseline."""
        progress = self.progress()
        spanned = progress.min(axis=0) < TRANSITION[0], progress.max(axis=0) > TRANSITION[1]
        steps = np.abs(np.diag(np.diff(self.levels(self.midpoints))))
        sound = (self.errors[1] < self.m_values / 2) & (steps > _LEAST_STEP * np.ptp(self.y))
        return bool(self.converged and np.all(spanned) and sound.all())

    def beats_smooth_curve(self) -> bool:
        """Whether the transition explains decisively more than a parabola does."""
        order = np.argsort(self.denaturant)
        smooth, y = polynomials(self.denaturant[order], 3), self.y[order]
        return self.criterion < information(y - smooth @ (smooth.T @ y), 3, np.ptp(y)) - 6


def _parameters(states: int, sloping: bool) -> int:
    return 2 * (states - 1) + states + 2 * sloping


def fit_unfolding(
    denaturant: np.ndarray, y: np.ndarray, kelvin: float, states: int, sloping: bool
) -> Unfolding:
    """Fit all parameters at once. With `sloping`, the first and last baselines have slopes."""
    from scipy.optimize import least_squares

    if (distinct := len(np.unique(denaturant))) <= (needed := _parameters(states, sloping)):
        raise GifaError(
            f"{states} states have {needed} parameters, so they need at least {needed + 1} "
            f"different concentrations, and there are {distinct}"
        )
    first, span, steps = denaturant.min(), np.ptp(denaturant), states - 1
    d, scaled = (denaturant - first) / span, (y - y.min()) / np.ptp(y)

    def solved(trial: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        design = populations(d, trial[:steps], np.exp(trial[steps:]))
        if sloping:
            design = np.hstack([design, design[:, [0, -1]] * d[:, None]])
        linear = np.linalg.lstsq(design, scaled, rcond=1e-10)[0]
        return linear, scaled - design @ linear

    def residuals(trial: np.ndarray) -> np.ndarray:
        return solved(trial)[1]

    # Concentrations are often crowded into the transition, so starts follow their quantiles.
    grid = combinations(np.unique(np.quantile(d, np.linspace(0.08, 0.92, 12))), steps)
    starts = [np.r_[at, [np.log(steep)] * steps] for at, steep in product(grid, (12, 40))]
    starts.sort(key=lambda start: np.sum(residuals(start) ** 2))
    limits = np.repeat([[0, np.log(2)], [1, np.log(2000)]], steps, axis=1)
    solutions = [
        least_squares(residuals, start, bounds=limits, gtol=1e-13, max_nfev=100)
        for start in starts[:3]
    ]
    best = min(solutions, key=lambda solution: solution.cost)
    linear, energy = solved(best.x)[0], GAS_CONSTANT * kelvin
    midpoints, m_values = first + span * best.x[:steps], energy * np.exp(best.x[steps:]) / span
    slopes = np.zeros(states)
    slopes[[0, -1]] = linear[states:] * np.ptp(y) / span if sloping else 0
    # The derivatives of each midpoint, m value and free energy by the fitted parameters.
    by_midpoint, by_m = span * np.eye(steps, 2 * steps), np.eye(steps, 2 * steps, steps)
    by_m *= m_values[:, None]
    chain = np.array(
        [by_midpoint, by_m, m_values[:, None] * by_midpoint + midpoints[:, None] * by_m]
    )
    matrix = covariance(best.jac, best.fun, hidden=len(linear))
    return Unfolding(
        denaturant, y, energy, midpoints, m_values,
        errors=np.sqrt(np.abs(np.vecdot(chain @ matrix, chain))),
        baselines=np.column_stack([y.min() + linear[:states] * np.ptp(y) - slopes * first, slopes]),
        sloping=sloping,
        converged=best.status > 0 and not np.any(np.abs(best.x - limits) < 1e-4),
    )  # fmt: skip


def fit_by_baselines(
    denaturant: np.ndarray, y: np.ndarray, kelvin: float, folded: np.ndarray, unfolded: np.ndarray
) -> Unfolding:
    """Fit each baseline to the points marked, then regress ΔG on concentration in the transition.

    The errors are those of that regression, and leave out the doubt in the baselines.
    """
    for name, marked in (("folded", folded), ("unfolded", unfolded)):
        if len(np.unique(denaturant[marked])) < 2:
            raise GifaError(f"the {name} baseline needs at least 2 concentrations")
    baselines = np.array([straight_line(denaturant[on], y[on])[0] for on in (folded, unfolded)])
    start, end = baselines[:, :1] + baselines[:, 1:] * denaturant
    fraction = np.divide(y - start, end - start, out=np.zeros_like(y), where=end != start)
    # Noise on a baseline can reach these fractions where the two lines come close.
    between = (denaturant > denaturant[folded].min()) & ~folded & ~unfolded
    used = between & (fraction > TRANSITION[0]) & (fraction < TRANSITION[1])
    if len(np.unique(denaturant[used])) < 2:
        raise GifaError("fewer than 2 points between the baselines are 10 to 90 % unfolded")
    energy = GAS_CONSTANT * kelvin
    free = -energy * np.log(fraction[used] / (1 - fraction[used]))
    (delta_g, slope), matrix = straight_line(denaturant[used], free)
    if slope >= 0:
        raise GifaError("between these baselines the unfolded fraction does not rise")
    midpoint = -delta_g / slope
    chain = np.array([[-1 / slope, -midpoint / slope], [0, -1], [1, 0]])
    errors = np.sqrt(np.abs(np.vecdot(chain @ matrix, chain)))[:, None]
    return Unfolding(
        denaturant, y, energy, np.array([midpoint]), np.array([-slope]), errors, baselines
    )

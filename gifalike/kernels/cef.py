"""An idealised model of counter-current electrophoretic filtering.

The force balance is from M. A. Snoswell, PhD thesis, University of Adelaide (1990). The transport
model built on it has not been checked against experiment. Units are cm, mL, min, g, V and S.
Each species is described by its `pull`: the flow velocity that a field of 1 V/cm balances.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_WATER_HEAT_CAPACITY = 4.18  # J/(mL K)


class Stage(NamedTuple):
    """A gel bed between two stirred chambers."""

    area: float
    flow: float
    bleed: float
    thickness: float
    dispersion: float
    retentate_volume: float
    filtrate_volume: float

    @property
    def filtrate_flow(self) -> float:
        return self.flow - self.bleed

    @property
    def velocity(self) -> float:
        return self.filtrate_flow / self.area


def pull_of(mobility: ArrayLike, mobile_share: ArrayLike, void: float) -> np.ndarray:
    """Return the pull, the inverse of the calibration constant k, for a mobility in cm²/(V s)."""
    return 60 * void * np.asarray(mobility) / mobile_share


def thresholds(stage: Stage, pulls: np.ndarray) -> np.ndarray:
    """Return the field that balances the flow; NaN for a species that is not pulled upstream."""
    return stage.velocity / np.where(pulls > 0, pulls, np.nan)


def _permeances(stage: Stage, pulls: ArrayLike, field: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return a and b of the flux a c_R - b c_F across the bed."""
    from scipy.special import exprel

    diffusive = stage.dispersion / stage.thickness
    peclet = (stage.velocity - np.multiply(pulls, field)) / diffusive
    return diffusive / exprel(-peclet), diffusive / exprel(peclet)


def transmission(stage: Stage, pulls: ArrayLike, field: ArrayLike) -> np.ndarray:
    """Return the steady concentration in the filtrate over that in the retentate."""
    forward, backward = _permeances(stage, pulls, field)
    return forward / (stage.velocity + backward)


class SteadyState(NamedTuple):
    """Concentrations are relative to the feed. NaN means that the retentate grows without end."""

    transmission: np.ndarray
    retentate: np.ndarray
    filtrate: np.ndarray
    passed: np.ndarray  # the share that leaves in the filtrate
    bled: np.ndarray


def steady_state(stage: Stage, pulls: ArrayLike, field: ArrayLike) -> SteadyState:
    through = transmission(stage, pulls, field)
    outflow = stage.bleed + through * stage.filtrate_flow
    # With no bleed, what is held this well would settle only at a thousand times the feed.
    outflow = np.where((stage.bleed == 0) & (through < 1e-3), np.nan, outflow)
    retentate = stage.flow / outflow
    passed = through * stage.filtrate_flow / outflow
    return SteadyState(through, retentate, through * retentate, passed, stage.bleed / outflow)


def rate_matrices(stage: Stage, pulls: np.ndarray, field: float) -> np.ndarray:
    """Return for each species the matrix that gives the rate of change of (c_R, c_F, c_feed)."""
    forward, backward = (stage.area * each for each in _permeances(stage, pulls, field))
    flows = np.zeros((len(pulls), 3, 3))
    flows[:, 0, 0], flows[:, 0, 1], flows[:, 0, 2] = -stage.bleed - forward, backward, stage.flow
    flows[:, 1, 0], flows[:, 1, 1] = forward, -backward - stage.filtrate_flow
    return flows / np.array([[stage.retentate_volume], [stage.filtrate_volume], [1]])


def time_course(
    stage: Stage, pulls: np.ndarray, field: float, times: np.ndarray, start: float = 1.0
) -> np.ndarray:
    """Return retentate and filtrate over the feed, with shape (2, species, times).

    Both chambers hold `start` times the feed when the field is switched on.
    """
    from scipy.linalg import expm

    steps = expm(rate_matrices(stage, pulls, field)[:, None] * times[:, None, None])
    return np.moveaxis(steps @ [start, start, 1], -1, 0)[:2].clip(0)


def time_constants(stage: Stage, pulls: np.ndarray, field: float) -> np.ndarray:
    """Return the longer of the two times in which each species approaches its steady state."""
    forward, backward = (stage.area * each for each in _permeances(stage, pulls, field))
    (first, into_first), (into_second, second) = rate_matrices(stage, pulls, field).T[:2, :2]
    fast = (np.sqrt((first - second) ** 2 + 4 * into_first * into_second) - first - second) / 2
    # The product of both rates, written so that nothing cancels.
    product = stage.bleed * (backward + stage.filtrate_flow) + forward * stage.filtrate_flow
    volumes = stage.retentate_volume * stage.filtrate_volume
    return fast * volumes / np.where(product > 1e-200, product, np.nan)


def heating(stage: Stage, field: float, conductivity: float) -> tuple[float, float]:
    """Return the power in the bed in W, and the rise in K if only the filtrate removes it."""
    power = conductivity * field**2 * stage.area * stage.thickness
    return power, 60 * power / (_WATER_HEAT_CAPACITY * stage.filtrate_flow)


def throughput(stage: Stage, feeds: np.ndarray) -> float:
    """Return the protein fed in g/h, for concentrations in g/L."""
    return float(0.06 * stage.flow * feeds.sum())


class Cascade(NamedTuple):
    """Two stages. The first's filtrate feeds the second, whose bleed is the product."""

    first: Stage
    second: Stage
    pulls: np.ndarray
    feeds: np.ndarray
    target: int

    def yields(self, first_field: ArrayLike, second_field: ArrayLike) -> np.ndarray:
        """Return the share of each species, on a new last axis, that reaches the product."""
        passed = steady_state(self.first, self.pulls, np.expand_dims(first_field, -1)).passed
        return passed * steady_state(self.second, self.pulls, np.expand_dims(second_field, -1)).bled

    def purity(self, yields: np.ndarray) -> np.ndarray:
        total = np.maximum(yields @ self.feeds, 1e-300)
        return yields[..., self.target] * self.feeds[self.target] / total

    def merit(self, first_field: ArrayLike, second_field: ArrayLike) -> np.ndarray:
        yields = self.yields(first_field, second_field)
        return yields[..., self.target] * self.purity(yields)

    def searched_fields(self) -> np.ndarray:
        """Return the highest field of each stage that is tried: 1.5 times the threshold."""
        stages = self.first, self.second
        return 1.5 * np.array([thresholds(stage, self.pulls)[self.target] for stage in stages])

    def best_fields(self) -> np.ndarray:
        """Return the two fields with the highest product of yield and purity."""
        from scipy.optimize import minimize

        highest, grid = self.searched_fields(), np.linspace(0, 1, 301)
        merits = self.merit(highest[0] * grid[:, None], highest[1] * grid)
        start = grid[list(np.unravel_index(merits.argmax(), merits.shape))]
        inwards = np.diag(np.where(start < 0.5, grid[1], -grid[1]))
        found = minimize(
            lambda shares: -self.merit(*(highest * shares)) / merits.max(),
            start,
            method="Nelder-Mead",
            bounds=[(0, 1)] * 2,
            options={"initial_simplex": [start, *(start + inwards)], "xatol": 1e-7, "fatol": 1e-12},
        )
        return highest * found.x

"""Fitting a given number of bands.

Positions and widths are the non-linear parameters. At each trial the areas, which may not be
negative, and the baseline are solved for exactly (variable projection).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.bands.shapes import SHAPES
from gifalike.kernels.fit_statistics import (
    covariance,
    information_criterion,
    is_structured,
    polynomials,
    residual_squares,
    rms,
)


class Model(NamedTuple):
    shape: str = "product"
    shared_width: bool = True
    baseline_terms: int = 0  # 1 is a constant, 2 a straight line


GAUSSIANS_ON_A_CUBIC = Model("gaussian", shared_width=True, baseline_terms=4)


class Bounded(NamedTuple):
    """Starting values with their limits. Equal limits fix a value."""

    start: np.ndarray
    low: np.ndarray
    high: np.ndarray

    @classmethod
    def between(
        cls, start: np.typing.ArrayLike, low: np.typing.ArrayLike, high: np.typing.ArrayLike
    ) -> "Bounded":
        start, low, high = np.broadcast_arrays(np.atleast_1d(start), low, high)
        return cls(np.clip(start, low, high).astype(float), low, high)


class Errors(NamedTuple):
    position: np.ndarray
    width: np.ndarray
    area: np.ndarray
    area_covariance: np.ndarray  # in units of the total area


@dataclass(frozen=True)
class BandFit:
    """Fitted bands, in rising order of position."""

    model: Model
    x: np.ndarray
    y: np.ndarray
    positions: np.ndarray
    widths: np.ndarray
    areas: np.ndarray
    residuals: np.ndarray
    free: np.ndarray  # for the positions, then for the one width or each
    on_limit: np.ndarray  # for each band
    converged: bool

    @property
    def signal(self) -> float:
        return float(np.abs(self.y).max())

    @property
    def rms(self) -> float:
        return rms(self.residuals)

    @property
    def leaves_noise(self) -> bool:
        """Whether the residuals pass as white noise."""
        return not is_structured(self.residuals, self.signal)

    @property
    def is_comb(self) -> bool:
        """Whether five or more bands crowd together, as they do to trace a broad envelope."""
        crowded = np.diff(self.positions) < 0.8 * np.minimum(self.widths[1:], self.widths[:-1])
        return len(crowded) >= 4 and bool(np.convolve(crowded, np.ones(4)).max() == 4)

    @property
    def heights(self) -> np.ndarray:
        return self.areas / (SHAPES[self.model.shape].area_per_width * self.widths)

    def criterion(self, correlated: float = 1.0) -> float:
        parameters = int(self.free.sum()) + len(self.areas) + self.model.baseline_terms
        squares = residual_squares(self.residuals, self.signal)
        return information_criterion(squares, len(self.x), parameters, correlated)

    def bands(self) -> np.ndarray:
        """Return the curve of each band, one a row."""
        return (SHAPES[self.model.shape].bands(self.x, self.positions, self.widths) * self.areas).T

    def errors(self) -> Errors:
        """Return standard errors; 0 for what was fixed."""
        count, total = len(self.areas), self.areas.sum() or self.signal
        shape = SHAPES[self.model.shape]
        bands, *slopes = shape.bands_and_slopes(self.x, self.positions, self.widths)
        nonlinear = _nonlinear_columns(slopes, self.areas / total, self.model)[:, self.free]
        jacobian = np.hstack([bands, nonlinear, polynomials(self.x, self.model.baseline_terms)])
        matrix = covariance(jacobian, self.residuals / total)
        deviations, spread = np.sqrt(np.diag(matrix)), np.zeros(len(self.free))
        spread[self.free] = deviations[count : count + nonlinear.shape[1]]
        widths = np.broadcast_to(spread[count:], count)
        return Errors(spread[:count], widths, deviations[:count] * total, matrix[:count, :count])

    def shares(self, among: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Return each band's per cent of the area of all, or of those marked, and its error."""
        counted = np.ones(len(self.areas)) if among is None else among.astype(float)
        total = self.areas @ counted
        shares = self.areas * counted / total
        slopes = (np.diag(counted) - np.outer(shares, counted)) * self.areas.sum() / total
        variances = np.diag(slopes @ self.errors().area_covariance @ slopes.T)
        return 100 * shares, 100 * np.sqrt(np.abs(variances))


def _nonlinear_columns(slopes: list[np.ndarray], areas: np.ndarray, model: Model) -> np.ndarray:
    by_position, by_width = (slope * areas for slope in slopes)
    return np.column_stack([by_position, by_width.sum(axis=1) if model.shared_width else by_width])


class _Projection:
    """Residuals and their Jacobian as functions of the free positions and widths alone."""

    def __init__(
        self, x: np.ndarray, y: np.ndarray, model: Model, start: np.ndarray, free: np.ndarray
    ) -> None:
        self.x, self.model, self.free, self.values = x, model, free, start.copy()
        self.count = len(start) - 1 if model.shared_width else len(start) // 2
        self.baseline = polynomials(x, model.baseline_terms)
        self.y = self._off_baseline(y)

    def _off_baseline(self, columns: np.ndarray) -> np.ndarray:
        return columns - self.baseline @ (self.baseline.T @ columns)

    def residuals(self, trial: np.ndarray) -> np.ndarray:
        from scipy.optimize import nnls

        self.values[self.free] = trial
        positions, widths = self.values[: self.count], self.values[self.count :]
        bands, *self.slopes = SHAPES[self.model.shape].bands_and_slopes(self.x, positions, widths)
        self.bands = self._off_baseline(bands)
        self.areas = nnls(self.bands, self.y, maxiter=100 * self.count)[0]
        return self.bands @ self.areas - self.y

    def jacobian(self, trial: np.ndarray) -> np.ndarray:
        if not np.array_equal(trial, self.values[self.free]):
            self.residuals(trial)
        columns = _nonlinear_columns(self.slopes, self.areas, self.model)[:, self.free]
        columns = self._off_baseline(columns)
        used = np.linalg.qr(self.bands[:, self.areas > 0])[0]
        return columns - used @ (used.T @ columns)


def fit_bands(
    x: np.ndarray,
    y: np.ndarray,
    model: Model,
    positions: Bounded,
    widths: Bounded,
    *,
    rough: bool = False,
) -> BandFit:
    """Fit bands from starting positions, and one width or one each, as the model says.

    A `rough` fit stops sooner; it is for comparing starts.
    """
    from scipy.optimize import least_squares

    count, signal = len(positions.start), np.abs(y).max()
    if signal == 0:
        raise GifaError("the spectrum is zero throughout, so there is no band to fit")
    # In widths from the first point, all parameters have one scale whatever the axis unit is.
    unit = widths.start.mean()
    origin = np.r_[np.full(count, x[0]), np.zeros(len(widths.start))]
    start, low, high = (
        (np.r_[p, w] - origin) / unit for p, w in zip(positions, widths, strict=True)
    )
    free = high - low > 1e-9
    if len(x) <= (parameters := free.sum() + count + model.baseline_terms):
        raise GifaError(f"{len(x)} points cannot determine {parameters} parameters")
    problem = _Projection((x - x[0]) / unit, y / signal, model, start, free)
    best, converged = start[free], True
    problem.residuals(best)
    if free.any() and problem.areas.any():
        with np.errstate(divide="ignore", invalid="ignore"):  # an unused band has no gradient
            solution = least_squares(
                problem.residuals, best, problem.jacobian, (low[free], high[free]),
                ftol=1e-4 if rough else 1e-10, gtol=1e-13, max_nfev=30 if rough else 300,
            )  # fmt: skip
        best, converged = solution.x, solution.status > 0
    residuals = -signal * problem.residuals(best)
    at_limit = free & (np.minimum(problem.values - low, high - problem.values) < 1e-4)
    found = problem.values * unit + origin
    order = np.argsort(found[:count])
    width_order = np.array([0]) if model.shared_width else order
    return BandFit(
        model, x, y,
        positions=found[order],
        widths=np.broadcast_to(found[count + width_order], count),
        areas=problem.areas[order] * signal * unit,
        residuals=residuals,
        free=free[np.r_[order, count + width_order]],
        on_limit=at_limit[order] | at_limit[count + width_order],
        converged=converged,
    )  # fmt: skip

"""One fit to the whole series, with the Stern-Volmer law built into the model."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gifalike.kernels.fit_statistics import (
    correlation_length,
    information_criterion,
    remembered,
    unit_covariance,
)
from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM, bands_and_slopes
from gifalike.kernels.fluorescence.free_fit import TOLERANCES, free_fit, heights_at
from gifalike.kernels.fluorescence.noise import rounding_squares
from gifalike.kernels.fluorescence.quenching import Series, stern_volmer

HIGHEST_KSV = 100.0  # L/mol
LAW_REJECTED = 0.001  # the p-value below which the law is taken not to hold


class GlobalFit(NamedTuple):
    positions: np.ndarray
    constants: np.ndarray
    heights: np.ndarray  # without quencher
    covariance: np.ndarray  # of positions, constants and heights, in that order
    residuals: np.ndarray  # weighted
    squares: float
    converged: bool

    @property
    def errors(self) -> np.ndarray:
        """The standard errors of positions, constants and heights, in three rows."""
        return np.sqrt(self.covariance.diagonal()).reshape(3, -1)

    @property
    def resolved(self) -> bool:
        """Whether every band emits, and lies apart from its neighbours.

        Two bands in one place only imitate a curved Stern-Volmer plot.
        """
        count = len(self.positions)
        gaps = np.diff(np.eye(count), axis=0)
        variances = np.abs((gaps @ self.covariance[:count, :count] @ gaps.T).diagonal())
        apart = gaps @ self.positions > np.maximum(2 * np.sqrt(variances), 0.5)
        return bool(apart.all() and (self.heights > 0).all())

    def criterion(self, correlated: float = 1.0) -> float:
        parameters = len(self.covariance)
        return information_criterion(self.squares, self.residuals.size, parameters, correlated)


class _Problem:
    def __init__(self, series: Series, activities: np.ndarray, weights: np.ndarray) -> None:
        self.series, self.activities, self.weights = series, activities, weights
        self.data = (series.spectra * weights).ravel()

    def solve(self, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the heights, their design matrix, and the derivatives for the parameters."""
        from scipy.optimize import nnls

        positions, constants = parameters.reshape(2, -1)
        shapes, slopes = bands_and_slopes(self.series.wavelengths, positions)
        left = 1 / (1 + np.outer(self.activities, constants))

        def columns(by_spectrum: np.ndarray, by_wavelength: np.ndarray) -> np.ndarray:
            terms = self.weights[..., None] * by_spectrum[:, None] * by_wavelength.T
            return terms.reshape(len(self.data), -1)

        design = columns(left, shapes)
        heights = nnls(design, self.data, maxiter=100)[0]
        moved = columns(left * heights, slopes)
        quenched = columns(-self.activities[:, None] * left**2 * heights, shapes)
        return heights, design, np.hstack([moved, quenched])

    def projected(self, parameters: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        heights, design, derivatives = self.solve(parameters)
        basis = np.linalg.qr(design[:, heights > 0])[0]
        return design @ heights - self.data, derivatives - basis @ (basis.T @ derivatives)


def global_fit(
    series: Series, count: int, weights: np.ndarray, starts: Sequence[np.ndarray] = ()
) -> GlobalFit:
    """Fit `count` bands by variable projection, from spread positions and from each of `starts`.

    The errors allow for residuals that are correlated along the spectrum.
    """
    from scipy.optimize import least_squares

    assert series.activities is not None
    problem = _Problem(series, series.activities, weights)
    spread = np.linspace(320, 350, count) if count > 1 else np.array([335.0])
    guesses = [np.append(spread, np.ones(count))]
    for positions in starts:
        slopes = stern_volmer(heights_at(series, positions), series.activities).slope
        guesses.append(np.append(positions, np.nan_to_num(slopes, nan=1).clip(0.01, 99)))
    bounds = np.repeat([[LOWEST_NM, 0], [HIGHEST_NM, HIGHEST_KSV]], count, axis=1)
    residuals, jacobian = remembered(problem.projected)
    tries = (
        least_squares(residuals, guess, jacobian, bounds=bounds, max_nfev=80, **TOLERANCES)
        for guess in guesses
    )
    best = min(tries, key=lambda found: found.cost)

    parameters = best.x.reshape(2, -1)[:, np.argsort(best.x[:count])]
    heights, design, derivatives = problem.solve(parameters.ravel())
    misses = best.fun.reshape(series.spectra.shape)
    squares = max(2 * best.cost, rounding_squares(series, weights))
    variance = squares / (misses.size - 3 * count) * correlation_length(misses)
    covariance = variance * unit_covariance(np.hstack([derivatives, design]))
    return GlobalFit(
        parameters[0], parameters[1], heights, covariance, misses, squares, best.status > 0
    )


def best_count(fits: dict[int, GlobalFit]) -> int:
    """Choose the number of bands with the lowest information criterion."""
    correlated = correlation_length(fits[max(fits)].residuals)
    resolved = [count for count, fit in fits.items() if fit.resolved] or [min(fits)]
    return min(resolved, key=lambda count: fits[count].criterion(correlated))


def law_test(series: Series, fit: GlobalFit, weights: np.ndarray) -> tuple[float, float]:
    """Return F and its p-value for the gain from freeing the heights from the law.

    Two spectra fit the law whatever their heights, unless a band grows; that is tested then.
    """
    from scipy.special import fdtrc

    spectra, count = len(series.spectra), len(fit.positions)
    free = max(free_fit(series, fit.positions, weights).squares, rounding_squares(series, weights))
    freed, left = count * max(spectra - 2, 1), series.spectra.size - count * (spectra + 1)
    ratio = max(fit.squares - free, 0) / freed / (free / left)
    return ratio, float(fdtrc(freed, left, ratio))

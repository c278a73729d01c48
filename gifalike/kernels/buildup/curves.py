"""The cross-relaxation rate from single build-up curves.

`curves` has a curve in each row, at the mixing `times`. A rate is minus the slope at time zero,
which spin diffusion does not change. Each estimator also gives its fitted curves at times `at`.
"""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.prediction import Decomposition
from gifalike.kernels.roots import amplitudes, pivoted, roots_of

FEWEST_POINTS = 5  # for the three-exponential model
_DECAYS = np.geomspace(0.2, 15, 16)  # in units of 1 / (longest time)
_LEAST_NOISE = 1e-6  # of a curve's largest value
_MODEL_ERROR = 5e-3  # likewise; the least noise that the error allows for
_BLOCK = 256  # curves treated at once


class Estimate(NamedTuple):
    """One entry or row for each curve. What could not be found is NaN."""

    rates: np.ndarray
    errors: np.ndarray  # standard deviations
    curves: np.ndarray


def distances(rates: np.typing.ArrayLike, known_rate: float, known_distance: float) -> np.ndarray:
    """Apply the inverse sixth power law.

    >>> distances([-1.0, -64.0], -64, 2)
    array([4., 2.])
    """
    return known_distance * abs(known_rate) ** (1 / 6) / np.abs(rates) ** (1 / 6)


def r_factors(measured: np.ndarray, model: np.ndarray) -> np.ndarray:
    """Return the summed absolute misfit over the summed absolute data, or NaN for no data."""
    total = np.abs(measured).sum(axis=-1)
    return np.abs(model - measured).sum(axis=-1) / np.where(total > 0, total, np.nan)


def heights(curves: np.ndarray) -> np.ndarray:
    """Return a column that scales each curve to a largest magnitude of 1."""
    largest = np.abs(curves).max(axis=1, keepdims=True)
    return np.where(largest > 0, largest, 1.0)


def initial_slope(times: np.ndarray, curves: np.ndarray, at: np.ndarray) -> Estimate:
    """Fit a line through the origin. The error is that of the scatter, and omits the curvature."""
    slopes = curves @ times / (times @ times)
    scatter = np.hypot.reduce(curves - np.outer(slopes, times), axis=1)
    errors = np.abs(scatter) / np.sqrt((len(times) - 1 or np.nan) * (times @ times))
    return Estimate(-slopes, errors, np.outer(slopes, at))


def prediction_chain(step: float, curves: np.ndarray, at: np.ndarray, order: int) -> Estimate:
    """Fit exponentials by backward LP-SVD to curves sampled at `step`, `2 step` and so on.

    T. E. Malliavin, M. A. Delsuc and J. Y. Lallemand, J. Biomol. NMR 2 (1992) 349.
    """
    signals = np.pad(curves, ((0, 0), (1, 0)))
    backward = roots_of(Decomposition.of(signals, order).backward(signals))
    rates, fitted = np.full(len(curves), np.nan), np.full((len(curves), len(at)), np.nan)
    for row, (signal, roots) in enumerate(zip(signals, backward, strict=True)):
        kept = pivoted(1 / roots[np.abs(roots) > 1], 6)[0]
        if not len(kept):
            continue
        try:
            weights = amplitudes(signal, kept)[0].real
        except GifaError:  # equal roots
            continue
        decays = -np.log(np.abs(kept)) / step
        rates[row], fitted[row] = weights @ decays, weights @ np.exp(-np.outer(decays, at))
    return Estimate(rates, np.full(len(curves), np.nan), fitted)


def _shapes(times: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each triple of decays: direct transfer, of slope 1 at zero, and relay, of slope 0."""
    slow, middle, fast = np.array(list(combinations(_DECAYS, 3))).T[:, :, None]

    def transfer(one: np.ndarray, other: np.ndarray) -> np.ndarray:
        return -np.exp(-one * times) * np.expm1((one - other) * times) / (other - one)

    direct = transfer(slow, middle)
    return direct, (direct - transfer(middle, fast)) / (fast - slow)


class Triples:
    """Every model of three exponentials through zero, on a grid of decay rates.

    The times are in units of the longest, and the curves are scaled by `heights`.
    """

    def __init__(self, times: np.ndarray) -> None:
        self.direct, self.relay = _shapes(times)
        self.relay_norm = np.vecdot(self.relay, self.relay)
        self.overlap = np.vecdot(self.direct, self.relay) / self.relay_norm
        self.distinct = self.direct - self.overlap[:, None] * self.relay  # what relay cannot mimic
        self.distinct_norm = np.vecdot(self.distinct, self.distinct)

    def fit(self, curves: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the slope, the relay that is fitted at slope 0, and the sum of squares."""
        slopes = curves @ self.distinct.T / self.distinct_norm
        relays = curves @ self.relay.T / self.relay_norm
        explained = slopes**2 * self.distinct_norm + relays**2 * self.relay_norm
        return slopes, relays, np.vecdot(curves, curves)[:, None] - explained

    def best(self, curves: np.ndarray) -> np.ndarray:
        """Return the closest model of each curve, whatever the sign of its slope."""
        closest = []
        for block in _blocks(curves):
            slopes, relays, squares = self.fit(block)
            rows, best = np.arange(len(block)), squares.argmin(axis=1)
            direct = slopes[rows, best, None] * self.distinct[best]
            closest.append(direct + relays[rows, best, None] * self.relay[best])
        return np.concatenate(closest)


def _blocks(curves: np.ndarray) -> list[np.ndarray]:
    return np.split(curves, range(_BLOCK, len(curves), _BLOCK))


def _average(
    triples: Triples, slopes: np.ndarray, squares: np.ndarray, least_noise: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each model's weight and its slope, and the deviation of the weighted slope."""
    from scipy.special import erfcx, log_ndtr

    least = squares.min(axis=1, keepdims=True)
    variance = np.maximum(least / (triples.direct.shape[1] - 4), least_noise**2)
    spreads = np.sqrt(variance / triples.distinct_norm)
    scores = slopes / spreads
    # The mean of each model's normal distribution, once its negative part is cut off.
    means = slopes + spreads * np.sqrt(2 / np.pi) / erfcx(-scores / np.sqrt(2))
    logarithms = log_ndtr(scores) - (squares - least) / (2 * variance)
    weights = np.exp(logarithms - logarithms.max(axis=1, keepdims=True))
    weights /= weights.sum(axis=1, keepdims=True)
    scatter = np.vecdot(weights, spreads**2 + slopes * means) - np.vecdot(weights, means) ** 2
    return weights, means, np.sqrt(np.maximum(scatter, 0))


def averaged_fit(times: np.ndarray, curves: np.ndarray, at: np.ndarray) -> Estimate:
    """Average the slope over all three-exponential models, each weighted by its likelihood.

    A noisy curve does not fix its decay rates, so the best single model is erratic; their
    average is not, and their spread belongs in the error. The slope is known to be positive.

    >>> t = np.arange(1, 16) / 40
    >>> averaged_fit(t, 0.5 * (np.exp(-t) - np.exp(-4 * t))[None], t).rates.round(3)
    array([-1.5])
    """
    longest, scale = times.max(), heights(curves)
    triples, (direct, relay) = Triples(times / longest), _shapes(at / longest)
    found = []
    for block in _blocks(curves / scale):
        slopes, relays, squares = triples.fit(block)
        weights, means, error = _average(triples, slopes, squares, _LEAST_NOISE)
        slope = np.vecdot(weights, means)
        fitted = (weights * means) @ direct + (weights * (relays - means * triples.overlap)) @ relay
        # On a very clean curve one model wins outright, though it too is only an approximation.
        weights, means, wider = _average(triples, slopes, squares, _MODEL_ERROR)
        found.append(
            (slope, np.maximum(error, np.hypot(wider, np.vecdot(weights, means) - slope)), fitted)
        )
    slope, error, fitted = map(np.concatenate, zip(*found, strict=True))
    return Estimate(-slope * scale[:, 0] / longest, error * scale[:, 0] / longest, fitted * scale)

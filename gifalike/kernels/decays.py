"""Relaxation and diffusion: finding the signals of a series, and fitting one exponential."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gifalike.kernels.noise import noise_of_steps

_LEAST_SIGNAL_TO_NOISE = 8
_LEAST_SHARE = 0.02  # of the tallest signal
_FOOT = 0.2  # of its height: where a signal's region ends


class Exponential(NamedTuple):
    """The curve amplitude exp(-rate x) + level, with the standard error of the rate."""

    rate: float
    rate_error: float
    amplitude: float
    level: float
    scatter: float  # the standard deviation about the curve, over the largest value
    is_bent: bool  # whether the points leave the curve in a smooth way, as a mixture's do

    def at(self, x: np.ndarray) -> np.ndarray:
        return self.amplitude * np.exp(-self.rate * x) + self.level


def fit_exponential(x: np.ndarray, y: np.ndarray, *, with_level: bool) -> Exponential:
    """Fit by least squares. The rate is NaN if the points do not bound it.

    For each rate the other numbers follow linearly, so only the rate is searched, over all
    that `x` can show. The error comes from the scatter about the curve.

    >>> t = np.array([0.1, 0.5, 1, 2, 4, 8])
    >>> round(fit_exponential(t, 3 - 5.5 * np.exp(-t / 1.25), with_level=True).rate, 6)
    0.8
    """
    from scipy.optimize import minimize_scalar
    from scipy.special import fdtrc

    height, span = np.abs(y).max() or 1.0, np.ptp(x)
    u, y = (x - x.min()) / span, y / height
    constant = [np.ones_like(u)] * with_level

    def misfit(log_rate: float) -> float:
        return _linear_fit([np.exp(-np.exp(log_rate) * u), *constant], y)[1]

    grid = np.linspace(np.log(1e-3), np.log(20 / max(u[u > 0].min(), 1e-12)), 80)
    best = int(np.argmin([misfit(value) for value in grid]))
    if best in (0, len(grid) - 1):
        return Exponential(np.nan, np.nan, np.nan, np.nan, np.nan, False)
    found = minimize_scalar(misfit, bounds=grid[[best - 1, best + 1]], options={"xatol": 1e-10})
    rate = np.exp(found.x)
    decay = np.exp(-rate * u)
    (amplitude, *level), squares = _linear_fit([decay, *constant], y)
    free = len(y) - 2 - with_level
    scatter = np.sqrt(squares / free)
    # Only the part of the curve's change with the rate that the other numbers cannot mimic counts.
    leverage = _linear_fit([decay, *constant], amplitude * u * decay)[1]
    bent = _linear_fit([decay, u * decay, u**2 * decay, u**3 * decay, *constant], y)[1]
    is_bent = free > 2 and scatter > 0.01
    is_bent = (
        is_bent and fdtrc(2, free - 2, (squares / max(bent, 1e-30) - 1) * (free - 2) / 2) < 0.002
    )
    return Exponential(
        rate=float(rate / span),
        rate_error=float(scatter / np.sqrt(max(leverage, 1e-300)) / span),
        amplitude=float(height * amplitude * np.exp(min(rate * x.min() / span, 200))),
        level=float(height * sum(level)),
        scatter=float(scatter),
        is_bent=bool(is_bent),
    )


def _linear_fit(columns: list[np.ndarray], y: np.ndarray) -> tuple[np.ndarray, float]:
    design = np.column_stack(columns)
    factors = np.linalg.lstsq(design, y)[0]
    return factors, float(np.sum((y - design @ factors) ** 2))


def diffusion_weights(
    gradients_t_per_m: np.ndarray, gamma: float, delta_s: float, big_delta_s: float, tau_s: float
) -> np.ndarray:
    """Return b, in s/m², such that a signal falls as exp(-b D). `gamma` is in rad/s/T.

    `tau_s` is the gap within a bipolar pair of pulses, whose two lengths add up to `delta_s`.
    Stejskal and Tanner, J. Chem. Phys. 42 (1965) 288.
    """
    return (gamma * gradients_t_per_m * delta_s) ** 2 * (big_delta_s - delta_s / 3 - tau_s / 2)


def strongest(rows: np.ndarray) -> np.ndarray:
    centred = rows - np.median(rows, axis=1, keepdims=True)
    return rows[np.sum((centred / (np.abs(centred).max() or 1)) ** 2, axis=1).argmax()]


def baseline_levels(rows: np.ndarray) -> np.ndarray:
    """Return each row's offset, from where the strongest has no signal; 0 if that is too rare."""
    spectrum = strongest(rows)
    height = np.abs(spectrum - np.median(spectrum))
    quiet = height <= max(4 * noise_of_steps(spectrum), 0.002 * height.max())
    if quiet.mean() < 0.4 or len(spectrum) < 64:
        return np.zeros((len(rows), 1))
    return np.median(rows[:, quiet], axis=1, keepdims=True)


def signal_regions(spectrum: np.ndarray, merged_points: float) -> list[slice]:
    """Find the signals, of either sign. Lines closer than `merged_points` count as one."""
    from scipy.ndimage import gaussian_filter1d
    from scipy.signal import find_peaks

    spread = float(np.clip(merged_points / 2, 0.5, max(len(spectrum) / 100, 0.5)))
    smooth = gaussian_filter1d(spectrum, spread, mode="nearest")
    envelope = np.abs(smooth)
    noise = noise_of_steps(smooth[:: int(2 * spread) + 1])
    least = max(_LEAST_SIGNAL_TO_NOISE * noise, _LEAST_SHARE * envelope.max())
    tops, found = find_peaks(envelope, prominence=least)
    tops = tops[found["prominences"] > 0.3 * envelope[tops]]
    valleys = [a + envelope[a:b].argmin() for a, b in pairwise(tops)]
    regions = []
    for top, low, high in zip(tops, [0, *valleys], [*valleys, len(envelope)], strict=False):
        outside = low + np.flatnonzero(envelope[low:high] < _FOOT * envelope[top])
        first = outside[outside < top].max(initial=low - 1) + 1
        regions.append(slice(int(first), int(outside[outside > top].min(initial=high))))
    return regions

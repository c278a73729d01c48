"""Fourier filters that narrow Gaussian bands, and their figures of merit.

M. A. Snoswell, PhD thesis, University of Adelaide (1990), chapter 7. A filter is a function of
the reduced frequency u = 12.8 σ |s|, with s in cycles per axis unit. `sigma` is in points.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.bands.shapes import WIDTH_PER_SIGMA

Transfer = Callable[[np.ndarray], np.ndarray]

U_PER_CYCLE = 12.8
DERIVATIVE_CUTOFF = 16.0
# The model band is drawn as the thesis drew it, with 20 points to σ, on a longer axis.
_MODEL_SIGMA = 20
_MODEL_POINTS = 2048
_MODEL_U = np.fft.rfftfreq(_MODEL_POINTS) * U_PER_CYCLE * _MODEL_SIGMA


def _log_band(u: np.ndarray) -> np.ndarray:
    """The logarithm of the transform of a band of unit area."""
    return -2 * (math.pi * u / U_PER_CYCLE) ** 2


def gaussian(gain: float, centre: float | None = None) -> Transfer:
    """A bell that rises from 1 at u = 0 to `gain` at `centre`; by default the best centre."""
    peak = best_centre(gain) if centre is None else centre
    return lambda u: np.exp(math.log(gain) * (1 - (u / peak - 1) ** 2))


def best_centre(gain: float) -> float:
    return math.log10(gain) + 6


def derivative(power: float, cutoff: float = DERIVATIVE_CUTOFF) -> Transfer:
    """A derivative of any real order, smoothed and cut off."""
    return lambda u: np.where(u < cutoff, u**power * np.sinc(u / cutoff) ** 2, 0.0)


def exponential(gamma: float) -> Transfer:
    return lambda u: np.exp(u - u**2 / (2 * gamma**2))


def general(first: Transfer, second: Transfer, mix: float) -> Transfer:
    """`mix` parts of one filter and the rest of another, each scaled to keep a band's height."""
    weights = mix / _response(first)[0], (1 - mix) / _response(second)[0]
    return lambda u: weights[0] * first(u) + weights[1] * second(u)


def ideal(ratio: float, cutoff: float = math.inf) -> Transfer:
    """Change σ to `ratio` σ. Below 1 this grows without bound, and needs a cut-off."""

    def transfer(u: np.ndarray) -> np.ndarray:
        return np.exp(np.where(u < cutoff, (ratio**2 - 1) * _log_band(u), -np.inf))

    return transfer


def ideal_cutoff(ratio: float) -> float:
    """Return the frequency at which the narrowed band is down to 1 %."""
    return U_PER_CYCLE / math.pi * math.sqrt(math.log(10)) / ratio


def wiener(target: float, quality: float) -> Transfer:
    """Aim at a width of `target` σ, as far as data of signal-to-noise `quality` allow."""

    def transfer(u: np.ndarray) -> np.ndarray:
        band = np.exp(_log_band(u))
        return band ** (1 + target**2) * (1 + quality**-2) / (band**2 + quality**-2)

    return transfer


def thesis_power(reduced_width: float) -> float:
    """Return the order of derivative that the thesis gives for a reduced width above 0.35."""
    return -(math.log10(reduced_width - 0.35) + 0.28) / 0.0886


def thesis_gain(power: float) -> float:
    """Return the Gaussian filter's gain that the thesis pairs with an order of derivative."""
    return 10 ** ((power - 0.25) / 1.4)


class Merit(NamedTuple):
    reduced_width: float  # half-way between the peak and the first minimum, over the input's
    zero_width: float  # at half the peak above zero
    excess: float  # the share of the area that lies in side lobes
    undershoot: float  # the deepest side lobe, over the peak
    height_gain: float
    noise_gain: float

    @property
    def noise_cost(self) -> float:
        """The factor by which signal-to-noise falls."""
        return self.noise_gain / self.height_gain


def _response(transfer: Transfer, sigma: float = _MODEL_SIGMA) -> np.ndarray:
    """Return a filtered band of unit height, from its centre outward."""
    passed = np.exp(_log_band(_MODEL_U)) * transfer(_MODEL_U) * (_nyquist(sigma) >= _MODEL_U)
    return np.fft.irfft(passed)[: _MODEL_POINTS // 2] * _MODEL_SIGMA * math.sqrt(2 * math.pi)


def _nyquist(sigma: float) -> float:
    return U_PER_CYCLE * sigma / 2


def merit(transfer: Transfer, sigma: float) -> Merit:
    """Measure what a filter does to a Gaussian band and to white noise.

    >>> figures = merit(gaussian(1000), 20)
    >>> round(figures.reduced_width, 3), round(figures.noise_cost, 1)
    (0.587, 6.9)
    """
    band = _response(transfer, sigma)
    if not band[0] > 1e-200:
        raise GifaError("this filter passes nothing of the band")
    rises = np.flatnonzero(np.diff(band) > 1e-12 * band[0])
    trough = rises[0] if len(rises) else len(band) - 1

    def width_at(level: float) -> float:
        last = int(np.argmax(band < level)) - 1
        crossing = last + (band[last] - level) / (band[last] - band[last + 1])
        return float(2 * crossing / (_MODEL_SIGMA * WIDTH_PER_SIGMA))

    near = min(_nyquist(sigma), _MODEL_U[-1])
    u = np.r_[np.linspace(0, near, 1025), np.linspace(near, _nyquist(sigma), 257)]
    return Merit(
        reduced_width=width_at((band[0] + band[trough]) / 2),
        zero_width=width_at(band[0] / 2),
        excess=round(float(np.abs(band[trough:]).sum() / np.abs(band).sum()), 12),
        undershoot=float(-band.min() / band[0]),
        height_gain=float(band[0]),
        noise_gain=math.sqrt(np.trapezoid(transfer(u) ** 2, u) / u[-1]),
    )


def is_undersampled(transfer: Transfer, sigma: float) -> bool:
    """Whether the narrowed band needs frequencies that this sampling does not hold."""
    passed = np.exp(_log_band(_MODEL_U)) * transfer(_MODEL_U)
    return bool(passed[_nyquist(sigma) < _MODEL_U].sum() > 0.01 * passed.sum())


def side_lobes(transfer: Transfer, sigma: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the distances (in σ) of a band's false maxima, and their relative prominences."""
    from scipy.signal import find_peaks

    band = _response(transfer, sigma)
    peaks = find_peaks(band, prominence=1e-4 * band[0])[0]
    troughs = np.array([band[max(peak - 2 * _MODEL_SIGMA, 0) : peak].min() for peak in peaks])
    return peaks / _MODEL_SIGMA, (band[peaks] - troughs) / (band[0] - band.min())


def solve(
    measure: Callable[[float], float],
    wanted: float,
    limits: tuple[float, float],
    what: str,
    *,
    rising: bool = False,
) -> float:
    """Return the strength of a filter just before a figure first falls, or rises, to a value."""
    from scipy.optimize import brentq

    strengths = np.linspace(*limits, 24)
    figures = np.array([measure(strength) for strength in strengths])
    passed = figures > wanted if rising else figures < wanted
    crossings = np.flatnonzero(~passed[:-1] & passed[1:])
    if not len(crossings):
        raise GifaError(
            f"this filter cannot reach a {what} of {wanted:g}",
            hint=f"here it gives {figures.min():.3g} to {figures.max():.3g}",
        )
    bracket = strengths[crossings[0] : crossings[0] + 2]
    return brentq(lambda strength: measure(strength) - wanted, *bracket, xtol=1e-8) - 2e-8

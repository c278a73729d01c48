"""Steps that prepare a FID for its Fourier transform."""

import numpy as np


def without_offset(fids: np.ndarray, start: int) -> np.ndarray:
    """Subtract from each FID, from point `start` on, the mean of its last quarter."""
    corrected = fids.copy()
    corrected[..., start:] -= fids[..., 3 * fids.shape[-1] // 4 :].mean(axis=-1, keepdims=True)
    return corrected


def without_carrier(fids: np.ndarray, width: float, delay: float) -> np.ndarray:
    """Subtract the slow part of each complex FID, which holds the signals near the carrier.

    `width` is the full width at half depth of the notch, as a share of the spectral width. The
    slow part is a straight line fitted about each point with Gaussian weights, so it also holds
    at the ends. After a digital filter it is made to start as the signals do, `delay` points late.
    """
    size, start = fids.shape[-1], int(np.ceil(delay))
    spread = max(np.sqrt(2 * np.log(2)) / (np.pi * max(width, 1e-12)), 1.5)
    lags = np.fft.fftfreq(2 * size, 1 / (2 * size))
    bell = np.exp(-0.5 * (lags / spread) ** 2)
    skipped = 2 if delay else 0  # the filter still rings there
    counted = np.arange(size - start) >= skipped

    def moment(signal: np.ndarray, power: int) -> np.ndarray:
        spectrum = np.fft.fft(signal * counted, 2 * size) * np.fft.fft(bell * lags**power)
        return np.fft.ifft(spectrum)[..., : size - start]

    s0, s1, s2 = (moment(np.ones(size - start), power).real for power in range(3))
    live = fids[..., start:]
    slow = (s2 * moment(live, 0) - s1 * moment(live, 1)) / (s0 * s2 - s1**2)
    if not delay:
        return fids - slow
    slow[..., 1:] -= (start - delay) * np.diff(slow)
    slow[..., 0] /= 2
    held = np.concatenate([slow, slow[..., -1:] * np.linspace(1, 0, size)], axis=-1)
    late = np.exp(-2j * np.pi * np.fft.fftfreq(2 * size) * delay)
    return fids - np.fft.ifft(np.fft.fft(held, 2 * size) * late)[..., :size]

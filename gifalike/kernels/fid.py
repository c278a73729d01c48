"""Steps that prepare a FID for its Fourier transform."""

import numpy as np

from gifalike.kernels.hypercomplex import from_complex, interleave, parts, to_complex


def echo_to_states(values: np.ndarray, axis: int) -> np.ndarray:
    """Turn each pair (a, b) along an axis into (a + b, i (a - b)), with the i of the last axis."""
    echo, antiecho = parts(values, axis)
    return interleave(echo + antiecho, from_complex(1j * to_complex(echo - antiecho)), axis)


def without_offset(fids: np.ndarray, start: int) -> np.ndarray:
    """Subtract from each FID, from point `start` on, the mean of its last quarter."""
    corrected = fids.copy()
    corrected[..., start:] -= fids[..., 3 * fids.shape[-1] // 4 :].mean(axis=-1, keepdims=True)
    return corrected


def without_carrier(fids: np.ndarray, width: float, start: int) -> np.ndarray:
    """Subtract the slow part of each complex FID, which holds the signals near the carrier.

    `width` is the full width at half depth of the notch, as a share of the spectral width. The
    slow part is a straight line fitted about each point with Gaussian weights, so it also holds
    at the ends (after Marion, Ikura and Bax, J. Magn. Reson. 84 (1989) 425).
    Before `start` a digital filter is still filling; those points lose the same share.
    """
    live = fids[..., start:]
    count = live.shape[-1]
    spread = max(np.sqrt(2 * np.log(2)) / (np.pi * max(width, 1e-12)), 0.75)
    lags = np.fft.fftfreq(2 * count, 1 / (2 * count))
    bell = np.exp(-0.5 * (lags / spread) ** 2)

    def moment(signal: np.ndarray, power: int) -> np.ndarray:
        spectrum = np.fft.fft(signal, 2 * count) * np.fft.fft(bell * lags**power)
        return np.fft.ifft(spectrum)[..., :count]

    s0, s1, s2 = (moment(np.ones(count), power).real for power in range(3))
    slow = (s2 * moment(live, 0) - s1 * moment(live, 1)) / (s0 * s2 - s1**2)
    corrected = fids.copy()
    corrected[..., start:] -= slow
    if start:
        filling = fids[..., : start + 1].reshape(-1, start + 1)
        step = filling[:, -1].conj() @ filling / max(np.sum(np.abs(filling[:, -1]) ** 2), 1e-300)
        corrected[..., :start] -= slow[..., :1] * step[:-1]
    return corrected

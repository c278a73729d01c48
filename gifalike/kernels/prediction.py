"""Linear prediction: Burg's method, LP-SVD and the recursion that extends a signal.

Points run along the last axis, and any axes before it are traces that are treated at once.
Forward coefficients predict `x[n] = -sum(a[k] x[n-k])`, and backward ones `-sum(b[k] x[n+k])`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

_VANISHED = 1e-26  # of a trace's energy: what is left is round-off
_NEGLIGIBLE = 1e-10  # of the largest singular value
_TRACES_IN_CACHE = 1024
_LONG_RUN = 50_000  # points, beyond which a compiled filter repays importing it


def burg(points: np.ndarray, order: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the forward coefficients by Burg's method, and the power of the residual.

    The backward coefficients are their conjugates. A trace of zeros gets zeros.

    >>> burg(1j ** np.arange(8), 1)[0].imag
    array([-1.])
    """
    scale = np.abs(points).max(axis=-1, keepdims=True)
    forward = backward = np.divide(points, np.where(scale > 0, scale, 1), order="C", dtype=complex)
    energy = _energy(forward)
    power = energy / points.shape[-1]
    coefficients = np.zeros((*points.shape[:-1], order), complex)
    for m in range(order):
        forward, backward = forward[..., 1:], backward[..., :-1]
        residual = _energy(forward) + _energy(backward)
        residual = np.where(residual > _VANISHED * energy, residual, np.inf)
        reflection = (-2 * np.vecdot(backward, forward) / residual)[..., None]
        coefficients[..., :m] += reflection * coefficients[..., :m][..., ::-1].conj()
        coefficients[..., m : m + 1] = reflection
        forward, backward = forward + reflection * backward, backward + reflection.conj() * forward
        power = power * np.maximum(1 - np.abs(reflection[..., 0]) ** 2, 0)
    return coefficients, power * scale[..., 0] ** 2


def _energy(points: np.ndarray) -> np.ndarray:
    parts = points.view(float)
    return np.vecdot(parts, parts)


def burg_spectrum(coefficients: np.ndarray, power: float, size: int) -> np.ndarray:
    """Return the power over the modulus (not its square) of the prediction filter."""
    modulus = np.abs(np.fft.fft(np.r_[1, coefficients].conj(), size))
    return power / np.where(modulus > 1e-7, modulus, np.inf)


def predict_after(points: np.ndarray, coefficients: np.ndarray, length: int) -> np.ndarray:
    """Extend each trace to `length` points with its forward coefficients.

    >>> predict_after(np.array([1.0, 1.0]), np.array([-1.0, -1.0]), 6).real
    array([1., 1., 2., 3., 5., 8.])
    """
    known, order = points.shape[-1], coefficients.shape[-1]
    extended = np.zeros((*points.shape[:-1], length), complex)
    extended[..., :known] = points
    if length - known > _LONG_RUN:
        from scipy.signal import lfilter, lfiltic

        for trace in np.ndindex(points.shape[:-1]):
            poles = np.r_[1 + 0j, coefficients[trace]]
            start = lfiltic([1], poles, points[trace][::-1][:order])
            extended[trace][known:] = lfilter([1], poles, extended[trace][known:], zi=start)[0]
        return extended
    traces = extended.reshape(-1, length)
    weights = -np.broadcast_to(coefficients, (*points.shape[:-1], order))[..., ::-1].conj()
    weights = weights.reshape(-1, order)
    for start in range(0, len(traces), _TRACES_IN_CACHE):
        block, own = (part[start : start + _TRACES_IN_CACHE] for part in (traces, weights))
        for n in range(known, length):
            block[:, n] = np.vecdot(own, block[:, n - order : n])
    return extended


def predict_before(points: np.ndarray, coefficients: np.ndarray, length: int) -> np.ndarray:
    """Extend each trace to `length` points at its start, with its backward coefficients."""
    return predict_after(points[..., ::-1], coefficients, length)[..., ::-1]


def mirrored(points: np.ndarray, origin: int, keep_earlier: bool = False) -> np.ndarray:
    """Put in front the conjugate image about point `origin`, or -1 for half a step before 0.

    >>> mirrored(np.array([1, 2, 3]), 0)
    array([3, 2, 1, 2, 3])
    """
    image = points[..., origin + 1 :][..., ::-1].conj()
    return np.concatenate([image, points[..., 0 if keep_earlier else max(origin, 0) :]], axis=-1)


class Decomposition(NamedTuple):
    """The singular values and vectors of `X[i, j] = x[i + j + 1]`, which serves both directions.

    R. Kumaresan and D. W. Tufts, IEEE Trans. Acoust. Speech Signal Process. 30 (1982) 833.
    """

    left: np.ndarray
    values: np.ndarray
    right: np.ndarray

    @classmethod
    def of(cls, points: np.ndarray, order: int) -> Decomposition:
        # Real arithmetic on a real signal keeps its roots in exactly conjugate pairs.
        inner = points[..., 1:-1] if points.imag.any() else points[..., 1:-1].real
        return cls(*np.linalg.svd(sliding_window_view(inner, order, axis=-1), full_matrices=False))

    @property
    def order(self) -> int:
        return self.right.shape[-1]

    @property
    def length(self) -> int:
        """The number of points that were decomposed."""
        return self.left.shape[-2] + self.order + 1

    def truncated(self, count: int, subtract_noise: bool) -> Decomposition:
        """Keep the largest values of one trace, less the mean square of the others if asked."""
        kept, dropped = self.values[:count], self.values[count:]
        if subtract_noise and dropped.any():
            noise = np.hypot.reduce(dropped) / np.sqrt(len(dropped))
            kept = kept * np.sqrt(np.maximum(1 - (noise / kept) ** 2, 0))
        return Decomposition(self.left[:, :count], kept, self.right[:count])

    def forward(self, points: np.ndarray) -> np.ndarray:
        return -self._solve(points[..., self.order + 1 : self.length])[..., ::-1]

    def backward(self, points: np.ndarray) -> np.ndarray:
        return -self._solve(points[..., : self.length - self.order - 1])

    def _solve(self, targets: np.ndarray) -> np.ndarray:
        values = np.where(self.values > _NEGLIGIBLE * self.values[..., :1], self.values, np.inf)
        weights = (targets.conj()[..., None, :] @ self.left) / values[..., None, :]
        return (weights @ self.right)[..., 0, :].conj()

    def rebuilt(self, points: np.ndarray) -> np.ndarray:
        """Average one trace's matrix along its antidiagonals; the two end points stay."""
        matrix = (self.left * self.values) @ self.right
        place = np.add.outer(np.arange(len(matrix)), np.arange(self.order)).ravel()
        real, imaginary = (np.bincount(place, part.ravel()) for part in (matrix.real, matrix.imag))
        return np.r_[
            points[0], (real + 1j * imaginary) / np.bincount(place), points[self.length - 1]
        ]

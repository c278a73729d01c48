"""The FID of a real spectrum, as a model for maximum entropy."""

import math
from collections.abc import Sequence

import numpy as np

from gifalike.kernels.hypercomplex import along, from_complex, to_complex

_MOST_GRADIENT_STEPS = 400
_GRADIENT_ACCURACY = 0.03


def fid_of(spectrum: np.ndarray, axis: int, size: int) -> np.ndarray:
    """Return `size` stored values of the FID along an axis, with its first point halved.

    >>> fid_of(np.array([0.0, 2.0, 0.0, 0.0]), 0, 4) + 0.0
    array([ 1.,  0.,  0., -2.])
    """
    from scipy.fft import rfft

    if (spacing := -(-size // spectrum.shape[axis])) > 1:  # a longer FID repeats itself
        spread = np.zeros_like(spectrum).repeat(spacing, axis)
        spread[along(axis, slice(None, None, spacing))] = spectrum
        spectrum = spread
    points = rfft(spectrum, axis=axis)[along(axis, slice(size // 2))]
    points[along(axis, 0)] /= 2
    return from_complex(points, axis)


def transposed(fid: np.ndarray, axis: int, size: int) -> np.ndarray:
    """The transpose of `fid_of`, for a spectrum of `size` points."""
    from scipy.fft import irfft

    spacing = -(-fid.shape[axis] // size)
    spectrum = irfft(to_complex(fid, axis) / 2, size * spacing, axis=axis, norm="forward")
    return spectrum[along(axis, slice(None, None, spacing))]


class FourierModel:
    """The sum of the FIDs of some spectra of one shape, each multiplied by its own gains.

    `gains` has a channel on its first axis, then the shape of the data.
    """

    def __init__(self, shape: Sequence[int], gains: np.ndarray) -> None:
        self.shape, self.gains = tuple(shape), gains
        self.size = len(gains) * math.prod(shape)
        squares = np.square(gains).reshape(len(gains), -1).sum(axis=1) / 2 ** len(shape)
        self.strongest = float(np.sqrt(squares.max()))

    def forward(self, values: np.ndarray) -> np.ndarray:
        fids = values.reshape(len(values), len(self.gains), *self.shape)
        for axis in range(fids.ndim - 1, 1, -1):
            fids = fid_of(fids, axis, self.gains.shape[axis - 1])
        return np.einsum("ic...,c...->i...", fids, self.gains).reshape(len(values), -1)

    def adjoint(self, data: np.ndarray) -> np.ndarray:
        spectra = data.reshape(len(data), 1, *self.gains.shape[1:]) * self.gains
        for axis, size in enumerate(self.shape, 2):
            spectra = transposed(spectra, axis, size)
        return spectra.reshape(len(data), -1)

    def solve(self, values: np.ndarray, softness: np.ndarray, sides: np.ndarray) -> np.ndarray:
        problems = zip(values, softness, sides, strict=True)
        return np.array([[self._solve(v, s, side) for side in own] for v, s, own in problems])

    def _solve(self, values: np.ndarray, softness: float, side: np.ndarray) -> np.ndarray:
        """Conjugate gradients, until the error is small in the norm that Newton's method feels."""
        solution, residual, direction = np.zeros_like(side), side.copy(), side
        square, energy = residual @ residual, 0.0
        for _ in range(_MOST_GRADIENT_STEPS):
            if not square > _GRADIENT_ACCURACY**2 * softness * energy:
                break
            image = self.forward(values * self.adjoint(direction[None]))[0] + softness * direction
            length = square / (direction @ image)
            solution += length * direction
            residual -= length * image
            energy += length * square
            square, last_square = residual @ residual, square
            direction = residual + square / last_square * direction
        return solution

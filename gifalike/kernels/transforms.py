"""Fourier transforms along one axis, in Gifa's conventions.

The forward sign is plus, the opposite of NumPy's; the zero frequency is not shifted, and the
number of stored values never changes. Complex data hold real and imaginary parts in turn.
"""

import numpy as np

from gifalike.kernels.hypercomplex import along, from_complex, to_complex


def complex_forward(values: np.ndarray, axis: int = -1) -> np.ndarray:
    """Return Z[m] = sum z[k] exp(+2 pi i k m / M).

    >>> complex_forward(np.array([0.0, 0, 1, 0, 0, 0, 0, 0]), 0) + 0
    array([ 1.,  0.,  0.,  1., -1.,  0.,  0., -1.])
    """
    points = to_complex(values, axis)
    spectrum = np.fft.ifft(points, None, axis, "forward", np.empty(points.shape, points.dtype))
    return from_complex(spectrum, axis)


def complex_inverse(values: np.ndarray, axis: int = -1) -> np.ndarray:
    return from_complex(np.fft.fft(to_complex(values, axis), axis=axis, norm="forward"), axis)


def real_forward(values: np.ndarray, axis: int = -1) -> np.ndarray:
    """Transform real data to half as many complex points, with the plus sign."""
    return _packed(np.fft.rfft(values, axis=axis).conj(), axis)


def real_inverse(values: np.ndarray, axis: int = -1) -> np.ndarray:
    """Undo `real_forward`, but for the highest frequency."""
    return _real_sum(to_complex(values, axis).conj(), axis) / (values.shape[axis] // 2)


def complex_to_real(values: np.ndarray, axis: int = -1) -> np.ndarray:
    """Transform a complex FID to the real part of its spectrum, zero-filled once."""
    return _real_sum(to_complex(values, axis), axis)


def real_to_complex(values: np.ndarray, axis: int = -1) -> np.ndarray:
    """Return the complex FID whose spectrum has this real part."""
    return _packed(np.fft.rfft(values, axis=axis) / (values.shape[axis] // 2), axis)


def phase_modulated(rows: np.ndarray) -> np.ndarray:
    """Transform down the columns of complex rows, centring the zero frequency, and mirror."""
    points = to_complex(rows) * np.resize([1, -1], len(rows))[:, None]
    return from_complex(np.fft.ifft(points, axis=0, norm="forward")[::-1])


def _packed(spectrum: np.ndarray, axis: int) -> np.ndarray:
    """Fold the first and the last point of a real transform, both real, into one."""
    first, last = along(axis, slice(0, 1)), along(axis, slice(-1, None))
    spectrum[first] = (spectrum[first].real - 1j * spectrum[last].real) / 2
    return from_complex(spectrum[along(axis, slice(-1))], axis)


def _real_sum(points: np.ndarray, axis: int) -> np.ndarray:
    """Return y[j] = Re sum z[m] exp(+2 pi i j m / N), for twice as many j as points."""
    doubled = np.fft.irfft(points, 2 * points.shape[axis], axis=axis, norm="forward")
    doubled += points[along(axis, slice(0, 1))].real  # irfft counts all but this one twice
    doubled /= 2
    return doubled

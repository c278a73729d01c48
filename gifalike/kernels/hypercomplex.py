"""Arrays that hold real and imaginary parts in turn along some axes.

Each such axis has an imaginary unit of its own, so a step along one axis treats the parts of
every other axis as separate lines.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

_REAL, _COMPLEX = np.dtype(float), np.dtype(complex)


def along(axis: int, index: int | slice | np.ndarray) -> tuple[Any, ...]:
    """Return an index that applies to one axis and leaves the others whole."""
    if axis < 0:
        return (..., index) + (slice(None),) * (-1 - axis)
    return (slice(None),) * axis + (index,)


def broadcast(weights: np.ndarray, axis: int, ndim: int) -> np.ndarray:
    """Shape a vector so that it multiplies along one axis."""
    return weights.reshape((-1,) + (1,) * (ndim - 1 - axis % ndim))


def parts(values: np.ndarray, axis: int) -> tuple[np.ndarray, np.ndarray]:
    """Return views of the real and the imaginary parts along an axis."""
    return values[along(axis, slice(0, None, 2))], values[along(axis, slice(1, None, 2))]


def interleave(real: np.ndarray, imaginary: np.ndarray, axis: int) -> np.ndarray:
    """The inverse of `parts`."""
    shape = list(real.shape)
    shape[axis] *= 2
    values = np.empty(shape)
    first, second = parts(values, axis)
    first[...], second[...] = real, imaginary
    return values


def to_complex(values: np.ndarray, axis: int = -1) -> np.ndarray:
    """Pair the values along an axis. Along the last axis the result may be a view.

    >>> to_complex(np.array([1.0, 2.0, 3.0, 4.0]))
    array([1.+2.j, 3.+4.j])
    """
    if axis in (-1, values.ndim - 1):
        return np.ascontiguousarray(values, _REAL).view(_COMPLEX)
    real, imaginary = parts(values, axis)
    points = np.empty(real.shape, complex)
    points.real, points.imag = real, imaginary
    return points


def from_complex(points: np.ndarray, axis: int = -1) -> np.ndarray:
    """The inverse of `to_complex`."""
    if axis in (-1, points.ndim - 1):
        return np.ascontiguousarray(points, _COMPLEX).view(_REAL)
    return interleave(points.real, points.imag, axis)


def product(first: np.ndarray, second: np.ndarray, axes: Sequence[int]) -> np.ndarray:
    """Multiply point by point, with a commuting imaginary unit for each of `axes`."""
    if not axes:
        return first * second
    axis, others = axes[0], axes[1:]
    (a, b), (c, d) = parts(first, axis), parts(second, axis)
    real = product(a, c, others) - product(b, d, others)
    return interleave(real, product(a, d, others) + product(b, c, others), axis)


def modulus(values: np.ndarray, axes: Sequence[int]) -> np.ndarray:
    """Return the root of the sum of the squares of each point's components."""
    for axis in axes:
        values = np.hypot(*parts(values, axis))
    return values


def resized(values: np.ndarray, shape: Sequence[int]) -> np.ndarray:
    """Cut, or pad with zeros, at the high end of each axis."""
    kept = tuple(slice(min(old, new)) for old, new in zip(values.shape, shape, strict=True))
    result = np.zeros(shape)
    result[kept] = values[kept]
    return result


def resized_lines(size: int, lines: np.ndarray) -> np.ndarray:
    """Cut, or pad with zeros, along the last axis."""
    result, kept = np.zeros((*lines.shape[:-1], size)), min(size, lines.shape[-1])
    result[..., :kept] = lines[..., :kept]
    return result


def real_parts(lines: np.ndarray) -> np.ndarray:
    return lines[..., ::2]

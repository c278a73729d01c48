"""Moving, mirroring and combining the values of an array."""

import numpy as np

from gifalike.kernels.hypercomplex import along, interleave, parts


def mirrored(values_a_point: int, lines: np.ndarray) -> np.ndarray:
    """Reverse the points along the last axis; the values of a point keep their order."""
    points = lines.reshape(*lines.shape[:-1], -1, values_a_point)
    return points[..., ::-1, :].reshape(lines.shape)


def signs(size: int, run: int) -> np.ndarray:
    """Return weights that change the sign of every second run of that many stored values.

    >>> signs(6, 2)
    array([ 1.,  1., -1., -1.,  1.,  1.])
    """
    return 1.0 - 2 * (np.arange(size) // run % 2)


def shifted(values: np.ndarray, by: int) -> np.ndarray:
    """Move the values away from the start of the last axis, or towards it; zeros come in."""
    result, size = np.zeros_like(values), values.shape[-1]
    if abs(by) < size:
        result[..., max(by, 0) : size + min(by, 0)] = values[..., max(-by, 0) : size - max(by, 0)]
    return result


def diagonal(values: np.ndarray, first: int, second: int) -> np.ndarray:
    """Return the diagonal of two axes, in the place of the first; the shorter is stretched."""
    steps = np.arange(max(values.shape[first], values.shape[second]))
    moved = np.moveaxis(values, (first, second), (0, 1))
    line = moved[steps * moved.shape[0] // len(steps), steps * moved.shape[1] // len(steps)]
    return np.moveaxis(line, 0, first)


def symmetrised(values: np.ndarray, mode: int) -> np.ndarray:
    """Combine a square array with its transpose: 1 the mean, 2 the smaller, 3 a smooth smaller."""
    a, b = values, values.T
    if mode == 1:
        return (a + b) / 2
    if mode == 2:
        return np.where(np.sign(a) == np.sign(b), np.where(np.abs(a) < np.abs(b), a, b), 0.0)
    squares = a * a + b * b
    return np.divide(a * b * (a + b), squares, out=np.zeros(a.shape), where=squares != 0)


def echo_antiecho_to_states(values: np.ndarray, axis: int) -> np.ndarray:
    """Turn each pair of lines (a, b) along an axis into (a + b, i (a - b)), i being the last's."""
    a, b = parts(values, axis)
    real, imaginary = parts(a - b, -1)
    return interleave(a + b, interleave(-imaginary, real, -1), axis)


def rows_for_columns(values: np.ndarray, band: slice) -> np.ndarray:
    """Replace a band of columns of a square array by the same band of rows."""
    result = values.copy()
    result[along(1, band)] = values[band].T
    block = values[band, band]
    result[band, band] = np.triu(block) + np.triu(block, 1).T
    return result

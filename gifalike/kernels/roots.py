"""The roots of prediction polynomials, and the damped lines that they stand for."""

import numpy as np

from gifalike.errors import GifaError

_ON_AXIS = 1e-7  # an imaginary part that Gifa takes for zero
_ROUND_OFF = 1e-11


def roots_of(coefficients: np.ndarray) -> np.ndarray:
    """Return the zeros of `z^p + a[1] z^(p-1) + ... + a[p]`, for each row of coefficients.

    >>> np.sort(roots_of(np.array([-5.0, 6.0])))
    array([2.+0.j, 3.+0.j])
    """
    size = np.abs(coefficients).max(axis=-1, keepdims=True)
    if np.all(np.abs(coefficients.imag) <= _ROUND_OFF * size):
        coefficients = coefficients.real
    order = coefficients.shape[-1]
    companion = np.zeros((*coefficients.shape, order), coefficients.dtype)
    companion[...] = np.eye(order, k=-1)
    companion[..., 0, :] = -coefficients
    return np.linalg.eigvals(companion).astype(complex)


def coefficients_of(roots: np.ndarray) -> np.ndarray:
    """The inverse of `roots_of`.

    Multiplying out the factors loses every digit at high orders, so the polynomial is evaluated
    round the unit circle and transformed.

    >>> coefficients_of(np.array([2.0, 3.0])).real
    array([-5.,  6.])
    """
    count = roots.shape[-1] + 1
    circle = np.exp(-2j * np.pi * np.arange(count) / count)
    with np.errstate(divide="ignore"):
        logarithm = np.log(1 - circle[:, None] * roots[..., None, :]).sum(axis=-1)
    return np.fft.ifft(np.exp(logarithm))[..., 1:]


def reflected(roots: np.ndarray) -> np.ndarray:
    """Move the roots outside the unit circle to their images inside it."""
    outside = np.maximum(np.abs(roots), 1)
    return roots / outside / outside


def angles(roots: np.ndarray) -> np.ndarray:
    """Return arguments in [0, 2π), with 0 for a root that is all but real and positive."""
    on_axis = (roots.real > 0) & (np.abs(roots.imag) < _ON_AXIS)
    return np.where(on_axis, 0.0, np.angle(roots) % (2 * np.pi))


def matched(first: np.ndarray, second: np.ndarray, count: int) -> np.ndarray:
    """Return the means of the closest pairs, best first, using no root twice."""
    gaps = np.abs(first[:, None] - second)
    means = np.empty(count, complex)
    for k in range(count):
        i, j = np.unravel_index(gaps.argmin(), gaps.shape)
        means[k] = (first[i] + second[j]) / 2
        gaps[i, :] = gaps[:, j] = np.inf
    return means


def pivoted(roots: np.ndarray, narrowness: float) -> tuple[np.ndarray, int]:
    """Keep the roots in a cone about the positive real axis, and turn pairs onto that axis.

    Noise splits two close real roots into `x ± iy`; `x ± y` gives nearly the same curve, and its
    slope can be read from the decay rates. Returns the roots and the number of pairs turned.

    >>> pivoted(np.array([0.8 + 0.1j, -0.5, 0.8 - 0.1j]), 6)
    (array([0.9+0.j, 0.7+0.j]), 1)
    """
    roots = roots[(roots.real > 0) & (np.abs(roots.imag) * narrowness < roots.real)]
    roots = np.where(np.abs(roots.imag) < _ON_AXIS, roots.real + 0j, roots)
    pairs = 0
    for upper in np.flatnonzero(roots.imag > 0):
        x, y = roots[upper].real, roots[upper].imag
        gaps = np.where(roots.imag < 0, np.abs(roots - roots[upper].conj()), np.inf)
        if gaps.min() < _ON_AXIS * x:
            top = x + y if x + y < 1 else x
            roots[upper], roots[gaps.argmin()] = top, top - 2 * y
            pairs += 1
    return roots, pairs


def amplitudes(points: np.ndarray, roots: np.ndarray) -> tuple[np.ndarray, float]:
    """Fit `x[m] = sum(c[k] z[k]^m)`; return `c` and the norm of the residual."""
    if not roots.all():
        raise GifaError("a root is zero, and stands for no line", "drop it with rtselect")
    gaps = np.abs(roots[:, None] - roots)
    if np.count_nonzero(gaps <= _ROUND_OFF * np.abs(roots)) > len(roots):
        raise GifaError("two roots are equal, so their amplitudes cannot be told apart")
    exponents = np.log(roots)
    # A growing line is counted from its end, so that no column overflows or swamps the others.
    start = np.where(exponents.real > 0, len(points) - 1, 0)
    lines = np.exp((np.arange(len(points))[:, None] - start) * exponents)
    weights = np.linalg.lstsq(lines, points)[0]
    return weights * lines[0], float(np.hypot.reduce(np.abs(points - lines @ weights)))


def damped_lines(amplitudes: np.ndarray, exponents: np.ndarray, length: int) -> np.ndarray:
    """Return `x[m] = sum(c[k] exp(s[k] m))`."""
    steps, signal = np.arange(length), np.zeros(length, complex)
    for amplitude, exponent in zip(amplitudes, exponents, strict=True):
        signal += amplitude * np.exp(exponent * steps)
    return signal

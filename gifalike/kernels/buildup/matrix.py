"""The relaxation matrix `R` of a spin system, whose NOESY volumes are `exp(-R t)`.

`pairs` has a row of two proton numbers, from 0, for each curve; a diagonal peak has one twice.
I. Solomon, Phys. Rev. 99 (1955) 559; S. Macura and R. R. Ernst, Mol. Phys. 41 (1980) 95.
"""

from typing import NamedTuple

import numpy as np

DIPOLAR = 5.6963e10  # (mu0 / 4 pi)^2 hbar^2 gamma^4 / 10 for two protons, in Å^6 / s^2
_LEAST_EIGENVALUE = 1e-3  # of a matrix of volumes; below it there is only noise
_MOST_EVALUATIONS = 200
_BLOCK = 1024  # curves made at once


class MatrixEstimate(NamedTuple):
    """`scale` is the volume of one proton at time zero; `rates` and `errors` are per proton."""

    rates: np.ndarray
    errors: np.ndarray
    scale: float
    converged: bool = True


def dipolar_rates(field_mhz: float, tumbling_s: float) -> tuple[float, float]:
    """Return the cross- and the auto-relaxation rate of two protons 1 Å apart.

    >>> round(dipolar_rates(600, 5e-9)[0], 2)
    -283.61
    """
    turn = 2e6 * np.pi * field_mhz * tumbling_s
    zero, single, double = (DIPOLAR * tumbling_s / (1 + (n * turn) ** 2) for n in range(3))
    return 6 * double - zero, zero + 3 * single + 6 * double


def separations(coordinates: np.ndarray) -> np.ndarray:
    return np.sqrt(sum(np.subtract.outer(along, along) ** 2 for along in coordinates.T))


def relaxation_matrix(
    coordinates: np.ndarray, field_mhz: float, tumbling_s: float, leak: float
) -> np.ndarray:
    """Return `R` for protons, at coordinates in Å, in a rigid molecule tumbling isotropically."""
    cross, auto = dipolar_rates(field_mhz, tumbling_s)
    apart = separations(coordinates)
    np.fill_diagonal(apart, np.inf)
    couplings = apart**-6
    return cross * couplings + np.diag(auto * couplings.sum(axis=1) + leak)


def volumes(rates: np.ndarray, pairs: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Return the curve of each pair, one a row."""
    decays, modes = np.linalg.eigh(rates)
    lost = np.expm1(-np.outer(decays, times))  # so that a cross peak is exactly 0 at time zero
    blocks = np.split(pairs, range(_BLOCK, len(pairs), _BLOCK))
    changes = np.concatenate([modes[block].prod(axis=1) @ lost for block in blocks])
    return changes + (pairs[:, :1] == pairs[:, 1:])


def _derivatives(modes: np.ndarray, quotients: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """Differentiate the `pairs` of a function of a symmetric matrix by its upper triangle.

    `quotients` holds the function's divided differences between the eigenvalues.
    """
    first, second = np.triu_indices(len(modes))
    weighted = modes[pairs[:, 0], :, None] * quotients * modes[pairs[:, 1], None, :]
    whole = modes @ weighted @ modes.T
    return whole[:, first, second] + whole[:, second, first] * (first != second)


def _symmetric(triangle: np.ndarray, count: int) -> np.ndarray:
    matrix = np.zeros((count, count))
    first, second = np.triu_indices(count)
    matrix[first, second] = matrix[second, first] = triangle
    return matrix


def _peak_matrices(curves: np.ndarray, pairs: np.ndarray) -> np.ndarray:
    """Return the symmetric matrix of volumes at each time; an unknown peak is 0."""
    count = pairs.max() + 1
    total, given = np.zeros((count, count, curves.shape[1])), np.zeros((count, count, 1))
    for one, other in (pairs.T, pairs.T[::-1]):
        np.add.at(total, (one, other), curves)
        np.add.at(given, (one, other), 1)
    return np.moveaxis(total / np.maximum(given, 1), -1, 0)


def initial_volume(times: np.ndarray, curves: np.ndarray, pairs: np.ndarray) -> float:
    """Return the volume of one proton at time zero; exactly, if every peak is known.

    The largest eigenvalue of the matrix of volumes decays as a single exponential.
    """
    largest = np.linalg.eigvalsh(_peak_matrices(curves, pairs))[:, -1]
    largest = np.maximum(largest, 1e-6 * np.abs(curves).max())
    line = np.polyfit(times / times.max(), np.log(largest), 1, w=largest / largest.max())
    return float(np.exp(line[1]))


def matrix_logarithm(
    time: float, peaks: np.ndarray, pairs: np.ndarray, scale: float, noise: float
) -> MatrixEstimate:
    """Return `-log(I) / t` from the volume of every pair at one time, and its errors."""
    count = pairs.max() + 1
    values, modes = np.linalg.eigh(_peak_matrices(peaks[:, None] / scale, pairs)[0])
    values = np.maximum(values, _LEAST_EIGENVALUE)
    rates = -(modes * np.log(values)) @ modes.T / time
    half = np.subtract.outer(np.log(values), np.log(values)) / 2
    quotients = 1 / (np.sqrt(np.outer(values, values)) * np.sinc(1j * half / np.pi).real)
    derivatives = _derivatives(modes, quotients, np.transpose(np.triu_indices(count)))
    errors = np.linalg.norm(derivatives, axis=1) * noise / scale / time
    return MatrixEstimate(rates, _symmetric(errors, count), scale)


def matrix_fit(
    times: np.ndarray,
    curves: np.ndarray,
    pairs: np.ndarray,
    scale: float,
    weakest: float,
    *,
    fit_scale: bool,
) -> MatrixEstimate:
    """Fit `scale exp(-R t)` to the known peaks at all times, over every element of `R`.

    Each cross rate has the sign of `weakest`, and at least its size.
    """
    from scipy.optimize import least_squares

    count, longest = pairs.max() + 1, times.max()
    times, curves, weakest = times / longest, curves / scale, weakest * longest
    first, second = np.triu_indices(count)
    size, sign = len(first), np.sign(weakest)
    # In these unknowns, cross rates are positive whichever the sign of the NOE.
    signs = np.where(first == second, 1, sign)
    lowest = np.r_[np.where(first == second, 0, abs(weakest)), [0.0] * fit_scale]
    start = (
        lowest + np.r_[np.where(first == second, 1.9, min(0.19, 1.5 / count)), [1.0] * fit_scale]
    )

    def unpacked(unknowns: np.ndarray) -> tuple[np.ndarray, float]:
        return _symmetric(signs * unknowns[:size], count), unknowns[-1] if fit_scale else 1.0

    def residuals(unknowns: np.ndarray) -> np.ndarray:
        rates, factor = unpacked(unknowns)
        return (factor * volumes(rates, pairs, times) - curves).T.ravel()

    def jacobian(unknowns: np.ndarray) -> np.ndarray:
        rates, factor = unpacked(unknowns)
        decays, modes = np.linalg.eigh(rates)
        gaps = np.maximum(np.abs(np.subtract.outer(decays, decays)), 1e-100)
        slower = np.minimum.outer(decays, decays)
        quotients = (np.exp(-slower * t) * np.expm1(-gaps * t) / gaps for t in times)
        columns = np.vstack([_derivatives(modes, q, pairs) for q in quotients]) * factor * signs
        return np.c_[columns, volumes(rates, pairs, times).T.ravel()] if fit_scale else columns

    fit = least_squares(residuals, start, jacobian, (lowest, np.inf), max_nfev=_MOST_EVALUATIONS)
    _, strengths, directions = np.linalg.svd(fit.jac, full_matrices=False)
    strengths = np.maximum(strengths, 1e-12 * strengths[0])
    noise = max(np.sqrt(2 * fit.cost / (curves.size - len(start))), 1e-8)
    errors = noise * np.linalg.norm(directions / strengths[:, None], axis=0)
    rates, factor = unpacked(fit.x)
    errors = _symmetric(errors[:size], count)
    return MatrixEstimate(rates / longest, errors / longest, scale * factor, fit.status > 0)

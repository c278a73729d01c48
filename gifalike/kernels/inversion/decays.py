"""Fitting one or two exponentials to many decays at once, and drawing the results as lines."""

from typing import NamedTuple

import numpy as np

from gifalike.kernels.peaks.marquardt import is_plausible

_MOST_STEPS = 400
_SINGULAR = 1e-14  # an eigenvalue of the matrix of correlations


class Fits(NamedTuple):
    """One row a decay. The parameters are amplitude, rate, amplitude, rate..."""

    parameters: np.ndarray
    errors: np.ndarray  # Gifa's: two standard deviations; 0 where the data do not fix them
    misfit: np.ndarray
    steps: int


def sum_of_decays(times: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    return (parameters[:, 0::2, None] * np.exp(-parameters[:, 1::2, None] * times)).sum(axis=1)


def fit_one(times: np.ndarray, decays: np.ndarray, weights: np.ndarray) -> Fits:
    """Fit one exponential to each row; `weights` are the reciprocals of the noise.

    >>> times = np.arange(6.0)
    >>> fit_one(times, 7 * np.exp(-0.3 * times)[None], np.ones(6)).parameters.round(6)
    array([[7. , 0.3]])
    """
    middle = abs(times[(len(times) - 1) // 2]) or np.abs(times).max() or 1.0
    start = np.column_stack([decays[:, 0], np.full(len(decays), 1 / middle)])
    return _fit(times, decays, weights, start)


def fit_two(times: np.ndarray, decays: np.ndarray, weights: np.ndarray, one: np.ndarray) -> Fits:
    """Fit two exponentials, starting on either side of the parameters of a single one."""
    return _fit(times, decays, weights, np.tile(one, 2) * [0.5, 3, 0.5, 1 / 3])


def _jacobian(times: np.ndarray, weights: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    jacobian = np.repeat(weights * np.exp(-parameters[:, 1::2, None] * times), 2, axis=1)
    jacobian[:, 1::2] *= -parameters[:, 0::2, None] * times
    return jacobian


def _normalised(jacobian: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return J'J with ones on its diagonal, and the norms that were divided out."""
    norms = np.linalg.norm(jacobian, axis=2)
    norms[norms == 0] = 1
    scaled = np.nan_to_num(jacobian / norms[..., None])
    return scaled @ scaled.swapaxes(1, 2), norms


@np.errstate(all="ignore")  # a step that overflows is rejected like any other bad one
def _fit(times: np.ndarray, decays: np.ndarray, weights: np.ndarray, start: np.ndarray) -> Fits:
    """The method of Levenberg and Marquardt, with a damping of its own for each row."""
    parameters, identity = start.copy(), np.eye(start.shape[1])
    residuals = weights * (decays - sum_of_decays(times, parameters))
    misfit, damping = np.square(residuals).sum(axis=1), np.full(len(decays), 1e-2)
    rows, steps = np.arange(len(decays)), 0
    while len(rows) and steps < _MOST_STEPS:
        jacobian = _jacobian(times, weights, parameters[rows])
        normal, norms = _normalised(jacobian)
        gradient = jacobian @ residuals[rows, :, None] / norms[..., None]
        move = np.linalg.solve(normal + damping[rows, None, None] * identity, gradient)[..., 0]
        trial = parameters[rows] + move / norms
        trial[:, 1::2] = np.abs(trial[:, 1::2])
        new_residuals = weights * (decays[rows] - sum_of_decays(times, trial))
        gain = misfit[rows] - np.square(new_residuals).sum(axis=1)
        better = rows[gain > 0]
        parameters[better], residuals[better] = trial[gain > 0], new_residuals[gain > 0]
        misfit[better] = np.square(residuals[better]).sum(axis=1)
        damping[rows] = np.maximum(damping[rows] * np.where(gain > 0, 0.2, 4), 1e-13)
        is_level = (np.abs(gain) <= 1e-13 * misfit[rows]) & (damping[rows] < 1)
        rows, steps = rows[~is_level & (damping[rows] < 1e10)], steps + 1
    return Fits(parameters, _errors(_jacobian(times, weights, parameters), misfit), misfit, steps)


def _errors(jacobian: np.ndarray, misfit: np.ndarray) -> np.ndarray:
    normal, norms = _normalised(jacobian)
    eigenvalues, vectors = np.linalg.eigh(normal)
    variances = (np.square(vectors) / eigenvalues[:, None, :]).sum(axis=2)
    points = jacobian.shape[2]
    noise = np.where(is_plausible(misfit, points), 1, np.sqrt(misfit / max(points - 2, 1)))
    errors = 2 * noise[:, None] * np.sqrt(variances) / norms
    return np.where((eigenvalues[:, :1] > _SINGULAR) & np.isfinite(errors), errors, 0)


def drawn_lines(
    amplitudes: np.ndarray, centres: np.ndarray, widths: np.ndarray, size: int
) -> np.ndarray:
    """Return a Gaussian line for each amplitude, whose sum is `size` times half of that.

    Centres count from 1. A line is the Fourier transform of a damped wave under a cosine bell,
    so it is never narrower than about a point, and one beyond an end folds in at the other.
    """
    k = np.arange(size)
    spread = np.pi * np.minimum(widths, 1e100)[:, None] * k / size
    envelope = np.exp(-np.square(spread) / (4 * np.log(2))) * np.cos(np.pi * k / (2 * size - 1))
    envelope[:, 0] = 0.5
    waves = envelope * np.exp(-2j * np.pi * k * (centres[:, None] - 1) / size)
    return amplitudes[:, None] * np.fft.ifft(waves, norm="forward").real

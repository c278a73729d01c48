"""The paper's procedure: bands from the two end spectra, then delays from the asynchronous map."""

import numpy as np

from gifalike.kernels.correlation import maps, model
from gifalike.kernels.correlation.global_fit import FARTHEST_DELAY, Problem
from gifalike.kernels.correlation.model import Bands
from gifalike.kernels.correlation.preparation import resampled

_DRAWS = 20


def even_rows(problem: Problem, rows: np.ndarray) -> np.ndarray:
    """Return a series as it is correlated: evenly spaced, and without its static part."""
    times = problem.times
    return problem.changes(resampled(times, rows, np.linspace(times[0], times[-1], len(times))))


def measured_map(problem: Problem) -> np.ndarray:
    return maps.asynchronous(even_rows(problem, problem.rows))


def model_map(problem: Problem, bands: Bands) -> np.ndarray:
    return maps.asynchronous(even_rows(problem, model.simulate(bands, problem.x, problem.times)))


def _fit_spectrum(
    problem: Problem, row: int, start: Bands, free_shape: bool
) -> tuple[np.ndarray, float]:
    """Return positions, heights and widths in one spectrum, and the Lorentzian share."""
    from scipy.optimize import least_squares

    count, time = len(start.delays), problem.times[[row]]
    guess = start.at(time)[..., 0]

    def unmoving(numbers: np.ndarray) -> Bands:
        positions, heights, widths = np.repeat(numbers[: 3 * count], 2).reshape(3, count, 2)
        share = numbers[-1] if free_shape else start.lorentzian
        return Bands(positions, heights, widths, start.delays, start.rate, share)

    def jacobian(numbers: np.ndarray) -> np.ndarray:
        slopes = model.derivatives(unmoving(numbers), problem.x, time)[:, 0]
        own = [slopes[first:-2:7] + slopes[first + 1 : -2 : 7] for first in (0, 2, 4)]
        return np.vstack([*own, slopes[-1]])[: len(numbers)].T

    # A weak spectrum hardly places its bands, so each is kept near where it starts.
    reach = np.array([guess[2] / 2, np.full(count, np.inf), guess[2] / 2])
    size = 3 * count + free_shape
    found = least_squares(
        lambda numbers: model.simulate(unmoving(numbers), problem.x, time)[0] - problem.rows[row],
        np.append(guess, start.lorentzian)[:size],
        jacobian,
        bounds=(np.append(guess - reach, 0)[:size], np.append(guess + reach, 1)[:size]),
        x_scale="jac",
        ftol=1e-6,
        max_nfev=50,
    )
    return found.x[: 3 * count].reshape(3, count), unmoving(found.x).lorentzian


def end_bands(problem: Problem, start: Bands) -> Bands:
    """Fit the last spectrum, then the first, and return bands that pass through both fits."""
    last, share = _fit_spectrum(problem, -1, start, free_shape=True)
    start = start._replace(lorentzian=share)
    first, _ = _fit_spectrum(problem, 0, start, free_shape=False)
    early, late = start.progress(problem.times[[0, -1]]).T
    change = (last - first) / np.maximum(late - early, 0.1)
    positions, heights, widths = np.stack([first - early * change, last + (1 - late) * change], -1)
    widths = np.maximum(widths, np.minimum(first[2], last[2])[:, None] / 2)
    return start._replace(positions=positions, heights=heights, widths=widths)


def fit_delays(problem: Problem, bands: Bands, held: int) -> Bands:
    """Match the asynchronous map by the delays alone, from no delay against the band `held`."""
    from scipy.optimize import least_squares

    target = measured_map(problem)
    upper = np.triu_indices(len(target), 1)
    size = np.linalg.norm(target[upper]) or 1.0
    anchor, others = bands.delays[held], len(bands.delays) - 1
    if not others:
        return bands

    def delayed(relative: np.ndarray) -> Bands:
        return bands._replace(delays=anchor + np.insert(relative, held, 0))

    found = least_squares(
        lambda relative: (model_map(problem, delayed(relative)) - target)[upper] / size,
        np.zeros(others),
        bounds=(-FARTHEST_DELAY, FARTHEST_DELAY),
        ftol=1e-6,
        max_nfev=30,
    )
    return delayed(found.x)


def map_fit(problem: Problem, start: Bands, held: int, noise: float) -> tuple[Bands, np.ndarray]:
    """Return the bands, and the errors of their delays from repeats on simulated noisy series.

    Single spectra cannot be fitted under an unknown static spectrum; `start` gives the ends then.
    """

    def run(data: Problem) -> Bands:
        return fit_delays(data, start if data.static else end_bands(data, start), held)

    problem, random = problem.thinned(), np.random.default_rng(0)
    clean = model.simulate(start, problem.x, problem.times)
    repeats = [run(problem._replace(rows=random.normal(clean, noise))) for _ in range(_DRAWS)]
    misses = np.array([each.delays - start.delays for each in repeats])
    return run(problem), np.sqrt(np.mean(misses**2, axis=0))

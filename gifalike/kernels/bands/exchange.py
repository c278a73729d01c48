"""The rate of isotope exchange, from a series in which one band decays."""

from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.bands.counting import BandSearch
from gifalike.kernels.bands.fitting import Model
from gifalike.kernels.bands.shapes import SHAPES, Shape
from gifalike.kernels.fit_statistics import covariance, straight_line

_MOST_BANDS = 12
DECAYING, REFERENCE, GROWING = range(3)  # the order of the named bands


class Semilog(NamedTuple):
    rate: float
    rate_error: float
    intercept: float
    points: np.ndarray  # ln(r(0) / r(t)); NaN where an area is not positive


def semilog_rate(times: np.ndarray, decaying: np.ndarray, reference: np.ndarray) -> Semilog:
    """Regress ln(r(0)/r(t)) on time with a free intercept, r being the ratio of two areas.

    >>> times = np.arange(4.0)
    >>> round(semilog_rate(times, np.exp(-0.3 * times), np.ones(4)).rate, 9)
    0.3
    """
    usable = (decaying > 0) & (reference > 0)
    if len(np.unique(times[usable])) < 3:
        raise GifaError(
            "both bands have a positive area at fewer than 3 times",
            hint="check their positions, and that the baseline is at 0",
        )
    points = np.full(len(times), np.nan)
    points[usable] = np.log(reference[usable] / decaying[usable])
    points -= points[usable][times[usable].argmin()]
    (intercept, rate), matrix = straight_line(times[usable], points[usable])
    return Semilog(float(rate), float(np.sqrt(matrix[1, 1])), float(intercept), points)


class GlobalExchange(NamedTuple):
    rate: float
    rate_error: float
    width: float
    positions: np.ndarray  # the named bands, then the others
    areas: np.ndarray  # of each band in each spectrum taken alone
    residuals: np.ndarray
    drift: float  # of the reference area, as a share of it; 0 if noise explains it
    converged: bool


def global_rate(
    x: np.ndarray,
    spectra: np.ndarray,
    times: np.ndarray,
    named: np.ndarray,
    width: float,
    shape: str,
    *,
    drifting: bool = False,
) -> GlobalExchange:
    """Fit all spectra at once, with one rate and one width.

    `named` are the positions of the decaying band, the reference and, if known, the growing
    band. The other bands are found in the mean spectrum. They are constant, but if no growing
    band is named any of them may grow. With `drifting`, each spectrum is first divided by its
    reference area.
    """
    from scipy.optimize import least_squares

    signal, span = np.abs(spectra).max(), np.abs(times).max()
    positions, width = _all_bands(x, spectra.mean(axis=0), named, width, shape)
    x_reduced, y, profile = (x - x[0]) / width, spectra / signal, SHAPES[shape]
    centres = (positions - x[0]) / width
    areas, drift = _separate_areas(profile.bands(x_reduced, centres, 1.0), y)
    start = semilog_rate(times / span, areas[:, DECAYING], areas[:, REFERENCE]).rate
    if drifting:
        if np.any(areas[:, REFERENCE] <= 0):
            raise GifaError("the reference band is missing from a spectrum")
        y, drift = y * (areas[:, REFERENCE].mean() / areas[:, [REFERENCE]]), 0.0
    problem = (x_reduced, y, times / span, profile, len(named) > GROWING)
    low = np.r_[-20, 0.2, centres - 1]
    high = np.r_[1e4, 5, centres + 1]
    guess = np.r_[np.clip(start, 0.1, 100), 1, centres]
    solution = least_squares(_residuals, guess, bounds=(low, high), args=problem, max_nfev=100)
    rate, stretch, *moved = solution.x
    error = np.sqrt(covariance(solution.jac, solution.fun, hidden=len(centres))[0, 0])
    return GlobalExchange(
        rate=rate / span,
        rate_error=error / span,
        width=stretch * width,
        positions=x[0] + width * np.array(moved),
        areas=areas * signal * width,
        residuals=solution.fun.reshape(y.shape) * signal,
        drift=drift,
        converged=solution.status > 0 and not solution.active_mask.any(),
    )


def _all_bands(
    x: np.ndarray, mean: np.ndarray, named: np.ndarray, width: float, shape: str
) -> tuple[np.ndarray, float]:
    from scipy.optimize import linear_sum_assignment

    search = BandSearch(x, mean, width, Model(shape), (width / 3, 3 * width))
    fit = search.run(_MOST_BANDS, known=named)
    distances = np.abs(named[:, None] - fit.positions) + width * (fit.areas <= 0)
    matched = linear_sum_assignment(distances)[1]
    for position, distance in zip(named, distances[range(len(named)), matched], strict=True):
        if distance > max(width, fit.widths[0]) / 2:
            found = ", ".join(f"{place:.5g}" for place in fit.positions[fit.areas > 0]) or "none"
            raise GifaError(f"there is no band near {position:g}", f"the bands found are {found}")
    return np.r_[fit.positions[matched], np.delete(fit.positions, matched)], float(fit.widths[0])


def _separate_areas(bands: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, float]:
    """Return the areas in each spectrum, and how much the reference varies beyond its noise."""
    inverse = np.linalg.pinv(bands)
    areas = y @ inverse.T
    noise = np.std(y - areas @ bands.T) * np.linalg.norm(inverse[REFERENCE])
    spread, mean = areas[:, REFERENCE].std(ddof=1), abs(areas[:, REFERENCE].mean())
    return areas, float(spread / mean) if spread > max(3 * noise, 1e-3 * mean) else 0.0


def _residuals(
    trial: np.ndarray, x: np.ndarray, y: np.ndarray, times: np.ndarray, shape: Shape, grows: bool
) -> np.ndarray:
    rate, width, positions = trial[0], trial[1], trial[2:]
    bands, left = shape.bands(x, positions, width), np.exp(-np.maximum(rate * times, -100))
    courses = np.ones((len(times), len(positions)))
    courses[:, DECAYING] = left
    if grows:
        courses[:, GROWING] = 1 - left
    else:
        bands = np.hstack([bands, bands[:, GROWING:]])
        courses = np.hstack([courses, courses[:, GROWING:] * left[:, None]])
    # Each term is a course times a band, so the normal equations factorise.
    gram = (courses.T @ courses) * (bands.T @ bands)
    amplitudes = np.linalg.lstsq(gram, np.sum(courses * (y @ bands), axis=0))[0]
    return (y - (courses * amplitudes) @ bands.T).ravel()

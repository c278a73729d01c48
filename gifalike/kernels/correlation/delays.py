"""The delays between bands, their errors, and the test of whether there are any."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gifalike.kernels.correlation import global_fit, map_fit, model, search
from gifalike.kernels.correlation.global_fit import SYSTEMATIC, Fit, Problem
from gifalike.kernels.correlation.model import Bands
from gifalike.kernels.fit_statistics import unit_covariance

SIGNIFICANT = 0.01
_BACKGROUND_WIDTHS = 2.0  # times the width of the band that changes most
_BACKGROUND_CHANGE = 0.05  # of a band's own size, or of the largest change
_RULED_OUT = 16  # a fit that is worse by this much χ² is no rival


class Delays(NamedTuple):
    """Bands are in rising order of their last position, and scaled as the problem is."""

    problem: Problem
    fit: Fit
    bands: Bands  # those of `fit`, or of the map fit
    errors: Bands  # of the global fit; each field holds the standard errors of that field
    reference: int  # the band that changes most
    delay_errors: np.ndarray  # against the reference
    in_step: Bands  # the best that one delay for all can do
    chi2_gain: float
    p_value: float
    noise: float

    @property
    def delays(self) -> np.ndarray:
        return self.bands.delays - self.bands.delays[self.reference]


def fit_bands(problem: Problem, start: Bands | Sequence[float] | int | None) -> Fit:
    """Fit from given bands, from their positions, from their number, or from nothing."""
    if start is None or isinstance(start, int):
        start = search.find_bands(problem, start)
    elif not isinstance(start, Bands):
        thinned = problem.thinned()
        rough = global_fit.fit(thinned, search.bands_at(thinned, start), rough=True)
        start = search.rerouted(thinned, rough).bands
    return global_fit.fit(problem, start)


def has_static_misfit(problem: Problem, fit: Fit) -> bool:
    """Whether the residuals share a spectrum, as they do when there is a background."""
    misses = problem.misses(fit.bands)
    shared = len(misses) * np.mean(misses.mean(axis=0) ** 2)
    by_chance = (1 + 4 * np.sqrt(2 / len(problem.x))) * misses.var(axis=0, ddof=1).mean()
    return not fit.exact and bool(shared > by_chance or fit.correlated > SYSTEMATIC)


def traces_background(problem: Problem, fit: Fit) -> bool:
    """Whether a band is broad and hardly changes. Its delay would only fit the noise."""
    changes, widths = band_changes(problem, fit.bands), fit.bands.widths.mean(axis=1)
    broad = widths > _BACKGROUND_WIDTHS * widths[changes.argmax()]
    means = model.each_band(fit.bands, problem.x, problem.times).mean(axis=1)
    sizes = np.maximum(np.linalg.norm(means, axis=1), changes.max())
    return bool(np.any(broad & (changes < _BACKGROUND_CHANGE * sizes)))


def _fit_in_step(problem: Problem, free: Fit) -> Fit:
    """Search as hard for a fit without delays as for one with them: a miss would fake a delay."""
    common = np.full(free.count, free.bands.delays[_strongest(problem, free.bands)])
    problem = problem._replace(in_step=True)
    found = global_fit.fit(problem, free.bands._replace(delays=common))
    gain = (found.squares / free.squares - 1) * problem.points
    if not problem.static or gain < free.count + 2 or free.is_hopeless(problem.points):
        return found
    thinned = problem.thinned()
    starts = [search.rerouted(thinned, global_fit.fit(thinned, found.bands, rough=True)).bands]
    if free.count <= thinned.most_bands:
        starts.append(search.find_bands(thinned, free.count))
    others = [global_fit.fit(problem, start) for start in starts]
    return min([found, *others], key=lambda each: each.squares)


def _rivals(problem: Problem, free: Fit) -> list[Fit]:
    """Return other minima that may fit as well, which only a free static spectrum allows."""
    if not problem.static or free.exact or free.is_hopeless(problem.points):
        return []
    thinned = problem.thinned()
    own = global_fit.fit(thinned, free.bands, rough=True).squares
    near = own * (1 + 2 * _RULED_OUT / thinned.points)
    close = [each for each in search.rivals(thinned, free) if each.squares < near]
    return [global_fit.fit(problem, each.bands) for each in close]


def _in_order(bands: Bands) -> Bands:
    return bands.chosen(np.argsort(bands.positions[:, 1]))


def assess(problem: Problem, free: Fit) -> Delays:
    """Test a fit against one with a single delay, and find its errors.

    Both allow for correlated residuals, which hold less information than their number suggests.
    """
    from scipy.special import chdtrc

    in_step = _fit_in_step(problem, free)
    minima = [free, global_fit.fit(problem, in_step.bands), *_rivals(problem, free)]
    free = min(minima, key=lambda each: each.squares)
    bands = _in_order(free.bands)
    variance = free.squares / (problem.points - 7 * free.count - 2) * free.correlated
    gain = max(in_step.squares - free.squares, 0) / variance if free.count > 1 else 0.0

    covariance = variance * unit_covariance(problem.jacobian(bands))
    reference = _strongest(problem, bands)
    differences = np.eye(free.count) - np.eye(free.count)[reference]
    relative = differences @ covariance[6:-2:7, 6:-2:7] @ differences.T
    errors = np.sqrt(np.abs(relative.diagonal()))
    if problem.static and gain and not free.exact:
        # A fit without delays that missed its minimum would fake a gain which the errors belie.
        delays = differences @ bands.delays
        gain = min(gain, abs(float(delays @ np.linalg.pinv(relative, hermitian=True) @ delays)))
    for other in minima:  # one that is worse by n² in χ² must lie within n errors
        if (worse := (other.squares - free.squares) / variance) < _RULED_OUT:
            apart = np.abs(differences @ (_in_order(other.bands).delays - bands.delays))
            errors = np.maximum(errors, apart / np.sqrt(max(worse, 1)))
    return Delays(
        problem=problem,
        fit=replace(free, bands=bands),
        bands=bands,
        errors=model.unflattened(np.sqrt(covariance.diagonal())),
        reference=reference,
        delay_errors=errors,
        in_step=in_step.bands,
        chi2_gain=gain,
        p_value=float(chdtrc(max(free.count - 1, 1), gain)),
        noise=float(np.sqrt(variance)),
    )


def by_map(found: Delays) -> Delays:
    """Replace the delays by those that match the asynchronous map. The test stays as it is."""
    bands, errors = map_fit.map_fit(found.problem, found.bands, found.reference, found.noise)
    in_step = bands._replace(delays=np.full_like(bands.delays, bands.delays[found.reference]))
    return found._replace(
        bands=bands, delay_errors=np.maximum(errors, found.delay_errors), in_step=in_step
    )


def band_changes(problem: Problem, bands: Bands) -> np.ndarray:
    """Return the root of the sum of squares by which each band varies along the series."""
    return np.sqrt(model.each_band(bands, problem.x, problem.times).var(axis=1).sum(axis=1))


def _strongest(problem: Problem, bands: Bands) -> int:
    return int(band_changes(problem, bands).argmax())

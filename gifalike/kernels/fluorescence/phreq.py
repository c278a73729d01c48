"""PHREQ: two bands from the straight line that their mixtures trace in a phase plane."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM, bands
from gifalike.kernels.fluorescence.quenching import Series

_GRID = np.linspace(LOWEST_NM, HIGHEST_NM, 701)
_MOST_WAVELENGTHS = 20
_LEAST_CONTRAST = 5


class PhasePlane(NamedTuple):
    """The plane of one triple of wavelengths. Each array has two columns."""

    wavelengths: np.ndarray
    points: np.ndarray  # one for each spectrum
    curve: np.ndarray  # of single bands
    crossings: np.ndarray


class PhreqFit(NamedTuple):
    positions: np.ndarray
    spread: np.ndarray  # the standard deviation over the triples
    triples: int
    plane: PhasePlane
    used: np.ndarray  # the indices of the wavelengths


def phreq(series: Series, median: bool = True) -> PhreqFit:
    """Return the median, or the mean, of the two positions over all triples of wavelengths."""
    _require_contrast(series.spectra)
    bright = series.spectra[0] >= 0.3 * series.spectra[0].max()
    kept = np.flatnonzero(bright & (series.spectra > 0).all(axis=0))
    if len(kept) < 5:
        raise GifaError("PHREQ needs at least 5 wavelengths above 30 % of the maximum")
    thinned = np.linspace(0, len(kept) - 1, min(len(kept), _MOST_WAVELENGTHS))
    series = series.at(used := kept[thinned.round().astype(int)])
    triples = np.array(list(combinations(range(len(thinned)), 3)))
    triples = triples[(np.diff(triples) >= 2).all(axis=1)]

    points = _phase_points(series.spectra, triples)
    curves = _phase_points(np.maximum(bands(series.wavelengths, _GRID), 1e-30), triples)
    pairs = _crossings(points, curves)
    usable = np.flatnonzero(np.isfinite(pairs).all(axis=1))
    if not len(usable):
        raise GifaError("PHREQ finds no two bands of which the spectra are mixtures")
    positions = (np.median if median else np.mean)(pairs[usable], axis=0)

    # The plane to show: the widest of the triples that agree best with the answer.
    typical = usable[np.argsort(np.abs(pairs[usable] - positions).sum(axis=1))]
    shown = max(typical[: 1 + len(usable) // 4], key=lambda row: np.diff(triples[row]).prod())
    ends = _phase_points(bands(series.wavelengths, pairs[shown]) + 1e-30, triples[[shown]])[0]
    plane = PhasePlane(series.wavelengths[triples[shown]], points[shown], curves[shown], ends)
    return PhreqFit(positions, pairs[usable].std(axis=0), len(usable), plane, used)


def _require_contrast(spectra: np.ndarray) -> None:
    if len(spectra) < 3:
        raise GifaError(f"PHREQ needs at least 3 spectra, not {len(spectra)}")
    first, second, third = np.linalg.svd(spectra, compute_uv=False)[:3]
    contrast = second / max(third, 1e-7 * first)
    if contrast < _LEAST_CONTRAST:
        raise GifaError(
            "PHREQ needs two components that are quenched differently, and the spectra do not "
            f"show them: the second singular value is {contrast:.2g} times the third, "
            f"and must be {_LEAST_CONTRAST} times",
            hint="method=sims does not need this",
        )


def _phase_points(spectra: np.ndarray, triples: np.ndarray) -> np.ndarray:
    """Return the outer intensities over the middle one, with shape (triples, spectra, 2)."""
    return (spectra[:, triples[:, ::2]] / spectra[:, triples[:, 1:2]]).transpose(1, 0, 2)


def _crossings(points: np.ndarray, curves: np.ndarray) -> np.ndarray:
    """Return the two positions at which each line meets its curve; NaN where one is missing."""
    centres = points.mean(axis=1, keepdims=True)
    frames = np.linalg.svd(points - centres, full_matrices=False)[2].transpose(0, 2, 1)
    reach = ((points - centres) @ frames)[..., 0]
    along, across = np.moveaxis((curves - centres) @ frames, -1, 0)
    row, node = np.nonzero(np.diff(across > 0))
    part = across[row, node] / (across[row, node] - across[row, node + 1])
    place = along[row, node] * (1 - part) + along[row, node + 1] * part
    position = _GRID[node] * (1 - part) + _GRID[node + 1] * part

    pairs = np.full((len(points), 2), np.nan)
    for end, beyond in enumerate((reach.min(axis=1)[row] - place, place - reach.max(axis=1)[row])):
        order = np.argsort(beyond)
        order = order[beyond[order] >= 0]
        rows, nearest = np.unique(row[order], return_index=True)
        pairs[rows, end] = position[order[nearest]]
    return np.sort(pairs, axis=1)

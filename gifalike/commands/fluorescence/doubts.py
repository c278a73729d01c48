"""The reasons to doubt a decomposition, in the user's terms."""

from collections.abc import Iterator

import numpy as np

from gifalike.errors import listed
from gifalike.kernels.fit_statistics import correlation_length
from gifalike.kernels.fluorescence import noise
from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM
from gifalike.kernels.fluorescence.decomposition import Decomposition, sims_count
from gifalike.kernels.fluorescence.global_fit import HIGHEST_KSV

_NATURAL_NM = (305, 360)  # from the most buried tryptophans to beyond those in water
_VAGUE_NM = 2.0
_MISFIT_PERCENT = 1.0
_ALIKE_NM = 1.0
_CAPPED_KSV = 0.999 * HIGHEST_KSV


def misfit_percent(found: Decomposition) -> float:
    """Return the rms residual, in per cent of the first spectrum's maximum."""
    series = found.series
    misses = series.spectra - found.best.model(series.wavelengths)
    return float(100 * np.sqrt(np.mean(misses**2)) / series.spectra[0].max())


def dissenters(found: Decomposition) -> list[str]:
    """Name the methods that put a band elsewhere: by over 1 nm and 3 standard errors."""
    best = found.best
    return [
        method
        for method, other in found.estimates.items()
        if np.any(
            np.abs(other.positions - best.positions)
            > np.maximum(_ALIKE_NM, 3 * np.hypot(other.position_errors, best.position_errors))
        )
    ]


def doubts(found: Decomposition) -> list[str]:
    return [*_of_fit(found), *_of_quenching(found), *_of_bands(found), *_of_methods(found)]


def _of_fit(found: Decomposition) -> Iterator[str]:
    series = found.series
    advice = "leave out scatter, the Raman line and tyrosine with from= or exclude="
    if len(found.outliers) >= noise.MOST_ROUNDS and noise.worst_outlier(series) is not None:
        yield f"outliers remain after {len(found.outliers)} wavelengths were treated; {advice}"
    elif len(found.outliers) > len(np.union1d(found.outliers, series.wavelengths)) / 4:
        yield f"over a quarter of the wavelengths were treated as outliers; {advice}"
    misses = series.spectra - found.best.model(series.wavelengths)
    # Few wavelengths cannot show a run of residuals, but a freer model shows the misfit.
    freer = series.spectra - noise.any_mixture(series)
    systematic = correlation_length(misses) > 2 or misses.std() > 3 * freer.std()
    if (percent := misfit_percent(found)) > _MISFIT_PERCENT and systematic:
        worst = series.wavelengths[np.abs(misses).max(axis=0).argmax()]
        yield (
            f"the bands do not fit: they miss by {percent:.2g} % rms, most at {worst:g} nm; "
            f"check the number of components and the spectral correction, and {advice}"
        )
    elif percent > 5 * _MISFIT_PERCENT:
        yield f"the spectra are too noisy: they scatter by {percent:.2g} % rms around the bands"


def _of_quenching(found: Decomposition) -> Iterator[str]:
    best, series = found.best, found.series
    if series.activities is None:
        if len(series.spectra) > 1:
            yield (
                "the series values are not concentrations, so this is not taken as a quenching "
                "series: the bands have free heights and no ksv; series sets the concentrations"
            )
        return
    is_capped = np.any(best.constants > _CAPPED_KSV)  # which spoils the test of the law
    if found.law_rejected and not is_capped:
        outcome = "prefer method=sims" if found.method == "global" else "SIMS is reported"
        yield (
            f"the heights do not follow the Stern-Volmer law (F = {found.law[0]:.3g}), as with "
            f"static quenching, lamp drift or a change in the protein; {outcome}"
        )
    for position, constant, error in zip(
        best.positions, best.constants, best.constant_errors, strict=True
    ):
        if np.isnan(constant):
            yield f"the heights of the band at {position:.1f} nm give no Stern-Volmer line"
        elif constant < -3 * error and constant * series.activities[-1] < -0.02:
            yield f"the band at {position:.1f} nm grows along the series: that is not quenching"
        elif constant > _CAPPED_KSV:
            yield (
                f"the ksv at {position:.1f} nm reaches {HIGHEST_KSV:g} L/mol, more than collisions "
                "give: the quencher binds, or the unit of the concentrations is wrong"
            )


def _of_bands(found: Decomposition) -> Iterator[str]:
    best = found.best
    for position, error, height in zip(
        best.positions, best.position_errors, best.heights.min(axis=1), strict=True
    ):
        band = f"the band at {position:.1f} nm"
        if height <= 0:
            yield f"{band} has no positive height; try fewer components"
        elif min(position - LOWEST_NM, HIGHEST_NM - position) < 0.05:
            yield f"{band} is on the limit of the search, and stands for other light"
        elif not _NATURAL_NM[0] <= position <= _NATURAL_NM[1]:
            yield f"{band} is outside the range of tryptophans, and may stand for other light"
        elif error > _VAGUE_NM:
            yield f"{band} is poorly placed: its error is {error:.2g} nm"
    if np.any(np.diff(best.positions) < _ALIKE_NM):
        yield "two bands lie in the same place; try fewer components"
    if len(found.series.spectra) == 1 and len(best.positions) == 3:
        yield "one spectrum cannot fix three bands; measure a quenching series"


def _of_methods(found: Decomposition) -> Iterator[str]:
    count = len(found.best.positions)
    if found.method == "global" and not found.global_fits[count].converged:
        yield "the global fit did not converge"
    rejected = "global" if found.law_rejected else ""
    if others := [method for method in dissenters(found) if method != rejected]:
        yield f"the methods disagree: {listed(others, 'and')} put the bands elsewhere"
    if found.method == "global" and (preferred := sims_count(found) or 0) > count:
        yield f"SIMS prefers {preferred} components to {count}"

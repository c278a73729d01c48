"""The reasons to doubt narrowed spectra."""

import numpy as np

from gifalike.commands import bands
from gifalike.commands.rows import in_rows
from gifalike.commands.spectra import Spectra
from gifalike.kernels.bands import filters
from gifalike.kernels.bands.counting import narrower_width
from gifalike.kernels.bands.narrowing import Narrower, Peaks
from gifalike.kernels.bands.shapes import WIDTH_PER_SIGMA

_MOST_EXCESS = 0.40
_MOST_NOISE_COST = 100
_LEAST_WINDOW_SIGMAS = 12.8
_CHECKED_WIDTHS = 2.5  # on each side of the strongest peak


def filter_warnings(narrower: Narrower, merit: filters.Merit) -> list[str]:
    warnings = []
    if merit.excess > _MOST_EXCESS:
        warnings.append(
            f"the band excess of {merit.excess:.3f} is above {_MOST_EXCESS:.2f}: side lobes will "
            "look like bands"
        )
    if merit.noise_cost > _MOST_NOISE_COST:
        warnings.append(
            f"the noise cost of {merit.noise_cost:.4g} is above {_MOST_NOISE_COST}: filtered noise "
            "will look like regular bands"
        )
    if merit.reduced_width < 1 and filters.is_undersampled(narrower.transfer, min(narrower.sigmas)):
        warnings.append("the step is too coarse for bands as narrow as this; they will ring")
    return warnings


def layout_warnings(spectra: Spectra, narrower: Narrower) -> list[str]:
    warnings = []
    least = _LEAST_WINDOW_SIGMAS * max(narrower.sigmas)
    if narrower.window is not None and narrower.window < least - 0.5:
        warnings.append(
            f"a window shorter than {bands.measure(least * spectra.step, spectra)} makes false "
            "bands, which repeat from sample to sample"
        )
    if not len(spectra.x[narrower.reliable(len(spectra.x))]):
        warnings.append("every point is within 3.4 widths of an end; narrow a longer region")
    return warnings


def width_warnings(spectra: Spectra, peaks: list[Peaks], narrower: Narrower) -> list[str]:
    """Check the stated width against the measured spectrum around the most prominent peak."""
    row = int(np.argmax([found.prominence.max(initial=0) for found in peaks]))
    if not len(peaks[row].index):
        return []
    index = peaks[row].index[peaks[row].prominence.argmax()]
    sigma = np.interp(index, (0, len(spectra.x) - 1), narrower.sigmas)
    place, width = spectra.x[0] + index * spectra.step, WIDTH_PER_SIGMA * sigma * spectra.step
    near = np.abs(spectra.x - place) <= _CHECKED_WIDTHS * width
    if not (fitted := narrower_width(spectra.x[near], spectra.rows[row, near], float(width))):
        return []
    return [
        f"the bands near {bands.measure(place, spectra)} seem only {fitted:.2g} wide: the width of "
        f"{width:.3g} is probably too large, and some peaks false"
    ]


def dip_warnings(
    spectra: Spectra,
    rows: np.ndarray,
    deviations: np.ndarray,
    narrower: Narrower,
    merit: filters.Merit,
) -> list[str]:
    """Name positive spectra with a dip that the lobes of two neighbouring bands cannot explain."""
    inner = rows[:, narrower.reliable(len(spectra.x))]
    allowed = 2.2 * merit.undershoot * inner.max(axis=1, initial=0) + 6 * deviations
    positive = spectra.rows.min(axis=1) > -0.02 * spectra.rows.max(axis=1)
    deep = positive & (inner.min(axis=1, initial=0) < -allowed - 0.03 * rows.max(axis=1))
    return [
        f"the result dips further below 0{in_rows(spectra, deep)} than bands of this "
        "width would make it: the width is probably too large, and some peaks false"
    ] * bool(deep.any())

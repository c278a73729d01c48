"""The noise of spectra after narrowing: from a blank, from a stated level, or from themselves."""

from typing import NamedTuple

import numpy as np

from gifalike.commands.companions import named_spectra
from gifalike.commands.rows import in_rows
from gifalike.commands.spectra import Spectra
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.narrowing import Narrower
from gifalike.kernels.noise import white_noise
from gifalike.language.arguments import Arguments, Options

_STRIDES_IN_WIDTH = 12
_LEAST_NOISE = 1e-7  # of the signal: what even computed data are taken to have


class Noise(NamedTuple):
    levels: np.ndarray  # the deviation in each raw spectrum, unless there are blanks
    blanks: np.ndarray | None = None

    def after(self, narrower: Narrower) -> np.ndarray:
        """Return the deviation in each filtered spectrum."""
        if self.blanks is None:
            return self.levels * narrower.noise_gain()
        deviations = narrower.noise_of_blank(self.blanks)
        if len(deviations) == len(self.levels):
            return deviations
        return np.full(len(self.levels), np.sqrt(np.mean(deviations**2)))


def pull_noise(engine: Engine, args: Arguments, options: Options, spectra: Spectra) -> Noise:
    """Follow the options `blank=` and `noise=`."""
    if "blank" in options and "noise" in options:
        raise GifaError("give blank= or noise=, not both")
    signal = np.abs(spectra.rows).max()
    if signal == 0:
        raise GifaError("the data are zero throughout, so there is no band to narrow")
    if (level := options.real("noise", None, low=1e-15 * signal, high=1e6 * signal)) is not None:
        return Noise(np.full(len(spectra.rows), level))
    levels = np.maximum(white_noise(spectra.rows), _LEAST_NOISE * signal)
    if "blank" not in options:
        return Noise(levels)
    blank = named_spectra(engine, args, options, "blank", spectra)
    blank = blank.between(spectra.x[0] - spectra.step / 2, spectra.x[-1] + spectra.step / 2)
    if abs(len(blank.x) - len(spectra.x)) > 1 or abs(blank.step / spectra.step - 1) > 0.02:
        raise GifaError(
            f"the blank has {len(blank.x)} points from {blank.extent()}, and the data have "
            f"{len(spectra.x)} from {spectra.extent()}",
            hint="measure it as the sample was measured; another step has other noise",
        )
    blank = blank.made_even(lambda _: None)  # the data's axis has had that notice
    if np.any(np.abs(np.diff(blank.rows, 2)).max(axis=1) <= 1e-14 * signal):
        raise GifaError("the blank has no noise")
    return Noise(levels, blank.rows)


def smoothing_warnings(spectra: Spectra, noise: Noise, width: float) -> list[str]:
    """Tell if the noise that was estimated from neighbouring points is too small."""
    stride = int(width / spectra.step / _STRIDES_IN_WIDTH)
    smooth = np.full(len(spectra.rows), "smoothed_over" in spectra.source.metadata)
    if 2 <= stride <= len(spectra.x) / 30:
        # Over such strides a band has next to no sixth difference, and noise still has.
        coarse = white_noise(spectra.rows[:, ::stride], order=6)
        smooth |= coarse > np.maximum(3 * noise.levels, 1e-4 * np.abs(spectra.rows).max())
    return [
        f"the data seem smoothed or interpolated{in_rows(spectra, smooth)}, so the noise is "
        "underestimated and peaks may be false; use the raw data, or give blank="
    ] * bool(smooth.any())

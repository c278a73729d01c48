"""The delay of Bruker's digital filters, as Gifa corrects it."""

import math

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.hypercomplex import real_parts, resized
from gifalike.kernels.phase import phased
from gifalike.kernels.rearrange import signs
from gifalike.kernels.transforms import complex_forward, real_to_complex

# By DSPFVS, then DECIM: the delay in complex points, times twice DECIM.
_DELAYS = {
    10: {
        2: 179, 3: 201, 4: 533, 6: 709, 8: 1097, 12: 1449, 16: 2225, 24: 2929, 32: 4481, 48: 5889,
        64: 8993, 96: 11809, 128: 18017, 192: 23649, 256: 36065, 384: 47329, 512: 72161, 768: 94689,
        1024: 144353, 1536: 189409, 2048: 288737,
    },
    11: {
        2: 184, 3: 219, 4: 384, 6: 602, 8: 852, 12: 1668, 16: 2312, 24: 3368, 32: 4656, 48: 6768,
        64: 9344, 96: 13568, 128: 18560, 192: 27392, 256: 36992, 384: 50040, 512: 73856,
        768: 110336, 1024: 147584, 1536: 220928, 2048: 295040,
    },
    12: {
        2: 184, 3: 219, 4: 384, 6: 602, 8: 852, 12: 1668, 16: 2292, 24: 3369, 32: 4616, 48: 6768,
        64: 9264, 96: 13568, 128: 18560, 192: 27392, 256: 36992, 384: 50040, 512: 73856,
        768: 110336, 1024: 147584, 1536: 220928, 2048: 295040,
    },
    13: {
        2: 11, 3: 17, 4: 23, 6: 35, 8: 47, 12: 71, 16: 95, 24: 143, 32: 191, 48: 287, 64: 383,
        96: 575,
    },
    14: {
        2: 60, 3: 90, 4: 118, 6: 179, 8: 244, 12: 360, 16: 492, 24: 724, 32: 980, 48: 1444,
        64: 1958, 96: 2886, 128: 3912, 192: 5768, 256: 7820, 384: 11532,
    },
    15: {
        4: 58, 6: 152, 8: 202, 12: 318, 16: 418, 24: 642, 32: 842, 48: 1290, 64: 1690, 96: 2586,
        128: 3386,
    },
}  # fmt: skip


def tabulated_delay(version: int, decimation: int, width_hz: float) -> float:
    """Return the delay in complex points for Bruker's DSPFVS and DECIM.

    >>> tabulated_delay(12, 16, 8000.0)
    71.625
    """
    if (version, decimation) == (15, 3) and width_hz >= 104_000:
        return 6600 / 360
    if version == 0 or decimation == 1:
        return 0.0
    if decimation not in _DELAYS.get(version, ()):
        raise GifaError(f"no delay is known for DSPFVS {version:g} with DECIM {decimation:g}")
    return _DELAYS[version][decimation] / (2 * decimation)


def dmx_delay(decimation: float) -> float:
    """Return the delay in complex points of the first DMX spectrometers."""
    is_power_of_two = math.frexp(decimation)[0] == 0.5
    return (70.5 if is_power_of_two else 185 / 3) - 15.5 / decimation


def without_delay(fids: np.ndarray, delay: float) -> np.ndarray:
    """Rebuild complex FIDs, along the last axis, from the real part of their corrected spectra."""
    size = fids.shape[-1]
    if size <= 2 * int(delay):
        raise GifaError(f"the FID has {size // 2} points, and the delay is {delay:.4g}")
    padded = resized(fids, (*fids.shape[:-1], 4 << ((size - 1).bit_length() - 1)))
    spectra = phased(complex_forward(padded * signs(padded.shape[-1], 2)), -1, 0, -360 * delay)
    rebuilt = real_to_complex(real_parts(spectra)) * signs(padded.shape[-1] // 2, 2)
    return rebuilt[..., : size - 2 * int(delay)]

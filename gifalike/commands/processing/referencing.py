"""Referencing an indirect axis from the proton axis."""

from dataclasses import replace

from gifalike.commands import require
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

# For 15N, 13C and 1H: the limits of its frequency over the proton's, and that ratio at 0 ppm.
_RATIOS = ((0.09, 0.11, 0.101329118), (0.24, 0.26, 0.251449530), (0.98, 1.02, 1.0))
_MOST_MOVED_PPM = 3.0  # a vendor's referencing is never further off: TMS lies 2.7 from DSS


@command("autocalib", origin=Origin.MACRO, example="examples/fid2d  freq 400 100.58 400  autocalib")
def autocalib(engine: Engine, args: Arguments) -> None:
    """Reference F1 of a 2D from its proton axis F2, by the ratio for 15N, 13C or 1H.

    The frequency of each axis must be that of its centre. Most vendors' files give that of
    0 ppm instead, so set the carriers with `freq` first.
    """
    data = require.dim(engine, 2)
    (f1, f2), size = data.axes, data.shape[1]
    ratio = f1.frequency_mhz / f2.known_frequency_mhz()
    exact = next((exact for low, high, exact in _RATIOS if low <= ratio <= high), None)
    if exact is None:
        raise GifaError("the frequency of F1 is not that of 15N, 13C or 1H")
    proton_zero_hz = 1e6 * f2.frequency_mhz - float(f2.hertz_at(size / 2, size))
    offset_hz = 1e6 * f1.frequency_mhz - exact * proton_zero_hz - f1.width_hz / 2
    if f1.label:  # only data from a vendor's file name their nucleus
        moved = (offset_hz - f1.offset_hz) / f1.frequency_mhz
        if abs(moved) > _MOST_MOVED_PPM:
            raise GifaError(
                f"this would move F1 by {moved:.4g} ppm, so the frequencies are not the carriers",
                hint="set those with freq, before any strip is cut",
            )
        engine.console.notice(f"F1 has moved by {moved:.3f} ppm")
    engine.store(data.with_axis(0, replace(f1, offset_hz=offset_hz)), rearranged=True)

"""The functions that convert between indices and units."""

from collections.abc import Callable

import numpy as np

from gifalike.commands import pull
from gifalike.data.axis import Axis
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.joined import Joined
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError
from gifalike.language.registry import function

_WHERE = "on an axis of the buffer of that dim; dim 0 is the joined file."


def _axis(engine: Engine, dim: float, number: float) -> tuple[Axis, int]:
    """Return the axis that a conversion names, and its size."""
    if int(dim) == 0:
        joined = engine.state(Joined)
        if not joined.joined:
            raise GifaError("dim 0 is the joined file, and no file is joined")
        axes, shape = joined.axes, joined.shape
    elif int(dim) in (1, 2, 3):
        axes, shape = engine.buffer(int(dim)).axes, engine.buffer(int(dim)).shape
    else:
        raise GifaError(f"the dim must be 0, 1, 2 or 3, not {dim:g}")
    index = 0 if len(shape) == 1 else int(number) - 1
    if not 0 <= index < len(shape):
        raise GifaError(f"the axis must be from 1 to {len(shape)}, not {number:g}")
    return axes[index], shape[index]


def _conversion(usage: str, what: str, convert: Callable[[float, Axis, int], object]) -> None:
    name = usage.partition("(")[0]

    def run(engine: Engine, x: float, dim: float, axis: float) -> float:
        along, size = _axis(engine, dim, axis)
        if along.listed is None or "x" in name:
            return convert(x, along, size)  # type: ignore[return-value]
        if "i" not in name:
            raise GifaError("the axis has coordinates of its own, and no spectrometer frequency")
        along = along.listed_in(pull.SUFFIXES[name.strip("i").replace("to", "")])
        return float(along.coordinate_at(x, size) if name[0] == "i" else along.index_of(x, size))

    function(usage, help=f"{what} {_WHERE}")(run)


def _hertz(index: float, axis: Axis, size: int) -> float:
    return float(axis.hertz_at(index, size)) if size > 1 else 0.0


_conversion("itoh(index, dim, axis)", "From an index to Hz,", _hertz)
_conversion("htoi(hz, dim, axis)", "From Hz to an index,", lambda x, a, n: a.index_of_hertz(x, n))
_conversion(
    "itop(index, dim, axis)",
    "From an index to ppm,",
    lambda x, a, n: _hertz(x, a, n) / a.known_frequency_mhz(),
)
_conversion(
    "ptoi(ppm, dim, axis)",
    "From ppm to an index,",
    lambda x, a, n: a.index_of_hertz(x * a.frequency_mhz, n),
)
_conversion("htop(hz, dim, axis)", "From Hz to ppm,", lambda x, a, n: x / a.known_frequency_mhz())
_conversion("ptoh(ppm, dim, axis)", "From ppm to Hz,", lambda x, a, n: x * a.frequency_mhz)
_conversion("itos(index, dim, axis)", "From an index to seconds,", lambda x, a, n: a.seconds_at(x))
_conversion(
    "stoi(s, dim, axis)", "From seconds to an index,", lambda x, a, n: a.index_of_seconds(x)
)
_conversion(
    "itox(index, dim, axis)",
    "From an index to the axis's own unit (ppm for an NMR spectrum, seconds for a FID),",
    lambda x, a, n: a.coordinate_at(x, n),
)
_conversion(
    "xtoi(x, dim, axis)", "From the axis's own unit to an index,", lambda x, a, n: a.index_of(x, n)
)


@function("itod(index, dim, axis)", help=f"From an index to a damping, {_WHERE}")
def itod(engine: Engine, index: float, dim: float, axis: float) -> float:
    low, decades, steps = _damping_scale(engine, dim, axis)
    return low * np.power(10.0, decades * (index - 1) / steps)


@function("dtoi(damping, dim, axis)", help=f"From a damping to an index, {_WHERE}")
def dtoi(engine: Engine, damping: float, dim: float, axis: float) -> float:
    low, decades, steps = _damping_scale(engine, dim, axis)
    if damping / low <= 0 or decades == 0:
        raise GifaError(f"no index has the damping {damping:g}")
    return 1 + steps * np.log10(damping / low) / decades


def _damping_scale(engine: Engine, dim: float, axis: float) -> tuple[float, float, int]:
    size, damping = _axis(engine, dim, axis)[1], engine.state(Damping)
    if damping.low * damping.high <= 0:
        raise GifaError("the limits of the damping axis must be above 0", "set dmin and dmax")
    return damping.low, np.log10(damping.high / damping.low), max(size - 1, 1)


@function("itot(index)")
def itot(engine: Engine, index: float) -> float:
    """TAB at a fractional index, held constant beyond its ends."""
    tab = engine.state(SideBuffers).tab
    return float(np.interp(index, np.arange(1, len(tab) + 1), tab))


@function("ttoi(value)")
def ttoi(engine: Engine, value: float) -> float:
    """The fractional index at which TAB, rising or falling, first reaches a value."""
    tab = engine.state(SideBuffers).tab
    short = (value - tab) * (1 if tab[-1] >= tab[0] else -1)
    reached = np.flatnonzero(short <= 0)
    if not reached.size:
        return float(len(tab))
    after = reached[0]
    return after + short[after - 1] / (short[after - 1] - short[after]) if after else 1.0

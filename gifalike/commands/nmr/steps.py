"""The steps of `autoproc` for which Gifa has no command."""

import math
from dataclasses import replace

import numpy as np

from gifalike.commands import pull, require
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import fid
from gifalike.kernels.autophase import turned
from gifalike.kernels.hypercomplex import along, from_complex, to_complex
from gifalike.kernels.rearrange import echo_antiecho_to_states
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command("undelay", origin=Origin.NEW, example="examples/fid1d  ft_sim undelay")
def undelay(engine: Engine, args: Arguments) -> None:
    """Take the delay of the digital filter out of a complex spectrum, along the last axis.

    The delay, which may be a fraction of a point, came with the FID. It is taken out once: a
    second `undelay` does nothing. Use it after the transform and before `phase`.
    """
    data = engine.current
    axis = data.axes[-1]
    require.complex(data, data.dim - 1)
    if axis.domain == "time":
        raise GifaError("the data are still a FID", hint="transform them first, as with ft_sim")
    if not axis.filter_delay:
        engine.console.notice("the data have no filter delay to take out")
        return
    points = turned(to_complex(data.values), (0, -360 * axis.filter_delay))
    engine.store(data.with_axis(-1, replace(axis, filter_delay=0.0), from_complex(points)))


@command("firstpoint FACTOR {AXES}", origin=Origin.NEW, example="examples/fid2d  firstpoint 0.5 f1")
def firstpoint(engine: Engine, args: Arguments) -> None:
    """Multiply the first point of a FID, with its imaginary part, by FACTOR.

    If sampling starts at time zero, 0.5 takes an offset out of the spectrum's baseline.
    """
    data = engine.current
    factor = args.real("factor", 0.5)
    values = data.values.copy()
    for number in pull.axes(args, data.dim, ("F12", "F123")):
        values[along(number, slice(data.axes[number].step))] *= factor
    engine.store(data.with_values(values))


@command("notch WIDTH", origin=Origin.NEW, example="examples/fid1d  notch 50")
def notch(engine: Engine, args: Arguments) -> None:
    """Take the signal at the carrier, such as water, out of complex FIDs along the last axis.

    WIDTH is the full width of the notch at half its depth, in Hz. With 0 only a constant is
    subtracted, the mean of the last quarter. The delay of a digital filter is allowed for.
    """
    data = engine.current
    axis = data.axes[-1]
    width = args.real("width", 0.0, low=0, high=abs(axis.known_width_hz()) / 2)
    require.complex(data, data.dim - 1)
    if not axis.in_time:
        raise GifaError("the last axis is not that of a FID", hint="use notch before the transform")
    fids, start = to_complex(data.values), max(0, math.ceil(axis.filter_delay))
    if fids.shape[-1] < start + 4:
        raise GifaError(f"this needs at least {start + 4} points, and there are {fids.shape[-1]}")
    if width:
        fids = fid.without_carrier(fids, width / abs(axis.width_hz), max(axis.filter_delay, 0))
    else:
        fids = fid.without_offset(fids, start)
    engine.store(data.with_values(from_complex(fids)))


@command("antiecho AXIS", origin=Origin.NEW, example="examples/fid3d  antiecho f2")
def antiecho(engine: Engine, args: Arguments) -> None:
    """Turn the echo and antiecho FIDs along an indirect axis into States pairs.

    This is `conv_n+p` for either indirect axis of a 3D as well; the axis becomes complex.
    If the file said that the antiecho comes first, that is allowed for.
    """
    data = require.dim(engine, 2, 3)
    number = pull.axis(args, data.dim, ("F1", None))
    if number == data.dim - 1:
        raise GifaError(f"{pull.axis_name(number)} is the acquisition axis, not an indirect one")
    require.complex(data, data.dim - 1)
    require.even(data, number)
    axis = data.axes[number].relabelled(True, data.shape[number])
    values = echo_antiecho_to_states(data.values, number)
    if axis.acquisition == "antiecho-echo":
        values[along(number, slice(1, None, 2))] *= -1
    engine.store(data.with_axis(number, replace(axis, acquisition="states"), values))


def strongest_row(data: Dataset) -> np.ndarray:
    """Return the complex spectrum of a series, or of 1D data, that has the most signal."""
    rows = to_complex(data.values).reshape(-1, data.shape[-1] // 2)
    return rows[np.abs(rows).sum(axis=1).argmax()]

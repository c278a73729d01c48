"""Spectra from FIDs by maximum entropy."""

import math
from collections.abc import Sequence
from functools import reduce

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.side import getter
from gifalike.commands.inversion import runs
from gifalike.commands.processing.filter import update_filter
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.inversion import Inversion
from gifalike.engine.side_buffers import SideBuffers, stretches
from gifalike.errors import GifaError
from gifalike.kernels.inversion.entropy import maximum_entropy
from gifalike.kernels.inversion.fourier import FourierModel
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command

MOST_VALUES = 2**24

_EXAMPLE = "dim 1 itype 1 chsize 64 zero  unit hz  simun 9 2000 90 0  noise 0.1  maxent 128"


def _require_fid(engine: Engine, fid: Dataset) -> None:
    require.dim(engine, 1, 2)
    require.complex(fid, *range(fid.dim))
    side = engine.state(SideBuffers)
    if side.channels > 1 and (side.filter_mode != 2 or fid.dim > 1):
        raise GifaError("more than one channel needs dim 1 and filter 2")


def _filters(engine: Engine, shape: tuple[int, ...]) -> np.ndarray:
    """Return the factor of each stored value, for each channel."""
    side = engine.state(SideBuffers)
    if side.filter_mode < 2:
        update_filter(engine, shape)
    vectors = side.filter_values(side.channels * sum(shape)).reshape(side.channels, -1)
    runs.require_moderate(vectors, "the values of the filter")
    filters = np.array([reduce(np.outer, stretches(vector, shape)) for vector in vectors])
    if side.filter_mode == 2:
        for number, one in enumerate(filters, 1):
            if not one.any():
                raise GifaError(
                    f"FILTER is all zero in channel {number}", "fill it with put filter"
                )
            one /= np.abs(one).max()
            one /= np.sqrt(np.mean(one**2))
    if engine.state(Inversion).hidden_value is not None:
        filters.reshape(side.channels, -1)[:, 0] = 1
    return filters


def _weights(engine: Engine, shape: tuple[int, ...]) -> np.ndarray:
    vector = engine.state(SideBuffers).window_values(sum(shape))
    weights = np.array(reduce(np.outer, stretches(vector, shape)))
    if engine.state(Inversion).hidden_value is not None:
        weights.flat[0] = 1
    return weights


def _channel_shape(engine: Engine) -> list[int]:
    """Return the shape of each of the spectra that the current data hold end to end."""
    (first, *others), channels = engine.current.shape, engine.state(SideBuffers).channels
    if first % channels:
        raise GifaError(f"{first} values are not {channels} channels of equal size")
    return [first // channels, *others]


def _rebuild(engine: Engine, fid: Dataset, shape: Sequence[int]) -> None:
    _require_fid(engine, fid)
    noise, channels = runs.noise_of(engine), engine.state(SideBuffers).channels
    if channels * max(math.prod(shape), fid.values.size) > MOST_VALUES:
        raise GifaError(f"the data and the result may each have up to {MOST_VALUES:,} values")
    if any(axis.filter_delay for axis in fid.axes):
        engine.console.warn(
            "the FID was read with a filter delay; unless that is corrected, it is not phased"
        )
    if any(size < stored for size, stored in zip(shape, fid.shape, strict=True)):
        engine.console.warn(
            "a spectrum with fewer points than the FID has values can seldom fit it"
        )
    with engine.transaction():
        weights = _weights(engine, fid.shape)
        gains = runs.require_moderate(_filters(engine, fid.shape) * weights, "the weights")
        data = (runs.in_noise_units(engine, fid.values, weights) * weights).reshape(1, -1)
        solution = maximum_entropy(
            FourierModel(shape, gains),
            data,
            data.size,
            progress=lambda share: engine.console.progress(int(100 * share), 100, "maxent"),
        )
        engine.console.progress(100, 100)
        axes = [axis.transformed(False, "frequency") for axis in fid.axes]
        spectrum = fid.with_values(noise * solution.values.reshape(-1, *shape[1:]), axes)
        advice = "Check the phase and the noise, and that lb and gb are below the line widths"
        runs.finish(engine, "maxent", fid, spectrum, solution, advice)


@command(
    "maxent SIZE1 {SIZE2}",
    example=_EXAMPLE,
    help=f"""\
Replace a phased FID by the positive spectrum of greatest entropy that fits it within `noise`.

The lines are narrowed by the filter: see `filter`, `lb`, `gb` and `jcons`. An earlier `em` or
`gm` counts as `lb` or `gb`. Points that `window` masks are ignored. A line's sum is its
amplitude at time 0. The first point should be halved, or the baseline rises.

{runs.LEAVES}""",
)
def maxent(engine: Engine, args: Arguments) -> None:
    fid = require.dim(engine, 1, 2)
    shape = [
        args.integer(what, 1 << (size - 1).bit_length(), low=2)
        for what, size in zip(pull.per_axis("size", fid.dim), fid.shape, strict=True)
    ]
    _rebuild(engine, fid, shape)


@command("maxentcont", example=f"{_EXAMPLE}  noise 0.05  maxentcont")
def maxentcont(engine: Engine, args: Arguments) -> None:
    """Run `maxent` again on the DATA buffer, with the present settings and sizes."""
    _rebuild(engine, runs.data_to_continue(engine, "maxent"), _channel_shape(engine))


@command("residue", example=f"{_EXAMPLE}  residue")
@getter("residue")
def residue(engine: Engine, args: Arguments) -> None:
    """Replace a spectrum by its FID, as `maxent` models it, less the FID in the DATA buffer."""
    if not engine.state(Inversion).last_command:
        raise GifaError("maximum entropy has not been run yet")
    require.real(spectrum := engine.current)
    _require_fid(engine, fid := runs.kept_data(engine))
    with engine.transaction():
        model = FourierModel(_channel_shape(engine), _filters(engine, fid.shape))
        modelled = model.forward(spectrum.values.reshape(1, -1)).reshape(fid.shape)
        engine.store(fid.with_values(modelled - fid.values))

"""Gifa's baseline corrections, and solvent removal by the same means."""

from dataclasses import replace

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.processing.bcorr_settings import SPECTRUM, bcorrp0
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.points import Points
from gifalike.engine.side_buffers import SideBuffers, stretches
from gifalike.errors import GifaError
from gifalike.kernels.bcorr import BaselineSettings, flattened, on_lines, pivot_baseline
from gifalike.kernels.hypercomplex import interleave, parts, resized
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command("bcorr 1|2|3 ARGUMENT...", example=f"{SPECTRUM}  bcorr 2 3 20 180 400 500 0")
def bcorr(engine: Engine, args: Arguments) -> None:
    """Subtract a baseline from each line along a real axis.

    `bcorr 1 RADIUS {AXIS} PIVOT... 0` fits a straight line to the means within RADIUS of the
    pivots, and `bcorr 2` a natural spline. `bcorr 3 {AXIS}` finds the baseline by itself; see
    `bcorrp`.
    """
    data = engine.current
    mode = args.choice("mode", (1, 2, 3), 1)
    radius = args.integer("radius", 1, low=0) if mode < 3 else 0
    axis = pull.axis(args, data.dim, ("F1", "F1"))
    require.real(data, axis)
    require.finite(data.values)
    if mode == 3:
        window = engine.state(SideBuffers).window_values(sum(data.shape))
        breaks, settings = stretches(window, data.shape)[axis] == 0, engine.state(BaselineSettings)
        values = on_lines(data.values, axis, lambda rows: flattened(rows, settings, breaks))
    else:
        pivots, radius = _pull_pivots(engine, args, data, axis), min(radius, data.shape[axis])
        if len(pivots) < (needed := 1 if mode == 1 else 3):
            raise GifaError(f"{needed} or more different pivots are needed, not {len(pivots)}")
        values = on_lines(
            data.values, axis, lambda rows: rows - pivot_baseline(rows, pivots, radius, mode == 2)
        )
    engine.store(data.with_values(values))


def _pull_pivots(engine: Engine, args: Arguments, data: Dataset, axis: int) -> np.ndarray:
    """Pull the pivots; each `%` is the next clicked point, and 0 after the last."""
    on_last_axis, pivots = axis == data.dim - 1, []
    clicks = [0.0, *(point.x if on_last_axis else point.y for point in engine.state(Points).stack)]
    while pivot := pull.point_or_zero(args, data, axis, "pivot (0 ends the list)", clicks[-1]):
        pivots.append(pivot - 1)
        if pivot == pull.nearest(clicks[-1]):
            clicks.pop()
    return np.unique(pivots)


_SOLVENT_MODES = (
    "moving_average",
    "polynomial",
    "polynomial+moving_average",
    "moving_average+polynomial",
)


@command(
    "flat_solvent MODE", origin=Origin.MACRO, example="examples/fid1d  flat_solvent polynomial"
)
def flat_solvent(engine: Engine, args: Arguments) -> None:
    """Remove a solvent on resonance from each FID, as a baseline. Ends with `bcorrp0`.

    MODE is `moving_average`, `polynomial`, or both in either order, joined by `+`.
    """
    data = require.dim(engine, 1, 2)
    presets = {
        "polynomial": BaselineSettings(segm1=0),
        "moving_average": replace(BaselineSettings().moving_average_preset(), segm1=0),
    }
    steps = [presets[name] for name in args.keyword("mode", _SOLVENT_MODES).split("+")]

    def correct(rows: np.ndarray) -> np.ndarray:
        for settings in steps:
            rows = flattened(rows, settings)
        return rows

    def correct_parts(rows: np.ndarray) -> np.ndarray:
        size = rows.shape[1]
        padded = resized(rows, (len(rows), max(2, 1 << (size - 1).bit_length())))
        real, imaginary = parts(padded, 1)
        return interleave(correct(real), correct(imaginary), 1)[:, :size]

    work = correct_parts if data.axes[-1].complex else correct
    engine.store(data.with_values(on_lines(data.values, -1, work)))
    bcorrp0(engine, args)

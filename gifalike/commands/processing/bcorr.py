"""Gifa's baseline corrections, their settings, and solvent removal."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.settings import setting
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.points import Points
from gifalike.engine.side_buffers import SideBuffers, stretches
from gifalike.errors import GifaError
from gifalike.kernels.bcorr import BaselineSettings, flattened, pivot_baseline
from gifalike.kernels.hypercomplex import interleave, parts, resized
from gifalike.language.arguments import Arguments
from gifalike.language.registry import REGISTRY, Origin, command

_BLOCK_VALUES = 2**18  # corrected at a time, to bound the memory of the intermediate arrays
_SPECTRUM = "examples/fid1d  ft real"


def on_lines(values: np.ndarray, axis: int, work: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """Apply a function of rows to every line along an axis."""
    lines = np.array(np.moveaxis(values, axis, -1), order="C")
    rows = lines.reshape(-1, lines.shape[-1])
    count = max(1, _BLOCK_VALUES // rows.shape[1])
    for start in range(0, len(rows), count):
        rows[start : start + count] = work(rows[start : start + count])
    return np.moveaxis(lines, -1, axis)


@command("bcorr 1|2|3 ARGUMENT...", example=f"{_SPECTRUM}  bcorr 2 3 20 180 400 500 0")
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


_STORED = " Only stored: every kind of `segm1` uses one detection, by the slope."
_SETTINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "blocbase": ("widths grow with every so many points of a line.", {"low": 1, "high": 4096}),
    "blciter": ("the most passes.", {"low": 1, "high": 10}),
    "blcw": ("passes stop when the baseline's rms is this fraction of the line's.", {}),
    "smooth1": ("1 and 11 smooth before detecting signal.", {"allowed": (0, 1, 10, 11)}),
    "winma": ("the half-width of that smoothing.", {"low": 0}),
    "levelhyste": (f"a dead band.{_STORED}", {"low": 0}),
    "segm1": (
        "0 takes every point as baseline; others detect signal, and above 10 drop short runs.",
        {"allowed": (0, 1, 2, 3, 4, 11, 12, 13, 14)},
    ),
    "blcu": ("the slopes within this many deviations give the noise.", {}),
    "blcv": ("a slope within this many deviations is baseline.", {}),
    "sdb": (f"the slope below which a point is baseline.{_STORED}", {}),
    "scb": (f"the curvature below which a point is baseline.{_STORED}", {}),
    "sds": (f"the slope above which a point is signal.{_STORED}", {}),
    "scs": (f"the curvature above which a point is signal.{_STORED}", {}),
    "dcalgo": (f"what to cluster on.{_STORED}", {"allowed": (1, 10, 11, 100, 101, 110, 111)}),
    "dcdistance": (f"the distance between clusters.{_STORED}", {"allowed": (0, 1)}),
    "dciter": (f"the iterations of the clustering.{_STORED}", {"low": 0}),
    "dcfactor": (f"a factor of the clustering.{_STORED}", {"low": 0}),
    "morphob": ("runs of baseline shorter than this half-width become signal.", {"low": 0}),
    "morphos": ("runs of signal shorter than this half-width become baseline.", {"low": 0}),
    "segm2": (
        "fit the polynomial in pieces: 1 split where WINDOW is 0, 2 at peaks on a step.",
        {"allowed": (0, 1, 2)},
    ),
    "levelsegm2": ("the least such step, over the line's rms.", {"low": 0}),
    "winsegm2": ("the width over which a step is measured.", {"low": 0}),
    "approx": (
        "0 a moving mean, 1 a polynomial, 100 a mean that hangs under the peaks; "
        "add 10 to bridge the signal with straight lines first.",
        {"allowed": (0, 1, 10, 11, 100, 110)},
    ),
    "winlin": ("the half-width of the mean taken before bridging.", {"low": 0}),
    "winma2": ("the half-width of the moving mean that gives the baseline.", {"low": 0}),
    "iterma2": ("how often that mean is taken.", {"low": 0, "high": 1000}),
    "degre": ("the degree of the polynomial.", {"low": 0, "high": 10}),
}

for _name, (_help, _limits) in _SETTINGS.items():
    setting(
        f"{_name} VALUE",
        f"For `bcorr 3`: {_help}",
        BaselineSettings,
        _name,
        example=f"{_name} {getattr(BaselineSettings, _name):g}",
        has_context=False,
        **_limits,
    )


def _adopt(engine: Engine, settings: BaselineSettings) -> None:
    vars(engine.state(BaselineSettings)).update(vars(settings))


@command("bcorrp0", example=f"{_SPECTRUM}  bcorrp0  bcorr 3")
def bcorrp0(engine: Engine, args: Arguments) -> None:
    """Set `bcorr 3` to fit a polynomial, as it does at the start."""
    _adopt(engine, BaselineSettings())


@command("bcorrp1", example=f"{_SPECTRUM}  bcorrp1  bcorr 3")
def bcorrp1(engine: Engine, args: Arguments) -> None:
    """Set `bcorr 3` to use a moving mean, in one pass."""
    _adopt(engine, engine.state(BaselineSettings).moving_average_preset())


@command("bcorrp?", example="bcorrp?")
def print_settings(engine: Engine, args: Arguments) -> None:
    """Print the settings of `bcorr 3`, as commands."""
    for name, value in vars(engine.state(BaselineSettings)).items():
        engine.console.say(f"{name} {value:g}")


@command("bcorrp VALUE...", example="bcorrp 1024 1 0.01 0 0 0 11 10 5")
def bcorrp(engine: Engine, args: Arguments) -> None:
    """Read, in one go, each setting of `bcorr 3` that is in use.

    The order is: blocbase blciter blcw smooth1 winma levelhyste segm1 (blcu blcv, or sdb scb sds
    scs, or dciter dcalgo dcdistance dcfactor) morphob morphos segm2 levelsegm2 winsegm2 approx
    winlin (winma2 iterma2, or degre).
    """
    now = engine.state(BaselineSettings)

    def read(names: str, in_use: bool = True) -> None:
        for name in names.split() if in_use else ():
            REGISTRY.commands[name].run(engine, args)

    with engine.transaction():
        read("blocbase blciter blcw smooth1")
        read("winma", now.smooth1 in (1, 11))
        read("levelhyste", now.smooth1 in (10, 11))
        read("segm1")
        read("blcu blcv", now.segm1 % 10 in (1, 2))
        read("sdb scb sds scs", now.segm1 % 10 == 3)
        read("dciter dcalgo dcdistance dcfactor", now.segm1 % 10 == 4)
        read("morphob morphos", now.segm1 > 10)
        read("segm2")
        read("levelsegm2 winsegm2", now.segm2 == 2)
        read("approx")
        read("winlin", now.approx in (10, 11, 110))
        read("winma2 iterma2" if now.approx in (0, 10) else "degre")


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

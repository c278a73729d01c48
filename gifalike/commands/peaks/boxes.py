"""Sums over boxes, and the running sum."""

import math

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.peaks.table import finite
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.peaks import Integration, Picking
from gifalike.engine.points import Points
from gifalike.engine.zoom import Window
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context

_BOX = "LOW1 {LOW2} HIGH1 {HIGH2}"

for _name in ("sumrec", "somrec"):
    context(
        f"${_name}",
        "The sum found by `sumrec`.",
        lambda engine: engine.state(Integration).box_sum,
    )
    context(
        f"${_name}_err",
        "The error of the last `sumrec` or `maxinbox`.",
        lambda engine: engine.state(Integration).box_error,
    )
context(
    "$maxinbox",
    "The value found by `maxinbox`.",
    lambda engine: engine.state(Integration).box_extreme,
)


@command(f"sumrec {_BOX}", aliases=("somrec",), example="examples/fid1d  ft real  sumrec 100 130")
def sumrec(engine: Engine, args: Arguments) -> None:
    """Sum the data in a box, less `$shift` at each point, and times `$sign_peak`.

    The limits are included, and may end in p, h, s or x. The sum goes to `$sumrec`, and its
    error, from `$noise`, to `$sumrec_err`. `%` is the previous box, or that of the two oldest
    points on the point stack.
    """
    box, levels, state = _pull_box(engine, args), engine.state(Levels), engine.state(Integration)
    values = engine.current.values[pull.slices(box)]
    with np.errstate(over="ignore", invalid="ignore"):
        total = engine.state(Picking).sign * (values.sum() - values.size * levels.shift)
    state.box_sum = float(finite(total))
    state.box_error = math.sqrt(values.size) * levels.noise
    _remember(engine, args, box)
    engine.console.say(f"sum {state.box_sum:.7g} +/- {state.box_error:.3g}")


@command(f"maxinbox {_BOX}", example="examples/fid1d  ft real  maxinbox 100 130")
def maxinbox(engine: Engine, args: Arguments) -> None:
    """Find the value of largest magnitude in a box, and put it, with its sign, in `$maxinbox`.

    The box is given as for `sumrec`. `$sumrec_err` becomes `$noise`.
    """
    box, state = _pull_box(engine, args), engine.state(Integration)
    values = engine.current.values[pull.slices(box)]
    state.box_extreme = float(finite(values.flat[np.abs(values).argmax()]))
    state.box_error = engine.state(Levels).noise
    _remember(engine, args, box)
    engine.console.say(f"extreme {state.box_extreme:.7g} +/- {state.box_error:.3g}")


def _pull_box(engine: Engine, args: Arguments) -> Window:
    data = require.dim(engine, 1, 2)
    last = engine.state(Integration).boxes.get((args.command.name, data.dim))
    return pull.region(args, data, engine.state(Points).rectangle(data.dim) or last)


def _remember(engine: Engine, args: Arguments, box: Window) -> None:
    engine.state(Integration).boxes[args.command.name, engine.dim] = box
    if len(engine.state(Points).stack) >= 2:
        engine.state(Points).stack = ()


@command("int1d", example="examples/fid1d  ft real  int1d")
def int1d(engine: Engine, args: Arguments) -> None:
    """Replace the 1D data by their running sum, scaled to the height that the data had.

    That height is `$absmax` if it is set. For an integral in the units of the data, use `sumrec`.
    """
    data = require.dim(engine, 1)
    require.whole_pairs(data)
    largest = float(np.abs(data.values).max())
    height = engine.absmax[1] or largest
    sums = (data.values / (largest or 1)).reshape(-1, data.axes[0].step).cumsum(axis=0).ravel()
    engine.store(data.with_values(sums / (np.abs(sums).max() or 1) * height))
    engine.absmax[1] = height

"""Measuring and setting levels: the extremes, the noise and the baseline's shift."""

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.settings import setting
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context


def tell(args: Arguments, line: str) -> None:
    """Print what was measured, if the command was typed. In a macro it would only be noise."""
    if args.frame.caller is None or args.interpreter.monitor.verbose:
        args.interpreter.console.say(line)


@command("max", example="examples/fid1d  max  print $max[1]")
def max_(engine: Engine, args: Arguments) -> None:
    """Put the largest stored value in `$max[1]`, and the smallest in `$max[2]`."""
    levels, values = engine.state(Levels), engine.current.values
    levels.maximum = float(np.fmax.reduce(values, axis=None))
    levels.minimum = float(np.fmin.reduce(values, axis=None))
    tell(args, f"largest {levels.maximum:.6g}, smallest {levels.minimum:.6g}")


@command("absmax REFERENCE", example="absmax 1000")
def absmax(engine: Engine, args: Arguments) -> None:
    """Set the intensity to which drawings of this dim are scaled; 0 has it found afresh."""
    engine.absmax[engine.dim] = args.real("reference", engine.absmax[engine.dim], low=0)


@command("evaln LOW1 {LOW2} HIGH1 {HIGH2}", example="examples/fid1d  evaln 900 1024  print $noise")
def evaln(engine: Engine, args: Arguments) -> None:
    """Measure a region with no signal: its mean goes to `$shift`, its deviation to `$noise`."""
    data = require.dim(engine, 1, 2)
    values = data.values[pull.slices(pull.region(args, data))]
    levels = engine.state(Levels)
    levels.shift, levels.noise = float(values.mean()), float(values.std())
    tell(args, f"noise {levels.noise:.6g}, shift {levels.shift:.6g}")


@command("noise LEVEL", example="noise 0.01")
def noise(engine: Engine, args: Arguments) -> None:
    """Set `$noise`. As in Gifa, 0 is stored and then refused."""
    levels = engine.state(Levels)
    levels.noise = args.real("noise level", levels.noise)
    if levels.noise == 0:
        raise GifaError("the noise level is now 0, with which no fit can work")


setting("shift LEVEL", "Set the level of the baseline.", Levels, "shift", example="shift 0.1")


@command("count LEVEL", origin=Origin.MACRO, example="one  count 0.5  print $returned")
def count(engine: Engine, args: Arguments) -> None:
    """Put in `$returned` the number of values of real data that are at least LEVEL."""
    require.real(engine.current)
    found = np.count_nonzero(engine.current.values >= args.positive("level"))
    args.interpreter.returned = float(found)
    tell(args, f"{found} values")


context(
    "$max[i]",
    "The largest (1) and the smallest (2) value, from `max` or `minimax`.",
    lambda engine: (engine.state(Levels).maximum, engine.state(Levels).minimum),
)


context("$noise", "The level of the noise.", lambda engine: engine.state(Levels).noise)

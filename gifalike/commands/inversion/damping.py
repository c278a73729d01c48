"""The damping axis of Laplace spectra."""

import math

from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context


def _pull_nonzero(args: Arguments, what: str, present: float) -> float:
    value = args.real(what, present)
    if value == 0:
        raise GifaError(f"the {what} cannot be 0")
    return value


def _change(engine: Engine, wanted: Damping) -> None:
    values = (wanted.low, wanted.high, *wanted.rates) if wanted.factor else (0.0,)
    if not all(0 < abs(value) < math.inf for value in values):
        raise GifaError("that puts the ends of the damping axis out of the range of numbers")
    vars(engine.state(Damping)).update(vars(wanted))


def set_factor(engine: Engine, factor: float) -> None:
    low, high, _ = engine.state(Damping).rates
    _change(engine, Damping(low * factor, high * factor, factor))


@command("dmin LOW", example="dmin 0.1")
def dmin(engine: Engine, args: Arguments) -> None:
    """Set the low end of the damping axis, in the unit that `dfactor` gives."""
    axis = engine.state(Damping)
    _change(
        engine, Damping(_pull_nonzero(args, "lowest damping", axis.low), axis.high, axis.factor)
    )


@command("dmax HIGH", example="dmax 1000")
def dmax(engine: Engine, args: Arguments) -> None:
    """Set the high end of the damping axis, in the unit that `dfactor` gives."""
    axis = engine.state(Damping)
    _change(
        engine, Damping(axis.low, _pull_nonzero(args, "highest damping", axis.high), axis.factor)
    )


@command("dfactor FACTOR", example="dfactor 2500  dmin 10  dmax 10000")
def dfactor(engine: Engine, args: Arguments) -> None:
    """Set the unit of the damping axis: a damping is a decay rate times FACTOR.

    The rates stay, so `$dmin` and `$dmax` scale with it: set it before them.
    """
    set_factor(engine, _pull_nonzero(args, "factor", engine.state(Damping).factor))


context("$dmin", "The low end of the damping axis.", lambda engine: engine.state(Damping).low)
context("$dmax", "The high end of the damping axis.", lambda engine: engine.state(Damping).high)
context("$dfactor", "The value set by `dfactor`.", lambda engine: engine.state(Damping).factor)

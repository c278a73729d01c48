"""Functions of numbers, and random numbers."""

import math

from gifalike.errors import GifaError
from gifalike.language.frame import Frame
from gifalike.language.registry import context, function


@function("sqrt(x)")
def sqrt(x: float) -> float:
    """The square root."""
    if x < 0.0:
        raise GifaError(f"{x:g} has no square root")
    return math.sqrt(x)


@function("abs(x)")
def magnitude(x: float) -> float:
    """The magnitude."""
    return abs(x)


@function("exp(x)")
def exp(x: float) -> float:
    """The exponential."""
    try:
        return math.exp(x)
    except OverflowError:
        raise GifaError(f"exp({x:g}) is too large") from None


@function("log(x)")
def log(x: float) -> float:
    """The natural logarithm."""
    if x <= 0.0:
        raise GifaError(f"{x:g} has no logarithm")
    return math.log(x)


@function("sin(x)")
def sin(x: float) -> float:
    """The sine of an angle in radians."""
    return math.sin(x)


@function("cos(x)")
def cos(x: float) -> float:
    """The cosine of an angle in radians."""
    return math.cos(x)


@function("atan(x)")
def atan(x: float) -> float:
    """The arc tangent, in radians."""
    return math.atan(x)


@function("int(x)")
def truncated(x: float) -> float:
    """x without its fraction."""
    return float(math.trunc(x))


@function("round(x)")
def nearest(x: float) -> float:
    """The nearest whole number; halves go away from zero."""
    return float(math.trunc(x + math.copysign(0.5, x)))


@function("max(x, y)")
def larger(x: float, y: float) -> float:
    """The larger of two numbers."""
    return max(x, y)


@function("min(x, y)")
def smaller(x: float, y: float) -> float:
    """The smaller of two numbers."""
    return min(x, y)


@function("power2(x)")
def power2(x: float) -> float:
    """The largest power of two that is not above x."""
    if x < 1.0:
        raise GifaError(f"power2() needs a number of at least 1, not {x:g}")
    return math.ldexp(0.5, math.frexp(x)[1])


def _restarted(frame: Frame) -> float:
    frame.interpreter.random.seed(1)
    return frame.interpreter.random.random()


context("$random", "A new number from 0 to 1.", lambda frame: frame.interpreter.random.random())
context("$randomg", "A new normal deviate.", lambda frame: frame.interpreter.random.gauss())
context("$randomz", "As `$random`, after restarting the series from a fixed seed.", _restarted)

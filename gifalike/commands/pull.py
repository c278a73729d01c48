"""Pulling the arguments that refer to the data: axis words, coordinates and regions.

Axes are numbered from 0 here; indices count stored values from 1, as in macros.
"""

import math
import re
from functools import cache

from gifalike.data.axis import Axis
from gifalike.data.dataset import Shaped
from gifalike.engine.zoom import Window
from gifalike.errors import GifaError, listed, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.values import Value, read_number

SUFFIXES = {"h": "Hz", "p": "ppm", "s": "s"}
_COORDINATE = re.compile(r" *([^ ,]+?)([ihpsx]?)(?:[ ,]|$)")


def axis_name(number: int) -> str:
    return f"F{number + 1}"


def on_axis(data: Shaped, number: int) -> str:
    """Return ` on F2` and the like for a message; nothing in 1D."""
    return f" on {axis_name(number % data.dim)}" if data.dim > 1 else ""


def axes(args: Arguments, dim: int, default: tuple[str | None, str | None]) -> list[int]:
    """Pull an axis word, except in 1D. `default` is what `%` means in 2D and in 3D."""
    if dim == 1:
        return [0]
    word = args.text("axes", default[dim - 2])
    digits = word[1:]
    if word[:1] not in "fF" or not digits or len(set(digits) & set("123"[:dim])) != len(digits):
        allowed = "F1, F2 or F12" if dim == 2 else "F1, F2, F3, F12, F13, F23 or F123"
        raise GifaError(f"in dim {dim} the axes must be {allowed}, not {quoted(word)}")
    return sorted(int(digit) - 1 for digit in digits)


def axis(args: Arguments, dim: int, default: tuple[str | None, str | None]) -> int:
    """Pull the word for a single axis, except in 1D."""
    if dim == 1:
        return 0
    word, allowed = args.text("axis", default[dim - 2]), [axis_name(n) for n in range(dim)]
    if word.upper() not in allowed:
        raise GifaError(f"in dim {dim} the axis must be {listed(allowed)}, not {quoted(word)}")
    return allowed.index(word.upper())


def axis_pair(args: Arguments, dim: int) -> tuple[int, int]:
    """Pull the word for two axes, in 3D only."""
    named = axes(args, 3, (None, "F12")) if dim == 3 else [0, 1]
    if len(named) != 2:
        raise GifaError("two axes must be named: F12, F13 or F23")
    return named[0], named[1]


@cache
def per_axis(what: str, dim: int) -> tuple[str, ...]:
    """Name an argument that is given once for each axis."""
    return (what,) if dim == 1 else tuple(f"{what} on {axis_name(n)}" for n in range(dim))


def index_of(value: Value, axis: Axis, size: int, what: str = "coordinate") -> float:
    """Convert an index, or a number with the suffix i, h, p, s or x, to a fractional index."""
    if not isinstance(value, str):
        return value
    found = _COORDINATE.match(value.lower())
    number = read_number(found[1]) if found else None
    if found is None or number is None:
        raise GifaError(
            f"the {what} must be a number, not {quoted(value)}",
            hint="it is an index, or ends in h (Hz), p (ppm), s (seconds) or x (axis units)",
        )
    if found[2] in ("", "i"):
        return number
    if found[2] == "x":
        index = axis.index_of(number, size)
    elif axis.listed is not None:
        index = axis.listed_in(SUFFIXES[found[2]]).index_of(number, size)
    elif found[2] == "s":
        index = axis.index_of_seconds(number)
    else:
        index = axis.index_of_hertz(number * (axis.frequency_mhz if found[2] == "p" else 1), size)
    if not math.isfinite(index):
        raise GifaError(f"{quoted(value)} is far outside the data")
    return float(index)


def nearest(index: float) -> int:
    return int(index + 0.5 + 1e-9)  # a converted half must not fall short by round-off


def index(
    args: Arguments, data: Shaped, number: int, what: str, default: float | None = None
) -> float:
    """Pull a coordinate on one axis, as a fractional index that may lie outside the data."""
    return index_of(args.value(what, default), data.axes[number], data.shape[number], what)


def point(
    args: Arguments, data: Shaped, number: int, what: str, default: float | None = None
) -> int:
    """Pull a coordinate on one axis, as the nearest index, which must lie within the data."""
    return _point(args.value(what, default), data, number, what)


def point_or_zero(
    args: Arguments, data: Shaped, number: int, what: str, default: float | None = None
) -> int:
    """As `point`, but a plain 0, which ends a list, is let through. `0p` is a coordinate."""
    value = args.value(what, default)
    if (read_number(value) if isinstance(value, str) else value) == 0:
        return 0
    return _point(value, data, number, what)


def _point(value: Value, data: Shaped, number: int, what: str) -> int:
    found = nearest(index_of(value, data.axes[number], data.shape[number], what))
    if not 1 <= found <= data.shape[number]:
        raise GifaError(f"the {what} is index {found:g}, but {extent(data, number)}")
    return found


def extent(data: Shaped, number: int) -> str:
    """Say how far an axis runs, for a message."""
    text = f"the data run from 1 to {data.shape[number]}{on_axis(data, number)}"
    if (coordinates := data.axes[number].listed) is not None:
        ends = f"{coordinates[0]:g} to {coordinates[-1]:g} {data.axes[number].unit}"
        text += f" ({ends.strip()})"
    return text


def region(args: Arguments, data: Shaped, default: Window | None = None) -> Window:
    """Pull the lower limit on each axis, then the upper ones, as `extract` does.

    In 1D and 2D, limits on a complex axis move to whole points. Limits in axis units may come
    in either order.
    """
    default = default or tuple((1, size) for size in data.shape)
    words = [
        [args.value(what, limits[end]) for what, limits in zip(names, default, strict=True)]
        for end, names in enumerate(per_axis(f"{e} limit", data.dim) for e in ("lower", "upper"))
    ]
    window = []
    for number, ends in enumerate(zip(*words, strict=True)):
        along, size = data.axes[number], data.shape[number]
        low, high = (nearest(index_of(end, along, size, "limit")) for end in ends)
        if any(str(end).lower().endswith("x") for end in ends):
            low, high = sorted((low, high))
        if along.complex and data.dim < 3:
            low += 1 - low % 2
            high += high % 2 * (1 if data.dim == 1 else -1)
        if low > high:
            cause = f"the limits are in the wrong order: they are indices {low:g} and {high:g}"
            raise GifaError(cause, hint="limits in ppm or Hz go from high to low")
        if not 1 <= low < high <= size:
            raise GifaError(
                f"the limits are indices {low:g} and {high:g}, but {extent(data, number)}"
            )
        window.append((low, high))
    return tuple(window)


def slices(window: Window) -> tuple[slice, ...]:
    return tuple(slice(low - 1, high) for low, high in window)

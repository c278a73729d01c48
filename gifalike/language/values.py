"""Values, and the ways between numbers and text.

In Gifa every value is text, and each result is written with 15 digits. Here a computed number
is a float already rounded to 15 digits, which behaves the same and is much faster.
"""

import math
import re
from functools import lru_cache
from typing import SupportsFloat

from gifalike.errors import GifaError, quoted

Value = str | float

# Inside an expression, stands for a blank that must survive at the end of a string.
KEPT_BLANK = "\0"

_REAL = re.compile(r" *([+-]?(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?)(k?)(?:[ ,]|$)", re.I | re.A)


@lru_cache(maxsize=4096)
def read_number(text: str) -> float | None:
    """Return the number at the start of the text, or None if there is none."""
    found = _REAL.match(text.replace(KEPT_BLANK, " "))
    if not found:
        return None
    number = float(found[1].lower().replace("d", "e")) * (1024 if found[2] else 1)
    return number if math.isfinite(number) else None


def as_number(value: Value) -> float:
    if not isinstance(value, str):
        return value
    number = read_number(value)
    if number is None:
        raise GifaError(f"{quoted(plain(value))} is not a number")
    return number


def leading_numbers(value: Value, count: int) -> list[float] | None:
    """Return the first `count` words of a value as numbers, or None if they are not."""
    words = as_text(value).split(maxsplit=count)[:count]
    numbers = [number for word in words if (number := read_number(word)) is not None]
    return numbers if len(numbers) == count else None


def rounded(number: float) -> float:
    """Round to the 15 digits that Gifa keeps."""
    result = float(f"{number:.14e}")
    if not math.isfinite(result):
        raise GifaError("the result is too large, or not a number")
    return result + 0.0  # zero has no sign


def as_value(result: str | SupportsFloat) -> Value:
    """Turn what Python code returned into a value of the language."""
    if isinstance(result, str):
        return result.rstrip(" ")
    number = float(result)
    return number + 0.0 if number.is_integer() and abs(number) < 1e15 else rounded(number)


def as_text(value: Value) -> str:
    """Write a value as Gifa does: `3`, `.5`, `.1E-01`. File names and array keys depend on it."""
    if isinstance(value, str):
        return value
    if value.is_integer() and -1e15 < value < 1e15:
        return str(int(value))
    mantissa, _, power = f"{abs(value):.14e}".partition("e")
    digits, exponent = mantissa.replace(".", "").rstrip("0"), int(power) + 1
    sign = "-" if value < 0 else ""
    if not 0 <= exponent <= 15:
        return f"{sign}.{digits}E{exponent:+03d}"
    whole, fraction = digits[:exponent].ljust(exponent, "0"), digits[exponent:]
    return f"{sign}{whole}.{fraction}" if fraction else sign + whole


def as_shown(value: Value) -> str:
    """Write a value in the ordinary way, `0.01`, for people to read."""
    return value if isinstance(value, str) else f"{value + 0.0:.15g}"


def plain(text: str) -> str:
    """Turn the kept blanks of an expression into ordinary ones."""
    return text.replace(KEPT_BLANK, " ")

"""The operators that compiled expressions call rather than spell out."""

import math

from gifalike.errors import GifaError
from gifalike.language.values import Value, as_shown, as_value, plain, rounded

# By the exponent of a number: the factor that makes a 15-digit integer of it. Only the powers of
# ten up to 1e22 are exact.
_SCALES = {f"e{14 - power:+03d}": float(10**power) for power in range(23)}


def round_and_rescale(number: float) -> tuple[float, float]:
    """Round a result, and give the factor for numbers like it; with 0, they come back here."""
    if not number:
        return 0.0, 0.0
    text = f"{number:.14e}"
    if scale := _SCALES.get(text[-4:]):
        return float(text), scale if number > 0 else -scale
    return rounded(number), 0.0


def divided_by_zero() -> None:
    raise GifaError("division by zero")


def remainder(left: float, right: float) -> float:
    if -1.0 < right < 1.0:
        divided_by_zero()
    return math.fmod(math.trunc(left), math.trunc(right)) + 0.0


def power(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except ValueError:
        raise GifaError(f"{base:g} to the power {exponent:g} is not a real number") from None
    except OverflowError:
        raise GifaError(f"{base:g} to the power {exponent:g} is too large") from None


def times_power_of_ten(mantissa: float, exponent: float) -> float:
    if exponent.is_integer():  # by way of text, which rounds once instead of twice
        digits, _, own_exponent = f"{mantissa:.17e}".partition("e")
        return float(f"{digits}e{int(own_exponent) + int(exponent)}")
    return mantissa * power(10.0, exponent)


def join_with_blank(left: Value, right: Value) -> str:
    if right == "":
        return as_shown(left)
    return f"{as_shown(left) or ' '} {as_shown(right)}"


def finished(text: str) -> str:
    """Return a string as it leaves an expression: with plain blanks, and none at the end."""
    return plain(text).rstrip(" ")


def default_value(default: str | float | None) -> Value:
    if default is None:
        raise GifaError("% has no meaning here, because there is no default")
    return as_value(default)

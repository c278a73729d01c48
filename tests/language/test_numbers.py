"""Arithmetic against a slow and obvious model: decimal text, 15 digits at every step."""

import math
import random

import pytest

from gifalike import GifaError
from gifalike.language.values import as_text, read_number


def by_way_of_text(number):
    return float(f"{number:.14e}")


def test_each_result_is_rounded_exactly_as_by_way_of_text(gifa):
    rng, scalars = random.Random(1), gifa.interpreter.globals.scalars
    for _ in range(3000):
        # Few decades, so that the quick way is mostly taken; few digits, so that ties are common.
        a, b = (round(rng.uniform(-9, 9), rng.choice([1, 14])) or 1.0 for _ in "ab")
        scalars.update(a=a, b=b)
        gifa.session.run("set x = ($a / 2 + $b)  set y = ($a * $b / 3)")
        assert scalars["x"] == by_way_of_text(by_way_of_text(a / 2) + b)
        assert scalars["y"] == by_way_of_text(by_way_of_text(a * b) / 3)


def test_text_of_a_number_reads_back():
    rng = random.Random(2)
    for _ in range(2000):
        number = by_way_of_text(rng.uniform(-1, 1) * 10.0 ** rng.randint(-300, 300))
        assert read_number(as_text(number)) == number


def test_a_loop_in_hundredths_ends_where_decimal_arithmetic_says(gifa):
    text = "set x = 0  set n = 0\nwhile ($x < 10)\nset x = (% + 0.01)  set n = (% + 1)\nendwhile"
    gifa(text)
    assert gifa("print ($n; $x)") == "1000 10\n"


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ("1 / 100", "0.01"),
        ("'f' // 1 / 100", "f.1E-01"),
        ("'f' // 1e100", "f.1E+101"),
        ("'f' // $dim", "f2"),
        ("--2", "2"),
        ("-7 % 7", "0"),
        ("5e9 % 7", str(5_000_000_000 % 7)),
        ("len(subst('a b', 1, 2))", "2"),
        ("len(subst('a'; 'b', 1, 2))", "1"),
        ("isalpha('a_1'); isnumb('5p'); isnumb('3/2')", "1 0 0"),
        ("'3.5 unk' + 0", "3.5"),
        ("exp(1)", f"{math.e:.15g}"),
    ],
)
def test_values(gifa, expression, printed):
    assert gifa(f"print ({expression})") == f"{printed}\n"


@pytest.mark.parametrize(
    "expression",
    [
        "1 % 0",
        "sqrt(-1)",
        "(-8) ^ 0.5",
        "1e400",
        "1e308 * 10",
        "exp(1000)",
        "power2(0.5)",
        "0 ^ -1",
    ],
)
def test_what_has_no_value_is_an_error(gifa, expression):
    with pytest.raises(GifaError) as raised:
        gifa(f"print ({expression})")
    assert type(raised.value) is GifaError

"""Comparing what a macro prints with what Gifa 4.5 printed for it.

Only lines that begin with `= ` count. Numbers agree within a tolerance that is relative to the
number or, in a run of `= data` lines, to the largest of the run.
"""

import itertools
import math
import re
import shutil
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"

# The macro prints this line before all others, whatever happens, yet the recording lacks it.
_UNRECORDED = {"simulate_from_shift_list.g": [["unit", "PPM"]]}


def check_case(case, gifa, monkeypatch):
    text = case.read_text(errors="replace")
    monkeypatch.setenv("GIFALIKE_DIALECT", _stated(text, "dialect", "manual"))
    for source in [*(CASES / "lib").iterdir(), *case.parent.iterdir()]:
        if source.is_file() and source.suffix not in (".out", ".g"):
            shutil.copyfile(source, gifa.interpreter.folder / source.name)
    shutil.copyfile(case, gifa.interpreter.folder / case.name)
    printed = _marked(gifa(f"@{case.name}"))
    recorded = _marked(case.with_suffix(".out").read_text())
    recorded = _UNRECORDED.get(case.name, []) + recorded
    tolerance = float(_stated(text, "tolerance", "1e-4"))
    expected = []
    for is_data, group in itertools.groupby(recorded, lambda words: words[:1] == ["data"]):
        lines = list(group)
        numbers = [abs(word) for words in lines for word in words if isinstance(word, float)]
        scale = max(numbers, default=0) if is_data else 0
        expected += [[_near(word, tolerance, scale) for word in words] for words in lines]
    assert printed == expected


def _stated(text, setting, default):
    found = re.search(rf"^; {setting} (\S+)", text, re.MULTILINE)
    return found[1] if found else default


def _marked(text):
    lines = (line.split() for line in text.splitlines())
    return [[_number_or_word(word) for word in words[1:]] for words in lines if words[:1] == ["="]]


def _number_or_word(word):
    try:
        return float(word) if math.isfinite(float(word)) else word
    except ValueError:
        return word


def _near(word, tolerance, scale):
    if isinstance(word, str):
        return word
    return pytest.approx(word, rel=0, abs=tolerance * (scale or abs(word) or 1e-2))

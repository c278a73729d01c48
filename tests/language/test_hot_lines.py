"""Compiled lines must do exactly what interpreted ones do."""

import random

import pytest

from gifalike import GifaError, Session
from gifalike.language import interpreter
from gifalike.language.source import source_of

SIMPLE = [
    "set a = ($a + $i / 7)",
    "set b = (($b * 3 + $i) % 11)  set c = $b",
    "set a = (% - 0.1)",
    "set t[$b] = ('k' // $a)",
    "set t[$i%3] = (% // 'x')",
    "set c = text",
    "set c = ('%')  set a = $c",
    "set g = ($g + 1)",
    "print ($a; $b; $c)",
    "if ($b > 5) set a = (-$a)",
    "if ($b % 2) goto next",
    "if ($b) set c = $a \\\n set b = 0",
    "if ($c s= 'text') set i = ($i + 0.5)",
    "onerrorgoto next  set a = ($a / ($b - 4))",
    "; a comment",
]


def block(rng, depth):
    lines = []
    for _ in range(rng.randint(1, 4)):
        kind = rng.random() if depth < 3 else 1
        if kind < 0.25:
            lines += [f"if ($b < {rng.randint(0, 10)}) then", *block(rng, depth + 1)]
            for _ in range(rng.randint(0, 2)):
                lines += [f"elsif ($i % {rng.randint(2, 4)} == 0) then", *block(rng, depth + 1)]
            lines += ["else", *block(rng, depth + 1)] * rng.randint(0, 1) + ["endif"]
        elif kind < 0.32:
            lines += [f"for j{depth} = 2 to -3 step -2", *block(rng, depth + 1), "endfor"]
        elif kind < 0.39:
            w = f"w{depth}"
            lines += [f"set {w} = 0", f"while (${w} < 2) set {w} = (% + 1)"]
            lines += [*block(rng, depth + 1), "endwhile"]
        else:
            lines.append(rng.choice(SIMPLE))
    return lines


def outcome(text, hot, folder, capsys, monkeypatch):
    monkeypatch.setattr(interpreter, "HOT", hot)
    source_of.cache_clear()
    (folder / "m.g").write_text(text)
    try:
        Session(folder=folder).run_macro("m.g")
    except GifaError as error:
        print(error)
    return capsys.readouterr(), len(source_of(text).compiled)


@pytest.mark.parametrize("seed", range(40))
def test_random_macros(seed, tmp_path, capsys, monkeypatch):
    start = ["set a = 1  set b = 2  set c = 3  set g := 0", "for i = 1 to 25"]
    text = "\n".join([*start, *block(random.Random(seed), 0), "=next", "endfor", "dump"])
    interpreted, none = outcome(text, -1, tmp_path, capsys, monkeypatch)
    compiled, some = outcome(text, 2, tmp_path, capsys, monkeypatch)
    assert compiled == interpreted
    assert none == 0 < some


def test_an_error_in_compiled_lines_has_its_place(tmp_path, capsys, monkeypatch):
    text = "for i = 1 to 900\n  set a = 1\n  set x = (1 / (500 - $i))\nendfor"
    (printed, _), compiled = outcome(text, 100, tmp_path, capsys, monkeypatch)
    assert compiled
    assert printed.startswith("m.g:3:11: set: division by zero")

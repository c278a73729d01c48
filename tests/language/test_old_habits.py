"""What old macros do, and no recorded case shows."""

import os
import sys

import pytest

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="names must be UTF-8 elsewhere")
LATIN_1 = os.fsdecode(b"r\xe9s")


@on_linux
def test_a_latin_1_macro_reaches_files_with_latin_1_names(gifa, tmp_path):
    (tmp_path / LATIN_1).mkdir()
    (tmp_path / LATIN_1 / LATIN_1).write_text("42\n")
    (tmp_path / "m.g").write_bytes("open rés/rés  print <rés/rés".encode("latin-1"))
    assert gifa("m.g") == "42\n"
    assert len(list(tmp_path.rglob("*"))) == 3


@on_linux
def test_such_a_name_can_be_written_down(gifa, tmp_path):
    gifa.session.set("f", LATIN_1)
    gifa("dim 1 one writet $f  readt $f  open log  fprint log $f  dbopen d a  set a[1] = $f")
    assert (tmp_path / "log").read_bytes() == b"r\xe9s\n"
    assert gifa("print $a[1]") == "rés\n"


@pytest.mark.parametrize(
    ("formula", "value"),
    [("$w", 2), ("$t[01]", 5), ("$t[1]", 7), ("$t[$k]", 9), ("($k s= 'HA') * len($k)", 2)],
)
def test_a_formula_means_what_the_expression_would(gifa, tmp_path, formula, value):
    (tmp_path / "m.g").write_text(f'set w = 3  dim 1 one  set w := 2  user_apod "{formula}"')
    gifa("set k = HA  set t[01] = 5  set t[1] = 7  set t['HA'] = 9  m.g")
    assert gifa.values[0] == value


def test_slope_takes_a_buffer_that_once_held_a_spectrum(gifa):
    gifa("dim 1 itype 1 ft real  chsize 4 specw 40 one  slope 4")
    assert gifa.number("$relax") == pytest.approx(-40 * 10 / 30)


def test_octal_is_written_as_in_c(gifa):
    assert gifa("printf '%#o %#5o %#o' 8 8 0 *") == "010   010 0"

"""The build-up manual's sequence and the two dialects."""

import io
import re

import numpy as np
import pytest

from gifalike.errors import GifaError

# Typed as the manual's users type it, with its glued quotes and comments.
SEQUENCE = """\
print"Name of the curve"
set name = $_
read $name
print"Reference distance and rate"
set d = $_
set r = $_
calibdi $d $r
print"Points for the R factor, points for the slope, and the order"
set nr = $_
set n = $_
set ord = $_
reverse chsize +1 reverse; the zero point
slope $n dist; by the initial slope
chsize *2 swa
order $ord; note
dt->svd % svd->ar 2
rtclean 2 rtinv 2 rtfreq % 1
rt->pk % 1
relaxrate; note
dist
rcryst $nr
"""
ANSWERS = ["curve.gs1", "1.77", "9.2", "8", "4", "2"]
FIT = "chsize *2 swa order 2 dt->svd % svd->ar 2 rtclean 2 rtinv 2 rtpiv % rt->pk % 1 0"
ZERO_IN_FRONT = "reverse chsize +1 reverse"


@pytest.fixture
def curve(gifa, tmp_path):
    (tmp_path / "manual").write_text(SEQUENCE)
    gifa("examples/noe_curve write curve.gs1")


def check_values(gifa, printed):
    assert re.findall(r"([\d.]+) Å", printed) == ["2.4588", "2.3947"]
    assert "-1.28035 /s" in printed
    assert gifa.number("$relax") == pytest.approx(-1.5, abs=1e-5)
    assert gifa.number("$rcryst") < 1e-5


@pytest.mark.parametrize("macro", ["manual", "examples/classic_buildup"])
def test_answers_from_arguments(gifa, curve, capsys, macro):
    gifa.session.run_macro(macro, *ANSWERS)
    check_values(gifa, capsys.readouterr().out)


@pytest.mark.parametrize("macro", ["manual", "examples/classic_buildup"])
def test_answers_from_a_pipe(gifa, curve, monkeypatch, macro):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(ANSWERS) + "\n"))
    check_values(gifa, gifa(macro))


def test_a_text_file_gives_the_times(gifa, curve, tmp_path):
    np.savetxt(tmp_path / "curve.txt", np.c_[np.arange(1, 16) / 40, gifa.values])
    check_values(gifa, gifa("manual curve.txt 1.77 -9.2 8 4 2"))
    assert "warning" not in gifa.notices


def test_specw_overrides_a_column_of_bare_numbers(gifa, curve, tmp_path):
    np.savetxt(tmp_path / "curve.txt", np.c_[np.arange(1, 16), gifa.values])
    gifa("read curve.txt specw 40 slope 3")
    assert gifa.number("$relax") == pytest.approx(-1.28035, rel=1e-5)
    gifa(f"{ZERO_IN_FRONT} {FIT} relaxrate")
    assert "taken from specw" in gifa.notices
    assert gifa.number("$relax") == pytest.approx(-1.5, rel=1e-5)


def test_a_second_curve_does_not_get_the_roots_of_the_first(gifa, curve):
    gifa(f"{ZERO_IN_FRONT} {FIT}  read curve.gs1")
    gifa("for k = 1 to 15\n setval $k (exp(-2*$k/40) - exp(-9*$k/40))\n endfor")
    gifa(f"{ZERO_IN_FRONT} {FIT} relaxrate")
    assert gifa.number("$relax") == pytest.approx(-7)


def test_the_rate_refers_to_the_size_that_was_fitted(gifa, curve):
    gifa(f"{ZERO_IN_FRONT} {FIT} real relaxrate")
    assert gifa.number("$relax") == pytest.approx(-1.5)


@pytest.mark.parametrize(
    ("dialect", "word", "factor"),
    [
        ("manual", 1, 1),
        ("manual", 3, 3),
        ("4.5", 1, 3**0.5),
        ("4.5", "MM", 3),
        ("manual", "hm", 3**0.5),
    ],
)
def test_pair_types(gifa, curve, dialect, word, factor):
    gifa(f"dialect {dialect} slope 1 calibdi 2 $relax meth {word} dist")
    assert gifa.number("$dist") == pytest.approx(2 * factor ** (1 / 6))


def test_the_zero_point_counts_only_in_the_manual_dialect(gifa):
    gifa("dim 1 chsize 4 specw 1 setval 2 1 setval 3 2 setval 4 3 slope 4")
    assert gifa.number("$relax") == -1
    gifa("dialect 4.5 slope 4")
    assert "first value is 0" in gifa.notices
    assert gifa.number("$relax") == pytest.approx(-2 / 3)


def test_rcryst_counts_points_or_values(gifa, curve):
    gifa(f"addnoise 0.002 1 {ZERO_IN_FRONT} {FIT} rcryst 5")
    on_five_points = gifa.number("$rcryst")
    gifa("dialect 4.5 rcryst 10")
    assert gifa.number("$rcryst") == on_five_points > 0


def test_only_a_change_of_dialect_clears_the_calibration(gifa):
    assert gifa("calibdi 2 -3 dialect manual print $calibdi[2]") == "-3\n"
    assert gifa("dialect 4.5 print ($dialect; $calibdi[2])") == "4.5 0\n"


def test_an_unset_time_step_is_warned_of(gifa):
    gifa("dim 1 one slope 3")
    assert "initial value" in gifa.notices


def test_an_unknown_dialect_in_the_environment_is_refused(gifa, monkeypatch):
    monkeypatch.setenv("GIFALIKE_DIALECT", "5")
    with pytest.raises(GifaError, match="GIFALIKE_DIALECT"):
        gifa("meth 1")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("meth 0", "0, 1 and 2 in dialect 4.5"),
        ("dialect 4.5 meth 3", "1, 2 and 3 in dialect manual"),
        ("slope 3 dist", "no calibration"),
        ("slope 16", "from 1 to 15"),
        (f"{ZERO_IN_FRONT} slope 1", "time zero"),
        (f"{ZERO_IN_FRONT} {FIT} rtpiv 0", "above 0"),
        (f"{ZERO_IN_FRONT} {FIT} rtfreq % 2", "must be 1"),
        (f"{ZERO_IN_FRONT} {FIT} zero rcryst 8", "all zero"),
        ("relaxrate: note", "comment starts with ;"),
    ],
)
def test_refusals(gifa, curve, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(line)

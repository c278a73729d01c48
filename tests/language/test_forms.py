import io

import pytest

from gifalike import GifaError

FIELDS = "'Size' int n 8  'Kind' enum '1 linear,2 spline' kind %  'Level' cursor 0 9 0 level 5"


@pytest.fixture
def answer(monkeypatch):
    return lambda *lines: monkeypatch.setattr("sys.stdin", io.StringIO("\n".join([*lines, ""])))


def test_a_dialog_sets_variables_and_starts_from_those_that_exist(gifa, answer):
    answer("", "2", "7")
    assert (
        gifa(f"set n = 64  dialogbox T {FIELDS} *  print ($n; $kind; $level)") == "64 2 spline 7\n"
    )


def test_a_dialog_refuses_a_value_out_of_range_and_sets_nothing(gifa, answer):
    answer("3", "", "12")
    with pytest.raises(GifaError, match="from 0 to 9"):
        gifa(f"dialogbox T {FIELDS} *")
    assert gifa("print (exist('n'))") == "0\n"


def test_a_form_outlives_its_macro_and_has_its_own_scope(gifa, answer, tmp_path):
    form = "formbox T 'print ($n * 2)' N int n 1 Half action 'print ($n / 2)' *"
    (tmp_path / "m").write_text(f"set n = 100\n{form}\nprint 'ended'")
    answer("6", "half", "edit", "", "ok")
    assert gifa("m") == "ended\n3\n12\n"
    assert gifa("print (exist('n'))") == "0\n"


def test_a_form_that_nobody_answers_does_nothing(gifa):
    assert gifa("formbox T 'print 1' N int n 1 *") == ""
    assert "did nothing" in gifa.notices


def test_menus(gifa, answer):
    answer("b", "2")
    assert (
        gifa("buttonbox A X 'print 1' *  buttonbox B Y 'print 2' separator Z 'print 3' *  menu")
        == "3\n"
    )

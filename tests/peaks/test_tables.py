import csv

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.errors import GifaError

PROTON = Axis(width_hz=4000, offset_hz=-200, frequency_mhz=400)


@pytest.mark.parametrize("edit", ["pkselect 2 3 0", "pkclean 1", "pkrm % 0", "pkrm -4 1 0"])
def test_names_follow_their_entries(edit, gifa, load, table):
    load(np.zeros(9))
    table((1, 2), (5, 4), (3, 6))
    gifa(edit)
    assert [peak.name for peak in table()] == ["2", "3"]


def test_symmetry_within_exactly_the_tolerance(gifa, load, table):
    axis = Axis(width_hz=3, offset_hz=0.7)
    load(np.zeros((30, 30)), axis, axis)
    table((1, 4, 17), (1, 18, 4), (1, 9, 10), (7, 25, 12))
    gifa("pksym 1 0.1")
    assert [(peak.name, peak.position) for peak in table()[4:]] == [("4 sym", (12, 25))]


def test_no_diagonal_between_unlike_axes(gifa, load, table):
    load(np.zeros((2, 3)), Axis.of([20, 30], "°C"), Axis.of([1, 2, 3], "nm"))
    table((1, 1, 2))
    with pytest.raises(GifaError, match="no diagonal"):
        gifa("pksym 0 1")


@pytest.mark.parametrize("axis", [PROTON, Axis.of(np.geomspace(1800, 900, 77), "cm-1")])
def test_whole_points_come_back_whole_from_a_file(axis, gifa, load, table):
    load(np.zeros(77), axis)
    before = table(*((point / 8, point) for point in range(1, 78)))
    gifa("pkwrite all.pek  pkclear  pkread % yes")
    assert table() == before


def test_a_file_of_optical_peaks_follows_the_axis(gifa, load, table):
    load(np.zeros(5), Axis.of([300, 310, 320, 330, 340], "nm"))
    table((1, 3))
    gifa("pkwrite a.pek")
    load(np.zeros(4), Axis.of([325, 320, 315, 310], "nm"))
    gifa("pkread a.pek yes")
    assert table()[0].position == (2,)


@pytest.mark.parametrize(
    "content",
    [
        b"1\n4.5 2.5 1200. 15. 2.\n",
        b"\r\n 1\r\n\r\n4.5\t.25D+01\t1.2+03\t15\t2\r\n",
        b"1\n4,5;2,5;1200;15;2",
        b"1\n4.5,2.5,1200,15,2",
        b"1\n4.5, 2.5, 1200, 15, 2",
        "1\n4,5 2,5 1200 15 2".encode("utf-16"),
    ],
)
def test_peak_files_in_any_notation(content, gifa, load, table, tmp_path):
    load(np.zeros(100), PROTON)
    (tmp_path / "a.pek").write_bytes(content)
    gifa("pkread a.pek yes")
    assert [peak[:6] for peak in table()] == [((51,), (2.5,), 1200, "1", 15, "GAUSS")]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not a peak file"),
        ("4.5 2.5 1 0 0", "not a peak file"),
        ("2\n4.5 2.5 1 0 0", "announces 2 peaks, and holds 1"),
        ("1\n4.5 2.5 1", "line 2"),
        ("1\n4.5 2.5 nan 0 0", "line 2"),
    ],
)
def test_a_bad_file_leaves_the_table(content, cause, gifa, load, table, tmp_path):
    load(np.zeros(100), PROTON)
    before = table((1, 5))
    (tmp_path / "a.pek").write_text(content)
    with pytest.raises(GifaError, match=cause):
        gifa("pkread a.pek yes")
    assert table() == before


def test_csv_is_in_axis_units_and_holds_no_formula(gifa, load, table, tmp_path):
    load(np.zeros(100), PROTON)
    table((-8, 51))
    gifa("setpeakid 1 '=1+1'  peaktable  saveresults peaks.csv table=1")
    (row,) = csv.DictReader((tmp_path / "peaks.csv").read_text().splitlines())
    assert row["name"] == "'=1+1"
    numbers = [float(row[name]) for name in ("position (ppm)", "width (ppm)", "amplitude")]
    assert numbers == pytest.approx([4.5, 0.3, -8])


def test_pklist_in_3d_has_no_errors(gifa, load, table):
    load(np.zeros((4, 5, 10)), PROTON, PROTON, PROTON)
    table((1234, 3, 2, 9))
    assert gifa("unit hz  pklist % %").splitlines()[2:] == [
        "     1  1.23e+03      1800      3000       600"
    ]

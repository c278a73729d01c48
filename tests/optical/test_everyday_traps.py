"""Ordinary input on which a plausible but false number is close at hand."""

import numpy as np
import pytest

from gifalike.errors import GifaError
from gifalike.formats.traces import row_names


def gaussian(x, centre, width):
    return 2 ** -((2 * (x - centre) / width) ** 2)


@pytest.fixture
def load(gifa, tmp_path):
    """Write a table with an axis and a column for each row, and read it."""

    def load(titles, x, rows, noise=0.0, name="a.csv", seed=1):
        rows = rows + np.random.default_rng(seed).normal(0, noise, np.shape(rows))
        table = np.vstack([x, rows]).T
        np.savetxt(tmp_path / name, table, delimiter=",", header=titles, comments="")
        gifa(f"read {name}")

    return load


@pytest.fixture
def amide_band(load):
    x = np.arange(1550, 1751.0)
    y = 0.8 * gaussian(x, 1648, 22) + 0.2 * gaussian(x, 1667, 22)
    load("Raman shift (cm-1),I", x, y + 0.2, 0.003)


def test_the_default_baseline_spares_the_band_of_a_cropped_spectrum(gifa, amide_band):
    gifa("baseline  bandfit 22 shape=gaussian count=2")
    assert gifa.engine.result["share"] == pytest.approx([80, 20], abs=1)
    assert gifa.engine.result["area"][0] == pytest.approx(0.8 * 22 * 1.0645, rel=0.02)


def test_the_default_baseline_spares_the_wings(gifa):
    gifa("examples/amide  baseline  amide width=22")
    assert gifa.number("result('helix')") == pytest.approx(82, abs=1)


def test_amide_windows_need_a_sharpened_band(gifa, amide_band):
    gifa("baseline  amide")
    assert "not sharpened" in gifa.notices
    gifa("deconvolve 22 shape=gaussian  amide")
    assert "not sharpened" not in gifa.notices


@pytest.mark.parametrize("seed", range(6))
def test_unequal_widths_do_not_pass_for_more_bands(gifa, load, seed):
    x = np.arange(1600, 1701.0)
    y = 0.5 * gaussian(x, 1632, 20) + 0.8 * gaussian(x, 1654, 16) + 0.3 * gaussian(x, 1675, 24)
    load("Wavenumber (cm-1),A", x, y, 0.008, seed=seed)
    gifa("bandfit 20")
    if gifa.engine.result.warnings:
        assert "with 3 bands" in gifa.notices
        gifa("bandfit 20 shape=gaussian widths=separate")
    assert gifa.engine.result["position"] == pytest.approx([1632, 1654, 1675], abs=1)


@pytest.mark.parametrize(("level", "bends"), [(0, False), (0.2, True)])
def test_exchange_that_stops_short(gifa, load, level, bends):
    x, times = np.arange(1450, 1601.0), np.array([0, 0.5, 1, 1.5, 2, 3, 4, 6])
    left = level + (1 - level) * np.exp(-0.365 * times)
    rows = np.outer(left, gaussian(x, 1508, 12)) + gaussian(x, 1550, 12)
    load(",".join(["cm-1", *(f"{t} h" for t in times)]), x, rows, 0.002)
    gifa("exchange 12 1508 1550 method=areas")
    assert ("has the rate 0.36" in gifa.notices) == bends
    assert bends or gifa.number("result('rate')") == pytest.approx(0.365, rel=0.02)


def test_unfold_does_not_take_any_axis_for_a_denaturant(gifa, load):
    x = np.linspace(2, 8, 25)
    y = 1 / (1 + np.exp(3 * (x - 4.5)))
    load("pH,F", x, y, 0.005)
    with pytest.raises(GifaError, match="not pH"):
        gifa("unfold")
    for label, doubtful in (("Pressure", 1), ("Urea", 0)):
        load(f"{label},F", x, y, 0.005)
        gifa("unfold")
        assert gifa.number("result('doubtful')") == doubtful


def test_a_drifting_lamp_is_no_order_of_events(gifa, load):
    x, heat = np.arange(1595, 1701.0), np.arange(20, 81, 5.0)
    part = (1 + np.tanh((heat - 55) / 10))[:, None] / 2
    bands = np.array([gaussian(x, 1652, 20), gaussian(x, 1620, 15), gaussian(x, 1683, 12)])
    rows = ((1 - part) * [1, 0.1, 0.1] + part * [0.4, 0.9, 0.3]) @ bands
    titles = ",".join(["cm-1", *(f"{t} °C" for t in heat)])
    load(titles, x, rows * np.linspace(1, 0.97, 13)[:, None], 0.003)
    gifa("delays")
    assert "hardly changes" in gifa.notices


@pytest.mark.parametrize("step", ["", "savgol 2", "resample step=0.02"])
def test_smoothing_hides_the_noise_from_narrow(gifa, load, step):
    x = np.arange(260, 320, 0.1)
    load("nm,Abs", x, gaussian(x, 285, 4), 0.0005)
    gifa(f"{step}  narrow 4")
    assert ("smoothed or interpolated" in gifa.notices) == bool(step)


@pytest.mark.parametrize("quantity", ["Abs", "OD", "OD280", "Optical density"])
def test_absorbance_is_taken_once(gifa, load, quantity):
    load(f"nm,{quantity}", np.arange(5.0), np.full(5, 0.5))
    with pytest.raises(GifaError, match="absorbance already"):
        gifa("absorbance")


@pytest.mark.parametrize("line", ["subtract b.csv", "prepseries blank=b.csv"])
def test_blanks_in_another_order_are_told(gifa, load, line):
    load("nm,mutant,wild", np.arange(5.0), np.ones((2, 5)), name="b.csv")
    load("nm,wild,mutant", np.arange(5.0), np.ones((2, 5)))
    gifa(line)
    assert "another order" in gifa.notices


def test_results_name_their_rows(gifa, load):
    load("nm,wild,mutant", np.arange(5.0), np.ones((2, 5)))
    gifa("area")
    assert gifa.engine.result["name"] == ["wild", "mutant"]


def test_a_decimal_comma_in_an_old_command_is_told(gifa):
    gifa("dim 1 one mult 1,77")
    assert gifa.values[0] == 1 and "'1,77' is 1" in gifa.notices


@pytest.mark.parametrize(
    ("names", "values"),
    [
        (["T-10C", "T5C", "T20C"], [-10, 5, 20]),
        (["run-10C", "run-5C"], [5, 10]),
        (["c_1e-3M", "c_5e-4M", "c_0.01M"], [5e-4, 1e-3, 0.01]),
        (["u_0_25M", "u_0_5M"], None),
    ],
)
def test_numbers_in_file_names(gifa, load, names, values):
    for name in names:
        load("nm,I", np.arange(5.0), np.ones(5), name=f"{name}.csv")
    if values is None:
        with pytest.raises(GifaError, match="one number or two"):
            gifa("readseries *.csv values=names")
    else:
        gifa("readseries *.csv values=names")
        assert sorted(gifa.engine.current.coordinates(0)) == pytest.approx(values)


@pytest.mark.parametrize(
    ("titles", "values", "unit", "label"),
    [
        ("0 M urea,2 M urea", [0, 2], "mol/L", "urea"),
        ("pH 3,pH 7.5", [3, 7.5], "", "pH"),
        ("\u221210 °C,5 °C", [-10, 5], "°C", ""),
        ("1 M urea,2 M salt", None, "", ""),
        ("Sample 1,Sample 2", None, "", ""),
    ],
)
def test_series_values_in_titles(read, titles, values, unit, label):
    axis = read(f"nm,{titles}\n300,1,2\n301,3,4\n302,5,7\n").axes[0]
    found = None if axis.listed is None else axis.listed.tolist()
    assert (found, axis.unit, axis.label) == (values, unit, label)


def test_a_comma_before_a_unit_does_not_shift_the_names(read):
    data = read("Mixing time, s,A-B,A-C\n0.02,1,2\n0.04,3,4\n0.06,5,7\n")
    assert (row_names(data), data.axes[1].unit) == (["A-B", "A-C"], "s")
    read("Time, corrected,A-B,A-C\n0.02,1,2\n0.04,3,4\n0.06,5,7\n")
    assert "more titles than columns" in read.remarks


def test_a_named_curve_on_each_line_under_times(read):
    data = read("pair,20 ms,40 ms,80 ms\nA-B,1,2,4\nA-C,3,5,9\n")
    assert row_names(data) == ["A-B", "A-C"] and data.values.tolist() == [[1, 2, 4], [3, 5, 9]]
    assert (data.coordinates().tolist(), data.axes[1].unit) == ([20, 40, 80], "ms")


@pytest.mark.parametrize("cell", ["n/a", "NaN", "inf", "#DIV/0!", "about 0.02", ""])
@pytest.mark.parametrize(
    "table",
    [
        "t,A,B,C\n{},1,3,2\n0.04,3,4,5\n0.06,5,7,6\n0.08,6,8,7\n",
        "pair,20 ms,40 ms,80 ms\nA,{},2,3\nB,1,4,5\nC,2,7,8\nD,3,8,9\n",
    ],
)
def test_a_first_row_with_a_spoilt_cell_is_not_dropped(read, table, cell):
    with pytest.raises(GifaError, match="line 2, column"):
        read(table.format(cell))


@pytest.mark.parametrize("head", ["NaN,20,30,40", "nm,A,B,C\n,20,30,40"])
def test_a_corner_is_no_spoilt_cell(read, head):
    data = read(f"{head}\n300,3,4,5\n301,5,7,6\n302,6,8,7\n")
    assert data.coordinates(0).tolist() == [20, 30, 40]


def test_a_name_cannot_steer_the_terminal(gifa, load):
    load("nm,\x1b[2Jwild,mutant", np.arange(5.0), np.ones((2, 5)))
    printed = gifa("area")
    assert "wild" in printed and "\x1b" not in printed

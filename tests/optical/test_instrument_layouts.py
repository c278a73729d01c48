"""Text as the programs of instruments lay it out. The numbers are made up."""

import numpy as np
import pytest

from gifalike.errors import GifaError
from gifalike.formats.traces import row_names
from gifalike.plotting.style import falls

from . import samples

X = np.arange(300.0, 320)
A, B = X % 7, X % 3


def lines(form, part=slice(None)):
    return "".join(form.format(x=x, a=a, b=b) + "\n" for x, a, b in np.c_[X, A, B][part])


TABS, COMMAS = lines("{x}\t{a}"), lines("{x},{a}")
PEAKS = "Peaks\nNo.\tApex\tHeight\n1\t305\t6\n2\t312\t6\n3\t319\t4\n"
SETTINGS = "Labels,a,b\nStart,300,300\nStop,319,319\nStep,1,1\nDwell Time,0.1,0.1\n\n"


@pytest.mark.parametrize(
    ("text", "label", "unit", "quantity"),
    [
        ("##TITLE=a\n##DATA TYPE=IR\n##XUNITS=1/CM\n##YUNITS=%T\n" + TABS, "", "cm-1", "%T"),
        ("Created as New Dataset,Sample 1 Friday, May 5\ncm-1,%T\n" + COMMAS, "", "cm-1", "%T"),
        ("PE UV\n-1\n#GR\nnm\nA\n1.0\n300.0\n20\n#DATA\n" + TABS, "", "nm", ""),
        ("#Wave\t\t#Intensity\n" + TABS, "Wave", "", "Intensity"),
        (PEAKS + "\nData points\nnm\tData\n" + TABS, "", "nm", "Data"),
        ("DATA TYPE,RAMAN SPECTRUM\nXUNITS,1/CM\nXYDATA\n" + COMMAS, "Raman shift", "cm-1", ""),
    ],
    ids=["Shimadzu", "PerkinElmer CSV", "PerkinElmer ASCII", "Renishaw", "Hitachi", "Jasco"],
)
def test_one_spectrum(read, text, label, unit, quantity):
    data = read(text)
    assert np.array_equal([data.coordinates(), data.values], [X, A])
    assert (data.axes[0].label, data.axes[0].unit, data.quantity) == (label, unit, quantity)


def test_settings_are_not_series_values(read):
    data = read(SETTINGS + lines("{x},{a},{b},"))
    assert np.array_equal(data.values, [A, B])
    assert data.axes[0].listed is None


def test_units_are_not_names(read):
    data = read("Wave;Sample;Transmittance\n[nm];[counts];[%]\n" + lines("{x};{a};{b}"))
    assert row_names(data) == ["Sample", "Transmittance"]


def test_a_first_spectrum_that_ends_early_drops_no_row(read):
    text = lines("{x},{a},{x},{b}", slice(15)) + lines(",,{x},{b}", slice(15, None))
    with pytest.raises(GifaError, match="line 16"):
        read(text)
    assert np.array_equal(read(text, columns="3,4").values, B)


@pytest.mark.parametrize(
    ("heading", "places", "curve"),
    [("#AxisType[1]=Spectr\n", 1, 0), ("", 1, 1e-3), ("", 2, 0)],
)
def test_labspec_has_a_spectrum_on_each_line(read, heading, places, curve):
    n = np.arange(256)
    x, rows = 100 + n + curve * n**2, np.outer([1, 2, 3], n % 5)
    table = [[""] * places + list(x), *([9 + k] * places + list(r) for k, r in enumerate(rows))]
    data = read(heading + "\n".join("\t".join(map(str, row)) for row in table))
    assert np.array_equal(data.values, rows)
    assert np.array_equal(data.coordinates(), x)
    assert row_names(data)[-1:] == ["11 11"] or data.coordinates(0).tolist() == [9, 10, 11]


@pytest.mark.parametrize(("name", "falling"), [("Raman_532.csv", False), ("ftir.csv", True)])
def test_a_file_named_raman_is_drawn_rising(gifa, tmp_path, name, falling):
    (tmp_path / name).write_text("wavenumber,y\n" + COMMAS)
    gifa(f"read {name}")
    (axis,) = gifa.engine.current.axes
    assert falls(axis.label, axis.unit) == falling


def test_jcamp_that_calls_an_uneven_axis_even(read):
    data = read(samples.jcamp("1 5\n1.2 6\n1.5 7\n4 8", 4))
    assert data.coordinates().tolist() == [1, 1.2, 1.5, 4]


def test_jcamp_with_a_step_and_no_count(read):
    text = samples.jcamp("1 5 6\n3 7 8", 4).replace("NPOINTS= 4", "DELTAX= 1")
    assert read(text).values.tolist() == [5, 6, 7, 8]

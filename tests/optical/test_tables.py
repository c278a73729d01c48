import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from gifalike.errors import GifaError
from gifalike.formats.cells import read_rows
from gifalike.formats.traces import row_names

from .samples import workbook

CLEAN = "Wavelength (nm),20,35.5\n300,1234.5,-0.25\n300.5,2,1e-3\n301,7,0.5\n301.5,3,4\n"
VALUES = [[1234.5, 2, 7, 3], [-0.25, 0.001, 0.5, 4]]
CELLS = [["Wavelength (nm)", 20, 35.5], *zip([300, 300.5, 301, 301.5], *VALUES, strict=True)]
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")
SAVINGS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "blanks": CLEAN.replace(",", "   "),
    "blank after comma": CLEAN.replace(",", ", "),
    "decimal commas": CONTINENTAL,
    "decimal commas and tabs": CONTINENTAL.replace(";", "\t"),
    "decimal commas and blanks": CONTINENTAL.replace(";", " "),
    "commas as both": CONTINENTAL.replace(";", ", "),
    "quoted decimal commas": "".join(
        '"' + line.replace(";", '","') + '"\n' for line in CONTINENTAL.splitlines()
    ),
    "one column with points": CONTINENTAL.replace("300,5", "300.5").replace("301,5", "301.5"),
    "thousands": CONTINENTAL.replace("1234", "1.234"),
    "typographic minus": CLEAN.replace("-0", "\u22120"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "western code page": ("Mesuré à 20 °C\n" + CLEAN).encode("cp1252"),
    "cyrillic code page": ("Спектр\n" + CLEAN).encode("cp1251"),
    "japanese code page": ("表示\n" + CLEAN).encode("cp932"),
    "old Mac": CLEAN.replace("\n", "\r"),
    "title and footer": f"Run 7,,\nOperator,A\n\n{CLEAN}\nSlit (nm),5\nEnd\n",
    "empty rows": CLEAN.replace("\n", "\n,,\n \n"),
    "empty columns": "".join(f",{line},\n" for line in CLEAN.splitlines()),
    "separator line": "sep=;\n" + CONTINENTAL,
    "numpy header": "# " + CLEAN.replace(",", " "),
    "workbook": workbook(Data=CELLS),
    "workbook of text": workbook(Data=[line.split(";") for line in CONTINENTAL.splitlines()]),
    "workbook with notes first": workbook(Notes=[["slit", 5]], Data=[["Title"], [], *CELLS]),
}


@pytest.mark.parametrize("name", SAVINGS)
def test_ordinary_savings_read_the_same(read, name):
    data = read(SAVINGS[name])
    assert_array_equal(data.values, VALUES)
    assert_array_equal(data.coordinates(0), [20, 35.5])
    assert_array_equal(data.coordinates(), [300, 300.5, 301, 301.5])
    assert (data.axes[1].label, data.axes[1].unit) == ("Wavelength", "nm")


@pytest.mark.parametrize("cell", ["n/a", "NaN", "inf", "#DIV/0!", "1_0", "1 2", "", "(3)", "1,5"])
@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_bad_cell_in_the_middle_names_its_line(read, cell, column):
    rows = [[str(300 + n), f"{n}.5", "2.5"] for n in range(7)]
    rows[3][column] = cell
    with pytest.raises(GifaError, match="line 5"):
        read("x,a,b\n" + "\n".join(map(",".join, rows)))


@pytest.mark.parametrize(
    "text, line",
    [
        ("1,OVER\n2,5\n3,6\n4,7", 1),
        ("1,4\n2,5\n3,6\n4,OVER", 4),
        ("1,4\n2,5\n3,6\n4O,7", 4),
        ("1,4\n2,5\nlamp changed\n3,6\n4,7", 3),
        ("5,4\n2,5\n3,?\n9,6\n4,7", 3),
        ("1,4,1\n2,5,1\n3,6,1\n4,7", 4),
        ("1,4,(1)\n2,5,(2)\n3,6,(3)", 1),
    ],
)
def test_no_damaged_row_passes_for_a_title_or_a_footer(read, text, line):
    with pytest.raises(GifaError, match=f"line {line},"):
        read(text)


@pytest.mark.parametrize(
    "text, remark",
    [
        ("1,4\n2,5\n3,6\nTotal,15", "line 4, which starts with 'Total'"),
        ("1,4\n2,5\n3,6\n4,", "no values: line 4"),
        ("1,4\n2,5\n#2.5,99\n3,6", "comments: line 3"),
        ("1,4,ok\n2,5,\n3,6,ok", "column 3"),
        ("1,4\n2,5\n3,6\nChannel 2\n1,7\n2,8\n3,9", "2 tables"),
    ],
)
def test_what_is_left_out_is_told(read, text, remark):
    assert read(text).values.tolist() == [4, 5, 6]
    assert remark in read.remarks


def test_options_choose_a_table_a_sheet_and_columns(read):
    assert read("1,4\n2,5\n3,6\nB\n1,7\n2,8\n3,9", block="2").values.tolist() == [7, 8, 9]
    book = workbook(A=[[1, 2], [2, 3]], Blank=[[1, 8], [2, 9]])
    assert read(book, sheet="blank").values.tolist() == [8, 9]
    with pytest.raises(GifaError, match=r"2 \(Blank\)"):
        read(book, sheet="C")
    table = "a,t (s),b,c\n9,1,x,5\n8,2,3,6\n"
    for columns in ("2,4", "t,C"):
        data = read(table, columns=columns)
        assert (data.values.tolist(), data.axes[0].unit) == ([5, 6], "s")
    assert read("1 2\n2 3", unit="1/cm").axes[0].unit == "cm-1"


def test_an_ambiguous_comma_is_not_guessed(read):
    text = "300\t1,234\n301\t2,345\n"
    with pytest.raises(GifaError, match="decimal=comma"):
        read(text)
    assert read(text, decimal="comma").values.tolist() == [1.234, 2.345]
    assert read(text, decimal="point").values.tolist() == [1234, 2345]


@pytest.mark.parametrize(
    "text",
    [
        "time (ms),H1,H2\n50,1,4\n100,2,5\n400,3,6",
        "time,H1,H2\nms,,\n50,1,4\n100,2,5\n400,3,6",
        "time,H1,H2\n50 ms,1,4\n100 ms,2,5\n0.4 s,3,6",
        ",time_ms,H1,H2\n0,50,1,4\n1,100,2,5\n2,400,3,6",
        "time [ms],50,100,400\nH1,1,2,3\nH2,4,5,6",
    ],
)
def test_named_curves(read, text):
    data = read(text)
    assert data.values.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert_allclose(data.coordinates(), [50, 100, 400])
    assert (data.axes[1].unit, row_names(data)) == ("ms", ["H1", "H2"])
    assert data.axes[0].listed is None


@pytest.mark.parametrize(
    "text, unit",
    [
        ("x,20 °C,30 °C\n300,1,4\n301,2,5\n302,3,6", "°C"),
        ("x,T=20,T=30\n300,1,4\n301,2,5\n302,3,6", ""),
        ("20 30\n300 1 4\n301 2 5\n302 3 6", ""),
        ("0 20 30\n300 1 4\n301 2 5\n302 3 6", ""),
        ("20,,30,\nx,y,x,y\n300,1,300,4\n301,2,301,5\n302,3,302,6", ""),
        ("T (K),x,y\n20,300,1\n20,301,2\n20,302,3\n30,300,4\n30,301,5\n30,302,6", "K"),
    ],
)
def test_layouts_of_a_series(read, text, unit):
    data = read(text)
    assert data.values.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert (data.coordinates(0).tolist(), data.axes[0].unit) == ([20, 30], unit)
    assert data.coordinates().tolist() == [300, 301, 302]


def test_an_axis_in_the_last_column_is_found_by_its_title(read):
    data = read("Abs,Wavelength (nm)\n5,300\n9,301\n2,302")
    assert (data.values.tolist(), data.coordinates().tolist()) == ([5, 9, 2], [300, 301, 302])
    curve = read("GdmCl,Wavelength (nm)\n0,330\n1,331\n2,350")
    assert curve.values.tolist() == [330, 331, 350]


def test_pairs_on_different_axes(read):
    data = read("x,y,x,y\n0,1,-0.1,-0.2\n1,1,1.2,2.4\n2,1,2.1,4.2")
    assert_allclose(data.values[1], [0, 2, 4], atol=1e-12)
    with pytest.raises(GifaError, match="columns=3,4"):
        read("x,y,x,y\n0,1,10,2\n1,1,11,2\n2,1,12,2")


def test_rows_serve_small_tables_of_parameters(tmp_path):
    (tmp_path / "t").write_text("name;x\n\nTrp 23;1,5\nH2;-2\n")
    rows = read_rows(tmp_path / "t")
    assert [(row.line, row.cell(0), row.number(1)) for row in rows[1:]] == [
        (3, "Trp 23", 1.5),
        (4, "H2", -2),
    ]


def test_prose_is_refused_and_one_column_is_read(read):
    with pytest.raises(GifaError, match="no table"):
        read("Dear all,\nthe 3 spectra\nare lost.\n")
    assert np.array_equal(read("counts\n4\n9\n2\n").values, [4, 9, 2])


def test_a_curve_that_follows_its_axis_is_not_an_axis(read):
    assert read("t,a,b,c\n0.1,1,0.09,5\n0.2,2,0.19,6\n0.3,3,0.27,7").shape == (3, 3)


def test_a_heading_tells_of_channels_and_of_lost_lines(read):
    data = read("YUNITS,CD\nY2UNITS,HT\nNPOINTS,4\nXYDATA\n250,1,300\n249,2,310\n248,3,320\n")
    assert (data.values.tolist(), data.quantity) == ([1, 2, 3], "CD")
    assert "gives 4 points, and there are 3" in read.remarks


@pytest.mark.parametrize(
    "title, unit",
    [("[GdmCl] (M)", "mol/L"), ("Wavelength nm.", "nm"), ("Raman Shift", "cm-1"), ("peak C", "")],
)
def test_units_in_titles(read, title, unit):
    assert read(f"{title},y\n1,2\n2,3").axes[0].unit == unit


@pytest.mark.parametrize(
    ("titles", "values"),
    [("KI 0 M,KI 300 mM", [0, 0.3]), ("KI 1 M,NaCl 2 M", None), ("Sample 1,Sample 2", None)],
)
def test_a_name_before_each_series_value(gifa, tmp_path, titles, values):
    (tmp_path / "t.csv").write_text(f"nm,{titles}\n300,1,2\n301,3,4\n302,5,6\n")
    gifa("read t.csv")
    listed = gifa.engine.current.axes[0].listed
    assert (listed is None) if values is None else listed.tolist() == pytest.approx(values)

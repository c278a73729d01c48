import numpy as np
import pytest
from numpy.testing import assert_allclose

from gifalike.errors import GifaError
from gifalike.formats.traces import row_names

from .samples import FID, jcamp

VALUES = [1, 2, 3, 3, 2, 1, 0, -1, -2, -3]


@pytest.mark.parametrize(
    "table",
    [
        "1 1 2 3 3 2\n6 1 0 -1 -2 -3",
        "1,1,2,3,3,2,1,0,-1,-2,-3",
        "1.0E+00 1.0E+00 0.2E1 3 30e-1 2 1 0 -1 -2 -3",
        "1+1+2+3+3+2+1+0-1-2-3",
        "1ABCCBA@abc",
        "1AJJ%jjjjjj",
        "1AJT%jX",
        "1AJT%j\n5BjW\n10c",  # each line after a difference starts with a check
        "1AJT%j $$ a comment, 12\n$$ another\n\n5BjW\n10c $$ the check",
        "1AJT%j\n6AjV",  # written without checks
        "1ABCT\n5BjW",
    ],
)
def test_every_encoding(read, table):
    data = read(jcamp(table, 10))
    assert data.values.tolist() == VALUES
    assert (data.coordinates().tolist(), data.axes[0].unit) == (list(range(1, 11)), "cm-1")


def test_repeat_counts_of_several_digits(read):
    assert read(jcamp("1@S2JS05", 117)).values.tolist() == [0] * 12 + list(range(1, 106))
    assert read(jcamp("1As", 9)).values.tolist() == [1] * 9


def test_the_letter_e_is_a_digit_where_the_count_says_so(read):
    assert read(jcamp("1E12e3", 2)).values.tolist() == [512, -53]


def test_a_check_that_is_repeated(read):
    assert read(jcamp("1AJ\n2BU", 4)).values.tolist() == [1, 2, 2, 2]


@pytest.mark.parametrize(
    "table, count, cause",
    [
        ("1AJT%j\n5CjW", 10, "line 9: the check value is 3"),
        ("1 1 2 3", 4, "holds 3 points"),
        ("1 1 2 3", 2, "holds 3 points"),
        ("1 1 2\n3 3 *", 4, "line 9 is not"),
        ("1As99999999999", 4, "header says 4"),
        ("1 1", 10**12, "may hold"),
    ],
)
def test_damage_is_refused(read, table, count, cause):
    with pytest.raises(GifaError, match=cause):
        read(jcamp(table, count))


def test_labels_in_any_case_and_spacing(read):
    text = "$$ x\n ## title =t\n##x_units=Nanometers\n##First X=5\n##last-x= 3\n##N Points = 2\n"
    data = read(text + "##y factor=0.5\n##xy data=( x++ (y..y) )\n5 4 6\n##end=")
    assert (data.values.tolist(), data.coordinates().tolist()) == ([2, 3], [5, 3])
    assert data.axes[0].unit == "nm"


def test_decimal_commas(read):
    even = jcamp("1,0 0,5 -1,25\n3,0 2", 3, more="##YFACTOR= 2,0\n")
    assert read(even).values.tolist() == [1, -2.5, 4]
    for table in ("1,5, 2,5\n2,5, 7", "1,5 2,5; 2,5 7", "1.5,2.5 2.5,7"):
        data = read(jcamp(table, 2, "XYPOINTS= (XY..XY)"))
        assert (data.coordinates().tolist(), data.values.tolist()) == ([1.5, 2.5], [2.5, 7])
    assert read(jcamp("1,5\n2,7", 2, "XYPOINTS= (XY..XY)")).values.tolist() == [5, 7]


def test_missing_values_and_a_missing_end_are_told(read):
    assert np.isnan(read(jcamp("1 1 ? 3", 3)).values[1])
    assert "1 of the values" in read.remarks
    read(jcamp("1 1 2 3", 3).replace("##END=", ""))
    assert "cut short" in read.remarks


def test_several_blocks(read):
    def linked(*blocks):
        return "##TITLE= all\n##DATA TYPE= LINK\n" + "".join(blocks) + "##END="

    blocks = [jcamp("1 1 2", 2, title="before"), jcamp("1 3 4", 2, title="after")]
    data = read(linked(*blocks))
    assert data.values.tolist() == [[1, 2], [3, 4]]
    assert row_names(data) == ["before", "after"]
    assert read(linked(*blocks), block="after").values.tolist() == [3, 4]
    mixed = linked(*blocks, jcamp("1 5 6 7", 3))
    assert read(mixed).values.tolist() == [1, 2]
    assert "only the first" in read.remarks
    assert read(mixed, block="3").values.tolist() == [5, 6, 7]


def test_a_fid(read):
    data = read(FID)
    (axis,) = data.axes
    assert data.values.tolist() == [2, 40, 4, 50, 6, -60]
    assert (axis.complex, axis.domain, axis.label, axis.filter_delay) == (True, "time", "1H", 44.75)
    assert_allclose([axis.width_hz, axis.offset_hz, axis.frequency_mhz], [1000, 1500, 500])


@pytest.mark.parametrize(
    "header, table",
    [
        ("HZ\n##FIRSTX=800\n##LASTX=0\n##.SHIFT REFERENCE= (INTERNAL, TMS, 2, 2)", "800 1 2 7"),
        ("HZ\n##FIRSTX=800\n##LASTX=0\n##$OFFSET= 3", "800 1 2 7"),
        ("HZ\n##FIRSTX=1200\n##LASTX=400", "1200 1 2 7"),
        ("PPM\n##FIRSTX=1\n##LASTX=3", "1 7 2 1"),
    ],
)
def test_referencing_of_a_spectrum(read, header, table):
    data = read(
        "##TITLE=\n##DATA TYPE= NMR SPECTRUM\n##.OBSERVE FREQUENCY= 400\n##NPOINTS= 3\n"
        f"##XUNITS= {header}\n##XYDATA= (X++(Y..Y))\n{table}\n##END="
    )
    assert_allclose(data.coordinates(), [3, 2, 1])
    assert (data.values.tolist(), data.axes[0].listed) == ([1, 2, 7], None)


def test_an_exported_fid_agrees_with_its_folder_and_its_spectrum(gifa, data):
    gifa(f"read '{data}/bruker_1d/aspirin_xwinnmr/1'")
    folder = gifa.engine.current
    gifa(f"read '{data}/jcamp_nmr/aspirin_1h_fid.dx'")
    assert_allclose(gifa.values, 4 * folder.values)  # the export leaves out 2**NC
    for name in ("width_hz", "offset_hz", "frequency_mhz", "filter_delay"):
        assert getattr(gifa.engine.current.axes[0], name) == getattr(folder.axes[0], name)
    gifa(f"read '{data}/jcamp_nmr/aspirin_1h.dx' ift")
    size = np.abs(gifa.values)
    assert size[100:16000].sum() > 100 * size[-16000:-100].sum()  # a decay, and not its mirror

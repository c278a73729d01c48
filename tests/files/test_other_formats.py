import io
import shutil
import struct

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.language.library import LIBRARY


def test_packed_digits(gifa, tmp_path):
    gifa.engine.load(Dataset(np.array([0, 2**28, -63, 64, 62.9]) / 2**28, (Axis(),)))
    gifa("writes a")
    assert (tmp_path / "a").read_text().endswith("data:\n 0+0000G+.-01+,+\n")


@pytest.mark.parametrize(
    ("letter", "accuracy"), [("t", 1e-7), ("s", 1e-7), ("m", 1e-7), ("h", 1e-6)]
)
def test_long_rows_go_round(gifa, letter, accuracy):
    values = np.random.default_rng(1).normal(size=(3, 1500)) * 1e-20
    gifa.engine.load(Dataset(values, (Axis(),) * 2))
    gifa(f"write{letter} a  chsize 2 2  read{letter} %")
    np.testing.assert_allclose(gifa.values, values, atol=accuracy * 4e-20, rtol=0)


@pytest.mark.parametrize("letter", "tsh")
def test_cut_file_is_refused(gifa, tmp_path, letter):
    gifa(f"examples/fid2d  write{letter} a")
    (tmp_path / "a").write_bytes((tmp_path / "a").read_bytes()[:-50])
    with pytest.raises(GifaError, match="cut short"):
        gifa(f"read{letter} a")


@pytest.mark.parametrize(
    "line", ["readt a", "reads a", "readh a", "readl a b", "readv a", "readm a"]
)
def test_foreign_file_is_refused(gifa, tmp_path, line):
    (tmp_path / "a").write_bytes(np.random.default_rng(2).bytes(5000))
    with pytest.raises(GifaError, match="cannot read"):
        gifa(line)


def test_readt_fills_the_buffer_of_the_file_and_takes_free_numbers(gifa, tmp_path):
    (tmp_path / "a").write_text("size1=\n3\nremark\ndim=\n1\ndata:\n1\n-2.5D1\n.1+101\n")
    gifa("dim 2 readt a")
    assert gifa.values.tolist() == [1, -25, 1e100]
    assert not gifa.engine.buffer(2).values.any()


@pytest.mark.parametrize(
    "text",
    ["1.5 2\n3 4\n", "Title\r\n\r\n1.5,2\r\n3,4\r\n", "1,5;2\n3;4", "% note\n1,5\t2\n\n3\t4\n"],
)
def test_matrix_as_people_save_it(gifa, tmp_path, text):
    (tmp_path / "a").write_bytes(text.encode("utf-16"))
    gifa("readm a")
    assert gifa.values.tolist() == [[1.5, 2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "message"), [("1,5\n3,4\n", "one number or two"), ("1 2\n3\n", "row 2")]
)
def test_doubtful_matrix_is_refused(gifa, tmp_path, text, message):
    (tmp_path / "a").write_text(text)
    with pytest.raises(GifaError, match=message):
        gifa("readm a")


def test_list_with_decimal_commas(gifa, tmp_path):
    (tmp_path / "a").write_text("# s\n0,5\n\n2\n")
    gifa("load a")
    assert gifa.values.tolist() == [0.5, 2]


def test_lost_coordinates_are_told_and_stale_ones_dropped(gifa, tmp_path):
    gifa.engine.load(Dataset(np.ones(3), (Axis.of([300, 301, 302], "nm"),)))
    gifa("writem a")
    assert "lacks the coordinates" in gifa.notices
    (tmp_path / "b").write_text("1 2 3 4")
    gifa("readm b")
    assert gifa.engine.current.axes[0].listed is None


def test_big_endian_records_up_to_one_of_another_length(gifa, tmp_path):
    rows = [(1, 2), (3, 4), (5, 6, 7, 8)]
    records = (
        struct.pack(f">2i{len(r)}fi", 4 * len(r) + 4, len(r) // 2, *r, 4 * len(r) + 4) for r in rows
    )
    (tmp_path / "a").write_bytes(b"".join(records))
    gifa("readh a")
    assert gifa.values.tolist() == [[1, 2], [3, 4]]
    assert "record 3" in gifa.notices


def test_varian_blocks_of_several_traces(gifa, tmp_path):
    values = np.arange(16).reshape(2, 8).astype(">i2")
    header = struct.pack(">6i2hi", 2, 2, 4, 2, 8, 44, 0, 0x11, 1)
    (tmp_path / "fid").write_bytes(
        header + b"".join(bytes(28) + block.tobytes() for block in values)
    )
    gifa("readv fid")
    assert gifa.values.tolist() == values.reshape(4, 4).tolist()
    assert gifa.engine.current.itype == 1


def test_raw_doubles_are_swapped_whole_and_must_fit(gifa, tmp_path):
    (tmp_path / "a").write_bytes(np.array([0.1, -0.7, 9], ">f8").tobytes())
    gifa("dim 1 chsize 2  dim 2  open_raw a  read_raw 2 1 real8 swab")
    assert gifa.engine.buffer(1).values.tolist() == [-0.7, 9]
    with pytest.raises(GifaError, match="holds 2 values"):
        gifa("read_raw 3 0 real8 swab")


@pytest.mark.parametrize(
    ("parameter", "value"),
    [("sw_H", "8000"), ("SW", "13.3"), ("p(4)", "5"), ("p(5)", "not found"), ("origin", "Lab")],
)
def test_bruker_parameters_by_whole_name(gifa, tmp_path, parameter, value):
    text = "##TITLE= t\n##ORIGIN= Lab\n$$ c\n##$SW_h= 8000\n##$SW= 13.3\n"
    text += "##$P= (0..4)\n1 2\n3\n4 5\n##END="
    (tmp_path / "acqus").write_text(text)
    assert gifa(f"get_acqus acqus '{parameter}'  print $returned") == f"{value}\n"


def test_files_of_unequal_size_are_not_stacked(gifa, tmp_path):
    (tmp_path / "names").write_text("a\nb\n")
    gifa("dim 1 write a  chsize 8 write b  chsize 4")
    with pytest.raises(GifaError, match="differ in size"):
        gifa("build2d names")
    assert gifa.values.shape == (4,)


def test_varian_form_reads_a_folder(gifa, tmp_path, monkeypatch):
    (tmp_path / "a.fid").mkdir()
    shutil.copy(LIBRARY / "examples" / "simulated_varian.fid", tmp_path / "a.fid" / "fid")
    (tmp_path / "a.fid" / "procpar").write_text("sw 1\n1 8000\nsfrq 1\n1 599.8\n")
    monkeypatch.setattr("sys.stdin", io.StringIO("a.fid\n"))
    assert gifa("varian_read  print ($dim; $itype_1d; $specw_1d; $freq)") == "1 1 8000 599.8\n"
    line = 1000 * np.exp((2j * np.pi / 8 - 1 / 16) * np.arange(64))  # rounded to integers
    assert gifa.values.view(complex) == pytest.approx(line, abs=0.71)

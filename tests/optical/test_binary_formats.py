import json
import struct

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from gifalike.errors import GifaError
from gifalike.formats.detect import read_any
from gifalike.formats.request import Request
from gifalike.formats.traces import row_names

from . import samples
from .samples import ROWS

X = [400, 300, 200, 100]


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("kind, exponent", [("f4", -128), ("i4", 20), ("i2", 10)])
def test_spc(read, order, kind, exponent):
    rows = ROWS.clip(max=100)
    data = read(samples.spc(rows, order, kind, exponent))
    assert_array_equal(data.values, rows)
    assert_array_equal(data.coordinates(), X)
    assert (data.coordinates(0).tolist(), data.axes[0].unit) == ([20, 25], "°C")
    assert (data.axes[1].label, data.quantity) == ("Raman shift", "Absorbance")


def test_spc_with_listed_x_and_of_the_old_format(read):
    data = read(samples.spc(x=[1, 2, 4, 8]), block="2")
    assert (data.coordinates().tolist(), data.values.tolist()) == ([1, 2, 4, 8], ROWS[1].tolist())
    assert_array_equal(read(samples.old_spc()).values, ROWS[0])


@pytest.mark.parametrize(
    "content, series",
    [(samples.omnic(), [0, 60]), (samples.wdf(), [0, 1]), (samples.opus(series=True), [0, 2.5])],
    ids=["omnic", "wdf", "opus"],
)
def test_series(read, content, series):
    data = read(content)
    assert_array_equal(data.values, ROWS)
    assert (data.coordinates().tolist(), data.axes[1].unit) == (X, "cm-1")
    assert data.coordinates(0).tolist() == series


def test_opus_gives_the_result_unless_asked(read):
    assert_array_equal(read(samples.opus()).values, ROWS[0])
    assert_array_equal(read(samples.opus(), block="single").values, ROWS[1] / 2)


def test_wdf_that_stopped_early(read):
    assert read(samples.wdf(capacity=5)).metadata["laser_nm"] == 500
    assert "2 of 5" in read.remarks


@pytest.mark.parametrize(
    "content, layout, place",
    [
        (samples.spc(), "<I", 4),
        (samples.omnic(), "<I", 564),
        (samples.wdf(), "<Q", 72),
        (samples.opus(), "<I", 28),
    ],
    ids=["spc", "omnic", "wdf", "opus"],
)
def test_a_header_that_claims_too_much(read, content, layout, place):
    content = bytearray(content)
    struct.pack_into(layout, content, place, 2**31 + 5 if layout == "<I" else 2**40)
    with pytest.raises(GifaError, match="damaged"):
        read(bytes(content))


def test_every_opus_block_of_the_instrument_files(data):
    for entry in json.loads((data / "expected.json").read_text()):
        blocks = entry["blocks"] if entry["format"] == "opus" else []
        found = [
            read_any(data / entry["path"], Request(block=str(number + 1)))
            for number in range(len(blocks))
        ]
        assert_allclose(
            sorted((each.values[0], each.values.max()) for each in found),
            sorted((block["y_first"], block["y_max"]) for block in blocks),
            rtol=1e-6,
        )
    result, exported = (
        read_any(data / f"opus/peach_juice.{ending}", Request()) for ending in ("0", "dpt")
    )
    assert_allclose(result.values, exported.values, atol=1e-5)


def test_first_and_last_spectra_of_the_instrument_files(data):
    entries = [
        entry
        for entry in json.loads((data / "expected.json").read_text())
        if entry["format"] in ("spc", "omnic", "wdf", "text", "xlsx", "jcamp")
        and entry["spectra"]
        and entry["x_unit"] not in ("HZ", "SECONDS", "m/z")
    ]
    assert len(entries) > 50
    for entry in entries:
        got = read_any(data / entry["path"], Request())
        rows = np.atleast_2d(got.values)
        assert rows.shape == (entry["spectra"], entry["points"]), entry["path"]
        for row, want in ((rows[0], entry), (rows[-1], entry.get("last_spectrum", entry))):
            found = [*got.coordinates()[[0, -1]], row[0], row[-1], row[want["index_of_max"]]]
            wanted = [want[key] for key in ("x_first", "x_last", "y_first", "y_last", "y_max")]
            assert_allclose(found, wanted, rtol=1e-6, err_msg=entry["path"])


def test_a_wdf_map_names_its_rows_by_their_places(read):
    data = read(samples.wdf(origins=b"XY"))
    assert np.array_equal(data.values, samples.ROWS)
    assert row_names(data) == ["X=0 Y=0", "X=1 Y=2"]


@pytest.mark.parametrize(("stated", "own"), [(0, 4), (4, 4), (4, 0), (640, 4)])
def test_spc_with_an_axis_for_each_trace(read, stated, own):
    """The header's count is 0, the number of points, or the place of a directory."""
    content = bytearray(samples.spc()[:512])
    content[0], content[4:8] = 4 + 64 + 128, struct.pack("<I", stated)
    for row in samples.ROWS:
        content += struct.pack("<Bb14xI12x8f", 0, -128, own, 1, 2, 4, 8, *row)
    data = read(content + struct.pack("<IIfIIf", 512, 64, 0, 576, 64, 0))
    assert np.array_equal(data.values, samples.ROWS)
    assert data.coordinates().tolist() == [1, 2, 4, 8]

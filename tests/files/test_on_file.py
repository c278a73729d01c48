import shutil
from pathlib import Path

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import gifa_sections
from gifalike.formats.gifa import opened

CASES = Path(__file__).parent.parent / "cases" / "files"


def saved(gifa, *shape, itype=0):
    values = np.random.default_rng(1).integers(-999, 999, shape).astype(float)
    axes = tuple(Axis(frequency_mhz=100.0 * n) for n in range(1, len(shape) + 1))
    gifa.engine.load(Dataset(values, axes).with_itype(itype))
    gifa("write in")
    return values


@pytest.fixture(autouse=True)
def thin_slabs(monkeypatch):
    """Make small files take several slabs, some thinner than a block."""
    monkeypatch.setattr(gifa_sections, "_USUAL_SLAB_VALUES", 1)
    monkeypatch.setattr(gifa_sections, "_LARGEST_SLAB_VALUES", 3000)


@pytest.mark.parametrize(
    ("shape", "on_file", "in_memory"),
    [
        ((70, 90), "proc2d in out F2 'sin 0.2 ft real'", "sin 0.2 f2 ft f2 real f2"),
        ((70, 90), "proc2d in out F1 'chsize 128 ft'", "chsize 128 90 ft f1"),
        ((18, 20, 36), "proc3d in out F1 'ft f12 real f2'", "ft f23 real f3"),
        ((18, 20, 36), "proc3d in out F2 'ft f1 real f1'", "ft f1 real f1"),
        ((18, 20, 36), "proc3d in out F3 'ft f2'", "ft f2"),
    ],
)
def test_on_file_equals_in_memory(gifa, shape, on_file, in_memory):
    saved(gifa, *shape, itype=2 ** len(shape) - 1)
    gifa(in_memory)
    wanted = gifa.engine.current
    gifa(f"{on_file}  read out")
    np.testing.assert_allclose(gifa.values, wanted.values, atol=1e-6 * np.abs(wanted.values).max())
    assert gifa.engine.current.itype == wanted.itype
    assert [a.frequency_mhz for a in gifa.engine.current.axes] == [100, 200, 300][: len(shape)]
    assert gifa("print ($infile; $outfile; $c_joined; exist('cache[]'))") == "in out 0 0\n"


@pytest.mark.parametrize("target", ["in", "out"])
def test_interrupted_run_leaves_every_file_whole(gifa, tmp_path, monkeypatch, target):
    saved(gifa, 70, 90)
    gifa("write out")
    before, data = (tmp_path / "in").read_bytes(), gifa.engine.current

    def interrupt(done, total, label):
        if done == 60:
            raise KeyboardInterrupt

    monkeypatch.setattr(gifa.engine.console, "progress", interrupt)
    with pytest.raises(KeyboardInterrupt):
        gifa(f"proc2d in {target} F2 'mult 2'")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {
        "in": before,
        "out": before,
    }
    assert gifa.engine.current is data
    assert gifa("print ($c_joined; exist('cache[]'))") == "0 0\n"


def test_size_that_varies_between_lines_is_refused(gifa):
    saved(gifa, 4, 8)
    with pytest.raises(GifaError, match="at index 3"):
        gifa("proc2d in out F2 'if ($row[2] == 3) chsize 16'")


def test_version_1_file_is_updated_in_its_own_form(gifa, tmp_path):
    shutil.copy(CASES / "version1_2d.gs2", tmp_path / "old")
    gifa("read old")
    values = gifa.values
    gifa("join old  putheader Note x  disjoin  proc2d old old F1 'mult -2'  read old  join old")
    np.testing.assert_array_equal(gifa.values, -2 * values)
    assert gifa("print (header('Note'); header('Cacheversion'); header('HeaderSize'))") == "x 1 1\n"


def test_coordinates_follow_processing_in_place(gifa):
    gifa.engine.load(Dataset(np.eye(2, 3), (Axis.of([5, 9], "K"), Axis.of([1, 2, 4], "nm"))))
    gifa("write a  proc2d a a F2 reverse  read a")
    assert gifa.engine.current.coordinates().tolist() == [4, 2, 1]


def test_a_line_reads_only_its_blocks(gifa, tmp_path):
    saved(gifa, 256, 256)

    class Counting:
        def __init__(self, stream):
            self.stream, self.seek, self.bytes = stream, stream.seek, 0

        def readinto(self, buffer):
            self.bytes += len(buffer)
            return self.stream.readinto(buffer)

    with opened(tmp_path / "in") as file:
        file.stream = Counting(file.stream)
        file.read((slice(0, 256), slice(40, 41)))
    assert file.stream.bytes == 8 * 4096


def test_joined_file_that_is_replaced_is_read_as_it_now_is(gifa):
    saved(gifa, 4, 500)
    gifa("join in")
    values = saved(gifa, 70, 30)
    gifa("dim 1 getc f1 2 % %")
    np.testing.assert_array_equal(gifa.values, values[:, 1])


def test_files_are_told_apart_by_path(gifa, tmp_path):
    (tmp_path / "sub").mkdir()
    gifa("dim 1 one write a  join a  cd sub  mult 2 write a  getc %%")
    assert gifa.values[0] == 1
    assert len(gifa("join a  join ../sub/a  listfilec").splitlines()) == 2


def test_new_file_is_zero_and_takes_the_old_contexts(gifa):
    saved(gifa, 4, 6)
    gifa("join in  newfilec new 2d $c_sizef2 % % % $c_sizef1 % % % % 0  getc %%")
    assert gifa.values.tolist() == np.zeros((6, 4)).tolist()
    assert gifa.number("$c_freq2") == 200


def test_limits_are_trimmed_only_on_complex_axes(gifa):
    values = saved(gifa, 9)
    gifa("join in  getc 9 9")
    assert gifa.values.tolist() == [values[8]]
    gifa("putheader Type 1  join in  getc 2 7")
    assert (gifa.values.tolist(), gifa.engine.current.itype) == (values[2:6].tolist(), 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("chsize 2 2 putc %%", "only 4"),
        ("putheader Dim1 5000", "no longer be read"),
        ("putheader 'a b' 1", "one word"),
        ("putheader Long " + "x" * 4000, "header is full"),
        ("newfilec in 2d 1e9 0 1 1 1e9 0 1 1 1 0", "more than a file holds"),
    ],
    ids=range(5),
)
def test_refusal_leaves_the_file_alone(gifa, tmp_path, line, message):
    saved(gifa, 4, 6)
    before = (tmp_path / "in").read_bytes()
    with pytest.raises(GifaError, match=message):
        gifa(f"join in  {line}")
    assert (tmp_path / "in").read_bytes() == before


def test_projections_are_stored_in_the_first_planes(gifa):
    values = saved(gifa, 4, 6, 8).copy()
    for axis in range(3):
        planes = np.moveaxis(values, axis, 0)
        planes[0] = np.abs(planes[1:]).max(axis=0)
    gifa("join in  proj3d_all s y  dim 3 getc %%")
    np.testing.assert_array_equal(gifa.values, values)


def test_reset_absmax(gifa):
    values = saved(gifa, 70, 90)
    gifa("join in  putheader Absmax 1e9  reset_absmax in  join in")
    assert gifa.number("$c_absmax") == np.abs(values).max()

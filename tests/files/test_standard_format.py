"""The standard format, against a plain reader and writer that follow its description."""

import gzip

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import gifa_blocks
from gifalike.formats.gifa import created, opened
from gifalike.formats.gifa_header import Description


def made_by_hand(values, extents, keys="Byteorder = big_endian\n", order="<"):
    """Lay out a file value by value, with rubbish in the unused parts of its blocks."""
    counts = [-(-size // extent) for size, extent in zip(values.shape, extents, strict=True)]
    text = f"HeaderSize = 4096\nCacheversion = 2\nDim = {values.ndim}\n{keys}"
    for n, (size, extent, count) in enumerate(zip(values.shape, extents, counts, strict=True), 1):
        text += f"Dim{n} = {size}\nSzblk{n} = {extent}\nNbblock{n} = {count}\n"
    blocks = np.full([*counts, *extents], np.nan, f"{order}f4")
    for index in np.ndindex(values.shape):
        block, within = np.divmod(index, extents)
        blocks[(*block, *within)] = values[index]
    return text.encode("latin-1").ljust(4096, b"0") + blocks.tobytes()


@pytest.mark.parametrize(
    ("shape", "extents"),
    [
        ((7,), (1024,)),
        ((64, 64), (32, 32)),
        ((44, 70), (16, 64)),
        ((2, 5000), (1, 1024)),
        ((16, 16, 16), (8, 8, 16)),
        ((10, 20, 18), (4, 16, 16)),
    ],
)
def test_written_blocks_are_gifas(gifa, tmp_path, shape, extents):
    values = np.random.default_rng(1).normal(size=shape)
    gifa.engine.load(Dataset(values, (Axis(),) * len(shape)))
    gifa("write a")
    wanted = np.nan_to_num(np.frombuffer(made_by_hand(values, extents)[4096:], "<f4"))
    assert (tmp_path / "a").read_bytes()[4096:] == wanted.tobytes()


def test_header_has_gifas_keys_in_gifas_order(gifa, tmp_path):
    gifa("dim 1 itype 1 one specw 1234.5 freq 500.13 125.77 ft mult 0 addbase -2 write a")
    text = (tmp_path / "a").read_bytes()[:4096].decode()
    assert text.startswith("HeaderSize   = 4096\nCacheversion = 2\n")
    assert " ".join(line.split()[0] for line in text.splitlines()[2:-1]) == (
        "Cacherelease Byteorder Dim Dim1 Szblk1 Nbblock1 Type Frequency Specw1 Offset1 Freq1"
        " Dmin Dmax Dfactor Absmax"
    )
    assert set(text.splitlines()[-1]) == {"0"}


@pytest.mark.parametrize("shape", [(3000,), (37, 150), (9, 21, 35)])
def test_any_region_reads_and_writes_as_an_array_does(tmp_path, monkeypatch, shape):
    monkeypatch.setattr(gifa_blocks, "_PIECE_VALUES", 2048)
    random, wanted = np.random.default_rng(2), np.zeros(shape)

    def any_region():
        return tuple(
            slice(*np.sort(random.choice(n + 1, 2, replace=False)).tolist()) for n in shape
        )

    with created(tmp_path / "a", Description(shape, (Axis(),) * len(shape))) as file:
        for _ in range(40):
            region, other = any_region(), any_region()
            wanted[region] = random.integers(-99, 99, wanted[region].shape)
            file.write(region, wanted[region])
            np.testing.assert_array_equal(file.read(other), wanted[other])
    with opened(tmp_path / "a") as file:
        np.testing.assert_array_equal(file.read_all().values, wanted)


@pytest.mark.parametrize("order", "<>")
def test_byte_order_is_found_where_the_header_names_none(gifa, tmp_path, order):
    values = np.random.default_rng(3).normal(size=(6, 40)).astype("f4") * 1000
    (tmp_path / "a").write_bytes(made_by_hand(values, (16, 64), "", order))
    gifa("read a")
    np.testing.assert_array_equal(gifa.values, values)
    assert ("little-endian" in gifa.notices) == (order == "<")


def test_short_last_block_is_whole_only_in_1d(gifa, tmp_path):
    (tmp_path / "a").write_bytes(made_by_hand(np.arange(1030.0), (1024,))[: 4096 + 4 * 1030])
    gifa("read a  mult 2  join a  putc 1029 1030  read a")
    assert gifa.values[-3:].tolist() == [1027, 0, 2]
    (tmp_path / "b").write_bytes(made_by_hand(np.ones((4, 4)), (32, 32))[:-4])
    with pytest.raises(GifaError, match="cut short"):
        gifa("read b")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"Dim = 2", b"Dim = 4", "Dim in its header"),
        (b"Dim1 = 4", b"Dim1 = x", "not a number"),
        (b"Dim2 = 4", b"Dim9 = 4", "no Dim2"),
        (b"Nbblock1 = 1", b"Nbblock1 = 0", "do not fit"),
        (b"Cacheversion = 2", b"Cacheversion = 3", "newer"),
        (b"= 4096", b"= 9e07", "within its header"),
    ],
)
def test_damaged_header_is_refused_and_changes_nothing(gifa, tmp_path, old, new, message):
    (tmp_path / "a").write_bytes(made_by_hand(np.ones((4, 4)), (32, 32)).replace(old, new))
    before = gifa.engine.current
    with pytest.raises(GifaError, match=message):
        gifa("read a")
    assert gifa.engine.current is before


def test_update_keeps_unknown_keys_and_byte_order(gifa, tmp_path):
    (tmp_path / "a").write_bytes(made_by_hand(np.ones((4, 4)), (32, 32), "Who = Zoé = me\n", ">"))
    gifa("read a  mult 3  join a  putc 1 1 1 4  putheader Note 'a b'  disjoin  read a  join a")
    assert gifa.values[:2, 0].tolist() == [3, 1]
    assert gifa("print (header('Who'); header('Note'); $c_absmax)") == "Zoé = me a b 3\n"
    assert "Zoé".encode("latin-1") in (tmp_path / "a").read_bytes()


def test_coordinates_and_filter_delay_survive(gifa, tmp_path):
    f1, f2 = Axis.of([20, 35.5], "°C", "Bath temperature"), Axis.of(np.geomspace(1, 7, 900), "nm")
    gifa.engine.load(Dataset(np.ones((2, 900)), (f1, f2), "Absorbance"))
    gifa.engine.load(Dataset(np.ones(8), (Axis(complex=True, filter_delay=67.98, domain="time"),)))
    gifa("write fid  dim 2 write series  read fid  read series")
    series = gifa.engine.current
    assert gifa.engine.buffer(1).axes[0].filter_delay == 67.98
    assert (series.quantity, series.axes[0].label) == ("Absorbance", "Bath temperature")
    np.testing.assert_array_equal(series.coordinates(), f2.listed)
    gifa("join series  dim 1  getc f2 2 11 20")
    np.testing.assert_allclose(gifa.engine.current.coordinates(), f2.listed[10:20])
    header = (tmp_path / "series").read_bytes().split(b"\nAbsmax")[0]
    assert max(map(len, header.splitlines())) < 256


def test_values_beyond_float32_are_refused(gifa, tmp_path):
    gifa("dim 1 one write a  mult 1e39")
    before = (tmp_path / "a").read_bytes()
    for line in (
        "write a",
        "writeh b",
        "join a putc %%",
        "dim 2 write c proc2d c a f2 'one mult 1e39'",
    ):
        with pytest.raises(GifaError, match="holds at most"):
            gifa(line)
    assert (tmp_path / "a").read_bytes() == before
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "c"]


def test_gzip_is_a_standard_file_and_spares_the_plain_one(gifa, tmp_path):
    gifa("examples/fid2d  write a  writegz a  zero  readgz a.gz")
    packed = (tmp_path / "a.gz").read_bytes()
    assert gzip.decompress(packed) == (tmp_path / "a").read_bytes()
    assert gifa.values.any()
    (tmp_path / "a.gz").write_bytes(packed[:-9])
    with pytest.raises(GifaError, match="not a whole gzip"):
        gifa("readgz a")


def test_measured_files_go_round(gifa, data):
    for name in ("fit_test", "hsqc_grad", "test.gs1"):
        gifa(f"read '{data}/gifa/{name}'")
        values = gifa.values
        gifa("write a  zero  read a")
        assert values.any() and np.array_equal(gifa.values, values)

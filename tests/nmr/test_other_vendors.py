import numpy as np
import pytest

from gifalike.errors import GifaError, InternalError
from tests.nmr.spectrometer import bruker, fid, jeol, modulation, spinsolve, tallest, varian

CARBON = {"sw1": 8000, "rfl1": 0, "rfp1": 2000, "dfrq": 100.006, "dn": "C13", "axis": "pd"}


def write_jeol(path, signal):
    filter_ = {"digital_filter": "TRUE", "orders": "2 41 74", "factors": "6 2"}
    sections = [signal.real, -signal.imag]
    return jeol(path, sections, [4000], [3], x_offset=5.0, x_domain="Proton", **filter_)


@pytest.mark.parametrize("write", [varian, spinsolve, write_jeol, bruker])
def test_ft_sim_gives_the_right_ppm(gifa, tmp_path, write):
    write(tmp_path / "sample", fid())
    gifa("read sample  ft_sim modulus")
    assert tallest(gifa.engine.current) == pytest.approx([1.25])
    assert gifa.engine.current.axes[0].label == "1H"


def test_jeol_filter_stages_add_up(gifa, tmp_path):
    write_jeol(tmp_path / "a.jdf", fid())
    gifa("read a.jdf")
    assert gifa.engine.current.axes[0].filter_delay == pytest.approx(20 / 12 + 36.5 / 2)


def test_jeol_2d_agrees_with_nmrglue(gifa, tmp_path):
    nmrglue = pytest.importorskip("nmrglue")
    sections = np.random.default_rng(1).normal(size=(4, 64, 96))
    jeol(tmp_path / "a.jdf", list(sections), [4000, 8000], [3, 3], x_offset=5.0)
    gifa("read a.jdf")
    assert np.array_equal(gifa.values.view(complex), nmrglue.jeol.read(tmp_path / "a.jdf")[1])


@pytest.mark.parametrize("kind", [">i2", ">i4"])
def test_varian_integers_and_a_delay_array(gifa, tmp_path, kind):
    fids = np.round(1000 * np.outer([1, 2, 3], fid(64)))
    varian(tmp_path / "a.fid", fids, kind, array="d2", d2=(0.1, 0.5, 2))
    gifa("read a.fid/fid")
    assert np.array_equal(gifa.values.view(complex), fids)
    assert gifa.engine.current.coordinates(0).tolist() == [0.1, 0.5, 2]
    assert gifa.engine.current.axes[0].unit == "s"


@pytest.mark.parametrize(
    ("weights", "rows"),
    [
        ("1 0 0 0 0 0 -1 0", modulation("states", 64, -0.25)),
        ("1 0 0 0 0 0 1 0", modulation("states", 64, 0.25)),
        ("1 0 1 0 0 -1 0 1", modulation("echo-antiecho", 64, 0.25)),
        ("1 0 1 0 0 1 0 -1", modulation("echo-antiecho", 64, -0.25)),
        ("1 0 -1 0 0 -1 0 -1", modulation("echo-antiecho", 64, 0.25) * np.tile([1, -1], 32)),
    ],
)
def test_varian_f1coef(gifa, tmp_path, weights, rows):
    fids = np.outer(rows, fid(128, decay=150))
    varian(tmp_path / "a.fid", fids, ni=32, array="phase", phase=(1, 2), f1coef=weights, **CARBON)
    gifa("read a.fid  autoproc")
    assert tallest(gifa.engine.current) == pytest.approx([80, 1.25], abs=0.01)


@pytest.mark.parametrize(
    ("weights", "cycles"), [("", 0.25), ("1 0 0 -1", 0.25), ("1 0 0 1", -0.25)]
)
def test_varian_magnitude(gifa, tmp_path, weights, cycles):
    fids = np.outer(modulation("magnitude", 32, cycles), fid(128, decay=150))
    varian(tmp_path / "a.fid", fids, ni=32, f1coef=weights, **CARBON)
    gifa("read a.fid  autoproc")
    assert tallest(gifa.engine.current) == pytest.approx([80, 1.25], abs=0.01)


def test_jeol_3d_is_put_together_from_its_cubes(gifa, tmp_path):
    sections = np.random.default_rng(1).normal(size=(8, 8, 16, 24))
    jeol(tmp_path / "a.jdf", list(sections), [4000, 8000, 2000], [3, 3, 3])
    gifa("read a.jdf")
    for number, section in enumerate(sections):
        z, y, x = number >> 2, number >> 1 & 1, number & 1
        assert np.array_equal(gifa.values[z::2, y::2, x::2], (-1) ** (x + y + z) * section)
    assert [axis.width_hz for axis in gifa.engine.current.axes] == pytest.approx([2e3, 8e3, 4e3])


def test_spinsolve_2d_has_rows_but_no_width_on_f1(gifa, tmp_path):
    fids = np.outer([1, 2, 3, 4], fid(64)).astype("c8")
    header = b"SORPATAD1.1V" + np.array([501, 64, 4, 1, 1], "<i4").tobytes()
    (spinsolve(tmp_path / "s", fid(8)) / "data.2d").write_bytes(header + fids.conj().tobytes())
    gifa("read s")
    assert np.array_equal(gifa.values.view(complex), fids)
    gifa("autoproc f1=magnitude")
    assert "no width or frequency for F1" in gifa.notices


def test_varian_3d_sorts_its_phases(gifa, tmp_path):
    cube = np.arange(6 * 4 * 8.0).reshape(3, 2, 2, 2, 8) + 0j  # ni, phase, ni2, phase2
    more = {"ni2": 2, "phase2": (1, 2), "sw2": 2000, "array": "phase,phase2", "phase": (1, 2)}
    more |= {f"f{n}coef": "1 0 0 0 0 0 1 0" for n in (1, 2)}
    varian(tmp_path / "a.fid", cube.transpose(2, 0, 1, 3, 4).reshape(-1, 8), ni=3, **CARBON, **more)
    gifa("read a.fid")
    assert np.array_equal(gifa.values.view(complex), cube.reshape(6, 4, 8))


def test_varian_sparse_sampling_is_not_transformed(gifa, tmp_path):
    varian(tmp_path / "a.fid", np.ones((4, 8), complex), ni=4, sampling="sparse", **CARBON)
    with pytest.raises(GifaError, match="non-uniform"):
        gifa("read a.fid  autoproc")


@pytest.mark.parametrize(("right", "origin"), [(-50, "; stored"), (20, "do not fit")])
def test_varian_phases_are_used_if_they_fit(gifa, tmp_path, right, origin):
    varian(tmp_path / "a.fid", fid(phase=50), rp=right)
    assert origin in gifa("read a.fid  autoproc")
    assert gifa.values.min() > -0.01 * gifa.values.max()


@pytest.mark.parametrize(
    "name", ["v/fid", "v/procpar", "s/data.1d", "j.jdf", "b/acqus", "p.ft2", "u.ucsf"]
)
def test_damaged_files_get_a_message(gifa, tmp_path, name):
    varian(tmp_path / "v", fid(16), ni=1, lb=1, fn=64)
    spinsolve(tmp_path / "s", fid(16))
    write_jeol(tmp_path / "j.jdf", fid(16))
    bruker(tmp_path / "b", fid(16))
    gifa("export p.ft2  export u.ucsf")
    file, random = tmp_path / name, np.random.default_rng(3)
    whole, refused = np.fromfile(file, np.uint8), 0
    for attempt in range(60):
        damaged = whole.copy()
        damaged[random.integers(12, len(whole), 1 + len(whole) // 60)] = random.integers(256)
        (whole[: random.integers(len(whole))] if attempt < 15 else damaged).tofile(file)
        try:
            gifa(f"read {name}")
            assert np.isfinite(gifa.values).all()
        except GifaError as error:
            assert not isinstance(error, InternalError), error
            refused += 1
    assert refused >= 5


@pytest.mark.parametrize(
    ("name", "place", "claim"),
    [
        ("v/fid", 0, np.array([2**10, 1, 2**28, 4, 2**30, 2**30 + 28], ">i4")),
        ("s/data.1d", 16, np.array([2**20, 2**20], "<i4")),
        ("j.jdf", 176, np.array([2**32 - 8], ">u4")),
        ("p.ft2", 4 * 99, np.array([2**40], "<f4")),
        ("u.ucsf", 188, np.array([2**32 - 1] * 3, ">u4")),
    ],
)
def test_a_header_that_claims_far_too_much(gifa, tmp_path, name, place, claim):
    varian(tmp_path / "v", fid(16))
    spinsolve(tmp_path / "s", fid(16))
    write_jeol(tmp_path / "j.jdf", fid(16))
    gifa("export p.ft2  export u.ucsf")
    with (tmp_path / name).open("r+b") as file:
        file.seek(place)
        file.write(claim.tobytes())
    with pytest.raises(GifaError, match="cut short"):
        gifa(f"read {name}")

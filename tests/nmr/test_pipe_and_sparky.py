import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError

nmrglue = pytest.importorskip("nmrglue")


def load(gifa, shape, itype, domain="frequency", **first):
    axes = [
        Axis(
            False,
            1000.0 * (n + 2),
            -130.0 * n,
            100.0 * (n + 1),
            label=name,
            domain=domain,
            **(first if n == 0 else {}),
        )
        for n, name in enumerate(["15N", "13C", "1H"][-len(shape) :])
    ]
    values = np.random.default_rng(0).normal(size=shape).astype("f4")
    gifa.engine.load(Dataset(values, tuple(axes)).with_itype(itype))
    return gifa.engine.current


def assert_same(read, written):
    assert np.array_equal(read.values, written.values)
    for number, (a, b) in enumerate(zip(read.axes, written.axes, strict=True)):
        assert (a.complex, a.label, a.domain) == (b.complex, b.label, b.domain)
        assert a.offset_hz == pytest.approx(b.offset_hz, abs=1e-3)
        assert read.coordinates(number) == pytest.approx(written.coordinates(number), abs=1e-5)


@pytest.mark.parametrize("domain", ["time", "frequency"])
@pytest.mark.parametrize(
    ("shape", "itype"),
    [((33,), 0), ((34,), 1), ((7, 12), 0), ((6, 12), 1), ((6, 11), 2), ((6, 12), 3)]
    + [((4, 6, 8), itype) for itype in range(8)],
)
def test_nmrpipe(gifa, tmp_path, shape, itype, domain):
    data = load(gifa, shape, itype, domain)
    gifa("export a.ft  read a.ft")
    assert_same(gifa.engine.current, data)
    header, values = nmrglue.pipe.read(str(tmp_path / "a.ft"))
    assert np.array_equal(values, data.values.view(complex) if itype & 1 else data.values)
    for number in range(data.dim if domain == "frequency" else 0):
        ppm = nmrglue.pipe.make_uc(header, values, number).ppm_scale()
        assert ppm == pytest.approx(data.coordinates(number), abs=1e-4)


@pytest.mark.parametrize("mode", ["states", "states-tppi", "echo-antiecho", "tppi", "magnitude"])
def test_nmrpipe_keeps_the_mode(gifa, mode):
    load(gifa, (6, 12), 1 if mode in ("tppi", "magnitude") else 3, "time", acquisition=mode)
    gifa("export a.fid  read a.fid")
    assert gifa.engine.current.axes[0].acquisition == mode


def test_nmrpipe_in_the_other_byte_order(gifa, tmp_path):
    data = load(gifa, (6, 12), 3)
    gifa("export a.ft2")
    np.fromfile(tmp_path / "a.ft2", "<u4").byteswap().tofile(tmp_path / "b.ft2")
    gifa("read b.ft2")
    assert np.array_equal(gifa.values, data.values)


def test_nmrpipe_planes_in_a_folder(gifa, tmp_path):
    data = load(gifa, (4, 6, 8), 0)
    gifa("export a.ft3")
    header, values = nmrglue.pipe.read(str(tmp_path / "a.ft3"))
    nmrglue.pipe.write(str(tmp_path / "ft/t%03d.ft3"), header | {"FDPIPEFLAG": 0}, values)
    gifa("read ft")
    assert_same(gifa.engine.current, data)
    gifa("read ft/t002.ft3")
    assert np.array_equal(gifa.values, data.values[1])


@pytest.mark.parametrize("shape", [(7, 12), (131, 301), (21, 33, 50)])
def test_sparky(gifa, tmp_path, shape):
    data = load(gifa, shape, 0)
    gifa("export a.ucsf  read a.ucsf")
    assert_same(gifa.engine.current, data)
    header, values = nmrglue.sparky.read(str(tmp_path / "a.ucsf"))
    assert np.array_equal(values, data.values)
    for number in range(data.dim):
        ppm = nmrglue.sparky.make_uc(header, values, number).ppm_scale()
        assert ppm == pytest.approx(data.coordinates(number), abs=1e-4)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("dim 1  export a.ucsf", "only 2D and 3D"),
        ("itype 3  export a.ucsf", "only real"),
        ("one mult 1e60  export a.ft2", "single precision"),
        ("series 1 2 3 4 5 6 7 8  export a.ucsf", "list of coordinates"),
    ],
)
def test_what_the_formats_cannot_hold(gifa, tmp_path, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(line)
    assert not list(tmp_path.iterdir())

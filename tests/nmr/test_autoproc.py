import numpy as np
import pytest

from gifalike.errors import GifaError
from tests.nmr.spectrometer import LINES, WIDTH, bruker, fid, modulation, parameters, tallest

END = (1023.5 - 20.3) / WIDTH  # of a FID, from the end of its filter's delay
FNMODE = {"magnitude": 1, "tppi": 3, "states": 4, "states-tppi": 5, "echo-antiecho": 6}


def processed(gifa, read="read 1", options=""):
    """Run autoproc, and check that the lines it prints give the very same spectrum."""
    script = gifa(f"{read}  autoproc {options}")
    result = gifa.engine.current
    gifa(f"{read}\n{script}")
    assert np.array_equal(gifa.values, result.values)
    assert result.itype == 0
    for number in range(result.dim):
        assert np.array_equal(gifa.engine.current.coordinates(number), result.coordinates(number))
    return result, script


def is_upright(data):
    return data.values.min() > -0.06 * data.values.max()


@pytest.mark.parametrize(
    ("stored", "window"),
    [
        ({"WDW": 1, "LB": 5}, lambda t: np.exp(-5 * np.pi * t)),
        ({"WDW": 2, "LB": -4, "GB": 0.3}, lambda t: np.exp(4 * np.pi * t * (1 - t / 0.6 / 0.256))),
        ({"WDW": 0}, np.ones_like),
        ({"WDW": 3, "SSB": 0}, lambda t: np.sin(np.pi * t / END)),
        ({"WDW": 4, "SSB": 1}, lambda t: np.sin(np.pi * t / END) ** 2),
        ({"WDW": 4, "SSB": 3}, lambda t: np.sin(np.pi * (1 + 2 * t / END) / 3) ** 2),
        ({"WDW": 5, "TM1": 0, "TM2": 0.5}, lambda t: np.minimum(1, (END - t) / 0.128)),
        ({"WDW": 0, "FTSIZE": 8192, "STSI": 4096, "SW_p": WIDTH}, np.ones_like),
    ],
)
def test_stored_parameters_give_the_vendors_spectrum(gifa, tmp_path, stored, window):
    signal = fid(delay=20.3)
    bruker(tmp_path / "1", signal, GRPDLY=20.3)
    parameters(tmp_path / "1/pdata/1/procs", SI=4096, PHC0=33, PHC1=-71, PH_mod=1, **stored)
    ramp = np.arange(4096) / 4096
    apodised = signal * window((np.arange(1024) - 20.3) / WIDTH)
    vendors = np.fft.fftshift(np.fft.fft(apodised.conj(), 4096))
    vendors *= np.exp(1j * (2 * np.pi * 20.3 * ramp + np.radians(33 - 71 * ramp)))
    result, script = processed(gifa)
    assert result.values == pytest.approx(vendors.real, abs=1e-4 * np.abs(vendors).max())
    assert "automatically" not in script


@pytest.mark.parametrize("phase", [0, 70, 155, -110])
@pytest.mark.parametrize("signs", [(1, 1, 1), (1, -1, 1)])
def test_automatic_phases(gifa, tmp_path, phase, signs):
    lines = [(ppm, a * sign) for (ppm, a), sign in zip(LINES, signs, strict=True)]
    bruker(tmp_path / "1", fid(2048, lines, 68.2, phase), GRPDLY=68)
    bruker(tmp_path / "2", fid(2048, lines))
    result, script = processed(gifa)
    gifa("read 2  em 2  firstpoint 0.5  chsize 8192  ft_sim real")
    assert np.corrcoef(result.values, gifa.values)[0, 1] > 0.9995
    assert "found automatically" in script


def test_findphase_undoes_a_phase(gifa, tmp_path):
    bruker(tmp_path / "1", fid())
    printed = gifa("read 1  firstpoint 0.5  ft_sim  phase 130 -90  findphase")
    assert [gifa.number("$ph0"), gifa.number("$ph1")] == pytest.approx([-130, 90], abs=3)
    assert printed.startswith("phase ")


def test_sequential_acquisition(gifa, tmp_path):
    n = np.arange(2048)
    bruker(
        tmp_path / "1",
        np.cos(2 * np.pi * 0.875 * n / 2) * np.exp(-n / 200) * np.resize([1, 1, -1, -1], 2048),
        AQ_mod=2,
    )
    result, _ = processed(gifa)
    assert tallest(result) == pytest.approx([1.25])


@pytest.mark.parametrize("mode", FNMODE)
def test_f1_is_not_mirrored_in_any_mode(gifa, tmp_path, mode):
    fids = np.outer(modulation(mode, 64, 0.25), fid(256, LINES[:1], 9.5, 40, 100))
    fids += np.outer(modulation(mode, 64, -0.125), fid(256, LINES[2:], 9.5, 40, 100))
    bruker(tmp_path / "1", fids, indirect=[{"TD": 64, "FnMODE": FNMODE[mode]}], GRPDLY=9.5)
    result, _ = processed(gifa)
    assert tallest(result) == pytest.approx([80, 1.25])
    assert is_upright(result)
    gifa("extract 1 1 % 200")
    assert tallest(gifa.engine.current) == pytest.approx([50, 8.125])


@pytest.mark.parametrize(
    "modes",
    [
        ("states-tppi", "echo-antiecho"),
        ("echo-antiecho", "states"),
        ("tppi", "states"),
        ("magnitude",) * 2,
    ],
)
def test_3d(gifa, tmp_path, modes):
    plane = np.outer(modulation(modes[0], 32, 0.25), modulation(modes[1], 32, -0.125))
    fids = plane[..., None] * fid(64, LINES[:1], phase=40, decay=300)
    bruker(tmp_path / "1", fids, indirect=[{"TD": 32, "FnMODE": FNMODE[m]} for m in modes[::-1]])
    result, _ = processed(gifa)
    assert tallest(result) == pytest.approx([80, 50, 1.25])
    assert is_upright(result)


def test_a_half_step_on_f1_is_found(gifa, tmp_path):
    n = np.arange(64)
    fids = sum(
        np.outer(
            np.cos(2 * np.pi * f * (n // 2 + 0.5) - np.pi / 2 * (n % 2)),
            fid(128, [line], decay=200),
        )
        for f, line in zip((0.3, -0.4, 0.05), LINES, strict=True)
    )
    bruker(tmp_path / "1", fids, indirect=[{"TD": 64, "FnMODE": 4}])
    assert is_upright(processed(gifa)[0])
    assert gifa.number("$ph1") == pytest.approx(180, abs=3)


def test_a_series_keeps_its_delays_and_signs(gifa, tmp_path):
    bruker(
        tmp_path / "1", np.outer([-1, 0.1, 0.6], fid(phase=100)), indirect=[{"TD": 3, "FnMODE": 1}]
    )
    (tmp_path / "1/vdlist").write_text("0.01\n1\n2\n")
    result, _ = processed(gifa)
    assert result.coordinates(0).tolist() == [0.01, 1, 2]
    heights = result.values[:, result.values[2].argmax()]
    assert heights / heights[2] * 0.6 == pytest.approx([-1, 0.1, 0.6])


def test_a_gifa_file_needs_its_mode(gifa, tmp_path):
    fids = np.outer(modulation("tppi", 64, 0.25), fid(128, decay=200)).view(float)
    gifa("dim 2 chsize 64 256 itype 1  specw 8000 4000  offset 2000 0  freq 400 100 400")
    gifa.engine.store(gifa.engine.current.with_values(fids))
    gifa("write a.gf2")
    with pytest.raises(GifaError, match="do not say how F1"):
        gifa("read a.gf2  autoproc")
    assert tallest(processed(gifa, "read a.gf2", "f1=tppi")[0]) == pytest.approx([80, 1.25])


def test_the_notch_takes_out_only_the_solvent(gifa, tmp_path):
    bruker(tmp_path / "1", fid(lines=[*LINES, (5.005, 300)], delay=30), GRPDLY=30)
    bruker(tmp_path / "2", fid())
    gifa("read 2  firstpoint 0.5  ft_sim real")
    pure = gifa.values
    gifa("read 1  ft_sim modulus")
    solvent = gifa.values.max()
    gifa("read 1  notch 300  ft_sim undelay real")
    assert np.abs(gifa.values - pure).max() < 0.002 * solvent


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("examples/fid1d  ft  autoproc", "not a FID"),
        ("examples/fid2d  ft f1  autoproc", "transformed already"),
        ("examples/fid1d  autoproc f1=states", "not an indirect axis"),
        ("dim 1 chsize 2 itype 1  autoproc", "too few points"),
        ("chsize 7 8 itype 1  autoproc f1=states", "odd size"),
    ],
)
def test_refusals(gifa, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(line)

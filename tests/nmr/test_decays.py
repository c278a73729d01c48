import numpy as np
import pytest

from gifalike.errors import GifaError
from gifalike.kernels.decays import fit_exponential
from tests.nmr.spectrometer import LINES, bruker, fid

DELAYS = np.array([8, 0.01, 0.1, 0.25, 0.5, 1, 2, 4])
TIMES = [0.4, 1.0, 2.0]


def series(folder, amplitudes, name, values, **acqus):
    """Write a series in which each line has its own row of amplitudes."""
    fids = sum(
        np.outer(a, fid(lines=[line], phase=60)) for a, line in zip(amplitudes, LINES, strict=True)
    )
    fids = fids + np.random.default_rng(1).normal(0, 0.005, fids.shape)
    bruker(folder / "1", fids, indirect=[{"TD": len(values), "FnMODE": 1}], **acqus)
    (folder / "1" / name).write_text("\n".join(map(str, values)))


@pytest.mark.parametrize(("start", "end"), [(-0.9, 1), (0.02, 1), (1, 0)])
def test_inversion_saturation_and_decay(gifa, tmp_path, start, end):
    series(tmp_path, [end + (start - end) * np.exp(-DELAYS / t) for t in TIMES], "vdlist", DELAYS)
    gifa("read 1  autoproc  relaxation  savefig a.svg")
    result = gifa.engine.result
    assert result["time"] == pytest.approx(TIMES, rel=0.015)
    assert result["position"] == pytest.approx([ppm for ppm, _ in LINES])
    assert result.settings["model"] == ("recovery" if end else "decay")
    assert not result.warnings
    gifa("relaxation from=3.9 to=3.6")
    assert gifa.number("result('rate')") == pytest.approx(1, rel=0.015)


def test_loop_counts_need_their_time(gifa, tmp_path):
    counts = np.array([2, 20, 50, 100, 200, 400])
    series(tmp_path, [np.exp(-counts * 0.004 / t) for t in TIMES], "vclist", counts)
    with pytest.raises(GifaError, match="counts loops"):
        gifa("read 1  autoproc  relaxation")
    gifa("relaxation loop=0.004")
    assert gifa.engine.result["time"] == pytest.approx(TIMES, rel=0.015)


@pytest.mark.parametrize(
    ("program", "delta", "time"),
    [("stegp1s", 0.002, 0.05 - 0.002 / 3), ("ledbpgp2s", 0.004, 0.05 - 0.004 / 3 - 0.0005)],
)
def test_diffusion_with_the_timing_of_the_pulse_program(gifa, tmp_path, program, delta, time):
    gauss, truth = np.linspace(2, 40, 8), [2e-10, 5e-10, 1e-9]
    b = (2 * np.pi * 4257.7 * gauss * delta) ** 2 * time * 1e4
    delays = [0] * 16 + [0.001, 0, 0, 0, 0.05]
    acqus = {"PULPROG": f"<{program}>", "P": [0] * 30 + [2000], "D": delays}
    series(tmp_path, [np.exp(-b * d) for d in truth], "difflist", gauss, **acqus)
    gifa("read 1  autoproc  diffusion  savefig a.svg")
    assert gifa.engine.result["diffusion"] * 1e10 == pytest.approx([2, 5, 10], rel=0.006)
    gifa(f"diffusion from=1 to=1.5 delta={delta / 2} nucleus=13C")
    assert gifa.number("result('diffusion')") == pytest.approx(2e-10 * 4 * 3.976**2, rel=0.03)


def test_the_error_is_the_spread_of_repeats():
    random = np.random.default_rng(2)
    curves = 1 - 2 * np.exp(-DELAYS) + random.normal(0, 0.02, (150, 8))
    fits = np.array([fit_exponential(DELAYS, y, with_level=True)[:2] for y in curves])
    assert np.sqrt(np.mean(fits[:, 1] ** 2)) == pytest.approx(fits[:, 0].std(), rel=0.2)


def test_doubtful_curves_are_told(gifa, tmp_path):
    delays = np.geomspace(0.01, 6, 14)
    mixture = np.exp(-delays / 0.2) + np.exp(-delays / 2)
    series(tmp_path, [mixture, np.exp(-delays), np.exp(delays / 100)], "vdlist", delays)
    gifa("read 1  autoproc  relaxation")
    assert "at 1.25 ppm, one exponential does not fit" in gifa.notices
    assert "at 8.125 ppm, no exponential" in gifa.notices
    assert "3.75" not in gifa.notices


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("examples/recovery  relaxation", "still FIDs"),
        ("examples/recovery  autoproc  diffusion", "cannot become"),
        ("examples/gradients  autoproc  relaxation", "cannot become"),
        ("examples/gradients  autoproc  diffusion", "gradient pulse is not known"),
        ("examples/gradients  autoproc  diffusion delta=2 bigdelta=0.1", "shorter"),
        ("examples/recovery  autoproc  chsize 3 %  relaxation model=recovery", "at least 4"),
        ("relaxation from=1", "delays are not known"),
        ("relaxation", "no signal"),
    ],
)
def test_refusals(gifa, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(line)


def test_a_table_of_curves(gifa, tmp_path):
    table = np.column_stack([1000 * DELAYS, *(np.exp(-DELAYS / t) for t in TIMES)])
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header="Delay (ms),A,B,C", comments="")
    gifa("read a.csv  relaxation")
    assert gifa.engine.result["time"] == pytest.approx(TIMES)
    assert list(gifa.engine.result["name"]) == ["A", "B", "C"]


def test_the_unit_of_a_gradient_is_never_presumed(gifa, tmp_path):
    tesla = np.linspace(0.02, 0.4, 8)
    curve = np.exp(-((2 * np.pi * 42.577e6 * tesla * 0.002) ** 2) * (0.05 - 0.002 / 3) * 5e-10)
    line = "read a.csv  diffusion delta=0.002 bigdelta=0.05 nucleus=1H"
    table = np.column_stack([1000 * tesla, curve])
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header="G (mT/m),I", comments="")
    gifa(line)
    assert gifa.number("result('diffusion')") * 1e10 == pytest.approx(5, rel=1e-3)
    np.savetxt(tmp_path / "a.csv", table, delimiter=",", header="G (%),I", comments="")
    with pytest.raises(GifaError, match="%"):
        gifa(line)


def test_a_list_left_from_another_experiment_gives_way(gifa, tmp_path):
    series(tmp_path, [np.exp(-DELAYS / t) for t in TIMES], "vdlist", DELAYS)
    (tmp_path / "1/difflist").write_text("1\n2\n3\n")
    gifa("read 1")
    assert "those of vdlist, and not of difflist" in gifa.notices
    assert gifa.engine.current.coordinates(0) == pytest.approx(DELAYS)

"""The maps, against closed forms and the simulation of Lefèvre et al. (2004)."""

import numpy as np
import pytest
from pytest import approx

from benchmarks.correlation_accuracy import SYNTHETASE, TIMES, X
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.kernels.correlation import maps
from gifalike.kernels.correlation.model import simulate
from gifalike.plotting.style import rendered

SIMULATE = "simseries examples/synthetase.csv from=1595 to=1700 step=1"
G = simulate(SYNTHETASE, X, TIMES)


def load(gifa, rows, x=X, values=TIMES, unit=""):
    along = Axis() if values is None else Axis.of(values, unit)
    gifa.engine.load(Dataset(np.array(rows, dtype=float), (along, Axis.of(x, "cm-1"))))


def at(gifa, first, second):
    return gifa.values[first - 1595, second - 1595]


def peaks(gifa):
    return np.column_stack([gifa.engine.result["position_1"], gifa.engine.result["position_2"]])


@pytest.mark.parametrize(
    ("reference", "sync", "cross"),
    [
        ("none", [[7, 7], [7, 8.5]], 4 / np.pi),
        ("mean", [[1, 2], [2, 13 / 3]], 0.5 / np.pi),
        ("first", [[2.5, 4.5], [4.5, 8.5]], 1 / np.pi),
    ],
)
def test_three_rows_by_hand(gifa, reference, sync, cross):
    for kind, expected in (("sync", sync), ("async", [[0, cross], [-cross, 0]])):
        load(gifa, [[1, 0], [2, 1], [3, 4]], [1, 2], None)
        gifa(f"correlate {kind} reference={reference}")
        assert gifa.values == approx(np.array(expected), abs=1e-12)


def test_the_transform_is_nodas_matrix():
    lags = np.arange(9) - np.arange(9.0)[:, None]
    matrix = np.divide(1 / np.pi, lags, out=np.zeros((9, 9)), where=lags != 0)
    assert maps.hilbert_noda(np.eye(9)) == approx(matrix, abs=1e-14)


def test_simulated_synthetase_and_its_synchronous_map(gifa):
    gifa(SIMULATE)
    assert gifa.values[[0, 6, 12], 23] == approx([8.7613e-4, 3.46550e-3, 6.02236e-3], rel=1e-4)
    gifa("correlate sync reference=none")
    assert [one for one, other in peaks(gifa) if one == other] == approx([1618, 1653, 1683], abs=1)
    assert at(gifa, 1618, 1618) == approx(1.79642e-5, rel=1e-4)
    assert at(gifa, 1618, 1653) == approx(-1.23155e-5, rel=1e-4)
    assert at(gifa, 1653, 1683) < 0 < at(gifa, 1618, 1683)


def test_asynchronous_peaks(gifa):
    gifa(f"{SIMULATE}  correlate async reference=none")
    expected = [[1616, 1626], [1623, 1645], [1615, 1660], [1645, 1659], [1620, 1677], [1621, 1687]]
    assert peaks(gifa)[:6] == approx(np.array(expected), abs=1)
    sizes = 1e7 * gifa.engine.result["async"][:6]
    assert sizes == approx([-4.94, -3.72, 3.61, -2.80, 2.07, 1.97], rel=0.01)
    assert gifa.engine.result["order"][:2] == ["2 before 1", "1 before 2"]
    for published in ([1616, 1625], [1626, 1647], [1615, 1662], [1621, 1684]):
        assert np.abs(peaks(gifa) - published).max(axis=1).min() <= 3


@pytest.mark.parametrize(
    ("frozen", "strongest"), [("3,4", [1618, 1643]), ("4", [1618, 1634]), ("3", [1615, 1625])]
)
def test_frozen_positions(gifa, frozen, strongest):
    gifa(f"{SIMULATE} freeze_position={frozen}  correlate async reference=none")
    assert peaks(gifa)[0] == approx(strongest, abs=1)


def test_shifts_alone_make_nearly_the_same_map(gifa):
    gifa(f"{SIMULATE} delays=0  correlate async reference=none")
    delayed = maps.asynchronous(G)
    assert maps.similarity(gifa.values, delayed) == approx(0.988, abs=0.002)
    assert np.linalg.norm(gifa.values) / np.linalg.norm(delayed) == approx(0.900, abs=0.002)


def test_bands_in_step_have_no_asynchronous_peaks(gifa):
    gifa(f"{SIMULATE} delays=0 freeze_position=all freeze_width=all  correlate async")
    result = gifa.engine.result
    assert result["async_max"][0] < 1e-12 * result["sync_max"][0]
    assert result["count"] == [0]
    assert rendered(result.draw, "png", 30)


@pytest.mark.parametrize(("kind", "expected"), [("sync", -2.750e-6), ("async", -1.080e-7)])
def test_a_pure_delay_from_a_table_as_a_spreadsheet_saves_it(gifa, tmp_path, kind, expected):
    table = """Amide I\n\nBand;Position (cm-1);Height, initial;Height, final;FWHM;Beta
        1;1683,1;0;0,0017;12,6;0\n2;1653;0;-0,0041;20,5;0
        3;1637,9;0;-0,0017;14,4;-0,5\n4;1617,7;0;0,0062;15,8;0"""
    (tmp_path / "bands.csv").write_text(table, encoding="utf-16")
    gifa(f"simseries bands.csv from=1595 to=1700 step=1  correlate {kind}")
    assert at(gifa, 1618, 1638) == approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("position,height\n1,2", "not a table of bands"),
        ("position,height,width,dealy\n1,2,3,4", "did you mean delay"),
        ("position,height,width\n1,2,-3", "width must be above 0"),
        ("position,height,width\n1,2,3\n1,x,3", "line 3, column 2"),
    ],
)
def test_bad_band_tables(gifa, tmp_path, table, cause):
    (tmp_path / "bands.csv").write_text(table)
    with pytest.raises(GifaError, match=cause):
        gifa("simseries bands.csv")


def test_uneven_unsorted_steps_and_a_falling_axis(gifa):
    times = np.array([*np.arange(-6, -2.9, 0.5), -2, -1, 0, 1.5, 3.5, 6])[::-1]
    load(gifa, simulate(SYNTHETASE, X[::-1], times), X[::-1], times)
    gifa("correlate async reference=none")
    assert "sorted" in gifa.notices and "resampled" in gifa.notices
    assert all(np.array_equal(axis.listed, X[::-1]) for axis in gifa.engine.current.axes)
    even = maps.asynchronous(G)
    assert np.linalg.norm(gifa.values[::-1, ::-1] - even) < 0.01 * np.linalg.norm(even)


def test_two_series_give_a_block_of_their_joint_map(gifa):
    joint = maps.asynchronous(G - G.mean(axis=0))
    fine = np.linspace(-7, 7, 57)
    load(gifa, simulate(SYNTHETASE, X, fine), values=(fine + 10) * 60, unit="s")
    gifa("export other.npz")
    load(gifa, G, values=TIMES + 10, unit="min")
    gifa("put data  correlate async to=1630 with=data from2=1640")
    assert gifa.values == approx(joint[:36, 45:], abs=1e-18)
    gifa("get data  correlate async to=1630 with=other.npz from2=1640")
    assert maps.similarity(gifa.values, joint[:36, 45:]) > 0.999


def test_preparation_undoes_buffer_baseline_and_concentration(gifa):
    x = np.linspace(1700, 1600, 101)
    widths = np.array([[4.0], [5], [6]])
    bands = np.exp(-0.5 * ((x - 1645) / widths) ** 2) / widths / np.sqrt(2 * np.pi)
    buffer = np.sin(x / 9)
    gifa.engine.load(Dataset(buffer, (Axis.of(x, "cm-1"),)))
    gifa("export buffer.npz")
    load(gifa, bands * [[2], [3], [7]] + buffer + x * [[0.1], [0.2], [0]], x, [1, 2, 3])
    gifa("prepseries blank=buffer.npz baseline=line normalise=area reference=first")
    assert gifa.values == approx(bands - bands[0], abs=1e-10)


def test_a_given_reference_and_thinning(gifa):
    gifa.engine.load(Dataset(G[4], (Axis.of(X, "cm-1"),)))
    gifa("put data")
    load(gifa, G)
    gifa("correlate sync reference=data thin=2")
    pairs = (G - G[4]).reshape(13, -1, 2).mean(axis=2)
    assert gifa.values == approx(pairs.T @ pairs / 12, abs=1e-18)
    assert gifa.engine.current.coordinates(0)[0] == 1595.5


@pytest.mark.parametrize(
    ("arguments", "options", "cause"),
    [
        ((G[:2], X, [1, 2]), "", "at least 3 spectra"),
        ((G[:3], X, [1, 2, 2]), "", "series value 2"),
        ((0 * G,), "", "all zero"),
        ((G[[3] * 13],), "", "all alike"),
        ((1e200 * G,), "", "too extreme"),
        ((G,), "from=100 to=200", "no points between"),
        ((G,), "reference=last", "mean, first, none or a file"),
        ((np.eye(3, 50_000), np.arange(50_000), None), "", "too large"),
    ],
)
def test_refusals_leave_the_series(gifa, arguments, options, cause):
    load(gifa, *arguments)
    with pytest.raises(GifaError, match=cause):
        gifa(f"correlate sync {options}")
    assert np.array_equal(gifa.values, arguments[0])


def test_measured_synchronous_map_is_the_covariance(gifa, data):
    gifa(f"read '{data}/series/furanmale_raman_temperature.csv'")
    expected = np.cov(gifa.values.T)
    gifa("correlate sync")
    assert gifa.values == approx(expected, abs=1e-15)

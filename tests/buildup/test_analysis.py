"""`buildup` on curves whose distances are known."""

import numpy as np
import pytest
from scipy.linalg import expm

from benchmarks.buildup_accuracy import RATES, TRIALS, errors_of, figures, meets
from gifalike.errors import GifaError
from gifalike.kernels.buildup.matrix import volumes

TIMES = np.arange(1, 16) / 40
PROTONS = "simbuildup examples/protons.txt"
GEMINAL = "reference=HB2-HB3 distance=1.77"


def two_spins(rate, times=TIMES):
    return 0.5 * (np.exp(-times) - np.exp(-(1 + 2 * rate) * times))


@pytest.fixture
def table(gifa, tmp_path):
    def read(columns, times=TIMES, title="time (s)"):
        rows = np.column_stack([times, *columns.values()])
        header = ",".join([title, *columns])
        np.savetxt(tmp_path / "t.csv", rows, delimiter=",", header=header, comments="")
        gifa("read t.csv")

    return read


def test_the_relaxation_matrix_has_its_check_values():
    assert RATES[0, :2] == pytest.approx([13.0261, -9.22329], rel=1e-5)
    pairs = np.array([[0, 1], [0, 3], [2, 2]])
    expected = [0.291402, 0.0297442, expm(-0.1 * RATES)[2, 2]]
    assert volumes(RATES, pairs, np.array([0.1]))[:, 0] == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("name", TRIALS)
def test_accuracy_without_noise(name):
    assert meets(figures(errors_of(TRIALS[name], 0, 1)[0]), TRIALS[name].targets[0])


@pytest.mark.parametrize(("name", "median"), [("average", 0.05), ("matrix", 0.013)])
def test_accuracy_and_honest_errors_with_noise(name, median):
    errors, covered = errors_of(TRIALS[name], 0.005, 10)
    assert np.isfinite(errors).all()
    assert np.median(errors) < median
    assert 0.88 < covered.mean() < 0.99


@pytest.mark.parametrize("name", ["slope", "lpsvd"])
def test_errors_of_the_classic_methods_include_their_bias(name):
    errors, covered = errors_of(TRIALS[name], 0.005, 4)
    assert covered[np.isfinite(errors)].mean() > 0.9


def test_errors_of_clean_curves_cover_the_error_of_the_model():
    assert errors_of(TRIALS["average"], 0, 1)[1].mean() > 0.85


@pytest.mark.parametrize("before", ["", "reverse chsize +1 reverse"])
def test_one_curve_sets_the_contexts(gifa, before):
    gifa(f"examples/noe_curve {before} calibdi 1.77 -9.2 buildup")
    assert gifa.number("$relax") == pytest.approx(-1.5, rel=1e-3)
    assert gifa.number("$dist") == gifa.number("result('distance')")
    assert gifa.number("$dist") == pytest.approx(2.3947, abs=1e-3)
    assert gifa.number("result('doubtful')") == 0


# The averaged fit takes its decay rates from a grid, so it is not exact on clean curves.
@pytest.mark.parametrize(("method", "within"), [("average", 0.04), ("lpsvd", 1e-4)])
@pytest.mark.parametrize("scale", [1e-100, -1, 1e9])
def test_a_table_in_any_unit_order_and_sign(gifa, table, method, within, scale):
    columns = {"A-C": scale * two_spins(1.5)[::-1], "A-B": scale * two_spins(9.2)[::-1]}
    table(columns, 1000 * TIMES[::-1], "mixing time (ms)")
    gifa(f"buildup reference=b-a distance=1.77 method={method}")
    assert gifa.engine.result["distance"] == pytest.approx([2.39473, 1.77], rel=within / 6)
    assert gifa.engine.result["rate"] / scale == pytest.approx([-1.5, -9.2], rel=within)


@pytest.mark.parametrize(
    ("option", "factor"),
    [
        ("types=hh,hm", 3 ** (1 / 12)),
        ("types=hh,mm", 3 ** (1 / 6)),
        ("methyls=M", 3 ** (1 / 12)),
        ("methyls=M volumes=raw", 3 ** (1 / 6)),
        ("types=hm,hh", 3 ** (-1 / 12)),
    ],
)
def test_methyls(gifa, table, option, factor):
    table({"A-B": two_spins(2), "A-M": two_spins(2)})
    gifa(f"buildup reference=1 distance=2 {option}")
    assert gifa.engine.result["distance"] == pytest.approx([2, 2 * factor])


@pytest.mark.parametrize("method", ["average", "slope", "lpsvd"])
@pytest.mark.parametrize("count", [5, 15])
def test_no_confident_distance_without_a_build_up(gifa, table, method, count):
    times, noise = TIMES[:count], np.random.default_rng(3).normal(0, 0.001, (5, count))
    columns = {"real": two_spins(9, times), "zero": 0 * times, "noise": noise[0]}
    columns |= {"constant": 0.2 + noise[1], "decay": np.exp(-3 * times) + noise[2]}
    columns |= {"negative": noise[3] - two_spins(2, times), "faint": 0.003 + noise[4]}
    table(columns, times)
    gifa(f"buildup reference=real distance=1.77 method={method}")
    result = gifa.engine.result
    assert result.warnings
    assert all(result["note"][1:])
    assert not np.any(result["distance_error"][1:] < 0.3)
    assert np.isnan(result["distance"][[1, 3, 4, 5]]).all()


def test_a_curve_that_misses_the_origin_is_doubtful(gifa, table):
    table({"A-B": 1 + 3 * TIMES + np.random.default_rng(0).normal(0, 0.01, 15)})
    gifa("calibdi 2 -1 buildup")
    assert "does not start from zero" in gifa.notices


@pytest.mark.parametrize("method", ["matrix", "logarithm"])
@pytest.mark.parametrize("molecule", ["600 5", "400 0.05 times=0.1,0.2,0.4,0.7,1,1.5"])
def test_matrix_methods_at_any_scale_and_either_sign(gifa, method, molecule):
    gifa(f"{PROTONS} {molecule} diagonal=yes")
    true = gifa.engine.result
    gifa(f"mult 3e6 buildup method={method} {GEMINAL}")
    found, cross = gifa.engine.result, true["distance"] > 0
    assert found["distance"][cross] == pytest.approx(true["distance"][cross], abs=1e-3)
    assert found["rate"][cross] == pytest.approx(3e6 * true["rate"][cross], rel=1e-3)
    assert not found.warnings


def test_a_missing_proton_makes_the_matrix_fit_doubtful(gifa, table):
    pairs = np.transpose(np.triu_indices(3)) + 1
    names = [f"H{one}-H{other}" for one, other in pairs]
    table(dict(zip(names, volumes(RATES, pairs, TIMES), strict=True)))
    gifa("calibdi 1 -283.6 buildup method=matrix")
    assert "a proton may be missing" in gifa.notices


@pytest.mark.parametrize("line", ["method=lpsvd", f"method=matrix {GEMINAL}"])
def test_the_figure_is_drawn(gifa, tmp_path, line):
    gifa(f"{PROTONS} 600 5 diagonal=yes noise_percent=2 buildup {line} savefig f.svg")
    assert (tmp_path / "f.svg").read_text().count('id="axes_') == 6


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("examples/noe_curve chsize 4 buildup", "needs 5 different mixing times"),
        ("examples/noe_curve zero buildup", "all zero"),
        ("examples/fid1d buildup", "must be real"),
        ("examples/fid1d ft real buildup", "must be the mixing time"),
        ("examples/noe_curve specw 0 buildup", "specw is 0"),
        ("examples/noe_curve buildup points=3", "it is for method=slope"),
        ("examples/noe_curve buildup distance=2", "reference"),
        ("examples/noe_curve buildup method=matrix", "named like"),
        (f"{PROTONS} 600 5 buildup reference=HA-HX distance=2", "no curve 'HA-HX'"),
        (f"{PROTONS} 600 5 buildup reference=1", "distance of the reference"),
        (f"{PROTONS} 600 5 buildup {GEMINAL} sign=negative", "gives no rate"),
        (f"{PROTONS} 600 5 buildup types=hh,hm", "each of 6 curves"),
        (f"{PROTONS} 600 5 buildup methyls=HX", "no curve is named"),
        (f"{PROTONS} 600 5 buildup method=matrix", "no diagonal peak"),
        (f"{PROTONS} 600 5 buildup method=logarithm scale=1", "needs every peak"),
        (f"{PROTONS} 600 5 times=.1,.2,.3,.5,.8 buildup method=lpsvd", "even steps"),
    ],
)
def test_refusals(gifa, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(line)


def test_a_wrong_axis_and_a_missing_value_are_refused(gifa, table):
    table({"A-B": two_spins(1)}, title="wavelength (nm)")
    with pytest.raises(GifaError, match="is in nm"):
        gifa("buildup")
    gifa("examples/noe_curve")
    gifa.engine.write(3, np.nan)
    with pytest.raises(GifaError, match=r"no finite value at 0\.1 s"):
        gifa("buildup")

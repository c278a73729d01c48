"""The example unit has a velocity of 0.5 cm/min, and holds a mobility of 2e-4 from 52.083 V/cm."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

from gifalike.errors import GifaError
from gifalike.plotting.style import rendered

THRESHOLD = 0.5 * 0.5 / (60 * 0.4 * 2e-4)
THREE = "cefcascade mobility=3e-4,2e-4,1e-4"


def run(gifa, line):
    assert "idealised estimate" in gifa(line)
    return gifa.engine.result


def test_thresholds_and_throughput(gifa):
    result = run(gifa, "cef mobility=2e-4,1e-4,-1e-4 feed=0.25,0.15,0.1 target=1")
    assert result["throughput"] == approx([0.45], abs=1e-9)
    assert result["threshold"] == approx([52.083, 104.167, np.nan], abs=0.001, nan_ok=True)
    assert (result["window_low"][1], result["window_high"][1]) == approx((THRESHOLD, 2 * THRESHOLD))
    assert rendered(result.draw, "png", 30)
    assert run(gifa, "cef mobility=2e-4 flow=29")["threshold"] == approx([2 * THRESHOLD], rel=1e-12)


@pytest.mark.parametrize(
    ("ratio", "expected", "within"),
    [
        (0, {"transmission": 1, "retentate": 1, "filtrate": 1}, 1e-9),
        (0.5, {"transmission": 0.5, "retentate": 1.875, "passed": 87.5}, 1e-4),
        (0.9, {"transmission": 0.1, "retentate": 6.25, "passed": 58.33}, 1e-4),
        (1, {"transmission": 0.009901, "retentate": 13.174, "passed": 12.174}, 1e-4),
        (1.05, {"transmission": 3.229e-4}, 1e-3),
        (1.2, {"transmission": 3.435e-10}, 1e-3),
        (100, {"retentate": 15, "time_constant": 60}, 1e-9),
        (-0.5, {"transmission": 1.5, "retentate": 0.6818}, 1e-4),
    ],
)
def test_steady_state(gifa, ratio, expected, within):
    result = run(gifa, f"cef mobility={np.copysign(2e-4, ratio)} field={abs(ratio) * THRESHOLD}")
    assert {name: result[name][0] for name in expected} == approx(expected, rel=within, abs=0)
    assert result["retentate"] + 14 * result["filtrate"] == approx([15], rel=1e-9)


def test_time_course(gifa):
    result = run(gifa, "cef mobility=2e-4 field=62.5 times=5,15,60,180")
    assert result["retentate_1"] == approx([2.2387, 4.2321, 9.9149, 14.3118], abs=0.001)
    assert result["filtrate_1"][:2] == approx([0.2466, 0.0150], abs=0.0005)
    result = run(gifa, f"cef mobility=2e-4 field={THRESHOLD / 2} times=5,15")
    assert result["retentate_1"] == approx([1.4258, 1.7566], abs=0.001)
    assert result["filtrate_1"] == approx([0.7507, 0.8321], abs=0.001)


def test_lopsided_unit_against_numerical_integration(gifa):
    result = run(
        gifa,
        "cef k=80 feed=3 field=30 flow=9 bleed=2 area=20 thickness=0.5 dispersion=0.04 "
        "retentate_volume=25 filtrate_volume=110 start=empty times=7,150,160",
    )
    drift = 7 / 20 - 30 / 80
    peclet = drift * 0.5 / 0.04

    def change(_, c):
        across = 20 * drift * (c[0] / -np.expm1(-peclet) - c[1] / np.expm1(peclet))
        return (27 - 2 * c[0] - across) / 25, (across - 7 * c[1]) / 110

    solved = solve_ivp(change, (0, 160), [0, 0], t_eval=[7, 150, 160], rtol=1e-10, atol=1e-12).y
    assert np.array([result["retentate_1"], result["filtrate_1"]]) == approx(solved, rel=1e-7)
    left = result["filtrate"][0] - solved[1]
    assert result["time_constant"] == approx([10 / np.log(left[1] / left[2])], rel=0.01)


def test_no_bleed_has_no_steady_state(gifa):
    result = run(gifa, "cef mobility=2e-4 bleed=0 field=100 times=60 solubility=50")
    assert result["retentate_1"] == approx([16.442], abs=0.005)
    assert np.isnan(result["retentate"][0])
    assert "no steady state" in gifa.notices and "solubility" in gifa.notices


def test_heating(gifa):
    result = run(gifa, "cef mobility=2e-4 field=62.5 conductivity=3e-4 solubility=16")
    assert (*result["power"], *result["heating"]) == approx((32.8, 33.6), abs=0.1)
    assert len(result.warnings) == 1 and "warm" in result.warnings[0]


def test_calibration(gifa):
    result = run(gifa, "cefcalibrate velocity=1,2 threshold=11,19.5")
    assert (*result["k"], *result["k_error"]) == approx((10, 0.5))
    assert rendered(result.draw, "png", 30)
    assert run(gifa, "cefcalibrate velocity=1,2,3 threshold=30,31,32").warnings


def test_cascade_at_given_fields(gifa):
    result = run(gifa, f"{THREE} fields=40,55")
    assert result["recovery"] == approx([4.6e-5, 76.46, 13.56], abs=0.05)
    assert result["purity"] == approx([84.94], abs=0.05)
    assert result["factor"] == approx([11.47], abs=0.01)


def test_fields_midway_between_the_thresholds(gifa):
    gifa("cefcascade mobility=3e-4,2e-4,1e-4 fields=43.403,72.545")
    assert gifa.number("result('yield') * result('purity') / 1e4") == approx(0.539, abs=0.001)


def test_suggested_fields(gifa):
    def found(line):
        result = run(gifa, line)
        return [result[name][0] for name in ("field_1", "field_2", "yield", "purity")]

    *fields, recovered, purity = found(THREE)
    assert fields == approx([36.4, 51.7], abs=0.5)
    assert recovered * purity / 1e4 == approx(0.693, abs=0.002)
    assert found(f"{THREE} bleed=0.2") == approx([39.6, 59.5, 95.4, 97.0], abs=0.3)
    close = "cefcascade mobility=2.2e-4,2e-4,1.8e-4"
    assert found(f"{close} bleed=0.2") == approx([52.0, 56.9, 79.0, 77.7], abs=0.5)
    assert not gifa.notices
    found(f"{close} bleed=4")
    assert "separates very little" in gifa.notices


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("cef", "mobility= or k="),
        ("cef k=100 bleed=15", "bleed must be below"),
        ("cef k=100 area=-1", "area must be above 0"),
        ("cef k=100 bleed=0,5", "decimal point"),
        ("cef k=100 field=-5", "field must be at least 0"),
        ("cef k=100 times=5", "needs a field"),
        ("cef mobility=1e-4 void=1.5", "void must be at most 1"),
        ("cef mobility=1e-4,2e-4 feed=1,2,3", "has 3 numbers"),
        (f"{THREE} bleed=8", "bleed of stage 2"),
        (f"{THREE} bleed=0", "bleed must be above 0"),
        ("cefcascade mobility=1e-4,-1e-4 target=2", "not pulled upstream"),
    ],
)
def test_refusals(gifa, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(line)

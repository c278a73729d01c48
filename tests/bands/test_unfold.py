import numpy as np
import pytest
from pytest import approx

from benchmarks import bands_accuracy as study
from benchmarks.band_setups import MOLAR, THREE_STATES, TWO_STATES, noisy, rms, run, spectrum
from gifalike.errors import GifaError

CURVE = spectrum(MOLAR, TWO_STATES, "mol/L")
BASELINES = "method=baselines folded=1.6 unfolded=4"


def test_two_states_without_noise():
    fit = run(CURVE, "unfold")
    assert (fit["delta_g"], fit["midpoint"], fit["m_value"]) == approx((33, 2.75, 12), abs=0.001)
    assert fit["intercept"] == approx([1, 0.6]) and fit["slope"] == approx([-0.01, 0.005])
    assert not fit.warnings
    assert run(CURVE, f"unfold {BASELINES}")["delta_g"] == approx(33.27, abs=0.05)
    assert run(CURVE, "unfold temperature=310")["delta_g"] == approx(33 * 310 / 298.15)


def test_three_states_without_noise():
    fit = run(spectrum(MOLAR, THREE_STATES), "unfold")
    assert fit["midpoint"] == approx([2.5, 3.8]) and fit["delta_g"] == approx([50, 76])
    assert "at 2.5 mol/L holds 2 of the points" in fit.warnings


def test_three_states_get_sloping_baselines_if_they_need_them():
    fit = run(spectrum(MOLAR, THREE_STATES - 0.03 * np.minimum(MOLAR - 2.5, 0)), "unfold")
    assert fit["midpoint"] == approx([2.5, 3.8], abs=0.02)
    assert fit["slope"] == approx([-0.03, 0, 0], abs=0.002)


def test_a_slight_bend_in_a_baseline_is_no_third_state():
    bend = 0.004 * np.tanh(2 * (1.2 - MOLAR))
    assert run(spectrum(MOLAR, TWO_STATES + bend), "unfold")["states"] == 2


def test_under_noise():
    assert study.free_energy(BASELINES, 30) <= 1.6
    assert study.free_energy("states=2", 30) <= 1.4
    assert study.three_state_midpoints(5).max() <= 0.015
    assert study.three_states_chosen(THREE_STATES, 5) == 100
    assert study.three_states_chosen(TWO_STATES, 3) == 0


def test_error_is_near_the_cramer_rao_bound():
    fits = [run(spectrum(MOLAR, y), "unfold states=2") for y in noisy(TWO_STATES, 0.004, 2, 10)]
    assert np.mean([fit["delta_g_error"] for fit in fits]) == approx(1.16, rel=0.12)


def test_a_series_in_any_order_and_unit_with_a_rising_signal():
    order = np.random.default_rng(1).permutation(len(MOLAR))
    rows = np.column_stack([MOLAR, MOLAR - 2e6 * TWO_STATES, -MOLAR])[order]
    fit = run(spectrum([350, 340, 330], rows, "nm", 1000 * MOLAR[order], "mM"), "unfold at=335")
    assert (fit["midpoint"], fit["delta_g"]) == approx((2.75, 33))


CELSIUS = np.arange(90.0, 14, -2.5)


def melt(heat_capacity):
    """Return a melt with Tm 55 °C and ΔH 300 kJ/mol, and its ΔG at 25 °C."""

    def free(t):
        return 300 * (1 - t / 328.15) - heat_capacity * (328.15 - t + t * np.log(t / 328.15))

    k = np.exp(-free(CELSIUS + 273.15) / (8.314462618e-3 * (CELSIUS + 273.15)))
    return ((-20 + 0.03 * CELSIUS) + (-4 - 0.01 * CELSIUS) * k) / (1 + k), free(298.15)


@pytest.mark.parametrize("unit, zero, capacity", [("°C", 0, 0), ("K", 273.15, 6)])
def test_a_thermal_melt(unit, zero, capacity):
    y, delta_g = melt(capacity)
    fit = run(spectrum(CELSIUS + zero, y, unit), f"unfold heat_capacity={capacity}")
    assert (fit["midpoint"] - zero, fit["delta_h"], fit["delta_g"]) == approx((55, 300, delta_g))
    assert fit["intercept"] + zero * fit["slope"] == approx([-20, -4]) and not fit.warnings


def test_a_melt_by_baselines_and_its_errors():
    fit = run(spectrum(CELSIUS, melt(0)[0], "°C"), "unfold folded=30 unfolded=80")
    assert (fit["midpoint"], fit["delta_h"]) == approx((55, 300), rel=0.01)
    assert "upper limit" in fit.notices
    fits = [
        run(spectrum(CELSIUS, y, "°C"), "unfold states=2") for y in noisy(melt(0)[0], 0.1, 1, 16)
    ]
    for name, truth in [("midpoint", 55), ("delta_h", 300), ("delta_g", melt(0)[1])]:
        misses = [(fit[name] - truth) / fit[f"{name}_error"] for fit in fits]
        assert rms(misses) == approx(1, abs=0.4)


def test_large_values_without_a_unit_are_not_taken_for_molar():
    fit = run(spectrum(1000 * MOLAR, TWO_STATES), "unfold")
    assert (fit["midpoint"], fit["delta_g"]) == approx((2750, 33)) and "no unit" in fit.warnings
    fit = run(spectrum(CELSIUS, melt(0)[0]), "unfold")
    assert fit["delta_h"] == approx(300) and "taken as °C" in fit.warnings


def test_curves_without_a_whole_transition_are_doubtful():
    assert run(spectrum(MOLAR, noisy(1 - 0.02 * MOLAR, 0.004, 1)), "unfold").warnings
    assert "unfolded baseline" in run(CURVE, "unfold to=3").warnings


@pytest.mark.parametrize(
    "data, options, cause",
    [
        (CURVE, "temperature=25", "200 to 450 K"),
        (CURVE, "at=340", "needs a series"),
        (CURVE, "to=1", "at least 7"),
        (CURVE, "method=baselines", "needs folded="),
        (spectrum(MOLAR, TWO_STATES, "nm"), "", "molar concentrations or temperatures"),
        (spectrum(MOLAR, TWO_STATES, "K"), "", "no protein unfolds from 0 to 6 K"),
        (CURVE, "heat_capacity=5", "along temperature"),
        (spectrum(MOLAR, np.ones(31)), "", "the same at every"),
        (spectrum([1, 2], np.ones((31, 2))), "at=1", "no concentrations"),
        (spectrum([1, 2], np.ones((31, 2)), "nm", MOLAR), "at=9", "outside the data"),
    ],
)
def test_refusals(data, options, cause):
    with pytest.raises(GifaError, match=cause):
        run(data, f"unfold {options}")

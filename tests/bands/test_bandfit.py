import numpy as np
import pytest
from pytest import approx

from benchmarks import bands_accuracy as study
from benchmarks.band_setups import (
    AMIDE_X,
    SIGMA_TO_WIDTH,
    VIRUSES,
    gauss,
    noisy,
    product,
    rms,
    run,
    spectrum,
    virus,
)
from gifalike.errors import GifaError


@pytest.mark.parametrize("name", ["Pf1", "Xf"])
def test_exact_bands_are_counted_from_a_wrong_width(name):
    *centres, share = VIRUSES[name]
    fit, count = run(virus(name, 26), "bandfit 22"), 1 + (share < 100)
    assert fit["count"] == count and not fit.warnings
    assert fit.result["position"] == approx(centres[:count], abs=1e-3)
    assert fit["width"] == approx(26, abs=1e-3)
    assert fit.result["area"] == approx([share, 100 - share][:count], abs=0.01)


@pytest.mark.parametrize("width, limits", [(22, [0.45, 0.3, 1]), (26, [0.8, 0.5, 1.5])])
def test_shares_under_noise(width, limits):
    errors, right_counts = study.fitted_share(width, 5)
    assert np.all(np.less_equal(errors, limits)) and min(right_counts) >= 90


def test_averaging_a_fine_axis_adds_no_band_to_clean_data():
    x = np.linspace(1590, 1730, 1500)
    fit = run(spectrum(x, 3 * product(x, 1650, 22) + product(x, 1668, 22)), "bandfit 22")
    assert fit["share"] == approx([75, 25], abs=0.01) and not fit.warnings


def test_errors_match_the_scatter_and_the_cramer_rao_bound():
    fit = run(virus("Xf", draws=60), "bandfit 22 positions=1645,1661")
    assert fit["share_error"].mean() == approx(0.59, rel=0.05)
    for name, truth in [("position", 1646), ("width", 22), ("area", 71), ("share", 71)]:
        assert rms(fit[name][::2] - truth) == approx(fit[f"{name}_error"][::2].mean(), rel=0.3)


def test_a_comb_of_bands_under_a_broad_envelope_is_doubtful():
    plateau = np.tanh((AMIDE_X - 1610) / 10) - np.tanh((AMIDE_X - 1690) / 10)
    assert "crowd" in run(spectrum(AMIDE_X, noisy(plateau, 0.005, 1)), "bandfit 22 most=6").warnings


def test_separate_widths_on_a_baseline_and_a_fine_falling_axis():
    x = np.linspace(9e-3, 1e-3, 4000)
    y = 5e6 * gauss(x, 4e-3, 3e-4) + 2e6 * gauss(x, 4.9e-3, 5e-4) + 1e6 + 2e8 * x
    fit = run(
        spectrum(x, noisy(y, 1e4, 1)),
        "bandfit 0.0008 shape=gaussian widths=separate baseline=line",
    )
    assert fit["position"] == approx([4e-3, 4.9e-3], rel=1e-3)
    assert fit["width"] == approx(SIGMA_TO_WIDTH * np.array([3e-4, 5e-4]), rel=0.01)
    assert fit["share"] == approx([60, 40], abs=0.3) and not fit.warnings


def test_fixed_and_bounded_values_follow_their_bands():
    fit = run(virus("Pf3"), "bandfit 22 positions=1666,1640 move=0,20 widths=22,19 stretch=0,9")
    assert fit["position"] == approx([1645, 1666]) and fit["width"] == approx([22, 22], rel=1e-5)
    assert (fit["position_error"][1], fit["width_error"][1]) == (0, 0)
    fit = run(virus("Pf3"), "bandfit 20 positions=1642,1666 move=1 stretch=0")
    assert fit["position"][0] == approx(1643) and fit["width"] == approx(20)
    assert "on its limit" in fit.warnings


def test_a_count_that_is_too_low_or_too_high_is_doubtful():
    data = spectrum(AMIDE_X, virus("Pf3", draws=1).values[0])
    assert "not plain noise" in run(data, "bandfit 22 count=1").warnings
    assert "not every band" in run(data, "bandfit 22 count=4").warnings


@pytest.mark.parametrize(
    "y, better, positions",
    [
        (1 / (1 + ((AMIDE_X - 1640) / 11) ** 2), "shape=lorentzian", [1640]),
        (
            gauss(AMIDE_X, 1620, 8) + gauss(AMIDE_X, 1680, 12),
            "shape=gaussian widths=separate",
            [1620, 1680],
        ),
        (20 * product(AMIDE_X, 1620, 22) - 0.02, "baseline=line", [1620]),
    ],
)
def test_a_better_model_is_used_unless_an_option_forbids_it(y, better, positions):
    data = spectrum(AMIDE_X, noisy(y, 0.003, 1))
    fit = run(data, "bandfit 22 most=3")
    assert fit.result["position"] == approx(positions, abs=0.1)
    assert f"{better} describes the data better, and is used" in fit.notices and not fit.warnings
    assert better in run(data, "bandfit 22 most=2 shape=product baseline=none").warnings


def test_smoothed_noise_is_not_counted_as_bands():
    fit = run(virus("Pf3", draws=2), "savgol 14  bandfit 22 most=6")
    assert list(fit["count"]) == [2, 2] and "not plain noise" in fit.warnings


@pytest.mark.parametrize(
    "options, cause",
    [
        ("positions=1400", "outside the data"),
        ("positions=1640,1660 count=3", "does not agree"),
        ("positions=1640,1660 move=1,2,3", "3 numbers for 2 bands"),
        ("move=2", "needs positions="),
        ("widths=20,24", "unless positions="),
        ("count=30 from=1630 to=1660", "cannot determine"),
    ],
)
def test_refusals(options, cause):
    with pytest.raises(GifaError, match=cause):
        run(virus("fd"), f"bandfit 22 {options}")

import numpy as np
import pytest
from pytest import approx

from benchmarks import correlation_accuracy as study
from benchmarks.correlation_accuracy import SYNTHETASE, TIMES, X
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.kernels.correlation import model
from gifalike.kernels.correlation.model import Bands, simulate

SIMULATE = "simseries examples/synthetase.csv from=1595 to=1700 step=1"
PAIR = Bands(
    positions=np.array([[1620.0, 1624], [1668, 1665]]),
    heights=np.array([[0.1, 1], [-0.1, -0.6]]),
    widths=np.array([[14.0, 17], [20, 18]]),
    delays=np.array([0.5, 1.5]),
    rate=0.7,
)


def fitted(gifa, rows, options="", x=X, values=TIMES, noise=0.0):
    rows = np.random.default_rng(5).normal(rows, noise)
    gifa.engine.load(Dataset(rows, (Axis.of(values, "°C"), Axis.of(x, "cm-1"))))
    gifa(f"delays {options}")
    return gifa.engine.result


def test_derivatives_agree_with_differences():
    numbers = model.flattened(PAIR)
    steps = 1e-6 * np.eye(len(numbers))
    above, below = (
        np.array([simulate(model.unflattened(numbers + step), X, TIMES) for step in side])
        for side in (steps, -steps)
    )
    assert np.abs(model.derivatives(PAIR, X, TIMES) - (above - below) / 2e-6).max() < 1e-6


@pytest.mark.parametrize(
    "options",
    ["", "method=map count=4", "positions=1620,1640,1655,1680", "start=examples/synthetase.csv"],
)
def test_noise_free_synthetase(gifa, options):
    gifa(f"{SIMULATE}  put data  delays {options}")
    result, series = gifa.engine.result, gifa.values
    assert result["position"] == approx([1617.7, 1637.9, 1653, 1683.1], abs=0.01)
    assert result["delay"] == approx([0, -0.5, 0, 0], abs=0.005)
    assert result["order"] == ["reference", "later", "none", "none"]
    assert not result.warnings
    gifa("simseries fitted")
    assert np.abs(gifa.values - series).max() < 1e-6


def test_averaging_a_fine_axis_adds_no_band_to_clean_data(gifa):
    x = np.linspace(1595, 1700, 215)
    result = fitted(gifa, simulate(PAIR, x, TIMES), x=x)
    assert result["delay"] == approx([0, 1], abs=1e-3) and not result.warnings


def test_a_few_noisy_draws():
    found = [study.fitted(problem) for problem in study.problems(SYNTHETASE, 4)]
    # The limits are for 40 draws, and the rms of 4 scatters by a third.
    assert study.rms_error([each.bands for each in found]) < 1.5 * 0.028
    assert study.rms_error(map(study.by_map, found)) < 0.13
    assert study.rms_error([study.by_map_with_true_bands(f.problem) for f in found]) < 1.5 * 0.035
    assert [each.delay_errors[1] for each in found] == approx([0.020] * 4, abs=0.003)
    assert min(each.chi2_gain for each in found) > 250


def test_shifts_alone_are_not_an_order_of_events(gifa):
    assert "no order of events" in gifa(f"{SIMULATE} delays=0 noise=2e-5  delays")
    assert gifa.number("result('chi2_gain')") < 16.3
    assert gifa.number("result('p_value')") > 0.01


def test_one_band_that_shifts(gifa):
    band = PAIR.chosen([0])._replace(heights=np.ones((1, 2)))
    result = fitted(gifa, simulate(band, X, TIMES), noise=0.003)
    assert (result["count"], result["p_value"]) == ([1], [1])


def test_midpoints_in_the_users_units_from_uneven_falling_data(gifa):
    celsius = np.array([80, 71, 63, 55, 50, 47, 44, 40, 33, 20])
    rows = simulate(PAIR, X[::-1], (celsius - 50) / 5)
    result = fitted(gifa, rows, x=X[::-1], values=celsius)
    assert result["midpoint"] == approx([47.5, 42.5], abs=0.01)
    assert result["lag"] == approx([0, -5], abs=0.01)
    assert result["order"] == ["reference", "earlier"]


@pytest.mark.parametrize("kind", ["background", "differences"])
def test_a_static_spectrum_is_left_free(gifa, kind):
    x = X[::2]
    rows = np.random.default_rng(1).normal(simulate(PAIR, x, TIMES), 0.002)
    rows = rows - rows[0] if kind == "differences" else rows + 2 + np.sin(x / 2)
    result = fitted(gifa, rows, "count=2", x)
    assert result.settings["reference"] == "mean"
    assert result["delay"] == approx([0, 1], abs=0.05)


def test_a_smooth_background_is_not_counted_as_a_band(gifa):
    x = X[::3]
    rows = simulate(PAIR.chosen([0]), x, TIMES) + np.exp(-(((x - 1660) / 50) ** 2))
    result = fitted(gifa, rows, x=x, noise=0.004)
    assert result["position"] == approx([1624], abs=0.3) and result.settings["reference"] == "mean"


def test_a_false_minimum_under_a_static_spectrum_is_not_taken_for_a_delay():
    # In this draw the fit without delays, if started only from the free fit, stalls 60 χ² too high.
    *_, problem = study.problems(study.IN_STEP, 9, static=True)
    assert study.fitted(problem).p_value > 0.01


def test_a_change_that_turns_back_is_doubted(gifa):
    x = X[::2]
    rows = simulate(PAIR, x, 6 - 2 * np.abs(TIMES - 1))
    result = fitted(gifa, rows, "count=2 reference=none", x, noise=0.002)
    assert result["verdict"] == ["undecided: the model does not fit"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("positions=1500", "outside"),
        ("positions=1620,1640 count=3", "there are 2 positions"),
        ("from=1600 to=1603", "at least 8 points"),
        ("from=1600 to=1610 count=5", "at most 2 bands"),
    ],
)
def test_refusals(gifa, options, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(f"{SIMULATE}  delays {options}")

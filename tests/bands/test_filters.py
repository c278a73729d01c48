import numpy as np
import pytest
from pytest import approx

from benchmarks.band_setups import SIGMA_TO_WIDTH, gauss, rms, run, spectrum
from gifalike.errors import GifaError
from gifalike.kernels.bands import filters
from gifalike.kernels.bands.savitzky_golay import coefficients

X = np.arange(256.0)
BAND = spectrum(X, gauss(X, 128, 20))
NARROW = f"narrow {20 * SIGMA_TO_WIDTH}"


@pytest.mark.parametrize(
    "options, reduced_width, zero_width, excess, noise_cost",
    [
        ("gain=10", 0.778, 0.694, 0.23, 0.758),
        ("gain=1e3", 0.587, 0.458, 0.33, 6.90),
        ("gain=1e5", 0.490, 0.362, 0.41, 74.2),
        ("gain=1e8", 0.405, 0.290, 0.48, 3720),
        ("mode=thesis", 0.639, 0.516, 0.28, 3.06),
        ("", 0.610, 0.483, 0.30, 4.69),
        ("filter=derivative power=2", 0.707, 0.560, 0.31, 1.58),
        ("filter=derivative power=4", 0.575, 0.428, 0.39, 11.06),
        ("filter=derivative power=6", 0.498, 0.360, 0.47, 66.4),
        ("filter=exponential gamma=4", 0.596, 0.492, 0.28, 78.8),
        ("filter=general mix=0.5 mode=thesis", 0.619, 0.483, 0.33, 4.73),
        ("filter=wiener quality=617", 0.531, 0.490, 0.19, 6.88),
        ("filter=wiener target=0.5 quality=1700", 0.567, 0.558, 0.06, 6.89),
        ("filter=ideal target=1.5", 1.5, 1.5, 0, 0.168),
    ],
)
def test_figures_of_merit(options, reduced_width, zero_width, excess, noise_cost):
    found = run(BAND, f"{NARROW} {options}")
    assert found["reduced_width"] == approx(reduced_width, abs=0.005)
    assert found["zero_width"] == approx(zero_width, abs=0.005)
    assert found["excess"] == approx(excess, abs=0.03)
    assert found["noise_cost"] == approx(noise_cost, rel=0.02)
    assert ("band excess" in found.warnings) == (excess > 0.4)
    assert ("noise cost" in found.warnings) == (noise_cost > 100)


def test_published_figures():
    def width(transfer):
        return filters.merit(transfer, 20).reduced_width

    assert [width(filters.gaussian(gain)) for gain in (10, 1e8)] == approx([0.8, 0.4], abs=0.03)
    for exponent in range(1, 8):
        best = min(range(3, 20), key=lambda centre: width(filters.gaussian(10**exponent, centre)))
        assert best == exponent + 6
    for power in range(2, 7):
        published = 0.35 + 10 ** (-0.0886 * power - 0.28)
        assert width(filters.derivative(power)) == approx(published, abs=0.01)
    assert run(BAND, f"{NARROW} delta=0.55")["excess"] == approx(0.36, abs=0.03)
    assert run(BAND, f"{NARROW} delta=0.5")["noise_cost"] == approx(53, rel=0.02)


def test_parameters_are_solved_for():
    assert np.log10(run(BAND, NARROW)["gain"]) == approx(2.661, abs=0.005)
    assert np.log10(run(BAND, f"{NARROW} mode=thesis")["gain"]) == approx(2.281, abs=0.001)
    assert run(BAND, f"{NARROW} filter=wiener cost=6.88")["quality"] == approx(617, rel=0.02)
    assert run(BAND, f"{NARROW} filter=wiener")["noise_cost"] == approx(4.69, rel=0.02)


@pytest.mark.parametrize(
    "name", ["gaussian", "derivative", "exponential", "general", "ideal", "wiener"]
)
def test_the_band_really_gets_the_width_that_is_reported(name):
    x = np.linspace(330, 250, 4001)
    found = run(
        spectrum(x, 2 * gauss(x, 283, 1.7)),
        f"narrow {1.7 * SIGMA_TO_WIDTH} filter={name} delta=0.65",
    )
    y = found.values
    assert (x[y.argmax()], y.max()) == approx((283, 2), abs=0.002)
    measured = 0.02 * np.sum(y > (y.max() + y.min()) / 2) / (1.7 * SIGMA_TO_WIDTH)
    assert (measured, found["reduced_width"]) == approx((0.65, 0.65), abs=0.01)


def test_filters_scale_with_the_sampling():
    x = np.arange(2048.0)
    found = run(spectrum(x, gauss(x, 1024, 7.5)), f"narrow {7.5 * SIGMA_TO_WIDTH} gain=1e3")
    assert found["reduced_width"] == approx(0.587, abs=0.005)
    assert found["noise_cost"] == approx(11.25, rel=0.02)
    assert "too coarse" in run(spectrum(x, gauss(x, 1024, 1)), "narrow 2.355").warnings


@pytest.mark.parametrize("m", [2, 7, 300])
def test_savitzky_golay_weights_match_their_closed_forms(m):
    j, odd = np.arange(-m, m + 1), (2 * m - 1) * (2 * m + 1) * (2 * m + 3)
    assert coefficients(m) == approx(3 * (3 * m**2 + 3 * m - 1 - 5 * j**2) / odd)
    assert coefficients(m, 3, 2) == approx(30 * (3 * j**2 - m * (m + 1)) / (m * (m + 1) * odd))


@pytest.mark.parametrize("m, error", [(10, 0.0260), (20, 0.0911)])
def test_error_of_the_second_derivative(m, error):
    exact = (((X - 128) / 20) ** 2 - 1) * BAND.values
    found = 400 * run(BAND, f"savgol {2 * m} derivative=2").values
    assert rms((found - exact)[68:189]) == approx(error, rel=0.02)


def test_derivatives_are_per_axis_unit_on_a_falling_axis():
    x = np.linspace(5, 1, 81)
    data, inner = spectrum(x, x**5), np.clip(x, 1.25, 4.75)
    assert run(data, "savgol 0.5 order=5 derivative=1").values == approx(5 * inner**4)
    assert run(data, "savgol 0.5 order=5 derivative=2 negate=yes").values == approx(-20 * inner**3)


@pytest.mark.parametrize(
    "commands, cause",
    [
        ("narrow 0.5", "below the sampling step"),
        (f"{NARROW} delta=0.1", "cannot reach a reduced width"),
        (f"{NARROW} delta=0.6 gain=100", "give one of them"),
        (f"{NARROW} delta=0.9 mode=thesis", "from 0.37 to 0.84"),
        (f"{NARROW} gamma=3", "does not apply"),
        (f"{NARROW} window=4", "must hold 8"),
        ("savgol 0.5", "below the sampling step"),
        ("savgol 3", "needs 5"),
        ("savgol 900", "only 256"),
    ],
)
def test_refusals(commands, cause):
    with pytest.raises(GifaError, match=cause):
        run(BAND, commands)

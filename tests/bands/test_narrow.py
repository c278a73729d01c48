import numpy as np
import pytest
from pytest import approx

from benchmarks import bands_accuracy as study
from benchmarks.band_setups import (
    SIGMA_TO_WIDTH,
    TRIPLET_WIDTH,
    TRIPLET_X,
    gauss,
    noisy,
    run,
    spectrum,
    triplet,
)
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError

NARROW = f"narrow {20 * SIGMA_TO_WIDTH}"


def error_against_an_unbounded_axis(options, omitted):
    """Return the worst error, in per cent of the peak, for bands on a ramp; and the warnings."""
    wide = np.arange(-1536.0, 2560)
    bands = gauss(wide[:, None], np.array([400, 440, 700]), 20) @ [1, 0.6, 0.8]
    u = 12.8 * 20 * np.fft.rfftfreq(len(wide))
    transfer = 1e3 * np.exp(-((u - 9) ** 2) * np.log(1e3) / 81)
    inner, ramp = slice(1536, 2560), np.linspace(1, 3, 1024)
    exact = np.fft.irfft(np.fft.rfft(bands) * transfer)[inner]
    found = run(
        spectrum(wide[inner], bands[inner] + ramp), f"{NARROW} gain=1e3 scale=plain {options}"
    )
    errors = np.abs(found.values - exact - ramp)[omitted : 1024 - omitted]
    return 100 * errors.max() / exact.max(), found.warnings


@pytest.mark.parametrize(
    "options, omitted, limit", [("", 0, 0.2), ("window=256", 160, 1.5), ("window=512", 160, 0.4)]
)
def test_ends_and_windows_do_not_ring(options, omitted, limit):
    error, warnings = error_against_an_unbounded_axis(options, omitted)
    assert error <= limit and not warnings


def test_a_short_window_is_doubtful():
    error, warnings = error_against_an_unbounded_axis("window=64", 160)
    assert error == approx(22, abs=3) and "false bands" in warnings


def test_windows_follow_a_width_that_varies():
    x = np.arange(4001.0)
    y = gauss(x, 800, 12) + gauss(x, 3200, 18)
    found = run(
        spectrum(x, y), f"narrow {10 * SIGMA_TO_WIDTH} endwidth={20 * SIGMA_TO_WIDTH} window=300"
    )
    assert found.values[[800, 3200]] == approx(1, abs=0.05)


@pytest.mark.parametrize(
    "commands, gap",
    [
        ("", 2.01),
        ("savgol 40 derivative=2 negate=yes", 1.61),
        (f"{NARROW} gain=1e3", 1.33),
        (f"{NARROW} filter=wiener quality=617", 1.21),
    ],
)
def test_least_gap_that_gives_two_maxima(commands, gap):
    x = np.arange(-512.0, 513)
    pairs = [
        gauss(x, -10 * apart, 20) + gauss(x, 10 * apart, 20) for apart in (gap - 0.04, gap + 0.04)
    ]
    closer, wider = run(spectrum(x, pairs), commands).values
    assert closer.argmax() == 512 != wider.argmax()


def test_noise_is_scaled_by_its_level_or_by_a_blank():
    x = np.arange(1250)
    data, blank = (spectrum(x, y) for y in noisy(np.zeros(1250), 1, 1, 2))
    plain = run(data, "narrow 23.5482 gain=1e3 scale=plain noise=1")
    assert (plain["height_gain"], plain["noise_gain"]) == approx((26.58, 259), rel=0.005)
    assert run(data, "narrow 23.5482 gain=1e3 noise=1").values == approx(
        plain.values / 259, rel=0.005
    )
    scaled = run(data, "narrow 23.5482 gain=1e3 blank=data", kept=blank)
    assert plain.values / scaled.values == approx(259, rel=0.2)
    assert scaled.data.quantity == "S/N" and "false bands" in scaled.notices
    assert study.noise_with_peaks(200) <= 1


def test_an_nmr_spectrum_is_narrowed_in_ppm():
    empty = Dataset(np.zeros(2000), (Axis(width_hz=4000, frequency_mhz=400),))
    ppm = empty.coordinates()
    data = empty.with_values(gauss(ppm, 3, 0.05) + 0.5 * gauss(ppm, 7, 0.05))
    found = run(data, "narrow 0.1177 filter=wiener noise=0.002 scale=height from=1 to=8")
    assert found.data.coordinates()[found.values.argmax()] == approx(3)
    assert found["position"][found["note"] == ""] == approx([3, 7], abs=1e-3)


def test_values_that_would_overflow_are_refused():
    with pytest.raises(GifaError, match="too extreme"):
        run(spectrum(TRIPLET_X, 1e300 * triplet()), "narrow 0.94")


def test_a_blank_must_be_sampled_like_the_data():
    blank = spectrum(TRIPLET_X[::2], noisy(np.zeros(276), 2e-5, 1), "nm")
    with pytest.raises(GifaError, match="the blank has 276 points"):
        run(spectrum(TRIPLET_X, triplet(), "nm"), "narrow 0.94 blank=data", kept=blank)


@pytest.mark.parametrize("options", ["at=291", "filter=wiener at=291", ""])
def test_narrowing_stops_at_the_signal_to_noise_asked_for(options):
    data = spectrum(TRIPLET_X, noisy(triplet(), 2e-5, 1), "nm")
    found = run(data, f"narrow {TRIPLET_WIDTH} snr=12 noise=2e-5 {options}")
    assert np.abs(found["snr"] - 12).min() < 1e-3 and found["noise_cost"] > 8


def test_a_side_lobe_passes_the_noise_test_and_is_marked():
    data, narrow = spectrum(TRIPLET_X, triplet(), "nm"), f"narrow {TRIPLET_WIDTH} noise=2e-5"
    found = run(data, f"{narrow} gain=1e3")
    (false,) = np.flatnonzero(np.abs(found["position"] - 292.96) < 0.04)
    assert 2 * found["snr"][false] == approx(23, abs=1)
    assert found["note"][false] == "side lobe?" and list(found["note"]).count("") == 3
    found = run(data, f"{narrow} filter=wiener quality=617")
    assert found["position"] == approx([290.13, 290.96, 291.78], abs=0.04)
    assert (found["reliable_from"], found["reliable_to"]) == approx((283.2, 298.8))


@pytest.mark.parametrize("factor", [1, 1.3])
def test_a_width_that_is_too_large_is_doubtful(factor):
    found = run(spectrum(TRIPLET_X, noisy(triplet(), 2e-5, 1), "nm"), f"narrow {0.94 * factor}")
    assert ("seem only 0.94 wide" in found.warnings) == (factor > 1) == bool(found.warnings)

import numpy as np
import pytest
from pytest import approx

from benchmarks import bands_accuracy as study
from benchmarks.band_setups import (
    PHENYLALANINE,
    PROTEIN,
    SCATTER_X,
    TRACK,
    TRIPLET,
    TRIPLET_X,
    TURBID,
    UV_X,
    gauss,
    noisy,
    run,
    spectrum,
    triplet,
)
from gifalike.errors import GifaError

CONTAMINATED = [
    PROTEIN,
    PROTEIN + 1.3 * gauss(UV_X, 260, 18),  # DNA
    PROTEIN + 0.7 * gauss(UV_X, 283, 20),  # DTT
    PHENYLALANINE + 0.65 * gauss(UV_X, 290, 11) + gauss(UV_X, 240, 10),  # alkaline
]


def test_scattering_is_subtracted_everywhere():
    found = run(spectrum(SCATTER_X[::-1], TURBID[::-1], "nm"), "descatter")
    assert found["scattering"] == approx(0.1, abs=1e-4)
    assert found["exponent"] == approx(4, abs=0.005)
    assert found["share"] == approx(10.22, abs=0.02) and not found.warnings
    assert found.values[::-1] == approx(0.9 * gauss(SCATTER_X, 278, 9), abs=3e-4)


def test_scattering_under_noise():
    assert study.scattering(100) <= 0.0012
    assert study.scattering(100, "exponent=4") <= 0.0002


def test_scattering_that_dips_below_zero_is_fitted_directly():
    y = noisy(0.004 * (280 / SCATTER_X) ** 3, 0.001, 1, 200)
    y[:, -1] = -1e-4
    found = run(spectrum(SCATTER_X, y, "nm"), "descatter from=240 to=350")
    assert found["scattering"].mean() == approx(0.004, rel=0.01)
    assert found["exponent"].mean() == approx(3, abs=0.1)
    assert found["exponent"].std() == approx(found["exponent_error"].mean(), rel=0.2)


def test_absorbance_in_the_window_is_doubtful():
    data = spectrum(SCATTER_X, TURBID + 0.05 * gauss(SCATTER_X, 315, 10), "nm")
    assert "outside 0 to 4.3" in run(data, "descatter").warnings


def test_contaminants_ruin_plain_absorbance():
    at_280 = np.array(CONTAMINATED)[:, 1000]
    assert 100 * (at_280[1:] / at_280[0] - 1) == approx([110, 108, -33], abs=1)


@pytest.mark.parametrize(
    "method, changes, tolerance, scatter",
    [
        ("valley", [9.9, -8.5, 14.7], 1, 2.2),
        ("derivative", [1.0, -0.6, 1.9], 0.3, 0.8),
        ("template", [0, 0, 0], 0.3, 0.15),
    ],
)
def test_quantitation_withstands_contaminants_and_noise(method, changes, tolerance, scatter):
    found = run(spectrum(UV_X, CONTAMINATED, "nm"), f"quantify method={method} amounts=100")
    assert found["amount"][1:] - 100 == approx(changes, abs=tolerance) and not found.warnings
    assert study.quantitation(method, 60) <= scatter


@pytest.mark.parametrize("method", ["template", "valley", "derivative"])
def test_calibration_on_a_series_of_standards(method):
    amounts = np.array([0, 2, 8])
    standards = spectrum(UV_X[::-1], np.outer(amounts / 4, PROTEIN[::-1]), "nm", amounts, "µM")
    sample = spectrum(UV_X[::5], 1.25 * PROTEIN[::5], "nm")
    assert run(sample, f"quantify method={method} standards=data", standards)["amount"] == approx(5)


def test_a_template_that_does_not_match_is_doubtful():
    shifted = spectrum(UV_X - 1, PROTEIN, "nm")
    assert "does not match" in run(shifted, "quantify").warnings
    assert not run(shifted, "quantify template=data", kept=shifted).warnings


def test_bands_are_followed_through_a_shift_larger_than_half_their_gap():
    rows = noisy([triplet(), triplet(-0.5, (0.004, 0.01, 0.012))], 2e-5, 1)
    found = run(spectrum(TRIPLET_X, rows, "nm"), TRACK)
    assert found["peak_position"][:3] == approx([290.13, 290.96, 291.78], abs=0.04)
    assert found["position"] == approx(np.r_[TRIPLET, TRIPLET - 0.5], abs=0.01)
    assert found["relative_height"][3:] == approx([50, 100, 120], abs=1) and not found.warnings


def test_narrowed_peaks_shift_with_their_bands():
    found = run(spectrum(TRIPLET_X, noisy([triplet(), triplet(-0.5)], 2e-5, 1), "nm"), TRACK)
    assert found["peak_position"][3:] - found["peak_position"][:3] == approx(-0.5, abs=0.04)
    worst, scatter = study.tracked_positions(8)
    assert worst < 0.01 and scatter < 0.0015


def test_a_lost_band_leaves_a_gap_and_is_found_again():
    rows = noisy([triplet(), triplet(0.2, (0.008, 0, 0.01)), triplet(0.4)], 2e-5, 1)
    data = spectrum(TRIPLET_X, rows, "nm", [0, 1, 2], "mol/L")
    found = run(data, f"{TRACK} curve=shift band=2")
    assert found["shift"] == approx(
        [0, 0, 0, 0.2, np.nan, 0.2, 0.4, 0.4, 0.4], abs=0.01, nan_ok=True
    )
    assert "lost in row 2" in found.warnings
    assert list(found.data.coordinates()) == [0, 2] and found.values == approx([0, 0.4], abs=0.01)


def test_a_wide_region_is_fitted_only_near_the_bands():
    found = run(spectrum(TRIPLET_X, noisy(triplet(), 2e-5, 1, 1), "nm"), "trackbands 0.94")
    assert found["position"] == approx(TRIPLET, abs=0.01) and not found.warnings


def test_a_neighbour_that_is_not_tracked_does_not_pull():
    y = triplet() + 0.01 * gauss(TRIPLET_X, 294.4, 0.4)
    found = run(spectrum(TRIPLET_X, noisy(y, 2e-5, 1, 1), "nm"), TRACK)
    assert found["position"] == approx(TRIPLET, abs=0.005)


@pytest.mark.parametrize(
    "data, commands, cause",
    [
        (spectrum(UV_X, PROTEIN, "nm"), "descatter", "no points between 320 and 350"),
        (spectrum(SCATTER_X, TURBID, "cm-1"), "descatter", "needs an axis in nm"),
        (spectrum(TRIPLET_X, triplet(), "nm"), "quantify", "must cover 255 to 272"),
        (spectrum(UV_X, PROTEIN, "nm"), "quantify amounts=1,2", "2 amounts for 1 spectra"),
        (spectrum(TRIPLET_X, [triplet()], "nm"), f"{TRACK} count=9", "not 9"),
    ],
)
def test_refusals(data, commands, cause):
    with pytest.raises(GifaError, match=cause):
        run(data, commands)

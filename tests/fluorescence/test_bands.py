"""The band shape and the Stern-Volmer statistics, against Burstein et al. (2001), Table 1."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx

from benchmarks.fluorescence_accuracy import ANNEXIN_MOLAR, noisy
from gifalike.kernels.fluorescence import bands, free_fit
from gifalike.kernels.fluorescence.quenching import iodide_activity, stern_volmer


def test_published_peak_wavelengths():
    found = bands.peak_wavelength([29949, 30460, 28458, 31348, 30139, 27724])
    assert found == approx([331.3, 326.0, 347.7, 317.2, 329.4, 356.3], abs=0.1)


@pytest.mark.parametrize("peak", [27000, 30000, 33000])
def test_half_height_points(peak):
    points = [0.831 * peak + 7070, 1.177 * peak - 7780]
    assert bands.log_normal(points, peak) == approx([0.5, 0.5], abs=1e-12)


def test_the_band_at_330_nm():
    assert bands.peak_wavenumber(330) == approx(30079.04, abs=0.1)
    assert bands.band_area(330) == approx(52.333, abs=0.01)
    values = bands.bands(np.array([310.0, 320, 350, 380]), 330)
    assert values == approx([0.48659, 0.85966, 0.67504, 0.17451], abs=1e-4)


@pytest.mark.parametrize("position", [300, 327.35, 370])
def test_a_band_peaks_at_its_position_and_has_its_area(position):
    x = np.arange(200, 1500, 0.01)
    band = bands.bands(x, position)
    assert (x[band.argmax()], band.max()) == approx((position, 1), abs=1e-6)
    assert np.trapezoid(band, x) == approx(bands.band_area(position), rel=1e-4)


@pytest.mark.parametrize(
    ("heights", "published"),
    [
        ((10225, 8571, 7939), (1.05, 0.17, 1.01, 0.986, 0.015)),
        ((8200, 7203, 6692), (0.82, 0.08, 1.01, 0.995, 0.008)),
        ((2875, 2075, 1897), (1.88, 0.48, 1.04, 0.969, 0.035)),
    ],
)
def test_published_stern_volmer_lines(heights, published):
    line = stern_volmer(np.array(heights), iodide_activity(ANNEXIN_MOLAR))
    assert np.all(np.abs(np.array(line) - published) <= [0.02, 0.02, 0.01, 0.004, 0.002])


@pytest.mark.parametrize("count", [1, 2, 3])
def test_the_scan_agrees_with_solving_every_tuple(count):
    (series,) = noisy("B", "rel", 1.5, 1)

    def squares(positions):
        positions = np.array(positions)
        model = free_fit.heights_at(series, positions).T @ bands.bands(
            series.wavelengths, positions
        )
        return np.sum(((model - series.spectra) * free_fit.wavenumber_weights(series)) ** 2)

    best = min(combinations(np.arange(300.0, 371, 7), count), key=squares)
    assert free_fit.scan(series, count, 7) == approx(best)

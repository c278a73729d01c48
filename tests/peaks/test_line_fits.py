import numpy as np
import pytest

from gifalike.errors import GifaError
from gifalike.plotting.style import rendered

SHAPES = {"lorentz": lambda u: 1 / (1 + u * u), "gauss": lambda u: np.exp(-np.log(2) * u * u)}


def line(shape, size, position, width):
    return SHAPES[shape](2 * (np.arange(1, size + 1) - position) / width)


@pytest.mark.parametrize("shape", SHAPES)
def test_weighted_2d_fit_and_its_errors_agree_with_scipy(shape, gifa, load, table):
    from scipy.optimize import least_squares

    def model(parameters):
        return sum(
            height * np.outer(line(shape, 20, f1, w1), line(shape, 30, f2, w2))
            for height, f1, w1, f2, w2 in np.reshape(parameters, (2, 5))
        )

    truth = [50, 8.3, 3, 12.6, 4, -30, 11.2, 2.5, 17.1, 5]
    random = np.random.default_rng(1)
    values, weights = model(truth) + random.normal(0, 0.5, (20, 30)), random.uniform(0.7, 1.3, 50)
    load(weights)
    gifa("put window")
    load(values)
    table((40, 8, 13), (-20, 11, 17))
    gifa(f"noise 0.5  zoom 1 3 5 18 27  linefit {shape}")

    scale = np.outer(weights[30:], weights[:30]) / 0.5
    other = least_squares(lambda p: (scale * (values - model(p)))[2:18, 4:27].ravel(), truth)
    errors = 2 * np.sqrt(np.diag(np.linalg.inv(other.jac.T @ other.jac)))
    fields = ("a", "f1f", "f1w", "f2f", "f2w")
    for suffix, expected in (("", other.x), ("_err", errors)):
        found = [gifa.number(f"$pk2d_{name}{suffix}[{i}]") for i in (1, 2) for name in fields]
        np.testing.assert_allclose(found, expected, rtol=1e-4)
    assert gifa.number("$chi2") == pytest.approx(2 * other.cost / (16 * 23))
    assert rendered(gifa.engine.result.draw, "png", 30).startswith(b"\x89PNG")


def test_window_weights_belong_to_the_point_and_not_to_the_zoom(gifa, load, table):
    values = 10 * line("lorentz", 40, 25.5, 4)
    values[26] = 500
    load(values)
    table((9, 25))
    gifa("noise 1  window 27 27  zoom 1 15 35  linefit %")
    (peak,) = table()
    assert (peak.amplitude, *peak.position, *peak.width) == pytest.approx((10, 25.5, 4))


@pytest.mark.parametrize("size", [1e-200, 1, 1e200])
@pytest.mark.parametrize("shape", SHAPES)
def test_broad_overlapping_lines_from_picked_starts(shape, size, gifa, load, table):
    load(size * (3 * line(shape, 600, 250.4, 60) + 2 * line(shape, 600, 330.7, 45)))
    gifa(f"noise {size}  max  peak  linefit {shape}")
    found = [(peak.amplitude / size, *peak.position, *peak.width) for peak in table()]
    np.testing.assert_allclose(found, [(3, 250.4, 60), (2, 330.7, 45)], rtol=1e-7)


def test_linefitd_defaults_walk_through_the_window(gifa, load, table):
    load(sum(5 * line("lorentz", 60, at, 3) for at in (10, 30.2, 45.3)))
    table((5, 10), (4, 30), (4, 45))
    gifa("noise 1  zoom 1 20 60  linefitd %%")
    assert [peak.shape for peak in table()] == ["UNKNOWN", "LORENTZ", "LORENTZ"]
    assert [peak.position[0] for peak in table()] == pytest.approx([10, 30.2, 45.3])


def test_two_entries_for_one_line_are_doubtful(gifa, load, table):
    load(5 * line("gauss", 30, 15, 4))
    table((2, 15), (2, 15))
    gifa("noise 1  linefit gauss")
    assert "do not settle peaks 1 and 2," in gifa.notices
    assert [peak.amplitude_error for peak in table()] == [0, 0]


def test_data_with_no_frequency_are_reported_in_hertz(gifa, load, table):
    from gifalike.data.axis import Axis

    load(line("gauss", 20, 11, 4), Axis(width_hz=100, frequency_mhz=0))
    table((1, 10))
    gifa("noise 1  linefit gauss")
    assert gifa.number("result('position')") == pytest.approx(50)
    assert gifa.number("result('width')") == pytest.approx(20)
    assert rendered(gifa.engine.result.draw, "png", 30).startswith(b"\x89PNG")


def test_pkadjust_that_fails_at_a_later_peak_changes_nothing(gifa, load, table):
    load(line("gauss", 20, 8.2, 4))
    before = table((1, 8), (1, 19))
    with pytest.raises(GifaError, match="peak 2 needs the points from 16 to 22"):
        gifa("noise 1  pkadjust gauss")
    assert table() == before
    assert gifa.number("$zoom") == 0

import numpy as np
import pytest

from gifalike.errors import GifaError


@pytest.fixture
def curve(gifa, load):
    def curve(x, y, noise=0.1):
        load(x)
        gifa(f"put tab  noise {noise}")
        load(y)

    return curve


def parameters(gifa, count, name="p"):
    return [gifa.number(f"${name}{k + 1}") for k in range(count)]


def test_straight_line_from_a_start_of_zero_has_the_textbook_errors(gifa, curve):
    x = np.array([1.0, 2, 4, 7, 8, 13])
    y = 2 - 0.5 * x + [0.1, -0.1, 0.05, 0.1, -0.15, 0.02]
    curve(x, y)
    gifa("set p1 := 0  set p2 := 0  fitgene '$p1 * $x + $p2' 2")
    line, covariance = np.polyfit(x, y, 1, cov="unscaled")
    np.testing.assert_allclose(parameters(gifa, 2), line, rtol=1e-8)
    np.testing.assert_allclose(parameters(gifa, 2, "dp"), 0.2 * np.diag(covariance) ** 0.5, 1e-7)


def test_a_parameter_that_is_truly_zero_still_gets_its_error(gifa, curve):
    x = np.array([-2.0, -1, 0, 1, 2])
    curve(x, 3 * x + [0.1, -0.1, 0, -0.1, 0.1])
    gifa("fitgene '$p1 * $x + $p2' 2")
    assert gifa.number("$p2") == pytest.approx(0, abs=1e-8)
    assert gifa.number("$dp2") == pytest.approx(0.2 / 5**0.5, rel=1e-6)


def test_narrow_line_far_from_the_origin(gifa, curve):
    x = np.linspace(1649.9, 1650.1, 81)
    curve(x, 5 * np.exp(-(((x - 1650.003) / 0.02) ** 2)))
    gifa("set p1 := 4  set p2 := 1650  set p3 := 0.03")
    gifa("fitgene '$p1 * exp(0 - (($x - $p2) / $p3)^2)' 3")
    np.testing.assert_allclose(parameters(gifa, 3), [5, 1650.003, 0.02], rtol=1e-8)


@pytest.mark.parametrize("size", [1e-150, 1, 1e9, 1e150])
def test_fitexp_does_not_depend_on_the_unit_of_the_data(size, gifa, curve):
    x = np.linspace(0.05, 2, 12)
    curve(x, 7 * size * np.exp(-3 * x), noise=size)
    gifa(f"set p1 := {size}  set p2 := -1  fitexp 1")
    np.testing.assert_allclose(parameters(gifa, 2), [7 * size, 3], rtol=1e-8)


@pytest.mark.parametrize(("height", "rate"), [(1e7, 3), (-400, 0.02), (0.01, 200), (5e4, 0.3)])
def test_fitexp_from_the_default_start(height, rate, gifa, curve):
    x = np.linspace(0.1, 4, 15) / rate
    curve(x, height * np.exp(-rate * x))
    gifa("fitexp 1")
    np.testing.assert_allclose(parameters(gifa, 2), [height, rate], rtol=1e-8)


def test_weights_are_squared_and_a_masked_point_may_lie_outside_the_model(gifa, curve, load):
    load([0, 1, 2, 0.5])
    gifa("put window")
    curve([0, np.e, np.e, np.e], [99, 1, 2, 6], noise=2)
    gifa("fitgene '$p1 * log($x)' 1")
    assert gifa.number("$p1") == pytest.approx((1 + 4 * 2 + 6 / 4) / 5.25)


def test_parameters_that_the_data_cannot_part_get_no_errors(gifa, curve):
    curve([1, 2, 3, 4], [2.1, 3.9, 6.1, 7.9])
    gifa("fitgene '$p1 * $p3 * $x + $p2' 3")
    assert "do not settle $p1 and $p3," in gifa.notices
    assert parameters(gifa, 3, "dp") == [0, 0, 0]
    assert gifa.number("result('doubtful')") == 1


def test_a_local_start_is_pointed_out(gifa, curve, tmp_path):
    curve([1, 2, 3], [2, 4, 6])
    (tmp_path / "fit").write_text("set p1 = 5\nset k = 4\nfitgene '$p1 * $x / $k' 1")
    gifa("fit")
    assert "local $p1" in gifa.notices
    assert gifa.number("$p1") == pytest.approx(8)


@pytest.mark.parametrize("model", ["$p1 * $nothing", "log(0 - $p1)", "$p1 +"])
def test_a_faulty_model_changes_nothing(model, gifa, curve):
    curve([1, 2, 3], [2, 4, 6])
    with pytest.raises(GifaError):
        gifa(f"fitgene '{model}' 1")
    assert gifa.number("exist('p1')") == 0


@pytest.mark.parametrize(
    ("expression", "start", "expected"),
    [
        ("100 * ($p2 - $p1^2)^2 + (1 - $p1)^2", [-1.2, 1], [1, 1]),
        ("cos($p1)", [8], [3 * np.pi]),
        ("$p1 * log($p1)", [5], [1 / np.e]),
        ("1e-20 * ($p1 - 3e6)^2", [0], [3e6]),
        ("abs($p1 - 2) + abs($p2 + 3)", [1, 1], [2, -3]),
        ("+".join(f"{k} * ($p{k} - {k})^2" for k in range(1, 9)), [1] * 8, range(1, 9)),
    ],
)
def test_minimize_finds_the_nearest_minimum(expression, start, expected, gifa):
    for number, value in enumerate(start, 1):
        gifa(f"set p{number} := {value}")
    gifa(f"minimize '{expression}' {len(start)}")
    assert gifa.notices == ""
    np.testing.assert_allclose(parameters(gifa, len(start)), expected, rtol=1e-6)


def test_minimize_says_when_there_is_no_minimum(gifa):
    with pytest.raises(GifaError, match="no minimum"):
        gifa("minimize '2 * $p1' 1")
    gifa("minimize 'exp($p1)' 1")
    assert "no minimum" in gifa.notices


def test_residue_stops_at_the_end_of_tab(gifa, curve):
    curve([1, 2], [10, 20, 30])
    gifa("set p1 := 3  @residue '$p1 * $x'")
    assert gifa.values.tolist() == [7, 14, 30]


@pytest.mark.parametrize("degrees", [1, 2, 5, 9, 10, 11, 30, 200])
def test_percentile_is_close_to_the_true_point(degrees, gifa):
    from scipy.stats import chi2

    gifa(f"percentile.g {degrees}")
    assert gifa.number("$returned") == pytest.approx(chi2.ppf(0.95, degrees), rel=3e-3)

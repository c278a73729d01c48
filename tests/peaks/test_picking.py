from itertools import product

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.plotting.style import rendered


@pytest.mark.parametrize(("sign", "absolute"), list(product((1, -1), (0, 1))))
def test_2d_picking_follows_the_rule_point_by_point(sign, absolute, gifa, load, table):
    values = np.random.default_rng(2).integers(-9, 10, (14, 17))
    load(values)
    gifa(f"sign_peak {sign}  zero_qu {absolute}  minimax -7 8  zoom 1 1 4 11 17  peak 0")
    v = np.abs(values) if absolute else values
    expected = [
        ((i + 1, j + 1), v[i, j])
        for j, i in product(range(3, 16), range(1, 11))
        if -7 <= v[i, j] <= 8
        and all(
            sign * (v[i, j] - v[i + a, j + b]) > 0 for a, b in ((0, 1), (0, -1), (1, 0), (-1, 0))
        )
    ]
    assert len(expected) > 5
    assert [(peak.position, peak.amplitude) for peak in table()] == expected


def test_a_slow_tail_along_f1_gives_one_3d_peak(gifa, load, table):
    values = np.zeros((7, 5, 4))
    values[:, 2, 1] = [3, 9, 8, 7, 6, 5, 4]
    load(values)
    gifa("minimax 1 100  peak 0")
    assert [peak.position for peak in table()] == [(2, 3, 2)]


def test_3d_distances_use_every_axis(gifa, load, table):
    load(np.zeros((9, 9, 9)))
    table((5, 2, 7, 4), (3, 2, 8, 4), (1, 2, 2, 4))
    gifa("pkfilter 1 remove 2")
    assert [peak.name for peak in table()] == ["1", "3"]


@pytest.mark.parametrize(
    ("metric", "radius", "left"), [(0, 4, 1), (1, 6, 2), (2, 5, 1), (2, 4.9, 2)]
)
def test_metrics(metric, radius, left, gifa, load, table):
    load(np.zeros((9, 9)))
    table((5, 1.9, 1.9), (3, 4.1, 5.9))
    gifa(f"pkfilter {radius} remove {metric}")
    assert len(table()) == left


def test_average_sums_a_chain_and_weights_its_positions(gifa, load, table):
    load(np.zeros((20, 20)))
    table((1, 2, 5), (3, 4, 5), (4, 6, 5), (2, 15, 15))
    gifa("pkfilter 2 average 1")
    assert [(peak.name, peak.amplitude, peak.position) for peak in table()] == [
        ("3", 8, (4.75, 5)),
        ("4", 2, (15, 15)),
    ]


@pytest.mark.parametrize(
    ("heights", "widths"), [((1, 2, 3), [-3, -3, 3]), ((3, 2, 1), [3, -1, -2])]
)
def test_links_move_on_when_their_target_loses(heights, widths, gifa, load, table):
    load(np.zeros((9, 9)))
    table(*((height, 2 * k + 2, 5) for k, height in enumerate(heights)))
    gifa("pkfilter 2 link 1")
    assert [peak.width[0] for peak in table()] == widths


def band(x, centre, width):
    return np.exp(-4 * np.log(2) * ((x - centre) / width) ** 2)


@pytest.mark.parametrize("direction", [1, -1])
def test_findpeaks_on_an_uneven_axis(direction, gifa, load, table):
    x = (1e7 / np.linspace(7000, 5500, 900))[::direction]
    load(0.5 + 2 * band(x, 1545.3, 20) + 3 * band(x, 1654.8, 30), Axis.of(x, "cm-1"))
    gifa("findpeaks")
    result = gifa.engine.result
    np.testing.assert_allclose(result["position"], [1545.3, 1654.8], atol=0.002)
    np.testing.assert_allclose(result["height"], [2.5, 3.5], rtol=1e-5)
    np.testing.assert_allclose(result["width"], [20, 30], rtol=1e-3)
    assert rendered(result.draw, "png", 30).startswith(b"\x89PNG")
    gifa("peaktable")
    np.testing.assert_allclose(gifa.engine.result["position"][::direction], result["position"])
    np.testing.assert_allclose(gifa.engine.result["width"][::direction], [20, 30], rtol=2e-3)


def test_findpeaks_takes_dips_in_each_row_and_leaves_the_noise(gifa, load):
    x = np.arange(400.0, 900)
    clean = [100 - 30 * band(x, 500, 10), 100 + 0 * x, 100 - 20 * band(x, 710, 10)]
    load(clean + np.random.default_rng(3).normal(0, 0.5, (3, 500)), Axis(), Axis.of(x, "nm"))
    gifa("sign_peak -1  findpeaks")
    result = gifa.engine.result
    assert list(result["row"]) == [1, 3]
    np.testing.assert_allclose(result["position"], [500, 710], atol=1.5)
    np.testing.assert_allclose(result["height"], [70, 80], atol=1.5)


def test_findpeaks_takes_the_middle_of_a_flat_top(gifa, load):
    load([0, 1, 4, 4, 4, 4, 1, 0], Axis.of(range(10, 18), "nm"))
    gifa("findpeaks prominence=1")
    assert gifa.number("result('position')") == 13.5


@pytest.mark.parametrize("smoothing", [1, 12])
def test_findpeaks_leaves_noise_that_apodisation_has_smoothed(smoothing, gifa, load):
    x = np.arange(4096.0)
    noise = np.convolve(
        np.random.default_rng(4).normal(size=4096), band(x[:99], 49, smoothing), "same"
    )
    load(noise / noise.std() + 60 * band(x, 1500, 40), Axis.of(x))
    gifa("findpeaks")
    assert gifa.number("result('position')") == pytest.approx(1500, abs=5)


def test_findpeaks_finds_the_amide_bands_of_myoglobin(gifa, data):
    gifa(f"read '{data}/protein_ftir/myoglobin.dpt'  findpeaks from=1500 to=1720 prominence=0.005")
    # Amide II and amide I of a helical protein; the water vapour lines are weaker
    np.testing.assert_allclose(gifa.engine.result["position"], [1547, 1654], atol=4)

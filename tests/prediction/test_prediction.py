"""Linear prediction against closed forms, where Gifa 4.5 errs or no recording reaches."""

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.prediction import Prediction
from gifalike.errors import GifaError
from gifalike.kernels.prediction import burg, predict_after
from gifalike.kernels.roots import coefficients_of, roots_of

AMPLITUDES = np.array([np.exp(0.3j), 0.6 * np.exp(-1.1j)])
EXPONENTS = np.array([-0.02 + 0.7j, -0.03 - 1.9j])


def lines(steps):
    return np.exp(np.outer(steps, EXPONENTS)) @ AMPLITUDES


def load(gifa, points, **axis):
    values = np.array(points, complex).view(float)
    gifa.engine.load(Dataset(values, (Axis(complex=True, **axis),)))


def points_in(gifa):
    return gifa.values.view(complex)


def noisy(shape):
    return np.random.default_rng(1).normal(size=shape)


def test_burg_rev_restores_the_first_points_as_burg_back_does(gifa):
    damaged = lines(np.arange(2, 64)) + 0.01 * noisy(124).view(complex)
    load(gifa, damaged)
    gifa("burg_rev 4")
    restored = points_in(gifa)
    assert restored[:2] == pytest.approx(lines([0, 1]), abs=0.1)
    load(gifa, damaged)
    gifa("order 8 burg_back 128")
    assert points_in(gifa) == pytest.approx(restored)


@pytest.mark.parametrize("scale", [1e-150, 1, 1e150])
@pytest.mark.parametrize("line", ["burg 128", "dt->svd % svd->ar 1 ar->dt 128 1"])
def test_a_clean_signal_goes_on_at_any_scale_and_order(gifa, scale, line):
    load(gifa, scale * np.exp(0.7j * np.arange(32)))
    gifa(f"order 9 {line}")
    assert points_in(gifa) / scale == pytest.approx(np.exp(0.7j * np.arange(64)), abs=1e-8)


def test_a_long_run_agrees_with_a_short_one():
    points, coefficients = lines(np.arange(8)), burg(lines(np.arange(40)), 3)[0]
    long = predict_after(points, coefficients, 60_000)
    assert long[:200] == pytest.approx(predict_after(points, coefficients, 200))


def test_coefficients_survive_rooting_at_a_high_order():
    coefficients = burg(noisy(2048).view(complex), 200)[0]
    assert coefficients_of(roots_of(coefficients)) == pytest.approx(coefficients, abs=1e-9)


def test_both_root_finders_give_the_lines(gifa):
    load(gifa, lines(np.arange(16)))
    gifa("order 2 dt->svd % svd->ar 3 ar->rt2 3")
    roots = gifa.engine.state(Prediction).roots
    assert np.sort(roots[1]) == pytest.approx(np.sort(np.exp(EXPONENTS)))
    assert np.sort(roots[2]) == pytest.approx(np.sort(np.exp(-EXPONENTS)))


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("mirror 1", [-4j, -3j, 2j, 3j, 4j]),
        ("zhu 1", [-4j, -3j, 1j, 2j, 3j, 4j]),
        ("mirror 3", [4j]),
    ],
)
def test_mirror_images_keep_the_last_point(gifa, line, expected):
    load(gifa, [1j, 2j, 3j, 4j])
    gifa(line)
    assert points_in(gifa).tolist() == expected


def test_a_delay_refers_amplitudes_to_time_zero(gifa):
    load(gifa, lines(np.arange(3, 35)), width_hz=500)
    gifa("order 2 dt->svd % svd->ar 1 ar->rt 1 rt->pk % 1 0.006 pk->dt")
    assert points_in(gifa) == pytest.approx(lines(np.arange(32)))


def test_an_undamped_line_comes_back_from_the_table(gifa):
    load(gifa, np.full(8, 2j))
    gifa("order 1 dt->ar ar->rt 1 rt->pk 16 1 0 zero pk->dt")
    assert points_in(gifa) == pytest.approx(np.full(8, 2j))


def test_a_growing_line_is_warned_of_and_stays_in_the_table(gifa):
    load(gifa, 1.1 ** np.arange(8))
    gifa("order 1 dt->svd % svd->ar 1 ar->rt 1 rt->pk % 1 0 pk->dt")
    assert "grow" in gifa.notices
    assert points_in(gifa) == pytest.approx(1.1 ** np.arange(8))
    assert gifa.number("$pk1d_w[1]") == pytest.approx(-16 * np.log(1.1) / np.pi)


def test_the_decomposition_keeps_its_own_size(gifa):
    load(gifa, lines(np.arange(16)))
    gifa("order 2 dt->svd % svd->ar 1 ar->rt 1 rt->pk 12 1 0 svd->dt")
    assert points_in(gifa) == pytest.approx(lines(np.arange(16)))
    with pytest.raises(GifaError, match="now have only 20"):
        gifa("chsize 20 svd->ar 1")


def test_each_list_has_its_own_length(gifa):
    load(gifa, lines(np.arange(16)))
    gifa("order 4 dt->svd % svd->ar 3 ar->rt 3 rtselect 1 2 0")
    assert len(gifa("rtlist 2 % %").splitlines()) == 1 + 4


def test_points_in_front_get_earlier_coordinates(gifa):
    load(gifa, lines(np.arange(8)), listed=np.arange(10.0, 18))
    gifa("order 2 burg_back 20")
    assert gifa.engine.current.coordinates() == pytest.approx(np.arange(8, 18))


@pytest.mark.parametrize(
    ("whole", "single"),
    [
        ("burg2d f1 40", "burg 40"),
        ("burg2d_back f1 40", "burg_back 40"),
        ("burg2d_mirror f1 2 40", "burg_mirror 2 40"),
        ("svd2d f1 40", "dt->svd % svd->ar 1 ar->dt 40 1"),
        ("svd2d_stable f1 40", "dt->svd % svd->ar 1 ar->rt 1 rtreflect 1 rt->ar 1 ar->dt 40 1"),
    ],
)
def test_all_traces_at_once_equal_one_at_a_time(gifa, whole, single):
    values = noisy((24, 1500))
    values[:, 1] = 0
    gifa.engine.load(Dataset(values, (Axis(), Axis())))
    gifa(f"order 3 {whole}")
    extended = gifa.values
    assert gifa.engine.current.itype == 0
    assert not extended[:, 1].any()
    assert gifa.engine.buffer(1).values == pytest.approx(extended[:, -1])
    for column in (0, 1499):
        load(gifa, values[:, column].copy().view(complex))
        gifa(single)
        assert gifa.values == pytest.approx(extended[:, column])


@pytest.mark.parametrize(
    ("before", "line", "cause"),
    [
        ("order 1 dt->svd % svd->ar 1", "ar->dt 4000 1", "overflows"),
        ("order 1 dt->svd % svd->ar 1", "ar->rt 3", "no backward coefficients"),
        ("order 1", "dt->svd 18", "from 2 to 16"),
        ("order 1 dt->ar ar->rt 1", "rtselect 1 -1 0", "from 0 to 1"),
        ("order 1 dt->ar ar->rt 1", "rtinv 2", "no backward roots"),
        ("order 1 zero dt->svd % svd->ar 1 ar->rt 1", "rtinv 1", "root is zero"),
        ("order 1", "svd_rev 4", "order is 8"),
        ("order 1", "burg 1e9", "even and from"),
        ("order 1 itype 0", "burg_back 15", "even"),
    ],
)
def test_a_refusal_changes_nothing(gifa, before, line, cause):
    load(gifa, 3.0 ** np.arange(8))
    gifa(before)
    show = "print ($order; $nsvd; $nar; $nrt)"
    data, counts = gifa.engine.current, gifa(show)
    with pytest.raises(GifaError, match=cause):
        gifa(line)
    assert (gifa.engine.current, gifa(show)) == (data, counts)


def test_equal_roots_are_refused(gifa):
    load(gifa, lines(np.arange(8)))
    gifa.engine.state(Prediction).set_roots(1, np.array([0.5j, 0.5j]))
    with pytest.raises(GifaError, match="roots are equal"):
        gifa("rt->pk 16 1 0")


def test_points_put_in_front_lengthen_the_filter_delay(gifa):
    gifa.session.put(0.9 ** np.arange(32) + 0j, Axis(filter_delay=7.5))
    gifa("order 2 burg_back 70")
    assert gifa.engine.current.axes[0].filter_delay == 10.5

"""What no recorded case can cover: odd sizes, corrected defects and listed axes."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gifalike import GifaError
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset


def noise(gifa, *shape, itype=0):
    gifa(f"dim {len(shape)} itype 0 chsize {' '.join(map(str, shape))} zero addnoise 1 5")
    gifa(f"itype {itype}")
    return gifa.values


@pytest.mark.parametrize("size", [2, 6, 30, 202])
def test_transforms_are_the_sums_that_define_them(gifa, size):
    m, j = np.arange(size // 2), np.arange(size)
    z = noise(gifa, size, itype=1).view(complex)
    gifa("put data  ft")
    assert_allclose(gifa.values.view(complex), np.exp(2j * np.pi * np.outer(m, m) / len(m)) @ z)
    gifa("get data  ftbis")
    assert_allclose(gifa.values, (np.exp(2j * np.pi * np.outer(j, m) / size) @ z).real)
    x = noise(gifa, size)
    gifa("rft")
    expected = np.exp(2j * np.pi * np.outer(m, j) / size) @ x
    expected[0] = (x.sum() - 1j * x @ (-1) ** j) / 2
    assert_allclose(gifa.values.view(complex), expected)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "there_and_back",
    [
        "ft f123 ift f123",
        "ft f23 ift f23",
        "reverse f123 reverse f123",
        "uswa f12 swa f12",
        "transpose f13 transpose f13",
        "phase 33 -71 f1 phase -33 71 f1",
        "revf f2 invf f3 revf f2 invf f3",
    ],
)
def test_inverses(gifa, seed, there_and_back):
    before = noise(gifa, *2 * np.random.default_rng(seed).integers(1, 8, 3), itype=7)
    gifa(there_and_back)
    assert_allclose(gifa.values, before, atol=1e-12)


def test_transpose_in_3d_is_a_true_swap(gifa):
    before = noise(gifa, 2, 4, 6, itype=4)
    assert gifa("specw 1 2 3  transpose f12  print ($itype_3d; $specw_1_3d)") == "2 2\n"
    assert np.array_equal(gifa.values, before.transpose(1, 0, 2))


def test_hypercomplex_product_has_commuting_units(gifa):
    # (i1 i2)² = +1, and i1 times i2 is the fourth component.
    gifa("dim 2 chsize 2 2 itype 3 zero setval 2 2 3 put data multdata")
    assert gifa.values.tolist() == [[9, 0], [0, 0]]
    gifa("zero setval 1 2 2 put data zero setval 2 1 5 multdata")
    assert gifa.values.tolist() == [[0, 0], [0, 10]]


def test_signs_restart_on_each_line(gifa):
    gifa("dim 2 chsize 2 6 one revf f2")
    assert gifa.values.tolist() == [[1, 1, -1, -1, 1, 1]] * 2


@pytest.mark.parametrize("command", ["bcorr 1 0 f3 2 9 0", "bcorr 2 0 f3 1 5 12 0"])
def test_baseline_along_f3(gifa, command):
    slopes = np.arange(6.0).reshape(2, 3, 1)
    gifa.engine.load(Dataset(1 + slopes * np.arange(12), (Axis(),) * 3))
    gifa(command)
    assert_allclose(gifa.values, 0, atol=1e-12)


def test_median_keeps_fractions_and_repeats(gifa):
    gifa.engine.load(Dataset(np.array([0.5, 0.5, 0.2, 9.0, 0.7, 0.1]), (Axis(),)))
    gifa("median 3 2")
    assert gifa.values.tolist() == [0.5, 0.5, 0.7]


def test_autophase_finds_the_phases_of_a_2d(gifa):
    gifa("examples/fid2d  ft f12")
    right = gifa.values
    gifa("phase 40 0 f1  phase -115 0 f2  autophase 0")
    assert np.corrcoef(gifa.values[::2, ::2].flat, right[::2, ::2].flat)[0, 1] > 0.99


def test_put_vert_along_f3_writes_the_3d(gifa):
    gifa("dim 1 chsize 8 one  dim 3 plane f3 1  put vert 2 3")
    assert gifa.values[1, 2].tolist() == [1] * 8
    assert gifa.values.sum() == 8


@pytest.mark.parametrize(
    "x", [np.array([1500, 1510, 1530, 1560, 1600.0])[::step] for step in (1, -1)]
)
def test_listed_coordinates_follow_their_values(gifa, x):
    gifa.engine.load(Dataset(2 * x, (Axis.of(x, "cm-1"),)))
    assert gifa.number("itox(xtoi(1520, 1, 1), 1, 1)") == 1520
    gifa("reverse  extract 1510x 1560x  chsize 2")
    assert np.array_equal(gifa.values, 2 * gifa.engine.current.coordinates())
    assert 1530 in gifa.engine.current.coordinates()
    with pytest.raises(GifaError, match="in cm-1, which cannot become ppm"):
        gifa("setval 3p 1")


def test_the_zero_point_in_front_of_a_curve_lies_at_time_zero(gifa):
    gifa.engine.load(Dataset(np.ones(3), (Axis.of([0.1, 0.2, 0.3], "s"),)))
    gifa("reverse chsize +1 reverse  chsize *2 swa")
    assert_allclose(gifa.engine.current.coordinates(), [0, 0.1, 0.2, 0.3], atol=1e-15)


def test_an_overflow_is_refused_and_changes_nothing(gifa):
    before = noise(gifa, 64)
    with pytest.raises(GifaError, match="overflows"):
        gifa("em -1e9")
    assert gifa.values is before
    assert gifa("print $lb1") == "0\n"


def test_writing_in_place_never_reaches_a_copy(gifa):
    gifa("dim 2 one  setval 1 1 2  put data  row 1  setval 1 1 3  modifysize 4 16  setval 1 1 4")
    assert gifa("get data  print (val2d(1, 1); val1d(1))") == "2 2\n"


def test_setval_and_put_row_do_not_copy_the_buffer(gifa):
    gifa("dim 2 chsize 500 1000  setval 1 1 1  row 1  put row 1")
    tracemalloc.start()
    gifa("for i = 1 to 9\nsetval $i 1 1  row $i  dim 1 mult 2  dim 2 put row $i\nendfor")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < gifa.values.nbytes / 4
    assert gifa.values.sum() == 18


def test_typed_pivots_do_not_use_up_clicked_ones(gifa):
    noise(gifa, 64)
    gifa("put data  bcorr 2 0 20 40 5 0")
    typed = gifa.values
    gifa("get data  point_input 5 point_push point_input 40  bcorr 2 0 20 %%")
    assert np.array_equal(gifa.values, typed)


def test_a_formula_compares_as_the_language_does(gifa):
    gifa("dim 1 chsize 5 one  user_apod '$i * 0.1 <= 0.3'")
    assert gifa.values.tolist() == [1, 1, 1, 0, 0]


def test_simu_repeats_each_of_its_lines(gifa):
    assert (
        gifa("dim 1 simu 1000 64 2  1 100 0.1 0  5 300 0.2 0  0  simu %%  print $val[1]") == "6\n"
    )

import numpy as np
import pytest
from pytest import approx

from benchmarks import bands_accuracy as study
from benchmarks.band_setups import AMIDE_X, VIRUSES, areas_of, product, run, spectrum, virus
from gifalike.errors import GifaError
from gifalike.kernels.bands.deconvolution import Blur
from gifalike.kernels.bands.shapes import SHAPES


def full_width(y):
    top, half = y.argmax(), y.max() / 2
    rising, falling = slice(0, top + 1), slice(None, top - 1, -1)
    return np.interp(half, y[falling], AMIDE_X[falling]) - np.interp(
        half, y[rising], AMIDE_X[rising]
    )


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_shapes_have_their_width_area_and_slopes(shape):
    assert shape.height(np.array(3.5), 7) == approx(0.5, abs=1e-5)
    x = np.linspace(-2e4, 2e4, 80001)
    assert shape.bands(x, np.array([3.0]), 7.0).sum() * 0.5 == approx(1, abs=2e-4)
    x, at, width, step = np.linspace(-9, 20, 30), np.array([3.0]), np.array([7.0]), 1e-6
    band, by_position, by_width = shape.bands_and_slopes(x, at, width)
    assert by_position == approx((shape.bands(x, at + step, width) - band) / step, abs=1e-7)
    assert by_width == approx((shape.bands(x, at, width + step) - band) / step, abs=1e-7)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("points, width", [(60, 1.5), (700, 9), (700, 300)])
def test_blur_is_normalised_on_an_unbounded_grid_and_does_not_wrap(name, points, width):
    shape, x = SHAPES[name], np.arange(points)
    total = shape.height(np.arange(-3e5, 3e5), width).sum()
    matrix = shape.height(x[:, None] - x, width) / total
    y = np.random.default_rng(1).random((1, points)) * x
    assert Blur(points, width, shape)(y) == approx(y @ matrix, rel=4e-4)


@pytest.mark.parametrize(
    "options, expected, tolerance",
    [
        ("target=0.05", [95.8, 92.1, 96.4, 100, 68.7, 85.2, 38.8], 0.3),
        ("", [92.8, 91.3, 93.9, 100, 72.8, 82.5, 39.8], 0.2),
        ("method=lucy", [92.7, 91.4, 93.8, 100, 72.3, 82.4, 39.9], 0.5),
        ("method=jansson iterations=200", [93.2, 92.0, 94.5, 99.8, 72.7, 82.6, 39.7], 0.3),
        ("method=nnls", [share for *_, share in VIRUSES.values()], 0.1),
    ],
)
def test_shares_of_the_viruses(options, expected, tolerance):
    found = [run(virus(name), f"deconvolve 22 {options} {areas_of(name)}") for name in VIRUSES]
    assert [areas["share"][0] for areas in found] == approx(expected, abs=tolerance)


@pytest.mark.parametrize("name", VIRUSES)
def test_published_percentages_and_positions_are_recovered(name):
    *centres, share = VIRUSES[name]
    areas, present = run(virus(name), f"deconvolve 22 {areas_of(name)}"), 1 + (share < 100)
    assert areas["share"] == approx([share, 100 - share], abs=2)
    assert areas["position"][:present] == approx(centres[:present], abs=1.5)


@pytest.mark.parametrize(
    "count, width, misfit", [(50, 8.9, 0.046), (200, 6.7, 0.026), (1000, 4.7, 0.015)]
)
def test_van_cittert_sharpens_steadily(count, width, misfit):
    found = run(virus("Pf1"), f"deconvolve 22 iterations={count}")
    assert full_width(found.values) == approx(width, abs=0.2)
    assert found["misfit"] == approx(misfit, abs=0.002)
    assert (found["iterations"], found["stopped"]) == (count, "limit")


def test_richardson_lucy_keeps_the_area():
    found = run(virus("Pf1"), "deconvolve 22 method=lucy")
    assert full_width(found.values) <= 3
    assert found["area_ratio"] == approx(1, abs=0.001)


@pytest.mark.parametrize("width, misfit", [(20, 0.0004), (23, 0.054), (26, 0.184)])
def test_misfit_checks_the_width(width, misfit):
    found = run(virus("Pf1"), f"deconvolve {width}")
    assert found["misfit"] == approx(misfit, abs=0.003)
    assert ("probably too large" in found.warnings) == (width > 22)


def test_a_narrow_kernel_biases_window_areas():
    errors = [
        run(virus(name, 26), f"deconvolve 22 {areas_of(name)}")["share"][0] - VIRUSES[name][2]
        for name in ("fd", "Pf1", "Xf")
    ]
    assert errors == approx([-5.4, -7.8, -4.3], abs=0.3)


@pytest.mark.parametrize(
    "options, limits",
    [
        ("smooth=11", [1.2, 0.8, 4.2]),
        ("method=lucy", [1, 0.6, 2]),
        ("method=nnls", [0.4, 0.4, 1.3]),
    ],
)
def test_shares_under_noise(options, limits):
    assert np.all(np.less_equal(study.window_share(options, 30), limits))


def test_each_row_stops_for_itself_whichever_way_the_axis_runs():
    rows = [virus("Xf").values, 1e-6 * virus("Pf1").values]
    both = run(spectrum(AMIDE_X[::-1], np.fliplr(rows)), "deconvolve 22 target=0.04")
    assert list(both["stopped"]) == ["target"] * 2 and len(set(both["iterations"])) == 2
    for row, y in enumerate(rows):
        alone = run(spectrum(AMIDE_X, y), "deconvolve 22 target=0.04")
        assert both.values[row, ::-1] == approx(alone.values, abs=1e-9 * y.max())


def test_reconvolved_output_is_what_the_misfit_measures():
    y, found = virus("Xf").values, run(virus("Xf"), "deconvolve 22 keep=reconvolved")
    assert np.abs(y - found.values).sum() / y.sum() == approx(found["misfit"])


def test_an_uneven_axis_is_resampled_with_a_notice():
    x = 1550 + 200 * np.linspace(0, 1, 201) ** 1.3
    y = 82 * product(x, 1645, 22) + 18 * product(x, 1666, 22)
    found = run(spectrum(x, y, "cm-1"), f"deconvolve 22 method=lucy {areas_of('Pf3')}")
    assert "resampled" in found.notices
    assert found["share"][0] == approx(82.4, abs=0.5)


def test_long_spectra_need_no_matrix():
    x = np.arange(50_000.0)
    data = spectrum(x, 3 * product(x, 30_000, 22) + product(x, 30_030, 22))
    found = run(data, "deconvolve 22 method=lucy iterations=20 bandareas positions=30000,30030")
    assert found["area"] == approx([3, 1], abs=0.03)
    with pytest.raises(GifaError, match="at most 3,000 points"):
        run(data, "deconvolve 22 method=nnls")


def test_windows_count_parts_of_cells():
    found = run(spectrum([0, 2, 4, 6], [1, 2, 3, 5]), "bandareas windows=1.5,3.5,3.5,7")
    assert found["area"] == approx([1.5 * 2 + 0.5 * 3, 1.5 * 3 + 2 * 5])
    assert found["position"][0] == approx((3 * 2.25 + 1.5 * 3.25) / 4.5)


@pytest.mark.parametrize("commands", ["amide width=22", "deconvolve 22 method=lucy  amide"])
def test_amide_leaves_out_side_chains(commands):
    areas = {1605: 30, 1648: 60, 1668: 40, 1690: 25}
    y = sum(area * product(AMIDE_X, at, 22) for at, area in areas.items())
    found = run(spectrum(AMIDE_X, y, "cm-1"), commands)
    assert list(found["structure"]) == ["other", "helix", "strand", "other"]
    assert [found["helix"], found["strand"], found["unassigned"]] == approx([60, 40, 0], abs=1)
    assert "scatters equally" in found.result.title


def test_amide_finds_the_bands_of_each_row_and_doubts_what_it_leaves_out():
    rows = [virus("Xf").values, virus("hot").values + 50 * product(AMIDE_X, 1690, 22)]
    found = run(spectrum(AMIDE_X, rows, "cm-1"), "deconvolve 22 method=nnls  amide")
    assert found["helix"] == approx([71, 40], abs=0.1)
    assert found["unassigned"] == approx([29, 0], abs=0.1)
    assert "above 1674 cm-1 in row 2" in found.warnings


@pytest.mark.parametrize(
    "commands, cause",
    [
        ("deconvolve 0.5", "below the sampling step"),
        ("deconvolve 500", "more than the data cover"),
        ("deconvolve 22 from=10 to=90", "no points between"),
        ("deconvolve 22 ceiling=9", "does not apply"),
        ("deconvolve 22 smooth=3", "needs 5"),
        ("mult -1 deconvolve 22", "no value above 0"),
        ("bandareas windows=1500,1600", "outside the data"),
        ("bandareas windows=1600,1620,1640", "two ends"),
        ("amide positions=1600", "no band lies between"),
    ],
)
def test_refusals(commands, cause):
    with pytest.raises(GifaError, match=cause):
        run(virus("fd"), commands)

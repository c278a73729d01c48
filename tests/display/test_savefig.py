from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.image import imread

from gifalike import GifaError
from gifalike.commands.results.report import report
from gifalike.data.axis import Axis
from gifalike.data.result import Result
from gifalike.plotting import contours, style
from gifalike.plotting.thinning import envelope, pooled

NM = Axis.of([300, 310, 320, 330], "nm")


def bump(shape, centre, width=2.0):
    grids = np.meshgrid(*map(np.arange, shape), indexing="ij", sparse=True)
    return np.exp(-sum((grid - at) ** 2 for grid, at in zip(grids, centre, strict=True)) / width**2)


def noisy_map():
    noise = np.random.default_rng(1).normal(size=(100, 200))
    return noise + 500 * bump((100, 200), (20, 50)) - 15 * bump((100, 200), (70, 160))


def drawn_in(plot, colour):
    points = np.concatenate(
        [line.get_xydata() for line in plot.lines if line.get_color() == colour]
    )
    return points[np.isfinite(points[:, 0])]


@pytest.mark.parametrize(
    ("axis", "title", "ends"),
    [
        (Axis(width_hz=4000, label="13C"), "¹³C (ppm)", (10, 0.1)),
        (Axis.of(np.arange(1600, 1700), "cm-1"), "Wavenumber (cm⁻¹)", (1699, 1600)),
        (Axis.of(np.arange(99, -1, -1), "cm-1", "Raman shift"), "Raman shift (cm⁻¹)", (0, 99)),
        (Axis(complex=True, width_hz=10), "Time (s)", (0, 4.9)),
        (Axis(), "Index", (1, 100)),
    ],
)
def test_axis_is_titled_and_runs_the_customary_way(load, figure_of, axis, title, ends):
    load(np.arange(100), axis)
    (plot,) = figure_of().axes
    assert plot.get_xlabel() == title
    assert plot.get_xlim() == pytest.approx(ends)


def test_zoom_sets_both_limits(gifa, load, figure_of):
    load(1000 * bump((1000,), (100,)) + bump((1000,), (700,)))
    gifa("zoom 1 4p 2p")
    (plot,) = figure_of().axes
    assert plot.get_xlim() == pytest.approx((4, 2))
    assert 1 < plot.get_ylim()[1] < 1.2


def test_a_peak_of_one_point_in_a_million_shows(gifa, load, tmp_path):
    values = np.zeros(2**20)
    values[[123_457, 900_001]] = 1, -1
    load(values)
    gifa("savefig a.png dpi=100")
    pixels = imread(tmp_path / "a.png")
    rows, _ = np.nonzero(pixels[..., 2] - pixels[..., 0] > 0.15)
    assert np.ptp(rows) > 0.75 * len(pixels)


def test_thinning_keeps_the_extremes_of_every_stretch():
    values = np.random.default_rng(2).normal(size=10_007)
    values[5000] = np.nan
    kept = envelope(values, 100)
    assert len(kept) <= 202
    for start in range(0, len(values), 101):
        stretch = values[start : start + 101]
        assert {start + np.nanargmin(stretch), start + np.nanargmax(stretch)} <= set(kept)


def test_pooling_keeps_lone_points_of_either_sign_near_their_places():
    values = np.zeros((103, 58))
    values[7, 50], values[101, 3] = 2, -3
    small, (rows, columns) = pooled(values, 20)
    for value, place in ((2, (7, 50)), (-3, (101, 3))):
        ((row, column),) = np.argwhere(small == value)
        assert (rows[row], columns[column]) == pytest.approx(place, abs=2.5)


def test_contours_lie_on_their_level_across_tiles():
    y, x = np.ogrid[:300, :400]
    (points,) = contours.lines_at(np.hypot(x - 250, y - 120), [100])
    offsets = points[np.isfinite(points[:, 0])] @ (1, 1j) - (250 + 120j)
    assert np.abs(offsets) == pytest.approx(100, abs=0.01)
    assert np.diff(np.sort(np.angle(offsets))).max() < 0.02


def test_map_shows_weak_peaks_by_sign_and_no_noise(load, figure_of):
    load(noisy_map())
    (plot,) = figure_of().axes
    assert plot.xaxis_inverted() and plot.yaxis_inverted()
    for colour, place in ((style.POSITIVE, (7.5, 8)), (style.NEGATIVE, (2, 3))):
        points = drawn_in(plot, colour)
        assert len(points) > 8
        assert np.abs(points - place).max() < 0.5


def test_a_crowded_map_keeps_its_weak_peaks():
    strong = sum(bump((64, 64), (row, column)) for row in (8, 20, 32) for column in (8, 20, 32))
    assert contours.noise_floor(strong + 0.05 * bump((64, 64), (55, 55))) < 0.05


def test_lowest_and_sign_leave_contours_out(gifa, load, figure_of):
    load(noisy_map())
    assert not len(drawn_in(figure_of("lowest=30").axes[0], style.NEGATIVE))
    gifa("sign -1")
    assert {line.get_color() for line in figure_of().axes[0].lines} == {style.NEGATIVE}


def test_series_is_keyed_by_its_values_in_any_order(load, figure_of):
    load(np.outer([3, 1, 2], [1, 4, 2, 1]), Axis.of([60, 20, 25], "°C", "Temperature"), NM)
    plot, bar = figure_of().axes
    assert bar.get_ylabel() == "Temperature (°C)"
    assert [label.get_text() for label in bar.get_yticklabels()] == ["20", "25", "60"]
    by_lightness = sorted(plot.lines, key=lambda line: line.get_color()[1])
    assert [line.get_ydata()[0] for line in by_lightness] == [1, 2, 3]


def test_named_rows_get_a_legend(load, figure_of):
    load(np.outer([1, 2], [1, 4, 2, 1]), Axis().named(["_wild", "W5F"]), NM)
    (plot,) = figure_of().axes
    legend = plot.get_legend()
    heights = {line.get_color(): line.get_ydata()[0] for line in plot.lines}
    entries = zip(legend.get_texts(), legend.get_lines(), strict=True)
    assert {t.get_text().strip(): heights[line.get_color()] for t, line in entries} == {
        "_wild": 1,
        "W5F": 2,
    }


def test_cube_is_drawn_as_three_projections(load, figure_of):
    load(bump((40, 50, 100), (8, 25, 70)))
    for plot, place in zip(figure_of().axes, [(3, 5), (3, 8), (5, 8)], strict=True):
        assert drawn_in(plot, style.POSITIVE).mean(axis=0) == pytest.approx(place, abs=0.05)


def test_peaks_are_labelled_with_their_positions(gifa, load, figure_of):
    load(bump((1000,), (100,)) + bump((1000,), (725,)))
    gifa("minimax 0.5 2 peak")
    assert {text.get_text() for text in figure_of().axes[0].texts} == {"9.00", "2.75"}
    assert not figure_of("peaks=no").axes[0].texts


def test_peaks_of_earlier_data_are_left_out(gifa, load, figure_of):
    load(bump((1000,), (100,)))
    gifa("minimax 0.5 2 peak mult 100")
    assert figure_of().axes[0].texts
    load(bump((1000,), (600,)))
    assert not figure_of().axes[0].texts
    assert "peaks=yes" in gifa.notices
    assert figure_of("peaks=yes").axes[0].texts


def test_the_newer_of_result_and_view_is_drawn(gifa, load, figure_of):
    load(np.arange(8))
    report(gifa.engine, Result("fit", "Fit", draw=lambda figure: figure.subplots(2)))
    assert len(figure_of().axes) == 2
    assert len(figure_of("of=data").axes) == 1
    gifa("setval 1 5")
    assert len(figure_of().axes) == 1
    assert len(figure_of("of=result").axes) == 2


def test_users_text_stays_text(gifa, load, tmp_path):
    text = r"$\nosuch{x$ & <b>"
    load([1, 2, 3, 4], Axis.of([1, 2, 3, 4], label=text), quantity=text + "\x01")
    gifa(f"savefig a.svg title='{text}'")
    ElementTree.parse(tmp_path / "a.svg")
    assert (tmp_path / "a.svg").read_text().count(r"$\nosuch{x$ &amp; &lt;b&gt;") == 3


def test_size_follows_the_options(gifa, load, tmp_path):
    load(np.arange(8))
    gifa("savefig a.PNG width=12.7 height=5.08 dpi=50")
    assert imread(tmp_path / "a.PNG").shape[:2] == (100, 250)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("savefig a.doc", "must end in"),
        ("savefig a.png of=result", "no analysis"),
        ("savefig a.png kind=stack", "for 2D data"),
        ("savefig a.png width=200 dpi=2400", "million pixels"),
        ("savefig no/a.png", "no folder"),
    ],
)
def test_refusal_leaves_no_file(gifa, tmp_path, line, cause):
    with pytest.raises(GifaError, match=cause):
        gifa(f"dim 1 {line}")
    assert not list(tmp_path.iterdir())

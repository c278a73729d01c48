import numpy as np
import pytest

from gifalike import GifaError, Session
from gifalike.commands.display.pages import Pages
from gifalike.data.axis import Axis
from gifalike.plotting.page import Label, Stroke
from gifalike.plotting.perspective import stacked_traces


@pytest.fixture
def drawn(gifa):
    """Run plot commands that end in `%`, and take what they drew off the page."""

    def drawn(line, kind=Stroke):
        gifa(line)
        _, page = gifa.engine.resource(Pages).open.popitem()
        return [item for item in page.items if isinstance(item, kind)]

    return drawn


def test_trace_follows_the_formula_and_is_clipped(load, drawn):
    load([0, 9, 2, 9, -4, 9, 1, 9], Axis(complex=True))
    (trace,) = drawn("cx 12 cy 10 plotoffset 2 3 vheight 0.15 scale 0.5 plot %")
    assert trace.points == pytest.approx(np.array([(2, 4.5), (6, 6.5), (10, 3), (14, 5.5)]))


def test_rotate_turns_clockwise(drawn):
    (line,) = drawn("plotoffset 2 3 rotate 1 plotline 0 0 5 1 %")
    assert line.points == pytest.approx(np.array([(3, 18.285), (4, 13.285)]))


@pytest.mark.parametrize(("loga", "levels"), [(1, [2, 4, 6]), (3, [2, 6, 18])])
def test_contour_levels(load, drawn, loga, levels):
    load(np.tile(np.arange(33.0), (2, 1)))  # the value is the distance from the left, in cm
    _, *lines = drawn(f"cx 32 plotoffset 0 0 scale 0.5 level 3 loga {loga} sign 1 plot %")
    assert [np.nanmean(line.points[:, 0]) for line in lines] == pytest.approx(levels)


def test_row_1_is_at_the_bottom(load, drawn):
    values = np.zeros((11, 21))
    values[2, 15] = -1
    load(values)
    _, line = drawn("cx 20 cy 10 plotoffset 0 0 level 1 sign -1 plot %")
    assert np.nanmean(line.points, axis=0) == pytest.approx((15, 2), abs=0.25)


def test_trace_ruler_and_text_share_one_mapping(gifa, load, drawn):
    load(np.arange(100) == 40)  # at 6 ppm
    gifa("zoom 1 9p 4p cx 10 plotoffset 0 0 plotaxis? ppm 1 10")
    (trace,) = drawn("plot %")
    ruler = {label.text: label.place[0] for label in drawn("plotaxis f2 %", Label)}
    (text,) = drawn("plottexts here 6p 50 %", Label)
    assert trace.points[trace.points[:, 1].argmax(), 0] == pytest.approx(6)
    assert [ruler["9"], ruler["6"], ruler["4"], text.place[0]] == pytest.approx([0, 6, 10, 6])


def test_damping_ruler_is_logarithmic(drawn):
    labels = drawn("dim 1 cx 12 plotoffset 0 0 dmin 1 dmax 1000 plotdamp_x 1 %", Label)
    assert [label.text for label in labels[:4]] == ["1", "10", "100", "1000"]
    assert [label.place[0] for label in labels[:4]] == pytest.approx([0, 4, 8, 12])


def test_front_trace_hides_the_one_behind():
    points = stacked_traces(np.array([[0, 0, 4, 0, 0], [0.0] * 5]), 4, 1, 0, 0)
    x, y = points[np.flatnonzero(np.isnan(points[:, 0]))[0] :].T
    seen = x[np.isfinite(y)]
    assert seen[seen < 2].max() == pytest.approx(1.25, abs=0.01)
    assert seen[seen > 2].min() == pytest.approx(2.75, abs=0.01)


def test_3d_plot_places_a_peak_in_its_box(load, drawn):
    values = np.zeros((5, 11, 21))
    values[2, 2, 15] = 1
    load(values)
    _, lines = drawn("cx 20 cy 10 plotoffset 0 0 scale3d 1 offset3d 0 0 0 axis3d f123 plot3d %")
    middle = (np.nanmin(lines.points, axis=0) + np.nanmax(lines.points, axis=0)) / 2
    assert middle == pytest.approx((15, 2), abs=0.01)


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.pdf", b"%PDF"), ("a.SVG", b"<?xml"), ("a.png", b"\x89PNG"), ("a.plot", b"%!PS")],
)
def test_ending_chooses_the_format_and_an_old_file_is_replaced(gifa, tmp_path, name, start):
    (tmp_path / name).write_text("old")
    gifa(rf"plottext '$\nosuch$' 1 1 {name} page {name}")
    assert (tmp_path / name).read_bytes().startswith(start)


def test_open_pages_are_saved_at_exit(tmp_path):
    with Session(folder=tmp_path) as session:
        session.run("plotline 0 0 1 1 a.ps plotline 0 0 1 1 *PLOTTER")
    assert {file.name for file in tmp_path.iterdir()} == {"a.ps", "Gifa_Temp.Plot"}


def test_page_does_not_blank_a_finished_file(gifa, tmp_path):
    gifa("plotline 0 0 5 5 a.svg forget a.svg")
    before = (tmp_path / "a.svg").read_bytes()
    gifa("page a.svg")
    assert (tmp_path / "a.svg").read_bytes() == before


def test_sheet_grows_to_hold_the_drawing(gifa):
    gifa("plotoffset 0 0 plotline -5 1 10 40 %")
    _, page = gifa.engine.resource(Pages).open.popitem()
    assert page.bounds() == pytest.approx(np.array([(-5.3, 0), (29.7, 40.3)]))


@pytest.mark.parametrize("line", ["zoom 1 30 20", "center 1e9", "stpl? 1 2 3 99 1 1 1", "pen 9 a"])
def test_refusal_changes_nothing(gifa, line):
    state = "print ($zoom; $zoom_1d[1]; $zoom_1d[2]; $cx; $cy; $scale)"
    before = gifa(f"dim 1 {state}")
    with pytest.raises(GifaError):
        gifa(line)
    assert gifa(state) == before
    assert not gifa.engine.resource(Pages).open

"""The live window, on a canvas that is not on any screen."""

import numpy as np
import pytest
from matplotlib.backend_bases import CloseEvent, KeyEvent, MouseEvent
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from gifalike.commands.display import live
from gifalike.plotting import style, window


@pytest.fixture
def figures(gifa, monkeypatch):
    """Allow windows, and list the figures of those that are opened."""
    opened = []

    def new_figure():
        opened.append(FigureCanvasAgg(Figure(dpi=60)).figure)
        return opened[-1]

    monkeypatch.setattr(window, "new_figure", new_figure)
    monkeypatch.setattr(live, "_has_display", lambda: True)
    live.allow_windows(gifa.engine)
    return opened


@pytest.fixture
def typed(gifa):
    def typed(line=""):
        printed = gifa(line)
        live.refresh(gifa.engine)
        return printed

    return typed


def click(plot, x, y, button=1):
    canvas = plot.figure.canvas
    event = MouseEvent("button_press_event", canvas, *plot.transData.transform((x, y)), button)
    canvas.callbacks.process(event.name, event)


def test_window_opens_with_the_first_data_and_follows_them(gifa, figures, typed):
    typed()
    assert not live.window_is_open(gifa.engine)
    typed("dim 1 setval 5 7")
    assert figures[0].axes[0].lines[0].get_ydata()[4] == 7
    typed("setval 5 9")
    (plot,) = figures[0].axes
    assert plot.lines[0].get_ydata()[4] == 9
    typed("print 1")
    typed("setval 5 2 unref")
    assert figures[0].axes == [plot]


def test_closed_window_stays_closed_until_ref(gifa, figures, typed):
    typed("dim 1 setval 5 7")
    canvas = figures[0].canvas
    canvas.callbacks.process("close_event", CloseEvent("close_event", canvas))
    typed("mult 2")
    assert not live.window_is_open(gifa.engine)
    typed("ref")
    assert live.window_is_open(gifa.engine)


def test_clicks_fill_the_point_stack_for_zoom(gifa, load, figures, typed):
    values = np.zeros((20, 40))
    values[5, 5] = 1
    load(values)
    typed()
    click(figures[0].axes[0], 8, 3)
    click(figures[0].axes[0], 2, 9, button=3)
    gifa("zoom 1 %%")
    assert [gifa.number(f"$zoom_2d[{n}]") for n in (1, 2, 3, 4)] == [3, 9, 15, 33]
    assert gifa.number("$button") == 3


def test_mouse_zoom_shows_every_point_and_outlives_a_redraw(load, figures, typed):
    load(np.random.default_rng(0).normal(size=100_000))
    typed()
    typed("mult 1.1")
    assert figures[0].axes[0].get_xlim() == pytest.approx((10, 1e-4))
    figures[0].axes[0].set_xlim(5.1, 5)
    typed("mult 2")
    (plot,) = figures[0].axes
    assert plot.get_xlim() == (5.1, 5)
    assert np.diff(plot.lines[0].get_xdata()) == pytest.approx(-1e-4)


def test_first_order_slider_turns_about_the_pivot(gifa, figures, monkeypatch):
    def use_sliders(self, done):
        plot, zero, first, *_ = self.figure.axes
        click(plot, 257, 0)
        for slider, degrees in ((zero, 30), (first, 200)):
            click(slider, degrees, 0.5)
            release = MouseEvent("button_release_event", self.figure.canvas, 0, 0, 1)
            self.figure.canvas.callbacks.process(release.name, release)
        key = KeyEvent("key_press_event", self.figure.canvas, "enter")
        self.figure.canvas.callbacks.process(key.name, key)

    monkeypatch.setattr(window.Window, "wait_until", use_sliders)
    printed = gifa("dim 1 chsize 1024 itype 1 setval 257 1 setval 769 1 ph")
    angles = np.angle(gifa.values.view(complex)[[128, 384]], deg=True)
    assert angles == pytest.approx([30, 130], abs=2)
    assert printed.startswith("phase ")
    assert gifa.interpreter.answers == [(0, "ph", printed.strip())]


def test_show_adds_nothing_to_the_line_that_is_saved(gifa):
    gifa("examples/fid1d  put data  show data")
    assert gifa.interpreter.answers == []


def test_without_a_display_commands_carry_on_and_say_so_once(gifa):
    live.allow_windows(gifa.engine)
    printed = gifa(
        "dim 1 setval 3 -4 disp1d 1 monopoint showline 1 10 5 10 show chi zm 1 "
        "print ($config_graph; $disp1d; $button; $absmax)"
    )
    assert printed.split() == ["0", "1", "3", "4"]
    assert gifa.notices.count("savefig") == 1


def test_overlays_are_saved_until_the_view_changes(gifa, load, figure_of):
    load(np.arange(100))
    gifa("showline 8p 20 3p 60")
    line = figure_of().axes[0].lines[-1]
    assert line.get_xydata() == pytest.approx(np.array([(8, 0.2), (3, 0.6)]))
    assert line.get_color() == style.VERMILION
    gifa("mult 2")
    assert len(figure_of().axes[0].lines) == 1


def test_showc_lines_a_file_up_by_ppm(gifa, load, figure_of):
    load(np.arange(100) == 40)  # at 6 ppm
    gifa("write a.gs1 chsize 50 specw 3000 offset 600 freq 600 600 join a.gs1 showc 3")
    x, y = figure_of().axes[0].lines[-1].get_data()
    assert (x[y.argmax()], y.max()) == pytest.approx((6, 3))

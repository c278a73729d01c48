"""The live window, which follows the current buffer.

A front end with a user calls `allow_windows` once, `refresh` after each typed line, and
`process_events` many times a second while `window_is_open`.
"""

from __future__ import annotations

import os
import sys
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gifalike.commands.display.plots import reference
from gifalike.commands.display.scenes import overlays, scene_of
from gifalike.engine.damping import Damping
from gifalike.engine.display import Scaling, Screen
from gifalike.engine.engine import Engine
from gifalike.engine.points import Point, Points
from gifalike.engine.view import result_is_newer, view_of
from gifalike.engine.zoom import Units
from gifalike.plotting import style
from gifalike.plotting.scene import Layer, Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from gifalike.plotting.window import Window

Limits = tuple[tuple[float, float], tuple[float, float]]

SWITCHES = {1: ("disp1d",), 2: ("disp2d", "cdisp2d"), 3: ("disp3d",)}

_MOST_SUPERIMPOSED = 20


class Shown(NamedTuple):
    scene: Scene
    plot: Axes
    home: Limits  # its limits before any use of the mouse


class Live:
    def __init__(self) -> None:
        self.allowed = False
        self.told_of_files = False
        self.dismissed = False  # the user closed the window
        self.window: Window | None = None
        self.copies: list[Window] = []
        self.shown: Shown | None = None
        self.drawn: object = None  # the `_content` of the window
        self.unwanted: object = None  # the `_content` when `unref` ran
        self.earlier: list[Layer] = []
        self.clicks: list[Point] | None = None  # a list while `monopoint` waits

    def open_windows(self) -> list[Window]:
        return [window for window in (self.window, *self.copies) if window and window.is_open]

    def close(self) -> None:
        for window in self.open_windows():
            window.close()


def _has_display() -> bool:
    if os.environ.get("MPLBACKEND", "").lower() in ("agg", "pdf", "ps", "svg", "cairo", "pgf"):
        return False
    if sys.platform in ("darwin", "win32"):
        return "SSH_CONNECTION" not in os.environ
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def allow_windows(engine: Engine) -> None:
    """Where there is a display, let the window open as soon as there are data to show."""
    if _has_display():
        engine.resource(Live).allowed = True
        screen = engine.state(Screen)
        screen.disp1d = screen.cdisp2d = screen.refpeaks = 1


def window_is_open(engine: Engine) -> bool:
    return bool(engine.resource(Live).open_windows())


def process_events(engine: Engine) -> None:
    for window in engine.resource(Live).open_windows():
        window.process_events()


def wants_window(engine: Engine, advice: str = "savefig FILE saves the view as a figure") -> bool:
    """Say whether a window can be had. If not, tell the user, once, how to get a file."""
    live = engine.resource(Live)
    if not live.allowed and not live.told_of_files:
        live.told_of_files = True
        engine.console.notice(f"there is no window here; {advice}")
    return live.allowed


def new_window(engine: Engine) -> Window | None:
    from gifalike.plotting.window import Window

    try:
        return Window()
    except Exception as failure:  # each toolkit fails in its own way
        engine.resource(Live).allowed = False
        engine.console.notice(f"no window can be opened: {failure}")
        engine.console.notice("savefig FILE saves the view as a figure")
        return None


def find_reference(engine: Engine) -> None:
    """Do to `$absmax` what a refresh does in Gifa."""
    if any(getattr(engine.state(Screen), name) for name in SWITCHES[engine.dim]):
        reference(engine)


def _content(engine: Engine) -> object:
    """Return all that the drawing depends on, in a form that compares cheaply."""
    drawn = overlays(engine)
    settings = [dict(vars(engine.state(kind))) for kind in (Scaling, Screen, Units, Damping)]
    analysis = engine.result.draw if engine.result and result_is_newer(engine) else None
    return (
        view_of(engine),
        analysis,
        settings,
        [id(item) for item in drawn.items],
        drawn.against_tab,
    )


def cancel_refresh(engine: Engine) -> None:
    live = engine.resource(Live)
    if live.allowed:
        live.unwanted = _content(engine)


def refresh(engine: Engine) -> None:
    """Bring the window up to date, opening or closing it as need be."""
    live, screen = engine.resource(Live), engine.state(Screen)
    unwanted, live.unwanted = live.unwanted, None
    if not live.allowed:
        return find_reference(engine)
    if live.window and not live.window.is_open:
        live.window, live.dismissed = None, True
    if live.dismissed or not any(getattr(screen, n) for names in SWITCHES.values() for n in names):
        if live.window:
            live.window.close()
        live.window = live.shown = live.drawn = None
        return None
    if (content := _content(engine)) == unwanted:
        return None
    if live.window is None:
        if not (engine.current.values.any() or result_is_newer(engine)):
            return None
        _open(engine, live)
    find_reference(engine)
    if live.window and content != live.drawn:
        live.drawn = content
        draw_in(engine, live.window)
    return None


def _open(engine: Engine, live: Live) -> None:
    live.window, live.shown, live.drawn = new_window(engine), None, None
    if live.window:
        live.window.on("button_press_event", lambda event: _clicked(engine, event))
        live.window.on("button_release_event", lambda event: _note_zone(engine))


def draw_in(engine: Engine, window: Window) -> None:
    from gifalike.plotting.data_figure import draw_scene

    live = engine.resource(Live)
    before = live.shown if window is live.window else None
    limits = _limits(before.plot) if before else None  # drawing anew resets them
    if engine.result and engine.result.draw and result_is_newer(engine):
        window.show(f"gifalike: {engine.result.title}", engine.result.draw)
        shown = None
    else:
        scene = _live_scene(engine, before)
        title = f"gifalike: {engine.names[engine.dim]}"
        plot = window.show(title, lambda figure: draw_scene(figure, scene))
        shown = Shown(scene, plot, _limits(plot)) if plot else None
    if shown:
        rulers = engine.state(Screen).axis
        shown.plot.xaxis.set_visible(rulers in ("F2", "F12"))
        shown.plot.yaxis.set_visible(rulers in ("F1", "F12"))
        if before and limits:
            _keep_mouse_view(before, limits, shown)
    if window is live.window:
        live.shown = shown
    window.process_events()


def _live_scene(engine: Engine, before: Shown | None) -> Scene:
    screen, live, scene = engine.state(Screen), engine.resource(Live), scene_of(engine)
    if scene.kind == "contours" and screen.disp2d and not screen.cdisp2d:
        scene = replace(scene, kind="image")
    if screen.clear or engine.dim != 1:
        live.earlier = []
    elif before and (old := before.scene).kind == "trace":
        indices = 1.0 + old.rulers[0].step * np.arange(len(old.values))
        live.earlier = [
            *live.earlier[-_MOST_SUPERIMPOSED:],
            Layer((indices,), old.values, style.GREY),
        ]
    pins = scene.pins if screen.refpeaks and scene.pins_belong() else ()
    return replace(scene, pannable=True, pins=pins, layers=[*live.earlier, *scene.layers])


def _keep_mouse_view(before: Shown, limits: Limits, now: Shown) -> None:
    """Stay at the limits that the user has panned or zoomed to, while the axes are alike."""

    def alike(side: int, within: float) -> bool:
        slack = within * np.ptp(now.home[side])
        return np.allclose(before.home[side], now.home[side], rtol=0, atol=slack)

    if before.scene.kind == now.scene.kind and alike(0, 0.001):
        if limits[0] != before.home[0]:
            now.plot.set_xlim(limits[0])
        if limits[1] != before.home[1] and alike(1, 0.001 if _is_map(now.scene) else 0.3):
            now.plot.set_ylim(limits[1])


def _limits(plot: Axes) -> Limits:
    return plot.get_xlim(), plot.get_ylim()


def _is_map(scene: Scene) -> bool:
    return scene.kind in ("contours", "image")


def _point_at(scene: Scene, x: float, y: float) -> Point:
    across = round(float(scene.rulers[-1].index_of(x)), 2)
    if not _is_map(scene):
        return Point(across)
    return Point(across, round(float(scene.rulers[0].index_of(y)), 2))


def _clicked(engine: Engine, event: Any) -> None:
    live, points = engine.resource(Live), engine.state(Points)
    if not (live.window and live.shown) or live.window.is_navigating:
        return
    if event.inaxes is live.shown.plot:
        point = _point_at(live.shown.scene, event.xdata, event.ydata)
        points.button = int(event.button)
        if live.clicks is None:
            points.push(point)
        else:
            live.clicks.append(point)


def _note_zone(engine: Engine) -> None:
    live = engine.resource(Live)
    if live.window and live.shown and live.window.is_navigating:
        scene, plot, _ = live.shown
        corners = [_point_at(scene, *at) for at in zip(*_limits(plot), strict=True)]
        (left, right), (low, high) = (
            sorted(map(round, side)) for side in zip(*corners, strict=True)
        )
        engine.state(Points).zone = (low, left, high, right)


def wait_for_click(engine: Engine) -> Point | None:
    """Return the next point that is clicked in the window, or None if there is none to click."""
    live = engine.resource(Live)
    live.unwanted = None
    refresh(engine)
    if not (live.window and live.shown):
        return None
    engine.console.notice("click in the window")
    live.clicks = clicks = list[Point]()
    try:
        live.window.wait_until(lambda: clicks)
    finally:
        live.clicks = None
    return clicks[0] if clicks else None

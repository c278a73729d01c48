"""A Matplotlib window that is driven from outside, and the sliders for phasing."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from gifalike.kernels.sampled import largest
from gifalike.plotting import style
from gifalike.plotting.scene import Ruler
from gifalike.plotting.traces import add_traces

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Drawn = TypeVar("Drawn")

_POLL_S = 0.02


def new_figure() -> Figure:
    """Open an empty figure on the screen."""
    import matplotlib.pyplot as plt

    figure = plt.figure(figsize=(8, 5.5), dpi=110)
    if figure.canvas.required_interactive_framework is None:
        plt.close(figure)
        raise RuntimeError("Matplotlib cannot reach the display, or finds neither Tk nor Qt")
    with plt.rc_context({"figure.raise_window": False}):  # the keyboard stays with the prompt
        figure.show()
    return figure


class Window:
    """It has no event loop of its own: call `process_events` often."""

    def __init__(self) -> None:
        with style.house_style():
            self.figure = new_figure()
        self.is_open = True
        self.on("close_event", lambda event: setattr(self, "is_open", False))

    def on(self, event: Any, action: Callable[[Any], object]) -> None:
        self.figure.canvas.mpl_connect(event, action)

    @property
    def is_navigating(self) -> bool:
        """Whether the mouse is taken by the toolbar's pan or zoom."""
        return self.figure.canvas.widgetlock.locked()

    def show(self, title: str, draw: Callable[[Figure], Drawn]) -> Drawn:
        """Draw anew; the toolbar's Home button will come back to this view."""
        canvas = self.figure.canvas
        if canvas.manager:
            canvas.manager.set_window_title(style.printable(title))
        size = self.figure.get_size_inches()
        with style.house_style():
            self.figure.clear()
            self.figure.set_layout_engine("constrained")
            drawn = draw(self.figure)
            self.figure.set_size_inches(size[0], size[1])
            style.tidy(self.figure)
        if canvas.toolbar:
            canvas.toolbar.push_current()
        canvas.draw_idle()
        return drawn

    def process_events(self) -> None:
        if self.is_open:
            with style.quietly():
                self.figure.canvas.flush_events()

    def wait_until(self, done: Callable[[], object]) -> None:
        """Serve the mouse until something holds, or the window is closed."""
        while self.is_open and not done():
            self.process_events()
            time.sleep(_POLL_S)

    def close(self) -> None:
        import matplotlib.pyplot as plt

        self.is_open = False
        plt.close(self.figure)


class PhasePanel:
    """A spectrum with sliders for its two phases, a pivot, and buttons to apply or cancel.

    `phased` returns the real part after `phase P0 P1`, whose P1 turns about the middle. The
    first-order slider turns about the pivot instead, so a line that is in phase there stays so.
    """

    def __init__(
        self, figure: Figure, ruler: Ruler, phased: Callable[[float, float], np.ndarray]
    ) -> None:
        from matplotlib.widgets import Button, Slider

        self.verdict = ""  # apply or cancel
        self._ruler, self._phased = ruler, phased
        figure.set_layout_engine("none")
        self.plot = figure.add_axes((0.04, 0.3, 0.92, 0.63), yticks=[])
        self.plot.spines["left"].set_visible(False)
        self.plot.set_title("Click to move the pivot. Scroll over a slider for fine steps.", size=8)
        ruler.apply(self.plot, "x")
        self._rows = phased(0, 0)[None].copy()
        modulus = np.hypot(self._rows[0], phased(90, 0))[ruler.shown]
        top = largest(modulus) or 1.0
        self.plot.set_ylim(-0.6 * top, 1.05 * top)
        self.plot.axhline(0, color=style.GREY, linewidth=0.5)
        self._thin = add_traces(
            self.plot, ruler.coordinates, self._rows, [style.BLUE], linewidth=0.7
        )
        self._pivot = float(ruler.shown.start + np.argmax(modulus))
        at = float(ruler.at_point(self._pivot))
        self._pivot_line = self.plot.axvline(
            at, color=style.VERMILION, linewidth=0.7, linestyle=":"
        )
        self.zero, self.first = (
            Slider(
                figure.add_axes((0.14, y, 0.74, 0.04)),
                name,
                -reach,
                reach,
                valinit=0,
                valfmt="%.1f°",
            )
            for y, name, reach in ((0.15, "zero order", 180), (0.1, "first order", 720))
        )
        self.zero.on_changed(self._update)
        self.first.on_changed(self._update)
        self._buttons = [
            Button(figure.add_axes((x, 0.02, 0.12, 0.055)), name)
            for x, name in ((0.62, "Cancel"), (0.76, "Apply"))
        ]
        for button, verdict in zip(self._buttons, ("cancel", "apply"), strict=True):
            button.on_clicked(partial(self._decide, verdict))

    def _lever(self) -> float:
        return self._pivot / len(self._ruler.coordinates) - 0.5

    @property
    def phases(self) -> tuple[float, float]:
        """The arguments for `phase`."""
        zero = self.zero.val - self.first.val * self._lever()
        return round((zero + 180) % 360 - 180, 2), round(self.first.val, 2)

    def _update(self, _: float) -> None:
        self._rows[0] = self._phased(*self.phases)
        self._thin(self.plot)

    def _decide(self, verdict: str, _: object) -> None:
        self.verdict = verdict

    def clicked(self, event: Any) -> None:
        """Move the pivot, leaving the spectrum as it is."""
        if event.inaxes is self.plot and not event.canvas.widgetlock.locked():
            zero = self.phases[0]
            self._pivot = float(self._ruler.index_of(event.xdata) - 1) / self._ruler.step
            self._pivot_line.set_xdata([event.xdata] * 2)
            self.zero.set_val((zero + self.first.val * self._lever() + 180) % 360 - 180)

    def scrolled(self, event: Any) -> None:
        for slider, step in ((self.zero, 0.2), (self.first, 1.0)):
            if event.inaxes is slider.ax:
                slider.set_val(slider.val + step * event.step)
        if event.inaxes is self.plot:
            self.plot.set_ylim(*np.divide(self.plot.get_ylim(), 1.5**event.step))
            event.canvas.draw_idle()

    def key_pressed(self, event: Any) -> None:
        self.verdict = {"enter": "apply", "escape": "cancel"}.get(event.key, self.verdict)

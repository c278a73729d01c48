"""The sliders for phasing by hand."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from gifalike.kernels.sampled import largest
from gifalike.plotting import style
from gifalike.plotting.scene import Ruler
from gifalike.plotting.traces import add_traces

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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

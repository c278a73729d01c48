"""The figure of a relaxation or a diffusion measurement."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.kernels.decays import Exponential
from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure


class Signal(NamedTuple):
    """One region of a series, with its integral in each row and the curve through them."""

    position: float
    limits: tuple[float, float]
    integrals: np.ndarray
    fit: Exponential


class Decays(NamedTuple):
    x: np.ndarray
    x_title: str
    signals: Sequence[Signal]
    values: np.ndarray  # one a signal: a time or a diffusion coefficient
    errors: np.ndarray
    value_title: str
    spectrum: tuple[np.ndarray, np.ndarray] | None  # coordinates and the strongest row
    label: str
    unit: str

    def draw(self, figure: Figure) -> None:
        """Draw the curves of the strongest signals and, beside them, each value over its signal."""
        order = np.argsort([-np.abs(signal.integrals).max() for signal in self.signals])
        colours = dict(zip(sorted(order[: len(style.COLOURS)]), style.COLOURS, strict=False))
        if self.spectrum is None:
            self._draw_curves(figure.add_subplot(), colours)
            return
        plots = figure.subplot_mosaic("cs;cv", height_ratios=(1, 1.6))
        plots["s"].sharex(plots["v"])
        self._draw_curves(plots["c"], colours)
        self._draw_values(plots["s"], plots["v"], self.spectrum, colours)

    def _draw_curves(self, plot: Axes, colours: dict[int, str]) -> None:
        fine = np.linspace(0, self.x.max(), 400)
        for number, colour in colours.items():
            signal = self.signals[number]
            height = np.abs(signal.integrals).max() or 1
            name = f"{signal.position:.4g} {self.unit}"
            plot.plot(self.x, signal.integrals / height, "o", color=colour, label=name)
            plot.plot(fine, np.clip(signal.fit.at(fine) / height, -2, 2), color=colour)
        plot.axhline(0, color=style.GREY, linewidth=0.5)
        plot.set(xlabel=self.x_title, ylabel="Signal (relative)")
        if self.spectrum is not None:
            plot.legend()

    def _draw_values(
        self,
        above: Axes,
        plot: Axes,
        spectrum: tuple[np.ndarray, np.ndarray],
        colours: dict[int, str],
    ) -> None:
        x, y = spectrum
        limits = np.array([signal.limits for signal in self.signals])
        margin = 0.1 * np.ptp(limits) + 0.005 * np.ptp(x)
        shown = (x >= limits.min() - margin) & (x <= limits.max() + margin)
        above.plot(
            x[shown], y[shown] * np.sign(y[np.abs(y).argmax()]), color=style.INK, linewidth=0.5
        )
        above.set_axis_off()
        for number, signal in enumerate(self.signals):
            colour = colours.get(number, style.GREY)
            above.axvspan(*signal.limits, color=colour, alpha=0.25, linewidth=0)
            value, error = self.values[number], self.errors[number]
            plot.errorbar(signal.position, value, np.fmin(error, value), fmt="o", color=colour)
        plot.set_ylim(0, 1.25 * np.fmax.reduce(self.values, initial=1e-300))
        plot.set_ylabel(self.value_title)
        style.label_axis(plot, self.label, self.unit)

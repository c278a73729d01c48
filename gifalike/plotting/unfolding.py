"""The figure of an unfolding curve."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from gifalike.plotting import style
from gifalike.plotting.bands import Labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gifalike.kernels.unfolding import Unfolding


def draw_unfolding(fit: Unfolding, labels: Labels, zero: float, figure: Figure) -> None:
    """`zero` is where the axis of the labels starts on that of the fit, as °C does in K."""
    top, middle, bottom = figure.subplots(3, sharex=True, height_ratios=(4, 1.6, 1.2))
    fine = np.linspace(fit.x[0], fit.x[-1], 400)
    points, line = fit.x - zero, fine - zero
    top.plot(points, fit.y, "o", color=style.INK, markersize=4 if len(points) < 100 else 1.5)
    top.plot(line, fit.curve(fine), color=style.INK, linewidth=0.8)
    top.set_ylim(top.get_ylim())
    for state, name in enumerate(fit.state_names):
        colour = style.COLOURS[state]
        top.plot(line, fit.levels(fine)[:, state], "--", color=colour, linewidth=0.7, label=name)
        middle.plot(line, 100 * fit.fractions(fine)[:, state], color=colour)
    titles = (
        f"midpoint {midpoint - zero:.4g} {labels.unit}".strip() + f", ΔG {free:.3g} kJ/mol"
        for midpoint, _, free in fit.figures.T
    )
    top.set_title("; ".join(titles))
    top.legend()
    bottom.axhline(0, color=style.GREY, linewidth=0.5)
    bottom.plot(points, fit.residuals, "o", color=style.GREY, markersize=3)
    top.set_ylabel(labels.quantity)
    middle.set_ylabel("Share (%)")
    bottom.set(xlabel=style.axis_title(labels.label, labels.unit), ylabel="Residual")

"""Figures of fitted lines and curves, and of the peaks found in a spectrum."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from gifalike.kernels.sampled import largest
from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Ruled = tuple[np.ndarray, str, str]  # the coordinates of an axis, its label and its unit

_MOST_LINES = 100
_MOST_LABELS = 30


def draw_line_fit(
    figure: Figure,
    axes: Sequence[Ruled],
    data: np.ndarray,
    model: np.ndarray,
    lines: Iterable[np.ndarray],
    quantity: str,
) -> None:
    if data.ndim == 2:
        return _draw_maps(figure, axes, {"Data": data, "Fit": model, "Residuals": data - model})
    ((x, label, unit),) = axes
    plot, below = _with_residuals(figure)
    plot.plot(x, data, color=style.INK, linewidth=0.7, label="Data")
    for line in islice(lines, _MOST_LINES):
        plot.fill_between(x, line, color=style.SKY, alpha=0.3, linewidth=0)
    plot.plot(x, model, color=style.VERMILION, label="Fit")
    plot.set_ylabel(quantity or "Intensity")
    plot.legend()
    below.plot(x, data - model, color=style.INK, linewidth=0.7)
    return style.label_axis(below, label, unit)


def draw_curve_fit(
    figure: Figure, x: np.ndarray, y: np.ndarray, residuals: np.ndarray, curve: np.ndarray
) -> None:
    """Draw the points that were fitted, and `curve`, which holds a row of x and one of y."""
    plot, below = _with_residuals(figure)
    size = 4 if len(x) < 100 else 1.5
    plot.plot(x, y, "o", color=style.INK, markersize=size, label="Data")
    plot.plot(*curve, color=style.VERMILION, label="Fit")
    plot.set_ylabel("y")
    plot.legend()
    below.plot(x, residuals, "o", color=style.INK, markersize=size)
    below.set_xlabel("x, from TAB")


def draw_peaks(
    figure: Figure, axis: Ruled, rows: np.ndarray, tops: np.ndarray, quantity: str
) -> None:
    """Draw spectra and their peaks. `tops` has a row for each: position, height and prominence."""
    (x, label, unit), plot = axis, figure.subplots()
    factor, title = style.value_scale(quantity, largest(rows))
    rows, tops = rows / factor, tops / (1, factor, factor)
    plot.plot(x, rows.T, color=style.INK if len(rows) == 1 else style.GREY, linewidth=0.7)
    plot.plot(tops[:, 0], tops[:, 1], "o", color=style.VERMILION, markersize=2.5)
    decimals = max(0, int(np.ceil(-np.log10(abs(x[-1] - x[0]) / len(x)))))
    labelled = tops[np.argsort(-np.abs(tops[:, 2]))[: _MOST_LABELS if len(rows) == 1 else 0]]
    taken: list[float] = []
    for position, height, prominence in labelled:
        if all(abs(position - other) > abs(x[-1] - x[0]) / 50 for other in taken):
            taken.append(position)
            plot.annotate(
                f"{position:.{decimals}f}",
                (position, height),
                xytext=(0, np.copysign(4, prominence)),
                textcoords="offset points",
                ha="center",
                va="bottom" if prominence > 0 else "top",
                rotation=90,
                fontsize=7,
            )
    plot.margins(x=0, y=0.12)
    plot.set_ylabel(title)
    style.label_axis(plot, label, unit)


def _with_residuals(figure: Figure) -> tuple[Axes, Axes]:
    plot, below = figure.subplots(2, sharex=True, height_ratios=(3, 1))
    below.axhline(0, color=style.GREY, linewidth=0.7)
    below.set_ylabel("Residual")
    return plot, below


def _draw_maps(figure: Figure, axes: Sequence[Ruled], maps: dict[str, np.ndarray]) -> None:
    (y, y_label, y_unit), (x, x_label, x_unit) = axes
    top = float(np.abs(maps["Data"]).max()) or 1.0
    plots = figure.subplots(1, len(maps), sharex=True, sharey=True)
    for plot, (title, values) in zip(plots, maps.items(), strict=True):
        mesh = plot.pcolormesh(x, y, values, cmap="RdBu", vmin=-top, vmax=top, rasterized=True)
        plot.set_title(title)
        style.label_axis(plot, x_label, x_unit)
    style.label_axis(plots[0], y_label, y_unit, which="y")
    figure.colorbar(mesh, ax=plots, shrink=0.6)

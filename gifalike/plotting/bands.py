"""Figures of deconvolved, fitted and integrated bands."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from gifalike.kernels.bands.fitting import BandFit

_MOST_CURVES = 60
_STRUCTURE_COLOURS = {"helix": style.BLUE, "strand": style.VERMILION, "unassigned": style.GREY}


class Labels(NamedTuple):
    """What the axes of a spectrum or a series measure."""

    label: str
    unit: str
    quantity: str
    series: np.ndarray | None = None
    series_label: str = ""
    series_unit: str = ""

    def of_rows(self, count: int) -> tuple[np.ndarray, str]:
        """Return a value for each row, and their title."""
        if self.series is None:
            return np.arange(1, count + 1), "Row"
        return self.series, style.axis_title(self.series_label, self.series_unit) or "Series value"

    def put_on(self, plot: Axes, x: np.ndarray) -> None:
        plot.set_xlim(x[0], x[-1])
        style.label_axis(plot, self.label, self.unit)


def plot_rows(
    plot: Axes,
    labels: Labels,
    x: np.ndarray,
    rows: np.ndarray,
    name: str = "",
    colour: str = style.INK,
    key: Sequence[Axes] = (),
) -> None:
    """Draw one spectrum in a colour, or a series by its values with a colour bar beside `key`."""
    if len(rows) == 1:
        plot.plot(x, rows[0], color=colour, label=name)
        return
    values, title = labels.of_rows(len(rows))
    colours = style.series_colours(values)
    for row in range(0, len(rows), -(-len(rows) // _MOST_CURVES)):
        plot.plot(x, rows[row], color=colours.to_rgba(values[row]), linewidth=0.7)
    if len(key):
        plot.figure.colorbar(colours, ax=list(key), label=title, aspect=30)


def draw_deconvolution(
    labels: Labels,
    x: np.ndarray,
    measured: np.ndarray,
    sharpened: np.ndarray,
    reconvolved: np.ndarray,
    figure: Figure,
) -> None:
    plots = figure.subplots(3, sharex=True, height_ratios=(3, 3, 1))
    plot_rows(plots[0], labels, x, measured, "measured", style.GREY, key=plots)
    if len(measured) == 1:
        plots[0].plot(x, reconvolved[0], color=style.VERMILION, label="reconvolved")
        plots[0].legend()
    plot_rows(plots[1], labels, x, sharpened, colour=style.BLUE)
    plot_rows(plots[2], labels, x, measured - reconvolved, colour=style.GREY)
    for plot, title in zip(plots, (labels.quantity, "Sharpened", "Residual"), strict=True):
        plot.set_ylabel(title)
    labels.put_on(plots[2], x)


def draw_band_fits(labels: Labels, fits: Sequence[BandFit], figure: Figure) -> None:
    """Show one fit with its bands, or for a series how the bands change."""
    x = fits[0].x
    if len(fits) == 1:
        top, bottom = plots = figure.subplots(2, sharex=True, height_ratios=(4, 1))
        _plot_bands(top, fits[0])
    else:
        top, places, bottom = plots = figure.subplots(3, sharex=True, height_ratios=(3, 2, 1))
        plot_rows(top, labels, x, np.array([fit.y for fit in fits]), key=plots)
        values, title = labels.of_rows(len(fits))
        largest = max(fit.areas.max() for fit in fits)
        for value, fit in zip(values, fits, strict=True):
            level = np.full(len(fit.areas), value)
            places.scatter(fit.positions, level, 2 + 40 * fit.areas / largest, color=style.BLUE)
        places.set_ylabel(title)
    plot_rows(bottom, labels, x, np.array([fit.residuals for fit in fits]), colour=style.GREY)
    top.set_ylabel(labels.quantity)
    bottom.set_ylabel("Residual")
    labels.put_on(bottom, x)


def _plot_bands(plot: Axes, fit: BandFit) -> None:
    x, curves, fitted = fit.x, fit.bands(), fit.y - fit.residuals
    baseline = fitted - curves.sum(axis=0)
    plot.plot(x, fit.y, color=style.GREY, linewidth=1.6, label="measured")
    plot.plot(x, fitted, color=style.INK, linewidth=0.8, label="fit")
    for number, (curve, position) in enumerate(zip(curves, fit.positions, strict=True)):
        colour = style.COLOURS[number % len(style.COLOURS)]
        plot.fill_between(x, baseline, baseline + curve, color=colour, alpha=0.3, linewidth=0)
        under_label = np.abs(x - position) <= max(np.ptp(x) / 30, np.abs(x - position).min())
        tip = position, fitted[under_label].max()
        plot.annotate(
            f"{position:.5g}", tip, (0, 7), textcoords="offset points", ha="center", size=7,
            color=colour, rotation=90 * (len(curves) > 5),
        )  # fmt: skip
    plot.set_ylim(top=plot.get_ylim()[1] + 0.15 * np.ptp(fit.y))
    plot.legend()


def draw_windows(
    labels: Labels,
    x: np.ndarray,
    rows: np.ndarray,
    windows: np.ndarray,
    names: Sequence[str],
    figure: Figure,
) -> None:
    plot = figure.subplots()
    plot_rows(plot, labels, x, rows, key=[plot])
    for number, (low, high) in enumerate(windows):
        name = names[number] if names else ""
        if name != "other":
            colour = _STRUCTURE_COLOURS.get(name, style.COLOURS[number % len(style.COLOURS)])
            shown = name if name not in names[:number] else ""
            plot.axvspan(low, high, color=colour, alpha=0.2, linewidth=0, label=shown)
    if names:
        plot.legend()
    plot.set_ylabel(labels.quantity)
    labels.put_on(plot, x)


def draw_exchange(
    labels: Labels, x: np.ndarray, rows: np.ndarray, points: np.ndarray, rate: float, figure: Figure
) -> None:
    left, right = figure.subplots(1, 2, width_ratios=(3, 2))
    plot_rows(left, labels, x, rows, key=[left])
    left.set_ylabel(labels.quantity)
    labels.put_on(left, x)
    times, title = labels.of_rows(len(rows))
    line = rate * times + np.nanmedian(points - rate * times)
    right.plot(times, points, "o", color=style.INK)
    right.plot(times, line, color=style.VERMILION, label=f"k = {rate:.4g}")
    right.set(xlabel=title, ylabel="ln(r(0) / r(t))")
    right.legend()

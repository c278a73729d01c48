"""Figures of narrowed spectra, and of the analyses of protein UV spectra."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gifalike.kernels.fit_statistics import proportion
from gifalike.plotting import style
from gifalike.plotting.bands import Labels, plot_rows

if TYPE_CHECKING:
    from matplotlib.figure import Figure


_MOST_MARKS = 30


def draw_narrowing(
    labels: Labels,
    x: np.ndarray,
    measured: np.ndarray,
    narrowed: np.ndarray,
    title: str,
    reliable: tuple[float, float],
    peaks: Sequence[tuple[Any, ...]],
    figure: Figure,
) -> None:
    """`peaks` holds the position, the height and the note of each."""
    top, bottom = plots = figure.subplots(2, sharex=True, height_ratios=(2, 3))
    plot_rows(top, labels, x, measured, key=plots)
    plot_rows(bottom, labels, x, narrowed, colour=style.BLUE)
    low, high = (x[-1], x[-1]) if np.isnan(reliable[0]) else reliable
    for ends, name in (((x[0], low), "unreliable"), ((high, x[-1]), "")):
        bottom.axvspan(*ends, color=style.GREY, alpha=0.15, linewidth=0, label=name)
    if len(measured) == 1 and len(peaks) <= _MOST_MARKS:
        for position, height, note in peaks:
            bottom.annotate(
                f"{position:.5g}" + "?" * bool(note), (position, height), (0, 3),
                textcoords="offset points", ha="center", size=7, rotation=90,
                color=style.GREY if note else style.INK,
            )  # fmt: skip
        bottom.margins(y=0.3)
    bottom.legend()
    top.set_ylabel(labels.quantity)
    bottom.set_ylabel(title)
    labels.put_on(bottom, x)


def draw_scattering(
    labels: Labels,
    x: np.ndarray,
    measured: np.ndarray,
    scattered: np.ndarray,
    region: np.ndarray,
    figure: Figure,
) -> None:
    plot = figure.subplots()
    plot.axvspan(region[0], region[1], color=style.GREY, alpha=0.15, linewidth=0, label="fitted")
    plot.axhline(0, color=style.GREY, linewidth=0.5)
    for row in range(0, len(measured), -(-len(measured) // 20)):
        first = row == 0
        plot.plot(x, measured[row], color=style.GREY, label="measured" * first)
        plot.plot(x, scattered[row], "--", color=style.VERMILION, label="scattering" * first)
    plot_rows(plot, labels, x, measured - scattered, "corrected", style.BLUE, key=[plot])
    plot.set_ylabel(labels.quantity)
    plot.legend()
    labels.put_on(plot, x)


def draw_quantitation(
    labels: Labels,
    x: np.ndarray,
    curves: np.ndarray,
    amounts: np.ndarray,
    standards: np.ndarray,
    samples: np.ndarray,
    figure: Figure,
) -> None:
    plots = figure.subplots(1, 2 if len(amounts) else 1, squeeze=False)[0]
    plot_rows(plots[0], labels, x, curves, colour=style.BLUE, key=plots[:1])
    plots[0].set_ylabel("Fine structure")
    labels.put_on(plots[0], x)
    if len(amounts):
        slope = proportion(amounts, standards)[0]
        plots[1].axline((0, 0), slope=slope, color=style.GREY)
        plots[1].plot(amounts, standards, "o", color=style.INK, label="standards")
        plots[1].plot(samples / slope, samples, "x", color=style.VERMILION, label="samples")
        plots[1].set(xlabel="Amount", ylabel="Signal")
        plots[1].legend()


def draw_tracks(
    labels: Labels,
    x: np.ndarray,
    narrowed: np.ndarray,
    positions: np.ndarray,
    heights: np.ndarray,
    figure: Figure,
) -> None:
    plots = figure.subplot_mosaic("AB;AC", width_ratios=(3, 2))
    plot_rows(plots["A"], labels, x, narrowed, key=[plots["A"]])
    plots["A"].set_ylabel("Narrowed")
    labels.put_on(plots["A"], x)
    values, title = labels.of_rows(len(narrowed))
    plots["B"].plot(values, positions, "o-", markersize=3)
    plots["B"].set_ylabel(style.axis_title("Position", labels.unit))
    plots["C"].plot(values, heights, "o-", markersize=3)
    plots["C"].set(xlabel=title, ylabel="Height")

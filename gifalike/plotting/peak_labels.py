"""The peak table on a figure. Every peak gets a marker; labels go to the highest that have room."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from gifalike.plotting import style
from gifalike.plotting.scene import Pin, Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Annotation

_MOST_LABELS = 150
_MOST_TRIED = 2000
_LINE_POINTS = 7.5  # the height of a line of small text
_LETTER_POINTS = 4.0


def _pins(scene: Scene) -> list[Pin]:
    if scene.pannable:
        return sorted(scene.pins, key=lambda pin: -abs(pin.height))
    return scene.pins_on_view()


def _keep_labelled(plot: Axes, label: Callable[[], list[Annotation]]) -> None:
    """Label now, and again whenever the limits change."""
    labels = label()

    def relabel(_: Axes) -> None:
        for old in labels:
            old.remove()
        labels[:] = label()

    plot.callbacks.connect("xlim_changed", relabel)
    plot.callbacks.connect("ylim_changed", relabel)


def _with_room(plot: Axes, x: np.ndarray, y: np.ndarray, sizes: np.ndarray) -> list[int]:
    """Choose, in order, the labels on view whose boxes, in points, meet no earlier one."""
    pixels = plot.transData.transform(np.column_stack([x, y]))
    low, high = plot.bbox.padded(1).get_points()
    inside = np.all((pixels >= low) & (pixels <= high), axis=1)
    lows = pixels * 72 / plot.figure.dpi
    highs, chosen = lows + sizes, list[int]()
    for number in np.flatnonzero(inside)[:_MOST_TRIED].tolist():
        meets = (lows[chosen] < highs[number]) & (lows[number] < highs[chosen])
        if len(chosen) < _MOST_LABELS and not meets.all(axis=1).any():
            chosen.append(number)
    return chosen


def mark_on_trace(plot: Axes, scene: Scene, values: np.ndarray) -> None:
    """Put a tick above each peak, and its name or position above that."""
    if not (pins := _pins(scene)):
        return
    (ruler,), indices = scene.rulers, np.array([pin.position[0] for pin in pins])
    x = ruler.at_index(indices)
    tops = values[np.clip(np.rint((indices - 1) / ruler.step), 0, len(values) - 1).astype(int)]
    (ticks,) = plot.plot(
        [], [], linestyle="", marker="|", markersize=4, markeredgewidth=0.6, color=style.VERMILION
    )

    def label() -> list[Annotation]:
        bottom, top = plot.get_ylim()
        y = np.clip(tops, max(bottom, min(0.0, top)), top - 0.14 * (top - bottom))
        y += 0.02 * (top - bottom)
        ticks.set_data(x, y)
        decimals = min(max(0, 3 - math.floor(math.log10(3 * np.ptp(plot.get_xlim())))), 8)
        return [
            plot.annotate(
                style.printable(pins[n].name) or f"{x[n]:.{decimals}f}", (x[n], y[n]), (0, 4),
                textcoords="offset points", rotation=90, ha="center", va="bottom",
                fontsize=6.5, color=style.INK, in_layout=False, parse_math=False,
            )
            for n in _with_room(plot, x, y, np.array([_LINE_POINTS, np.inf]))
        ]  # fmt: skip

    _keep_labelled(plot, label)


def mark_on_map(plot: Axes, scene: Scene) -> None:
    """Put a marker on each peak, and its name or number beside it."""
    if not (pins := _pins(scene)):
        return
    y, x = (r.at_index([pin.position[n] for pin in pins]) for n, r in enumerate(scene.rulers))
    plot.plot(
        x, y, linestyle="", marker=scene.marker, markersize=3.5, markeredgewidth=0.5,
        color=style.INK, markerfacecolor="none",
    )  # fmt: skip
    texts = [style.printable(pin.name) or str(pin.number) for pin in pins]
    sizes = np.array([(_LETTER_POINTS * len(text) + 1, _LINE_POINTS) for text in texts])

    def label() -> list[Annotation]:
        return [
            plot.annotate(
                texts[n], (x[n], y[n]), (2.5, 2.5), textcoords="offset points",
                fontsize=6, color=style.INK, in_layout=False, parse_math=False,
            )
            for n in _with_room(plot, x, y, sizes)
        ]  # fmt: skip

    _keep_labelled(plot, label)

"""Figures of one spectrum or FID, and of a series of them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gifalike.kernels.sampled import largest
from gifalike.plotting import style
from gifalike.plotting.peak_labels import mark_on_trace
from gifalike.plotting.scene import Scene
from gifalike.plotting.thinning import envelope

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLUMNS = 2000  # a little more than the pixels across a figure
_MOST_COLUMNS_IN_ALL = 60_000
_NAMED_COLOURS = (*style.COLOURS, style.INK, style.GREY)
_FEW_POINTS = 40  # so few are measurements, and each gets a dot


def add_traces(
    plot: Axes, x: np.ndarray, rows: np.ndarray, colours: Sequence[Any], **look: Any
) -> Callable[[Axes], None]:
    """Draw a line for each row, thinned to the limits of the x axis now and when they change.

    Return the function that thins them, to call if the rows change.
    """
    lines = [plot.plot([], [], color=colour, **look)[0] for colour in colours]
    columns = max(min(_COLUMNS, _MOST_COLUMNS_IN_ALL // len(rows)), 200)

    def thin(plot: Axes) -> None:
        low, high = sorted(plot.get_xlim())
        (near,) = np.nonzero((x >= low) & (x <= high))
        part = slice(max(near[0] - 1, 0), near[-1] + 2) if len(near) else slice(None)
        for line, row in zip(lines, rows, strict=True):
            kept = envelope(row[part], columns)
            line.set_data(x[part][kept], row[part][kept])

    thin(plot)
    plot.callbacks.connect("xlim_changed", thin)
    return thin


def _limits(values: np.ndarray, scale: float, headroom: float = 0.04) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    low, high = (float(finite.min()), float(finite.max())) if finite.size else (0.0, 0.0)
    if scale > 1:  # magnify about the baseline, which need not be at zero
        base = float(np.median(finite)) if finite.size else 0.0
        reach = max(high - base, base - low) / scale
        low, high = max(low, base - reach), min(high, base + reach)
    elif scale < 1:
        high = low + (high - low) / scale
    span = high - low if high - low > 1e-12 * abs(high) else abs(high) or 1.0
    return low - 0.04 * span, high + headroom * span


def _has_dots(scene: Scene) -> bool:
    return scene.values.shape[-1] <= _FEW_POINTS


def _look(scene: Scene) -> dict[str, Any]:
    marker = "o" if _has_dots(scene) else ""
    return {
        "linewidth": 0.55 if scene.shown.size > 6000 else 0.9,
        "marker": marker,
        "markersize": 3,
    }


def draw_trace(figure: Figure, scene: Scene) -> Axes:
    plot, (ruler,) = figure.add_subplot(), scene.rulers
    ruler.apply(plot, "x", margin=0.02 if _has_dots(scene) else 0)
    factor, title = style.value_scale(scene.quantity, largest(scene.shown))
    plot.set_ylabel(title)
    x, values = ruler.coordinates, scene.values / factor
    on_view = [values[ruler.shown]]
    add_traces(plot, x, values[None], [style.BLUE], label="real", zorder=2, **_look(scene))
    if scene.imaginary is not None:
        behind = scene.imaginary / factor
        add_traces(
            plot, x, behind[None], [style.ORANGE], label="imaginary", zorder=1, **_look(scene)
        )
        on_view.append(behind[ruler.shown])
        for handle in plot.legend(loc="upper right").get_lines():
            handle.set_linewidth(1.5)
    for layer in scene.layers:
        at, heights = ruler.at_index(layer.indices[0]), layer.values / factor
        look = {"marker": layer.marker, "linewidth": 0 if layer.marker else 0.8}
        add_traces(plot, at, heights[None], [layer.colour], **look)
        on_view.append(heights[(at >= ruler.ends[0]) & (at <= ruler.ends[1])])
    headroom = 0.17 if scene.pins_on_view() else 0.04
    plot.set_ylim(_limits(np.concatenate(on_view), scene.scale, headroom))
    mark_on_trace(plot, scene, values)
    return plot


def draw_series(figure: Figure, scene: Scene) -> Axes:
    """Overlay or stack the rows, in the colours of their values."""
    plot, (series, ruler) = figure.add_subplot(), scene.rulers
    ruler.apply(plot, "x", margin=0.02 if _has_dots(scene) else 0)
    factor, title = style.value_scale(scene.quantity, largest(scene.shown))
    levels = series.coordinates[series.shown]
    order = np.argsort(levels, kind="stable")
    levels, rows = levels[order], scene.values[series.shown][order] / factor
    low, high = _limits(rows[:, ruler.shown], scene.scale)
    if scene.kind == "stack" and len(rows) > 1:
        step = (high - low) * max(0.02, min(0.6, 3 / len(rows)))
        rows = rows + step * np.arange(len(rows))[:, None]
        if scene.scale == 1:
            low, high = _limits(rows[:, ruler.shown], 1)
        else:
            high += step * (len(rows) - 1)
        plot.set_yticks([])
        plot.spines["left"].set_visible(False)
        title = f"{scene.quantity or 'Intensity'}, offset"
    plot.set(ylim=(low, high), ylabel=title)
    names = scene.row_names[series.shown]
    is_named = any(names) and len(names) <= len(_NAMED_COLOURS)
    if is_named:
        colours = list(_NAMED_COLOURS[: len(names)])
    else:
        colours = list(
            _colour_bar(figure, plot, levels, style.axis_title(series.label, series.unit))
        )
    add_traces(plot, ruler.coordinates, rows[::-1], colours[::-1], **_look(scene))
    if is_named:  # the top of the legend is the top of a stack
        texts = [f" {name[:40]}" for name in reversed(names)]  # a leading _ would hide an entry
        plot.legend(plot.lines, texts, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)
    return plot


def _colour_bar(figure: Figure, plot: Axes, levels: np.ndarray, title: str) -> np.ndarray:
    """Add the key to rising values, and return the colour of each.

    A short series gets a band for each value, so that values that crowd at one end, as delays
    and concentrations do, can still be told apart.
    """
    distinct, ranks = np.unique(levels, return_inverse=True)
    if len(distinct) > 40:
        key = style.series_colours(levels)
        figure.colorbar(key, ax=plot, label=title, aspect=30, pad=0.02).outline.set_visible(False)
        return key.to_rgba(levels)
    key = style.series_colours(np.array([-0.5, len(distinct) - 0.5]))
    key.set_cmap(key.get_cmap().resampled(len(distinct)))
    bar = figure.colorbar(key, ax=plot, label=title, aspect=30, pad=0.02)
    ticks = np.arange(0, len(distinct), -(-len(distinct) // 20))
    bar.set_ticks(list(ticks), labels=_distinct_texts(distinct[ticks]))
    bar.outline.set_visible(False)
    return key.to_rgba(ranks)


def _distinct_texts(values: np.ndarray) -> list[str]:
    for digits in range(4, 18):
        texts = [f"{float(f'{value:.{digits}g}'):.{max(digits, 6)}g}" for value in values]
        if len(set(texts)) == len(texts):
            break
    return texts

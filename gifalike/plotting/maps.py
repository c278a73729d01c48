"""Figures of 2D data as contours or as an image, and of 3D data by projections."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from gifalike.kernels.sampled import largest
from gifalike.plotting import contours, style
from gifalike.plotting.peak_labels import mark_on_map
from gifalike.plotting.scene import Ruler, Scene
from gifalike.plotting.thinning import pooled, skyline

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LEVELS = 12
_LEAST_RATIO = 1.3
_MOST_CONTOURED = 2048  # points on an axis
_MOST_CELLS = 600  # on an axis of an image, so that each gets at least a pixel
_MOST_CROSSINGS = 400_000  # of the grid by the lowest level
_MOST_VECTOR_POINTS = 300_000


def levels_of(scene: Scene, floor: float) -> np.ndarray:
    """Choose the positive levels: from the noise floor to the top of the view."""
    top = largest(scene.shown)
    if not top:
        return np.empty(0)
    count = scene.level_count or _LEVELS
    broad = floor > top / 2  # no baseline to speak of, or nothing but noise
    lowest = scene.lowest or (top / (count + 0.5) if broad else floor) / scene.scale
    if broad and scene.lowest is None:
        ratio = 1.0
    else:
        ratio = max(_LEAST_RATIO, (top / lowest) ** (1 / count) if lowest else 0)
    return contours.rising_levels(lowest, count, scene.level_ratio or ratio)


def _framed(plot: Axes, vertical: Ruler, horizontal: Ruler) -> None:
    plot.spines[:].set_visible(True)
    horizontal.apply(plot, "x")
    vertical.apply(plot, "y")


def _part(scene: Scene, most: int) -> tuple[np.ndarray, list[np.ndarray]]:
    """Return the values to draw, and the points of the whole data at which they lie."""
    if scene.pannable and max(scene.values.shape) <= most:
        return pooled(scene.values, most)
    parts = []
    for ruler in scene.rulers:  # in a window, leave room to pan
        margin = max(0, most - (ruler.shown.stop - ruler.shown.start)) // 2 * scene.pannable
        parts.append(slice(max(0, ruler.shown.start - margin), ruler.shown.stop + margin))
    values, points = pooled(scene.values[tuple(parts)], most)
    return values, [along + part.start for along, part in zip(points, parts, strict=True)]


def _add_contours(
    plot: Axes, values: np.ndarray, places: list[np.ndarray], levels: np.ndarray, colour: str
) -> None:
    """`places` holds the coordinate of each row, then of each column."""
    while len(levels) and _crossings(values, levels[0]) > _MOST_CROSSINGS:
        levels = levels[1:]  # it would be solid ink, and take minutes
    points = contours.all_lines(values, levels)
    y, x = (np.interp(points[:, 1 - n], np.arange(len(at)), at) for n, at in enumerate(places))
    plot.plot(
        x, y, color=colour, linewidth=0.4, solid_capstyle="round", snap=False,
        rasterized=len(points) > _MOST_VECTOR_POINTS,
    )  # fmt: skip


def _crossings(values: np.ndarray, level: float) -> int:
    above = values > level
    return int(np.count_nonzero(above[:, 1:] != above[:, :-1]))


def _contour_plot(plot: Axes, scene: Scene, levels: np.ndarray) -> None:
    _framed(plot, *scene.rulers)
    values, points = _part(scene, _MOST_CONTOURED)
    places = [ruler.at_point(along) for ruler, along in zip(scene.rulers, points, strict=True)]
    for sign, colour in ((-1, style.NEGATIVE), (1, style.POSITIVE)):
        if scene.sign in (0, sign):
            _add_contours(plot, values, places, sign * levels, colour)
    mark_on_map(plot, scene)


def _add_layers(plot: Axes, scene: Scene, levels: np.ndarray) -> None:
    for layer in scene.layers:
        places = [r.at_index(at) for r, at in zip(scene.rulers, layer.indices, strict=True)]
        for sign in (-1, 1) if layer.sign == 0 else (layer.sign,):
            _add_contours(
                plot, layer.values, places, sign * levels[: layer.level_count], layer.colour
            )


def draw_contours(figure: Figure, scene: Scene) -> Axes:
    plot = figure.add_subplot()
    levels = levels_of(scene, contours.noise_floor(scene.values))
    _contour_plot(plot, scene, levels)
    _add_layers(plot, scene, levels)
    _add_key(plot, scene, levels)
    return plot


def _add_key(plot: Axes, scene: Scene, levels: np.ndarray) -> None:
    """Say which colour is which sign, if both are on view."""
    shown = scene.shown
    if scene.sign or not len(levels) or not np.any(shown < -levels[0]):
        return
    for label, colour in (("positive", style.POSITIVE), ("negative", style.NEGATIVE)):
        plot.plot([], [], color=colour, linewidth=1.5, label=label)
    plot.legend(
        loc="lower right", bbox_to_anchor=(1, 1), ncols=2, borderaxespad=0.1, handlelength=1.2
    )


def draw_image(figure: Figure, scene: Scene) -> Axes:
    from matplotlib.colors import LinearSegmentedColormap

    plot = figure.add_subplot()
    factor, title = style.value_scale(scene.quantity, largest(scene.shown))
    values, points = _part(scene, _MOST_CELLS)
    values, shown = values / factor, scene.shown[np.isfinite(scene.shown)] / factor
    edges = []
    for number, (ruler, along) in enumerate(zip(scene.rulers, points, strict=True)):
        places = ruler.at_point(along)
        order = np.argsort(places, kind="stable")
        values = np.take(values, order, number)
        edges.append(_edges(places[order]))
    low, high = (shown.min(), shown.max()) if shown.size else (0.0, 0.0)
    look: dict[str, Any]
    if scene.sign == 0 and low > -0.05 * high:
        look = {"cmap": "viridis", "vmin": low, "vmax": low + ((high - low) or 1) / scene.scale}
    else:
        negative = ["white"] * 2 if scene.sign > 0 else ["#6B2A00", style.NEGATIVE]
        positive = ["white"] * 2 if scene.sign < 0 else [style.POSITIVE, "#002F4D"]
        colours = LinearSegmentedColormap.from_list("signs", [*negative, "white", *positive], 255)
        reach = (max(high, -low) or 1) / scene.scale
        look = {"cmap": colours, "vmin": -reach, "vmax": reach}
    mesh = plot.pcolormesh(edges[1], edges[0], values, rasterized=True, **look)
    figure.colorbar(mesh, ax=plot, label=title, aspect=30, pad=0.02).outline.set_visible(False)
    _framed(plot, *scene.rulers)
    if scene.layers:
        _add_layers(plot, scene, levels_of(scene, contours.noise_floor(scene.values)))
    mark_on_map(plot, scene)
    return plot


def _edges(middles: np.ndarray) -> np.ndarray:
    if len(middles) == 1:
        return middles[0] + np.array([-1, 1]) * (abs(middles[0]) / 10 or 1.0)
    return np.concatenate([middles[:1], (middles[1:] + middles[:-1]) / 2, middles[-1:]])


def draw_projections(figure: Figure, scene: Scene) -> None:
    """Contour the skyline of the view along each of the three axes."""
    floor = contours.noise_floor(scene.values)
    for plot, hidden in zip(figure.subplots(1, 3), range(3), strict=True):
        kept = [number for number in range(3) if number != hidden]
        depth = scene.values[(slice(None),) * hidden + (scene.rulers[hidden].shown,)]
        if scene.sign:
            values = (np.fmax if scene.sign > 0 else np.fmin).reduce(depth, hidden)
        else:
            values = skyline(depth, hidden)
        pins = [
            pin._replace(position=tuple(pin.position[number] for number in kept))
            for pin in scene.pins_on_view()
        ]
        rulers = tuple(scene.rulers[number] for number in kept)
        face = replace(scene, values=values, rulers=rulers, pins=pins)
        # A projection piles the ridges and tails of every plane on one another.
        crowded = float(np.quantile(np.abs(np.nan_to_num(values)), 0.95))
        _contour_plot(plot, face, levels_of(face, max(floor, crowded)))
        plot.set_title(f"along F{hidden + 1}", fontsize=8)

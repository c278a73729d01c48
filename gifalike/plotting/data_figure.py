"""The figure of a data set."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from gifalike.plotting import maps, traces
from gifalike.plotting.scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_DRAWINGS = {
    "trace": (traces.draw_trace, (6.7, 3.6)),
    "overlay": (traces.draw_series, (6.7, 4.0)),
    "stack": (traces.draw_series, (6.7, 4.8)),
    "contours": (maps.draw_contours, (6.0, 5.4)),
    "image": (maps.draw_image, (6.5, 5.0)),
    "projections": (maps.draw_projections, (9.0, 3.2)),
}
_FAR = 1e9  # an index; Matplotlib overflows on marks that lie much further out


def size_inches(scene: Scene) -> tuple[float, float]:
    return _DRAWINGS[scene.kind][1]


def draw_scene(figure: Figure, scene: Scene) -> Axes | None:
    """Fill an empty figure. Return its plot, unless it has several."""
    plot = _DRAWINGS[scene.kind][0](figure, scene)
    if plot is not None and scene.kind not in ("overlay", "stack"):
        _add_marks(plot, scene)
    return plot


def _add_marks(plot: Axes, scene: Scene) -> None:
    for mark in scene.marks:
        x, y = scene.rulers[-1].at_index(np.clip(mark.x, -_FAR, _FAR)), np.clip(mark.y, -_FAR, _FAR)
        if len(scene.rulers) == 1:
            y, transform = y / 100, plot.get_xaxis_transform()
        else:
            y, transform = scene.rulers[0].at_index(y), plot.transData
        if mark.text:
            plot.annotate(
                mark.text, (x[0], y[0]), xycoords=transform, color=mark.colour, fontsize=8,
                annotation_clip=True, in_layout=False,
            )  # fmt: skip
        else:
            plot.plot(
                x, y, transform=transform, color=mark.colour, scalex=False, scaley=False,
                linewidth=0 if mark.marker else 0.8, marker=mark.marker, markerfacecolor="none",
            )  # fmt: skip

"""Build-up curves with their fits."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.plotting.style import BLUE, GREY, INK, SIZE_INCHES, VERMILION

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_PANELS = 12
_LONGEST_NAME = 30


class Panel(NamedTuple):
    """One curve. Times are in seconds; a number that is not known is NaN."""

    name: str
    measured: np.ndarray
    fitted: np.ndarray  # at the smooth times
    rate: float
    distance: float
    error: float
    note: str


def draw_curves(
    figure: Figure, *, title: str, times: np.ndarray, smooth: np.ndarray, panels: Sequence[Panel]
) -> None:
    columns = 2 if len(panels) == 4 else min(len(panels), 3)
    rows = -(-len(panels) // columns)
    figure.set_size_inches(SIZE_INCHES[0], max(SIZE_INCHES[1] - (columns > 1), 1.8 * rows + 0.8))
    for place, panel in enumerate(panels, 1):
        _draw_panel(figure.add_subplot(rows, columns, place), 1e3 * times, 1e3 * smooth, panel)
    figure.suptitle(title, x=0.01, ha="left", fontsize=10)
    figure.supxlabel("Mixing time (ms)", fontsize=9)
    figure.supylabel("Volume", fontsize=9)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="upper right", ncols=3)


def _draw_panel(plot: Axes, times_ms: np.ndarray, smooth_ms: np.ndarray, panel: Panel) -> None:
    plot.axhline(0, color=GREY, linewidth=0.5)
    plot.plot(times_ms, panel.measured, "o", color=INK, markersize=3, label="data", zorder=3)
    plot.plot(smooth_ms, panel.fitted, color=BLUE, label="fit")
    plot.set_xlim(left=0)
    plot.set_ylim(plot.get_ylim())  # the tangent may run off the top
    tangent = -panel.rate * smooth_ms / 1e3
    plot.plot(smooth_ms, tangent, "--", color=VERMILION, label="slope at zero")
    found = f"{panel.distance:.2f} ± {panel.error:.2f} Å".replace(" ± nan", "")
    if panel.error == 0:
        found = f"{panel.distance:.2f} Å, given"
    elif np.isnan(panel.distance):
        found = "" if np.isnan(panel.rate) else f"{panel.rate:.3g} /s"
    remarks = ", ".join(filter(None, (found, panel.note)))
    plot.set_title(f"{panel.name[:_LONGEST_NAME]}\n{remarks}", fontsize=8.5)

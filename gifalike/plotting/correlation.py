"""Figures of correlation maps, and of a fit for delays."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.kernels.correlation import map_fit, maps, model
from gifalike.kernels.correlation.delays import Delays
from gifalike.kernels.correlation.preparation import averaged
from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

_MOST_POINTS = 600
_MOST_TRACES = 25
_LEVELS = 8


class Side(NamedTuple):
    """The series along one side of a map, with no more points than a figure shows."""

    axis: Axis
    x: np.ndarray
    rows: np.ndarray

    @classmethod
    def of(cls, axis: Axis, x: np.ndarray, rows: np.ndarray) -> Side:
        count = -(-len(x) // _MOST_POINTS)
        return cls(axis, averaged(x, count), averaged(rows, count))


def draw_maps(first: Side, second: Side, levels: tuple[float, float], figure: Figure) -> None:
    """Draw both maps, F1 upwards, with the spectra that were correlated in the margins."""
    figure.set_size_inches(8.5, 4.8)
    grid = figure.add_gridspec(2, 3, width_ratios=(4, 4, 1), height_ratios=(1, 4))
    margin = figure.add_subplot(grid[1, 2])
    _draw_traces(margin, first, upright=True)
    kinds = {"Synchronous": maps.synchronous, "Asynchronous": maps.asynchronous}
    for column, ((title, correlate), level) in enumerate(zip(kinds.items(), levels, strict=True)):
        top = figure.add_subplot(grid[0, column])
        _draw_traces(top, second, upright=False)
        top.set_title(title)
        plot = figure.add_subplot(grid[1, column], sharex=top, sharey=margin)
        values = correlate(first.rows, second.rows)
        colours = _draw_map(plot, first, second, values, level, np.abs(values).max())
        if colours:
            bar = figure.colorbar(colours, ax=plot, location="bottom", aspect=35, pad=0.02)
            top_value = colours.get_clim()[1]
            bar.set_ticks([-top_value, 0, top_value], labels=_signed(top_value))
        if column:
            plot.set_ylabel("")
            plot.tick_params(labelleft=False)


def _signed(top: float) -> list[str]:
    return [f"−{top:.2g}", "0", f"{top:.2g}"]


def _some(count: int) -> np.ndarray:
    return np.linspace(0, count - 1, min(count, _MOST_TRACES)).round().astype(int)


def _draw_traces(plot: Axes, side: Side, upright: bool) -> None:
    shown = _some(len(side.rows))
    for row, colour in zip(
        side.rows[shown], style.series_colours(shown).to_rgba(shown), strict=True
    ):
        plot.plot(*((row, side.x) if upright else (side.x, row)), color=colour, linewidth=0.6)
    plot.set_axis_off()


def _draw_map(
    plot: Axes, first: Side, second: Side, values: np.ndarray, level: float, top: float
) -> ScalarMappable | None:
    """Fill contours from the threshold `level` to `top`, and return their colours."""
    from matplotlib.colors import LinearSegmentedColormap

    plot.spines[:].set_visible(True)
    filled = None
    if top > level and min(values.shape) > 1:
        upper = np.linspace(max(level, 1e-3 * top), top, _LEVELS + 1)
        bounds = np.concatenate([-upper[::-1], upper])
        shades = [style.NEGATIVE, "white", style.POSITIVE]
        colours = LinearSegmentedColormap.from_list("signed", shades)
        shown = values.clip(-top, top)
        filled = plot.contourf(second.x, first.x, shown, bounds, cmap=colours, vmin=-top, vmax=top)
        for sign, colour in ((1, style.POSITIVE), (-1, style.NEGATIVE)):
            if (sign * shown).max() > upper[0]:
                plot.contour(second.x, first.x, sign * shown, upper, colors=colour, linewidths=0.3)
    else:
        plot.text(0.5, 0.5, "nothing above the threshold", ha="center", transform=plot.transAxes)
    for side, which, set_limits in ((second, "x", plot.set_xlim), (first, "y", plot.set_ylim)):
        if len(side.x) > 1:
            set_limits(side.x[0], side.x[-1])
        style.label_data_axis(plot, side.axis, which)
    if np.array_equal(first.x, second.x):
        plot.plot(first.x[[0, -1]], first.x[[0, -1]], color=style.GREY, linewidth=0.5)
    return filled


def draw_delays(
    found: Delays, axis: Axis, x: np.ndarray, along: Axis, height: float, figure: Figure
) -> None:
    """Draw the fit and each band's progress, above the measured and the two modelled maps.

    `x` and `height` undo the scaling of the fit, and `along` holds the series values.
    """
    figure.set_size_inches(8.5, 6)
    halves = figure.add_gridspec(2, 1)
    spectra, progress = np.ravel(
        halves[0].subgridspec(1, 2, width_ratios=(3, 2)).subplots(squeeze=False)
    )
    problem = found.problem
    data = problem.changes(problem.rows)
    fitted = data + problem.misses(found.bands)
    shown = _some(len(data))
    for row, colour in zip(shown, style.series_colours(shown).to_rgba(shown), strict=True):
        spectra.plot(x, height * data[row], ".", color=colour, markersize=1.5)
        spectra.plot(x, height * fitted[row], color=colour, linewidth=0.6)
    spectra.set_title("Changes from the mean, and fit" if problem.static else "Spectra and fit")
    style.label_data_axis(spectra, axis)

    def in_units(scaled: np.ndarray) -> np.ndarray:
        return x[0] + np.ptp(x) * (scaled - problem.x[0]) / np.ptp(problem.x)

    _draw_progress(progress, found, in_units(found.bands.positions[:, 1]), along)
    thinned = problem.thinned()
    side, measured = Side(axis, in_units(thinned.x), thinned.rows), map_fit.measured_map(thinned)
    empty = maps.ROUNDING * maps.synchronous(thinned.rows).max()
    level, top = max(maps.threshold(measured, 0.01), empty), np.abs(measured).max()
    panels = {"Asynchronous map": measured}
    for title, bands in (("With delays", found.bands), ("Without", found.in_step)):
        values = map_fit.model_map(thinned, bands)
        panels[f"{title}: cosine {maps.similarity(measured, values):.4f}"] = values
    plots = halves[1].subgridspec(1, 3).subplots(sharex=True, sharey=True, squeeze=False)[0]
    for plot, (title, values) in zip(plots, panels.items(), strict=True):
        _draw_map(plot, side, side, values, level, top)
        plot.set_title(title)
        plot.label_outer()


def _draw_progress(plot: Axes, found: Delays, positions: np.ndarray, along: Axis) -> None:
    times = np.linspace(-model.HALF_SPAN, model.HALF_SPAN, 200)
    values = np.linspace(along.coordinates(0)[0], along.coordinates(0)[-1], len(times))
    for number, (position, curve) in enumerate(
        zip(positions, found.bands.progress(times), strict=True)
    ):
        dashes = ("-", "--", "-.", ":")[number % 4]
        plot.plot(values, 100 * curve, dashes, label=f"{position:.5g}")
    plot.legend(loc="best")
    chance = f"= {found.p_value:.2g}" if found.p_value > 1e-9 else "< 10⁻⁹"
    plot.set(title=f"Progress of each band (p {chance})", ylabel="Change done (%)")
    plot.set_xlabel(style.axis_title(along.label, along.unit) or "Series value")

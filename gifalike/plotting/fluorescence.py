"""The figure of a decomposition: spectra and components, residuals, Stern-Volmer plot."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from gifalike.kernels.fluorescence.bands import bands
from gifalike.kernels.fluorescence.decomposition import Decomposition
from gifalike.kernels.fluorescence.free_fit import heights_at
from gifalike.kernels.fluorescence.phreq import PhreqFit
from gifalike.kernels.fluorescence.quenching import Series
from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BAND_COLOURS = (style.BLUE, style.VERMILION, style.PURPLE)


def draw_decomposition(given: Series, found: Decomposition, quantity: str, figure: Figure) -> None:
    """`given` is the series before its outliers were treated."""
    several = len(given.spectra) > 1
    figure.set_size_inches(7.5 if several else 5.5, 5)
    columns = figure.add_gridspec(1, 1 + several, width_ratios=[3, 2][: 1 + several])
    rows = columns[0].subgridspec(2, 1, height_ratios=(3, 1))
    upper = figure.add_subplot(rows[0])
    lower = figure.add_subplot(rows[1], sharex=upper)
    upper.label_outer()
    _draw_spectra(upper, lower, given, found)
    upper.set_ylabel(quantity or "Fluorescence")
    if not several:
        return
    side = columns[1].subgridspec(2 if found.phreq else 1, 1)
    draw_heights = _draw_free_heights if given.activities is None else _draw_stern_volmer
    draw_heights(figure.add_subplot(side[0]), found)
    if found.phreq:
        _draw_phase_plane(figure.add_subplot(side[1]), found.phreq)


def _draw_spectra(upper: Axes, lower: Axes, given: Series, found: Decomposition) -> None:
    best, series, scale = found.best, found.series, found.scale
    smooth = np.linspace(given.wavelengths[0], given.wavelengths[-1], 300)
    misses = 100 * (series.spectra - best.model(series.wavelengths)) / series.spectra[0].max()
    rows = np.arange(len(misses))
    colours = style.series_colours(rows).to_rgba(rows)
    for data, model, miss, colour in zip(
        series.spectra, best.model(smooth), misses, colours, strict=True
    ):
        upper.plot(series.wavelengths, scale * data, ".", color=colour, markersize=2.5)
        upper.plot(smooth, scale * model, color=colour, linewidth=0.7)
        lower.plot(series.wavelengths, miss, color=colour, linewidth=0.6)
    parts = scale * best.heights[:, :1] * bands(smooth, best.positions)
    for part, position, error, colour in zip(
        parts, best.positions, best.position_errors, _BAND_COLOURS, strict=False
    ):
        label = f"{position:.1f} ± {error:.2f} nm" if error < 100 else f"{position:.1f} nm (?)"
        upper.fill_between(smooth, part, color=colour, alpha=0.12, linewidth=0)
        upper.plot(smooth, part, "--", color=colour, label=label)
    if len(found.outliers):
        wrong = np.isin(given.wavelengths, found.outliers)
        upper.set_ylim(upper.get_ylim())  # scatter may be far off the scale
        upper.plot(found.outliers, given.spectra[0, wrong], "x", color=style.INK, label="outliers")
    upper.legend(loc="upper right")
    upper.set_title("Global fit" if found.method == "global" else found.method.upper())
    lower.axhline(0, color=style.GREY, linewidth=0.6)
    lower.set_ylabel("Residual (%)")
    style.label_axis(lower, "", "nm")


def _draw_stern_volmer(plot: Axes, found: Decomposition) -> None:
    best, activities = found.best, found.series.activities
    assert activities is not None
    free = heights_at(found.series, best.positions)
    ratios = best.unquenched[:, None] / np.where(free > 0, free, np.nan)
    ends = np.array([0, activities[-1]])
    for points, constant, colour in zip(ratios, best.constants, _BAND_COLOURS, strict=False):
        plot.plot(activities, points, "o", color=colour)
        line = 1 + constant * ends
        if found.method != "global":  # its intercept is free
            line += points.mean() - 1 - constant * activities.mean()
        plot.plot(ends, line, color=colour, label=f"K = {round(constant, 3):.3g} L/mol")
    plot.legend()
    plot.set(title="Stern-Volmer plot", xlabel="Activity (mol/L)", ylabel="F₀ / F")


def _draw_free_heights(plot: Axes, found: Decomposition) -> None:
    for heights, colour in zip(found.best.heights, _BAND_COLOURS, strict=False):
        plot.plot(np.arange(len(heights)) + 1, found.scale * heights, "o-", color=colour)
    plot.set(title="Heights", xlabel="Spectrum")


def _draw_phase_plane(plot: Axes, fit: PhreqFit) -> None:
    plane = fit.plane
    plot.plot(*plane.crossings.T, color=style.INK, linewidth=0.7)
    plot.plot(*plane.points.T, "o", color=style.GREEN, markersize=3, label="spectra")
    for crossing, colour in zip(plane.crossings, _BAND_COLOURS, strict=False):
        plot.plot(*crossing, "D", color=colour)
    plot.margins(0.25)
    plot.set(xlim=plot.get_xlim(), ylim=plot.get_ylim())
    plot.plot(*plane.curve.T, color=style.GREY, label="single bands", zorder=0)
    short, middle, long = (f"F({wavelength:g})" for wavelength in plane.wavelengths)
    plot.set(title="PHREQ phase plane", xlabel=f"{short} / {middle}", ylabel=f"{long} / {middle}")
    plot.legend()

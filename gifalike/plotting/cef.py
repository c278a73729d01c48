"""Figures of the model of electrophoretic filtering. Each says that it is an estimate."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from gifalike.kernels import cef
from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FIELD = "Field in the membrane (V/cm)"


def _mark_as_estimate(figure: Figure) -> None:
    figure.suptitle("Idealised estimate", x=0.99, ha="right", color=style.GREY, fontsize=9)


def draw_stage(
    stage: cef.Stage,
    pulls: np.ndarray,
    feeds: np.ndarray,
    figure: Figure,
    field: float | None = None,
    minutes: float = 0.0,
    start: float = 1.0,
) -> None:
    """Draw the transmission against the field and, at a given field, the time course."""
    figure.set_size_inches(7.5 if minutes else 5, 3.6)
    plots = figure.subplots(1, 2 if minutes else 1, squeeze=False)[0]
    thresholds = np.nan_to_num(cef.thresholds(stage, pulls))
    fields = np.linspace(0, 1.25 * max(thresholds.max(), field or 0) or 100, 400)
    for number, (pull, threshold) in enumerate(zip(pulls, thresholds, strict=True), 1):
        (line,) = plots[0].plot(
            fields, cef.transmission(stage, pull, fields), label=f"protein {number}"
        )
        if threshold:
            plots[0].plot(threshold, 0, "^", color=line.get_color())
    plots[0].set(title="Transmission and thresholds", xlabel=_FIELD, ylabel="Filtrate / retentate")
    if field is not None:
        plots[0].axvline(field, color=style.GREY, linestyle=":", label=f"{field:g} V/cm")
    plots[0].legend()
    if field is not None and minutes:
        times = minutes * np.linspace(0, 1, 120) ** 2
        course = feeds[:, None] * cef.time_course(stage, pulls, field, times, start)
        for retentate, filtrate in zip(*course, strict=True):
            (line,) = plots[1].plot(times, retentate)
            plots[1].plot(times, filtrate, "--", color=line.get_color())
        plots[1].legend(plots[1].lines[:2], ["retentate", "filtrate"])
        plots[1].set(title="Time course", xlabel="Time (min)", ylabel="Concentration (g/L)")
    _mark_as_estimate(figure)


def draw_calibration(
    velocities: np.ndarray, fields: np.ndarray, slope: float, figure: Figure
) -> None:
    figure.set_size_inches(5, 3.6)
    plot, ends = figure.add_subplot(), np.array([0, 1.05 * velocities.max()])
    plot.plot(ends, slope * ends, label=f"k = {slope:.4g} V min/cm²")
    plot.plot(velocities, fields, "o", label="measured")
    plot.set(title="Thresholds", xlabel="Velocity (cm/min)", ylabel=_FIELD)
    plot.legend()
    _mark_as_estimate(figure)


def draw_cascade(cascade: cef.Cascade, fields: np.ndarray, figure: Figure) -> None:
    """Draw yield, purity and their product over both fields, with the chosen pair marked."""
    figure.set_size_inches(8.5, 3.4)
    highest = np.maximum(cascade.searched_fields(), 1.05 * fields)
    first, second = np.linspace(0, highest, 150).T
    yields = cascade.yields(first, second[:, None])
    own, purity = yields[..., cascade.target], cascade.purity(yields)
    panels = {"Yield": own, "Purity": purity, "Yield × purity": own * purity}
    plots = figure.subplots(1, 3, sharey=True)
    for plot, (title, values) in zip(plots, panels.items(), strict=True):
        shown = (100 * values).clip(0, 100)
        filled = plot.contourf(first, second, shown, np.linspace(0, 100, 11), cmap="Blues")
        plot.plot(*fields, "o", color=style.VERMILION, markeredgecolor="white", markersize=7)
        plot.set(title=title, xlabel="Field of stage 1 (V/cm)")
    plots[0].set_ylabel("Field of stage 2 (V/cm)")
    figure.colorbar(filled, ax=plots, label="%", pad=0.02)
    _mark_as_estimate(figure)

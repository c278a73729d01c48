"""Outlining and integrating the peaks of a table."""

from itertools import compress

import numpy as np

from gifalike.commands import require
from gifalike.commands.peaks.amoebae import integrate_amoebae
from gifalike.commands.peaks.rulers import natural_rulers
from gifalike.commands.peaks.table import (
    PICKED_1D,
    finite,
    peaks_of,
    positions_of,
    some_of,
    store_peaks,
)
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Result, Table
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.peaks import Integration, Picking
from gifalike.kernels.peaks import outlines
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


@command("integ FACTOR SLOPE THRESHOLD {RADIUS}", example=f"{PICKED_1D}  integ 20 0 0")
def integ(engine: Engine, args: Arguments) -> None:
    """Outline each peak of the 1D or 2D table, and sum the data inside, less `$shift`.

    An outline stops below the top divided by FACTOR, below THRESHOLD, where the data rise
    outwards by more than SLOPE, and in 2D at RADIUS points.

    In 1D the width becomes half the length of the outline, and the amplitude the volume divided
    by that width. Results: `number`, `name`, `position`, `from`, `to`, `volume`, `volume_error`.
    In 2D the outlines go to the amoeba map, and `mskinteg` follows.
    """
    data, state = require.dim(engine, 1, 2), engine.state(Integration)
    rules = outlines.Rules(
        args.positive("factor", state.factor),
        args.real("slope", state.slope),
        args.real("threshold", state.threshold),
    )
    radius = args.integer("radius", 3, low=0) if data.dim == 2 else 0
    require.real(data)
    picking = engine.state(Picking)
    heights = np.abs(data.values) if picking.absolute else picking.sign * data.values
    with np.errstate(over="ignore", invalid="ignore"):
        if data.dim == 1:
            _integrate_ranges(engine, heights, rules)
        else:
            tops = _tops(engine, np.floor(positions_of(peaks_of(engine), 2) + 0.5))
            by_number = {index + 1: (row, column) for index, (row, column) in tops.items()}
            amoebae = outlines.amoebae(heights, by_number, rules, radius)
            integrate_amoebae(engine, amoebae)
            state.amoebae = amoebae
    state.factor, state.slope, state.threshold = rules


def _tops(engine: Engine, points: np.ndarray) -> dict[int, list[int]]:
    """Return the point of each peak that lies on the data, by its index; all count from 0."""
    inside = ((points >= 1) & (points <= engine.current.shape)).all(axis=1)
    if outside := np.count_nonzero(~inside):
        engine.console.warn(f"outside the data, and not outlined: {outside} of {len(points)} peaks")
    tops = (points[inside] - 1).astype(int).tolist()
    return dict(zip(np.flatnonzero(inside).tolist(), tops, strict=True))


def _integrate_ranges(engine: Engine, heights: np.ndarray, rules: outlines.Rules) -> None:
    data, levels, peaks = engine.current, engine.state(Levels), list(peaks_of(engine))
    positions = positions_of(peaks, 1)
    tops = _tops(engine, np.trunc(positions))
    starts = np.array([top for (top,) in tops.values()], dtype=int)
    ends = outlines.ranges(heights, starts, rules)
    counts = ends[:, 1] - ends[:, 0] + 1
    sums = np.array([data.values[low : high + 1].sum() for low, high in ends])
    volumes = finite(sums - counts * levels.shift)
    for index, count, volume in zip(tops, counts.tolist(), volumes.tolist(), strict=True):
        width = max(1.0, (count - 1) / 2)
        peaks[index] = peaks[index]._replace(width=(width,), amplitude=volume / width)
    (ruler,) = natural_rulers(data)
    columns = [
        Column("number", [index + 1 for index in tops]),
        Column("name", [peaks[index].name for index in tops]),
        Column("position", ruler.at(positions[list(tops), 0]), ruler.unit),
        Column("from", ruler.at(ends[:, 0] + 1), ruler.unit),
        Column("to", ruler.at(ends[:, 1] + 1), ruler.unit),
        Column("volume", volumes),
        Column("volume_error", np.sqrt(counts) * levels.noise),
    ]
    store_peaks(engine, peaks)
    settings = rules._asdict() | {"shift": levels.shift}
    table = Table("Sums over the points of each peak", columns)
    beside = heights[(starts[:, None] + (-1, 1)).clip(0, len(heights) - 1)]
    on_flank = (beside > heights[starts, None]) & (ends == starts[:, None])
    warnings = []
    if numbers := [index + 1 for index in compress(tops, on_flank.any(axis=1))]:
        warnings.append(
            f"the outline misses the top of {some_of(numbers)}: it starts from the truncated "
            "position, which is on a flank"
        )
    report(engine, Result("integ", "Integrals", [], [table], warnings, settings))

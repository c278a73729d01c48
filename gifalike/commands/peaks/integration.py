"""Integrating the peaks of a table, and the map of their 2D outlines, the amoebae."""

import sys
from itertools import compress

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.side import getter, putter
from gifalike.commands.peaks.rulers import natural_rulers
from gifalike.commands.peaks.table import (
    PICKED_1D,
    PICKED_2D,
    finite,
    peaks_of,
    positions_of,
    pull_number,
    some_of,
    store_peaks,
)
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Result, Table
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.peaks import Integration, Picking
from gifalike.errors import GifaError
from gifalike.kernels.peaks import outlines
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, function

_OUTLINED = f"{PICKED_2D}  integ 10 0 0 3"
_SOLE_HOLDER = 2  # references to an attribute: its own, and that of the call which counts them
_NO_ERROR = -1000.0  # Gifa's mark for a volume of nothing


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
            _integrate_amoebae(engine, amoebae)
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


def _integrate_amoebae(engine: Engine, amoebae: np.ndarray) -> None:
    peaks, levels = peaks_of(engine), engine.state(Levels)
    owned = (amoebae >= 1) & (amoebae <= len(peaks))
    counts = np.bincount(amoebae[owned] - 1, minlength=len(peaks))
    sums = np.bincount(amoebae[owned] - 1, engine.current.values[owned], len(peaks))
    with np.errstate(all="ignore"):
        volumes = finite(np.where(sums == 0, 0, sums - counts * levels.shift))
        errors = 100 * np.sqrt(counts) * levels.noise / np.abs(volumes)
    errors[~np.isfinite(errors)] = _NO_ERROR
    rows = zip(peaks, volumes.tolist(), errors.tolist(), strict=True)
    integrated = [
        peak._replace(amplitude=volume, amplitude_error=error, error_in_per_cent=True)
        for peak, volume, error in rows
    ]
    store_peaks(engine, integrated)


def amoeba_map(engine: Engine) -> np.ndarray:
    """Return the map as it was drawn; if it is empty, one of the size of the 2D data."""
    amoebae = engine.state(Integration).amoebae
    return np.zeros(engine.buffer(2).shape, dtype=np.int32) if amoebae is None else amoebae


def _fitting_map(engine: Engine) -> np.ndarray:
    """Return the map, if it fits the current data."""
    data, amoebae = require.dim(engine, 2), amoeba_map(engine)
    require.real(data)
    if amoebae.shape != data.shape:
        drawn, present = (" x ".join(map(str, shape)) for shape in (amoebae.shape, data.shape))
        raise GifaError(
            f"the amoebae were drawn on {drawn} points, and the data have {present}",
            hint="integ draws new ones, and mskzero clears them",
        )
    return amoebae


@command("mskinteg", example=f"{_OUTLINED}  mult 0.5  mskinteg")
def mskinteg(engine: Engine, args: Arguments) -> None:
    """Set the amplitude of each 2D peak to the sum over its amoeba, less `$shift` at each point.

    `$pk2d_a_err` is in per cent, or -1000 for a sum of 0. The amoebae outlive the data, so one
    set serves a series of spectra.
    """
    _integrate_amoebae(engine, _fitting_map(engine))


@command("mskzero", example="dim 2  mskzero")
def mskzero(engine: Engine, args: Arguments) -> None:
    """Clear the amoeba map."""
    require.real(require.dim(engine, 2))
    engine.state(Integration).amoebae = None


@command("mskmodif F1 F2 PEAK", example=f"{_OUTLINED}  mskmodif 5 5 1")
def mskmodif(engine: Engine, args: Arguments) -> None:
    """Give one point to the amoeba of a peak, or with PEAK 0 to none."""
    _fitting_map(engine)
    row, column = (
        pull.point(args, engine.current, axis, what)
        for axis, what in enumerate(pull.per_axis("point", 2))
    )
    peak = args.integer("peak", 0, low=0, high=len(peaks_of(engine)))
    state = engine.state(Integration)
    # Macros draw outlines a point at a time, so the map is copied only if a snapshot shares it.
    if state.amoebae is None or sys.getrefcount(state.amoebae) > _SOLE_HOLDER:
        state.amoebae = amoeba_map(engine).copy()
    state.amoebae[row - 1, column - 1] = peak


@command("mskconc PEAK OTHER", example=f"{_OUTLINED}  mskconc 1 2")
def mskconc(engine: Engine, args: Arguments) -> None:
    """Give all the points of one amoeba to another, or with OTHER 0 to none."""
    amoebae, giver = _fitting_map(engine), pull_number(engine, args)
    taker = args.integer("other peak", low=0, high=len(peaks_of(engine)))
    engine.state(Integration).amoebae = np.where(amoebae == giver, taker, amoebae)


@command("msksearch PEAK", example=f"{_OUTLINED}  msksearch 1")
def msksearch(engine: Engine, args: Arguments) -> None:
    """Print the points of an amoeba, with the data at each."""
    owned = _fitting_map(engine) == pull_number(engine, args)
    points = zip(np.argwhere(owned) + 1, engine.current.values[owned], strict=True)
    lines = [f"{row:6} {column:6} {value:14.7g}" for (row, column), value in points]
    engine.console.say("\n".join([f"{'F1':>6} {'F2':>6} {'value':>14}", *lines]))


@getter("amoeba")
def get_amoeba(engine: Engine, args: Arguments) -> None:
    """The map of the amoebae, as 2D data."""
    data = require.dim(engine, 2).with_itype(0)
    engine.store(data.with_values(amoeba_map(engine).astype(float)))


@putter("amoeba")
def put_amoeba(engine: Engine, args: Arguments) -> None:
    """The 2D data, as the map of the amoebae."""
    values = require.dim(engine, 2).values
    if not np.abs(values).max() < np.iinfo(np.int32).max:
        raise GifaError("an amoeba map holds the numbers of peaks, and these values are too large")
    engine.state(Integration).amoebae = values.astype(np.int32)


@function("valamb(f1, f2)")
def valamb(engine: Engine, f1: float, f2: float) -> int:
    """The number of the peak whose amoeba holds the nearest point, or 0."""
    amoebae, row, column = amoeba_map(engine), pull.nearest(f1), pull.nearest(f2)
    rows, columns = amoebae.shape
    if not (1 <= row <= rows and 1 <= column <= columns):
        raise GifaError(f"there is no point {f1:g}, {f2:g} in an amoeba map of {rows} x {columns}")
    return int(amoebae[row - 1, column - 1])

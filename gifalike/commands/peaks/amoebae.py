"""The map of the outlines of 2D peaks, the amoebae: summing over it, and editing it."""

import sys

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.side import getter, putter
from gifalike.commands.peaks.table import (
    PICKED_2D,
    finite,
    peaks_of,
    pull_number,
    store_peaks,
)
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.peaks import Integration
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, function

_OUTLINED = f"{PICKED_2D}  integ 10 0 0 3"
_SOLE_HOLDER = 2  # references to an attribute: its own, and that of the call which counts them
_NO_ERROR = -1000.0  # Gifa's mark for a volume of nothing


def integrate_amoebae(engine: Engine, amoebae: np.ndarray) -> None:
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
    integrate_amoebae(engine, _fitting_map(engine))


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

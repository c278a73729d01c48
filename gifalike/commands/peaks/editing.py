"""Removing, changing and adding the entries of a peak table."""

from collections.abc import Sequence

import numpy as np

from gifalike.commands import pull
from gifalike.commands.peaks.table import (
    FARTHEST,
    LONGEST_NAME,
    PICKED_1D,
    amplitudes_of,
    keep_peaks,
    new_peak,
    peaks_of,
    pull_number,
    required_peaks,
    store_peaks,
)
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.peaks import Peak
from gifalike.engine.points import Points
from gifalike.engine.sections import Sections
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


@command("pkclear", example="pkclear")
def pkclear(engine: Engine, args: Arguments) -> None:
    """Empty the peak table of the current dim."""
    store_peaks(engine, ())


@command("pkrm PEAK... 0", example=f"{PICKED_1D}  pkrm 1 3 0")
def pkrm(engine: Engine, args: Arguments) -> None:
    """Remove the listed peaks. The others get new numbers, and keep their names."""
    peaks = peaks_of(engine)
    keep_peaks(engine, peaks, ~_pull_list(args, len(peaks), low=None))


@command("pkselect PEAK... 0", example=f"{PICKED_1D}  pkselect 1 3 0")
def pkselect(engine: Engine, args: Arguments) -> None:
    """Keep only the listed peaks, in the order of the table."""
    peaks = required_peaks(engine)
    keep_peaks(engine, peaks, _pull_list(args, len(peaks), low=0))


def _pull_list(args: Arguments, count: int, low: int | None) -> np.ndarray:
    """Pull peak numbers up to a 0, and mark those peaks."""
    marked, number = np.zeros(count, dtype=bool), 0
    while number := args.integer("peak number", max(number, 0) + 1, low=low, high=count):
        if number > 0:
            marked[number - 1] = True
    return marked


@command("pkclean LIMIT", example=f"{PICKED_1D}  pkclean 10")
def pkclean(engine: Engine, args: Arguments) -> None:
    """Keep the peaks whose amplitude, with its sign, is above LIMIT. `%` is `$chi2`."""
    peaks = peaks_of(engine)
    limit = args.real("limit", engine.state(Fitting).chi2)
    keep_peaks(engine, peaks, amplitudes_of(peaks) > limit)


@command("pkreset", example=f"{PICKED_1D}  mult 2  pkreset")
def pkreset(engine: Engine, args: Arguments) -> None:
    """Set each amplitude to the data at the nearest point, and the errors to 0.

    Peaks on the edge of the data, or outside, are left alone.
    """
    data = engine.current

    def reset(peak: Peak) -> Peak:
        point = [pull.nearest(x) for x in peak.position]
        if not all(1 < index < size for index, size in zip(point, data.shape, strict=True)):
            return peak
        amplitude = _value_at(data, point)
        return Peak(peak.position, peak.width, amplitude, peak.name, peak.phase, peak.shape)

    store_peaks(engine, map(reset, peaks_of(engine)))


@command(
    "setpeak PEAK AMPLITUDE POSITION1 WIDTH1 {POSITION2 WIDTH2} {POSITION3 WIDTH3}",
    example=f"{PICKED_1D}  setpeak 1 % 115.5 4",
)
def setpeak(engine: Engine, args: Arguments) -> None:
    """Change a peak, and reset its phase, errors and shape.

    Positions and widths are in points; a position may end in p, h or x. `%` keeps a value.
    """
    data, number = engine.current, pull_number(engine, args)
    old = peaks_of(engine)[number - 1]
    amplitude = args.real("amplitude", old.amplitude)
    position, width = [], []
    for axis in range(data.dim):
        position.append(_pull_position(args, data, axis, old))
        what = f"width{pull.on_axis(data, axis)}"
        width.append(args.real(what, old.width[axis], low=0, high=FARTHEST))
    _replace(engine, number, Peak(tuple(position), tuple(width), amplitude, old.name))
    if complaint := _off_the_data(data, position):
        engine.console.warn(complaint)


@command("setpeak2 PEAK POSITION1 {POSITION2} {POSITION3}", example=f"{PICKED_1D}  setpeak2 1 116")
def setpeak2(engine: Engine, args: Arguments) -> None:
    """Move a peak. It takes the data there as its amplitude, and widths of 3 points."""
    data, number = engine.current, pull_number(engine, args)
    old = peaks_of(engine)[number - 1]
    position = [_pull_position(args, data, axis, old) for axis in range(data.dim)]
    moved = new_peak(number, position, _value_at(data, position))
    shape = "LORENTZ" if data.dim == 2 else moved.shape
    _replace(engine, number, moved._replace(name=old.name, shape=shape))


@command("setpeakid PEAK NAME", example=f"{PICKED_1D}  setpeakid 1 'Ala 12'")
def setpeakid(engine: Engine, args: Arguments) -> None:
    """Name a peak, in up to 32 characters."""
    number = pull_number(engine, args)
    old = peaks_of(engine)[number - 1]
    _replace(engine, number, old._replace(name=args.text("name", old.name)[:LONGEST_NAME]))


@command("point->pk", example="examples/fid1d  ft real  point_input 116  point->pk")
def point_to_pk(engine: Engine, args: Arguments) -> None:
    """Add a peak for each point of the point stack, the top one first.

    In dim 3 the points lie in the plane that was last taken with `plane`.
    """
    stack, sections = engine.state(Points).stack, engine.state(Sections)
    if not stack:
        raise GifaError("the point stack is empty", hint="add a point with point_input")
    if engine.dim == 3 and not sections.plane:
        raise GifaError("no plane has been taken, so the points have no third coordinate")
    data, peaks = engine.buffer(min(engine.dim, 2)), list(peaks_of(engine))
    for point in stack:
        position = [point.y, point.x][-data.dim :]
        amplitude = _value_at(data, [pull.nearest(x) for x in position])
        if engine.dim == 3:
            position.insert(sections.plane_axis, float(sections.plane))
        peaks.append(new_peak(len(peaks) + 1, position, amplitude))
    store_peaks(engine, peaks)


def _pull_position(args: Arguments, data: Dataset, axis: int, old: Peak) -> float:
    what = f"position{pull.on_axis(data, axis)}"
    index = pull.index(args, data, axis, what, old.position[axis])
    if abs(index) > FARTHEST:
        raise GifaError(f"the {what} is index {index:g}, but {pull.extent(data, axis)}")
    return index


def _off_the_data(data: Dataset, position: Sequence[float]) -> str:
    for axis, index in enumerate(position):
        if not 1 <= index <= data.shape[axis]:
            return f"the position is index {index:g}, but {pull.extent(data, axis)}"
    return ""


def _value_at(data: Dataset, position: Sequence[float]) -> float:
    if complaint := _off_the_data(data, position):
        raise GifaError(complaint)
    return float(data.values[tuple(int(index) - 1 for index in position)])


def _replace(engine: Engine, number: int, peak: Peak) -> None:
    peaks = peaks_of(engine)
    store_peaks(engine, (*peaks[: number - 1], peak, *peaks[number:]))

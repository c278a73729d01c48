"""Gifa's peak files."""

import re
from pathlib import Path

import numpy as np

from gifalike.commands.peaks.rulers import coordinates_at, positions_at, rulers_of
from gifalike.commands.peaks.table import (
    FARTHEST,
    PICKED_1D,
    amplitudes_of,
    finite,
    note_axes,
    peaks_of,
    positions_of,
    staleness,
    store_peaks,
    widths_of,
)
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak, PeakTables
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context
from gifalike.language.values import read_number
from gifalike.system.files import read_text, split_lines, write_text

_SHAPES = ("UNKNOWN", "LORENTZ", "GAUSS")  # by their codes
_COLUMNS = {1: 5, 2: 5, 3: 7}
# The column of each axis's position, F1 first. Its width is in the next one.
_POSITIONS = {1: np.array([0]), 2: np.array([3, 0]), 3: np.array([3, 5, 0])}
_AMPLITUDE, _PHASE, _SHAPE = 2, 3, 4
_BARE_EXPONENT = re.compile(r"(?<=[\d.])(?=[+-]\d+$)")  # Fortran may leave out the E

context(
    "$pkname",
    "The last peak file that was read or written.",
    lambda engine: engine.state(PeakTables).file_name,
)


@command("pkwrite FILE", example=f"{PICKED_1D}  pkwrite lines.pek")
def pkwrite(engine: Engine, args: Arguments) -> None:
    """Write the peak table in Gifa's layout, to a file that does not exist yet.

    Positions are in ppm, or in the axis's own unit if it has one, and widths in points. Names and
    errors are left out; `peaktable` and then `saveresults` write them too.
    """
    state, peaks, dim = engine.state(PeakTables), peaks_of(engine), engine.dim
    name = args.text("file", state.file_name)
    path = args.interpreter.resolve(name)
    if path.is_file():
        raise GifaError(f"{name} exists already", hint="pkwrite never replaces a file")
    rows = np.zeros((len(peaks), _COLUMNS[dim]))
    rows[:, _POSITIONS[dim]] = coordinates_at(positions_of(peaks, dim), rulers_of(engine.current))
    rows[:, _POSITIONS[dim] + 1] = widths_of(peaks, dim)
    rows[:, _AMPLITUDE] = amplitudes_of(peaks)
    if dim == 1:
        rows[:, _PHASE] = [peak.phase for peak in peaks]
        rows[:, _SHAPE] = [_SHAPES.index(peak.shape) for peak in peaks]
    lines = [" ".join(f"{number:.15g}" for number in row) for row in finite(rows).tolist()]
    write_text(path, "\n".join([str(len(peaks)), *lines, ""]))
    for warning in staleness(engine):
        engine.console.warn(warning)
    state.file_name = name


@command("pkread FILE yes|no", example=f"{PICKED_1D}  pkwrite lines.pek  pkread lines.pek no")
def pkread(engine: Engine, args: Arguments) -> None:
    """Read a peak file of the current dim, to replace the table (yes) or to add to it (no).

    Positions are converted with the current axes. Peaks that lie outside the data are skipped.
    """
    state, data = engine.state(PeakTables), engine.current
    name = args.text("file", state.file_name)
    erase = args.keyword("answer to 'erase the table?'", ("yes", "no")) == "yes"
    rows = _read_rows(args.interpreter.resolve(name), data.dim)
    with np.errstate(all="ignore"):
        positions = positions_at(rows[:, _POSITIONS[data.dim]], rulers_of(data))
    widths = rows[:, _POSITIONS[data.dim] + 1]
    if (np.abs(widths) > FARTHEST).any():
        raise GifaError(f"{name} has a width of {np.abs(widths).max():g} points")
    inside = ((positions >= 1) & (positions <= data.shape)).all(axis=1)
    peaks = [] if erase else list(peaks_of(engine))
    for position, width, row in zip(
        *(part[inside].tolist() for part in (positions, widths, rows)), strict=True
    ):
        peak = Peak(tuple(position), tuple(width), row[_AMPLITUDE], str(len(peaks) + 1))
        if data.dim == 1:
            shape = dict(enumerate(_SHAPES)).get(row[_SHAPE], peak.shape)
            peak = peak._replace(phase=row[_PHASE], shape=shape)
        peaks.append(peak)
    store_peaks(engine, peaks)
    if erase:
        note_axes(engine)
    state.file_name = name
    if skipped := np.count_nonzero(~inside):
        engine.console.notice(f"outside the data, and skipped: {skipped} of {len(rows)} peaks")


def _read_rows(path: Path, dim: int) -> np.ndarray:
    numbered = enumerate(split_lines(read_text(path)), 1)
    lines = [(number, line) for number, line in numbered if line.strip()]
    (count,) = (_numbers(lines[0][1], 1) if lines else None) or [-1.0]
    if count < 0 or not count.is_integer():
        raise GifaError(f"{path.name} is not a peak file: it must start with the number of peaks")
    if len(lines) <= count:
        raise GifaError(f"{path.name} announces {count:g} peaks, and holds {len(lines) - 1}")
    rows = []
    for number, line in lines[1 : int(count) + 1]:
        if (row := _numbers(line, _COLUMNS[dim])) is None:
            raise GifaError(
                f"line {number} of {path.name} is {quoted(line.strip())}, "
                f"and a {dim}D peak needs {_COLUMNS[dim]} numbers"
            )
        rows.append(row)
    return np.array(rows).reshape(-1, _COLUMNS[dim])


def _numbers(line: str, count: int) -> list[float] | None:
    """Return the first numbers of a line. A comma within a word is a decimal mark."""
    words = [word.rstrip(",") for word in line.replace(";", " ").split() if word != ","]
    if len(words) == 1 and line.count(",") > 1:
        words = line.split(",")
    words = [_BARE_EXPONENT.sub("e", word.strip().replace(",", ".")) for word in words[:count]]
    numbers = [number for word in words if (number := read_number(word)) is not None]
    return numbers if len(numbers) == count else None

"""The fixed-column files of chemical shifts and NOE intensities that `simunoe` reads."""

from pathlib import Path
from typing import NamedTuple

from gifalike.errors import GifaError, quoted
from gifalike.system.files import read_text, split_lines

Atom = tuple[str, int]  # its name and the number of its residue


class Shift(NamedTuple):
    atom: str
    residue: str
    number: int
    ppm: float
    width: float

    def line(self) -> str:
        text = f"{self.atom:4.4} {self.residue:3.3} {self.number:3d}   "
        text += f"{self.ppm:6.2f}   {self.width:6.1f}"
        if len(text) > 30:
            raise GifaError(f"a number is too large for its columns in {quoted(text)}")
        return text


def read_shifts(path: Path) -> tuple[str, list[Shift]]:
    """Return the title line and the entries."""
    title, *lines = split_lines(read_text(path)) or [""]
    return title, [
        Shift(
            line[:4].strip(),
            line[5:8].strip(),
            int(_field(path, count, line, 9, 12)),
            _field(path, count, line, 15, 21),
            _field(path, count, line, 24, 30),
        )
        for count, line in enumerate(lines, 2)
        if line.strip()
    ]


def read_intensities(path: Path) -> tuple[float, list[tuple[Atom, Atom, float]]]:
    """Return the spectrometer's frequency in MHz, and each pair of atoms with its intensity."""
    lines = split_lines(read_text(path))
    if len(lines) < 5:
        raise GifaError(f"{path} must start with five header lines")
    pairs = [
        (
            (line[:4].strip().upper(), int(_field(path, count, line, 4, 7))),
            (line[8:12].strip().upper(), int(_field(path, count, line, 12, 15))),
            _field(path, count, line, 25, 35),
        )
        for count, line in enumerate(lines[5:], 6)
        if line.strip()
    ]
    return _field(path, 4, lines[3], 31, 34), pairs


def _field(path: Path, count: int, line: str, start: int, end: int) -> float:
    try:
        number = float(line[start:end])
        int(number)  # refuses nan and inf
    except (ValueError, OverflowError):
        columns = f"columns {start + 1} to {end}"
        raise GifaError(f"{path}, line {count}: {columns} must hold a number") from None
    return number

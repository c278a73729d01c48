"""Renishaw WiRE files (.wdf): a Raman spectrum, a series, or a map with a spectrum in each row."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.formats.binary import Binary
from gifalike.formats.request import Request
from gifalike.formats.traces import choose, series_of

_BLOCK_HEADER = 16
_UNITS = {
    1: "cm-1", 3: "nm", 4: "eV", 5: "µm", 8: "mm", 9: "m", 10: "K", 11: "Pa", 12: "s",
    13: "ms", 14: "h", 15: "days", 19: "°", 20: "rad", 21: "°C", 22: "°F", 25: "µs",
}  # fmt: skip
_AXIS_LABELS = {1: "Raman shift", 3: "Wavelength", 4: "Energy", 16: "Pixel"}
_COUNTS = 6
_FILE_TIME = 24  # a unit: whole numbers of 100 ns
_BOOKKEEPING = (16, 17)  # kinds of list: checksums and flags
_PRIMARY = 1 << 31


def recognises(path: Path, start: bytes) -> bool:
    return start.startswith(b"WDF1") and 0 in start[:16]


def read(path: Path, request: Request) -> Dataset:
    file = Binary(path)
    blocks = _blocks(file)
    points, capacity, count, _, _, x_count = file.fields("IQQIII", 60)
    for name in (b"DATA", b"XLST"):
        if name not in blocks:
            raise file.damaged(f"it has no {name.decode()} block, and may be cut short")
    start, length = blocks[b"DATA"]
    if x_count != points or 4 * count * points > length:
        raise file.damaged(f"it gives {count} spectra of {points} points, which it does not hold")
    rows = file.floats("f4", start, count * points).reshape(count, points)
    if count < capacity:
        request.warn(f"the measurement stopped early: {count} of {capacity} spectra are there")

    start, _ = blocks[b"XLST"]
    _, unit = file.fields("II", start)
    x = file.floats("f4", start + 8, points)
    axis = Axis.of(x, _UNITS.get(unit, ""), _AXIS_LABELS.get(unit, ""))
    y_unit, laser_cm1 = file.fields("If", 152)
    origins = _origins(file, blocks[b"ORGN"][0], capacity, count) if b"ORGN" in blocks else []
    if request.block:
        rows = rows[choose([""] * count, request.block)][np.newaxis]
    series, names = origins[0] if len(origins) == 1 else None, []
    if len(origins) > 1 and len(rows) > 1:
        request.notice(f"this is a map; its {count} spectra are the rows, named by their places")
        parts = [[f"{each.label}={at:.7g}" for at in each.coordinates(count)] for each in origins]
        names = list(map(" ".join, zip(*parts, strict=True)))
    data = series_of(rows, axis, series, names, "Counts" * (y_unit == _COUNTS), file.text(240, 160))
    return replace(data, metadata={"laser_nm": 1e7 / laser_cm1} if laser_cm1 > 0 else {})


def _blocks(file: Binary) -> dict[bytes, tuple[int, int]]:
    """Find where the content of each block starts, and its length."""
    blocks: dict[bytes, tuple[int, int]] = {}
    at = 0
    while at + _BLOCK_HEADER <= len(file):
        name, _, length = file.fields("4sIQ", at)
        if length < _BLOCK_HEADER:
            break
        blocks.setdefault(name, (at + _BLOCK_HEADER, length - _BLOCK_HEADER))
        at += length
    return blocks


def _origins(file: Binary, start: int, capacity: int, count: int) -> list[Axis]:
    """Return the lists that tell the spectra apart: the primary ones, or else the time."""
    primary, clock = [], []
    for number in range(*file.fields("I", start)):
        at = start + 4 + number * (24 + 8 * capacity)
        kind, unit = file.fields("II", at)
        if unit == _FILE_TIME:
            ticks = file.array("i8", at + 24, count)
            axis = Axis.of((ticks - ticks[0]) / 1e7, "s", "Time")
        else:
            values = file.floats("f8", at + 24, count)
            axis = Axis.of(values, _UNITS.get(unit, ""), file.text(at + 8, 16))
        if kind & ~_PRIMARY not in _BOOKKEEPING and np.ptp(axis.coordinates(count)) > 0:
            if kind & _PRIMARY:
                primary.append(axis)
            elif unit == _FILE_TIME:
                clock.append(axis)
    return primary or clock[:1]

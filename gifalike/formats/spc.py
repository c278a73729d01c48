"""Galactic (Thermo GRAMS) SPC files, of the old format and the new."""

import struct
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.formats.binary import Binary
from gifalike.formats.request import Request
from gifalike.formats.traces import choose, gathered, series_of

_NEW, _NEW_BIG_ENDIAN, _OLD = b"KLM"
_SHORT_Y, _MULTIPLE, _RANDOM_Z, _ORDERED_Z, _OWN_LABELS, _X_FOR_EACH, _LISTED_X = (
    1, 4, 8, 16, 32, 64, 128,
)  # fmt: skip
_FLOATS = -128  # as an exponent
_TRACE_HEADER = 32

_AXES = {
    1: ("Wavenumber", "cm-1"), 2: ("Wavelength", "µm"), 3: ("Wavelength", "nm"),
    4: ("Time", "s"), 5: ("Time", "min"), 6: ("Frequency", "Hz"), 7: ("Frequency", "kHz"),
    8: ("Frequency", "MHz"), 9: ("Mass", "m/z"), 10: ("Shift", "ppm"), 11: ("Time", "days"),
    12: ("Time", "years"), 13: ("Raman shift", "cm-1"), 14: ("Energy", "eV"), 16: ("Diode", ""),
    17: ("Channel", ""), 18: ("Angle", "°"), 19: ("Temperature", "°F"), 20: ("Temperature", "°C"),
    21: ("Temperature", "K"), 22: ("Point", ""), 23: ("Time", "ms"), 24: ("Time", "µs"),
    25: ("Time", "ns"), 26: ("Frequency", "GHz"), 27: ("Distance", "cm"), 28: ("Distance", "m"),
    29: ("Distance", "mm"), 30: ("Time", "h"),
}  # fmt: skip
_QUANTITIES = {
    1: "Interferogram", 2: "Absorbance", 3: "Kubelka-Munk", 4: "Counts", 5: "Volts",
    10: "Log(1/R)", 11: "Percent", 12: "Intensity", 13: "Relative intensity", 14: "Energy",
    128: "Transmittance", 129: "Reflectance", 130: "Single beam", 131: "Emission",
}  # fmt: skip


class Header(NamedTuple):
    flags: int
    exponent: int
    points: int  # with an axis for each trace: where their directory is, or 0
    first: float
    last: float
    traces: int
    types: tuple[int, ...]  # of x, y and z
    labels: list[str]
    title: str
    start: int
    z_step: float = 0.0
    old: bool = False


def recognises(path: Path, start: bytes) -> bool:
    """There is no magic number: only the second byte, and a header that is not text."""
    if len(start) < 32 or start[1] not in (_NEW, _NEW_BIG_ENDIAN, _OLD):
        return False
    if start[1] == _OLD:
        (points,) = struct.unpack_from("<f", start, 4)
        return points >= 1 and points.is_integer() and 0 in start[2:32]
    top_of_count = start[26:28] if start[1] == _NEW else start[24:26]
    return 0 in top_of_count and start[2] < 32 and start[30] < 32 + 224 * (start[30] == 255)


def read(path: Path, request: Request) -> Dataset:
    file = Binary(path)
    if file.content[1] == _NEW_BIG_ENDIAN:
        file.order = ">"
    header = _old_header(file) if file.content[1] == _OLD else _new_header(file)
    file.require(header.start, header.traces * _TRACE_HEADER)
    quantity = header.labels[1] or _QUANTITIES.get(header.types[1], "")
    if header.flags & _X_FOR_EACH:
        xs, ys, places = _traces_with_own_x(file, header)
        traces = [Dataset(y, (_axis(x, header, 0),), quantity) for x, y in zip(xs, ys, strict=True)]
        return gathered(traces, request, _series(file, header, places), header.title)

    start, length = header.start, _TRACE_HEADER + header.points * _y_bytes(header)
    file.require(start, header.traces * length)
    if header.flags & _LISTED_X:
        x, start = file.floats("f4", start, header.points), start + 4 * header.points
    else:
        x = np.linspace(header.first, header.last, header.points)
    places = [start + number * length for number in range(header.traces)]
    series = _series(file, header, places)
    if request.block:
        places = [places[choose([""] * len(places), request.block)]]
    rows = np.array([_y(file, header, at, at + _TRACE_HEADER, header.points) for at in places])
    return series_of(rows, _axis(x, header, 0), series, (), quantity, header.title)


def _new_header(file: Binary) -> Header:
    flags, _, _, exponent, points, first, last, traces, *types = file.fields("BBBbIddIBBB", 0)
    (z_step,) = file.fields("f", 312)
    traces = max(traces, 1) if flags & _MULTIPLE else 1
    labels, title = _labels(file, flags, 218), file.text(88, 130)
    return Header(
        flags, exponent, points, first, last, traces, (*types,), labels, title, 512, z_step
    )


def _old_header(file: Binary) -> Header:
    flags, _, exponent, points, first, last, x_type, y_type, year = file.fields("BBhfffBBH", 0)
    flags &= ~(_X_FOR_EACH | _LISTED_X)
    header = Header(
        flags, exponent, int(points), first, last, 1, (x_type, y_type, year >> 12),
        _labels(file, flags, 194), file.text(64, 130), 224, old=True,
    )  # fmt: skip
    if not flags & _MULTIPLE:
        return header
    # Only the length of the file tells how many traces there are.
    length = _TRACE_HEADER + header.points * _y_bytes(header)
    return header._replace(traces=max(-(-(len(file) - header.start) // length), 1))


def _labels(file: Binary, flags: int, start: int) -> list[str]:
    own = file.content[start : start + 30].split(b"\0") if flags & _OWN_LABELS else []
    return [label.decode("latin-1").strip() for label in own[:3]] + [""] * 3


def _axis(coordinates: np.ndarray, header: Header, which: int) -> Axis:
    label, unit = _AXES.get(header.types[which], ("", ""))
    if which == 2 and label == "Wavelength" and unit == "µm":
        label = "Position"  # as in a depth scan
    own_label, own_unit = units.split_title(header.labels[which])
    return Axis.of(coordinates, own_unit or unit, own_label or label)


def _y_bytes(header: Header) -> int:
    return 2 if header.flags & _SHORT_Y and header.exponent != _FLOATS else 4


def _y(file: Binary, header: Header, trace_header: int, start: int, count: int) -> np.ndarray:
    """Values are floats, or fractions of a power of two."""
    exponent = header.exponent
    if header.flags & _MULTIPLE and exponent != _FLOATS:
        (exponent,) = file.fields("b", trace_header + 1)
    if exponent == _FLOATS:
        return file.floats("f4", start, count)
    if header.flags & _SHORT_Y:
        return np.ldexp(file.floats("i2", start, count), exponent - 16)
    if header.old:  # the more significant half comes first
        halves = file.array("u2", start, 2 * count)
        whole = halves[0::2].astype(np.int16) * 65536.0 + halves[1::2]
        return np.ldexp(whole, exponent - 32)
    return np.ldexp(file.floats("i4", start, count), exponent - 32)


def _traces_with_own_x(
    file: Binary, header: Header
) -> tuple[list[np.ndarray], list[np.ndarray], list[int]]:
    xs, ys, places, at, total = [], [], [], header.start, 0
    # The header's count is the place of a directory, but some programs leave the points there.
    has_directory = header.flags & _MULTIPLE and _is_directory(file, header)
    for number in range(header.traces):
        if has_directory:
            (at,) = file.fields("I", header.points + 12 * number)
        (count,) = file.fields("I", at + 16)
        count = count or header.points * (not has_directory)
        total += count
        file.require(0, 4 * total)
        xs.append(file.floats("f4", at + _TRACE_HEADER, count))
        ys.append(_y(file, header, at, at + _TRACE_HEADER + 4 * count, count))
        places.append(at)
        at += _TRACE_HEADER + count * (4 + _y_bytes(header))
    return xs, ys, places


def _is_directory(file: Binary, header: Header) -> bool:
    if not header.start < header.points <= len(file) - 12 * header.traces:
        return False
    places = file.array("u4", header.points, 3 * header.traces)[::3]
    return bool(np.all((places >= header.start) & (places < len(file))))


def _series(file: Binary, header: Header, places: list[int]) -> Axis | None:
    if header.flags & (_RANDOM_Z | _ORDERED_Z):
        z = np.array([file.fields("f", at + 4)[0] for at in places])
    else:
        first, second = file.fields("ff", places[0] + 4)
        z = first + (header.z_step or second - first) * np.arange(len(places))
    return _axis(z, header, 2) if np.ptp(z) > 0 else None

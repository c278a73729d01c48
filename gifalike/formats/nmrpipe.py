"""NMRPipe files: 1D, 2D, and 3D as one stream or as a folder of planes."""

import math
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import nmr_common
from gifalike.formats.request import Request
from gifalike.system.files import replacing

ENDINGS = (".fid", ".ft", ".ft1", ".ft2", ".ft3", ".pipe")

# The header is 512 floats. These are places in it.
_HEADER_BYTES = 2048
_FLOAT_FORMAT, _BYTE_ORDER, _DIMENSIONS, _ORDER = 1, 2, 9, 24
_SIZES = (99, 219, 15, 32)  # along a row, and then along each slower axis
_DELAY, _DELAY_FLAG, _IS_STREAM, _REAL_SIZE, _ALL_REAL = 40, 41, 57, 97, 106
_PLANE_MODE, _TITLE, _COMMENT, _FIRST_PLANE, _FILES = 256, 297, 312, 399, 442
_ORDER_MARK = 2.345
_MAGNITUDE, _TPPI, _STATES, _ARRAY = 0, 1, 2, 4
_SEQUENTIAL, _ALTERNATE, _NEGATE = 1, 2, 16


class _Places(NamedTuple):
    label: int
    width: int
    frequency: int
    origin: int  # the frequency of the last point, in Hz
    carrier: int  # in ppm
    centre: int
    is_real: int
    is_spectrum: int
    signs: int
    time_size: int
    valid_size: int
    spectrum_size: int


_PLACES = {
    1: _Places(18, 229, 218, 249, 67, 80, 55, 222, 475, 387, 428, 98),
    2: _Places(16, 100, 119, 101, 66, 79, 56, 220, 64, 386, 95, 96),
    3: _Places(20, 11, 10, 12, 68, 81, 51, 13, 476, 388, 50, 200),
    4: _Places(22, 29, 28, 30, 69, 82, 54, 31, 477, 389, 53, 201),
}
_DIRECT = _PLACES[2]
# The format has no code for these modes, so the comment names them.
_NAMED_MODES = ("echo-antiecho", "antiecho-echo", "magnitude-p")


def recognises(path: Path, start: bytes) -> bool:
    return bool(_plane_files(path) if path.is_dir() else _kind(start))


def _kind(start: bytes) -> str:
    """Return NumPy's code for the numbers of an NMRPipe file; nothing for another file."""
    marks = {np.array(_ORDER_MARK, kind).tobytes(): kind for kind in ("<f4", ">f4")}
    return marks.get(start[8:12], "") if start[:4] == bytes(4) else ""


def _plane_files(folder: Path) -> list[Path]:
    numbered = re.compile(r".*?(\d+)\.(fid|ft\d?)")
    files = [f for f in folder.iterdir() if numbered.fullmatch(f.name) and f.is_file()]
    files.sort(key=lambda file: (len(file.name), file.name))
    if not files:
        return []
    with files[0].open("rb") as first:
        return files if _kind(first.read(12)) else []


def read(path: Path, request: Request) -> Dataset:
    files = _plane_files(path) if path.is_dir() else [path]
    content = files[0].read_bytes()
    kind = _kind(content)
    header = np.nan_to_num(nmr_common.numbers_at(path, content, 0, kind, [512]), posinf=0, neginf=0)
    dim, order = int(header[_DIMENSIONS]), header[_ORDER : _ORDER + 4].tolist()
    if not 1 <= dim <= 4 or not set(order[:dim]) <= set(_PLACES):
        raise GifaError(f"{path} is damaged: its header does not describe its axes")
    if path.is_dir() and (dim != 3 or header[_IS_STREAM] or header[_SIZES[2]] != len(files)):
        raise GifaError(f"the {len(files)} NMRPipe files in {path} are not the planes of one 3D")
    if dim > 2 and not header[_IS_STREAM] and not path.is_dir():
        request.notice(f"{path.name} is one plane of {dim}D data; their folder reads as a whole")
        dim = 2
    if dim == 4:
        raise GifaError(f"{path} has 4 dimensions, and at most 3 can be read")

    places = [_PLACES[int(number)] for number in order[:dim]]
    shape = [int(header[place]) for place in _SIZES[:dim]]
    in_pairs = [header[place.is_real] == 0 for place in places]
    shape[0] *= 1 + in_pairs[0]
    if dim > 1 and not in_pairs[0] and header[_ALL_REAL] == 0:
        shape[1] *= 2  # only then are the rows counted in pairs
    shape, places = shape[::-1], places[::-1]
    if path.is_dir():
        planes = [
            nmr_common.numbers_at(f, f.read_bytes(), _HEADER_BYTES, kind, shape[1:]) for f in files
        ]
        values = np.stack(planes)
    else:
        values = nmr_common.numbers_at(path, content, _HEADER_BYTES, kind, shape)
        if len(content) >= _HEADER_BYTES + 4 * (values.size + shape[-1]):
            raise GifaError(f"{path} holds more values than its header describes")
    if in_pairs[0]:  # a row holds its real parts and then its imaginary parts
        values = values.reshape(*shape[:-1], 2, -1).swapaxes(-1, -2).reshape(shape)

    axes = [_axis(header, content, *each) for each in zip(places, shape, strict=True)]
    for number, (axis, place) in enumerate(zip(axes, places, strict=True)):
        if axis.complex and shape[number] % 2:
            axes[number] = Axis.numbered(shape[number])  # an unfinished pair
        elif axis.complex and axis.in_time and int(header[place.signs]) & _NEGATE:
            nmr_common.conjugate(values, number)
    title = nmr_common.text_at(content, 4 * _TITLE, 60)
    return nmr_common.nmr_dataset(path, values, axes, title=title)


def _axis(header: np.ndarray, content: bytes, place: _Places, size: int) -> Axis:
    width, frequency = float(header[place.width]), float(header[place.frequency])
    label = nmr_common.text_at(content, 4 * place.label, 8)
    axis = Axis(
        bool(header[place.is_real] == 0), width, 0.0, frequency, label=nmr_common.nucleus(label)
    )
    if header[place.is_spectrum]:
        offset = float(header[place.origin]) - width / max(axis.points(size), 1)
        return replace(axis, offset_hz=offset, domain="frequency")
    axis = replace(
        axis, offset_hz=float(header[place.carrier]) * frequency - width / 2, domain="time"
    )
    if place is _DIRECT:
        delay = float(header[_DELAY]) if header[_DELAY_FLAG] >= 0 else 0.0
        sequential = not axis.complex and int(header[place.signs]) & _SEQUENTIAL
        return replace(
            axis, filter_delay=max(delay, 0), acquisition="sequential" if sequential else ""
        )
    comment = nmr_common.text_at(content, 4 * _COMMENT, 160).split()
    named = [mode for mode in _NAMED_MODES if f"{place.label}:{mode}" in comment]
    if axis.complex:
        mode = "states-tppi" if int(header[place.signs]) & _ALTERNATE else "states"
    elif header[_PLANE_MODE] != _ARRAY and frequency > 1 and width > 0:
        mode = {_MAGNITUDE: "magnitude", _TPPI: "tppi"}.get(int(header[_PLANE_MODE]), "unknown")
    else:
        return Axis.numbered(size)
    return replace(axis, acquisition=named[0] if named else mode)


def write(path: Path, data: Dataset) -> None:
    last = data.axes[-1]
    if last.listed is not None:
        raise GifaError(
            "NMRPipe holds only axes in Hz and ppm, and the last axis is a list of coordinates",
            hint="export to .npz, .csv or .jdx",
        )
    if any(size % axis.step for axis, size in zip(data.axes, data.shape, strict=True)):
        raise GifaError("a complex axis has an odd size", hint="correct it with chsize or itype")
    rows = data.values
    if last.complex:
        rows = rows.reshape(*data.shape[:-1], -1, 2).swapaxes(-1, -2)
    stored = nmr_common.single_precision(rows, "<f4", "NMRPipe")
    header = _header(data)
    with replacing(path) as temporary, temporary.open("wb") as file:
        file.write(header.tobytes())
        file.write(stored.tobytes())


def _header(data: Dataset) -> np.ndarray:
    header = np.zeros(512)
    header[[_FLOAT_FORMAT, _BYTE_ORDER, _DIMENSIONS]] = 0xEEEEEEEE, _ORDER_MARK, data.dim
    header[_ORDER : _ORDER + 4] = 2, 1, 3, 4
    header[[*_SIZES, _FILES, _FIRST_PLANE, *(place.is_real for place in _PLACES.values())]] = 1
    axes, shape = data.axes[::-1], data.shape[::-1]
    header[list(_SIZES[: data.dim])] = shape
    header[[_SIZES[0], _REAL_SIZE]] = axes[0].points(shape[0])
    if data.dim > 1 and axes[1].complex and not axes[0].complex:
        header[_SIZES[1]] /= 2
    header[_ALL_REAL] = not any(axis.complex for axis in axes[:2])
    header[_IS_STREAM] = data.dim == 3
    header[_DELAY] = axes[0].filter_delay if axes[0].in_time else 0
    if data.dim > 1:
        modes = {"magnitude": _MAGNITUDE, "magnitude-p": _MAGNITUDE, "tppi": _TPPI}
        plain = _STATES if axes[1].listed is None else _ARRAY
        header[_PLANE_MODE] = modes.get(axes[1].acquisition, plain)
    texts = {(_TITLE, 59): data.title, (_COMMENT, 159): ""}
    for number, axis, size in zip((2, 1, 3), axes, shape, strict=False):
        place = _PLACES[number]
        _describe(header, place, axis, size)
        texts[place.label, 8] = axis.label or "YXZ"[number - 1]
        if axis.in_time and axis.acquisition in _NAMED_MODES:
            texts[_COMMENT, 159] += f"{place.label}:{axis.acquisition} "
    stored = nmr_common.single_precision(header, "<f4", "NMRPipe")
    for (start, length), text in texts.items():
        letters = np.frombuffer(text.encode("ascii", "replace")[:length], np.uint8)
        stored.view(np.uint8)[4 * start :][: len(letters)] = letters
    return stored


def _describe(header: np.ndarray, place: _Places, axis: Axis, size: int) -> None:
    points = axis.points(size)
    header[place.is_real] = not axis.complex
    header[[place.time_size, place.valid_size]] = points
    header[place.centre] = points // 2 + 1
    if axis.listed is not None:  # a series: the format has no place for its values
        header[[place.width, place.frequency]] = points, 1
        return
    width, frequency = axis.known_width_hz(), axis.known_frequency_mhz()
    step = width / points
    centre_hz = axis.offset_hz + (width / 2 if axis.in_time else width - points // 2 * step)
    header[[place.width, place.frequency, place.carrier]] = width, frequency, centre_hz / frequency
    header[place.origin] = centre_hz - (math.ceil(points / 2) - 1) * step
    if axis.in_time:
        header[place.signs] = {"sequential": _SEQUENTIAL, "states-tppi": _ALTERNATE}.get(
            axis.acquisition, 0
        )
    else:
        header[[place.is_spectrum, place.spectrum_size]] = 1, points


def lacks(data: Dataset) -> str:
    return "the series values" * any(axis.measured is not None for axis in data.axes)

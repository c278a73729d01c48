"""JEOL Delta files (.jdf): FIDs and spectra of up to three dimensions."""

import math
import struct
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import nmr_common
from gifalike.formats.request import Request
from gifalike.kernels.hypercomplex import interleave

_HEADER_BYTES = 1360
_TILE_EDGES = {1: 8, 2: 32, 3: 8, 12: 4, 13: 4}  # by the code of the layout
_TPPI, _COMPLEX, _REAL_COMPLEX = 2, 3, 4
_HERTZ, _PPM, _SECOND = 13, 26, 28
_PARAMETER = "4xh10x16si28s"  # power of ten, value, type of the value, name

Parameters = dict[str, float | str]


class _Dimension(NamedTuple):
    """What the header says of one axis. The first is the acquisition axis."""

    letter: str
    kind: int
    unit: int
    stored: int
    valid: slice
    ends: tuple[float, float]
    frequency_mhz: float
    title: str
    listed: np.ndarray | None

    @property
    def points(self) -> int:
        return self.valid.stop - self.valid.start


def recognises(path: Path, start: bytes) -> bool:
    return start.startswith((b"JEOL.NMR", b"RMN.LOEJ"))


def read(path: Path, request: Request) -> Dataset:
    content = path.read_bytes()
    if content.startswith(b"RMN.LOEJ"):
        raise GifaError(
            f"{path} was not closed properly by the spectrometer, so it may be incomplete"
        )
    if len(content) < _HEADER_BYTES:
        raise GifaError(f"{path} is cut short: it ends within its header")
    order, dim, layout = "<" if content[8] else ">", content[12], content[14] & 0x3F
    if not 1 <= dim <= 3 or layout not in _TILE_EDGES:
        raise GifaError(f"{path} has {dim} dimensions in layout {layout}; 1D to 3D NMR can be read")
    dimensions = [_dimension(path, content, number) for number in range(dim)]
    parameters = _parameters(path, content, order)
    in_pairs = [
        d.kind == _COMPLEX or (d.kind == _REAL_COMPLEX and d.letter == "x") for d in dimensions
    ]

    shape, tile = [d.stored for d in dimensions[::-1]], [_TILE_EDGES[layout]] * dim
    tile = [min(edge, size) for edge, size in zip(tile, shape, strict=True)]
    count = math.prod(nmr_common.tile_counts(shape, tile)) * math.prod(tile)
    (start,) = struct.unpack_from(">I", content, 1284)
    kind = order + ("f4" if content[14] >> 6 else "f8")
    stored = nmr_common.numbers_at(path, content, start, kind, (2 ** sum(in_pairs), count))
    valid = tuple(d.valid for d in dimensions[::-1])
    sections = [nmr_common.untiled(section, shape, tile)[valid] for section in stored]
    # Each complex axis doubles the sections. JEOL's imaginary parts have the other sign.
    for number in np.flatnonzero(in_pairs).tolist():
        pairs = zip(sections[::2], sections[1::2], strict=True)
        sections = [interleave(real, -imaginary, -1 - number) for real, imaginary in pairs]

    axes = [_axis(path, *each, parameters) for each in zip(dimensions, in_pairs, strict=True)]
    details = {"vendor": "JEOL", "solvent": str(parameters.get("solvent", ""))}
    title = nmr_common.text_at(content, 48, 124)
    return nmr_common.nmr_dataset(path, sections[0], axes[::-1], title=title, metadata=details)


def _dimension(path: Path, content: bytes, number: int) -> _Dimension:
    def field(start: int, code: str) -> float:
        return struct.unpack_from(f">8{code}", content, start)[number]

    stored, first, last = (int(field(start, "I")) for start in (176, 208, 240))
    if not first <= last < stored:
        raise GifaError(f"{path} is damaged: it gives points {first} to {last} of {stored}")
    prefix = (content[32 + 2 * number] >> 4 ^ 8) - 8  # signed: 1 is milli, -1 is kilo
    scale, listed = 1e-3**prefix, None
    if (content[172 + number // 2] >> (0 if number % 2 else 4)) & 0xF and field(1252, "I"):
        ruler = nmr_common.numbers_at(path, content, int(field(1220, "I")), ">f8", [last + 1])
        listed = ruler[first:] * scale
    return _Dimension(
        letter="xyz"[number],
        kind=content[24 + number],
        unit=content[33 + 2 * number],
        stored=stored,
        valid=slice(first, last + 1),
        ends=(field(272, "d") * scale, field(336, "d") * scale),
        frequency_mhz=field(1064, "d"),
        title=nmr_common.text_at(content, 808 + 32 * number, 32),
        listed=listed,
    )


def _parameters(path: Path, content: bytes, order: str) -> Parameters:
    start, length = struct.unpack_from(">2I", content, 1212)
    if len(content) < start + length:
        raise GifaError(f"{path} is cut short: it ends within its parameters")
    records = content[start + 16 : start + length]
    known: Parameters = {}
    for power, value, kind, name in struct.iter_unpack(
        order + _PARAMETER, records[: len(records) // 64 * 64]
    ):
        key = nmr_common.text_at(name, 0, 28).lower()
        if kind == 0:
            known[key] = nmr_common.text_at(value, 0, 16)
        elif kind in (1, 2) and abs(power) < 100:
            known[key] = struct.unpack_from(order + "id"[kind - 1], value)[0] * 10.0**power
    return known


def _axis(path: Path, dimension: _Dimension, in_pairs: bool, parameters: Parameters) -> Axis:
    letter, frequency, (first, last) = dimension.letter, dimension.frequency_mhz, dimension.ends
    if dimension.listed is not None:
        if dimension.kind in (_COMPLEX, _REAL_COMPLEX) and letter != "x":
            raise GifaError(
                f"{path} was recorded with non-uniform sampling",
                hint="reconstruct it with the vendor's software, and read the result",
            )
        unit = {_SECOND: "s", _PPM: "ppm", _HERTZ: "Hz"}.get(dimension.unit, "")
        return Axis.of(dimension.listed, unit, dimension.title).retyped(in_pairs)
    name = str(parameters.get(f"{letter}_domain", dimension.title))
    axis = Axis(in_pairs, frequency_mhz=frequency, label=nmr_common.nucleus(name))
    step = (last - first) / max(dimension.points - 1, 1)
    if dimension.unit in (_PPM, _HERTZ) and step < 0:
        hertz = frequency if dimension.unit == _PPM else 1.0
        width, offset = -step * dimension.points * hertz, (last + step) * hertz
        return replace(axis, width_hz=width, offset_hz=offset, domain="frequency")
    is_fid = dimension.kind in (_TPPI, _COMPLEX, _REAL_COMPLEX)
    if dimension.unit != _SECOND or step <= 0 or not is_fid:
        unit = {_SECOND: "s", _PPM: "ppm", _HERTZ: "Hz"}.get(dimension.unit, "")
        return Axis.of(np.linspace(first, last, dimension.points), unit, dimension.title).retyped(
            in_pairs
        )
    width = 1 / step / (2 if dimension.kind == _TPPI else 1)
    centre_ppm = parameters.get(f"{letter}_offset", 0.0)
    centre_hz = frequency * centre_ppm if isinstance(centre_ppm, float) else 0.0
    axis = replace(axis, width_hz=width, offset_hz=centre_hz - width / 2, domain="time")
    if letter == "x":
        return replace(axis, filter_delay=_filter_delay(path, parameters))
    mode = {_TPPI: "tppi", _REAL_COMPLEX: "magnitude"}.get(dimension.kind, "states")
    if mode == "states" and parameters.get("pn_type") in ("y", "Y") and letter == "y":
        mode = "unknown"  # echo and antiecho, in an order that the file does not give
    return replace(axis, acquisition=mode)


def _filter_delay(path: Path, parameters: Parameters) -> float:
    """Add up the stages of the filter: each delays by half its length, at its own rate."""
    if str(parameters.get("digital_filter", "")).upper() != "TRUE" or "orders" not in parameters:
        return 0.0
    try:
        stages, *lengths = map(int, str(parameters["orders"]).split())
        factors = [int(word) for word in str(parameters.get("factors", "")).split()]
        return sum((lengths[n] - 1) / 2 / math.prod(factors[n:stages]) for n in range(stages))
    except (ValueError, IndexError, ZeroDivisionError):
        raise GifaError(f"{path} is damaged: its digital filter is not described") from None

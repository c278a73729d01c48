"""Sparky's UCSF files: real 2D and 3D spectra, stored in tiles."""

import math
import struct
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import nmr_common
from gifalike.formats.request import Request
from gifalike.system.files import replacing

ENDINGS = (".ucsf",)

_MARK = b"UCSF NMR"
_HEADER = struct.Struct(">10s4B118xI44x")  # dimensions, components, encoding, version; file size
_AXIS = struct.Struct(">6s2x3I3f96x")  # nucleus; points twice, tile; MHz, Hz, ppm at the centre
_TILE_VALUES = 8192


def recognises(path: Path, start: bytes) -> bool:
    return start.startswith(_MARK)


def read(path: Path, request: Request) -> Dataset:
    content = path.read_bytes()
    dim = content[10] if len(content) > 10 else 1
    start = _HEADER.size + dim * _AXIS.size
    if len(content) < start:
        raise GifaError(f"{path} is cut short: it ends within its header")
    if not 1 <= dim <= 3:
        raise GifaError(f"{path} has {dim} dimensions, and 1 to 3 can be read")
    if content[11] != 1:
        raise GifaError(f"{path} has {content[11]} components a point, and only 1 can be read")
    axes, shape, tile = [], [], []
    for name, size, _, edge, mhz, width, centre in _AXIS.iter_unpack(content[_HEADER.size : start]):
        if not (size and edge):
            raise GifaError(f"{path} is damaged: its header gives a size of 0")
        label = nmr_common.nucleus(nmr_common.text_at(name, 0, 6))
        axes.append(
            Axis(False, width, centre * mhz - width / 2, mhz, label=label, domain="frequency")
        )
        shape.append(size)
        tile.append(edge)
    count = math.prod(nmr_common.tile_counts(shape, tile)) * math.prod(tile)
    stored = nmr_common.numbers_at(path, content, start, ">f4", [count])
    return nmr_common.nmr_dataset(path, nmr_common.untiled(stored, shape, tile), axes)


def write(path: Path, data: Dataset) -> None:
    if data.dim == 1:
        raise GifaError("Sparky holds only 2D and 3D spectra", hint="export to .ft1 or .jdx")
    if data.itype or any(axis.in_time for axis in data.axes):
        raise GifaError("Sparky holds only real spectra", hint="use autoproc, or ft and real")
    if any(axis.listed is not None for axis in data.axes):
        raise GifaError(
            "Sparky holds only axes in ppm, and an axis is a list of coordinates",
            hint="export to .npz or .csv",
        )
    tile = list(data.shape)
    while math.prod(tile) > _TILE_VALUES:
        tile[tile.index(max(tile))] = -(-max(tile) // 2)
    counts = nmr_common.tile_counts(data.shape, tile)
    padded = np.zeros(np.multiply(counts, tile), ">f4")
    padded[tuple(map(slice, data.shape))] = nmr_common.single_precision(
        data.values, ">f4", "Sparky"
    )
    split = padded.reshape([size for pair in zip(counts, tile, strict=True) for size in pair])
    tiles = split.transpose(*range(0, split.ndim, 2), *range(1, split.ndim, 2))
    headers = b"".join(map(_axis_header, data.axes, data.shape, tile))
    length = _HEADER.size + len(headers) + tiles.nbytes
    with replacing(path) as temporary, temporary.open("wb") as file:
        file.write(_HEADER.pack(_MARK, data.dim, 1, 0, 2, length % 2**32) + headers)
        file.write(tiles.tobytes())


def _axis_header(axis: Axis, size: int, edge: int) -> bytes:
    frequency = axis.known_frequency_mhz()
    numbers = [frequency, axis.width_hz, (axis.offset_hz + axis.width_hz / 2) / frequency]
    single = nmr_common.single_precision(np.array(numbers), ">f4", "Sparky")
    return _AXIS.pack(
        (axis.label or "1H").encode("ascii", "replace")[:5], size, size, edge, *single
    )

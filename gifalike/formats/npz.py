"""NumPy's .npz, which holds a data set exactly.

`values` is complex along the last axis if that axis is. `x` has the coordinates of the last axis,
`y` those of the one before, `z` those of F1 in 3D. `gifalike` is JSON with all else.
"""

import dataclasses
import json
import math
import zipfile
import zlib
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.errors import GifaError
from gifalike.formats.request import Request
from gifalike.system.files import replacing

ENDINGS = (".npz",)
VERSION = 1
_COORDINATES = "xyz"  # from the last axis backwards


def write(path: Path, data: Dataset) -> None:
    values = data.values
    if data.axes[-1].complex and data.shape[-1] % 2 == 0:
        values = values.view(complex)
    arrays: dict[str, Any] = {"values": values}
    axes = []
    for name, axis, size in zip(_COORDINATES, data.axes[::-1], data.shape[::-1], strict=False):
        try:
            arrays[name] = axis.coordinates(size)
        except GifaError:  # a width or a frequency of 0
            arrays[name] = np.arange(1.0, axis.points(size) + 1)
        axes.append(_fields(axis, "listed") | {"listed": axis.listed is not None})
    header = {"version": VERSION, "axes": axes[::-1], "data": _fields(data, "values", "axes")}
    arrays["gifalike"] = np.array(json.dumps(header, default=_plain))
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez(file, **arrays)


def _fields(record: Axis | Dataset, *but: str) -> dict[str, Any]:
    names = [field.name for field in dataclasses.fields(record) if field.name not in but]
    return {name: getattr(record, name) for name in names}


def _plain(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else dict(value)


def recognises(path: Path, start: bytes) -> bool:
    name_length = int.from_bytes(start[26:28], "little")
    return start.startswith(b"PK\x03\x04") and start[30 : 30 + name_length].endswith(b".npy")


def read(path: Path, request: Request) -> Dataset:
    try:
        with zipfile.ZipFile(path) as archive:
            names = {name.removesuffix(".npy") for name in archive.namelist()}
            if "values" not in names:
                raise GifaError(f"{path} has no array named 'values'")
            wanted = names & {"values", "gifalike", *_COORDINATES}
            return _dataset({name: _array(archive, f"{name}.npy") for name in wanted})
    except (
        zipfile.BadZipFile, zlib.error, OSError, EOFError, ValueError, KeyError,
        TypeError, RuntimeError,
    ) as error:  # fmt: skip
        raise GifaError(f"{path} is a damaged .npz file: {error}") from error


def _array(archive: zipfile.ZipFile, name: str) -> np.ndarray:
    """Read one array, believing its header only as far as its bytes are there."""
    npy = np.lib.format
    with archive.open(name) as file:
        first = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
        shape, by_column, kind = read_header(file)
        if kind.kind not in "biufcU":
            raise ValueError(f"{name} does not hold numbers")
        check_shape(shape or (1,))
        content = file.read(math.prod(shape) * kind.itemsize)
    return np.frombuffer(content, kind).reshape(shape, order="F" if by_column else "C")


def _dataset(arrays: dict[str, np.ndarray]) -> Dataset:
    values = arrays["values"]
    if not 1 <= values.ndim <= 3:
        raise ValueError(f"the values have {values.ndim} dimensions")
    is_complex = np.iscomplexobj(values)
    values = np.array(values, complex if is_complex else float, order="C").view(float)
    names = _COORDINATES[: values.ndim][::-1]
    if "gifalike" not in arrays:  # the user's own arrays
        axes = [_listed(arrays[name]) if name in arrays else Axis() for name in names]
        return Dataset(values, (*axes[:-1], axes[-1].retyped(is_complex)))
    header = json.loads(str(arrays["gifalike"]))
    if header["version"] > VERSION:
        raise GifaError(f"the file is of version {header['version']}", "update gifalike")
    axes = [_axis(fields, arrays[name]) for name, fields in zip(names, header["axes"], strict=True)]
    return Dataset(values, tuple(axes), **header["data"])


def _axis(fields: dict[str, Any], coordinates: np.ndarray) -> Axis:
    names = [str(name) for name in fields.pop("names", ())]
    fields["listed"] = _listed(coordinates).listed if fields["listed"] else None
    return Axis(**fields).named(names)


def _listed(coordinates: np.ndarray) -> Axis:
    if coordinates.ndim != 1 or coordinates.dtype.kind not in "iuf":
        raise ValueError("the coordinates are not a list of real numbers")
    return Axis.of(coordinates)

"""Gifa's two text formats: named items, then the values one a line or packed in base 64."""

import math
import re
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.errors import GifaError
from gifalike.formats.number_text import numbers
from gifalike.formats.request import Request
from gifalike.system.files import split_lines

_FULL_SCALE = 2**28
_DIGITS = np.frombuffer(
    b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz,.", np.uint8
)
_DIGITS_WRITTEN = 5
_NUMBERS_A_LINE = 10
_DATA_LINE = re.compile(r"(?:^|(?<=[\r\n]))[ \t]*data:", re.I)
_PACKED_NUMBERS = re.compile(r"[0-9A-Za-z,.+-]*[+-]")


class Content(NamedTuple):
    data: Dataset
    absmax: float = 0.0


def recognises(path: Path, start: bytes) -> bool:
    return re.match(rb"\s*dim=\s+[123]\s+(nom|name)=", start) is not None


def read(path: Path, request: Request) -> Dataset:
    """Refuse, as macros expect of `read`; it would otherwise take the values for a table."""
    raise GifaError(
        f"{path} is in one of Gifa's text formats", hint="use readt, or reads if packed"
    )


def plain_text(data: Dataset, name: str) -> str:
    values = ("%15.7E\n" * data.values.size) % tuple(data.values.ravel().tolist())
    return _heading(data, {"nom": name}, {}) + values


def packed_text(data: Dataset, name: str, absmax: float) -> str:
    """Pack the values as integers, of which 2**28 stands for `absmax`."""
    scale = {"max0": _real(absmax), "normalisation": f"{_FULL_SCALE:15.1f}"}
    integers = (data.values / float(scale["max0"]) * _FULL_SCALE).astype(np.int64)
    return _heading(data, {"name": name}, scale) + _packed(integers)


def _real(number: float) -> str:
    return f"{number:15.7E}"


def _heading(data: Dataset, name: dict[str, str], scale: dict[str, str]) -> str:
    items = {"dim": f"{data.dim:2d}"} | name
    items |= {f"size{n}": f"{size:5d}" for n, size in enumerate(data.shape, 1)}
    items["itype"] = f"{data.itype:5d}"
    items |= {f"specw{n}": _real(axis.width_hz) for n, axis in enumerate(data.axes, 1)}
    items |= {f"offset{n}": _real(axis.offset_hz) for n, axis in enumerate(data.axes, 1)}
    return "".join(f" {key}=\n{value}\n" for key, value in (items | scale).items()) + " data:\n"


def _packed(integers: np.ndarray) -> str:
    """Give each number a cell of blank, digits, sign and line end, and keep what it needs."""
    size, magnitudes = integers.shape[-1], np.abs(integers).reshape(-1, integers.shape[-1])
    cells = np.empty((*magnitudes.shape, _DIGITS_WRITTEN + 3), np.uint8)
    kept = np.ones(cells.shape, bool)
    for place in range(_DIGITS_WRITTEN):
        rest = magnitudes >> 6 * place
        cells[..., 1 + place], kept[..., 1 + place] = _DIGITS[rest & 63], (rest > 0) | (place == 0)
    cells[..., -2] = np.where(integers < 0, ord("-"), ord("+")).reshape(magnitudes.shape)
    column = np.arange(size)
    cells[..., 0], kept[..., 0] = ord(" "), column % _NUMBERS_A_LINE == 0
    cells[..., -1] = ord("\n")
    kept[..., -1] = ((column + 1) % _NUMBERS_A_LINE == 0) | (column + 1 == size)
    return cells[kept].tobytes().decode()


def _unpacked(text: str) -> np.ndarray:
    text = "".join(text.split())
    if not _PACKED_NUMBERS.fullmatch(text):
        raise GifaError("its packed values are cut short or damaged")
    characters = np.frombuffer(text.encode(), np.uint8)
    worth = np.zeros(256)
    worth[_DIGITS] = range(64)
    ends = np.flatnonzero((characters == ord("+")) | (characters == ord("-")))
    lengths = np.diff(ends, prepend=-1) - 1
    if not 1 <= lengths.min() <= lengths.max() <= 9:
        raise GifaError("its packed values are damaged")
    values = np.zeros(len(ends))
    for place in range(lengths.max()):
        longer = lengths > place
        values[longer] += worth[characters[(ends - lengths)[longer] + place]] * 64.0**place
    return np.where(characters[ends] == ord("-"), -values, values) + 0.0


def parse(text: str, packed: bool, warn: Callable[[str], None]) -> Content:
    found = _DATA_LINE.search(text)
    if found is None:
        raise GifaError("it has no line data:, so it is not in this format")
    lines = [line.strip() for line in split_lines(text[: found.start()]) if line.strip()]
    items = {key.lower(): value for key, value in pairwise(lines)}
    if packed != ("normalisation=" in items):
        raise GifaError(f"its values are {'not ' * packed}packed", f"use read{'st'[packed]}")

    def item(key: str, default: float | None = None) -> float:
        if f"{key}=" in items:
            return float(numbers([items[f"{key}="].replace(",", ".")])[0])
        if default is None:
            raise GifaError(f"it has no item {key}=")
        return default

    if (dim := item("dim")) not in (1, 2, 3):
        raise GifaError(f"its dim is {dim:g}")
    axis_numbers = range(1, int(dim) + 1)
    shape = [int(item(f"size{number}")) for number in axis_numbers]
    check_shape(shape)
    axes = tuple(
        Axis(width_hz=item(f"specw{n}", Axis().width_hz), offset_hz=item(f"offset{n}", 0.0))
        for n in axis_numbers
    )
    body, absmax = text[found.end() :], item("max0") if packed else 0.0
    if packed and item("normalisation") <= 0:
        raise GifaError("its normalisation is not above 0")
    if packed:
        values = _unpacked(body) / item("normalisation") * absmax
    else:
        values = numbers(body.replace(",", ".").split())
    if len(values) < (count := math.prod(shape)):
        raise GifaError(f"it is cut short: it has {len(values)} of {count} values")
    if len(values) > count:
        warn(f"the file has {len(values)} values, of which its sizes take the first {count}")
    data = Dataset(values[:count].reshape(shape), axes)
    return Content(data.with_itype(int(item("itype", 0))), abs(absmax))

"""Magritek Spinsolve folders: `data.1d` or `data.2d`, with `acqu.par`."""

import math
import re
import struct
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.recipe import Recipe
from gifalike.errors import GifaError
from gifalike.formats import nmr_common
from gifalike.formats.request import Request
from gifalike.system.files import read_text, split_lines

_MARK = b"SORPATAD"
_HEADER = struct.Struct("<12x5i")
# By the code of the content: the type of its numbers, values a point, and whether x comes first.
_CONTENTS = {
    500: ("<f4", 1, False),
    501: ("<f4", 2, False),
    502: ("<f8", 1, False),
    503: ("<f4", 1, True),
    504: ("<f4", 2, True),
}
_FID_FILES = ("data.2d", "data.1d", "fid.1d")


def recognises(path: Path, start: bytes) -> bool:
    if path.is_dir():
        return (path / "acqu.par").is_file()
    return start.startswith(_MARK) or path.name == "acqu.par"


def read(path: Path, request: Request) -> Dataset:
    if path.is_dir() or path.name == "acqu.par":
        folder = path if path.is_dir() else path.parent
        files = [
            folder / name for name in (*_FID_FILES, "spectrum.1d") if (folder / name).is_file()
        ]
        if not files:
            raise GifaError(f"{folder} has no data.1d or data.2d")
        path = files[0]
    x, values, in_pairs = _read_values(path)
    acqu = _Parameters(path.parent / "acqu.par")
    label = nmr_common.nucleus(acqu.text("nucleus") or acqu.text("rxChannel"))
    if path.name.lower().startswith("spectrum"):
        if x is None:
            raise GifaError(f"{path} is a spectrum without an axis", hint="read the FID instead")
        last = Axis.of(x, "ppm", label).retyped(in_pairs)
        recipe = None
    else:
        last = _fid_axis(acqu, in_pairs, label)
        recipe = _recipe(_Parameters(path.parent / "proc.par"), last)
        if in_pairs:
            nmr_common.conjugate(values)
    details = {
        "vendor": "Magritek",
        "pulse_program": acqu.text("experiment") or acqu.text("Protocol"),
    }
    title = acqu.text("expName") or acqu.text("Sample")
    if len(values) == 1:
        return nmr_common.nmr_dataset(
            path, values[0], [last], title=title, recipes=[recipe], metadata=details
        )
    request.notice(
        "the rows are numbered; set their values with series, or their mode with autoproc"
    )
    axes = [Axis.numbered(len(values)), last]
    return nmr_common.nmr_dataset(
        path, values, axes, title=title, recipes=[None, recipe], metadata=details
    )


class _Parameters:
    """The `name = value` lines of a file, which may be absent."""

    def __init__(self, path: Path) -> None:
        self.path = path
        lines = split_lines(read_text(path)) if path.is_file() else []
        pairs = (line.partition("=") for line in lines)
        self._known = {name.strip(): value.strip().strip('"') for name, _, value in pairs}

    def text(self, name: str) -> str:
        return self._known.get(name, "")

    def number(self, name: str) -> float:
        if not self.path.is_file():
            raise GifaError(f"the parameter file {self.path} is missing")
        try:
            return float(self.text(name).replace(",", ".").removesuffix("d"))
        except ValueError:
            raise GifaError(f"{self.path} does not give {name} as a number") from None


def _read_values(path: Path) -> tuple[np.ndarray | None, np.ndarray, bool]:
    content = path.read_bytes()
    if len(content) < _HEADER.size or not content.startswith(_MARK):
        raise GifaError(f"{path} does not start with the header of a Spinsolve file")
    code, points, *others = _HEADER.unpack_from(content)
    if code not in _CONTENTS or others[1:] != [1, 1]:
        raise GifaError(f"{path} holds neither 1D nor 2D data of a known kind (type {code})")
    kind, step, has_x = _CONTENTS[code]
    x = nmr_common.numbers_at(path, content, _HEADER.size, kind, [points]) if has_x else None
    start = _HEADER.size + 4 * points * has_x
    return (
        x,
        nmr_common.numbers_at(path, content, start, kind, (others[0], points * step)),
        step == 2,
    )


def _fid_axis(acqu: _Parameters, in_pairs: bool, label: str) -> Axis:
    if acqu.text("dwellTime") and acqu.number("dwellTime") > 0:
        width = 1e6 / acqu.number("dwellTime")
    else:
        width = 1e3 * acqu.number("bandwidth")
    offset = acqu.number("lowestFrequency") if acqu.text("lowestFrequency") else -width / 2
    return Axis(in_pairs, width, offset, acqu.number("b1Freq"), label=label, domain="time")


def _recipe(proc: _Parameters, axis: Axis) -> Recipe | None:
    found = re.fullmatch(r"exp:(\d+\.?\d*)", proc.text("apodizationFunction"))
    if not found or not math.isfinite(float(found[1])):
        return None
    return Recipe(axis.width_hz, windows=[("em", float(found[1]))])

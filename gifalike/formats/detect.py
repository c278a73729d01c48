"""Telling a file's format by its content.

A module of this package reads a format if it has
`recognises(path: Path, start: bytes) -> bool` and `read(path: Path, request: Request) -> Dataset`.
`start` is the beginning of the file, and empty for a folder. One that sets `LAST_RESORT` is tried
after all others. `OPTIONS` names the options of `read` that it follows, besides `unit`. It is a
target of `export` if it has `ENDINGS` and `write(path, data)`; `lacks(data)` may name what
the file cannot hold.
"""

import importlib
import pkgutil
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np

from gifalike import formats
from gifalike.data import units
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError, did_you_mean
from gifalike.formats.request import Request
from gifalike.formats.traces import as_raman_shift

START_BYTES = 4096


@cache
def format_modules() -> list[ModuleType]:
    found = pkgutil.iter_modules(formats.__path__, f"{formats.__name__}.")
    modules = [importlib.import_module(module.name) for module in found]
    return sorted(modules, key=lambda module: hasattr(module, "LAST_RESORT"))


def writers_by_ending() -> dict[str, ModuleType]:
    return {end: module for module in format_modules() for end in getattr(module, "ENDINGS", ())}


def read_any(path: Path, request: Request) -> Dataset:
    """Read a file or a vendor's folder, whatever its name."""
    if not path.exists():
        beside = [file.name for file in path.parent.glob("*")]
        raise GifaError(f"there is no file {path}", did_you_mean(path.name, beside))
    start = b""
    if not path.is_dir():
        with path.open("rb") as file:
            start = file.read(START_BYTES)
        if not start:
            raise GifaError(f"{path} is empty")
    for module in format_modules():
        if hasattr(module, "recognises") and module.recognises(path, start):
            return _read_with(module, path, request)
    hint = "help read lists them; most instruments' programs can export text or JCAMP-DX"
    raise GifaError(f"{path} is not in any format that can be read", hint)


def _read_with(module: ModuleType, path: Path, request: Request) -> Dataset:
    for option in ("block", "sheet", "columns", "decimal"):
        if getattr(request, option) and option not in getattr(module, "OPTIONS", ("block",)):
            request.warn(f"{option}= means nothing for the format of {path.name}")
    with np.errstate(all="ignore"):  # what overflows is told below
        data = module.read(path, request)
        total = data.values.sum()
    if not all(axis.listed is None or np.isfinite(axis.listed).all() for axis in data.axes):
        raise GifaError(f"{path} is damaged: its coordinates are not all finite numbers")
    if not np.isfinite(total) and (count := np.count_nonzero(~np.isfinite(data.values))):
        request.warn(f"{count} of the values in {path.name} are not finite numbers")
    if request.unit:
        data = _with_unit(data, request)
    if "raman" in f"{path.name} {data.quantity}".lower():
        data = data.with_axis(-1, as_raman_shift(data.axes[-1]))
    return data


def _with_unit(data: Dataset, request: Request) -> Dataset:
    axis, unit = data.axes[-1], units.spelled(request.unit)
    if axis.coordinate_unit == unit:
        return data
    if axis.listed is None:
        raise GifaError(f"the axis is an NMR axis in {axis.coordinate_unit}, so unit= cannot apply")
    if axis.unit:
        request.warn(f"the file gives the unit as {axis.unit}; the same numbers are now in {unit}")
    return data.with_axis(-1, replace(axis, unit=unit))

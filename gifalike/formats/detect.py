"""Telling a file's format by its content.

A module of this package reads a format if it has
`recognises(path: Path, start: bytes) -> bool` and `read(path: Path, request: Request) -> Dataset`.
`start` is the beginning of the file, and empty for a folder. One that sets `LAST_RESORT` is tried
after all others. It is a target of `export` if it has `ENDINGS` and `write(path, data)`.
"""

import importlib
import pkgutil
from functools import cache
from pathlib import Path
from types import ModuleType

from gifalike import formats
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError, did_you_mean
from gifalike.formats.request import Request

START_BYTES = 4096


@cache
def format_modules() -> list[ModuleType]:
    found = pkgutil.iter_modules(formats.__path__, f"{formats.__name__}.")
    modules = [importlib.import_module(module.name) for module in found]
    return sorted(modules, key=lambda module: hasattr(module, "LAST_RESORT"))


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
            return module.read(path, request)
    raise GifaError(f"{path} is not in any format that can be read", "help read lists them")

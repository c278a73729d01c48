"""Bruker's parameter files, such as `acqus` and `procs`."""

from __future__ import annotations

import math
import re
from pathlib import Path

from gifalike.errors import GifaError, quoted
from gifalike.system.files import read_text, split_lines

_RECORD = re.compile(r"^##\$?([^=\n]+)=(.*?)(?=^##|\Z)", re.MULTILINE | re.DOTALL)
_STORED_AS = {0: "i4", 1: "f4", 2: "f8"}


class Parameters:
    """The records of one file. A file that is absent has none, and is false."""

    def __init__(self, path: Path) -> None:
        self.path = path
        lines = split_lines(read_text(path)) if path.is_file() else []
        text = "\n".join(line.partition("$$")[0] for line in lines)
        self._records = {name.strip(): value.strip() for name, value in _RECORD.findall(text)}

    @classmethod
    def of_axis(cls, folder: Path, stem: str, from_last: int, ending: str = "s") -> Parameters:
        """Read `acqus` for the last axis, `acqu2s` for the one before, and so on."""
        return cls(folder / f"{stem}{from_last + 1 if from_last else ''}{ending}")

    def __bool__(self) -> bool:
        return bool(self._records)

    def __contains__(self, name: str) -> bool:
        return name in self._records

    def text(self, name: str) -> str:
        return self._records.get(name, "").strip("<>").strip()

    def number(self, name: str, default: float | None = None) -> float:
        if not (text := self.text(name)):
            if default is not None:
                return default
            if not self.path.is_file():
                raise GifaError(f"the parameter file {self.path} is missing")
            raise GifaError(f"{self.path} does not give {name}")
        return self._converted(name, text)

    def integer(self, name: str, default: int | None = None) -> int:
        return int(self.number(name, default))

    def yes(self, name: str, default: bool = False) -> bool:
        return self.text(name).lower() in ("yes", "true", "1") if name in self else default

    def element(self, name: str, index: int) -> float:
        """Return one number of an array, such as D20; 0 if there is none."""
        words = self.text(name).partition(")")[2].split()
        return self._converted(f"{name}{index}", words[index]) if index < len(words) else 0.0

    def storage(self, type_name: str, order_name: str, scale_name: str) -> tuple[str, float]:
        """Return NumPy's code for the stored numbers, and the factor to their true size."""
        code, exponent = self.integer(type_name, 0), self.integer(scale_name, 0)
        if code not in _STORED_AS:
            raise GifaError(f"{self.path} gives {type_name} {code}, which is no known number type")
        if abs(exponent) > 500:
            raise GifaError(f"{self.path} is damaged: it gives {scale_name} {exponent:g}")
        order = ">" if self.integer(order_name, 0) else "<"
        return order + _STORED_AS[code], 2.0**exponent if code == 0 else 1.0

    def _converted(self, name: str, text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise GifaError(f"{self.path} gives {name} as {quoted(text)}, which is not a number")
        return number


def title_in(folder: Path) -> str:
    """Return the title in a `pdata` folder, on one line."""
    file = folder / "title"
    return " ".join(read_text(file).split()) if file.is_file() else ""

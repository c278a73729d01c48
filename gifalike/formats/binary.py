"""Reading a binary file without believing its header."""

import struct
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.errors import GifaError
from gifalike.system.files import decode


class Binary:
    """The bytes of a file. Asking for any that are not there is a GifaError."""

    def __init__(self, path: Path, order: str = "<") -> None:
        self.name = path.name
        self.order = order
        self.content = path.read_bytes()

    def __len__(self) -> int:
        return len(self.content)

    def damaged(self, how: str) -> GifaError:
        return GifaError(f"{self.name} is damaged: {how}")

    def require(self, start: int, length: int) -> None:
        if start < 0 or length < 0:
            raise self.damaged("it gives a size or a place below 0")
        if start + length > len(self):
            raise GifaError(
                f"{self.name} is cut short or damaged: it has {len(self):,} bytes, "
                f"and its header calls for {start + length:,}"
            )

    def fields(self, layout: str, start: int) -> tuple[Any, ...]:
        """Unpack numbers, as `struct` does."""
        self.require(start, struct.calcsize(self.order + layout))
        return struct.unpack_from(self.order + layout, self.content, start)

    def array(self, kind: str, start: int, count: int) -> np.ndarray:
        stored = np.dtype(self.order + kind)
        self.require(start, count * stored.itemsize)
        if not count:
            raise self.damaged("it gives a size of 0")
        return np.frombuffer(self.content, stored, count, start)

    def floats(self, kind: str, start: int, count: int) -> np.ndarray:
        return self.array(kind, start, count).astype(float)

    def text(self, start: int, length: int) -> str:
        """Return the text that ends at a zero byte or after `length` bytes, on one line."""
        return " ".join(decode(self.content[start : start + length].partition(b"\0")[0]).split())

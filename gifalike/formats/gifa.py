"""Gifa's standard format: a text header, then float32 values in blocks."""

from __future__ import annotations

import io
import math
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.data.dataset import Dataset, check_shape
from gifalike.errors import GifaError
from gifalike.formats.gifa_blocks import Layout, Region, block_extents, shape_of, whole
from gifalike.formats.gifa_header import MARK, Description, Header, describe
from gifalike.formats.request import Request
from gifalike.kernels import sampled
from gifalike.system.files import replacing

LARGEST_VALUE = float(np.finfo(np.float32).max)
SMALLEST_VALUE = float(np.finfo(np.float32).tiny)
MOST_VALUES_ON_FILE = 2**38  # 1 TiB


@dataclass
class GifaFile:
    """A standard file that is open on a stream."""

    stream: Any
    header: Header
    description: Description
    layout: Layout

    @classmethod
    def on(cls, stream: Any, name: object) -> GifaFile:
        """Read and check the header."""
        try:
            header = Header.read(stream)
            description, layout = interpret(header, stream)
        except GifaError as error:
            raise GifaError(f"cannot read {name}: {error.cause}", error.hint) from error
        if "Byteorder" not in header.keys and _is_swapped(stream, layout):
            layout = replace(layout, dtype="<f4")
        return cls(stream, header, description, layout)

    @classmethod
    def start(cls, stream: Any, description: Description) -> GifaFile:
        """Write the header of a new file."""
        header = new_header(description)
        stream.write(header.encode())
        return cls(stream, header, description, Layout.of(header, description.shape))

    def read(self, region: Region, dtype: type = float) -> np.ndarray:
        check_shape(shape_of(region))
        return self.layout.read(self.stream, region, dtype)

    def read_all(self) -> Dataset:
        description = self.description
        return description.dataset(self.read(whole(description.shape)), description.axes)

    def write(self, region: Region, values: np.ndarray) -> None:
        """Store values, and raise `Absmax` to the largest of them."""
        largest = largest_magnitude(values)
        if largest > self.header.absmax:
            self.set_keys({"Absmax": f"{largest:.10g}"})
        self.layout.write(self.stream, region, values)

    def set_keys(self, changes: dict[str, str]) -> None:
        header = self.header.updated(changes)
        content = header.encode()
        self.stream.seek(0)
        self.stream.write(content)
        self.header = header


def interpret(header: Header, stream: Any) -> tuple[Description, Layout]:
    """Find what a header says, and check that the stream is as long as that."""
    description = describe(header)
    layout = Layout.of(header, description.shape)
    if (length := stream.seek(0, io.SEEK_END)) < layout.least_end:
        raise GifaError(f"it is cut short: it has {length} of {layout.least_end} bytes")
    return description, layout


def new_header(description: Description) -> Header:
    shape, extents = description.shape, block_extents(description.shape)
    if math.prod(shape) > MOST_VALUES_ON_FILE or max(shape) > 2**31:
        sizes = " x ".join(f"{size:.10g}" for size in shape)
        raise GifaError(f"{sizes} values are more than a file holds")
    counts = [-(-size // extent) for size, extent in zip(shape, extents, strict=True)]
    keys = {"Cacheversion": "2", "Cacherelease": "0", "Byteorder": "big_endian"}
    keys["Dim"] = str(len(shape))
    for name, numbers in (("Dim", shape), ("Szblk", extents), ("Nbblock", counts)):
        keys |= {f"{name}{axis}": str(number) for axis, number in enumerate(numbers, 1)}
    return Header.fresh(keys | description.keys())


def largest_magnitude(values: np.ndarray) -> float:
    """Return the largest magnitude of values that are to be stored as float32."""
    largest = sampled.largest(values) + 0.0
    if largest > LARGEST_VALUE:
        raise GifaError(
            f"the data reach {largest:.3g}, and the format holds at most {LARGEST_VALUE:.3g}",
            hint="scale them with mult, or export them as .npz",
        )
    return largest


def _is_swapped(stream: Any, layout: Layout) -> bool:
    """Tell a file from Linux before 1998, which is little-endian and does not say so."""
    sample = layout.read(
        stream, whole(np.minimum(layout.shape, layout.extents).tolist()), np.float32
    )
    sample = np.unique(sample.view(np.uint32))

    def share_absurd(words: np.ndarray) -> float:
        exponents = (words[words != 0] >> 23 & 0xFF).astype(int) - 127
        return float(np.mean(np.abs(exponents) > 64))

    return len(sample) > 16 and share_absurd(sample) > 0.25 and not share_absurd(sample.byteswap())


@contextmanager
def opened(path: Path, *, writable: bool = False) -> Iterator[GifaFile]:
    if not path.is_file():
        raise GifaError(f"{path} is a folder" if path.is_dir() else f"there is no file {path}")
    with path.open("r+b" if writable else "rb") as stream:
        yield GifaFile.on(stream, path)


@contextmanager
def created(path: Path, description: Description) -> Iterator[GifaFile]:
    """Open a new file of zeros, which takes the place of `path` only if the block succeeds."""
    with replacing(path) as temporary, temporary.open("w+b") as stream:
        file = GifaFile.start(stream, description)
        if temporary.is_file():  # not /dev/null
            _fill(temporary, file)
        yield file


@contextmanager
def rewritten(path: Path, original: GifaFile, description: Description) -> Iterator[GifaFile]:
    """As `created`, with the header and the layout of the file that is to be replaced."""
    header = original.header.retyped(description)
    with replacing(path) as temporary, temporary.open("w+b") as stream:
        stream.write(header.encode())
        file = GifaFile(stream, header, description, original.layout)
        _fill(temporary, file)
        yield file


def _fill(path: Path, file: GifaFile) -> None:
    # The zeros take no room until they are written over, so a lack of it would show only late.
    if file.layout.end > (free := shutil.disk_usage(path).free):
        raise GifaError(f"the file needs {file.layout.end:,} bytes, and the disk has {free:,}")
    file.stream.truncate(file.layout.end)


def recognises(path: Path, start: bytes) -> bool:
    return start.startswith(MARK)


def read(path: Path, request: Request) -> Dataset:
    with opened(path) as file:
        data = read_checked(file, request)
    return replace(data, metadata={"frequency_mhz": file.description.frequency_mhz})


def read_checked(file: GifaFile, request: Request) -> Dataset:
    """Read all the values, and tell of anything odd about them."""
    data = file.read_all()
    if "Byteorder" not in file.header.keys and file.layout.dtype == "<f4":
        request.notice("the header names no byte order; only little-endian gives sound values")
    if not math.isfinite(data.values.sum()):
        request.warn(f"{np.sum(~np.isfinite(data.values))} values in the file are not numbers")
    return data

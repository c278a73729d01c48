"""The blocks in which Gifa's standard format keeps its values."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gifalike.errors import GifaError
from gifalike.formats.gifa_header import Header

Region = tuple[slice, ...]  # a start and a stop on each axis, from 0

VALUE_BYTES = 4
_BLOCK_VALUES = 1024
_VERSION_1_EXTENTS = {1: (4096,), 2: (64, 64), 3: (16, 16, 16)}
_LARGEST_BLOCK = 2**24
_PIECE_VALUES = 2**20  # of the blocks that are in memory at one time


def block_extents(shape: Sequence[int]) -> tuple[int, ...]:
    """Choose, as Gifa does, a block of 1024 values whose shape follows the data's."""
    return _split(_BLOCK_VALUES, tuple(shape))


def _split(count: int, shape: tuple[int, ...]) -> tuple[int, ...]:
    first, others = shape[0], shape[1:]
    if not others:
        return (count,)
    rest, power = 1, len(others)
    while rest < count and rest * first**power < math.prod(others) * (count // rest) ** power:
        rest *= 2
    return (count // rest, *_split(rest, others))


def whole(shape: Sequence[int]) -> Region:
    return tuple(slice(0, size) for size in shape)


def shape_of(region: Region) -> tuple[int, ...]:
    return tuple(part.stop - part.start for part in region)


@dataclass(frozen=True)
class Layout:
    """Where in a file each value lies. Reading and writing touch only the blocks needed."""

    shape: tuple[int, ...]
    extents: tuple[int, ...]
    counts: tuple[int, ...]  # of blocks along each axis
    start: int  # in bytes
    dtype: str

    @classmethod
    def of(cls, header: Header, shape: tuple[int, ...]) -> Layout:
        numbers = range(1, len(shape) + 1)
        if header.version < 200:
            extents: tuple[int, ...] = _VERSION_1_EXTENTS[len(shape)]
        else:
            extents = tuple(header.integer(f"Szblk{number}") for number in numbers)
        counts = tuple(header.integer(f"Nbblock{number}", least=0) for number in numbers)
        if len(shape) == 1:  # values in sequence, whatever the header says of blocks
            extents, counts = (_BLOCK_VALUES,), (-(-shape[0] // _BLOCK_VALUES),)
        if math.prod(extents) > _LARGEST_BLOCK or any(
            count * extent < size
            for count, extent, size in zip(counts, extents, shape, strict=True)
        ):
            raise GifaError("the blocks in its header do not fit its sizes")
        # Gifa's label is the wrong way round.
        dtype = "<f4" if header.keys.get("Byteorder") == "big_endian" else ">f4"
        return cls(shape, extents, counts, header.size, dtype)

    @property
    def end(self) -> int:
        """The length of a file that has all its blocks."""
        return self.start + VALUE_BYTES * math.prod(self.counts) * math.prod(self.extents)

    @property
    def least_end(self) -> int:
        """The length of the shortest file that is whole: in 1D the last block may be cut."""
        return self.start + VALUE_BYTES * self.shape[0] if len(self.shape) == 1 else self.end

    def read(self, stream: Any, region: Region, dtype: type = float) -> np.ndarray:
        values: np.ndarray = np.empty(shape_of(region), dtype)
        for blocks, in_blocks, in_region in self._pieces(region):
            with np.errstate(invalid="ignore"):  # a signalling NaN
                values[in_region] = self._read_blocks(stream, blocks)[in_blocks]
        return values

    def write(self, stream: Any, region: Region, values: np.ndarray) -> None:
        for blocks, in_blocks, in_region in self._pieces(region):
            if self._covers(blocks, in_blocks):
                merged = np.zeros(self._merged_shape(blocks), self.dtype)
            else:
                merged = self._read_blocks(stream, blocks)
            merged[in_blocks] = values[in_region]
            self._write_blocks(stream, blocks, merged)

    def _pieces(self, region: Region) -> Iterator[tuple[tuple[range, ...], Region, Region]]:
        """Split a region into boxes of blocks, with its place in each and each one's in it."""
        budget, spans = max(1, _PIECE_VALUES // math.prod(self.extents)), []
        for part, extent in zip(region[::-1], self.extents[::-1], strict=True):
            needed = range(part.start // extent, -(-part.stop // extent))
            step = min(len(needed), budget)
            budget //= step
            spans.append(
                [_span(needed[n : n + step], part, extent) for n in range(0, len(needed), step)]
            )
        for piece in itertools.product(*spans[::-1]):
            blocks, in_blocks, in_region = zip(*piece, strict=True)
            yield blocks, in_blocks, in_region

    def _covers(self, blocks: tuple[range, ...], part: Region) -> bool:
        """Whether a part of some blocks leaves none of their values."""
        return all(
            own.start == 0 and own.stop >= min(len(run) * extent, size - run.start * extent)
            for run, own, extent, size in zip(blocks, part, self.extents, self.shape, strict=True)
        )

    def _merged_shape(self, blocks: tuple[range, ...]) -> list[int]:
        return [len(run) * extent for run, extent in zip(blocks, self.extents, strict=True)]

    def _runs(self, blocks: tuple[range, ...], stored: np.ndarray) -> Iterator[tuple[int, Any]]:
        """Pair each stretch of blocks that is in one piece on disk with its byte offset."""
        dim = len(blocks)
        apart = dim - 1  # the number of leading axes that break the stretch
        while apart and len(blocks[apart]) == self.counts[apart]:
            apart -= 1
        block_bytes = VALUE_BYTES * math.prod(self.extents)
        strides = [block_bytes * math.prod(self.counts[n + 1 :]) for n in range(dim)]
        offsets = [self.start + blocks[apart].start * strides[apart]]
        for run, stride in zip(blocks[:apart], strides, strict=False):
            offsets = [offset + number * stride for offset in offsets for number in run]
        return zip(offsets, stored.reshape(len(offsets), -1).view(np.uint8), strict=True)

    def _read_blocks(self, stream: Any, blocks: tuple[range, ...]) -> np.ndarray:
        dim = len(blocks)
        stored = np.zeros((*map(len, blocks), *self.extents), self.dtype)
        for offset, run in self._runs(blocks, stored):
            stream.seek(offset)
            if stream.readinto(run) < min(len(run), self.least_end - offset):
                raise GifaError("the file ends before its last block")
        in_turn = [number + shift for number in range(dim) for shift in (0, dim)]
        return stored.transpose(in_turn).reshape(self._merged_shape(blocks))

    def _write_blocks(self, stream: Any, blocks: tuple[range, ...], merged: np.ndarray) -> None:
        dim = len(blocks)
        split = [n for pair in zip(map(len, blocks), self.extents, strict=True) for n in pair]
        by_block = [*range(0, 2 * dim, 2), *range(1, 2 * dim, 2)]
        stored = np.ascontiguousarray(merged.reshape(split).transpose(by_block))
        for offset, run in self._runs(blocks, stored):
            stream.seek(offset)
            stream.write(run)


def _span(blocks: range, part: slice, extent: int) -> tuple[range, slice, slice]:
    first = blocks.start * extent
    low, high = max(part.start, first), min(part.stop, blocks.stop * extent)
    return blocks, slice(low - first, high - first), slice(low - part.start, high - part.start)

"""Binary formats of early NMR programs, which only commands of their own read.

None has a mark by which `read` could tell it.
"""

import struct
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.formats import varian
from gifalike.formats.gifa import largest_magnitude

NMR1_HEADER_BYTES = 2048

# Words of the NMR1 header, from 0
_HALF_SIZE, _WIDTH, _ROWS, _F1_WIDTH = 99, 100, 219, 229
_ALWAYS_ONE = [220, 222]


def _record_type(size: int, order: str) -> np.dtype:
    integer = f"{order}i4"
    return np.dtype(
        [("length", integer), ("points", integer), ("row", f"{order}f4", (size,)), ("end", integer)]
    )


def record_bytes(rows: np.ndarray) -> bytes:
    """Make one Fortran record of each row, as FT-NMR has them."""
    largest_magnitude(rows)
    size = rows.shape[1]
    records = np.empty(len(rows), _record_type(size, "<"))
    records["length"] = records["end"] = 4 * size + 4
    records["points"], records["row"] = size // 2, rows
    return records.tobytes()


def record_rows(content: bytes, warn: Callable[[str], None]) -> np.ndarray:
    """Return the rows up to the first record of another length."""
    for order in "<>":
        length, points = struct.unpack(f"{order}2i", content[:8].ljust(8, b"\0"))
        if length >= 8 and length % 4 == 0 and (length - 4) // 8 == points:
            break
    else:
        raise GifaError("it is not made of FT-NMR records")
    count = len(content) // (length + 8)
    if count:
        records = np.frombuffer(content, _record_type(length // 4 - 1, order), count)
        count = int(np.cumprod((records["length"] == length) & (records["end"] == length)).sum())
    if rest := content[count * (length + 8) :]:
        if content.startswith(rest[:4]):
            raise GifaError(f"record {count + 1} is cut short or damaged")
        warn(f"record {count + 1} has another length; it and those after it are left out")
    return records["row"][:count].astype(float)


class Nmr1(NamedTuple):
    rows: np.ndarray
    widths_hz: tuple[float, float]  # F1, F2


def nmr1_header(content: bytes) -> np.ndarray:
    """Return the words of the header, big-endian if only then do its sizes make sense."""
    if len(content) < NMR1_HEADER_BYTES:
        raise GifaError(f"it is shorter than a header of {NMR1_HEADER_BYTES} bytes")
    little, big = (np.frombuffer(content[:NMR1_HEADER_BYTES], f"{order}f4") for order in "<>")
    return big if _has_sizes(big) and not _has_sizes(little) else little


def _has_sizes(words: np.ndarray) -> bool:
    sizes = (2 * float(words[_HALF_SIZE]), float(words[_ROWS]))
    return all(1 <= size <= 2**31 and size.is_integer() for size in sizes)


def nmr1_content(content: bytes) -> Nmr1:
    words = nmr1_header(content)
    if not _has_sizes(words) or not np.isfinite(words[[_F1_WIDTH, _WIDTH]]).all():
        raise GifaError("it is not an NMR1 or NMR2 file")
    count, size = int(words[_ROWS]), int(2 * words[_HALF_SIZE])
    if len(content) < NMR1_HEADER_BYTES + 4 * count * size:
        raise GifaError(f"it is cut short: its header promises {count} x {size} values")
    values = np.frombuffer(content, words.dtype, count * size, NMR1_HEADER_BYTES)
    widths_hz = float(words[_F1_WIDTH]), float(words[_WIDTH])
    return Nmr1(values.astype(float).reshape(count, size), widths_hz)


def nmr1_bytes(header: np.ndarray, rows: np.ndarray, widths_hz: list[float]) -> bytes:
    """Write rows under the header of another file, in its byte order. 1D data have one width."""
    largest_magnitude(rows)
    words = header.copy()
    words[[_ROWS, _HALF_SIZE]] = len(rows), rows.shape[1] / 2
    words[[_F1_WIDTH, _WIDTH][-len(widths_hz) :]] = widths_hz
    words[_ALWAYS_ONE] = 1
    return words.tobytes() + rows.astype(words.dtype).tobytes()


def varian_rows(content: bytes, warn: Callable[[str], None]) -> tuple[np.ndarray, int]:
    """Return the traces of a Varian `fid` just as they are stored, and their itype."""
    header = content[: varian.HEADER.size].ljust(varian.HEADER.size, b"\0")
    blocks, traces, size, value_bytes, _, _, _, status, headers = varian.HEADER.unpack(header)
    dtype = np.dtype(">f4" if status & 0x8 else ">i4" if status & 0x4 else ">i2")
    if min(blocks, traces, size) < 1 or value_bytes != dtype.itemsize:
        raise GifaError("it is not a Varian fid")
    skipped = varian.BLOCK_HEADER_BYTES * (2 if headers == 2 else 1)
    block_bytes = skipped + traces * size * value_bytes
    present, rest = divmod(len(content) - len(header), block_bytes)
    if present < blocks:
        if rest or present < 1:
            raise GifaError(f"it ends within block {max(present, 0) + 1} of {blocks}")
        warn(f"the file has only {present} of its {blocks} blocks")
    stored = np.frombuffer(content, np.uint8, min(present, blocks) * block_bytes, len(header))
    values = stored.reshape(-1, block_bytes)[:, skipped:].copy().view(dtype)
    shape = (size,) if blocks * traces == 1 else (-1, size)
    return values.astype(float).reshape(shape), status >> 4 & 3

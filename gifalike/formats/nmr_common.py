"""What the readers and writers of NMR formats share."""

import math
import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.data.recipe import Recipe
from gifalike.errors import GifaError
from gifalike.formats.request import Request

_NUCLEUS_NAMES = {
    "proton": "1H",
    "hn": "1H",
    "deuterium": "2H",
    "carbon13": "13C",
    "nitrogen15": "15N",
    "fluorine19": "19F",
    "silicon29": "29Si",
    "phosphorus31": "31P",
}


def nucleus(name: str) -> str:
    """Spell `C13` or `Carbon13` as `13C`; leave any other label as it is."""
    name = name.strip()
    if found := re.fullmatch(r"([A-Z][a-z]?)(\d{1,3})", name):
        return found[2] + found[1]
    return _NUCLEUS_NAMES.get(name.lower(), name)


def text_at(content: bytes, start: int, length: int) -> str:
    return content[start : start + length].partition(b"\0")[0].decode("latin-1").strip()


def numbers_at(
    path: Path, content: bytes, start: int, kind: str, shape: Sequence[int]
) -> np.ndarray:
    """Take an array out of a file's content, as float64."""
    if min(shape) < 1:
        raise GifaError(f"{path} is damaged: its header gives a size of {min(shape)}")
    count = math.prod(shape)
    if len(content) < (needed := start + count * np.dtype(kind).itemsize):
        raise GifaError(f"{path} is cut short: it has {len(content):,} bytes of {needed:,}")
    check_shape(shape)
    with np.errstate(invalid="ignore"):
        return np.frombuffer(content, kind, count, start).astype(float).reshape(shape)


def untiled(values: np.ndarray, shape: Sequence[int], tile: Sequence[int]) -> np.ndarray:
    """Put together an array that is stored tile by tile. Tiles at the ends may overhang."""
    counts, dim = tile_counts(shape, tile), len(shape)
    order = [place for number in range(dim) for place in (number, dim + number)]
    whole = values.reshape(*counts, *tile).transpose(order).reshape(np.multiply(counts, tile))
    return whole[tuple(slice(size) for size in shape)]


def tile_counts(shape: Sequence[int], tile: Sequence[int]) -> list[int]:
    return [-(-size // edge) for size, edge in zip(shape, tile, strict=True)]


def conjugate(values: np.ndarray, axis: int = -1) -> None:
    """Change the sign of the imaginary parts in place, which mirrors the spectrum of a FID."""
    np.moveaxis(values, axis, -1)[..., 1::2] *= -1


def tell_of_early_stop(request: Request, kept: int, planned: int, what: str) -> None:
    if kept < planned:
        request.warn(
            f"the run stopped early: {kept} of {planned} {what} are there,"
            f" {planned - kept} are missing"
        )


def non_uniform(
    path: Path, fids: np.ndarray, last: Axis, metadata: Mapping[str, Any], request: Request
) -> Dataset:
    """Keep the FIDs of a sparse run as numbered rows, which `autoproc` will not transform."""
    request.warn("the sampling was non-uniform; the rows are the FIDs in the order recorded")
    axes = [Axis.numbered(len(fids)), last]
    return nmr_dataset(path, fids, axes, metadata={**metadata, "sampling": "non-uniform"})


def nmr_dataset(
    path: Path,
    values: np.ndarray,
    axes: Sequence[Axis],
    *,
    title: str = "",
    recipes: Sequence[Recipe | None] = (),
    metadata: Mapping[str, Any] | None = None,
) -> Dataset:
    """Check what was read, and add the main frequency and the recipes."""
    if not np.isfinite(values).all():
        raise GifaError(f"{path} is damaged: it holds values that are not numbers")
    spectral = [axis for axis in axes if axis.listed is None]
    for axis in spectral:
        numbers = (axis.width_hz, axis.frequency_mhz, axis.offset_hz, axis.filter_delay)
        if not all(map(math.isfinite, numbers)) or min(numbers[:2]) <= 0:
            raise GifaError(
                f"{path} is damaged: it gives a spectral width of {axis.width_hz:g} Hz"
                f" at {axis.frequency_mhz:g} MHz, with an offset of {axis.offset_hz:g} Hz"
            )
    known = dict(metadata or {})
    if spectral:
        known.setdefault("frequency_mhz", max(axis.frequency_mhz for axis in spectral))
    if any(recipes):
        known["processing"] = [recipe and recipe.as_json() for recipe in recipes]
    return Dataset(values, tuple(axes), title=title, metadata=known)


def single_precision(values: np.ndarray, kind: str, format_name: str) -> np.ndarray:
    """Convert to float32, of the byte order in `kind`, unless that would lose the data."""
    largest, limits = np.abs(values).max(), np.finfo(np.float32)
    if not largest <= float(limits.max) or 0 < largest < float(limits.tiny):
        raise GifaError(
            f"{format_name} holds single precision numbers, and the data reach {largest:g}",
            hint="scale them with mult",
        )
    return values.astype(kind)

"""From the blocks of a JCAMP-DX file to a data set."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats.jcamp import nmr
from gifalike.formats.jcamp.curves import Curve, Decoder, Variable
from gifalike.formats.jcamp.records import Block, blocks_in
from gifalike.formats.request import Request
from gifalike.formats.traces import gathered, same_coordinates
from gifalike.system.files import decode, read_text

SERIES_LABELS = ("$SERIES VALUE", "$SERIES UNIT", "$SERIES LABEL")  # our own, in each block
_NO_UNIT = ("ARBITRARY UNITS", "ARBITRARY")
_START = re.compile(r"(?:\s|\$\$.*+)*+## *(?:TITLE|JCAMP[-_ ]?DX) *=", re.IGNORECASE)
_ESSENTIAL = re.compile(r"## *(JCAMP|XY|PEAK|NTUPLES|FIRST|DATA ?TABLE|\$)", re.IGNORECASE)
_NUMBERS = re.compile(r"^ *-?\d[\d.,]{0,30}[ \t,;]+-?\d", re.MULTILINE)


def recognises(path: Path, start: bytes) -> bool:
    """Some programs put a few records above a plain table; that is not JCAMP-DX."""
    text = decode(start)
    return bool(_START.match(text) and (_ESSENTIAL.search(text) or not _NUMBERS.search(text)))


def read(path: Path, request: Request) -> Dataset:
    try:
        return _read(blocks_in(read_text(path)), request)
    except GifaError as error:
        raise GifaError(f"{path.name}: {error.cause}", error.hint) from None


def _read(blocks: list[Block], request: Request) -> Dataset:
    decoder = Decoder(request)
    for peaks in (False, True):
        found = [
            (block, data)
            for block in blocks
            for data in _datasets(block, decoder.curves(block, peaks), request)
        ]
        if found:
            break
    else:
        kinds = ", ".join(filter(None, {block.text("DATA TYPE"): 0 for block in blocks}))
        raise GifaError("it holds no spectrum" + f", only {kinds[:200]}" * bool(kinds))
    if peaks:
        request.notice("the file holds a table of peaks, and no continuous spectrum")
    if not all(block.ended for block, _ in found) or len(blocks) <= blocks[0].number("BLOCKS", 0):
        request.warn("the file lacks an ##END or a block, so it may be cut short")
    holders, traces = zip(*found, strict=True)
    return gathered(traces, request, _series(holders), blocks[0].text("TITLE"))


def _series(blocks: Sequence[Block]) -> Axis | None:
    value, unit, label = SERIES_LABELS
    if not all(block.get(value) for block in blocks):
        return None
    values = [block.number(value) for block in blocks]
    return Axis.of(values, units.spelled(blocks[0].text(unit)), blocks[0].text(label))


def _datasets(block: Block, curves: list[Curve], request: Request) -> list[Dataset]:
    """Join the pages of a block into one data set, if they have one axis."""
    if not curves:
        return []
    first = curves[0]
    real, imaginary = ([c for c in curves if c.imaginary == part] for part in (False, True))
    if not real or len(imaginary) not in (0, len(real)):
        raise GifaError(f"there are {len(real)} real pages and {len(imaginary)} imaginary ones")
    if not all(same_coordinates(first.x, curve.x) for curve in curves):
        if imaginary:
            raise GifaError("the real and imaginary pages have different axes")
        return [_dataset(block, [curve], [], request) for curve in curves]
    if any(curve.quantity != first.quantity for curve in real) and not imaginary:
        return [_dataset(block, [curve], [], request) for curve in curves]
    return [_dataset(block, real, imaginary, request)]


def _dataset(block: Block, real: list[Curve], imaginary: list[Curve], request: Request) -> Dataset:
    first = real[0]
    values = np.array([[curve.y for curve in part] for part in (real, imaginary) if part])
    is_nmr = "NMR" in (block.text("DATA TYPE") + block.text("NTUPLES")).upper()
    axis = nmr.direct_axis(block, first.x, first.along, request) if is_nmr else None
    if axis is None:
        if is_nmr:
            request.warn("the file gives no frequency or no even axis, so its own axis is kept")
        axis = _listed_axis(first.x, first.along, block)
    elif axis.domain == "frequency":
        values = values[..., :: -1 if first.x[0] < first.x[-1] else 1]
        values[1:] *= -1  # Gifa's transform turns the other way
    elif not imaginary:  # real samples cover half the band, about the same centre
        half = axis.width_hz / 2
        axis = replace(axis, width_hz=half, offset_hz=axis.offset_hz + half / 2)
    axis = axis.retyped(bool(imaginary))
    if axis.in_time and nmr.is_sequential(block):
        axis = replace(axis, complex=False, acquisition="sequential")
    rows = np.moveaxis(values, 0, -1).reshape(len(real), -1)

    metadata: dict[str, Any] = {}
    if axis.listed is None:
        metadata["frequency_mhz"] = nmr.observed_mhz(block)
    quantity = first.quantity.name or first.quantity.unit
    if is_nmr or quantity.upper() in _NO_UNIT:
        quantity = ""
    axes = (axis,) if len(real) == 1 else (_page_axis(block, real, axis), axis)
    if recipes := nmr.processing(block, axes, rows.shape[1]):
        metadata["processing"] = recipes
    return Dataset(
        rows if len(real) > 1 else rows[0], axes, quantity, block.text("TITLE"), metadata
    )


def _page_axis(block: Block, curves: list[Curve], last: Axis) -> Axis:
    if any(curve.page is None for curve in curves):
        return Axis.numbered(len(curves)) if last.in_time else Axis()
    pages, across = np.array([curve.page for curve in curves]), curves[0].across
    indirect = nmr.indirect_axis(block, pages, across, last) if last.listed is None else None
    return indirect or _listed_axis(pages, across, Block())


def _listed_axis(x: np.ndarray, variable: Variable, block: Block) -> Axis:
    label, unit = units.split_title(variable.unit)
    if not unit and variable.unit.upper() not in _NO_UNIT:
        label, unit = "", variable.unit
    if unit == "cm-1" and "RAMAN" in block.text("DATA TYPE").upper():
        label = "Raman shift"
    return Axis.of(x, unit, variable.name or label * bool(unit))

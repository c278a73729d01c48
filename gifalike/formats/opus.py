"""Bruker OPUS files. One holds several blocks: the result, single channels, interferograms."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats.binary import Binary
from gifalike.formats.request import Request
from gifalike.formats.traces import choose, numbered, series_of

_KINDS = {
    1: "single channel", 2: "interferogram", 3: "phase", 4: "absorbance", 5: "transmittance",
    6: "Kubelka-Munk", 7: "trace", 8: "interferograms", 9: "spectra", 10: "Raman", 11: "emission",
    12: "reflectance", 14: "power", 15: "log reflectance", 16: "ATR", 17: "photoacoustic",
    18: "computed transmittance", 19: "computed absorbance",
}  # fmt: skip
_RANK = {1: 1, 7: 2, 2: 3, 8: 3, 3: 4}  # how far a kind is from a finished spectrum
_AXES = {
    "WN": ("cm-1", "Wavenumber"), "MI": ("µm", "Wavelength"), "NM": ("nm", "Wavelength"),
    "LGW": ("", "Log wavenumber"), "MIN": ("min", "Time"), "SEC": ("s", "Time"),
    "PNT": ("", "Point"),
}  # fmt: skip
_SAMPLE, _REFERENCE = 1, 2
_STATUS = 1 << 4  # added to the type of a data block, it gives that of its parameters
_EARLIER = 1 << 30  # the block as it was before it was processed further
_SERIES, _COMPACT, _REPORT = 2, 4, 5  # layouts
_START_TIME = 136  # where it stands in the details that follow each spectrum of a series


class Block(NamedTuple):
    """An entry of the directory. Its type is a set of bit fields."""

    type: int
    length: int
    start: int

    @property
    def role(self) -> int:
        return self.type >> 2 & 3

    @property
    def parameter_kind(self) -> int:
        return self.type >> 4 & 63

    @property
    def kind(self) -> int:
        return self.type >> 10 & 31

    @property
    def derivative(self) -> int:
        return self.type >> 17 & 3

    @property
    def layout(self) -> int:
        return self.type >> 19 & 7

    @property
    def name(self) -> str:
        words = [
            {_SAMPLE: "sample", _REFERENCE: "reference"}.get(self.role, ""),
            _KINDS[self.kind],
            "derivative" * bool(self.derivative),
            "series" * (self.layout == _SERIES),
        ]
        return " ".join(filter(None, words))

    def rank(self) -> tuple[int, ...]:
        """The most finished block comes first; of equals, the one written last."""
        return (
            _RANK.get(self.kind, 0), self.role == _REFERENCE, self.layout != _SERIES,
            self.type & _EARLIER, self.derivative, -self.start,
        )  # fmt: skip


def recognises(path: Path, start: bytes) -> bool:
    return start.startswith(b"\n\n\xfe\xfe")


def read(path: Path, request: Request) -> Dataset:
    file = Binary(path)
    blocks = _directory(file)
    described = {block.type & ~_STATUS for block in blocks if block.parameter_kind == 1}
    curves = [b for b in blocks if b.type in described and b.kind in _KINDS and b.layout != _REPORT]
    if not curves:
        raise GifaError(f"{path} is an OPUS file with no spectrum in it")
    curves.sort(key=Block.rank)
    final = {block.name for block in curves if not block.type & _EARLIER}
    names = ["earlier " * bool(b.type & _EARLIER and b.name in final) + b.name for b in curves]
    block = curves[choose(names, request.block) if request.block else 0]
    if len(curves) > 1 and not request.block:
        request.notice(f"read the {block.name}; block= chooses among {numbered(names)}")

    statuses = [_parameters(file, b) for b in blocks if b.type == block.type | _STATUS]
    rows, status, series = _best_reading(file, block, statuses)
    unit, label = _AXES.get(status.get("DXU", ""), ("", ""))
    if _KINDS[block.kind] == "Raman" and unit == "cm-1":
        label = "Raman shift"
    x = Axis.of(np.linspace(status["FXV"], status["LXV"], rows.shape[1]), unit, label)
    quantity = _KINDS[block.kind][0].upper() + _KINDS[block.kind][1:]
    return series_of(rows, x, series, (), quantity, _sample_name(file, blocks))


def _directory(file: Binary) -> list[Block]:
    start, capacity = file.fields("ii", 12)
    entries = file.array("u4", start, 3 * capacity).reshape(-1, 3).tolist()
    blocks = []
    for kind, words, place in entries:
        if not place:
            break
        file.require(place, 4 * words)
        blocks.append(Block(kind, 4 * words, place))
    return blocks


def _parameters(file: Binary, block: Block) -> dict[str, Any]:
    found: dict[str, Any] = {}
    at = block.start
    while at + 8 <= block.start + block.length and (name := file.text(at, 3)) not in ("END", ""):
        kind, halves = file.fields("HH", at + 4)
        at += 8
        found[name] = file.fields("id"[kind], at)[0] if kind < 2 else file.text(at, 2 * halves)
        at += 2 * halves
    return found


def _sample_name(file: Binary, blocks: list[Block]) -> str:
    origins = [b for b in blocks if b.parameter_kind == 10 and b.role != _REFERENCE]
    return str(_parameters(file, origins[0]).get("SNM", "")) if origins else ""


def _best_reading(
    file: Binary, block: Block, statuses: list[dict[str, Any]]
) -> tuple[np.ndarray, dict[str, Any], Axis | None]:
    """Blocks of one type are told apart by the largest value, which their parameters repeat."""
    readings = []
    for status in statuses:
        scales = [status.get("FXV"), status.get("LXV"), status.setdefault("CSF", 1.0)]
        points = status.get("NPT")
        is_complete = all(isinstance(number, int | float) for number in scales)
        if is_complete and isinstance(points, int) and 0 < 4 * points <= block.length:
            rows, series = _rows(file, block, points, "i4" if status.get("DPF") == 2 else "f4")
            readings.append((rows * status["CSF"], status, series))
    if not readings:
        raise file.damaged(f"the parameters of its {block.name} do not fit the data")
    stated = (reading for reading in readings if _has_largest(*reading[:2]))
    return next(stated, readings[-1])


def _has_largest(rows: np.ndarray, status: dict[str, Any]) -> bool:
    largest = status.get("MXY")
    return isinstance(largest, float) and bool(np.isclose(rows.max(), largest, atol=0))


def _rows(file: Binary, block: Block, points: int, kind: str) -> tuple[np.ndarray, Axis | None]:
    if block.layout != _SERIES:
        skipped = block.length - 4 * points if block.layout == _COMPACT else 0
        return file.floats(kind, block.start + skipped, points)[np.newaxis], None
    _, count, offset, data_length, details_length = file.fields("5I", block.start)
    if data_length < 4 * points:
        raise file.damaged(f"a spectrum of {points} points has {data_length} bytes")
    # The count is that of the spectra measured, of which not all need be stored.
    length, end = data_length + details_length, block.start + block.length
    places = range(block.start + offset, end - data_length + 1, length)[:count]
    if not places:
        raise file.damaged("its series holds no spectrum")
    rows = np.array([file.floats(kind, at, points) for at in places])
    if details_length < _START_TIME + 8:
        return rows, None
    times = np.array([file.fields("d", at + data_length + _START_TIME)[0] for at in places])
    return rows, Axis.of(times - times[0], label="Start time") if np.ptp(times) > 0 else None

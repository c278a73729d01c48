"""Thermo OMNIC files: a spectrum (.spa) or a group of them (.spg)."""

from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats.binary import Binary
from gifalike.formats.request import Request
from gifalike.formats.traces import gathered

_HEADER, _VALUES, _TITLE = 2, 3, 107  # kinds of entry in the directory
_AXES = {
    1: ("cm-1", "Wavenumber"), 2: ("", "Point"), 3: ("nm", "Wavelength"),
    4: ("µm", "Wavelength"), 32: ("cm-1", "Raman shift"),
}  # fmt: skip
_QUANTITIES = {
    11: "Reflectance (%)", 12: "Log(1/R)", 15: "Single beam", 16: "Transmittance (%)",
    17: "Absorbance", 20: "Kubelka-Munk", 21: "Reflectance", 22: "Detector signal (V)",
    26: "Photoacoustic", 31: "Raman intensity",
}  # fmt: skip


def recognises(path: Path, start: bytes) -> bool:
    return start.startswith((b"Spectral Data File\r\n\0", b"Spectral Exte File"))


def read(path: Path, request: Request) -> Dataset:
    file = Binary(path)
    if file.content.startswith(b"Spectral Exte"):
        raise GifaError(f"{path} is an OMNIC series (.srs)", "save it from OMNIC as a group (.spg)")
    entries: dict[int, list[tuple[int, int]]] = {_HEADER: [], _VALUES: [], _TITLE: []}
    for number in range(*file.fields("H", 294)):
        kind, _, start, length = file.fields("BBII", 304 + 16 * number)
        entries.get(kind, []).append((start, length))
    headers, values, titles = entries.values()
    if not values or len(headers) < len(values):
        raise file.damaged(f"it lists {len(values)} spectra and {len(headers)} headers")
    file.require(0, sum(length for _, length in values))

    title, series = file.text(30, 256), None
    names = [title] * len(values)
    if len(titles) == len(values) > 1:
        names = [file.text(start, 256) for start, _ in titles]
        seconds = np.array([file.fields("I", start + 256)[0] for start, _ in titles])
        if len(set(seconds)) == len(seconds):
            series = Axis.of(seconds - seconds.min(), "s", "Time of recording")
    traces = [
        _spectrum(file, header, *place, name)
        for (header, _), place, name in zip(headers, values, names, strict=False)
    ]
    return gathered(traces, request, series, title)


def _spectrum(file: Binary, header: int, start: int, length: int, title: str) -> Dataset:
    points, x_type, y_type, first, last = file.fields("IB3xB3xff", header + 4)
    if 4 * points > length:
        raise file.damaged(f"a spectrum of {points} points has {length} bytes")
    y = file.floats("f4", start, points)
    axis = Axis.of(np.linspace(first, last, points), *_AXES.get(x_type, ()))
    return Dataset(y, (axis,), _QUANTITIES.get(y_type, ""), title)

"""Writing JCAMP-DX, in the plain encoding that every reader knows."""

import math
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats.jcamp.reader import SERIES_LABELS
from gifalike.formats.jcamp.tables import MOST_POINTS
from gifalike.formats.nmr_common import conjugate
from gifalike.formats.traces import row_names
from gifalike.kernels.sampled import is_even
from gifalike.system.files import write_text

VERSION = 1  # of our own records, which start with $SERIES
_PER_LINE = 5  # keeps a line within 80 characters
_UNIT_NAMES = {"cm-1": "1/CM", "nm": "NANOMETERS", "µm": "MICROMETERS", "s": "SECONDS", "Hz": "HZ"}
_ASCII_UNITS = {"°C": "degC", "µM": "uM", "µs": "us", "Å": "angstrom"}

Lines = Iterator[str]


def write(path: Path, data: Dataset) -> None:
    last = data.axes[-1]
    if data.dim == 3 or (data.dim == 2 and data.axes[0].complex):
        raise GifaError(
            "JCAMP-DX is written for 1D data, and for 2D data that are real on F1",
            hint="export to .npz or to NMRPipe",
        )
    if not np.isfinite(data.values).all():
        raise GifaError("some values are not finite numbers", "export to .npz keeps them")
    if data.shape[-1] % last.step or (last.listed is None and data.shape[-1] < 2 * last.step):
        raise GifaError(f"{data.shape[-1]} values are not enough whole points for an NMR axis")
    if data.values.size > MOST_POINTS:
        raise GifaError(f"JCAMP-DX is written for at most {MOST_POINTS:,} values")
    if last.listed is None and min(last.width_hz, last.frequency_mhz) <= 0:
        raise GifaError("the spectral width and the frequency must be above 0")
    if data.dim == 1 or _is_map(data):
        lines = _block(data, data.title or path.stem)
    else:
        lines = _linked(data, data.title or path.stem)
    write_text(path, "".join(f"{line}\n" for line in lines))


def _record(label: str, *values: str | float) -> str:
    words = [_plain(value) if isinstance(value, str) else f"{value:.15g}" for value in values]
    return f"##{label}= {', '.join(words)}"


def _plain(text: str) -> str:
    """Keep text on its line, in ASCII as the standard asks, and out of a comment."""
    text = unicodedata.normalize("NFKD", _ASCII_UNITS.get(text, text))
    text = " ".join(text.encode("ascii", "ignore").decode().split())
    return re.sub(r"\$(?=\$)", "$ ", text)


def _heading(title: str, kind: str) -> Lines:
    yield _record("TITLE", title)
    yield _record("JCAMP-DX", "5.01")
    yield _record("DATA TYPE", kind)
    yield _record("ORIGIN", "gifalike")
    yield _record("OWNER", "unknown")


def _linked(data: Dataset, title: str) -> Lines:
    """Write a series as a compound file, with one block a row."""
    series, names = data.axes[0], row_names(data)
    yield from _heading(title, "LINK")
    yield _record("BLOCKS", data.shape[0])
    yield _record("$SERIES VERSION", VERSION)
    for number, row in enumerate(data.values):
        extra = [_record("BLOCK_ID", number + 1)]
        if series.listed is not None:
            entries = (series.listed[number], series.unit, series.label)
            extra += map(_record, SERIES_LABELS, entries)
        name = names[number] if names else f"row {number + 1}"
        yield from _block(data.with_values(row, data.axes[1:]), name, extra)
    yield "##END="


def _block(data: Dataset, title: str, extra: list[str] | None = None) -> Lines:
    axis = data.axes[-1]
    x, unit = _abscissa(axis, data.shape[-1])
    kind = "nD " * (data.dim == 2) + _data_type(axis)
    paged = axis.complex or data.dim == 2
    yield from _heading(title, kind)
    yield _record(
        "DATA CLASS", "NTUPLES" if paged else "XYDATA" if _has_one_step(x) else "XYPOINTS"
    )
    yield from extra or ()
    if axis.listed is None:
        yield from _nmr_records(data)
    yield from _pages(data, x, unit, kind) if paged else _curve(data, x, unit)
    yield "##END="


def _abscissa(axis: Axis, size: int) -> tuple[np.ndarray, str]:
    if axis.listed is not None:
        return axis.listed, _UNIT_NAMES.get(axis.unit, axis.unit) or "ARBITRARY UNITS"
    if axis.in_time:
        return axis.coordinates(size), "SECONDS"
    return axis.coordinates(size) * axis.frequency_mhz, "HZ"


def _data_type(axis: Axis) -> str:
    if axis.listed is None:
        return "NMR FID" if axis.in_time else "NMR SPECTRUM"
    if "raman" in axis.label.lower():
        return "RAMAN SPECTRUM"
    if axis.unit in ("cm-1", "µm"):
        return "INFRARED SPECTRUM"
    return "UV/VIS SPECTRUM" if units.kind(axis.unit) == "wavelength" else "SPECTRUM"


def _nmr_records(data: Dataset) -> Lines:
    """The standard has no sure place for the referencing, so Bruker's names are used as well."""
    last = data.axes[-1]
    centre_mhz = (last.offset_hz + last.width_hz / 2) / 1e6 * last.in_time
    yield _record(".OBSERVE FREQUENCY", last.frequency_mhz + centre_mhz)
    if last.label:
        yield _record(".OBSERVE NUCLEUS", f"^{last.label}")
    if last.in_time:
        mode = "SEQUENTIAL" if last.acquisition == "sequential" else "SINGLE"
        yield _record(".ACQUISITION MODE", "SIMULTANEOUS" if last.complex else mode)
        yield _record("$GRPDLY", last.filter_delay)
    for axis in data.axes[::-1]:
        yield _record("$SF", axis.frequency_mhz)
        yield _record("$OFFSET", (axis.offset_hz + axis.width_hz) / axis.known_frequency_mhz())


def _curve(data: Dataset, x: np.ndarray, unit: str) -> Lines:
    y, factor, axis = data.values, _factor(data.values), data.axes[0]
    yield _record("XUNITS", unit)
    yield _record("YUNITS", data.quantity or "ARBITRARY UNITS")
    if axis.listed is not None and axis.label:
        yield _record("XLABEL", axis.label)
    yield _record("XFACTOR", 1)
    yield f"##YFACTOR= {factor!r}"
    for label, value in (("FIRSTX", x[0]), ("LASTX", x[-1]), ("NPOINTS", len(x)), ("FIRSTY", y[0])):
        yield _record(label, value)
    yield "##XYDATA= (X++(Y..Y))" if _has_one_step(x) else "##XYPOINTS= (XY..XY)"
    yield from _table(x, y / factor)


def _pages(data: Dataset, x: np.ndarray, unit: str, kind: str) -> Lines:
    axis, factor = data.axes[-1], _factor(data.values)
    parts = ["R", "I"] if axis.complex else ["Y"]
    rows = np.atleast_2d(data.values).copy()
    if axis.complex and axis.listed is None and not axis.in_time:
        conjugate(rows)  # Gifa's transform turns the other way
    along = "F2" if data.dim == 2 else "X"
    name = axis.label if axis.listed is not None else "TIME" if axis.in_time else "FREQUENCY"
    # Each variable: name, symbol, type, size, unit, factor, first and last.
    variables = [(name.replace(",", ""), along, "INDEPENDENT", len(x), unit, "1", x[0], x[-1])]
    if data.dim == 2:
        f1, _ = _abscissa(data.axes[0], len(rows))
        variables.insert(0, ("FREQUENCY1", "F1", "INDEPENDENT", len(f1), "HZ", "1", f1[0], f1[-1]))
        yield _record("NUM DIM", 2)
    for number, part in enumerate(parts):
        name = ("FID" if axis.in_time else "SPECTRUM") + {"R": "/REAL", "I": "/IMAG", "Y": ""}[part]
        ends = rows[0, number], rows[-1, number - len(parts)]
        variables.append((name, part, "DEPENDENT", len(x), "ARBITRARY UNITS", repr(factor), *ends))
    yield _record("NTUPLES", kind)
    labels = ("VAR_NAME", "SYMBOL", "VAR_TYPE", "VAR_DIM", "UNITS", "FACTOR", "FIRST", "LAST")
    for label, entries in zip(labels, zip(*variables, strict=True), strict=True):
        yield _record(label, *entries)
    yield _record("VAR_FORM", *["AFFN"] * len(variables))
    if data.dim == 2:
        yield _record(".NUCLEUS", *(each.label for each in data.axes))
    for index, row in enumerate(rows):
        for number, part in enumerate(parts):
            yield f"##PAGE= F1={f1[index]:.15g}" if data.dim == 2 else f"##PAGE= N={number + 1}"
            even, points = f"({along}++({part}..{part})), XYDATA", f"(X{part}..X{part}), XYPOINTS"
            yield f"##DATA TABLE= {even if _has_one_step(x) else points}"
            yield from _table(x, row[number :: len(parts)] / factor)
    yield _record("END NTUPLES", kind)


def _has_one_step(x: np.ndarray) -> bool:
    return len(x) > 1 and is_even(x, 1e-6)


def _factor(values: np.ndarray) -> float:
    """Values are written as 32-bit integers. A power of two leaves whole numbers exact."""
    return 2.0 ** max(math.frexp(np.abs(values).max())[1] - 31, -1074)


def _table(x: np.ndarray, scaled: np.ndarray) -> Lines:
    whole = np.rint(scaled).clip(1 - 2**31, 2**31 - 1).astype(int).tolist()
    if not _has_one_step(x):
        yield from (f"{place:.15g}, {y}" for place, y in zip(x.tolist(), whole, strict=True))
        return
    for start in range(0, len(x), _PER_LINE):
        place = np.format_float_positional(x[start], 10, fractional=False, trim="-")
        yield " ".join([place, *map(str, whole[start : start + _PER_LINE])])


def lacks(data: Dataset) -> str:
    f1 = data.axes[0]
    return "the axis F1" * (
        data.dim == 2 and f1.listed is None and f1.is_calibrated and not _is_map(data)
    )


def _is_map(data: Dataset) -> bool:
    f1, spectra = data.axes[0], all(axis.domain == "frequency" for axis in data.axes)
    return data.dim == 2 and spectra and f1.listed is None and data.shape[0] > 1

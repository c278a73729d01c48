"""Text tables: any that holds columns of numbers is read, and CSV is written."""

import csv
import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats.cells import read_rows, without_formula
from gifalike.formats.request import Request
from gifalike.formats.table import COMPLEX_TITLES, dataset_of
from gifalike.formats.table_titles import CORNER_MARK
from gifalike.formats.traces import row_names
from gifalike.system.files import decode, replacing

LAST_RESORT = True
OPTIONS = ("block", "columns", "decimal")
ENDINGS = (".csv",)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")


def recognises(path: Path, start: bytes) -> bool:
    text = decode(start)
    return bool(start) and len(_CONTROL.findall(text)) <= 1 + len(text) // 100


def read(path: Path, request: Request) -> Dataset:
    try:
        with _without_collection():
            return dataset_of(read_rows(path, request.decimal), request)
    except GifaError as error:
        raise GifaError(f"{path.name}: {error.cause}", error.hint) from None


@contextmanager
def _without_collection() -> Iterator[None]:
    """Rows hold no cycles, and searching them for some would double the time of a long table."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def write(path: Path, data: Dataset) -> None:
    """Write the axis as the first column, and a column for each spectrum."""
    if data.dim == 3 or (data.dim == 2 and data.itype):
        raise GifaError(
            "a table holds 1D data, or real 2D data", hint="use real first, or export to .npz"
        )
    if not np.isfinite(data.values).all():
        raise GifaError("some values are not finite numbers", "export to .npz keeps them")
    if data.shape[-1] % data.axes[-1].step:
        raise GifaError(f"the size must be even for complex data, and is {data.shape[-1]}")
    spectra = data.values.reshape(-1, 2).T if data.itype else np.atleast_2d(data.values)
    table = np.vstack([data.coordinates(), spectra]).T
    # The byte-order mark makes Excel read °C and µM rightly.
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        titles = _titles(data)
        file.write("\ufeff" * (not str(titles).isascii()))
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows(titles)
        writer.writerows(row.tolist() for row in table)


def _titles(data: Dataset) -> list[list[str | float]]:
    corner = _title(data.axes[-1], "x")
    if data.dim == 1:
        return [[corner, *(COMPLEX_TITLES if data.itype else [_cell(data.quantity or "y")])]]
    series, names = data.axes[0], row_names(data)
    if series.listed is None and series.domain != "frequency":
        names = names or [f"row {number + 1}" for number in range(data.shape[0])]
        return [[corner, *map(_cell, names)]]
    if series.label or series.coordinate_unit:
        corner += CORNER_MARK + _title(series, "series").removeprefix("'")
    return [[corner, *data.coordinates(0).tolist()]]


def _title(axis: Axis, fallback: str) -> str:
    label, unit = axis.label or fallback, axis.coordinate_unit
    return _cell(f"{label} ({unit})" if unit else label)


def _cell(title: str) -> str:
    return without_formula(" ".join(title.split()))


def lacks(data: Dataset) -> str:
    is_fid = any(axis.in_time and axis.is_calibrated for axis in data.axes)
    return "the frequency, the offset and any filter delay of the FID" * is_fid

"""Excel workbooks: one sheet, read as a table."""

import warnings
import zipfile
from pathlib import Path
from typing import Any, NamedTuple

from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError, listed
from gifalike.formats.cells import MOST_BYTES, Cell, Row, rows_of
from gifalike.formats.request import Request
from gifalike.formats.table import dataset_of
from gifalike.formats.traces import choose

OPTIONS = ("block", "sheet", "columns", "decimal")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 2**24

Records = list[tuple[int, list[Cell]]]


class Sheet(NamedTuple):
    name: str
    rows: list[Row]
    others: list[str]  # the other sheets that hold a table, unless this one was asked for


def recognises(path: Path, start: bytes) -> bool:
    if start.startswith(_OLD_OFFICE):
        return path.suffix.lower() in (".xls", ".xlsx")
    if not start.startswith(b"PK\x03\x04"):
        return False
    try:
        with zipfile.ZipFile(path) as archive:
            return "xl/workbook.xml" in archive.namelist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return path.suffix.lower() == ".xlsx"


def read(path: Path, request: Request) -> Dataset:
    sheet = read_sheet(path, request.sheet, request.decimal)
    if sheet.others:
        others = listed(sheet.others, "and")
        request.notice(f"read the sheet {sheet.name}; sheet= chooses among the others: {others}")
    try:
        return dataset_of(sheet.rows, request)
    except GifaError as error:
        raise GifaError(f"sheet {sheet.name}: {error.cause}", error.hint) from None


def read_sheet(path: Path, wanted: str = "", decimal: str = "") -> Sheet:
    """Read the sheet with this name or number, or else the first that holds a table."""
    sheets = _sheets(path)
    names = list(sheets)
    if wanted:
        name, others = names[choose(names, wanted, "sheet")], []
    else:
        sizes = {name: _lines_of_numbers(records) for name, records in sheets.items()}
        enough = min(max(sizes.values()), 3)
        name, *others = [name for name in names if sizes[name] >= enough]
    return Sheet(name, rows_of(sheets[name], decimal), others)


def _lines_of_numbers(records: Records) -> int:
    def numeric(cell: Cell) -> bool:
        return not isinstance(cell, str) or cell.lstrip(" +-\u2212")[:1].isdigit()

    return sum(sum(map(numeric, cells[:20])) > 1 for _, cells in records)


def _sheets(path: Path) -> dict[str, Records]:
    import openpyxl

    with path.open("rb") as file, warnings.catch_warnings():
        if file.read(4) == _OLD_OFFICE:
            raise GifaError(
                f"{path} is an old or a password-protected workbook",
                hint="save it as a plain .xlsx or as .csv",
            )
        warnings.simplefilter("ignore")  # of styles and extensions, which do not matter here
        try:
            if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > MOST_BYTES:
                raise GifaError(f"{path} unpacks to more than {MOST_BYTES >> 20} MiB")
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
            sheets = {sheet.title: _records(sheet) for sheet in book.worksheets}
        except GifaError:
            raise
        except Exception as error:  # the zip, XML and workbook layers each have their own
            raise GifaError(f"{path} is a damaged workbook: {error}") from error
    if not sheets:
        raise GifaError(f"{path} has no sheet of cells")
    return sheets


def _records(sheet: Any) -> Records:
    sheet.reset_dimensions()  # some programs state them wrongly
    records, count = [], 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        count += len(values) + 4
        if count > _MOST_CELLS:
            raise GifaError(f"the sheet {sheet.title} has more than {_MOST_CELLS:,} cells")
        if any(value is not None for value in values):
            records.append((line, [_cell(value) for value in values]))
    return records


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return "" if value is None else " ".join(str(value).split())

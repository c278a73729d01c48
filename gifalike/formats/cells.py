"""Splitting a table, as people and instruments save it, into cells and numbers.

`read_rows` serves any table, in text or in a workbook; what the rows mean is the caller's affair.
"""

import csv
import math
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from gifalike.errors import GifaError, quoted
from gifalike.system.files import read_text, split_lines

MOST_BYTES = 2**28
BLANKS = " "  # as a separator: any run of white space

_SAMPLE_LINES = 300
_SAMPLE_WIDTH = 300
_PADDING = " \t\0\u00a0\u202f\ufeff\x1a"
_PLAIN_SIGNS = str.maketrans("\u2212\u2013\uff0d\uff0e\u00a0\u202f\u2009\u2019Dd", "---.   'ee")
_EXPONENT = r"(?:[eE][-+]?\d+)?"
_NUMBER = {
    "point": re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[,' ]\d{{3}})+)(?:\.\d*)?|\.\d+){_EXPONENT}"
    ),
    "comma": re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[.' ]\d{{3}})+)(?:,\d+)?|,\d+){_EXPONENT}"
    ),
}
_TO_PYTHON = {"point": str.maketrans("", "", ",' "), "comma": str.maketrans(",", ".", ".' ")}
_COMMA_AS_BOTH = re.compile(r"\d,\d+, +[-+]?\d|\d, +[-+]?\d+,\d")
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_FORMULA_START = re.compile(r'(?<![^;])(?=[ "]*[-+=@])')

Cell = str | float


class Row(NamedTuple):
    """A line that is not empty. Its cells are trimmed, and the last of them is not empty."""

    line: int  # from 1
    cells: Sequence[str]
    numbers: list[float | None]  # of each cell; None unless it is a finite number

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def number(self, column: int) -> float | None:
        return self.numbers[column] if column < len(self.numbers) else None

    @property
    def is_comment(self) -> bool:
        """Whether it starts with #, other than as a spreadsheet's error such as #N/A does."""
        first = self.cells[0]
        return first.startswith("#") and not re.fullmatch(r"#N/A|#[A-Z/0]+[!?]|#{3,}", first)

    def refusal(self, column: int, hint: str = "") -> GifaError:
        """Make the error for a cell that should be a number."""
        cell = self.cell(column)
        fault = f"holds {quoted(cell)}, which is not a number" if cell else "is empty"
        return GifaError(f"line {self.line}, column {column + 1} {fault}", hint)


def read_rows(path: Path, decimal: str = "", sheet: str = "") -> list[Row]:
    """Read a text table or a sheet of a workbook. `decimal` is `point`, `comma` or empty."""
    from gifalike.formats import xlsx

    if not path.is_file():
        raise GifaError(f"there is no file {path}")
    with path.open("rb") as file:
        if xlsx.recognises(path, file.read(8)):
            return xlsx.read_sheet(path, sheet, decimal).rows
    if path.stat().st_size > MOST_BYTES:
        raise GifaError(f"{path} is larger than the {MOST_BYTES >> 20} MiB that a table may be")
    return split_rows(read_text(path), decimal)


def split_rows(text: str, decimal: str = "", usual: str = "") -> list[Row]:
    """Split text at its separator: tabs, semicolons, bars, commas or blanks."""
    lines = split_lines(text)
    if lines and (stated := _SEPARATOR_LINE.fullmatch(lines[0].strip(" "))):
        separator, lines[0] = stated[1], ""
    else:
        separator = _separator(lines, decimal)
    records, plain = [], None if separator == BLANKS else separator
    for number, line in enumerate(lines, 1):
        if '"' not in line:
            records.append((number, line.split(plain)))
            continue
        if line.count('"') % 2 and number < len(lines) and lines[number].count('"') % 2:
            line, lines[number] = f"{line} {lines[number]}", ""  # a break in a quoted title
        records.append((number, _split(line, separator)))
    return rows_of(records, decimal, "comma" if separator in (";", ", ") else usual)


def rows_of(
    records: Sequence[tuple[int, Sequence[Cell]]], decimal: str = "", usual: str = ""
) -> list[Row]:
    """Find the numbers in numbered lines of cells.

    `usual` is the decimal mark to assume if nothing tells what 1,234 means.
    """
    mark = decimal or _decimal_mark(_sample(records), usual) or _decimal_mark(records, usual)
    mark = mark or "point"
    rows = []
    for line, given in records:
        if plain := _plain_row(line, given, mark):
            rows.append(plain)
            continue
        cells = [c.strip(_PADDING) if isinstance(c, str) else f"{c:.15g}" for c in given]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells, [number_in(cell, mark) for cell in given[: len(cells)]]))
    return rows if decimal else _with_odd_columns(rows, "comma" if mark == "point" else "point")


def _plain_row(line: int, cells: Sequence[Cell], mark: str) -> Row | None:
    """Take a line of plain numbers at once; nearly all lines are such."""
    try:
        texts: list[str] = [*map(str.strip, cells)]  # type: ignore[arg-type]
        if texts and not texts[-1]:  # many instruments end each line with a separator
            del texts[-1]
        whole = "\n".join(texts)
        words = texts if mark == "point" else whole.replace(".", "?").replace(",", ".").split("\n")
        numbers: list[Any] = [*map(float, words)]
    except (ValueError, TypeError):
        return None
    is_plain = numbers and math.isfinite(sum(numbers)) and "_" not in whole
    return Row(line, texts, numbers) if is_plain else None


def _with_odd_columns(rows: list[Row], other_mark: str) -> list[Row]:
    """Read again the columns that were pasted in with the other decimal mark throughout."""
    odd = {
        column
        for row in _sample(rows)
        if None in row.numbers
        for column, number in enumerate(row.numbers)
        if number is None and number_in(row.cells[column], other_mark) is not None
    }
    for column in odd:
        again = [number_in(row.cell(column), other_mark) for row in rows]
        pairs = list(zip(rows, again, strict=True))
        if not any(new is None and row.number(column) is not None for row, new in pairs):
            for row, new in pairs:
                if new is not None:
                    row.numbers[column] = new
    return rows


def number_in(cell: Cell, decimal: str = "point") -> float | None:
    """Return the finite number that is the whole of a cell, or None.

    >>> number_in("1.234,5", "comma"), number_in("1,234.5"), number_in("12 nm"), number_in("nan")
    (1234.5, 1234.5, None, None)
    """
    if isinstance(cell, str):
        if "_" in cell:  # which Python alone allows in a number
            return None
        try:
            cell = float(cell if decimal == "point" else cell.replace(".", "?").replace(",", "."))
        except ValueError:
            text = str(cell).strip(_PADDING).translate(_PLAIN_SIGNS)
            if len(text) > 100 or not _NUMBER[decimal].fullmatch(text):
                return None
            cell = float(text.translate(_TO_PYTHON[decimal]))
    return cell if math.isfinite(cell) else None


def without_formula(cell: str) -> str:
    """Keep a spreadsheet from running a cell of text, even if it starts a cell at each semicolon.

    >>> without_formula("=1; -x; y")
    "'=1;' -x; y"
    """
    return _FORMULA_START.sub("'", cell)


def _split(line: str, separator: str) -> list[str]:
    if '"' in line:
        if separator == BLANKS:
            line = " ".join(line.split())
        try:
            return next(csv.reader([line], delimiter=separator[0], skipinitialspace=True))
        except csv.Error:
            return [line]
    return line.split(None if separator == BLANKS else separator)


def _sample(items: Sequence) -> Sequence:
    return items[:: len(items) // _SAMPLE_LINES + 1]


def _separator(lines: list[str], decimal: str) -> str:
    """Choose the separator that leaves the most lines with little else than numbers."""
    sample = [line[:_SAMPLE_WIDTH] for line in _sample([line for line in lines if line.strip()])]
    candidates = ["\t", ";", "|", ",", BLANKS]
    if decimal != "point" and 2 * sum(bool(_COMMA_AS_BOTH.search(s)) for s in sample) > len(sample):
        candidates[3] = ", "
    elif decimal == "comma" and not any('"' in line for line in sample):
        candidates.remove(",")

    def merit(separator: str) -> float:
        total = 0.0
        for line in sample:
            cells = [cell.strip() for cell in _split(line, separator) if cell.strip()]
            if len(cells) > 1:
                # Between commas, a blank parts two numbers with decimal commas.
                whole = [cell for cell in cells if separator != "," or " " not in cell]
                total += (sum(map(_is_number, whole)) / len(cells)) ** 3 + 1e-6
        return total * {BLANKS: 0.6, ",": 0.9}.get(separator, 1)  # prose has these too

    return max(candidates, key=merit)


def _is_number(cell: Cell) -> bool:
    return number_in(cell) is not None or number_in(cell, "comma") is not None


def _decimal_mark(records: Sequence[tuple[int, Sequence[Cell]]], usual: str) -> str:
    """Go by the cells that are a number with one mark only, in lines of mostly numbers."""
    votes: Counter[str] = Counter()
    doubtful = None
    for line, cells in records:
        marked = [cell for cell in cells if isinstance(cell, str) and ("," in cell or "." in cell)]
        if not marked:
            continue
        weight = 1000 if 2 * sum(map(_is_number, cells[:20])) > len(cells[:20]) else 1
        for cell in marked[:50]:
            as_point, as_comma = number_in(cell), number_in(cell, "comma")
            if (as_point is None) != (as_comma is None):
                votes["comma" if as_point is None else "point"] += weight
            elif as_point is not None and "," in cell:
                doubtful = doubtful or (line, cell.strip())
        if votes.total() > 1000 * _SAMPLE_LINES:
            break
    if votes and (votes.total() >= 1000 or not doubtful):
        return votes.most_common(1)[0][0]
    if doubtful and not usual:
        line, cell = doubtful
        raise GifaError(
            f"line {line}: the comma in {quoted(cell)} may mark decimals or thousands",
            hint="say which with decimal=comma or decimal=point",
        )
    return usual if doubtful else ""

"""Plain text that holds rows of numbers and nothing else of meaning."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.system.files import split_lines

_STARTS_AS_NUMBER = re.compile(r"[-+]?([.,]?\d|(nan|inf)\b)", re.I)
_FORTRAN_EXPONENT = re.compile(r"[dD]|(?<=[\d.])(?=[-+]\d{3}$)")
_COMMA_IN_NUMBER = re.compile(r"[-+]?\d*(,\d+)?([eEdD][-+]?\d+)?")


def numbers(words: Sequence[str]) -> np.ndarray:
    """Convert words, which may have Fortran's exponents, to finite numbers.

    >>> numbers([".5", "1D2", "-.1+101"]).tolist()
    [0.5, 100.0, -1e+100]
    """
    try:
        values = np.array(words, dtype=float)
    except ValueError:
        values = np.array([_number(word) for word in words])
    if not (finite := np.isfinite(values)).all():
        raise GifaError(f"{quoted(words[int(np.argmin(finite))])} is not a number")
    return values


def _number(word: str) -> float:
    try:
        return float(_FORTRAN_EXPONENT.sub("e", word))
    except ValueError:
        return np.nan


def _rows_of_words(
    text: str, notice: Callable[[str], None], *, one_column: bool
) -> list[list[str]]:
    """Split text into rows, with a decimal point in each number.

    Blank lines, comments and the lines of a title are left out. With `one_column`, `1,5` alone
    on a line is one number; otherwise that is refused as ambiguous.
    """
    lines = [line.strip() for line in split_lines(text)]
    lines = [line for line in lines if line and line[0] not in "#%"]
    first = next((n for n, line in enumerate(lines) if _STARTS_AS_NUMBER.match(line)), None)
    if first is None:
        raise GifaError("there are no numbers in it")
    if first:
        notice(f"skipped the title, {first} line{'s' * (first > 1)}: {quoted(lines[0])}")
    rows = [line.partition("#")[0].replace(";", " ").split() for line in lines[first:]]
    if not any("," in line for line in lines[first:]):
        return rows
    if not all(_COMMA_IN_NUMBER.fullmatch(word) for row in rows for word in row):
        return [" ".join(row).replace(",", " ").split() for row in rows]
    if not one_column and all(len(row) == 1 and "," in row[0] for row in rows):
        raise GifaError(
            f"{quoted(rows[0][0])} may be one number or two",
            hint="write decimal points, or put blanks between the columns",
        )
    return [[word.replace(",", ".") for word in row] for row in rows]


def column(text: str, notice: Callable[[str], None]) -> np.ndarray:
    """Return the first number of each line."""
    rows = [row for row in _rows_of_words(text, notice, one_column=True) if row]
    if any(len(row) > 1 for row in rows):
        notice("some lines have more than one word; only the first of each is taken")
    return numbers([row[0] for row in rows])


def matrix(text: str, notice: Callable[[str], None]) -> np.ndarray:
    rows = _rows_of_words(text, notice, one_column=False)
    for number, row in enumerate(rows, 1):
        if len(row) != len(rows[0]):
            raise GifaError(f"row {number} has {len(row)} values, and the first {len(rows[0])}")
    return numbers([word for row in rows for word in row]).reshape(len(rows), -1)

"""Small text tables in which each row is a name and a few numbers."""

import re
from collections import Counter
from pathlib import Path

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.formats.cells import Row, number_in, split_rows
from gifalike.system.files import split_lines

_COMMENT = re.compile(r"\s*(#|; )")


def named_rows(text: str, path: Path, numbers: list[str]) -> tuple[list[str], np.ndarray]:
    """Return the names, and a row of `numbers` for each. A row with no name gets its number.

    Comments, empty rows, and title rows before the first row of numbers are passed over.
    """
    names: list[str] = []
    rows: list[list[float | None]] = []
    count = len(numbers)
    lines = ["" if _COMMENT.match(line) else line for line in split_lines(text)]
    for row in split_rows("\n".join(lines), usual="comma"):
        fields = [cell for cell in row.cells if cell]
        values = [number for cell, number in zip(row.cells, row.numbers, strict=True) if cell]
        if not rows and _is_title(row, count):
            continue
        has_more = len(fields) > count + 1 and values[-count - 1] is not None
        if len(fields) < count or None in values[-count:] or has_more:
            raise GifaError(
                f"line {row.line} of {path.name} cannot be read: {quoted(lines[row.line - 1])}",
                hint=f"each row holds a name, {', '.join(numbers)}",
            )
        names.append(" ".join(fields[:-count]) or str(len(names) + 1))
        rows.append(values[-count:])
    if not rows:
        raise GifaError(f"{path.name} has no row of a name, {', '.join(numbers)}")
    check_distinct(names, path)
    return names, np.array(rows, dtype=float)


def check_distinct(names: list[str], path: Path) -> None:
    name, times = Counter(names).most_common(1)[0]
    if times > 1:
        raise GifaError(f"{path.name} has {times} rows named {quoted(name)}")


def _is_title(row: Row, count: int) -> bool:
    """Tell a title from a row of numbers that has gone wrong, which must not be passed over."""
    words = re.split(r"[\s,;]+", " ".join(row.cells))[-count - 1 :]
    numeric = sum(number_in(word) is not None for word in words)
    return row.numbers[-1] is None and numeric < max(count - 1, 2)

"""Small text tables in which each row is a name and a few numbers."""

import math
import re
from collections import Counter
from pathlib import Path

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.system.files import split_lines

_FIELD = r'\s*("[^"]*"|[^{0}]*?)\s*(?:{0}|$)'


def named_rows(text: str, path: Path, numbers: list[str]) -> tuple[list[str], np.ndarray]:
    """Return the names, and a row of `numbers` for each. A row with no name gets its number.

    Comments, empty rows, and title rows before the first row of numbers are passed over.
    """
    names: list[str] = []
    rows: list[list[float | None]] = []
    count = len(numbers)
    for line_number, line in enumerate(split_lines(text), 1):
        fields = [] if re.match(r"\s*(#|; )", line) else _fields(line[:1000])
        values = [_number(field) for field in fields]
        if not fields or (not rows and values[-1] is None and _is_title(line, count)):
            continue
        has_more = len(fields) > count + 1 and values[-count - 1] is not None
        if len(fields) < count or None in values[-count:] or has_more:
            raise GifaError(
                f"line {line_number} of {path.name} cannot be read: {quoted(line.strip())}",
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


def _is_title(line: str, count: int) -> bool:
    """Tell a title from a row of numbers that has gone wrong, which must not be passed over."""
    words = re.split(r"[\s,;]+", line.strip()[:1000])
    return sum(_number(word) is not None for word in words[-count - 1 :]) < max(count - 1, 2)


def _fields(line: str) -> list[str]:
    separator = next((mark for mark in ";\t" if mark in line.strip()), "")
    # In `H1 0,5 1,2 3,0` the commas are decimal marks.
    if not separator and "," in line and not re.search(r"\s[-+]?\d+,\d+(\s|$)", line):
        separator = ","
    fields = re.findall(_FIELD.format(separator), line) if separator else line.split()
    return [bare for field in fields if (bare := re.sub(r'^"(.*)"$', r"\1", field).strip())]


def _number(field: str) -> float | None:
    try:
        number = float(field.replace(",", ".").replace("\u2212", "-"))
    except ValueError:
        return None
    return number if math.isfinite(number) and "_" not in field else None

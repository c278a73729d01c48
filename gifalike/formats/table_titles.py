"""What the lines above a table say: the titles of its columns, units and series values."""

import re
from collections.abc import Sequence

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.formats.cells import Row, number_in
from gifalike.formats.table_body import Body

CORNER_MARK = " \\ "  # in the corner cell, between the title of the axis and that of the series
_MOST_TITLE_ROWS = 3
_VALUE_WITH_UNIT = re.compile(r"(?:(.*?) *= *|(pH|\D+(?= +.* \D)) *)?([-+]?[\d.,]+) *(\D*)")


def title_rows(body: Body) -> list[Row]:
    """Return the rows of titles, nearest first, each with one cell for each column of the body."""
    found: list[Row] = []
    for row in body.above[: -_MOST_TITLE_ROWS - 1 : -1]:
        row = _aligned(row, body)
        cells = [_as_typed(row.cell(column)) for column in body.columns]
        if set(cells) <= {"", "-"} and "-" in cells:  # a row of units, with none
            continue
        below = found[0].cells[0] if found else ""
        if below[:1].isalpha() and len(row.cells) > len(body.rows[0].cells):  # prose
            break
        values = {row.number(column) for column in body.columns[1:]}
        if len(body.above) > _MOST_TITLE_ROWS and len(cells) > 2 and _is_setting(cells[0], values):
            break
        filled = [bool(cell) for cell in cells]
        over_pairs = len(cells) > 3 and all(filled[::2])
        over_values = all(filled[1:]) or (not found and sum(filled[1:]) > len(cells) / 2 - 1 > 0)
        only_unit = not found and bool(units.known(cells[0].strip("()[]")))
        if not (over_pairs or over_values or only_unit) or cells[0].endswith(("=", ":")):
            break
        if found and len(cells) < 3 and not (units.known(below) or re.match(r"[(\[]|$", below)):
            break  # above two columns, any setting with its value would pass for titles
        found.append(Row(row.line, cells, [row.number(column) for column in body.columns]))
    return found


def has_surplus_titles(body: Body) -> bool:
    """Whether the line above the table runs past all of its rows, so that titles may be shifted."""
    surplus = _aligned(body.above[-1], body).cells[len(body.rows[0].cells) :]
    return any(surplus) and len({len(row.cells) for row in body.rows}) == 1


def _is_setting(name: str, values: set[float | None]) -> bool:
    """Whether a line such as `Dwell time,0.1,0.1` gives one number for all columns."""
    return len(values) == 1 and None not in values and not label_and_unit([name])[1]


def _aligned(row: Row, body: Body) -> Row:
    """Undo what blanks within titles, or a missing corner cell, do to a row."""
    width = len(body.rows[0].cells)
    pairs = list(zip(row.cells, row.numbers, strict=True))
    if len(pairs) > width and sum(map(bool, row.cells)) == width:  # padded with more tabs
        pairs = [pair for pair in pairs if pair[0]]
    if len(pairs) > width and row.cells[0] == "#":
        del pairs[0]
    for column in range(len(pairs) - 1, 0, -1):
        if len(pairs) > width and pairs[column][0].startswith(("(", "[")):
            pairs[column - 1 : column + 1] = [(f"{pairs[column - 1][0]} {pairs[column][0]}", None)]
    if len(pairs) > width and pairs[0][1] is None and units.known(pairs[1][0]):  # Time, s
        pairs[:2] = [(f"{pairs[0][0]} ({pairs[1][0]})", None)]
    extra = len(pairs) - width
    if extra > 0 and width > 2 and all(number is not None for _, number in pairs[extra + 1 :]):
        pairs[: extra + 1] = [(" ".join(cell for cell, _ in pairs[: extra + 1]), None)]
    elif extra == -1 and width > 2 and None not in row.numbers:
        pairs.insert(0, ("", None))
    return Row(row.line, [cell for cell, _ in pairs], [number for _, number in pairs])


def _as_typed(cell: str) -> str:
    """Drop the mark of a comment, and the one that keeps a cell from being a formula."""
    if re.match(r"'[-+=@]", cell):
        return cell[1:]
    return " ".join(cell.removeprefix("#").split())


def setting(body: Body, name: str) -> str:
    """Return the value in a line such as `XUNITS,NANOMETERS` above the table."""
    for row in body.above:
        found = re.match(rf"[#\s]*{name}\b[\s=:,;]*(.*)", " ".join(row.cells[:4]), re.IGNORECASE)
        if found:
            return found[1]
    return ""


def label_and_unit(titles: Sequence[str]) -> tuple[str, str]:
    """Read the titles of one column, nearest first; one of them may be just the unit."""
    parts = [
        ("", unit) if (unit := units.known(title.strip("()[]"))) and len(titles) > 1
        else units.split_title(title)
        for title in titles
    ]  # fmt: skip
    label = next((label for label, _ in parts if label), "")
    unit = next((unit for _, unit in parts if unit), "")
    if not unit and re.search(r"wave ?number|raman ?shift", label, re.IGNORECASE):
        unit = "cm-1"
    return label, unit


def series_axis(row: Row, columns: Sequence[int], title: str) -> Axis | None:
    """Read titles such as `20`, `20 °C`, `T=20`, `KI 0.3 M`, `2 M urea` or `pH 3`."""
    label, unit = units.split_any_unit(*units.split_title(title))
    values = [row.numbers[column] for column in columns]
    if None not in values:
        return Axis.of(values, unit, label)  # type: ignore[arg-type]
    numbers: list[float] = []
    for column in columns:
        found = _VALUE_WITH_UNIT.fullmatch(row.cells[column][:100].replace("\u2212", "-"))
        number = number_in(found[3].replace(",", ".")) if found else None
        # 1H and 2H are protons, not hours.
        if not found or number is None or found[4] == "H":
            return None
        word, _, substance = found[4].partition(" ")
        if units.kind(word) != "concentration":
            word, substance = found[4], ""
        own_unit, name = units.known(word), found[2] or substance
        if name and numbers and name != label:  # different things, not one series
            return None
        label, unit = found[1] or name or label, unit or own_unit
        if (word and not own_unit) or (own_unit and units.kind(own_unit) != units.kind(unit)):
            return None
        numbers.append(float(units.convert(number, own_unit or unit, unit)))
    return Axis.of(numbers, unit, label)

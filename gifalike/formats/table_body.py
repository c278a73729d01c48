"""Finding the numbers of a table among titles, notes and footers, without losing a row."""

import re
from collections import Counter
from collections.abc import Sequence
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from gifalike.data import units
from gifalike.errors import GifaError, listed, quoted
from gifalike.formats.cells import Row
from gifalike.formats.request import Request
from gifalike.formats.traces import choose

_MEND = "correct or delete the line, or leave the column out with columns="
_ALMOST_A_NUMBER = re.compile(r"[(<>~][-+]?[\d.,]+\)?|[-+]?\d[\d.,]* ?[-%*]")
_SPOILT = re.compile(r"n/a|n\.a\.|\?+|missing|[-+]?(nan|inf\w*)|#[a-z/0]+[!?]?|\D+ [\d.,]+", re.I)
_NEAR_STEPS = 3  # a coordinate this close to the end of a table belongs to it


class Body(NamedTuple):
    above: Sequence[Row]  # all that stands between the table before and this one
    rows: Sequence[Row]
    columns: Sequence[int]  # of the file, from 0
    values: np.ndarray  # a row for each of `rows`, a column for each of `columns`
    unit: str = ""  # of the axis, if its cells give one


def is_ordered(values: np.ndarray) -> bool:
    steps = np.diff(values)
    return bool(len(steps) and (np.all(steps > 0) or np.all(steps < 0)))


def find_body(rows: Sequence[Row], request: Request) -> Body:
    columns = _chosen_columns(rows, request.columns) if request.columns else _usual_columns(rows)
    tables = _tables(rows, columns, request)
    if not tables:
        raise GifaError(f"no line has a number in each of the columns {request.columns}")
    longest = max(map(len, tables))
    # A line or two of numbers in a long file's heading are settings.
    tables = [table for table in tables if len(table) > 2 or longest < 10]
    names = [f"lines {rows[table[0]].line} to {rows[table[-1]].line}" for table in tables]
    if request.block:
        number = choose(names, request.block)
    else:
        number = next(n for n, table in enumerate(tables) if 2 * len(table) > longest)
        if len(tables) > 1:
            request.warn(
                f"there are {len(tables)} tables, and only number {number + 1} was read "
                f"({names[number]}); block= chooses another"
            )
    table = tables[number]
    start = tables[number - 1][-1] + 1 if number else 0
    end = tables[number + 1][0] if number + 1 < len(tables) else len(rows)
    kept = [rows[index] for index in table]
    values = np.array([*map(itemgetter(*columns), (row.numbers for row in kept))])
    values = values.reshape(len(kept), len(columns))
    body = Body(rows[start : table[0]], kept, columns, values)
    _check_edges(body, rows[table[-1] + 1 : end], request)
    if not request.columns:
        _check_other_cells(body, request)
    return body


def _usual_columns(rows: Sequence[Row]) -> Sequence[int]:
    """Find the columns in which most lines have their numbers."""
    patterns = Counter(
        tuple(column for column, number in enumerate(row.numbers) if number is not None)
        for row in rows
        if None in row.numbers and not row.is_comment
    )
    for width, count in Counter([len(r.numbers) for r in rows if None not in r.numbers]).items():
        patterns[tuple(range(width))] += count
    patterns.pop((), None)
    wide = {pattern: count for pattern, count in patterns.items() if len(pattern) > 1}
    if not wide or max(wide.values()) < 2:
        # One column is a table only if nothing stands beside it: prose has numbers too.
        alone = Counter(
            len(row.cells) - 1
            for row in rows
            if row.numbers[-1] is not None and all(map(_is_empty_or_measure, row.cells[:-1]))
        )
        if alone and alone.most_common(1)[0][1] > 1:
            return [alone.most_common(1)[0][0]]
    if not wide:
        raise GifaError("there is no table of numbers in it", "help read lists the formats")
    return max(wide, key=lambda pattern: (wide[pattern] * len(pattern), len(pattern)))


def _is_empty_or_measure(cell: str) -> bool:
    """Whether a cell is empty, or like `50 ms`."""
    return not cell or (cell[0].isdigit() and bool(units.known(cell.lstrip("0123456789.,"))))


def _chosen_columns(rows: Sequence[Row], text: str) -> list[int]:
    """Read a list such as `1,3-5` or `time,H12`."""
    width = max((len(row.cells) for row in rows), default=0)
    columns: list[int] = []
    for word in filter(None, map(str.strip, text.split(","))):
        if found := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", word):
            first, last = int(found[1]), int(found[2] or found[1])
            if not 1 <= first <= last <= width:
                raise GifaError(f"there is no column {word}: the table has {width}")
            columns += range(first - 1, last)
        else:
            columns.append(_titled_column(rows, word))
    if not columns:
        raise GifaError("columns= names no column", "write columns=1,3-5 or give their titles")
    return columns


def _titled_column(rows: Sequence[Row], title: str) -> int:
    for row in rows:
        if None in row.numbers:
            for column, cell in enumerate(row.cells):
                if title.casefold() in (cell.casefold(), units.split_title(cell)[0].casefold()):
                    return column
    raise GifaError(f"no column has the title {quoted(title)}")


def _tables(rows: Sequence[Row], columns: Sequence[int], request: Request) -> list[list[int]]:
    """List the rows of each table. Text within one is an error; text between two is not."""
    runs: list[list[int]] = []
    width = max(columns) + 1
    for index, row in enumerate(rows):
        numbers = row.numbers
        full = len(numbers) >= width and (
            None not in numbers
            or (all(numbers[column] is not None for column in columns) and not row.is_comment)
        )
        if full:
            if not runs or runs[-1][-1] != index - 1:
                runs.append([])
            runs[-1].append(index)
    tables, comments = runs[:1], []
    for run in runs[1:]:
        gap = rows[tables[-1][-1] + 1 : run[0]]
        before = [rows[index].numbers[columns[0]] for index in (tables[-1][0], *tables[-1][-9:])]
        after = [rows[index].numbers[columns[0]] for index in run[:9]]
        is_other = _is_new_layout(rows[tables[-1][-1]], gap, rows[run[0]])
        if is_other or not _goes_on(np.array(before), gap, np.array(after), columns):
            tables.append(run)
            continue
        for row in gap:
            if not row.is_comment:
                raise _refusal(row, columns)
            comments.append(row.line)
        tables[-1] += run
    if comments:
        request.notice(f"left out as comments: {_lines(comments)}")
    return tables


def _is_new_layout(last: Row, gap: Sequence[Row], first: Row) -> bool:
    """Whether titles part two tables of different widths, as a list of peaks from its spectrum."""
    counts = [len(row.numbers) - row.numbers.count(None) for row in (last, gap[-1], first)]
    return counts[1] == 0 and counts[0] != counts[2] and not gap[-1].is_comment


def _goes_on(
    before: np.ndarray, gap: Sequence[Row], after: np.ndarray, columns: Sequence[int]
) -> bool:
    """Whether the lines after a gap are the same table. `before` has its first x and last ones."""
    if after[0] == before[0] and len(before) > 2 and before[1:].std() > 0:
        return False
    if all(any(row.number(column) is not None for column in columns) for row in gap):
        return True
    if len(columns) == 1:
        return len(before) > 3 and len(gap) < 3
    steps = np.concatenate([np.diff(before[1:]), np.diff(after)])
    jump = after[0] - before[-1]
    if len(steps) and not np.all(steps * jump > 0):
        return False
    near = not len(steps) or abs(jump) <= _NEAR_STEPS * (len(gap) + 1) * np.abs(steps).max()
    return bool(near or min(len(before) - 1, len(after)) > 2)


def _check_edges(body: Body, below: Sequence[Row], request: Request) -> None:
    """Make sure that the lines next to the table are not damaged rows of it."""
    x, columns = body.values[:, 0], body.columns
    reach = _NEAR_STEPS * np.abs(np.diff(x)).max() if is_ordered(x) else np.inf
    for neighbours, end in ((body.above[::-1], x[0]), (below, x[-1])):
        bare = []
        for row in neighbours:
            coordinate = row.number(columns[0])
            if coordinate is None or row.is_comment or len(columns) == 1:
                break
            if abs(coordinate - end) > reach:
                break
            if any(row.cell(column) for column in columns[1:]):
                raise _refusal(row, columns)
            bare.append(row.line)
            end = coordinate
        if bare:
            request.warn(f"left out for having no values: {_lines(sorted(bare))}")
    for row in (*body.above[-1:], *below[:1]):
        first = row.cell(columns[0])
        mistyped = re.fullmatch(r"[-+]?\d[\d.,]*\w?[\d.,]*", first) and not units.known(first)
        if mistyped and row.number(columns[0]) is None and row.number(columns[-1]) is not None:
            raise _refusal(row, columns)
    if body.above and _has_lost_its_first_number(body):
        raise _refusal(body.above[-1], columns)
    headless = [
        row for row in below[:3] if not row.cell(columns[0]) and row.number(columns[-1]) is not None
    ]
    if len(headless) == 3:  # the first spectrum ends before another
        raise _refusal(below[0], columns)
    if below and not below[0].is_comment:
        row = below[0]
        counted = sum(row.number(column) is not None for column in columns)
        if counted and (row.number(columns[0]) is None or len(row.cells) > 1):
            start = quoted(next(filter(None, row.cells)))
            request.warn(f"line {row.line}, which starts with {start}, was left out as a footer")


def _has_lost_its_first_number(body: Body) -> bool:
    """Whether the line above the table is a row of it, and not series values after a corner."""
    (first, *others), row = body.columns, body.above[-1]
    values = [row.number(column) for column in others]
    if not values or None in values or row.number(first) is not None:
        return False
    titles = body.above[-2] if len(body.above) > 1 else Row(0, [], [])
    is_titled = all(titles.cell(column) and titles.number(column) is None for column in others)
    could_be_series = is_ordered(np.array(values)) and not (first and row.cell(first - 1))
    if not row.cell(first):
        return is_titled and not could_be_series
    return bool(_SPOILT.fullmatch(row.cell(first)[:50])) and (
        is_titled or (len(values) > 2 and not could_be_series)
    )


def _check_other_cells(body: Body, request: Request) -> None:
    """Refuse numbers that only some rows have, and tell of text beside the table."""
    columns, inside = body.columns, set(body.columns)
    beside = set()
    for row in body.rows:
        if len(row.cells) == len(columns):
            continue
        for column, cell in enumerate(row.cells):
            if cell and column not in inside:
                if row.numbers[column] is not None and columns[0] - 1 <= column <= columns[-1] + 1:
                    lacking = next((r for r in body.rows if r.number(column) is None), row)
                    cause = lacking.refusal(column).cause
                    raise GifaError(f"{cause}, but line {row.line} has a number there", _MEND)
                if row.numbers[column] is None and _ALMOST_A_NUMBER.fullmatch(cell[:50]):
                    raise row.refusal(column, _MEND)
                beside.add(column + 1)
    beside.discard(columns[0])  # what stands just before the numbers has a meaning of its own
    if beside:
        request.notice(f"left out for not being numbers: column {listed(sorted(beside), 'and')}")


def _refusal(row: Row, columns: Sequence[int]) -> GifaError:
    return row.refusal(next(column for column in columns if row.number(column) is None), _MEND)


def _lines(numbers: Sequence[int]) -> str:
    if len(numbers) > 5:
        return f"{len(numbers)} lines from {numbers[0]} to {numbers[-1]}"
    return f"line{'s' * (len(numbers) > 1)} {listed(numbers, 'and')}"

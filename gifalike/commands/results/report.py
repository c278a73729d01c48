"""Keeping and printing the result of an analysis, and reading it from macros."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gifalike.data.result import Result, Table
from gifalike.engine.engine import Engine
from gifalike.engine.view import AtLastResult, view_of
from gifalike.errors import GifaError
from gifalike.language.registry import function
from gifalike.language.values import Value

_MOST_ROWS = 60


def report(engine: Engine, result: Result) -> None:
    """Keep a result as the last one, and print it. Every analysis ends with this."""
    engine.result = result
    engine.state(AtLastResult).view = view_of(engine)
    show(engine, replace(result, tables=result.main_tables), _MOST_ROWS)


def show(
    engine: Engine, result: Result, most_rows: int | None = None, with_settings: bool = False
) -> None:
    lines = [result.title + (" (doubtful)" if result.warnings else "")]
    values = [(q.name, f"{cell(q.value)} {q.unit}") for q in result.quantities]
    lines += _aligned(values, [True, True])
    for table in result.tables:
        lines += ["", table.title, *table_lines(table, most_rows)]
    if with_settings and result.settings:
        settings = [(name, cell(value)) for name, value in result.settings.items()]
        lines += ["", "Settings", *_aligned(settings, [True, True])]
    engine.console.show_result("\n".join(lines))
    for warning in result.warnings:
        engine.console.warn(warning)


def cell(value: object) -> str:
    if not isinstance(value, float | np.floating):
        return str(value)
    return "-" if math.isnan(value) else f"{value + 0.0:.6g}"


def table_lines(table: Table, most_rows: int | None) -> list[str]:
    columns = table.columns
    rows = [[column.name for column in columns]]
    if any(column.unit for column in columns):
        rows.append([column.unit for column in columns])
    rows += map(list, zip(*(map(cell, c.values[:most_rows]) for c in columns), strict=True))
    lines = _aligned(rows, [len(c.values) > 0 and isinstance(c.values[0], str) for c in columns])
    if most_rows and (hidden := len(columns[0].values) - most_rows) > 0:
        lines.append(f"  and {hidden} more rows; results prints them all")
    return lines


def _aligned(rows: Sequence[Sequence[str]], to_the_left: Sequence[bool]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "".join(
            "  " + (text.ljust(width) if left else text.rjust(width))
            for text, width, left in zip(row, widths, to_the_left, strict=True)
        ).rstrip()
        for row in rows
    ]


def last_result(engine: Engine) -> Result:
    if engine.result is None:
        raise GifaError("no analysis has left a result yet")
    return engine.result


@function("result(name, k)")
def result_value(engine: Engine, name: str, k: float | None = None) -> Value:
    """A value from the last analysis; k, from 1, picks a row where there are several.

    `result('doubtful')` is 1 if the analysis gave a warning.
    """
    values = last_result(engine)[name.strip()]
    if k is None and len(values) > 1:
        raise GifaError(f"'{name}' has {len(values)} values", f"write result('{name}', 1)")
    row = 1 if k is None else int(k)
    if not 1 <= row <= len(values):
        raise GifaError(f"'{name}' has {len(values)} values, so there is no number {row:g}")
    value = values[row - 1]
    if not isinstance(value, str) and not math.isfinite(value):
        raise GifaError(f"'{name}' could not be determined", "the result's warnings say why")
    return value if isinstance(value, str) else float(value)

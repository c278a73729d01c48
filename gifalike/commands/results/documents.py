"""A result as the text of a JSON file, a CSV file or a web page."""

import base64
import csv
import io
import json
import math
import sys
from collections.abc import Iterable, Sequence
from html import escape

import numpy as np

from gifalike.commands.results.report import cell
from gifalike.data.result import Result, Table, heading
from gifalike.formats.cells import without_formula
from gifalike.plotting.style import printable

FORMAT, VERSION = "gifalike-result", 1

Cell = float | str | None

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 60em; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.5em; } h2 { font-size: 1.1em; margin-top: 1.8em; }
img { max-width: 100%; }
div { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .8em; text-align: left; border-bottom: 1px solid #ddd; }
.number { text-align: right; }
.warning { border-left: 4px solid #d55e00; background: #fdf1e7; padding: .5em 1em; }
footer { color: #666; margin-top: 2em; font-size: .85em; }
"""


def _program() -> str:
    return f"gifalike {sys.modules['gifalike'].__version__}"  # the package imports its layers


def _plain(value: object) -> Cell:
    """Return text or a finite Python number; None stands for any other number."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int):
        return int(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    # A file name that is not in the system's encoding holds characters that no file can.
    return str(value).encode(errors="replace").decode()


def as_json(result: Result) -> str:
    document = {
        "format": FORMAT,
        "version": VERSION,
        "program": _program(),
        "command": result.command,
        "title": result.title,
        "doubtful": bool(result.warnings),
        "warnings": list(result.warnings),
        "settings": {name: _plain(value) for name, value in result.settings.items()},
        "values": {q.name: {"value": _plain(q.value), "unit": q.unit} for q in result.quantities},
        "tables": [
            {
                "title": table.title,
                "columns": [
                    {"name": c.name, "unit": c.unit, "values": [_plain(v) for v in c.values]}
                    for c in table.columns
                ],
            }
            for table in result.tables
        ],
    }
    return json.dumps(document, indent=2, allow_nan=False) + "\n"


def as_csv(result: Result) -> str:
    """Write the whole result, in blocks with an empty row between them."""
    rows: list[Sequence[object]] = [
        (FORMAT, VERSION),
        ("command", result.command),
        ("title", result.title),
        *(("warning", warning) for warning in result.warnings),
    ]
    if result.quantities:
        rows += [(), ("name", "value", "unit"), *result.quantities]
    for table in result.tables:
        rows += [(), (table.title,), *_rows(table)]
    if result.settings:
        rows += [(), ("setting", "value"), *result.settings.items()]
    return _csv_text(rows)


def table_as_csv(table: Table) -> str:
    return _csv_text(_rows(table))


def _rows(table: Table) -> list[Sequence[object]]:
    columns = table.columns
    return [[heading(c) for c in columns], *zip(*(c.values for c in columns), strict=True)]


def _csv_text(rows: Iterable[Sequence[object]]) -> str:
    file = io.StringIO()
    csv.writer(file).writerows([_inert(_plain(value)) for value in row] for row in rows)
    text = file.getvalue()
    return text if text.isascii() else f"\ufeff{text}"  # or Excel shows Å as Ã…


def _inert(value: Cell) -> Cell:
    """Keep a spreadsheet from running text as a formula."""
    if not isinstance(value, str):
        return value
    return without_formula(printable(value).replace("\n", " "))


def _title(result: Result) -> str:
    return _text(result.title + (" (doubtful)" if result.warnings else ""))


def html_body(result: Result, png: bytes | None = None) -> list[str]:
    """Write the title, the warnings, the values, the figure and the tables."""
    title = _title(result)
    body = [f"<h1>{title}</h1>"]
    body += [f'<p class="warning">{_text(warning)}</p>' for warning in result.warnings]
    body += _html_table(result.quantities)
    if png:
        picture = base64.b64encode(png).decode()
        body.append(f'<p><img alt="{title}" src="data:image/png;base64,{picture}"></p>')
    for table in result.tables:
        body += [f"<h2>{_text(table.title)}</h2>", *_html_table(_rows(table), headed=True)]
    return body


def as_html(result: Result, png: bytes | None) -> str:
    """Write one page that needs no other file and holds no script."""
    title, body = _title(result), html_body(result, png)
    if result.settings:
        body += ["<h2>Settings</h2>", *_html_table(list(result.settings.items()))]
    body.append(f"<footer>{_text(result.command)}, {_program()}</footer>")
    head = [
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">',
        f'<meta name="{FORMAT}" content="{VERSION}">',
        f"<title>{title}</title>",
        f"<style>{_STYLE}</style>",
    ]
    page = ['<!DOCTYPE html>\n<html lang="en">\n<head>', *head, "</head>\n<body>", *body]
    return "\n".join([*page, "</body>\n</html>\n"])


def _text(text: str) -> str:
    return escape(printable(text))


def _html_table(rows: Sequence[Sequence[object]], headed: bool = False) -> list[str]:
    if not rows:
        return []
    lines = []
    for number, row in enumerate(rows):
        tag = "th" if headed and number == 0 else "td"
        # A heading is aligned as the values under it are.
        models = rows[-1] if tag == "th" else row
        kinds = ["" if isinstance(model, str) else ' class="number"' for model in models]
        cells = (
            f"<{tag}{kind}>{_text(cell(value))}</{tag}>"
            for kind, value in zip(kinds, row, strict=True)
        )
        lines.append(f"<tr>{''.join(cells)}</tr>")
    return ["<div><table>", *lines, "</table></div>"]

"""The table of bands that `simseries` simulates and `delays` can start from."""

import re
from pathlib import Path

import numpy as np

from gifalike.commands.files.common import file_or_example
from gifalike.data.result import Result
from gifalike.errors import GifaError, did_you_mean, quoted
from gifalike.formats.cells import Row, read_rows
from gifalike.kernels.correlation.model import USUAL_LORENTZIAN, USUAL_RATE, Bands
from gifalike.language.arguments import Arguments

MOST_BANDS = 100
_MOVING = ("position", "height", "width")
_COLUMNS = (*(f"{end}{name}" for name in _MOVING for end in ("first_", "")), "delay", "rate")
_SYNONYMS = {"beta": "delay", "β": "delay", "alpha": "rate", "α": "rate", "fwhm": "width"}
_SYNONYMS |= {"intensity": "height", "initial": "first", "final": "last"}
_LAYOUT = f"title the columns {', '.join(_COLUMNS)}; position, height and width are needed"


def read_bands(args: Arguments, name: str) -> Bands:
    """Read a table from the user's folder, or else from the macro library."""
    path = file_or_example(args, name)
    rows = [row for row in read_rows(path) if not row.is_comment]
    columns = _columns(rows, path)
    ends = (np.column_stack([columns.get(f"first_{n}", columns[n]), columns[n]]) for n in _MOVING)
    count = len(columns["position"])
    delays, rates = columns.get("delay", np.zeros(count)), columns.get("rate", USUAL_RATE)
    bands = Bands(next(ends), next(ends), next(ends), delays, rates, USUAL_LORENTZIAN)
    if count > MOST_BANDS:
        raise GifaError(f"{path.name} has {count} bands, and the limit is {MOST_BANDS}")
    if max(np.abs(values).max() for values in columns.values()) > 1e100:
        raise GifaError(f"{path.name} holds a number beyond 1e100")
    for what, values in (("width", bands.widths), ("rate", bands.rate)):
        if np.min(values) < 1e-30:
            raise GifaError(f"a {what} must be above 0, and {path.name} has {np.min(values):g}")
    return bands


def fitted_bands(result: Result | None) -> Bands:
    if result is None or result.command != "delays":
        raise GifaError("there are no fitted bands", hint="run delays just before")
    ends = (np.column_stack([result[f"first_{name}"], result[name]]) for name in _MOVING)
    rate, lorentzian = (float(result[name][0]) for name in ("rate", "lorentzian"))
    delays = np.asarray(result["delay"]) + float(result["reference_delay"][0])
    return Bands(next(ends), next(ends), next(ends), delays, rate, lorentzian)


def _title(cell: str) -> str:
    """Bring a title such as `Width, first (cm-1)` to the form `first_width`."""
    words = re.findall(r"[^\W_]+", re.sub(r"[(\[].*", "", cell.lower()))
    words = [_SYNONYMS.get(word, word) for word in words]
    return "_".join(sorted((word for word in words if word != "last"), key="first".__ne__))


def _columns(rows: list[Row], path: Path) -> dict[str, np.ndarray]:
    for number, row in enumerate(rows):
        titles, body = [_title(cell) for cell in row.cells], rows[number + 1 :]
        if set(_MOVING) <= set(titles) and body:
            break
    else:
        raise GifaError(f"{path.name} is not a table of bands", _LAYOUT)
    if longer := [row for row in body if len(row.cells) > len(titles)]:
        raise GifaError(
            f"line {longer[0].line} of {path.name} has more cells than there are titles"
        )
    columns = {}
    for column, title in enumerate(titles):
        numbers = [row.number(column) for row in body]
        if title in columns:
            raise GifaError(f"{path.name} has two columns for {title}")
        if title in _COLUMNS:
            if None in numbers:
                raise body[numbers.index(None)].refusal(column, _LAYOUT)
            columns[title] = np.array(numbers)
        elif None not in numbers and title not in ("band", "name", ""):
            hint = did_you_mean(title, _COLUMNS) or _LAYOUT
            raise GifaError(f"{path.name} has an unknown column, {quoted(row.cells[column])}", hint)
    return columns

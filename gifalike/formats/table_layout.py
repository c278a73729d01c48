"""Tables whose axis is not simply the first column of numbers."""

import re

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.formats.cells import Row
from gifalike.formats.request import Request
from gifalike.formats.table_body import Body, is_ordered
from gifalike.formats.table_titles import label_and_unit, series_axis, setting, title_rows
from gifalike.formats.traces import series_of
from gifalike.kernels.sampled import is_even

_COUNTER_TITLES = ("", "index", "no", "no.", "nr", "pixel", "point")
_FEWEST_POINTS = 200  # of a detector; fewer titles are more likely the values of a series
_AXIS_WORD = re.compile(r"wave|raman ?shift|time|mixing|delay", re.IGNORECASE)


def spectra_in_rows(body: Body) -> Dataset | None:
    """Read a spectrum from each line, if each starts with a name, and the first holds the axis."""
    names = _cells_before(body)
    if len(names) < 2 or not all(names[1:]) or names[0] == names[1]:
        return None
    if _measures(names) is not None:
        return None
    if titles := title_rows(body):  # such as 20 ms, 40 ms and 80 ms
        over = _measures(list(titles[0].cells))
        if over is None or not over.unit or not is_ordered(over.coordinates(0)):
            return None
        return series_of(body.values, over, None, names)
    if not is_ordered(body.values[0]):
        return None
    label, unit = label_and_unit(names[:1])
    axis = Axis.of(body.values[0], unit, label)
    return series_of(body.values[1:], axis, _measures(names[1:]), names[1:])


def spectra_under_axis(body: Body, request: Request) -> Dataset | None:
    """Read a spectrum from each line, after its time or place, under a long untitled axis.

    Horiba's LabSpec writes series and maps so.
    """
    if not body.above or body.columns[0] or len(body.columns) < _FEWEST_POINTS:
        return None
    head = body.above[-1]
    x = np.array([number for number in head.numbers if number is not None])
    places = len(body.columns) - len(x)
    if places not in (1, 2) or any(head.cells[: -len(x)]) or not is_ordered(x):
        return None
    stated = setting(body, r"axistype\[1").lstrip("]= ").startswith("Spectr")
    if not stated and (len(x) < 3 * len(body.rows) or (places == 1 and _is_rounded(x))):
        return None
    request.notice(f"read a spectrum from each line, with line {head.line} as the axis")
    x_unit, unit = (units.known(setting(body, rf"axisunit\[{n}").lstrip("]= ")) for n in (1, 2))
    axis = Axis.of(x, x_unit, "Raman shift" * (stated and x_unit == "cm-1"))
    if places == 1:
        return series_of(body.values[:, 1:], axis, Axis.of(body.values[:, 0], unit))
    names = [f"{one:g} {other:g}" for one, other in body.values[:, :2]]
    return series_of(body.values[:, 2:], axis, None, names)


def _is_rounded(x: np.ndarray) -> bool:
    """Whether these are values that somebody chose, and not the pixels of a detector."""
    return bool(np.allclose(np.diff(x), x[1] - x[0], rtol=1e-9, atol=0))


def with_axis_first(body: Body, request: Request) -> Body:
    """Bring the axis to the front: from cells such as `50 ms`, or from a column titled as one."""
    before, cells = body.columns[0] - 1, _cells_before(body)
    if (axis := _measures(cells)) is not None:
        values = np.column_stack([axis.coordinates(0), body.values])
        return Body(body.above, body.rows, [before, *body.columns], values, axis.unit)
    titled = body.above[-1].cell(before) and body.above[-1].cell(before + 1) if body.above else ""
    if cells and not any(cells[1:]) and (cells[0] or titled):
        empty = next((row for row in body.rows if not row.cell(before)), body.rows[0])
        raise empty.refusal(before, "choose the columns to read with columns=")
    if any(cells):
        request.warn(f"column {before + 1} is not numbers, so the axis is column {before + 2}")
    titles = title_rows(body)
    if not titles or len(body.columns) < 2:
        return body
    order = _order_by_titles(body.values.T, titles[0])
    if order[0]:
        request.notice(f"by its title, column {body.columns[order[0]] + 1} is the axis")
    return body._replace(columns=[body.columns[n] for n in order], values=body.values[:, order])


def _order_by_titles(columns: np.ndarray, titles: Row) -> list[int]:
    """List the columns to read, the axis first. One that only counts the lines is left out."""
    order, first = list(range(len(columns))), columns[0]
    axes = [n for n in order if _AXIS_WORD.match(titles.cells[n]) and is_ordered(columns[n])]
    if not axes or _AXIS_WORD.match(titles.cells[0]) or label_and_unit(titles.cells[:1])[1]:
        return order
    axis = axes[0]
    counts = first[0] in (0, 1) and np.all(np.diff(first) == 1)
    if counts and len(order) > 2 and titles.cells[0].lower() in _COUNTER_TITLES:
        return [axis, *(n for n in order[1:] if n != axis)]
    # Two columns may be a curve of wavelength against something else.
    if not is_even(first) and (is_even(columns[axis]) or len(order) > 2):
        return [axis, *(n for n in order if n != axis)]
    return order


def without_series_row(body: Body, request: Request) -> Body:
    """Take a first line of series values after a 0, as a matrix has to hold them, as titles."""
    values = body.values
    if min(values.shape) < 3 or values[0, 0] != 0 or title_rows(body):
        return body
    largest_step = np.abs(np.diff(values[1:, 0])).max()
    if not is_ordered(values[0, 1:]) or abs(values[1, 0]) <= 10 * largest_step:
        return body
    first = body.rows[0]
    request.notice(f"line {first.line} was taken as the series values")
    cells = ["" if n == body.columns[0] else cell for n, cell in enumerate(first.cells)]
    above = [*body.above, first._replace(cells=cells)]
    return body._replace(above=above, rows=body.rows[1:], values=values[1:])


def _cells_before(body: Body) -> list[str]:
    return [row.cells[body.columns[0] - 1] for row in body.rows] if body.columns[0] else []


def _measures(cells: list[str]) -> Axis | None:
    """Read cells that are each a number with a unit."""
    if not cells or not all(cells):
        return None
    return series_axis(Row(0, cells, [None] * len(cells)), range(len(cells)), "")

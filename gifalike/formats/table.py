"""From the rows of a table to a data set: which column is the axis, and which are spectra."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError, quoted
from gifalike.formats.cells import Row
from gifalike.formats.request import Request
from gifalike.formats.table_body import Body, find_body, is_ordered
from gifalike.formats.table_layout import (
    spectra_in_rows,
    spectra_under_axis,
    with_axis_first,
    without_series_row,
)
from gifalike.formats.table_titles import (
    CORNER_MARK,
    has_surplus_titles,
    label_and_unit,
    series_axis,
    setting,
    title_rows,
)
from gifalike.formats.traces import as_raman_shift, same_coordinates, series_of
from gifalike.kernels.sampled import is_even

COMPLEX_TITLES = ["Real", "Imaginary"]
_RAMAN = re.compile(r"raman|rel\. 1/cm", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[][^()\[\]]*[)\]]")


def dataset_of(rows: Sequence[Row], request: Request) -> Dataset:
    body = find_body(rows, request)
    if not request.columns:
        if named := spectra_in_rows(body) or spectra_under_axis(body, request):
            return named
        body = with_axis_first(body, request)
    if len(body.columns) == 1:
        titles = title_rows(body)
        points = Axis.numbered(len(body.rows), "Point")
        return Dataset(body.values[:, 0], (points,), titles[0].cells[0] if titles else "")
    body = without_series_row(body, request)
    titles = title_rows(body)
    if titles and len(body.columns) > 2 and has_surplus_titles(body):
        request.warn(f"line {titles[0].line} has more titles than columns; check the names")
    stated = setting(body, "npoints")
    if stated.isdecimal() and stated != str(len(body.rows)):
        request.warn(f"the heading gives {stated} points, and there are {len(body.rows)}")
    if setting(body, "y2units") and len(body.columns) > 2 and not (titles or request.columns):
        request.notice("read the first channel; columns=1,3 gives the second")
        body = body._replace(columns=body.columns[:2], values=body.values[:, :2])
    data = _stacked_spectra(body, titles, request) or _columns(body, titles, request)
    quantity = data.quantity or setting(body, "yunits")
    return replace(data, quantity=quantity, title=setting(body, "title"))


def _axis(body: Body, titles: Sequence[Row], column: int, x: np.ndarray) -> Axis:
    own = [row.cells[column].partition(CORNER_MARK)[0] for row in titles]
    label, unit = label_and_unit(own)
    unit = body.unit or unit or units.known(setting(body, "xunits")) or _lone_unit(body)
    label, unit = units.split_any_unit(label, unit)
    if unit == "cm-1" and any(_RAMAN.search(cell) for row in body.above for cell in row.cells[:4]):
        return as_raman_shift(Axis.of(x, unit, label))
    return Axis.of(x, unit, label)


def _lone_unit(body: Body) -> str:
    """Find a line of the heading that is just a unit of light, as PerkinElmer writes one."""
    found = (units.known(row.cells[0]) for row in body.above if len(row.cells) == 1)
    return next((unit for unit in found if unit in ("nm", "cm-1")), "")


def _columns(body: Body, titles: Sequence[Row], request: Request) -> Dataset:
    """Read an axis with a spectrum in each further column, or pairs of axis and spectrum."""
    values = body.values.T
    axis = _axis(body, titles, 0, values[0])
    paired = _in_pairs(values, titles)
    columns = range(1, len(values), 2 if paired else 1)
    spectra = _on_first_axis(values, request) if paired else values[1:]
    if titles and [cell.title() for cell in titles[0].cells[1:]] == COMPLEX_TITLES:
        return _complex(axis, spectra, request)
    _remark_on_layout(body, values[0], len(spectra), request)

    series, quantity = None, ""
    names: list[str] = []
    for row in titles:
        over = [c - 1 for c in columns] if paired and not row.cells[1] else list(columns)
        cells = [row.cells[column] for column in over]
        if len(set(cells)) == 1 and row.numbers[over[0]] is None:
            unit = quantity[1:-1] if _BRACKETED.fullmatch(quantity) else quantity
            quantity = f"{cells[0]} ({unit})" if unit and cells[0] else cells[0] or quantity
            continue
        corner = row.cells[0].partition(CORNER_MARK)[2]
        if found := series_axis(row, over, corner):
            series = series or found
        elif all(_BRACKETED.fullmatch(name) for name in names if name):  # none yet, or units
            names = cells
            odd = [column for column in over if row.numbers[column] is None]
            if 2 * len(odd) < len(over):
                cause = f"line {row.line} has {quoted(row.cells[odd[0]])} among its numbers"
                request.warn(f"{cause}, so the series values are not set")
    if not names and series is not None:
        names = next((list(r.cells[1:]) for r in titles[:1] if not paired), [])
    return series_of(spectra, axis, series, names, quantity)


def _remark_on_layout(body: Body, x: np.ndarray, count: int, request: Request) -> None:
    steps = np.diff(x)
    if count > 50 and count > 3 * len(x):
        request.notice(
            f"read {count} spectra of {len(x)} points; if each line is a spectrum, transpose"
        )
    elif len(turns := np.flatnonzero(steps * steps[:1] <= 0)):
        line = body.rows[turns[0] + 1].line
        request.warn(f"the axis, column {body.columns[0] + 1}, repeats or turns at line {line}")


def _complex(axis: Axis, parts: np.ndarray, request: Request) -> Dataset:
    x = axis.coordinates(0)
    if units.kind(axis.unit) == "time" and x[0] == 0 < x[-1] and is_even(x):
        width_hz = (len(x) - 1) / float(units.convert(x[-1], axis.unit, "s"))
        axis = Axis(width_hz=width_hz, domain="time", label=axis.label)
        request.warn("a table gives no frequency for its FID; for true ppm, set freq and offset")
    return Dataset(parts.T.ravel(), (axis.retyped(True),))


def _in_pairs(values: np.ndarray, titles: Sequence[Row]) -> bool:
    if len(values) < 4 or len(values) % 2:
        return False
    if titles and titles[0].cells[0] and titles[0].numbers[0] is None:
        cells = titles[0].cells
        if len(set(cells[::2])) == 1 and cells[1] != cells[0]:
            return True
    # A short curve may follow its axis by chance, as a build-up does its mixing times.
    agrees = _nearly if values.shape[1] > 30 else np.array_equal
    return values.shape[1] > 2 and all(agrees(values[0], x) for x in values[2::2])


def _nearly(x: np.ndarray, other: np.ndarray) -> bool:
    """Whether each point is nearer to its partner than to any other."""
    return is_ordered(x) and bool(np.abs(other - x).max() < np.abs(np.diff(x)).min() / 2)


def _on_first_axis(values: np.ndarray, request: Request) -> np.ndarray:
    x, spectra = values[0], values[1::2].copy()
    moved = [n for n, own in enumerate(values[::2]) if not same_coordinates(x, own)]
    for number in moved:
        own = values[2 * number]
        if not _nearly(x, own):
            raise GifaError(
                f"spectrum {number + 1} has another axis than the first",
                hint=f"read one at a time, as with columns={2 * number + 1},{2 * number + 2}",
            )
        order = np.argsort(own)
        spectra[number] = np.interp(x, own[order], spectra[number][order])
    if moved:
        request.notice("the axes of the spectra differ a little; all were put on the first")
    return spectra


def _stacked_spectra(body: Body, titles: Sequence[Row], request: Request) -> Dataset | None:
    """Read spectra that stand one below the other, with their series value on every line."""
    values = body.values.T
    if len(values) not in (3, 4) or len(values[0]) < 4:
        return None
    for along in range(len(values) - 1):
        x = values[along]
        period = int(np.argmax(x[1:] == x[0])) + 1
        if period < 2 or len(x) % period:
            continue
        folded = values.reshape(len(values), -1, period)
        others = [column for column in range(len(values) - 1) if column != along]
        constant = np.all(folded[others] == folded[others][:, :, :1])
        if not (constant and np.all(folded[along] == x[:period])):
            continue
        varying = [column for column in others if np.ptp(values[column])]
        series = None
        if len(varying) == 1:
            label, unit = label_and_unit([row.cells[varying[0]] for row in titles])
            series = Axis.of(folded[varying[0], :, 0], *units.split_any_unit(label, unit)[::-1])
        request.notice(f"read {len(x) // period} spectra that stand one below the other")
        quantity = titles[0].cells[-1] if titles else ""
        return series_of(folded[-1], _axis(body, titles, along, x[:period]), series, (), quantity)
    return None

"""Making one data set of the traces in a file, or in several."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.errors import GifaError, quoted
from gifalike.formats.request import Request

_MOST_NAMES = 12
_SAME_WITHIN = 0.01  # of a step: files round their coordinates


def choose(names: Sequence[str], wanted: str, what: str = "block") -> int:
    """Find, from 0, the one that a user means: by name, by number, or by a part of its name."""
    folded, word = [name.casefold() for name in names], wanted.strip().casefold()
    if word in folded:
        return folded.index(word)
    if word.isdecimal() and len(word) < 10:
        matches = [int(word) - 1] if 1 <= int(word) <= len(names) else []
    else:
        matches = [number for number, name in enumerate(folded) if word in name]
    if len(matches) != 1:
        fault = f"more than one {what} matches" if matches else f"there is no {what}"
        raise GifaError(f"{fault} {quoted(wanted)}", f"the file has {numbered(names)}")
    return matches[0]


def numbered(names: Sequence[str]) -> str:
    shown = [f"{n} ({name[:60]})" if name else str(n) for n, name in enumerate(names, 1)]
    if len(shown) > _MOST_NAMES:
        shown[_MOST_NAMES - 2 : -1] = ["..."]
    return ", ".join(shown)


def same_coordinates(one: np.ndarray, other: np.ndarray) -> bool:
    if len(one) != len(other):
        return False
    step = np.ptp(one) / max(len(one) - 1, 1)
    return bool(np.all(np.abs(one - other) <= _SAME_WITHIN * step))


def same_axis(one: Dataset, other: Dataset) -> bool:
    """Whether the last axes of two data sets have the same points."""
    first, second = one.axes[-1], other.axes[-1]
    return (
        one.shape[-1] == other.shape[-1]
        and (first.complex, first.coordinate_unit) == (second.complex, second.coordinate_unit)
        and same_coordinates(one.coordinates(), other.coordinates())
    )


def as_raman_shift(axis: Axis) -> Axis:
    """Call an axis in cm-1 a Raman shift, unless its label says more than that it has that unit."""
    is_plain = axis.label.lower().replace(" ", "") in ("", "x", "wavenumber", "wavenumbers", "rel.")
    return replace(axis, label="Raman shift") if axis.unit == "cm-1" and is_plain else axis


def series_of(
    rows: np.ndarray,
    x: Axis,
    series: Axis | None = None,
    names: Sequence[str] = (),
    quantity: str = "",
    title: str = "",
) -> Dataset:
    """Make 1D data of one row, and a series of several."""
    if len(rows) == 1:
        return Dataset(rows[0], (x,), quantity, title)
    return Dataset(rows, ((series or Axis()).named(names), x), quantity, title)


def stacked(traces: Sequence[Dataset], series: Axis | None, names: Sequence[str]) -> Dataset:
    """Make a series of 1D data on one axis. All else is taken from the first."""
    first = traces[0]
    check_shape((len(traces), first.shape[0]))
    return replace(
        first,
        values=np.array([trace.values for trace in traces]),
        axes=((series or Axis()).named(names), first.axes[0]),
    )


def gathered(
    traces: Sequence[Dataset], request: Request, series: Axis | None = None, title: str = ""
) -> Dataset:
    """Return the trace that `block=` names; else all as a series, if they have one axis."""
    names, first = [trace.title for trace in traces], traces[0]
    if request.block:
        return traces[choose(names, request.block)]
    if len(traces) == 1:
        return first
    if all(t.dim == 1 and same_axis(first, t) and t.quantity == first.quantity for t in traces):
        return replace(stacked(traces, series, names), title=title or first.title)
    request.warn(
        f"the {len(traces)} blocks differ in axis or kind, so only the first was read; "
        f"block= chooses among {numbered(names)}"
    )
    return first


def row_names(data: Dataset) -> list[str]:
    """Return the names of the rows of a series, if there is one for each."""
    names = data.axes[0].names
    return list(map(str, names)) if data.dim == 2 and len(names) == data.shape[0] else []

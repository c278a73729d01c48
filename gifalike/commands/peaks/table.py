"""Reaching the peak tables, from commands and as contexts."""

from collections.abc import Callable, Iterable, Sequence
from itertools import compress
from operator import attrgetter

import numpy as np

from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Integration, Peak, PeakTables
from gifalike.errors import GifaError, listed
from gifalike.language.arguments import Arguments
from gifalike.language.registry import context

NEW_WIDTH = 3.0
LONGEST_NAME = 32
FARTHEST = 1e12  # a position or a width, in points

# The start of the examples: a simulated spectrum with its three peaks in the table.
PICKED_1D = "examples/fid1d  ft real  max minimax ($max[1] / 5) %  peak"
PICKED_2D = "examples/fid2d  ft f12 real f12  max minimax ($max[1] / 5) %  peak 0"


def peaks_of(engine: Engine, dim: int | None = None) -> tuple[Peak, ...]:
    return engine.state(PeakTables).tables[dim or engine.dim]


def required_peaks(engine: Engine, dim: int | None = None) -> tuple[Peak, ...]:
    dim = dim or engine.dim
    if not (peaks := peaks_of(engine, dim)):
        makers = "peak, pkread or rt->pk" if dim == 1 else "peak or pkread"
        raise GifaError(f"the {dim}D peak table is empty", hint=f"fill it with {makers}")
    return peaks


def store_peaks(engine: Engine, peaks: Iterable[Peak], dim: int | None = None) -> None:
    state = engine.state(PeakTables)
    state.tables[dim or engine.dim] = table = tuple(peaks)
    if dim or not table:  # made afresh, from other than the current data
        state.picked_on.pop(dim or engine.dim, None)


def _geometry(data: Dataset) -> tuple:
    """Return what ties a position in points to its peak; a new offset keeps that tie."""
    spans = [a.width_hz if a.listed is None else float(a.listed[0]) for a in data.axes]
    return data.shape, *spans


def note_axes(engine: Engine) -> None:
    """Remember that the table was made on the current data."""
    engine.state(PeakTables).picked_on[engine.dim] = _geometry(engine.current)


def staleness(engine: Engine) -> list[str]:
    """Return a warning if the table was made on other axes than those of the data."""
    then, now = engine.state(PeakTables).picked_on.get(engine.dim), _geometry(engine.current)
    if then in (None, now):
        return []
    return ["the peaks were picked on other axes, so their positions may be false; pick again"]


def keep_peaks(engine: Engine, peaks: Sequence[Peak], kept: np.ndarray) -> None:
    """Store the marked entries, which gives them new numbers."""
    store_peaks(engine, compress(peaks, kept))
    amoebae = engine.state(Integration).amoebae
    renumbered = not kept[: np.count_nonzero(kept)].all()
    if engine.dim == 2 and renumbered and amoebae is not None and amoebae.any():
        engine.console.warn("the amoebae keep the old numbers of the peaks; integ redraws them")


def finite(values: np.ndarray) -> np.ndarray:
    if not np.isfinite(values).all():
        raise GifaError("the result overflows, or is not a number")
    return values


def new_peak(number: int, position: Sequence[float], amplitude: float) -> Peak:
    return Peak(tuple(position), (NEW_WIDTH,) * len(position), amplitude, str(number))


def positions_of(peaks: Sequence[Peak], dim: int) -> np.ndarray:
    """Return a row for each peak and a column for each axis."""
    return np.array([peak.position for peak in peaks], dtype=float).reshape(-1, dim)


def widths_of(peaks: Sequence[Peak], dim: int) -> np.ndarray:
    return np.array([peak.width for peak in peaks], dtype=float).reshape(-1, dim)


def amplitudes_of(peaks: Sequence[Peak]) -> np.ndarray:
    return np.array([peak.amplitude for peak in peaks], dtype=float)


def some_of(numbers: Sequence[int]) -> str:
    """Name peaks in a message: `peak 3`, `peaks 3 and 5`."""
    if len(numbers) < 2:
        return "".join(f"peak {number}" for number in numbers)
    return "peaks " + listed(numbers, "and", most=9)


def pull_number(engine: Engine, args: Arguments, what: str = "peak", default: int = 1) -> int:
    """Pull the number of an entry of the current table."""
    return args.integer(what, default, low=1, high=len(required_peaks(engine)))


def pull_range(args: Arguments, what: str, count: int) -> range:
    """Pull the first and the last entry of a listing, and return their indices from 0."""
    first = args.integer(f"first {what}", 1, low=1, high=count)
    return range(first - 1, args.integer(f"last {what}", count, low=first, high=count))


class _Column:
    """One field of every entry, read only when it is asked for."""

    def __init__(self, peaks: Sequence[Peak], read: Callable[[Peak], object]) -> None:
        self._peaks, self._read = peaks, read

    def __len__(self) -> int:
        return len(self._peaks)

    def __getitem__(self, index: int) -> object:
        return self._read(self._peaks[index])


def _declare_column(dim: int, name: str, meaning: str, field: str, axis: int | None = None) -> None:
    whole = attrgetter(field)
    read = whole if axis is None else lambda peak: whole(peak)[axis]
    context(
        f"$pk{dim}d_{name}[i]",
        f"The {meaning} of entry i of the {dim}D peak table.",
        lambda engine: _Column(peaks_of(engine, dim), read),
    )


def _declare_contexts(dim: int) -> None:
    context(
        f"$npk{dim}d",
        f"The number of entries in the {dim}D peak table.",
        lambda engine: len(peaks_of(engine, dim)),
    )
    _declare_column(dim, "id", "name", "name")
    _declare_column(dim, "a", "amplitude", "amplitude")
    if dim == 1:
        _declare_column(dim, "p", "phase, in degrees,", "phase")
    if dim < 3:
        _declare_column(dim, "t", "shape (UNKNOWN, LORENTZ or GAUSS)", "shape")
        _declare_column(dim, "a_err", "error in the amplitude", "amplitude_error")
    for axis in range(dim):
        prefix, where = (f"f{axis + 1}", f" on F{axis + 1}") if dim > 1 else ("", "")
        for letter, field in (("f", "position"), ("w", "width")):
            name, meaning = prefix + letter, f"{field}{where}, in points,"
            _declare_column(dim, name, meaning, field, axis)
            if dim < 3:
                _declare_column(
                    dim, f"{name}_err", f"error in the {meaning}", f"{field}_error", axis
                )


for _dim in (1, 2, 3):
    _declare_contexts(_dim)

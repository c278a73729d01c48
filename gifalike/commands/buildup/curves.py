"""The current data as a table of named build-up curves, and the way back."""

from dataclasses import dataclass

import numpy as np

from gifalike.commands import require
from gifalike.commands.buildup.times import FROM_SPECTRA, Warn, mixing_times
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.pairs import split_pair
from gifalike.errors import GifaError, did_you_mean, quoted
from gifalike.formats.traces import row_names, series_of

MOST_TIMES = 2048


@dataclass(frozen=True, eq=False)
class Curves:
    """Finite curves, one a row, at rising times in seconds. Time zero itself is left out."""

    times: np.ndarray
    rows: np.ndarray
    names: list[str]

    @property
    def diagonal(self) -> np.ndarray:
        """Mark the curves named like `H1-H1`."""
        return np.array([len(set(split_pair(name) or ())) == 1 for name in self.names])

    def require_times(self, fewest: int, method: str, hint: str = "") -> None:
        if (count := len(np.unique(self.times))) < fewest:
            raise GifaError(
                f"{method} needs {fewest} different mixing times above zero, and there are {count}",
                hint,
            )


def row_named(names: list[str], wanted: str) -> int:
    """Find a row by its name, in any case and with a pair either way round, or by its number."""

    def key(name: str) -> frozenset[str]:
        return frozenset(split_pair(name.lower()) or [name.lower().strip()])

    rows = [row for row, name in enumerate(names) if name == wanted]
    rows = rows or [row for row, name in enumerate(names) if key(name) == key(wanted)]
    if len(rows) > 1:
        raise GifaError(f"{len(rows)} curves are named {quoted(wanted)}", "give the row's number")
    if rows:
        return rows[0]
    if wanted.isdecimal() and len(wanted) < 10 and 1 <= int(wanted) <= len(names):
        return int(wanted) - 1
    hint = did_you_mean(wanted, names) or f"give a name, or a number from 1 to {len(names)}"
    raise GifaError(f"there is no curve {quoted(wanted)}", hint)


def curves_of(data: Dataset, warn: Warn) -> Curves:
    require.real(data)
    if data.axes[-1].listed is None and data.axes[-1].domain == "frequency":
        raise GifaError("the axis must be the mixing time, and is that of a spectrum", FROM_SPECTRA)
    rows = np.atleast_2d(data.values)
    titles = row_names(data) or [data.quantity if len(rows) == 1 else ""] * len(rows)
    names = [title.strip() or str(row) for row, title in enumerate(titles, 1)]
    if not rows.any():
        raise GifaError("the data are all zero")
    times = mixing_times(data.axes[-1], rows.shape[1], not rows[:, 0].any(), warn)
    if len(times) > MOST_TIMES:
        raise GifaError(
            f"a build-up curve has at most {MOST_TIMES} mixing times, and here are {len(times)}",
            hint=FROM_SPECTRA,
        )
    if not np.isfinite(rows).all():
        row, point = np.argwhere(~np.isfinite(rows))[0]
        raise GifaError(f"curve {quoted(names[row])} has no finite value at {times[point]:g} s")
    if not 1e-120 < (largest := np.abs(rows).max()) < 1e120:
        raise GifaError(f"the largest volume is {largest:g}", "bring it nearer to 1 with mult")
    kept = np.argsort(times, kind="stable")[np.count_nonzero(times == 0) :]
    if not rows[:, kept].any():
        raise GifaError("the data have no value but 0 after time zero")
    return Curves(times[kept], rows[:, kept], names)


def dataset_of(times: np.ndarray, rows: np.ndarray, names: list[str], title: str) -> Dataset:
    """Make the data set that `read` would give for a table with a column for each curve."""
    quantity = names[0] if len(rows) == 1 else "Volume"
    return series_of(rows, Axis.of(times, "s", "Mixing time"), None, names, quantity, title)

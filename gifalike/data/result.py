"""The result of an analysis: named values with units, tables, warnings and settings."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.errors import GifaError, did_you_mean, listed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Quantity(NamedTuple):
    """One named number or word. A number that could not be found is NaN."""

    name: str
    value: float | str
    unit: str = ""


class Column(NamedTuple):
    name: str
    values: Sequence[float | str] | np.ndarray
    unit: str = ""


class Table(NamedTuple):
    title: str
    columns: Sequence[Column]  # of equal length
    is_detail: bool = False  # saved, and printed by `results`, but left out of summaries


def heading(named: Quantity | Column) -> str:
    return f"{named.name} ({named.unit})" if named.unit else named.name


def plain(value: float | str) -> float | str:
    """Return a value of a result as Python's own type, and not NumPy's."""
    return str(value) if isinstance(value, str) else float(value)


@dataclass(frozen=True)
class Result:
    """What one analysis found. Macros read quantities and columns by name, so names are public.

    A warning marks the result as doubtful. `draw` fills an empty figure.
    """

    command: str
    title: str
    quantities: Sequence[Quantity] = ()
    tables: Sequence[Table] = ()
    warnings: Sequence[str] = ()
    settings: Mapping[str, float | str] = field(default_factory=dict)
    draw: Callable[[Figure], None] | None = None

    @property
    def main_tables(self) -> list[Table]:
        return [table for table in self.tables if not table.is_detail]

    def names(self) -> list[str]:
        return list(self._by_name())

    def __getitem__(self, name: str) -> Sequence[float | str] | np.ndarray:
        """Return the values of a column, or the one value of a quantity."""
        known = self._by_name()
        if name.lower() not in known:
            hint = did_you_mean(name, known) or f"there are {listed(known, 'and')}"
            raise GifaError(f"the result of {self.command} has no '{name}'", hint)
        return known[name.lower()]

    def _by_name(self) -> dict[str, Sequence[float | str] | np.ndarray]:
        known: dict[str, Sequence[float | str] | np.ndarray] = {
            quantity.name: [quantity.value] for quantity in self.quantities
        }
        for table in self.tables:
            for column in table.columns:
                known.setdefault(column.name, column.values)
        return known | {"doubtful": [float(bool(self.warnings))]}

"""Results and warnings that tell the rows of a series apart."""

from collections.abc import Sequence

import numpy as np

from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Quantity, Table
from gifalike.errors import listed
from gifalike.formats.traces import row_names


def in_rows(spectra: Spectra, marked: np.typing.ArrayLike) -> str:
    """Name the marked rows of a series for a warning; nothing for one spectrum."""
    rows = [str(row + 1) for row in np.flatnonzero(marked)]
    if len(spectra.rows) == 1 or not rows:
        return ""
    if len(rows) == len(spectra.rows):
        return " in every row"
    return f" in row{'s' * (len(rows) > 1)} {listed(rows, 'and', most=6)}"


def row_columns(spectra: Spectra, repeats: int | Sequence[int] = 1) -> list[Column]:
    """Return the columns that tell the spectra of a series apart; none for one spectrum."""
    if spectra.source.dim == 1:
        return []
    columns = [Column("row", np.repeat(np.arange(1.0, len(spectra.rows) + 1), repeats))]
    if spectra.series is not None:
        columns.append(Column("series", np.repeat(spectra.series, repeats), spectra.series_unit))
    elif names := row_names(spectra.source):
        columns.append(Column("name", np.repeat(names, repeats).tolist()))
    return columns


def by_row(spectra: Spectra, *columns: Column) -> tuple[list[Quantity], list[Table]]:
    """Present a value for each row: as quantities for one spectrum, as a table for a series."""
    if spectra.source.dim == 2:
        return [], [Table("Spectra", [*row_columns(spectra), *columns])]
    return [
        Quantity(name, value if isinstance(value, str) else float(value), unit)
        for name, (value,), unit in columns
    ], []

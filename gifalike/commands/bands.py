"""What the commands for overlapping bands share: checks of their arguments, and tables by row."""

from collections.abc import Iterable, Sequence

import numpy as np

from gifalike.commands.options import other_data
from gifalike.commands.spectra import Spectra, current_spectra, spectra_of
from gifalike.data import units
from gifalike.data.result import Column, Quantity, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.language.arguments import Arguments, Options
from gifalike.plotting.bands import Labels

SHAPE_OPTION = "[shape=product|sum|gaussian|lorentzian]"


def checked_spectra(
    engine: Engine, options: Options | None = None, *, even: bool = False, least: int = 1
) -> Spectra:
    return in_range(current_spectra(engine, options, even=even, least=least))


def in_range(spectra: Spectra) -> Spectra:
    """Refuse values whose squares would overflow or vanish."""
    if (largest := np.abs(spectra.rows).max()) and not 1e-100 < largest < 1e100:
        raise GifaError(
            f"values of {largest:.3g} are too extreme to analyse", "scale them with mult"
        )
    return spectra


def measure(value: float, spectra: Spectra) -> str:
    """Write a position or a width with its unit, for a message."""
    return f"{value:.6g} {spectra.unit}".strip()


def check_width(width: float, spectra: Spectra, what: str = "width") -> None:
    if width < spectra.step * (1 - 1e-6):
        raise GifaError(
            f"the {what} of {measure(width, spectra)} is below the sampling step of "
            f"{measure(spectra.step, spectra)}",
            hint="give the full width at half height, in axis units",
        )
    if width > spectra.x[-1] - spectra.x[0]:
        raise GifaError(
            f"the {what} of {measure(width, spectra)} is more than the data cover, "
            f"{spectra.extent()}",
            hint="give it in axis units, not in points",
        )


def check_inside(positions: Iterable[float], spectra: Spectra, what: str = "position") -> None:
    slack = spectra.step / 2 * (1 + 1e-6)
    for position in positions:
        if not spectra.x[0] - slack <= position <= spectra.x[-1] + slack:
            raise GifaError(
                f"the {what} {measure(position, spectra)} is outside the data, "
                f"which cover {spectra.extent()}"
            )


def check_unit(spectra: Spectra, unit: str) -> None:
    """Refuse an axis in another unit. One with no unit is taken to be in this one."""
    if spectra.unit and units.spelled(spectra.unit) != unit:
        raise GifaError(f"this needs an axis in {unit}, and the axis is in {spectra.unit}")


def other_spectra(engine: Engine, args: Arguments, name: str, like: Spectra) -> Spectra:
    """Read the spectra that an option names: a file, or `data` for what `put data` kept."""
    other = in_range(spectra_of(other_data(engine, args, name)))
    if other.unit and like.unit and units.spelled(other.unit) != units.spelled(like.unit):
        raise GifaError(
            f"the axis of {name} is in {other.unit}, and that of the data in {like.unit}"
        )
    return other


def labels(spectra: Spectra) -> Labels:
    return Labels(
        spectra.label,
        spectra.unit,
        spectra.source.quantity or "Intensity",
        spectra.series,
        spectra.series_label,
        spectra.series_unit,
    )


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
    return columns


def by_row(spectra: Spectra, *columns: Column) -> tuple[list[Quantity], list[Table]]:
    """Present a value for each row: as quantities for one spectrum, as a table for a series."""
    if spectra.source.dim == 2:
        return [], [Table("Spectra", [*row_columns(spectra), *columns])]
    return [
        Quantity(name, value if isinstance(value, str) else float(value), unit)
        for name, (value,), unit in columns
    ], []

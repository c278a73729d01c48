"""What the commands for overlapping bands share: checks of their arguments, and labels."""

from collections.abc import Iterable

from gifalike.commands.spectra import Spectra, current_spectra, in_range
from gifalike.data import units
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.language.arguments import Options
from gifalike.plotting.bands import Labels

SHAPE_OPTION = "[shape=product|sum|gaussian|lorentzian]"


def checked_spectra(
    engine: Engine, options: Options | None = None, *, even: bool = False, least: int = 1
) -> Spectra:
    return in_range(current_spectra(engine, options, even=even, least=least))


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


def labels(spectra: Spectra) -> Labels:
    return Labels(
        spectra.label,
        spectra.unit,
        spectra.source.quantity or "Intensity",
        spectra.series,
        spectra.series_label,
        spectra.series_unit,
    )

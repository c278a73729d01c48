"""What is on view, in a form that tells cheaply whether it has changed."""

from dataclasses import dataclass
from typing import NamedTuple

from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak, PeakTables
from gifalike.engine.zoom import Window, Zoom


class View(NamedTuple):
    data: Dataset  # compares by identity; holding it also stops changes in place
    window: Window
    peaks: tuple[Peak, ...]


@dataclass
class AtLastResult:
    view: View | None = None


def view_of(engine: Engine) -> View:
    data = engine.current
    return View(
        data, engine.state(Zoom).limits(data.shape), engine.state(PeakTables).tables[data.dim]
    )


def result_is_newer(engine: Engine) -> bool:
    """Whether the last analysis drew a figure, and the view has not changed since."""
    if engine.result is None or engine.result.draw is None:
        return False
    return engine.state(AtLastResult).view == view_of(engine)

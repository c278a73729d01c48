"""Saving a figure of the data or of the last analysis."""

from functools import partial
from typing import TYPE_CHECKING

from gifalike.commands.results.report import last_result
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.view import result_is_newer
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting import style
from gifalike.system.files import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@command("savefig FILE [of=data|result]", origin=Origin.NEW, example="dim 1 savefig a.png")
def savefig(engine: Engine, args: Arguments) -> None:
    """Save the current view, or the figure of the last analysis if that is newer."""
    path = args.path()
    newer = "result" if result_is_newer(engine) else "data"
    of = args.options().keyword("of", ("data", "result"), newer)
    draw = last_result(engine).draw if of == "result" else partial(_draw, engine.current)
    if draw is None:
        raise GifaError("the last analysis has no figure")
    content = style.rendered(draw, path.suffix[1:].lower())
    with replacing(path) as temporary:
        temporary.write_bytes(content)


def _draw(data: Dataset, figure: "Figure") -> None:
    plot = figure.subplots()
    x = data.coordinates()
    plot.plot(x, data.real_part().reshape(-1, len(x)).T)
    style.label_data_axis(plot, data.axes[-1])

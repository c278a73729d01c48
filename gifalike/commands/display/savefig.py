"""Saving a figure of the data or of the last analysis."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from gifalike.commands.display.scenes import MOST_TRACES, scene_of
from gifalike.commands.results.report import last_result
from gifalike.engine.engine import Engine
from gifalike.engine.view import result_is_newer
from gifalike.errors import GifaError, listed, quoted
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting import style
from gifalike.system.files import replacing

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ENDINGS = (".png", ".svg", ".pdf", ".eps", ".ps")
_KINDS = ("contours", "image", "overlay", "stack")
_FOR_DATA = ("kind", "unit", "lowest", "peaks", "xlabel", "ylabel")
_MOST_PIXELS = 1e8


@command(
    "savefig FILE [of=data|result] [kind=contours|image|overlay|stack] [unit=ppm|hz|second|index]"
    " [lowest=LEVEL] [peaks=yes|no] [title=TEXT] [xlabel=TEXT] [ylabel=TEXT]"
    " [width=CM] [height=CM] [dpi=N]",
    origin=Origin.NEW,
    example="examples/fid1d  ft real savefig spectrum.svg title='A simulated spectrum' width=8.5",
)
def savefig(engine: Engine, args: Arguments) -> None:
    """Save a figure as .png, .svg, .pdf, .eps or .ps.

    It shows the last analysis if the data, zoom and peak table have not changed since, and
    otherwise the current data; `of=` chooses. The data are drawn within the zoom window, with
    the peak table: 1D as a trace, a series overlaid or stacked, a map as contours from just
    above the noise, 3D as three projections. `kind=` chooses the drawing of 2D data, and
    `lowest=` the first contour. `scale`, `sign`, `level`, `loga` and `unit` apply once changed.
    """
    path, options = args.path(), args.options()
    if path.suffix.lower() not in _ENDINGS:
        raise GifaError(f"the name must end in {listed(_ENDINGS)}, unlike {quoted(path.name)}")
    draw = drawing(engine, options)
    dots = options.real("dpi", style.DOTS_PER_INCH, low=30, high=2400)

    def finished(figure: Figure) -> None:
        draw(figure)
        if figure.get_size_inches().prod() * dots**2 > _MOST_PIXELS:
            raise GifaError("that would be more than 100 million pixels", hint="lower dpi=")
        if "title" in options:
            figure.suptitle(options.text("title", ""), fontsize=10)

    with replacing(path) as temporary:
        temporary.write_bytes(style.rendered(finished, path.suffix[1:].lower(), dots))


def drawing(engine: Engine, options: Options) -> Callable[[Figure], None]:
    """Return what draws the data or the last analysis, whichever is newer or was asked for."""
    for_data = [name for name in _FOR_DATA if name in options]
    newer = "result" if result_is_newer(engine) and not for_data else "data"
    if options.keyword("of", ("data", "result"), newer) == "data":
        return _data_drawing(engine, options)
    if for_data:
        raise GifaError(f"the option {for_data[0]}= is for a figure of the data")
    return _result_drawing(engine, options)


def _resize(figure: Figure, options: Options) -> None:
    """Apply `width=` and `height=`; one alone keeps the shape."""
    sides = [options.real(name, 0.0, low=3, high=200) / 2.54 for name in ("width", "height")]
    present = figure.get_size_inches()
    if factor := max(sides / present):
        figure.set_size_inches(sides[0] or present[0] * factor, sides[1] or present[1] * factor)


def _result_drawing(engine: Engine, options: Options) -> Callable[[Figure], None]:
    result = last_result(engine)
    if (draw := result.draw) is None:
        raise GifaError(f"{result.command} has no figure", hint="of=data draws the data")

    def resized(figure: Figure) -> None:
        draw(figure)
        _resize(figure, options)

    return resized


def _data_drawing(engine: Engine, options: Options) -> Callable[[Figure], None]:
    from gifalike.plotting.data_figure import draw_scene, size_inches

    unit = options.keyword("unit", ("ppm", "hz", "second", "index"), None)
    scene = scene_of(engine, unit and unit.upper())
    if "kind" in options and engine.dim != 2:
        raise GifaError(f"the option kind= is for 2D data, and the dim is {engine.dim}")
    lowest = options.positive("lowest", None)
    kind = options.keyword("kind", _KINDS, "contours" if lowest and engine.dim == 2 else scene.kind)
    if lowest and kind not in ("contours", "projections"):
        raise GifaError("the option lowest= is for contours")
    if kind in ("overlay", "stack") and len(scene.shown) > MOST_TRACES:
        raise GifaError(
            f"{len(scene.shown)} rows are more than the {MOST_TRACES} that can be drawn as lines",
            hint="zoom on fewer, or write kind=image",
        )
    if kind == "contours" and min(scene.shown.shape) < 2:
        raise GifaError("contours need at least two rows and two columns")
    labels = [name for name in ("xlabel", "ylabel") if name in options]
    if labels and engine.dim == 3:
        raise GifaError(f"the option {labels[0]}= is for 1D and 2D data")
    pins = scene.pins if options.yes("peaks", scene.pins_belong()) else ()
    if scene.pins and not pins and "peaks" not in options:
        engine.console.notice("the peak table seems to be of other data; peaks=yes draws it anyway")
    scene = replace(scene, kind=kind, lowest=lowest, pins=pins)

    def draw(figure: Figure) -> None:
        figure.set_size_inches(size_inches(scene))
        _resize(figure, options)
        if plot := draw_scene(figure, scene):
            plot.set(**{name: options.text(name, "") for name in labels})

    return draw

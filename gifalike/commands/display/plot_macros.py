"""The standard macros that lay out whole pages."""

from __future__ import annotations

import itertools
import math

import numpy as np

from gifalike.commands import require
from gifalike.commands.display.annotations import draw_rulers, draw_title
from gifalike.commands.display.pages import DEFAULT_FILE, Pages, finish, frame_of
from gifalike.commands.display.plots import plot_data, shown_points, shown_values, trace
from gifalike.commands.display.zoom import fitted, set_window
from gifalike.commands.files.request import request_of
from gifalike.engine.display import Layout
from gifalike.engine.engine import Engine
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.formats.detect import read_any
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.page import Frame
from gifalike.plotting.thinning import skyline

_MARGIN_CM = 3.0
_MOST_TILES = 100


@command("plotn CX CY PAGE_CX PAGE_CY y", origin=Origin.MACRO, example="dim 2 plotn 40 15 20 15 y")
def plotn(engine: Engine, args: Arguments) -> None:
    """Spread a 2D plot of CX by CY cm over pages of a smaller size, if the last word is `y`.

    The files are Gifa_Temp_ROW_COLUMN.ps. Zoom is left on the last tile.
    """
    layout, data = engine.state(Layout), require.dim(engine, 2)
    width, height = args.positive("cx", layout.cx), args.positive("cy", layout.cy)
    tile = args.positive("cx of a page", 20), args.positive("cy of a page", 15)
    if args.text("go on (y or n)", "y")[:1].lower() != "y":
        return
    counts = [max(1, math.ceil(min(r, 1e6) - 1e-9)) for r in (height / tile[1], width / tile[0])]
    if math.prod(counts) > _MOST_TILES:
        raise GifaError(f"that would take more than {_MOST_TILES} pages")
    whole = engine.state(Zoom).limits(data.shape)
    cuts = [np.linspace(*ends, count + 1) for ends, count in zip(whole, counts, strict=True)]
    windows = {
        (row + 1, column + 1): fitted(
            data, [tuple(cuts[0][row : row + 2]), tuple(cuts[1][column : column + 2])]
        )
        for row, column in itertools.product(*map(range, counts))
    }
    with engine.transaction():
        layout.cx, layout.cy = width / counts[1], height / counts[0]
        for (row, column), window in windows.items():
            path = args.interpreter.resolve(f"Gifa_Temp_{row}_{column}.ps")
            page = engine.resource(Pages).page(path)
            set_window(engine, window)
            plot_data(engine, page)
            draw_rulers(engine, page)
            draw_title(page, frame_of(engine), f"{engine.names[2]}, row {row}, column {column}")
            finish(engine, path)


def _pull_side_trace(engine: Engine, args: Arguments, number: int) -> np.ndarray | None:
    """Pull what goes beside one axis, and return its values within the zoom window."""
    data, name = engine.current, args.text(f"beside F{number + 1}: none, proj or a file", "none")
    if name.lower() == "none":
        return None
    if name.lower() == "proj":
        return skyline(shown_values(engine, data), 1 - number)
    other = read_any(args.interpreter.resolve(name), request_of(engine, Options({})))
    if other.dim != 1:
        raise GifaError(f"{name} holds {other.dim}D data, and a 1D file is needed")
    # The file is taken to span the same range as the axis, whatever its size.
    values, shown = other.real_part(), shown_points(engine, data)[number]
    ratio = len(values) / data.real_part().shape[number]
    return values[int(shown.start * ratio) : int((shown.stop - 1) * ratio) + 1]


@command(
    "nice_plot F1_TRACE F2_TRACE yes|no TITLE",
    origin=Origin.MACRO,
    example="dim 2 cx 15 cy 12 nice_plot proj proj yes 'A map'",
)
def nice_plot(engine: Engine, args: Arguments) -> None:
    """Make a whole 2D page in Gifa_Temp.Plot.

    Each trace is `none`, `proj` for the skyline, or a 1D file; `yes` adds rulers; the title
    may be `none`.
    """
    require.dim(engine, 2)
    beside, above = _pull_side_trace(engine, args, 0), _pull_side_trace(engine, args, 1)
    with_rulers, text = args.yes("rulers"), args.text("title", "none")
    path = args.interpreter.resolve(DEFAULT_FILE).resolve()
    page, frame = engine.resource(Pages).page(path), frame_of(engine)
    plot_data(engine, page)
    if with_rulers:
        draw_rulers(engine, page)
    if beside is not None:
        page.line(frame, _margin_trace(beside, frame.height)[:, ::-1] * (-1, 1))
    if above is not None:
        page.line(frame, _margin_trace(above, frame.width) + np.array([0, frame.height]))
        frame = frame._replace(height=frame.height + _MARGIN_CM)
    if text.lower() != "none":
        draw_title(page, frame, text)
    finish(engine, path)


def _margin_trace(values: np.ndarray, length: float) -> np.ndarray:
    heights = (values - values.min()) / (np.ptp(values) or 1)
    return trace(Frame(length, _MARGIN_CM, (0, 0), False), 0.05 + 0.9 * heights)

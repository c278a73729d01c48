"""The commands that plot the data on a page."""

from __future__ import annotations

import numpy as np

from gifalike.commands import require
from gifalike.commands.display.pages import frame_of, pull_page
from gifalike.commands.display.scenes import real_points
from gifalike.data.dataset import Dataset
from gifalike.engine.display import Layout, Perspective, Scaling, Stacking
from gifalike.engine.engine import Engine
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.kernels.sampled import largest
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting import contours, perspective
from gifalike.plotting.page import COLOURS, Frame, Page
from gifalike.plotting.thinning import envelope

_COLUMNS_PER_CM = 250
_RAMPS = {
    1: np.array([(0, 0, 1), (0, 0.8, 0.8), (0, 0.7, 0), (0.9, 0.8, 0)]),
    -1: np.array([(0.6, 0, 0.8), (1, 0, 0), (0, 0, 0)]),
}


def plotted(engine: Engine) -> Dataset:
    """Return the data that flat plots draw: in dim 3, the 2D buffer."""
    return engine.buffer(min(engine.dim, 2))


def shown_points(engine: Engine, data: Dataset) -> tuple[slice, ...]:
    window = engine.state(Zoom).limits(data.shape)
    return tuple(map(real_points, window, data.axes))


def shown_values(engine: Engine, data: Dataset) -> np.ndarray:
    return data.real_part()[shown_points(engine, data)]


def reference(engine: Engine) -> float:
    """Return `$absmax`, which is found and kept if it is 0."""
    if not engine.absmax[engine.dim]:
        data = engine.current
        if data.dim == 1:
            engine.absmax[1] = largest(shown_values(engine, data)) or 1.0
        else:
            engine.absmax[data.dim] = largest(data.values)
    return engine.absmax[engine.dim]


def contour_levels(engine: Engine) -> dict[int, np.ndarray]:
    """Return Gifa's levels for each sign that is drawn."""
    scaling, top = engine.state(Scaling), reference(engine)
    if not (scaling.scale and top):
        return {}
    levels = contours.rising_levels(top / (32 * scaling.scale), scaling.level, scaling.loga)
    return {sign: sign * levels for sign in (1, -1) if scaling.sign in (0, sign)}


def trace(frame: Frame, heights: np.ndarray) -> np.ndarray:
    """Spread heights, given as fractions of the frame, evenly across it."""
    kept = envelope(heights, int(_COLUMNS_PER_CM * min(frame.width, 500)) + 1)
    x = kept * frame.width / max(len(heights) - 1, 1)
    return np.column_stack([x, frame.height * np.clip(heights[kept], 0, 1)])


def plot_data(engine: Engine, page: Page, *, coloured: bool = False) -> None:
    frame, scaling = frame_of(engine), engine.state(Scaling)
    values = shown_values(engine, plotted(engine))
    if engine.dim == 1:
        relative = values / reference(engine) * scaling.scale
        if scaling.scale:
            page.line(frame, trace(frame, scaling.vheight + (0.95 - scaling.vheight) * relative))
        return
    cm_per_point = (frame.width, frame.height) / np.maximum(np.array(values.shape[::-1]) - 1, 1)
    page.line(frame, frame.outline())
    for sign, levels in contour_levels(engine).items():
        for number, lines in enumerate(contours.lines_at(values, levels)):
            colour = _level_colour(sign, number / max(len(levels) - 1, 1)) if coloured else ""
            page.line(frame, lines * cm_per_point, colour)


def _level_colour(sign: int, fraction: float) -> str:
    stops = np.linspace(0, 1, len(_RAMPS[sign]))
    return "#" + "".join(
        f"{round(255 * np.interp(fraction, stops, c)):02x}" for c in _RAMPS[sign].T
    )


@command("plot FILE", example="examples/fid1d  ft real plot spectrum.pdf page spectrum.pdf")
def plot(engine: Engine, args: Arguments) -> None:
    """Draw the trace or the contours within the zoom window on a page; see `page`.

    The frame is `cx` by `cy` cm, at `plotoffset`. A value of `$absmax` / `$scale` nearly reaches
    its top; contours follow `scale`, `level`, `loga` and `sign`. In dim 3 the 2D buffer is drawn.
    `savefig` makes a labelled figure in one step.
    """
    plot_data(engine, pull_page(engine, args))


@command("plotcolordisp FILE", origin=Origin.MACRO, example="dim 2 plotcolordisp map.pdf")
def plotcolordisp(engine: Engine, args: Arguments) -> None:
    """As `plot`, with a colour for each level: blue to yellow above 0, purple to black below."""
    page = pull_page(engine, args)
    page.colour = COLOURS[0]
    plot_data(engine, page, coloured=True)


@command("stpl FILE", example="examples/fid2d  stpl? 14 3 1 0.2 4 0.5 0  stpl stack.pdf")
def stpl(engine: Engine, args: Arguments) -> None:
    """Draw the rows of the 2D data one behind another; `stpl?` sets how."""
    data = require.dim(engine, 2)
    if engine.state(Zoom).on:
        raise GifaError("zoom is on", hint="write zoom 0, and extract the region if need be")
    if args.next_bare().upper().startswith("*S"):
        args.text("plot file")
        engine.console.notice("stpl draws only in files; savefig FILE kind=stack is another way")
        return
    page, frame, stacking = pull_page(engine, args), frame_of(engine), engine.state(Stacking)
    rows = data.real_part()[:: min(stacking.stskip, data.shape[0])]
    relative = rows / (largest(rows) or 1) * engine.state(Scaling).scale
    heights = frame.height * np.clip(relative, -1, 1)
    shape = (stacking.stdy, stacking.stshift, stacking.stskew)
    page.line(frame, perspective.stacked_traces(heights, frame.width, *shape))


@command("plot3d FILE", example="examples/fid3d  alpha 10 beta 25 gama 15 level 1 plot3d cube.pdf")
def plot3d(engine: Engine, args: Arguments) -> None:
    """Draw the contours of every plane of the zoom box in perspective.

    The box is `cx` by `cy` by `cz`, with F3 across and F2 up. `axis3d` chooses the planes;
    `alpha`, `beta`, `gama`, `scale3d`, `znot` and `offset3d` set the view.
    """
    values = shown_values(engine, require.dim(engine, 3))
    page, frame, view = pull_page(engine, args), frame_of(engine), engine.state(Perspective)
    levels = np.concatenate([np.empty(0), *contour_levels(engine).values()])
    box = np.array([frame.width, frame.height, min(engine.state(Layout).cz, 1e5)])
    middle = (np.array(view.offset[:2]) + view.scale3d / 2) * box[:2]
    for points in (perspective.box_edges(), perspective.plane_contours(values, view.axes, levels)):
        flat = perspective.projected(points, box, (view.alpha, view.beta, view.gama), view.znot)
        page.line(frame, middle + view.scale3d * flat)


@command("fplot FILE", example="dim 2 fplot contours.bin")
def fplot(engine: Engine, args: Arguments) -> None:
    """Obsolete: it wrote contours to a private file, and now only warns."""
    require.real(require.dim(engine, 2, 3))
    args.text("file", "")
    engine.console.warn("fplot is obsolete and writes nothing; use plot or savefig")

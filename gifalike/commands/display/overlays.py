"""Drawing over the view. Overlays show in the window and in `savefig` until the view changes."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.shape import pull_unit
from gifalike.commands.display import live
from gifalike.commands.display.annotations import pull_position
from gifalike.commands.display.scenes import MARKERS, overlays, ruler_in
from gifalike.commands.display.screen_settings import pull_pattern
from gifalike.commands.display.windows import outcome_of
from gifalike.commands.formula import evaluate_formula
from gifalike.commands.peaks.line_model import Lines, points_in
from gifalike.commands.peaks.table import pull_number, required_peaks
from gifalike.data.dataset import Dataset
from gifalike.engine.display import Screen
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.view import view_of
from gifalike.errors import GifaError, InternalError
from gifalike.kernels.sampled import largest
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting import style
from gifalike.plotting.scene import Layer, Mark

# Gifa's screen was black. On white its white is ink, and its black, which erased, is white.
COLOURS = {
    "white": style.INK,
    "red": style.VERMILION,
    "yellow": style.ORANGE,
    "green": style.GREEN,
    "cyan": style.SKY,
    "blue": style.BLUE,
    "purple": style.PURPLE,
    "black": "white",
}

_BUFFERS = ("filter", "window", "data", "current", "tab", "amoeba", "linefit", "ft", "residue")
_HISTORIES = ("step", "lamb", "conv", "ent", "chi", "sum")
_MOST_LINES = 200
_ONE_PEAK = "dim 1 setval 20 5 minimax 1 10 peak"


def colour_of(engine: Engine) -> str:
    return list(COLOURS.values())[engine.state(Screen).scolor - 1]


def add(engine: Engine, *items: Mark | Layer) -> None:
    drawn = overlays(engine)
    drawn.view = view_of(engine)
    drawn.items += items
    live.wants_window(engine)


def layer_of(engine: Engine, data: Dataset) -> Layer:
    """Lay other data over the current ones, index for index."""
    indices = tuple(
        np.arange(1.0, size + 1, axis.step)
        for axis, size in zip(data.axes, data.shape, strict=True)
    )
    return Layer(indices, data.real_part(), colour_of(engine))


@command("showline X1 Y1 X2 Y2", example="dim 1 showline 10 50 30 50")
def showline(engine: Engine, args: Arguments) -> None:
    """Draw a line over the view, in the colour of `scolor`, until the view changes.

    X is a coordinate on the last axis. Y is one on F1 or, in dim 1, a height in per cent.
    """
    data = require.dim(engine, 1, 2)
    x, y = zip(pull_position(args, data), pull_position(args, data), strict=True)
    add(engine, Mark(x, y, colour_of(engine)))


@command("showtext TEXT X Y", example="dim 1 showtext water 30 80")
def showtext(engine: Engine, args: Arguments) -> None:
    """Write a text over the view, at a position given as for `showline`."""
    data = require.dim(engine, 1, 2)
    text, (x, y) = args.text("text", engine.names[0]), pull_position(args, data)
    add(engine, Mark([x], [y], colour_of(engine), text=text))


@command("showpattern X DX Y DY +|x|*|s|d|o|b", example="dim 2 showpattern 4 2 5 2 o")
def showpattern(engine: Engine, args: Arguments) -> None:
    """Draw a marker DX by DY points in size, at a position given as for `showline`."""
    data = require.dim(engine, 1, 2)
    x, width = pull.index(args, data, data.dim - 1, "x", 1), args.real("width", 1)
    y = args.real("height in per cent", 10) if data.dim == 1 else pull.index(args, data, 0, "y", 1)
    height = args.real("height", 1)
    outline = _outline(pull_pattern(args, engine.state(Screen).pattern))
    add(
        engine, Mark(x + outline.real * width / 2, y + outline.imag * height / 2, colour_of(engine))
    )


def _outline(pattern: str) -> np.ndarray:
    """Return a marker that reaches from -1 to 1, as x + iy."""
    lift = complex(np.nan, np.nan)
    plus = np.array([-1, 1, lift, -1j, 1j, lift])
    diamond = np.array([1, 1j, -1, -1j, 1])
    return {
        "+": plus,
        "x": plus * (1 + 1j),
        "*": np.concatenate([plus, plus * (1 + 1j)]),
        "d": diamond,
        "o": np.exp(2j * np.pi * np.linspace(0, 1, 41)),
    }.get(pattern, diamond * (1 + 1j))


def _mark_peaks(engine: Engine, peaks: Sequence[Peak]) -> None:
    x = [peak.position[-1] for peak in peaks]
    y = [peak.position[0] if engine.dim > 1 else 98 for peak in peaks]
    add(engine, Mark(x, y, colour_of(engine), marker=MARKERS[engine.state(Screen).pattern]))


@command("showpeak NUMBER", example=f"{_ONE_PEAK} showpeak 1")
def showpeak(engine: Engine, args: Arguments) -> None:
    """Mark one entry of the peak table on the view, in the colour of `scolor`."""
    _mark_peaks(engine, [required_peaks(engine)[pull_number(engine, args) - 1]])


@command("showpeaks", example=f"{_ONE_PEAK} showpeaks")
def showpeaks(engine: Engine, args: Arguments) -> None:
    """Mark every entry of the peak table on the view, in the colour of `scolor`."""
    _mark_peaks(engine, required_peaks(engine))


def _model(engine: Engine, peaks: Sequence[Peak]) -> Layer:
    window = view_of(engine).window
    return Layer(tuple(points_in(window)), Lines(peaks).sum_in(window), colour_of(engine))


@command("showfit", example=f"{_ONE_PEAK} showfit")
def showfit(engine: Engine, args: Arguments) -> None:
    """Draw the sum of the lines of the peak table over the view."""
    require.dim(engine, 1, 2)
    add(engine, _model(engine, required_peaks(engine)))


@command("show_fit", origin=Origin.MACRO, example=f"{_ONE_PEAK} show_fit")
def show_fit(engine: Engine, args: Arguments) -> None:
    """Draw each line of the 1D peak table that lies in the zoom window over the view."""
    require.dim(engine, 1)
    ((low, high),) = view_of(engine).window
    peaks = [peak for peak in required_peaks(engine) if low <= peak.position[0] <= high]
    if len(peaks) > _MOST_LINES:
        raise GifaError(f"{len(peaks)} lines are too many to draw", hint="zoom in, or use showfit")
    add(engine, *(_model(engine, [peak]) for peak in peaks))


@command("show WHAT", example="examples/fid1d  put data em 20 show data")
def show(engine: Engine, args: Arguments) -> None:
    """Draw a side buffer over the view: data, linefit, residue, window, filter, tab or current.

    Window, filter and tab are scaled to the data. Gifa's other words (amoeba, ft, step, lamb,
    conv, ent, chi, sum) are accepted, and so is a buffer that is empty; nothing is drawn.
    """
    what, data = args.keyword("buffer", _BUFFERS + _HISTORIES), engine.current
    if what == "current":
        return add(engine)
    try:
        if what in ("amoeba", "ft", *_HISTORIES):
            raise GifaError("there is no drawing of it")
        other = outcome_of(engine, args, f"get {what}")
        if other.dim != data.dim or data.dim == 3:
            raise GifaError(f"it cannot lie over {data.dim}D data")
    except InternalError:
        raise
    except GifaError as refusal:
        return engine.console.notice(f"show {what} draws nothing: {refusal.cause}")
    layer = layer_of(engine, other)
    if what in ("window", "filter", "tab"):
        relative = layer.values / (largest(layer.values) or 1)
        layer = layer._replace(values=relative * (largest(data.values) or 1))
    return add(engine, layer)


def _first_values(engine: Engine, count: int | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Return the start of the TAB buffer and of the 1D data, at one length."""
    tab, values = engine.state(SideBuffers).tab[:count], require.dim(engine, 1).values
    return tab[: len(values)], values[: len(tab)]


def _add_against_tab(engine: Engine, values: np.ndarray, marker: str = "", dx: float = 0) -> None:
    add(engine, Layer((np.arange(len(values)) + 1.0 + dx,), values, colour_of(engine), marker))
    overlays(engine).against_tab = True


@command("showlinetab UNIT COUNT DX DY", example="dim 1 showlinetab tab 16 0 0")
def showlinetab(engine: Engine, args: Arguments) -> None:
    """Draw the first 1D values against the TAB buffer, read in a unit, moved by DX and DY."""
    require.dim(engine, 1)
    unit, count = pull_unit(args, "TAB"), args.integer("count", engine.current.shape[0], low=1)
    dx, dy = args.real("dx", 0), args.real("dy", 0)
    tab, values = _first_values(engine, min(count, engine.current.shape[0]))
    if unit == "TAB":
        return _add_against_tab(engine, values + dy, dx=dx)
    indices = ruler_in(engine, engine.current, 0, unit).index_of(tab + dx)
    return add(engine, Layer((indices,), values + dy, colour_of(engine)))


@command("showtab", origin=Origin.MACRO, example="dim 1 showtab")
def showtab(engine: Engine, args: Arguments) -> None:
    """Show the 1D data as points against the TAB buffer."""
    _add_against_tab(engine, _first_values(engine)[1], "o")


@command("showexp EXPRESSION", origin=Origin.MACRO, example="dim 1 showexp 'exp(-$x / 20)'")
def showexp(engine: Engine, args: Arguments) -> None:
    """Draw a quoted expression of `$x` at the TAB values, over the 1D data."""
    tab, _ = _first_values(engine)
    _add_against_tab(engine, evaluate_formula(args, args.text("expression"), {"x": tab}))

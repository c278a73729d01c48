"""Rulers, grids, text, lines and peak labels on a page."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gifalike.commands import pull
from gifalike.commands.display.pages import frame_of, pull_page
from gifalike.commands.display.plots import plotted, shown_points
from gifalike.commands.display.scenes import ruler_in
from gifalike.commands.peaks.table import peaks_of, required_peaks
from gifalike.data.dataset import Dataset
from gifalike.engine.display import Layout
from gifalike.engine.engine import Engine
from gifalike.engine.sections import Sections
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting import style
from gifalike.plotting.page import Font, Frame, Page, segments

_MOST_LABELS = 200
_INTENSITY_ENDS = (-30.0, 100.0)
_LABEL_FROM_TICK_CM = 0.3


class Ticks(NamedTuple):
    """Places are fractions of the side of the frame."""

    values: np.ndarray
    places: np.ndarray
    minor_places: np.ndarray
    name: str


def fraction(engine: Engine, number: int, index: np.typing.ArrayLike) -> np.ndarray:
    """Say where an index lies along the frame: the real points on view span it."""
    data = plotted(engine)
    shown = shown_points(engine, data)[number]
    point = (np.asarray(index) - 1) / data.axes[number].step
    return (point - shown.start) / max(shown.stop - 1 - shown.start, 1)


def _multiples(step: float, low: float, high: float) -> np.ndarray:
    return step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1.0)


def _spacing(engine: Engine, wanted: float, low: float, high: float) -> float:
    least = max((high - low) / _MOST_LABELS, 1e-12 * max(abs(low), abs(high)))
    if wanted >= least:
        return wanted
    step = 10.0 ** math.ceil(math.log10(10 * least))
    engine.console.notice(f"labels {wanted:g} apart would not fit, so they are {step:g} apart")
    return step


def _ticks(engine: Engine, vertical: bool) -> Ticks:
    layout, data = engine.state(Layout), plotted(engine)
    wanted = abs(layout.ruler_steps[vertical])
    if vertical and data.dim == 1:
        low, high = _INTENSITY_ENDS
        step = _spacing(engine, wanted, low, high)
        major, minor = (_multiples(each, low, high) for each in (step, step / 10))
        return Ticks(major, (major - low) / (high - low), (minor - low) / (high - low), "%")
    number = 0 if vertical else data.dim - 1
    ruler = ruler_in(engine, data, number, layout.ruler_unit)
    step = _spacing(engine, wanted, *ruler.ends)
    major, minor = (_multiples(each, *ruler.ends) for each in (step, step / 10))
    places, between = (fraction(engine, number, ruler.index_of(v)) for v in (major, minor))
    return Ticks(major, places, between, style.axis_title(ruler.label, ruler.unit))


def _draw_ruler(page: Page, frame: Frame, ticks: Ticks, vertical: bool) -> None:
    def at(along: np.typing.ArrayLike, out: float) -> np.ndarray:
        """Turn a fraction of the side and a distance out from it into cm."""
        along, outward = np.broadcast_arrays(along, out)
        if vertical:
            return np.stack([frame.width + outward, along * frame.height], axis=-1)
        return np.stack([along * frame.width, -outward], axis=-1)

    page.line(frame, at([0, 1], 0))
    for places, length in ((ticks.places, 0.2), (ticks.minor_places, 0.1)):
        page.line(frame, segments(at(places, 0), at(places, length)))
    anchor = ("left", "center") if vertical else ("center", "top")
    for value, (x, y) in zip(ticks.values, at(ticks.places, _LABEL_FROM_TICK_CM), strict=True):
        page.text(frame, f"{value + 0.0:.10g}", (x, y), anchor)
    if vertical:
        page.text(frame, ticks.name, (frame.width + _LABEL_FROM_TICK_CM, frame.height + 0.3))
    else:
        page.text(
            frame, ticks.name, (frame.width, -0.45 - 0.035 * page.font.points), ("right", "top")
        )


def draw_rulers(engine: Engine, page: Page, sides: tuple[bool, ...] = (False, True)) -> None:
    for vertical in sides:
        _draw_ruler(page, frame_of(engine), _ticks(engine, vertical), vertical)


def _pull_sides(args: Arguments) -> tuple[bool, ...]:
    """Pull an axis word, and say of each side that it names whether that is the vertical one."""
    word = args.text("axes", "F2")
    if (sides := {"F1": (True,), "F2": (False,), "F12": (False, True)}.get(word.upper())) is None:
        raise GifaError(f"the axes must be F1, F2 or F12, not {quoted(word)}")
    return sides


@command("plotaxis F1|F2|F12 FILE", example="dim 1 plotaxis? ppm 0.5 20 plotaxis f2 a.ps")
def plotaxis(engine: Engine, args: Arguments) -> None:
    """Draw a ruler below the frame (F2), along its right side (F1), or both.

    `plotaxis?` sets the unit and the spacing of the labels; an axis with coordinates of its own
    is ruled in those. In dim 1, F1 is a ruler of intensity from -30 to 100.
    """
    sides = _pull_sides(args)
    draw_rulers(engine, pull_page(engine, args), sides)


@command("grid F1|F2|F12 FILE", example="dim 2 plotaxis? hz 1000 1000 grid f12 a.ps")
def grid(engine: Engine, args: Arguments) -> None:
    """Draw lines across the frame where `plotaxis` puts its labels."""
    sides = _pull_sides(args)
    page, frame = pull_page(engine, args), frame_of(engine)
    for vertical in sides:
        places = _ticks(engine, vertical).places
        ends = (np.column_stack([places, np.full(len(places), end)]) for end in (0, 1))
        lines = segments(*ends)[:, :: -1 if vertical else 1]
        page.line(frame, lines * (frame.width, frame.height))


def _declare_damping_ruler(name: str, vertical: bool, where: str) -> None:
    @command(
        f"{name} STEP FILE",
        origin=Origin.MACRO,
        example=f"dim 2 dmin 1 dmax 1000 {name} 1 a.ps",
        help=f"Draw a logarithmic ruler of the damping axis {where} the frame.\n\n"
        "The ticks are STEP apart at first, and ten times further after each power of ten.",
    )
    def damping_ruler(engine: Engine, args: Arguments) -> None:
        step, data = args.positive("step", 1), plotted(engine)
        number = 0 if vertical else data.dim - 1
        ruler = ruler_in(engine, _unlisted(data), number, "DAMPING")
        if not ruler.logarithmic:
            raise GifaError(
                "the damping axis needs two different ends above 0", "set dmin and dmax"
            )
        low, high = ruler.ends
        powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.log10(high) + 1e-9)
        step = min(max(step / powers[0], 0.01), 10)
        minor = np.outer(powers, _multiples(step, 1, 10)).ravel()
        major, minor = (
            v[(v >= low * (1 - 1e-9)) & (v <= high * (1 + 1e-9))] for v in (powers, minor)
        )
        places, between = (fraction(engine, number, ruler.index_of(v)) for v in (major, minor))
        ticks = Ticks(major, places, between, "Damping")
        _draw_ruler(pull_page(engine, args), frame_of(engine), ticks, vertical)


def _unlisted(data: Dataset) -> Dataset:
    return data.with_values(data.values, [replace(axis, listed=None) for axis in data.axes])


_declare_damping_ruler("plotdamp_x", False, "below")
_declare_damping_ruler("plotdamp_y", True, "beside")


def pull_position(args: Arguments, data: Dataset) -> tuple[float, float]:
    """Pull an index on the last axis, then one on F1 or, in 1D, a height in per cent."""
    x = pull.index(args, data, data.dim - 1, "horizontal position", 1)
    if data.dim == 1:
        return x, args.real("height in per cent", 10)
    return x, pull.index(args, data, 0, "vertical position", 1)


def _pull_place(engine: Engine, args: Arguments) -> tuple[float, float]:
    data, frame = plotted(engine), frame_of(engine)
    x, y = pull_position(args, data)
    across = fraction(engine, data.dim - 1, x)
    upward = y / 100 if data.dim == 1 else fraction(engine, 0, y)
    return float(np.clip(across, 0, 1) * frame.width), float(np.clip(upward, 0, 1) * frame.height)


def _pull_cm(args: Arguments) -> tuple[float, float]:
    return args.real("x in cm", 0), args.real("y in cm", 0)


@command("plottext TEXT X Y FILE", example="plottext 'Figure 1' 0 12 a.ps")
def plottext(engine: Engine, args: Arguments) -> None:
    """Write a text on a page, starting so many cm from the lower left corner of the frame."""
    text, place = args.text("text", engine.names[0]), _pull_cm(args)
    pull_page(engine, args).text(frame_of(engine), text, place)


@command("plottexts TEXT X Y FILE", example="dim 1 plottexts water 30 80 a.ps")
def plottexts(engine: Engine, args: Arguments) -> None:
    """As `plottext`, at a place in the spectrum.

    X is a coordinate on the last axis. Y is one on F1 or, in dim 1, a height in per cent.
    """
    text, place = args.text("text", engine.names[0]), _pull_place(engine, args)
    pull_page(engine, args).text(frame_of(engine), text, place)


@command("plotline X1 Y1 X2 Y2 FILE", example="plotline 0 0 5 5 a.ps")
def plotline(engine: Engine, args: Arguments) -> None:
    """Draw a line on a page, in cm from the lower left corner of the frame."""
    ends = [_pull_cm(args), _pull_cm(args)]
    pull_page(engine, args).line(frame_of(engine), ends)


@command("plotlines X1 Y1 X2 Y2 FILE", example="dim 1 plotlines 10 50 30 50 a.ps")
def plotlines(engine: Engine, args: Arguments) -> None:
    """As `plotline`, between two places in the spectrum, given as for `plottexts`."""
    ends = [_pull_place(engine, args), _pull_place(engine, args)]
    pull_page(engine, args).line(frame_of(engine), ends)


def draw_title(page: Page, frame: Frame, text: str) -> None:
    page.text(frame, text, (0, frame.height + 1), font=Font("Times-Roman", 12))


@command("title TEXT FILE", origin=Origin.MACRO, example="title 'A NOESY map' a.ps")
def title(engine: Engine, args: Arguments) -> None:
    """Write a title 1 cm above the frame."""
    text = args.text("title", engine.names[0])
    draw_title(pull_page(engine, args), frame_of(engine), text)


def _flat_peaks(engine: Engine) -> dict[int, tuple[float, ...]]:
    """Return the position of each peak by its number; in dim 3, of those in the last plane."""
    if engine.dim < 3:
        return {number: peak.position for number, peak in enumerate(required_peaks(engine), 1)}
    across, plane = engine.state(Sections).plane_axis, engine.state(Sections).plane
    return {
        number: peak.position[:across] + peak.position[across + 1 :]
        for number, peak in enumerate(peaks_of(engine), 1)
        if abs(peak.position[across] - plane) <= 0.5
    }


@command("plotpeaks SIZE FILE", example="dim 1 setval 20 5 minimax 1 10 peak plotpeaks 0.2 a.ps")
def plotpeaks(engine: Engine, args: Arguments) -> None:
    """Draw a cross SIZE cm wide and the number of each peak in the zoom window.

    In dim 1 they stand above the frame. In dim 3 they are those of the last plane taken.
    """
    size, peaks = args.real("size in cm", 0.1), _flat_peaks(engine)
    page, frame, crosses = pull_page(engine, args), frame_of(engine), []
    for number, position in peaks.items():
        places = [float(fraction(engine, axis, index)) for axis, index in enumerate(position)]
        if all(0 <= place <= 1 for place in places):
            above = frame.height + 0.5 * (number % 3)
            x, y = places[-1] * frame.width, above if engine.dim == 1 else places[0] * frame.height
            page.text(frame, str(number), (x + size / 2, y + size / 2))
            crosses.append((x, y))
    middles = np.reshape(crosses, (-1, 2))
    for arm in np.eye(2) * size / 2:
        page.line(frame, segments(middles - arm, middles + arm))

"""A page of Gifa's plot commands: strokes and labels on a sheet, measured in cm."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gifalike.plotting import style

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLOURS = ("black", "red", "gold", "green", "darkturquoise", "blue", "darkviolet", "white")
CM_PER_POINT = 2.54 / 72

_SHEET_CM = (29.7, 21.0)
_TURNED_TOP_CM = 20.285
_FURTHEST_CM = 250.0  # the sheet grows to hold what is drawn, up to here
_DASHES = ("solid", (0, (12, 6)), (0, (4, 4)), (0, (12, 4, 2, 4)))
_LONGEST_SIDE_PIXELS = 2400


class Frame(NamedTuple):
    """Where a command draws: the size of its frame, and how that lies on the sheet."""

    width: float
    height: float
    offset: tuple[float, float]
    turned: bool

    def on_sheet(self, points: np.typing.ArrayLike) -> np.ndarray:
        x, y = np.clip(np.add(points, self.offset), -1e5, 1e5).T
        return np.stack([y, _TURNED_TOP_CM - x] if self.turned else [x, y], axis=-1)

    def outline(self) -> np.ndarray:
        return np.array([(0, 0), (1, 0), (1, 1), (0, 1), (0, 0)]) * (self.width, self.height)


class Font(NamedTuple):
    name: str = "Helvetica"
    points: float = 7.0

    def properties(self) -> dict[str, Any]:
        """Choose the nearest of the fonts that come with Matplotlib."""
        name, family = self.name.lower(), "DejaVu Sans"
        if "courier" in name or "mono" in name:
            family = "DejaVu Sans Mono"
        elif any(word in name for word in ("times", "palatino", "bookman", "century")):
            family = "STIXGeneral"
        return {
            "family": [family, "DejaVu Sans"],
            "size": self.points,
            "weight": "bold" if "bold" in name else "normal",
            "style": "italic" if "italic" in name or "oblique" in name else "normal",
        }


class Stroke(NamedTuple):
    points: np.ndarray  # with NaN where the pen lifts
    colour: str
    pen: int


class Label(NamedTuple):
    text: str
    place: np.ndarray
    colour: str
    font: Font
    degrees: float
    anchor: tuple[str, str]

    def extent(self) -> np.ndarray:
        """Return two opposite corners of a box that is sure to hold the text, or nearly."""
        height = self.font.points * CM_PER_POINT
        length = 0.62 * height * len(self.text)
        start = -length * {"left": 0, "center": 0.5, "right": 1}[self.anchor[0]]
        angle = math.radians(self.degrees)
        turn = np.array([(math.cos(angle), math.sin(angle)), (-math.sin(angle), math.cos(angle))])
        return self.place + np.array([(start, -height / 2), (start + length, height)]) @ turn


@dataclass
class Page:
    pen: int = 1
    colour: str = COLOURS[0]
    font: Font = field(default_factory=Font)
    items: list[Stroke | Label] = field(default_factory=list)

    def line(self, frame: Frame, points: np.typing.ArrayLike, colour: str = "") -> None:
        self.items.append(Stroke(frame.on_sheet(points), colour or self.colour, self.pen))

    def text(
        self,
        frame: Frame,
        text: str,
        place: tuple[float, float],
        anchor: tuple[str, str] = ("left", "baseline"),
        font: Font | None = None,
    ) -> None:
        at, degrees = frame.on_sheet(place), -90.0 * frame.turned
        self.items.append(Label(text, at, self.colour, font or self.font, degrees, anchor))

    def bounds(self) -> np.ndarray:
        """Return the lower left and upper right corners of A4, grown to hold all that is drawn."""
        drawn = [i.points if isinstance(i, Stroke) else i.extent() for i in self.items]
        points = np.concatenate([[(1.0, 1.0)], *drawn])
        low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
        low = np.where(low < 0, low - 0.3, 0)
        high = np.where(high > np.subtract(_SHEET_CM, 0.05), high + 0.3, _SHEET_CM)
        return np.clip([low, high], -_FURTHEST_CM, _FURTHEST_CM)

    def _dots_per_inch(self) -> float:
        return _LONGEST_SIDE_PIXELS * 2.54 / np.ptp(self.bounds(), axis=0).max()

    def draw(self, figure: Figure) -> None:
        least_points = 72 / self._dots_per_inch()  # FreeType refuses text under a pixel high
        low, high = self.bounds()
        figure.set_layout_engine("none")
        figure.set_size_inches(*(high - low) / 2.54)
        plot = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
        plot.set_axis_off()
        for item in self.items:
            if isinstance(item, Stroke):
                plot.plot(
                    *item.points.T, color=item.colour, linewidth=0.35 if item.pen <= 4 else 1.0,
                    linestyle=_DASHES[(item.pen - 1) % 4], solid_capstyle="round", zorder=2,
                )  # fmt: skip
            else:
                font = item.font._replace(points=max(item.font.points, least_points))
                plot.text(
                    item.place[0], item.place[1], item.text, color=item.colour, zorder=2,
                    rotation=item.degrees, rotation_mode="anchor", ha=item.anchor[0],
                    va=item.anchor[1], **font.properties(),
                )  # fmt: skip

    def rendered(self, ending: str) -> bytes:
        """Return the file for a name with this ending; any unknown one means PostScript."""
        kind = ending.lower()[1:]
        kind = kind if kind in ("pdf", "svg", "png", "eps") else "ps"
        return style.rendered(self.draw, kind, self._dots_per_inch())


def segments(starts: np.typing.ArrayLike, ends: np.typing.ArrayLike) -> np.ndarray:
    """Join separate segments into one stroke."""
    starts = np.asarray(starts, dtype=float)
    return np.stack([starts, ends, starts * np.nan], axis=1).reshape(-1, starts.shape[-1])

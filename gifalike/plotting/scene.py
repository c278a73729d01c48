"""All that a figure of a data set shows, apart from the engine that it came from."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.plotting import style
from gifalike.plotting.contours import sample_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Ruler:
    """The coordinate of each real point of an axis, and the points that are on view.

    An index counts stored values from 1, as in macros; a point counts real values from 0.
    """

    coordinates: np.ndarray
    label: str
    unit: str
    step: int  # stored values in a point
    shown: slice
    falls: bool = False
    logarithmic: bool = False

    @property
    def ends(self) -> tuple[float, float]:
        """The lowest and the highest coordinate on view."""
        shown = self.coordinates[self.shown]
        return float(shown.min()), float(shown.max())

    def at_point(self, point: np.typing.ArrayLike) -> np.ndarray:
        line = self._line()
        place = line.coordinate_at(np.asarray(point) + 1, len(self.coordinates))
        return np.exp(np.clip(place, -700, 700)) if self.logarithmic else place

    def at_index(self, index: np.typing.ArrayLike) -> np.ndarray:
        return self.at_point((np.asarray(index) - 1) / self.step)

    def index_of(self, coordinate: np.typing.ArrayLike) -> np.ndarray:
        """The inverse of `at_index`, within the data."""
        known = self._line().coordinates(len(self.coordinates))
        order = np.argsort(known, kind="stable")
        place = np.log(coordinate) if self.logarithmic else np.asarray(coordinate)
        return 1 + self.step * np.interp(place, known[order], order)

    def _line(self) -> Axis:
        return Axis(listed=np.log(self.coordinates) if self.logarithmic else self.coordinates)

    def apply(self, plot: Axes, which: str, margin: float = 0.0) -> None:
        """Give the x or the y axis of a plot this ruler's limits, direction and title."""
        from matplotlib.ticker import AutoMinorLocator

        low, high = self.ends
        if high - low <= 1e-12 * abs(high):
            low, high = low - (abs(low) / 10 or 1.0), high + (abs(low) / 10 or 1.0)
        elif not self.logarithmic:
            low, high = low - margin * (high - low), high + margin * (high - low)
        ruler = plot.xaxis if which == "x" else plot.yaxis
        if self.logarithmic:
            plot.set(**{f"{which}scale": "log"})
            style.plain_log_ticks(plot, which)
        else:
            ruler.set_minor_locator(AutoMinorLocator())
        plot.set(**{f"{which}lim": (high, low) if self.falls else (low, high)})
        ruler.set_label_text(style.axis_title(self.label, self.unit))


class Pin(NamedTuple):
    """A peak: its index on each axis, F1 first."""

    position: tuple[float, ...]
    height: float
    number: int
    name: str


class Mark(NamedTuple):
    """A line through positions, a marker at each, or a text at one.

    `x` is an index. In 2D `y` is one too; in 1D it is a percentage of the frame's height.
    """

    x: Sequence[float] | np.ndarray
    y: Sequence[float] | np.ndarray
    colour: str
    text: str = ""
    marker: str = ""


class Layer(NamedTuple):
    """Other values over the data, with the index in the data of each of their points."""

    indices: tuple[np.ndarray, ...]
    values: np.ndarray
    colour: str
    marker: str = ""
    sign: int = 0
    level_count: int | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    values: np.ndarray  # the real part, whole
    rulers: tuple[Ruler, ...]
    kind: str  # trace, overlay, stack, contours, image or projections
    quantity: str = ""
    row_names: Sequence[str] = ()
    imaginary: np.ndarray | None = None  # of a 1D FID
    pins: Sequence[Pin] = ()
    marker: str = "+"
    marks: Sequence[Mark] = ()
    layers: Sequence[Layer] = ()
    scale: float = 1.0
    sign: int = 0
    lowest: float | None = None  # contour level; None is "to be chosen", as are the next two
    level_count: int | None = None
    level_ratio: float | None = None
    pannable: bool = False  # what lies outside the view must be drawn too

    @property
    def shown(self) -> np.ndarray:
        return self.values[tuple(ruler.shown for ruler in self.rulers)]

    def pins_belong(self) -> bool:
        """Whether the peaks can be those of these data; a table outlives the data it came from.

        They are if they stand on the stronger points, or if their heights are those of the data.
        """
        if not self.pins:
            return True
        steps = [ruler.step for ruler in self.rulers]
        points = np.rint((np.array([pin.position for pin in self.pins]) - 1) / steps)
        inside = np.all((points >= 0) & (points < self.values.shape), axis=1)
        if not inside.any():
            return True  # none is drawn
        under = np.abs(self.values[tuple(points[inside].astype(int).T)])
        heights = np.abs([pin.height for pin in self.pins])[inside]
        matches = (under >= heights / 3) & (under / 3 <= heights)
        strong = under > np.quantile(np.abs(np.nan_to_num(sample_of(self.values))), 0.9)
        return bool(np.mean(matches | strong) >= 0.5)

    def pins_on_view(self) -> list[Pin]:
        """Return the peaks inside the view, the highest first."""

        def inside(pin: Pin) -> bool:
            return all(
                ruler.shown.start - 0.5 <= (index - 1) / ruler.step <= ruler.shown.stop - 0.5
                for ruler, index in zip(self.rulers, pin.position, strict=True)
            )

        return sorted(filter(inside, self.pins), key=lambda pin: -abs(pin.height))

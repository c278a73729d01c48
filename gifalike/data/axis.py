"""An axis of a data set, and the conversions between its points and its units.

Indices are Gifa's: they count stored values from 1, and may be fractional. `size` is the number
of stored values along the axis, which is twice the number of points if the axis is complex.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gifalike.data import units
from gifalike.errors import GifaError

INITIAL_WIDTH_HZ = 2000 * math.pi

Domain = Literal["time", "frequency", ""]

# How an indirect axis of a FID is sampled. In `magnitude` data the signal turns against that of
# the last axis (N type); `magnitude-p` and `antiecho-echo` are the mirror images of their kin.
ACQUISITIONS = (
    "states",
    "states-tppi",
    "tppi",
    "echo-antiecho",
    "antiecho-echo",
    "magnitude",
    "magnitude-p",
)


@dataclass(frozen=True, slots=True, eq=False)
class Axis:
    """Whether an axis is complex, and where its points lie.

    The coordinates are `listed`, one a point, in `unit`. With no list they follow from Gifa's
    spectral width, offset and frequency: seconds for a FID, ppm for a spectrum.
    """

    complex: bool = False
    width_hz: float = INITIAL_WIDTH_HZ
    offset_hz: float = 0.0
    frequency_mhz: float = 400.0
    listed: np.ndarray | None = None
    unit: str = ""  # of the listed coordinates: nm, cm-1, °C, mol/L, s
    label: str = ""  # what the axis measures: a nucleus such as 13C, or a word such as Temperature
    domain: Domain = ""  # empty if it is not known, as in Gifa's own files
    acquisition: str = ""  # one of ACQUISITIONS, or `sequential` for a real last axis
    filter_delay: float = 0.0  # of a digital filter, in complex points
    names: tuple[str, ...] = ()  # of the rows of a series; they move with their rows

    @classmethod
    def of(cls, coordinates: np.typing.ArrayLike, unit: str = "", label: str = "") -> Axis:
        """Make a real axis from a list of coordinates."""
        listed = np.array(coordinates, dtype=float)
        listed.flags.writeable = False
        return cls(listed=listed, unit=unit, label=label)

    @classmethod
    def numbered(cls, count: int, label: Literal["Row", "Point"] = "Row") -> Axis:
        """Make an axis whose values are not known, so that it only counts."""
        return cls.of(np.arange(1, count + 1), label=label)

    @property
    def is_numbered(self) -> bool:
        """Whether this is the axis of `numbered`, or a part of it, with no values set since."""
        if self.listed is None or self.label not in ("Row", "Point") or self.unit:
            return False
        return bool(np.all(np.abs(np.diff(self.listed)) == 1))

    @property
    def measured(self) -> np.ndarray | None:
        """The listed coordinates, unless they only count."""
        return None if self.is_numbered else self.listed

    @property
    def is_calibrated(self) -> bool:
        """Whether the coordinates were ever set, and are not those of a fresh buffer."""
        return self.listed is not None or self.width_hz != INITIAL_WIDTH_HZ or bool(self.offset_hz)

    @property
    def step(self) -> int:
        """The number of stored values in a point."""
        return 2 if self.complex else 1

    @property
    def in_time(self) -> bool:
        """Whether this is the axis of a FID. With no better knowledge, a complex one is."""
        return self.listed is None and (self.domain == "time" if self.domain else self.complex)

    @property
    def coordinate_unit(self) -> str:
        if self.listed is not None:
            return self.unit
        return "s" if self.in_time else "ppm"

    def points(self, size: int) -> int:
        return -(-size // self.step)

    def coordinates(self, size: int) -> np.ndarray:
        """Return the coordinate of each point, in `coordinate_unit`."""
        if self.listed is not None:
            return self.listed
        return self.coordinate_at(np.arange(1.0, size + 1, self.step), size)

    # Conversions. Each takes a number or an array.

    def hertz_at(self, index: np.typing.ArrayLike, size: int) -> np.ndarray:
        return self.offset_hz + self.width_hz * (size + 1 - np.asarray(index)) / size

    def index_of_hertz(self, hertz: np.typing.ArrayLike, size: int) -> np.ndarray:
        return size + 1 - (np.asarray(hertz) - self.offset_hz) * size / self.known_width_hz()

    def seconds_at(self, index: np.typing.ArrayLike) -> np.ndarray:
        return (np.asarray(index) - 1) / (2 * self.known_width_hz())

    def index_of_seconds(self, seconds: np.typing.ArrayLike) -> np.ndarray:
        return 1 + 2 * self.width_hz * np.asarray(seconds)

    def coordinate_at(self, index: np.typing.ArrayLike, size: int) -> np.ndarray:
        if self.listed is not None:
            return _extended((np.asarray(index) - 1) / self.step, self._counts(), self.listed)
        if self.in_time:
            return self.seconds_at(index)
        return self.hertz_at(index, size) / self.known_frequency_mhz()

    def index_of(self, coordinate: np.typing.ArrayLike, size: int) -> np.ndarray:
        if self.in_time:
            return self.index_of_seconds(coordinate)
        if self.listed is None:
            return self.index_of_hertz(np.asarray(coordinate) * self.frequency_mhz, size)
        steps = np.diff(self.listed)
        if not (np.all(steps > 0) or np.all(steps < 0)):
            raise GifaError("the coordinates of the axis neither rise nor fall throughout")
        order = np.argsort(self.listed)
        return 1 + self.step * _extended(coordinate, self.listed[order], self._counts()[order])

    def listed_in(self, unit: str) -> Axis:
        """Return an axis with listed coordinates in another unit of their kind, or refuse."""
        if units.kind(self.unit) != units.kind(unit):
            own = f"is in {self.unit}" if self.unit else "has coordinates of its own"
            raise GifaError(
                f"the axis {own}, which cannot become {unit}",
                "the suffix x, itox and xtoi go by its own unit",
            )
        return replace(self, listed=units.convert(self.coordinates(0), self.unit, unit), unit=unit)

    def known_width_hz(self) -> float:
        if self.width_hz == 0:
            raise GifaError("the spectral width is 0", hint="set it with specw")
        return self.width_hz

    def known_frequency_mhz(self) -> float:
        if self.frequency_mhz == 0:
            raise GifaError("the frequency of the axis is 0", hint="set it with freq")
        return self.frequency_mhz

    def _counts(self) -> np.ndarray:
        return np.arange(0.0 if self.listed is None else len(self.listed))

    # The axis after a change to the data

    def named(self, names: Sequence[str]) -> Axis:
        """Give each row a name; if all are empty, the axis has none."""
        return replace(self, names=tuple(names) if any(names) else ())

    def resized(self, size: int) -> Axis:
        """Cut or pad at the high end; a list of coordinates goes on at its last step."""
        axis = self.named((self.names + ("",) * size)[:size]) if self.names else self
        if self.listed is None or len(self.listed) == self.points(size):
            return axis
        return replace(axis, listed=self.coordinate_at(np.arange(1, size + 1, self.step), size))

    def reversed(self) -> Axis:
        listed = None if self.listed is None else self.listed[::-1]
        return replace(self, listed=listed, names=self.names[::-1])

    def cut(self, low: int, high: int, size: int) -> Axis:
        """Keep the indices from `low` to `high`, both included."""
        kept = np.arange(low, high + 1, self.step)
        return replace(
            self.named(self.names[low - 1 : high]),
            width_hz=self.width_hz * (high - low + 1) / size,
            offset_hz=self.offset_hz + self.width_hz * (size - high) / size,
            listed=None if self.listed is None else self.coordinate_at(kept, size),
            filter_delay=self._delay_after_cut(low, high, size),
        )

    def _delay_after_cut(self, low: int, high: int, size: int) -> float:
        if self.in_time:
            return self.filter_delay and self.filter_delay - (low - 1) / 2
        return self.filter_delay * (high - low + 1) / size  # the same time, in longer dwells

    def echoes_combined(self) -> Axis:
        """After Gifa's sums of echo and antiecho, which take the echo to come first."""
        after = {"echo-antiecho": "states", "antiecho-echo": "unknown"}
        return replace(self, acquisition=after.get(self.acquisition, self.acquisition))

    def retyped(self, complex: bool) -> Axis:
        """Keep the points, but with or without imaginary parts."""
        return self if complex == self.complex else replace(self, complex=complex)

    def relabelled(self, complex: bool, size: int) -> Axis:
        """Keep the stored values, but count them as pairs or singly."""
        if complex == self.complex or self.listed is None:
            return self.retyped(complex)
        listed = self.coordinate_at(np.arange(1, size + 1, 2 if complex else 1), size)
        return replace(self, complex=complex, listed=listed)

    def transformed(self, complex: bool, domain: Domain) -> Axis:
        """After a Fourier transform, when no list of coordinates holds any longer."""
        return replace(self, complex=complex, domain=domain, listed=None, unit="", names=())


def _extended(x: np.typing.ArrayLike, known_x: np.ndarray, known_y: np.ndarray) -> np.ndarray:
    """Interpolate linearly, and carry the end segments on beyond the ends."""
    x = np.asarray(x, dtype=float)
    if len(known_x) == 1:
        return known_y[0] + (x - known_x[0])
    left = np.clip(np.searchsorted(known_x, x, side="right") - 1, 0, len(known_x) - 2)
    part = (x - known_x[left]) / (known_x[left + 1] - known_x[left])
    return known_y[left] * (1 - part) + known_y[left + 1] * part

"""Turning the positions and widths of peaks into other units than points."""

from typing import NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset


class Ruler(NamedTuple):
    """One axis read in Hz or in ppm. An axis with coordinates of its own is read in those."""

    axis: Axis
    size: int
    in_hertz: bool = False

    @property
    def unit(self) -> str:
        if self.axis.listed is not None:
            return self.axis.unit
        return "Hz" if self.in_hertz else "ppm"

    def at(self, index: np.typing.ArrayLike) -> np.ndarray:
        if self.axis.listed is not None:
            return self.axis.coordinate_at(index, self.size)
        return self.axis.hertz_at(index, self.size) / self._hertz_in_unit()

    def index_of(self, coordinate: np.ndarray) -> np.ndarray:
        if self.axis.listed is not None:
            index = self.axis.index_of(coordinate, self.size)
        else:
            index = self.axis.index_of_hertz(coordinate * self._hertz_in_unit(), self.size)
        # Positions get truncated, so a whole point must not come back a hair below itself.
        return np.where(np.abs(index - np.rint(index)) < 1e-7, np.rint(index), index)

    def span(self, index: np.ndarray, points: np.ndarray) -> np.ndarray:
        """Convert a width or an error around each index; it keeps its sign."""
        if self.axis.listed is None:
            return points * abs(self.axis.width_hz / self.size / self._hertz_in_unit())
        return np.copysign(self.at(index + points / 2) - self.at(index - points / 2), points)

    def _hertz_in_unit(self) -> float:
        return 1.0 if self.in_hertz else self.axis.known_frequency_mhz()


def rulers_of(data: Dataset, in_hertz: bool = False) -> list[Ruler]:
    return [Ruler(axis, size, in_hertz) for axis, size in zip(data.axes, data.shape, strict=True)]


def natural_rulers(data: Dataset) -> list[Ruler]:
    """Return the rulers for a report, which falls back on Hz where no frequency is set."""
    return [ruler._replace(in_hertz=not ruler.axis.frequency_mhz) for ruler in rulers_of(data)]


def coordinates_at(positions: np.ndarray, rulers: list[Ruler]) -> np.ndarray:
    """Convert a table with a row for each peak and a column for each axis."""
    return np.column_stack([ruler.at(x) for ruler, x in zip(rulers, positions.T, strict=True)])


def positions_at(coordinates: np.ndarray, rulers: list[Ruler]) -> np.ndarray:
    pairs = zip(rulers, coordinates.T, strict=True)
    return np.column_stack([ruler.index_of(x) for ruler, x in pairs])

"""The buffers beside the working ones: DATA, WINDOW, FILTER and TAB."""

from dataclasses import dataclass, field

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError


@dataclass
class SideBuffers:
    """WINDOW and FILTER have no end: they go on as ones and as zeros after what is held here.

    Each is read as one stretch of weights for each axis, the last axis first.
    """

    data: Dataset | None = None
    window: np.ndarray = field(default_factory=lambda: np.ones(0))
    filter: np.ndarray = field(default_factory=lambda: np.zeros(0))
    tab: np.ndarray = field(default_factory=lambda: np.arange(1.0, 721))
    tab_source: Axis | None = None  # the series that `read` last put in TAB
    filter_mode: int = 1
    channels: int = 1

    def kept(self, dim: int | None = None) -> Dataset:
        """Return the DATA buffer, which must be filled, and of that dim if one is given."""
        if self.data is None:
            raise GifaError("the DATA buffer is empty", hint="put data fills it")
        if dim not in (None, self.data.dim):
            raise GifaError(f"the DATA buffer holds {self.data.dim}D data, and the dim is {dim}")
        return self.data

    @property
    def series_in_tab(self) -> Axis | None:
        """The axis whose values `read` put in TAB, if they are still there."""
        return self.tab_source if self.tab_source and self.tab is self.tab_source.listed else None

    def window_values(self, length: int) -> np.ndarray:
        return _lengthened(self.window, length, 1.0)

    def filter_values(self, length: int) -> np.ndarray:
        return _lengthened(self.filter, length, 0.0)

    def write_window(self, start: int, values: np.ndarray) -> None:
        end = start + len(values)
        self.window = np.concatenate([self.window_values(start), values, self.window[end:]])

    def write_filter(self, start: int, values: np.ndarray) -> None:
        end = start + len(values)
        self.filter = np.concatenate([self.filter_values(start), values, self.filter[end:]])

    def reset_window(self) -> None:
        self.window = np.ones(0)


def stretches(vector: np.ndarray, shape: tuple[int, ...]) -> list[np.ndarray]:
    """Split WINDOW or FILTER into the weights of each axis, F1 first."""
    return np.split(vector, np.cumsum(shape[::-1]))[:-1][::-1]


def _lengthened(vector: np.ndarray, length: int, fill: float) -> np.ndarray:
    return np.concatenate([vector[:length], np.full(max(0, length - len(vector)), fill)])

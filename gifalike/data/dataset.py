"""A data set: values with an axis for each dimension."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from gifalike.data.axis import Axis
from gifalike.errors import GifaError

MOST_VALUES = 2**31  # 16 GiB


def check_shape(shape: Sequence[int]) -> None:
    """Refuse a shape that no data set may have. Call this before allocating it."""
    if min(shape) < 1:
        raise GifaError(f"a size must be at least 1, not {min(shape):g}")
    if math.prod(shape) > MOST_VALUES:
        sizes = " x ".join(f"{size:.10g}" for size in shape)
        raise GifaError(f"{sizes} values are more than the {MOST_VALUES:,} that a data set holds")


@dataclass(slots=True, eq=False)
class Outline:
    """The sizes and the axes of data, for commands that need not wait for the values."""

    shape: tuple[int, ...]
    axes: tuple[Axis, ...]
    dim: int


class _Sized:
    """Slots for what follows from the values, which are read too often to be properties."""

    __slots__ = ("dim", "shape")
    dim: int
    shape: tuple[int, ...]


@dataclass(slots=True, eq=False)
class Dataset(_Sized):
    """One spectrum, a series with a spectrum in each row, or a 2D or 3D map.

    The values are float64, F1 first, with real and imaginary parts in turn along each complex
    axis. A Dataset is never changed. It takes over the array that it is given and makes it
    read-only, so buffers, copies and undo can share it.
    """

    values: np.ndarray
    axes: tuple[Axis, ...]
    quantity: str = ""  # what the values are, such as Absorbance
    title: str = ""
    metadata: Mapping[str, Any] = field(default_factory=dict)  # from a file; fit for JSON

    def __post_init__(self) -> None:
        self.values = values = np.ascontiguousarray(self.values, float)
        values.setflags(write=False)
        self.shape, self.dim = values.shape, values.ndim  # type: ignore[misc]  # inherited slots
        if not values.size:
            raise GifaError("a data set needs at least one value")
        if len(self.axes) != self.dim:
            raise ValueError(f"{len(self.axes)} axes for {self.dim} dimensions")
        for number, axis in enumerate(self.axes):
            if axis.listed is not None and len(axis.listed) != axis.points(self.shape[number]):
                points = axis.points(self.shape[number])
                raise GifaError(f"{len(axis.listed)} coordinates for {points} points")

    @classmethod
    def zeros(cls, *shape: int) -> Dataset:
        check_shape(shape)
        return cls(np.zeros(shape), (Axis(),) * len(shape))

    @property
    def itype(self) -> int:
        """Gifa's type: a bit for each complex axis, the last axis lowest."""
        return sum(axis.complex << bit for bit, axis in enumerate(reversed(self.axes)))

    @property
    def complex_axes(self) -> list[int]:
        return [number for number, axis in enumerate(self.axes) if axis.complex]

    def coordinates(self, axis: int = -1) -> np.ndarray:
        return self.axes[axis].coordinates(self.shape[axis])

    def real_part(self) -> np.ndarray:
        """Return the component that is real on every axis, one value a point."""
        return self.values[tuple(slice(None, None, axis.step) for axis in self.axes)]

    def with_values(self, values: np.ndarray, axes: Sequence[Axis] | None = None) -> Dataset:
        """Return other values, on other axes or on these, cut or padded at their high ends."""
        if axes is None:
            axes = self.axes
            if values.shape != self.values.shape:
                axes = [axis.resized(n) for axis, n in zip(axes, values.shape, strict=True)]
        return Dataset(values, tuple(axes), self.quantity, self.title, self.metadata)

    def with_axis(self, number: int, axis: Axis, values: np.ndarray | None = None) -> Dataset:
        """Return the data set with one axis replaced, and the values too if they are given."""
        axes = list(self.axes)
        axes[number] = axis
        return self.with_values(self.values if values is None else values, axes)

    def with_itype(self, itype: int) -> Dataset:
        """Relabel the axes as real or complex; no value moves."""
        axes = tuple(
            axis.relabelled(bool(itype >> (self.dim - 1 - number) & 1), size)
            for number, (axis, size) in enumerate(zip(self.axes, self.shape, strict=True))
        )
        return replace(self, axes=axes)


Shaped = Dataset | Outline

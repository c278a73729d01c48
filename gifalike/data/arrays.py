"""Between a Dataset and the plain arrays of a Python program."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.kernels.hypercomplex import from_complex, to_complex


class Arrays(NamedTuple):
    """The values are complex if the last axis is.

    Along any other complex axis, real and imaginary parts come in turn, two to a coordinate.
    """

    values: np.ndarray
    coordinates: tuple[np.ndarray, ...]
    units: tuple[str, ...]
    axes: tuple[Axis, ...]


def arrays_of(data: Dataset) -> Arrays:
    is_complex = data.axes[-1].complex
    if is_complex and data.shape[-1] % 2:
        raise GifaError(f"the last axis is complex, but its size, {data.shape[-1]}, is odd")
    return Arrays(
        (to_complex(data.values) if is_complex else data.values).copy(),
        tuple(data.coordinates(number).copy() for number in range(data.dim)),
        tuple(axis.coordinate_unit for axis in data.axes),
        data.axes,
    )


def dataset_of(values: np.typing.ArrayLike, axes: Sequence[Axis | np.typing.ArrayLike]) -> Dataset:
    is_complex = np.iscomplexobj(array := _numbers(values, "values"))
    if not 1 <= array.ndim <= 3:
        raise GifaError(f"the values must have 1, 2 or 3 dimensions, not {array.ndim}")
    if len(axes) not in (0, array.ndim):
        raise GifaError(f"{array.ndim}D values need {array.ndim} axes or none, not {len(axes)}")
    *others, last = [_axis(axis) for axis in axes] or [Axis()] * array.ndim
    return Dataset(
        from_complex(array) if is_complex else array, (*others, last.retyped(is_complex))
    )


def _axis(given: Axis | np.typing.ArrayLike) -> Axis:
    listed = given.listed if isinstance(given, Axis) else given
    if listed is not None and (
        (x := _numbers(listed, "coordinates")).ndim != 1 or x.dtype != float
    ):
        raise GifaError("the coordinates of an axis must be one list of real numbers")
    return given if isinstance(given, Axis) else Axis.of(given)


def _numbers(given: np.typing.ArrayLike, what: str) -> np.ndarray:
    try:
        array = np.array(given, dtype=complex if np.iscomplexobj(given) else float)
    except (TypeError, ValueError) as error:
        raise GifaError(f"the {what} must be an array of numbers: {error}") from error
    if np.ma.is_masked(given) or not np.isfinite(array).all():
        raise GifaError(f"the {what} must all be finite, and none masked")
    return array

"""Refusing data that a command cannot work on."""

import numpy as np

from gifalike.commands.pull import on_axis
from gifalike.data.dataset import Dataset, Shaped
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed


def dim(engine: Engine, *allowed: int) -> Dataset:
    """Return the current data, if the dim is one of these."""
    if engine.dim not in allowed:
        raise GifaError(f"this needs dim {listed(allowed)}, and the dim is {engine.dim}")
    return engine.current


def real(data: Shaped, *axes: int) -> None:
    """Refuse unless the axes named, or with none named all axes, are real."""
    for number in axes or range(data.dim):
        if data.axes[number].complex:
            raise GifaError(
                f"the data must be real{on_axis(data, number)}, and are complex",
                hint="real or modulus drops the imaginary parts; itype only relabels",
            )


def complex(data: Shaped, *axes: int) -> None:
    """Refuse unless the axes named are complex and hold whole pairs."""
    for number in axes:
        if not data.axes[number].complex:
            raise GifaError(
                f"the data must be complex{on_axis(data, number)}, and are real",
                hint="if they hold real and imaginary parts in turn, say so with itype",
            )
        if data.shape[number] % 2:
            even(data, number)


def even(data: Shaped, *axes: int) -> None:
    for number in axes:
        if data.shape[number] % 2:
            size = data.shape[number]
            raise GifaError(f"the size must be even{on_axis(data, number)}, and is {size}")


def whole_pairs(data: Shaped) -> None:
    """Refuse an odd size on any complex axis, which `itype` does not check."""
    even(data, *(number for number, axis in enumerate(data.axes) if axis.complex))


def finite(values: np.ndarray) -> None:
    if not np.isfinite(values).all():
        raise GifaError("the data have gaps: some values are not finite numbers")


def square(engine: Engine) -> Dataset:
    """Return the current data, which must be a real square 2D."""
    real(data := dim(engine, 2))
    if data.shape[0] != data.shape[1]:
        raise GifaError(f"the data must be square, and are {data.shape[0]} x {data.shape[1]}")
    return data

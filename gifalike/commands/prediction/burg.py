"""The order, Burg's method, prediction from coefficients, and mirror images."""

import math

import numpy as np

from gifalike.commands import require
from gifalike.commands.prediction.signal import (
    burg_order,
    check_count,
    pull_direction,
    pull_length,
    pull_origin,
    signal,
    store_points,
)
from gifalike.commands.settings import setting
from gifalike.data.dataset import MOST_VALUES
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import BACKWARD, FORWARD, Prediction
from gifalike.errors import GifaError
from gifalike.kernels import prediction
from gifalike.kernels.prediction import mirrored, predict_after, predict_before
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context

setting(
    "order P",
    "Set the number of prediction coefficients. It should exceed the number of lines.",
    Prediction,
    "order",
    example="order 16",
)
context(
    "$nar",
    "The number of prediction coefficients last made.",
    lambda engine: engine.state(Prediction).coefficient_count,
)
context(
    "$mem_pro_lp",
    "The side of the largest square matrix that LP-SVD takes.",
    lambda engine: math.isqrt(MOST_VALUES // 2),
)


def _fit(engine: Engine, points: np.ndarray) -> np.ndarray:
    """Find and keep Burg's coefficients, and return the forward ones."""
    order = burg_order(engine, len(points))
    if not points.any():
        raise GifaError("the data are all zero")
    coefficients, power = prediction.burg(points, order)
    engine.state(Prediction).set_burg(coefficients, float(power))
    return coefficients


def extend(engine: Engine, direction: int, length: int) -> None:
    """Predict the current data out to so many points, with the coefficients that are kept."""
    points = signal(engine)
    coefficients = engine.state(Prediction).made_coefficients(direction)
    check_count("coefficients", len(coefficients), len(points), len(points))
    if direction == FORWARD:
        store_points(engine, predict_after(points, coefficients, length))
    else:
        store_points(engine, predict_before(points, coefficients, length), length - len(points))


@command("dt->ar", example="examples/fid1d  order 12 dt->ar")
def data_to_coefficients(engine: Engine, args: Arguments) -> None:
    """Find forward and backward prediction coefficients by Burg's method."""
    _fit(engine, signal(engine))


@command("ar->dt SIZE 1|2", example="examples/fid1d  dt->ar ar->dt 2048 1")
def coefficients_to_data(engine: Engine, args: Arguments) -> None:
    """Predict points after the data (1) or before them (2), up to SIZE stored values."""
    size = 2 * len(signal(engine))
    length = pull_length(args, size, size)
    extend(engine, pull_direction(args), length)


@command("ar->sp", example="examples/fid1d  dt->ar ar->sp")
def coefficients_to_spectrum(engine: Engine, args: Arguments) -> None:
    """Replace the data by the real Burg spectrum of the last `dt->ar`.

    As in Gifa the data stay marked complex: follow it with `itype 0`.
    """
    length, state = len(signal(engine)), engine.state(Prediction)
    coefficients = state.made_coefficients(FORWARD)
    check_count("coefficients", len(coefficients), length, length)
    if state.burg_power is None:
        raise GifaError("the spectrum is scaled by Burg's residual power", "run dt->ar first")
    data = engine.current
    spectrum = prediction.burg_spectrum(coefficients, state.burg_power, 2 * length)
    engine.store(data.with_axis(0, data.axes[0].transformed(True, "frequency"), spectrum))


@command("burg SIZE", example="examples/fid1d  order 12 burg %")
def burg(engine: Engine, args: Arguments) -> None:
    """Extend a FID by Burg's method to SIZE stored values, by default twice as many."""
    points = signal(engine)
    length = pull_length(args, 4 * len(points), 2 * len(points) + 2)
    with engine.transaction():
        _fit(engine, points)
        extend(engine, FORWARD, length)


@command("burg_back SIZE", origin=Origin.MACRO, example="examples/fid1d  burg_back 1028")
def burg_back(engine: Engine, args: Arguments) -> None:
    """Put points predicted by Burg's method in front, up to SIZE stored values.

    The data are marked complex first.
    """
    data = require.dim(engine, 1)
    with engine.transaction():
        engine.store(data.with_itype(1), rearranged=True)
        points = signal(engine)
        length = pull_length(args, 2 * len(points), 2 * len(points) + 2)
        extended = predict_before(points, _fit(engine, points[::-1]), length)
        store_points(engine, extended, length - len(points))


def pull_missing_start(engine: Engine, args: Arguments) -> int:
    """Pull how many stored values to restore, set the order from it, and return the new length."""
    missing = pull_length(args, None, 2)
    engine.state(Prediction).order = 4 * missing
    return len(signal(engine)) + missing


@command("burg_rev N", origin=Origin.MACRO, example="examples/fid1d  burg_rev 4")
def burg_rev(engine: Engine, args: Arguments) -> None:
    """Put N stored values in front, predicted by Burg's method. The order becomes 2 N."""
    with engine.transaction():
        length = pull_missing_start(engine, args)
        _fit(engine, signal(engine))
        extend(engine, BACKWARD, length)


@command(
    "burg_mirror ORIGIN SIZE", origin=Origin.MACRO, example="examples/fid1d  burg_mirror 0 2048"
)
def burg_mirror(engine: Engine, args: Arguments) -> None:
    """Extend a FID of known phase to SIZE, by Burg's method fitted to it and its mirror image.

    ORIGIN is as for `mirror`; the points before it are dropped.
    """
    points = signal(engine)
    origin = pull_origin(args, len(points))
    dropped = max(origin, 0)
    kept = points[dropped:]
    length = pull_length(args, None, 2 * len(kept) + 2)
    image = mirrored(points, origin)
    with engine.transaction():
        extended = predict_after(image, _fit(engine, image), len(image) - len(kept) + length)
        store_points(engine, extended[-length:], -dropped)


def _store_image(engine: Engine, origin: int, keep_earlier: bool) -> None:
    points = signal(engine)
    image = mirrored(points, origin, keep_earlier)
    store_points(engine, image, len(image) - len(points))


@command("mirror ORIGIN", example="examples/fid1d  mirror 0")
def mirror(engine: Engine, args: Arguments) -> None:
    """Put the conjugate mirror image of a FID in front of it.

    ORIGIN is the point at time zero, counted from 0, and the points before it are dropped.
    -1 means that sampling began half a step late.
    """
    _store_image(engine, pull_origin(args, len(signal(engine)), 0), keep_earlier=False)


@command("zhu ORIGIN", example="examples/fid1d  zhu 0")
def zhu(engine: Engine, args: Arguments) -> None:
    """As `mirror`, but keep the points before ORIGIN."""
    _store_image(engine, pull_origin(args, len(signal(engine))), keep_earlier=True)


@command("zhuold", example="examples/fid1d  zhuold")
def zhuold(engine: Engine, args: Arguments) -> None:
    """The same as `mirror -1`."""
    _store_image(engine, -1, keep_earlier=True)

"""Taking complex points from the data and putting them back, with the checks that go with it."""

from dataclasses import replace

import numpy as np

from gifalike.commands import require
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import BACKWARD, FORWARD, Prediction
from gifalike.errors import GifaError
from gifalike.kernels.hypercomplex import from_complex, to_complex
from gifalike.language.arguments import Arguments

LONGEST_TRACE = 2**24  # stored values that prediction will make
DECOMPOSED = "examples/fid1d  order 12 dt->svd 256"  # the starts of examples
ROOTED = f"{DECOMPOSED} svdclean1 3 no svd->ar 3 ar->rt 3"


def points_of(data: Dataset, axis: int = 0) -> np.ndarray:
    """Return the traces along an axis as complex points, with that axis last."""
    require.even(data, axis)
    require.finite(data.values)
    return np.moveaxis(to_complex(data.values, axis), axis, -1)


def signal(engine: Engine) -> np.ndarray:
    """Return the points of the current data, which must be 1D and complex."""
    data = require.dim(engine, 1)
    require.complex(data, 0)
    return points_of(data)


def with_points(data: Dataset, points: np.ndarray, axis: int = 0, earlier: int = 0) -> Dataset:
    """The inverse of `points_of`, for traces that now start `earlier` points sooner."""
    values = from_complex(np.moveaxis(points, -1, axis), axis)
    along = data.axes[axis].reversed().resized(data.shape[axis] + 2 * earlier).reversed()
    along = replace(along, filter_delay=along.filter_delay and along.filter_delay + earlier)
    return data.with_axis(axis, along.resized(values.shape[axis]), values)


def store_points(engine: Engine, points: np.ndarray, earlier: int = 0) -> None:
    engine.store(with_points(engine.current, points, earlier=earlier))


def pull_length(args: Arguments, default: int | None, low: int, high: int = LONGEST_TRACE) -> int:
    """Pull an even number of stored values, within limits, and return the number of points."""
    size = args.integer("size", default)
    if size % 2 or not low <= size <= high:
        raise GifaError(
            f"the size must be even and from {low} to {high}, not {size:.10g}",
            hint="a size counts stored values, two for each complex point",
        )
    return size // 2


def pull_direction(args: Arguments) -> int:
    return args.choice("direction", (FORWARD, BACKWARD), FORWARD)


def pull_directions(args: Arguments) -> list[int]:
    """Pull 1 (forward), 2 (backward) or 3 (both)."""
    chosen = args.choice("direction", (1, 2, 3), 3)
    return [direction for direction in (FORWARD, BACKWARD) if chosen & direction]


def pull_origin(args: Arguments, length: int, default: int | None = None) -> int:
    """Pull the point at time zero, from 0; -1 is half a step before the first point."""
    return args.integer("point at time zero", default, low=-1, high=length - 1)


def burg_order(engine: Engine, length: int) -> int:
    """Return the order, if Burg's method can use it on so many points."""
    return _order_up_to(engine, length, length)


def svd_order(engine: Engine, length: int) -> int:
    """Return the order, if LP-SVD can use it on so many points."""
    order = _order_up_to(engine, (length - 1) // 2, length)
    check_shape((length - order - 1, 2 * order))
    return order


def _order_up_to(engine: Engine, highest: int, length: int) -> int:
    order = engine.state(Prediction).order
    if not 1 <= order <= highest:
        allowed = f"an order from 1 to {highest}" if highest else "no order at all"
        raise GifaError(f"the order is {order:g}, and {length} complex points allow {allowed}")
    return order


def check_count(what: str, count: int, most: int, length: int) -> None:
    if count > most:
        raise GifaError(f"there are {count} {what}, and {length} complex points allow {most}")

"""Predicting every trace of a 2D or 3D data set at once."""

from collections.abc import Callable

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.prediction.signal import (
    burg_order,
    points_of,
    pull_length,
    svd_order,
    with_points,
)
from gifalike.commands.prediction.svd import decompose
from gifalike.data.dataset import check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import FORWARD, Prediction
from gifalike.engine.sections import Sections
from gifalike.errors import GifaError
from gifalike.kernels.prediction import Decomposition, burg, mirrored, predict_after
from gifalike.kernels.roots import coefficients_of, reflected, roots_of
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

# Finds forward coefficients for rows of points, and keeps the last row's as a loop would.
Method = Callable[[Engine, np.ndarray], np.ndarray]

_BLOCK_POINTS = 2**14  # traces are fitted in blocks that stay in the processor's cache


def _by_burg(engine: Engine, rows: np.ndarray) -> np.ndarray:
    coefficients, power = burg(rows, burg_order(engine, rows.shape[1]))
    engine.state(Prediction).set_burg(coefficients[-1], float(power[-1]))
    return coefficients


def _by_svd(engine: Engine, rows: np.ndarray) -> np.ndarray:
    coefficients = Decomposition.of(rows, svd_order(engine, rows.shape[1])).forward(rows)
    if not np.isfinite(coefficients).all():
        raise GifaError("the coefficients overflow")
    decompose(engine, rows[-1])
    engine.state(Prediction).set_coefficients(FORWARD, coefficients[-1])
    return coefficients


def _by_stable_svd(engine: Engine, rows: np.ndarray) -> np.ndarray:
    roots = reflected(roots_of(_by_svd(engine, rows)))
    coefficients, state = coefficients_of(roots), engine.state(Prediction)
    state.set_roots(FORWARD, roots[-1])
    state.set_coefficients(FORWARD, coefficients[-1], fitted=False)
    return coefficients


def _extended(engine: Engine, points: np.ndarray, method: Method, length: int) -> np.ndarray:
    rows = points.reshape(-1, points.shape[-1])
    check_shape((len(rows), 2 * length))
    step, blocks = -(-_BLOCK_POINTS // rows.shape[1]), []
    for start in range(0, len(rows), step):
        blocks.append(method(engine, rows[start : start + step]))
        engine.console.progress(min(start + step, len(rows)), len(rows), "predicting")
    return predict_after(rows, np.concatenate(blocks), length).reshape(*points.shape[:-1], length)


def _pull_traces(engine: Engine, args: Arguments, dim: int) -> tuple[int, np.ndarray]:
    data = require.dim(engine, dim)
    axis = pull.axis(args, dim, ("F1", None))
    return axis, points_of(data, axis)


def _pull_longer(args: Arguments, points: np.ndarray) -> int:
    size = 2 * points.shape[-1]
    return pull_length(args, 2 * size, size + 2)


def _store(engine: Engine, points: np.ndarray, axis: int, earlier: int = 0) -> None:
    """Store the traces, and leave the last plane and the last trace in the lower buffers."""
    data = with_points(engine.current, points, axis, earlier)
    engine.store(data)
    if data.dim == 3:
        across = 1 if axis == 0 else 0
        axes = [along for number, along in enumerate(data.axes) if number != across]
        engine.store(data.with_values(data.values.take(-1, across), axes))
    last = np.moveaxis(data.values, axis, -1)[(-1,) * (data.dim - 1)]
    engine.store(data.with_values(last.copy(), [data.axes[axis]]).with_itype(1))
    if data.dim == 2:
        setattr(engine.state(Sections), ("column", "row")[axis], data.shape[1 - axis])


def _predict_forward(engine: Engine, args: Arguments, dim: int, method: Method) -> None:
    axis, points = _pull_traces(engine, args, dim)
    length = _pull_longer(args, points)
    with engine.transaction():
        _store(engine, _extended(engine, points, method, length), axis)


def _macro(usage: str, example: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    name = usage.split()[0]
    data = "examples/fid3d" if "3d" in name else "examples/fid2d"
    return command(usage, origin=Origin.MACRO, example=f"{data}  order 3 {name} {example}")


@_macro("burg2d F1|F2 SIZE", "F1 %")
def burg2d(engine: Engine, args: Arguments) -> None:
    """Extend every trace along an axis by Burg's method, by default to twice its size.

    The stored values are read as complex pairs, whatever the `itype`.
    """
    _predict_forward(engine, args, 2, _by_burg)


@_macro("burg3d F1|F2|F3 SIZE", "F1 %")
def burg3d(engine: Engine, args: Arguments) -> None:
    """As `burg2d`, in 3D."""
    _predict_forward(engine, args, 3, _by_burg)


@_macro("svd2d F1|F2 SIZE", "F1 %")
def svd2d(engine: Engine, args: Arguments) -> None:
    """As `burg2d`, by LP-SVD. Noise can make a line grow; `svd2d_stable` prevents that."""
    _predict_forward(engine, args, 2, _by_svd)


@_macro("svd2d_stable F1|F2 SIZE", "F1 %")
def svd2d_stable(engine: Engine, args: Arguments) -> None:
    """As `svd2d`, with the roots of growing lines reflected into the unit circle."""
    _predict_forward(engine, args, 2, _by_stable_svd)


@_macro("burg2d_back F1|F2 SIZE", "F1 %")
def burg2d_back(engine: Engine, args: Arguments) -> None:
    """As `burg2d`, putting the predicted points in front."""
    axis, points = _pull_traces(engine, args, 2)
    length = _pull_longer(args, points)
    with engine.transaction():
        extended = _extended(engine, points[..., ::-1], _by_burg, length)
        _store(engine, extended[..., ::-1], axis, length - points.shape[-1])


@_macro("burg2d_mirror F1|F2 ORIGIN SIZE", "F1 0 %")
def burg2d_mirror(engine: Engine, args: Arguments) -> None:
    """Do `burg_mirror` on every trace along an axis."""
    axis, points = _pull_traces(engine, args, 2)
    origin = args.real("point at time zero", low=-1, high=points.shape[-1] - 1)
    if not origin.is_integer():
        raise GifaError(f"the point at time zero must be a whole number, not {origin:g}")
    length, dropped = _pull_longer(args, points), max(int(origin), 0)
    image = mirrored(points, int(origin))
    reflected_count = image.shape[-1] - points.shape[-1] + dropped
    with engine.transaction():
        extended = _extended(engine, image, _by_burg, reflected_count + length)
        _store(engine, extended[..., reflected_count:], axis, -dropped)

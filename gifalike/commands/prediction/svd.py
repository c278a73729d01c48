"""LP-SVD: decomposing a signal, cleaning its singular values, and what follows from them."""

import numpy as np

from gifalike.commands.prediction.burg import extend, pull_missing_start
from gifalike.commands.prediction.signal import (
    DECOMPOSED,
    pull_directions,
    pull_length,
    signal,
    store_points,
    svd_order,
)
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import BACKWARD, FORWARD, Prediction
from gifalike.errors import GifaError
from gifalike.kernels.prediction import Decomposition
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context

_MOST_ROUNDS = 10_000

context(
    "$nsvd",
    "The number of singular values kept.",
    lambda engine: len(engine.state(Prediction).singular_values),
)


def decompose(engine: Engine, points: np.ndarray) -> Decomposition:
    """Make and keep the decomposition of one trace."""
    decomposition = Decomposition.of(points, svd_order(engine, len(points)))
    if not np.isfinite(decomposition.values).all():
        raise GifaError("the singular values overflow")
    state = engine.state(Prediction)
    state.decomposition, state.last_size = decomposition, 2 * len(points)
    return decomposition


def _decomposed_part(points: np.ndarray, decomposition: Decomposition) -> np.ndarray:
    if len(points) < decomposition.length:
        raise GifaError(
            f"{2 * decomposition.length} values were decomposed, "
            f"and the data now have only {2 * len(points)}"
        )
    return points[: decomposition.length]


@command("dt->svd SIZE", example=DECOMPOSED)
def data_to_svd(engine: Engine, args: Arguments) -> None:
    """Find the singular values of the first SIZE stored values, at the present `order`.

    SIZE must be at least 4 times the order, plus 2.
    """
    points = signal(engine)
    decompose(engine, points[: pull_length(args, 2 * len(points), 2, 2 * len(points))])


def _clean(engine: Engine, args: Arguments, count: int) -> None:
    state = engine.state(Prediction)
    subtract_noise = args.yes("noise correction")
    state.decomposition = state.made_decomposition().truncated(count, subtract_noise)


@command("svdclean1 COUNT yes|no", example=f"{DECOMPOSED} svdclean1 3 no")
def svdclean1(engine: Engine, args: Arguments) -> None:
    """Keep the COUNT largest singular values.

    With yes, the mean square of those dropped is taken off the square of each one kept.
    """
    signal(engine)
    count = len(engine.state(Prediction).made_decomposition().values)
    _clean(engine, args, args.integer("number of values to keep", count, low=1, high=count))


@command("svdclean2 LEVEL yes|no", example=f"{DECOMPOSED} svdclean2 0.5 no")
def svdclean2(engine: Engine, args: Arguments) -> None:
    """As `svdclean1`, keeping the singular values that reach LEVEL."""
    signal(engine)
    values = engine.state(Prediction).made_decomposition().values
    _clean(engine, args, int(np.count_nonzero(values >= args.real("level", low=0))))


@command("svd->ar 1|2|3", example=f"{DECOMPOSED} svd->ar 1")
def svd_to_coefficients(engine: Engine, args: Arguments) -> None:
    """Find forward (1), backward (2) or both sets of coefficients from the values kept."""
    points, state = signal(engine), engine.state(Prediction)
    directions = pull_directions(args)
    decomposition = state.made_decomposition(may_be_empty=True)
    points = _decomposed_part(points, decomposition)
    solvers = {FORWARD: decomposition.forward, BACKWARD: decomposition.backward}
    with engine.transaction():
        for direction in directions:
            state.set_coefficients(direction, solvers[direction](points))
    if not len(decomposition.values):
        engine.console.warn("cleaning left no singular values, so every coefficient is 0")


@command("svd->dt", example=f"{DECOMPOSED} svdclean1 3 yes svd->dt")
def svd_to_data(engine: Engine, args: Arguments) -> None:
    """Rebuild the decomposed part from the values kept. Its first and last points stay."""
    points, decomposition = signal(engine), engine.state(Prediction).made_decomposition()
    store_points(engine, decomposition.rebuilt(_decomposed_part(points, decomposition)))


@command("svd_rev N", origin=Origin.MACRO, example="examples/fid1d  svd_rev 4")
def svd_rev(engine: Engine, args: Arguments) -> None:
    """Put N stored values in front, predicted by LP-SVD. The order becomes 2 N."""
    with engine.transaction():
        length, points = pull_missing_start(engine, args), signal(engine)
        coefficients = decompose(engine, points).backward(points)
        engine.state(Prediction).set_coefficients(BACKWARD, coefficients)
        extend(engine, BACKWARD, length)


@command("cadzow LINES ROUNDS", origin=Origin.MACRO, example="examples/fid1d  order 20 cadzow 3 5")
def cadzow(engine: Engine, args: Arguments) -> None:
    """Reduce the noise of a FID of so many LINES, by rounds of `svdclean1` and `svd->dt`."""
    points, state = signal(engine), engine.state(Prediction)
    order = svd_order(engine, len(points))
    lines = args.integer("number of lines", order // 2, low=1, high=order)
    rounds = args.integer("number of rounds", 5, low=0, high=_MOST_ROUNDS)
    with engine.transaction():
        for done in range(1, rounds + 1):
            state.decomposition = decompose(engine, points).truncated(lines, subtract_noise=True)
            points = state.decomposition.rebuilt(points)
            store_points(engine, points)
            engine.console.progress(done, rounds, "cadzow")

"""Finding, choosing and moving the roots of the prediction polynomials."""

import numpy as np

from gifalike.commands.prediction.signal import (
    DECOMPOSED,
    ROOTED,
    check_count,
    pull_direction,
    pull_directions,
    signal,
)
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import BACKWARD, FORWARD, LIST_NAMES, MATCHED, Prediction
from gifalike.errors import GifaError
from gifalike.kernels.roots import coefficients_of, matched, reflected, roots_of
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context

context(
    "$nrt",
    "The number of roots in the list last changed.",
    lambda engine: engine.state(Prediction).root_count,
)


@command("ar->rt 1|2|3", aliases=("ar->rt2",), example=f"{DECOMPOSED} svd->ar 1 ar->rt 1")
def coefficients_to_roots(engine: Engine, args: Arguments) -> None:
    """Find the roots of the forward (1), the backward (2) or both polynomials.

    A decaying line has its forward root inside the unit circle and its backward root outside.
    """
    length, state = len(signal(engine)), engine.state(Prediction)
    with engine.transaction():
        for direction in pull_directions(args):
            coefficients = state.made_coefficients(direction)
            check_count("coefficients", len(coefficients), length // 2, length)
            state.set_roots(direction, roots_of(coefficients))


@command("rt->ar 1|2|3", example=f"{ROOTED} rtreflect 1 rt->ar 1")
def roots_to_coefficients(engine: Engine, args: Arguments) -> None:
    """Make the forward (1), the backward (2) or both sets of coefficients from their roots."""
    length, state = len(signal(engine)), engine.state(Prediction)
    with engine.transaction():
        for direction in pull_directions(args):
            roots = state.made_roots(direction)
            check_count("roots", len(roots), length // 2, length)
            state.set_coefficients(direction, coefficients_of(roots), fitted=False)


@command("rtclean 1|2", example=f"{ROOTED} rtclean 2")
def rtclean(engine: Engine, args: Arguments) -> None:
    """Keep the forward (1) or backward (2) roots that lie outside the unit circle.

    If the coefficients are newer than their roots, the roots are found first.
    """
    direction, state = pull_direction(args), engine.state(Prediction)
    if direction in state.unrooted:
        roots = roots_of(state.made_coefficients(direction))
    else:
        roots = state.made_roots(direction, may_be_empty=True)
    state.set_roots(direction, roots[np.abs(roots) > 1])


def _inverted(roots: np.ndarray) -> np.ndarray:
    if not roots.all():
        raise GifaError("a root is zero, and has no inverse", "drop it with rtselect")
    return 1 / roots


@command("rtinv 1|2", example=f"{ROOTED} rtclean 2 rtinv 2")
def rtinv(engine: Engine, args: Arguments) -> None:
    """Write the inverses of the forward (1) or backward (2) roots into the other list."""
    direction, state = pull_direction(args), engine.state(Prediction)
    inverses = _inverted(state.made_roots(direction, may_be_empty=True))
    state.set_roots(BACKWARD if direction == FORWARD else FORWARD, inverses)


@command("rtreflect 1|2", example=f"{ROOTED} rtreflect 1")
def rtreflect(engine: Engine, args: Arguments) -> None:
    """Reflect into the unit circle the forward (1) or backward (2) roots that lie outside it."""
    direction, state = pull_direction(args), engine.state(Prediction)
    state.set_roots(direction, reflected(state.made_roots(direction, may_be_empty=True)))


@command("rtmatch COUNT", example=f"{ROOTED} rtmatch 3")
def rtmatch(engine: Engine, args: Arguments) -> None:
    """List as matched the COUNT forward roots that best agree with an inverted backward root.

    Each is the mean of its pair, and the best comes first.
    """
    state = engine.state(Prediction)
    forward, backward = state.made_roots(FORWARD), state.made_roots(BACKWARD)
    inverses = 1 / backward[backward != 0]
    count = args.integer("number of roots", low=1, high=min(len(forward), len(inverses)))
    state.set_roots(MATCHED, matched(forward, inverses, count))


@command("rtselect 1|2|3 INDEX... 0", example=f"{ROOTED} freqlist 900 50 1 rtselect 1 %%")
def rtselect(engine: Engine, args: Arguments) -> None:
    """Keep only these forward (1), backward (2) or matched (3) roots; 0 ends the indices.

    Each `%` is the next root that `freqlist` found, so `%%` keeps just those.
    """
    state = engine.state(Prediction)
    which = args.choice("list", tuple(LIST_NAMES), FORWARD)
    roots = state.made_roots(which, may_be_empty=True)
    found, kept = iter(state.found), np.zeros(len(roots), bool)
    while index := args.integer("index of a root", next(found, 0), low=0, high=len(roots)):
        kept[index - 1] = True
    state.set_roots(which, roots[kept])

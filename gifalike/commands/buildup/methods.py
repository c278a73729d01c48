"""The methods of `buildup`: each checks that it applies, reads its options and finds the rates."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from gifalike.commands.buildup.curves import Curves
from gifalike.commands.buildup.times import is_even
from gifalike.data.pairs import pair_name, split_pair
from gifalike.errors import GifaError, quoted
from gifalike.kernels.buildup import matrix
from gifalike.kernels.buildup.curves import (
    FEWEST_POINTS,
    Estimate,
    averaged_fit,
    initial_slope,
    prediction_chain,
)
from gifalike.language.arguments import Options

MOST_PROTONS = 32
FARTHEST = 6.0  # Å; a bound keeps an unseen pair from taking the wrong sign


@dataclass
class Problem:
    """What a method is given, and where it leaves all but the rates."""

    curves: Curves
    options: Options
    at: np.ndarray  # the times at which to give the fitted curves
    sign: int  # of the cross peaks
    noise: float
    weakest_rate: float = 0.0  # the size of that of a pair FARTHEST apart; 0 if it is not known
    settings: dict[str, float | str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    unseen: list[str] = field(default_factory=list)  # pairs with no curve; their rates come last


def _average(problem: Problem) -> Estimate:
    curves, sign = problem.curves, problem.sign
    curves.require_times(FEWEST_POINTS, "the averaged fit", "method=slope needs only one")
    rates, errors, fitted = averaged_fit(curves.times, sign * curves.rows, problem.at)
    return Estimate(sign * rates, errors, sign * fitted)


def _compared(problem: Problem, estimate: Estimate) -> Estimate:
    """Give a classic method's rates an error that includes their bias, from the averaged fit."""
    if len(np.unique(problem.curves.times)) < FEWEST_POINTS:
        problem.warnings.append(
            f"with fewer than {FEWEST_POINTS} mixing times, the errors leave out the curvature, "
            "and noise may pass for a build-up"
        )
        return estimate
    better = _average(problem)
    return estimate._replace(errors=np.hypot(better.errors, better.rates - estimate.rates))


def _slope(problem: Problem) -> Estimate:
    times, rows = problem.curves.times, problem.curves.rows
    count = problem.options.integer("points", min(3, len(times)), low=1, high=len(times))
    problem.settings["points"] = count
    return _compared(problem, initial_slope(times[:count], rows[:, :count], problem.at))


def _lpsvd(problem: Problem) -> Estimate:
    times = problem.curves.times
    problem.curves.require_times(4, "LP-SVD")
    if not is_even(np.diff(times, prepend=0)):
        raise GifaError(
            "LP-SVD needs mixing times of 1, 2, 3... even steps", "the default method takes any"
        )
    highest = min(len(times) // 2, 64)
    order = problem.options.integer("order", min(5, highest), low=2, high=highest)
    problem.settings["order"] = order
    step = times[-1] / len(times)
    return _compared(problem, prediction_chain(step, problem.curves.rows, problem.at, order))


def _spin_system(curves: Curves) -> tuple[list[str], np.ndarray, np.ndarray]:
    """Return the protons, the pair of each curve, and the pairs that have no curve."""
    protons: dict[str, int] = {}
    pairs = []
    for name in curves.names:
        if (both := split_pair(name)) is None:
            raise GifaError(
                f"this method needs curves named like H1-H2 and H1-H1, and one is {quoted(name)}"
            )
        pairs.append([protons.setdefault(proton, len(protons)) for proton in both])
    if not 2 <= len(protons) <= MOST_PROTONS:
        raise GifaError(f"this method takes 2 to {MOST_PROTONS} protons, not {len(protons)}")
    seen = np.zeros((len(protons), len(protons)), bool)
    seen[tuple(np.transpose(pairs))] = True
    return list(protons), np.array(pairs), np.argwhere(np.triu(~(seen | seen.T)))


def _scale(problem: Problem, pairs: np.ndarray) -> float:
    curves, hint = problem.curves, "or give scale=, the volume of one proton at time zero"
    if "scale" in problem.options:
        scale = problem.options.positive("scale", 1.0)
        if not 1e-6 < np.abs(curves.rows).max() / scale < 10:
            raise GifaError(f"{scale:g} cannot be the volume of one proton among these curves")
        return scale
    if not curves.diagonal.any():
        raise GifaError("there is no diagonal peak", f"add curves named like H1-H1, {hint}")
    if curves.rows[curves.diagonal].sum() <= 0:
        raise GifaError("the diagonal peaks must be positive", "use mult -1")
    curves.require_times(2, "finding the scale", hint.removeprefix("or "))
    return matrix.initial_volume(curves.times, curves.rows, pairs)


def _by_curve(problem: Problem, found: matrix.MatrixEstimate, pairs: np.ndarray) -> Estimate:
    """Scale the rates to the volumes, as those of the other methods are."""
    if not np.isfinite(found.rates).all():
        raise GifaError("the relaxation matrix overflows", "is scale= right?")
    problem.settings["scale"] = found.scale
    rates, errors = (found.scale * each[tuple(pairs.T)] for each in (found.rates, found.errors))
    return Estimate(rates, errors, found.scale * matrix.volumes(found.rates, pairs, problem.at))


def _matrix(problem: Problem) -> Estimate:
    curves = problem.curves
    protons, pairs, unseen = _spin_system(curves)
    curves.require_times(2, "the matrix fit")
    if curves.rows.size <= (unknowns := len(protons) * (len(protons) + 1) // 2 + 1):
        raise GifaError(f"{curves.rows.size} volumes are too few to fit {unknowns} unknowns")
    if curves.rows.size * unknowns > 2**24:
        raise GifaError(f"{curves.rows.size} volumes are too many to fit {unknowns} unknowns")
    scale = _scale(problem, pairs)
    weakest = -problem.sign * np.clip(problem.weakest_rate / scale * curves.times[-1], 1e-12, 1)
    found = matrix.matrix_fit(
        curves.times,
        curves.rows,
        pairs,
        scale,
        weakest / curves.times[-1],
        fit_scale="scale" not in problem.options,
    )
    if not found.converged:
        problem.warnings.append("the matrix fit did not converge")
    misfit = found.scale * matrix.volumes(found.rates, pairs, curves.times) - curves.rows
    if misfit.std() > 2 * problem.noise + 1e-3 * scale:
        problem.warnings.append(
            f"the matrix misses the curves by {misfit.std():.2g} and their noise is "
            f"{problem.noise:.2g}: a proton may be missing, or a peak misnamed"
        )
    unseen = unseen[unseen[:, 0] != unseen[:, 1]]
    problem.unseen = [pair_name(*sorted([protons[one], protons[other]])) for one, other in unseen]
    return _by_curve(problem, found, np.vstack([pairs, unseen]))


def _logarithm(problem: Problem) -> Estimate:
    curves = problem.curves
    protons, pairs, unseen = _spin_system(curves)
    if len(unseen):
        raise GifaError(
            f"the logarithm needs every peak, and {len(unseen)} are missing, "
            f"such as {pair_name(*(protons[proton] for proton in unseen[0]))}",
            hint="method=matrix can do without some",
        )
    wanted = problem.options.positive("time", curves.times[-1] / 5)
    point = int(np.abs(curves.times - wanted).argmin())
    time = problem.settings["time"] = float(curves.times[point])
    if "time" in problem.options and abs(time / wanted - 1) > 0.01:
        raise GifaError(f"no mixing time is {wanted:g} s; the nearest is {time:g} s")
    scale = _scale(problem, pairs)
    found = matrix.matrix_logarithm(time, curves.rows[:, point], pairs, scale, problem.noise)
    return _by_curve(problem, found, pairs)


@dataclass(frozen=True)
class Method:
    title: str
    estimate: Callable[[Problem], Estimate]

    by_matrix: bool = False


METHODS = {
    "average": Method("averaged three-exponential fit", _average),
    "slope": Method("initial slope", _slope),
    "lpsvd": Method("LP-SVD", _lpsvd),
    "matrix": Method("relaxation matrix fit", _matrix, by_matrix=True),
    "logarithm": Method("matrix logarithm", _logarithm, by_matrix=True),
}
USES = {
    "points": ["slope"],
    "order": ["lpsvd"],
    "scale": ["matrix", "logarithm"],
    "time": ["logarithm"],
}

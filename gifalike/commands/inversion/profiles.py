"""Turning many decays into profiles over the damping axis, by any of DOSY's three methods."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gifalike.commands.inversion import laplace, runs
from gifalike.commands.inversion.decay_fits import in_user_units
from gifalike.data.axis import Axis
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed, quoted
from gifalike.kernels.inversion import decays
from gifalike.language.arguments import Arguments

_WORTH_A_SECOND_TERM = 0.8  # the share of the misfit that two terms must get below
_USUAL_SPREADS = 3  # how far chance takes a misfit above its mean, in standard deviations


class Plan(NamedTuple):
    tabulated: bool
    method: str
    size: int
    threshold: float


class Profiles(NamedTuple):
    values: np.ndarray  # a profile in each column
    chosen: np.ndarray  # the numbers of the columns that were above the threshold
    misfit: np.ndarray  # of each of those, for each point
    terms: np.ndarray  # of each: amplitude, damping and its error, for none, one or two terms


def pull_plan(args: Arguments) -> Plan:
    def word(what: str, *allowed: str) -> str:
        given = args.text(what, allowed[0]).lower()
        if given not in allowed:
            raise GifaError(f"the {what} must be {listed(allowed)}, not {quoted(given)}")
        return given

    tabulated = word("sampling", "tabulated", "regular") == "tabulated"
    method = word("method", "maxent", "fit", "fit_2_comp")
    return Plan(tabulated, method, args.integer("size", low=4), args.real("threshold"))


def is_strong(engine: Engine, first_values: np.ndarray, threshold: float) -> np.ndarray:
    return first_values > threshold * runs.noise_of(engine)


class Inverter:
    """Applies a plan to decays of one sampling, and keeps count of the doubtful ones.

    Two terms are tried where the misfit of one is above `poor` times the number of points.
    """

    def __init__(self, engine: Engine, plan: Plan, axis: Axis, count: int, poor: float) -> None:
        if count < (least := 4 if plan.method == "fit_2_comp" else 2):
            raise GifaError(f"a decay must have at least {least} points, and F1 has {count}")
        runs.noise_of(engine)
        self.engine, self.plan, self.poor = engine, plan, poor
        self.matrix = laplace.kernel_for(engine, axis, count, plan.size, plan.tabulated)
        self.times = laplace.sampling_times(engine, axis, count, plan.tabulated)
        self.tally: Counter[str] = Counter()

    def profiles(
        self, columns: np.ndarray, progress: Callable[[int, int], None] | None = None
    ) -> Profiles:
        chosen = np.flatnonzero(is_strong(self.engine, columns[0], self.plan.threshold))
        values, rows = np.zeros((self.plan.size, columns.shape[1])), columns[:, chosen].T
        misfit, terms = np.zeros(0), np.zeros((len(chosen), 0))
        if len(chosen) and self.plan.method == "maxent":
            solution = laplace.inverted(self.engine, self.matrix, rows, progress)
            values[:, chosen], misfit = solution.values.T, solution.misfit
        elif len(chosen):
            terms, misfit = self._fitted(rows)
            for term in np.hsplit(terms, terms.shape[1] // 3):
                values[:, chosen] += self._drawn(term).T
        misfit = misfit / len(columns)
        self.tally["done"] += len(chosen)
        self.tally["poor"] += int(np.sum(misfit > 1 + _USUAL_SPREADS * np.sqrt(2 / len(columns))))
        return Profiles(values, chosen, misfit, terms)

    def _fitted(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        weights = laplace.decay_weights(self.engine, len(self.times))
        rows = runs.in_noise_units(self.engine, rows, weights)
        one = decays.fit_one(self.times, rows, weights)
        terms, misfit = self._terms(one), one.misfit.copy()
        if self.plan.method == "fit_2_comp":
            terms = np.hstack([terms, np.zeros_like(terms)])
            tried = np.flatnonzero(misfit > self.poor * len(self.times))
            two = decays.fit_two(self.times, rows[tried], weights, one.parameters[tried])
            better = two.misfit < _WORTH_A_SECOND_TERM * misfit[tried]
            better &= np.all(two.parameters[:, 1::2] > 0, axis=1)
            terms[tried[better]], misfit[tried[better]] = (
                self._terms(two)[better],
                two.misfit[better],
            )
        return terms, misfit

    def _terms(self, fits: decays.Fits) -> np.ndarray:
        values, errors = in_user_units(self.engine, fits)[:2]
        triples = np.stack([values[:, 0::2], values[:, 1::2], errors[:, 1::2]], axis=2)
        return triples.reshape(len(values), 3 * triples.shape[1])

    def _drawn(self, terms: np.ndarray) -> np.ndarray:
        (amplitude, damping, error), size = terms.T, self.plan.size
        low, high = laplace.damping_ends(self.engine)

        def index(values: np.ndarray) -> np.ndarray:
            return 1 + (size - 1) * np.log(values / low) / np.log(high / low)

        centre, width = index(damping), np.abs(index(damping + error) - index(damping - error))
        is_known = np.isfinite(centre + width)  # not if the error reaches 0
        self.tally["flat"] += int(np.sum(~is_known & (amplitude != 0)))
        self.tally["outside"] += int(np.sum(is_known & ((damping < low) | (damping > high))))
        centre, width = np.where(is_known, centre, 1), np.where(is_known, width, np.inf)
        return decays.drawn_lines(amplitude, centre, width, size)

    def tell(self) -> None:
        console, tally = self.engine.console, self.tally
        if not tally["done"]:
            console.warn("no decay starts above the threshold, so the result is all zero")
        if tally["poor"]:
            console.warn(
                f"{tally['poor']} of {tally['done']} decays are fitted clearly worse than the noise"
            )
        if tally["outside"]:
            console.warn(
                f"{tally['outside']} dampings lie outside dmin to dmax, and their lines fold in"
                " at false positions; widen the axis"
            )
        if tally["flat"]:
            console.warn(f"{tally['flat']} dampings are below their errors, and are drawn flat")
        if self.plan.method == "maxent":
            runs.warn_of_ignored_tuning(self.engine)

"""The positive solution of greatest entropy that fits data to within their noise.

For each row d of the data, find F >= 0 that maximises -sum(p ln p), where p = F / sum(F),
subject to |T F - d|^2 <= N. The data and the model T are in units of the noise.

At the solution F = exp(level + T'u), where the multipliers u minimise the convex function

    sum(F) + softness |u|^2 / 2 - u.d,

so that the residual d - T F is softness * u. The softness is the one for which the misfit is N,
and the level the one for which p.T'u = 0, since this entropy is indifferent to the total. Newton's
method finds u, and then moves the two numbers; the softness starts high and falls, as the barrier
of an interior-point method does. All rows advance together, and each leaves when it is done.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

MOST_ITERATIONS = 500

_ACCURACY = 1e-4  # of the misfit, which is aimed this far below N so that it ends below
_CENTRED = 0.02  # the relative Newton decrement below which the level and the softness may move
_LARGEST_MOVE = 1.5  # of the level, and of the logarithm of the softness
_FINEST_FIT = 1e-22  # relative to the sum of the squares of the data; round-off rules below it


class Model(Protocol):
    """A linear map. Each method treats a stack of problems, one a row."""

    size: int  # of F
    strongest: float  # the largest norm of the response to one value of F

    def forward(self, values: np.ndarray) -> np.ndarray: ...
    def adjoint(self, data: np.ndarray) -> np.ndarray: ...
    def solve(self, values: np.ndarray, softness: np.ndarray, sides: np.ndarray) -> np.ndarray:
        """Solve (T diag(values) T' + softness) x = side, for sides of shape (rows, count, n)."""


class Step(NamedTuple):
    """The state of the first row after one iteration."""

    misfit: float
    entropy: float
    imbalance: float  # Newton's decrement, relative
    multiplier: float  # the lambda for which entropy - lambda * misfit is greatest
    length: float  # the part of Newton's step that was taken
    total: float


class Solution(NamedTuple):
    values: np.ndarray
    misfit: np.ndarray  # above the target where no positive solution reaches it
    history: list[Step]
    total_is_free: bool  # a constant added to F would not show in the data


def entropy(values: np.ndarray) -> float:
    """Return the entropy as a share of the greatest possible, that of a constant.

    >>> round(entropy(np.array([3.0, 3.0, 0.0, 0.0])), 6)
    0.5
    """
    if values.size < 2 or not values.any():
        return 1.0
    shares = values / values.max()
    shares = shares[shares > 1e-200] / shares.sum()
    return float(-(shares @ np.log(shares)) / np.log(values.size)) + 0.0


@dataclass
class _Rows:
    """The problems that are not yet solved, each scaled so that its data have norm 1."""

    numbers: np.ndarray
    data: np.ndarray
    unreachable: np.ndarray  # the part of the misfit that no F can change
    target: np.ndarray
    multipliers: np.ndarray
    level: np.ndarray
    softness: np.ndarray

    def keep(self, wanted: np.ndarray) -> _Rows:
        return _Rows(*(field[wanted] for field in vars(self).values()))


def maximum_entropy(
    model: Model,
    data: np.ndarray,
    target: float,
    unreachable: np.ndarray | float = 0.0,
    progress: Callable[[float], None] | None = None,
) -> Solution:
    """Solve the problem for each row of `data`, down to a misfit of `target`.

    `unreachable` is added to each row's misfit. Where the target is out of reach, the result is
    a fit within about 1 % of the best one. `progress` is told the share of the way that is done.
    """
    scale = np.sqrt(np.maximum(_dot(data, data) + unreachable, target))
    data, unreachable = data / scale[:, None], unreachable / scale**2
    targets = np.maximum(target / scale**2 * (1 - _ACCURACY), _FINEST_FIT)
    flat = model.forward(np.ones((1, model.size)))[0]
    total_is_free = bool(np.linalg.norm(flat) <= 1e-9 * model.size * model.strongest)
    height = np.zeros(len(data)) if total_is_free else np.maximum(data @ flat, 0) / (flat @ flat)
    values, residual = np.outer(height, np.ones(model.size)), data - np.outer(height, flat)
    misfit = _dot(residual, residual) + unreachable
    history: list[Step] = []
    if model.strongest > 0:
        # Where the data suggest no level, start from a total that is lost in the noise.
        faint = np.sqrt(targets) / (model.strongest * model.size)
        level = np.log(np.where(height > 0, np.maximum(height, 1e-6 * faint), faint))
        softness = np.abs(model.adjoint(residual)).max(axis=1)
        rows = _Rows(np.arange(len(data)), data, unreachable, targets, 0 * data, level, softness)
        rows = rows.keep((misfit > targets) & (softness > 0))
        with np.errstate(all="ignore"):  # a row that goes astray keeps its best fit so far
            history = _iterate(model, rows, values, misfit, total_is_free, progress)
    first = float(scale[0])
    history = [
        step._replace(
            misfit=step.misfit * first**2,
            multiplier=step.multiplier / first**2,
            total=step.total * first,
        )
        for step in history
    ]
    return Solution(values * scale[:, None], misfit * scale**2, history, total_is_free)


def _dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", first, second)


def _iterate(
    model: Model,
    rows: _Rows,
    best: np.ndarray,
    least_misfit: np.ndarray,
    level_is_fixed: bool,
    progress: Callable[[float], None] | None,
) -> list[Step]:
    """Improve `best` and `least_misfit` in place."""
    history: list[Step] = []
    for _ in range(MOST_ITERATIONS):
        if not len(rows.numbers):
            break
        point = _Point(model, rows)
        at_the_end = point.is_best_possible()
        centred = (point.imbalance < _CENTRED) & ~at_the_end
        level_move, softness_move = np.zeros((2, len(centred)))
        step = point.step
        if centred.any():
            level_move, softness_move, tangent = point.moves(level_is_fixed)
            level_move, softness_move = level_move * centred, softness_move * centred
            step = step + tangent * centred[:, None]
        on_target = np.abs(point.misfit / rows.target - 1) < _ACCURACY
        solved = on_target & (point.imbalance < 1e-6) & (np.abs(level_move) < 1e-3)
        taken = solved | (point.misfit < least_misfit[rows.numbers])
        best[rows.numbers[taken]] = point.values[taken]
        least_misfit[rows.numbers[taken]] = point.misfit[taken]
        settled = (point.imbalance < 1e-4) & (point.misfit < 1.001 * point.aim)
        done = solved | (at_the_end & settled) | ~np.isfinite(step).all(axis=1)

        softness = rows.softness
        rows.level, rows.softness = rows.level + level_move, softness * np.exp(softness_move)
        length = _step_length(model, rows, point.exponent, step)
        rows.multipliers = rows.multipliers + length[:, None] * step
        if rows.numbers[0] == 0:
            multiplier = 1 / (2 * softness[0] * point.total[0])
            state = point.misfit[0], entropy(point.values[0]), point.imbalance[0], multiplier
            history.append(Step(*state, length[0], point.total[0]))
        if progress:
            progress(float(np.clip(np.log(point.misfit[0]) / np.log(rows.target[0]), 0, 0.99)))
        rows = rows.keep(~done)
    return history


class _Point:
    """Where the rows stand, and Newton's step from there at a fixed level and softness."""

    def __init__(self, model: Model, rows: _Rows) -> None:
        self.model, self.rows = model, rows
        self.exponent = model.adjoint(rows.multipliers)
        self.values = np.exp(rows.level[:, None] + self.exponent)
        self.total = self.values.sum(axis=1)
        self.fitted = model.forward(self.values)
        residual = rows.data - self.fitted
        self.misfit = _dot(residual, residual) + rows.unreachable
        self.excess = _dot(self.values, self.exponent) / self.total  # 0 at the right level
        descent = residual - rows.softness[:, None] * rows.multipliers
        self.step = model.solve(self.values, rows.softness, descent[:, None])[:, 0]
        square = _dot(rows.multipliers, rows.multipliers)
        size = np.minimum(self.total, rows.softness * square)
        self.aim = rows.softness**2 * square + rows.unreachable  # the misfit once u has settled
        self.imbalance = np.minimum(np.abs(_dot(descent, self.step)) / size, 1e30)

    def is_best_possible(self) -> np.ndarray:
        """Whether the target is out of reach and little is left to gain, by convexity's bound."""
        total = self.total + 1 / self.model.strongest  # the best fit may need more than there is
        steepest = np.maximum(self.exponent.max(axis=1), 0)
        gain = 2 * self.rows.softness * (steepest * total - self.excess * self.total)
        shortfall = self.aim - self.rows.target * (1 + _ACCURACY)
        enough = np.clip(shortfall, 1e-4 * self.aim, 1e-2 * self.aim)
        return (shortfall > 0) & (gain < enough)

    def moves(self, level_is_fixed: bool) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return Newton's moves of the level and the log softness, and how u follows them."""
        rows, multipliers = self.rows, self.rows.multipliers + self.step
        sides = np.stack([self.fitted, rows.softness[:, None] * multipliers], axis=1)
        by_level, by_softness = -self.model.solve(self.values, rows.softness, sides).swapaxes(0, 1)

        # The logarithm of the residual's norm: its error, and its slopes.
        square = _dot(multipliers, multipliers)
        wanted = np.maximum(rows.target - rows.unreachable, 1e-300)
        error = np.log(wanted / square) / 2 - np.log(rows.softness)
        norm_by_level = _dot(multipliers, by_level) / square
        norm_by_softness = np.maximum(1 + _dot(multipliers, by_softness) / square, 1e-6)
        softness_move = _limited(error / norm_by_softness)
        level_move = np.zeros_like(error)

        if not level_is_fixed:
            spread = self.values * (1 + self.exponent - self.excess[:, None])
            gradient = self.model.forward(spread) / self.total[:, None]
            by_own_softness = _dot(gradient, by_softness)
            excess = self.excess + _dot(gradient, self.step) + by_own_softness * softness_move
            is_near = np.abs(softness_move) < _LARGEST_MOVE  # so the softness will follow the level
            slope = _dot(gradient, by_level)
            slope -= is_near * by_own_softness * norm_by_level / norm_by_softness
            surely_falling = 0.1 * _dot(self.fitted, by_level) / self.total
            level_move = _limited(-excess / np.minimum(slope, surely_falling))
            softness_move = _limited((error - norm_by_level * level_move) / norm_by_softness)
        tangent = by_level * level_move[:, None] + by_softness * softness_move[:, None]
        return level_move, softness_move, tangent


def _limited(move: np.ndarray) -> np.ndarray:
    return np.clip(np.nan_to_num(move), -_LARGEST_MOVE, _LARGEST_MOVE)


def _step_length(model: Model, rows: _Rows, exponent: np.ndarray, step: np.ndarray) -> np.ndarray:
    """Halve each row's step until the convex function falls."""
    logarithms, change = rows.level[:, None] + exponent, model.adjoint(step)
    values = np.exp(logarithms)
    gradient = model.forward(values) + rows.softness[:, None] * rows.multipliers - rows.data
    slope, curvature = _dot(gradient, step), rows.softness * _dot(step, step)
    length = (slope < 0).astype(float)
    trying = np.flatnonzero(length)
    for _ in range(60):
        part = length[trying]
        shift = part[:, None] * change[trying]
        # The rise above the tangent; found apart from it, so as not to drown in round-off.
        bend = values[trying] * (np.expm1(np.minimum(shift, 30)) - shift)
        bend[shift > 30] += np.exp((logarithms[trying] + shift)[shift > 30])
        rise = bend.sum(axis=1) + part * (0.9 * slope[trying] + part * curvature[trying] / 2)
        trying = trying[~(rise <= 0)]
        if not len(trying):
            break
        length[trying] /= 2
    return length

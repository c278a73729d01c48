"""Sums of exponential decays, and their inversion by maximum entropy."""

from collections.abc import Callable

import numpy as np

from gifalike.kernels.inversion.entropy import Solution, maximum_entropy

_NEGLIGIBLE = 1e-13  # a singular value, relative to the largest
_VALUES_AT_ONCE = 2**20


def kernel(times: np.ndarray, rates: np.ndarray) -> np.ndarray:
    """Return the decay of each rate, one a column.

    >>> kernel(np.array([0.0, 1.0]), np.log([2.0, 4.0]))
    array([[1.  , 1.  ],
           [0.5 , 0.25]])
    """
    return np.exp(-np.outer(times, rates))


class MatrixModel:
    """A model with so few rows that Newton's equations are solved directly."""

    def __init__(self, matrix: np.ndarray) -> None:
        self.matrix = matrix
        self.size = matrix.shape[1]
        self.strongest = float(np.linalg.norm(matrix, axis=0).max())

    def forward(self, values: np.ndarray) -> np.ndarray:
        return values @ self.matrix.T

    def adjoint(self, data: np.ndarray) -> np.ndarray:
        return data @ self.matrix

    def solve(self, values: np.ndarray, softness: np.ndarray, sides: np.ndarray) -> np.ndarray:
        rank = len(self.matrix)
        weighted = (values[:, None, :] * self.matrix).reshape(-1, self.size)
        hessians = (weighted @ self.matrix.T).reshape(-1, rank, rank)
        diagonals = np.einsum("ijj->ij", hessians)
        diagonals += softness[:, None] + 1e-14 * diagonals + 1e-300  # never singular by round-off
        return np.linalg.solve(hessians, sides.swapaxes(1, 2)).swapaxes(1, 2)


def invert(
    matrix: np.ndarray,
    decays: np.ndarray,
    weights: np.ndarray,
    progress: Callable[[int, int], None] | None = None,
) -> Solution:
    """Find for each row of `decays` the amplitudes of greatest entropy that fit it.

    `weights` are the reciprocals of the noise. Exponentials are so alike that a few singular
    vectors span them all, so the work does not grow with the length of a decay.
    """
    basis, singular, directions = np.linalg.svd(matrix * weights[:, None], full_matrices=False)
    rank = max(1, int(np.sum(singular > _NEGLIGIBLE * singular[0])))
    strength = singular[0] or 1.0
    model = MatrixModel(singular[:rank, None] / strength * directions[:rank])
    parts, count = [], max(1, _VALUES_AT_ONCE // model.matrix.size)
    for start in range(0, len(decays), count):
        data = decays[start : start + count] * weights
        inside = data @ basis[:, :rank]
        outside = np.square(data - inside @ basis[:, :rank].T).sum(axis=1)
        parts.append(maximum_entropy(model, inside, len(weights), outside))
        if progress:
            progress(start + len(data), len(decays))
    return Solution(
        np.concatenate([part.values for part in parts]) / strength,
        np.concatenate([part.misfit for part in parts]),
        [step._replace(total=step.total / strength) for step in parts[0].history],
        parts[0].total_is_free,
    )

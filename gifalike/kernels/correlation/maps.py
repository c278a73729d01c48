"""The synchronous and the asynchronous map, and their peaks."""

from typing import NamedTuple

import numpy as np

ROUNDING = 1e-10  # of the synchronous map: an asynchronous map below this is empty


def hilbert_noda(rows: np.ndarray) -> np.ndarray:
    """Multiply by the matrix with elements 1/(π (column - row)), without forming it."""
    count = len(rows)
    lags = np.arange(1, count)
    kernel = np.concatenate([[0], -1 / lags, [0], 1 / lags[::-1]]) / np.pi
    product = np.fft.rfft(kernel)[:, None] * np.fft.rfft(rows, 2 * count, axis=0)
    return np.fft.irfft(product, axis=0)[:count]


def synchronous(rows: np.ndarray, others: np.ndarray | None = None) -> np.ndarray:
    """Return Φ, which is positive where two intensities move the same way.

    The reference must be subtracted already. Element [p, q] relates column p of `rows` to column
    q of `others`, a second series, or of `rows` again.

    >>> synchronous(np.array([[1, 0], [2, 1], [3, 4]]))
    array([[7. , 7. ],
           [7. , 8.5]])
    """
    return rows.T @ ((rows if others is None else others) / (len(rows) - 1))


def asynchronous(rows: np.ndarray, others: np.ndarray | None = None) -> np.ndarray:
    """Return Ψ for evenly spaced spectra. Where it has the sign of Φ, p changes before q."""
    values = synchronous(rows, hilbert_noda(rows if others is None else others))
    if others is None:
        np.fill_diagonal(values, 0)
    return values


def threshold(values: np.ndarray, share: float) -> float:
    """Return the level below which a map counts as zero: a share of its range."""
    return share * float(np.ptp(values))


class Peaks(NamedTuple):
    """Strongest first."""

    rows: np.ndarray
    columns: np.ndarray


def peaks(values: np.ndarray, level: float, upper_half: bool) -> Peaks:
    """Find the points above a level whose modulus is the largest of their 3 × 3 neighbourhood."""
    size = np.pad(np.abs(values), 1)
    centre = size[1:-1, 1:-1]
    found = (centre >= level) & (centre > 0)
    height, width = values.shape
    for down, right in np.ndindex(3, 3):
        neighbour = size[down : down + height, right : right + width]
        # Of equal neighbours, only the first counts.
        found &= centre > neighbour if (down, right) < (1, 1) else centre >= neighbour
    rows, columns = np.nonzero(found)
    if upper_half:
        rows, columns = rows[rows <= columns], columns[rows <= columns]
    order = np.argsort(-centre[rows, columns], kind="stable")
    return Peaks(rows[order], columns[order])


def similarity(one: np.ndarray, other: np.ndarray) -> float:
    """Return the cosine between two maps; 0 if one is empty."""
    norms = np.linalg.norm(one) * np.linalg.norm(other)
    return float(np.vdot(one, other) / norms) if norms else 0.0

"""Eigenvectors and rotations of real matrices."""

import numpy as np

_ANGLES = np.linspace(0, 2 * np.pi, 360, endpoint=False)


def eigenvectors(matrix: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the eigenvalues of a symmetric matrix, largest first, and its eigenvectors as rows."""
    values, vectors = np.linalg.eigh(matrix)
    return values[::-1], vectors.T[::-1]


def first_component(rows: np.ndarray) -> np.ndarray:
    """Return the leading principal axis about the overall mean; its largest entry is positive."""
    vector = np.linalg.svd(rows - rows.mean(), full_matrices=False)[2][0]
    return vector * np.sign(vector[np.abs(vector).argmax()])


def rotated_to_positive(rows: np.ndarray, sweeps: int) -> np.ndarray:
    """Rotate pairs of rows, by whole degrees, to make the negative entries as small as may be."""
    rows = rows.copy()
    cosines, sines = np.cos(_ANGLES)[:, None], np.sin(_ANGLES)[:, None]
    for _ in range(sweeps):
        moved = False
        for first, second in zip(*np.triu_indices(len(rows), 1), strict=True):
            a = cosines * rows[first] + sines * rows[second]
            b = cosines * rows[second] - sines * rows[first]
            best = (np.minimum(a, 0) ** 2 + np.minimum(b, 0) ** 2).sum(axis=1).argmin()
            rows[first], rows[second] = a[best], b[best]
            moved |= best != 0
        if not moved:
            break
    return rows

"""Sharpening bands under the constraint that the result is not negative.

G. J. Thomas Jr. and D. A. Agard, Biophys. J. 46 (1984) 763. Spectra are rows, and widths are
in points.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.bands.shapes import Shape

METHODS = ("cittert", "jansson", "lucy", "nnls")
MOST_NNLS_POINTS = 3000
_MOST_DENSE_POINTS = 400  # above this an FFT is faster than a matrix

Steps = Iterator[tuple[np.ndarray, np.ndarray | None]]


class Blur:
    """Convolution with a band of unit area. It does not wrap around, and is its own transpose."""

    def __init__(self, points: int, width: float, shape: Shape) -> None:
        from scipy import fft

        self.points = points
        self._half = shape.height(np.arange(float(points)), width) / _unbounded_sum(width, shape)
        self._matrix = self.matrix() if points <= _MOST_DENSE_POINTS else None
        reach = np.count_nonzero(self._half > 1e-18 * self._half[0])
        self._length = fft.next_fast_len(points + reach, real=True)
        kernel = np.zeros(self._length)
        kernel[:reach] = self._half[:reach]
        self._transfer = 2 * fft.rfft(kernel).real - kernel[0]

    def matrix(self) -> np.ndarray:
        from scipy.linalg import toeplitz

        return toeplitz(self._half)

    def __call__(self, spectra: np.ndarray) -> np.ndarray:
        if self._matrix is not None:
            return spectra @ self._matrix
        transform = np.fft.rfft(spectra, self._length) * self._transfer
        return np.fft.irfft(transform, self._length)[..., : self.points]


def _unbounded_sum(width: float, shape: Shape) -> float:
    if width > 20:  # the sum equals the integral to rounding
        return shape.area_per_width * width
    reach = 4000
    heights = shape.height(np.arange(1.0, reach + 1), width)
    return float(1 + 2 * heights.sum() + 2 * heights[-1] * reach)  # the last term is a 1/d² tail


class Deconvolved(NamedTuple):
    sharpened: np.ndarray
    reconvolved: np.ndarray
    misfit: np.ndarray  # Σ|y - reconvolved| / Σ|y|, one a row
    iterations: np.ndarray


def deconvolve(
    spectra: np.ndarray,
    width: float,
    shape: Shape,
    method: str = "cittert",
    *,
    iterations: int | None = None,
    target: float | None = None,
    relaxation: float = 2.0,
    ceiling: float | None = None,
) -> Deconvolved:
    """Sharpen each row. A row stops early once its misfit is at or below `target`.

    `method` is clipped van Cittert, Jansson (with `relaxation` and `ceiling`), accelerated
    Richardson-Lucy, or non-negative least squares.
    """
    tops = spectra.max(axis=1, keepdims=True)
    if np.any(tops <= 0):
        raise GifaError(
            "a spectrum has no value above 0, so there is no band to sharpen",
            hint="bands must point up from a baseline at 0",
        )
    y, blur = spectra / tops, Blur(spectra.shape[1], width, shape)
    if method == "nnls":
        sharpened, counts = _least_squares(y, blur), np.zeros(len(y), dtype=int)
    else:
        if method == "jansson":
            steps = _jansson(y, blur, relaxation, 4.0 if ceiling is None else ceiling / tops)
        else:
            steps = {"cittert": _van_cittert, "lucy": _richardson_lucy}[method](y, blur)
        limit = default_iterations(method) if iterations is None else iterations
        sharpened, counts = _iterate(steps, y, blur, limit, target)
    reconvolved = blur(sharpened)
    return Deconvolved(sharpened * tops, reconvolved * tops, _misfit(y, reconvolved), counts)


def default_iterations(method: str) -> int:
    return 200 if method == "lucy" else 1000


def _misfit(y: np.ndarray, reconvolved: np.ndarray) -> np.ndarray:
    return np.abs(y - reconvolved).sum(axis=1) / np.abs(y).sum(axis=1)


def _iterate(
    steps: Steps, y: np.ndarray, blur: Blur, limit: int, target: float | None
) -> tuple[np.ndarray, np.ndarray]:
    """Take estimates, each with its reconvolution if that is known, until every row has stopped."""
    kept, counts, running = np.empty_like(y), np.full(len(y), limit), np.ones(len(y), dtype=bool)
    for count, (estimate, blurred) in enumerate(steps):
        if target is not None:
            misfit = _misfit(y, blur(estimate) if blurred is None else blurred)
            met = running & (misfit <= target)
            kept[met], counts[met], running[met] = estimate[met], count, False
        if count == limit or not running.any():
            break
    kept[running] = estimate[running]
    return kept, counts


def _van_cittert(y: np.ndarray, blur: Blur) -> Steps:
    estimate = np.maximum(y, 0)
    while True:
        blurred = blur(estimate)
        yield estimate, blurred
        estimate = np.maximum(estimate + y - blurred, 0)


def _jansson(y: np.ndarray, blur: Blur, relaxation: float, ceiling: float | np.ndarray) -> Steps:
    estimate = np.maximum(y, 0)
    while True:
        blurred = blur(estimate)
        yield estimate, blurred
        pace = relaxation * (1 - np.abs(2 * estimate / ceiling - 1))
        estimate = np.clip(estimate + pace * (y - blurred), 0, ceiling)


def _richardson_lucy(y: np.ndarray, blur: Blur) -> Steps:
    """Each step starts from a guess that carries on the way the last two steps went."""
    estimate = previous = y = np.maximum(y, 1e-9)
    column_sums = blur(np.ones(blur.points))
    newer = older = np.zeros_like(y)
    while True:
        yield estimate, None
        agreement = np.vecdot(newer, older) / np.maximum(np.vecdot(older, older), 1e-300)
        guess = estimate * (estimate / previous) ** np.clip(agreement, 0, 1)[:, None]
        correction = blur(y / np.maximum(blur(guess), 1e-14)) / column_sums
        previous, estimate = estimate, np.maximum(guess * correction, 1e-30)
        older, newer = newer, estimate - guess


def _least_squares(y: np.ndarray, blur: Blur) -> np.ndarray:
    from scipy.optimize import nnls

    if blur.points > MOST_NNLS_POINTS:
        raise GifaError(
            f"non-negative least squares takes at most {MOST_NNLS_POINTS:,} points, "
            f"and there are {blur.points:,}",
            hint="choose a region with from= and to=, or use method=lucy",
        )
    matrix = blur.matrix()
    matrix[matrix < 1e-18 * matrix[0, 0]] = 0
    try:
        return np.array([nnls(matrix, row, maxiter=20_000 + 30 * blur.points)[0] for row in y])
    except RuntimeError:
        raise GifaError("non-negative least squares did not converge", "use method=lucy") from None

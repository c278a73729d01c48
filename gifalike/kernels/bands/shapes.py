"""The four band shapes. A width is always the full width at half height."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

LN2 = math.log(2)
WIDTH_PER_SIGMA = math.sqrt(8 * LN2)
# Each factor of the product is this much wider than the product itself.
_FACTOR_WIDTH = 1.479252

Profile = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]


class Shape(NamedTuple):
    """A band of unit height: its value and slope in z = (2 distance / width)², and its area."""

    profile: Profile
    area_per_width: float

    def height(self, distance: np.ndarray, width: float | np.ndarray) -> np.ndarray:
        """Return the band of unit height.

        >>> round(float(SHAPES["product"].height(np.array(11.0), 22)), 5)
        0.5
        """
        return self.profile((2 * distance / width) ** 2)[0]

    def bands(self, x: np.ndarray, positions: np.ndarray, widths: float | np.ndarray) -> np.ndarray:
        """Return bands of unit area, one a column."""
        return self.height(x[:, None] - positions, widths) / (self.area_per_width * widths)

    def bands_and_slopes(
        self, x: np.ndarray, positions: np.ndarray, widths: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return `bands`, and their derivatives by position and by width."""
        reduced = 2 * (x[:, None] - positions) / widths
        value, slope = (part / (self.area_per_width * widths) for part in self.profile(reduced**2))
        return value, -4 * reduced * slope / widths, -(2 * reduced**2 * slope + value) / widths


def gaussian(z: np.ndarray) -> np.ndarray:
    return np.exp2(-np.minimum(z, 300))  # far tails would be slow subnormal numbers


def lorentzian(z: np.ndarray) -> np.ndarray:
    return 1 / (1 + z)


def _gaussian(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    value = gaussian(z)
    return value, -LN2 * value


def _lorentzian(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    value = lorentzian(z)
    return value, -(value**2)


def _product(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    z = z / _FACTOR_WIDTH**2
    factor = lorentzian(z)
    value = gaussian(z) * factor
    return value, -value * (LN2 + factor) / _FACTOR_WIDTH**2


def _sum(z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    (one, one_slope), (other, other_slope) = _gaussian(z), _lorentzian(z)
    return (one + other) / 2, (one_slope + other_slope) / 2


_GAUSSIAN_AREA = math.sqrt(math.pi / LN2) / 2

SHAPES = {
    "product": Shape(_product, _FACTOR_WIDTH * math.pi * math.erfc(math.sqrt(LN2))),
    "sum": Shape(_sum, (_GAUSSIAN_AREA + math.pi / 2) / 2),
    "gaussian": Shape(_gaussian, _GAUSSIAN_AREA),
    "lorentzian": Shape(_lorentzian, math.pi / 2),
}

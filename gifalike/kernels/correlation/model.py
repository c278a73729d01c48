"""A series of bands whose position, height and width each move along a tanh curve."""

from typing import NamedTuple

import numpy as np

from gifalike.kernels.bands import shapes

HALF_SPAN = 6.0  # the model's time runs from -6 to 6
USUAL_RATE, USUAL_LORENTZIAN = 0.5, 0.3


class Bands(NamedTuple):
    """`positions`, `heights` and `widths` have a row for each band: its first and last value."""

    positions: np.ndarray
    heights: np.ndarray
    widths: np.ndarray
    delays: np.ndarray  # the paper's β: a band is half-way at time -β, so a negative one is late
    rate: float | np.ndarray = USUAL_RATE  # α, for all bands or for each
    lorentzian: float = USUAL_LORENTZIAN

    def chosen(self, index: np.ndarray) -> "Bands":
        parts = self.positions, self.heights, self.widths, self.delays
        positions, heights, widths, delays = (part[index] for part in parts)
        return self._replace(positions=positions, heights=heights, widths=widths, delays=delays)

    def joined(self, other: "Bands") -> "Bands":
        positions, heights, widths, delays = map(
            np.concatenate, zip(self[:4], other[:4], strict=True)
        )
        return Bands(positions, heights, widths, delays, self.rate, self.lorentzian)

    def progress(self, times: np.ndarray) -> np.ndarray:
        """Return how far each band (row) has come at each time (column), from 0 to 1."""
        return (1 + np.tanh(np.reshape(self.rate, (-1, 1)) * np.add.outer(self.delays, times))) / 2

    def at(self, times: np.ndarray) -> np.ndarray:
        """Return positions, heights and widths, with shape (3, bands, times)."""
        ends, progress = np.array(self[:3]), self.progress(times)
        return ends[..., :1] * (1 - progress) + ends[..., 1:] * progress


def model_times(values: np.ndarray) -> np.ndarray:
    """Map rising values of the perturbation onto -6 to 6."""
    return HALF_SPAN * (2 * (values - values[0]) / (values[-1] - values[0]) - 1)


def band_shapes(offsets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return a Lorentzian and a Gaussian of height 1, at offsets in half widths."""
    squares = offsets**2
    return shapes.lorentzian(squares), shapes.gaussian(squares)


def each_band(bands: Bands, x: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Return the series of each band, with shape (bands, times, points)."""
    positions, heights, widths = bands.at(times)[..., None]
    lorentzian, gaussian = band_shapes(2 * (x - positions) / widths)
    return heights * (gaussian + bands.lorentzian * (lorentzian - gaussian))


def simulate(bands: Bands, x: np.ndarray, times: np.ndarray) -> np.ndarray:
    return each_band(bands, x, times).sum(axis=0)


def flattened(bands: Bands) -> np.ndarray:
    """List the seven numbers of each band in turn, then the shared rate and Lorentzian share."""
    return np.append(np.column_stack(bands[:4]), [bands.rate, bands.lorentzian])


def unflattened(numbers: np.ndarray) -> Bands:
    table = numbers[:-2].reshape(-1, 7)
    return Bands(table[:, 0:2], table[:, 2:4], table[:, 4:6], table[:, 6], *numbers[-2:])


def derivatives(bands: Bands, x: np.ndarray, times: np.ndarray) -> np.ndarray:
    """Return the derivative of the series for each number of `flattened`."""
    positions, heights, widths = bands.at(times)[..., None]
    offsets = 2 * (x - positions) / widths
    lorentzian, gaussian = band_shapes(offsets)
    share, progress = bands.lorentzian, bands.progress(times)[..., None]
    falling = share * lorentzian**2 + (1 - share) * np.log(2) * gaussian
    by_position = 4 * heights / widths * offsets * falling
    by_value = by_position, gaussian + share * (lorentzian - gaussian), by_position * offsets / 2

    result = np.empty((7 * len(heights) + 2, len(times), len(x)))
    own = result[:-2].reshape(len(heights), 7, len(times), len(x))
    by_progress = np.zeros(offsets.shape)
    for number, (ends, slope) in enumerate(zip(bands[:3], by_value, strict=True)):
        own[:, 2 * number], own[:, 2 * number + 1] = slope * (1 - progress), slope * progress
        by_progress += slope * np.diff(ends)[..., None]
    by_argument = by_progress * (2 * progress * (1 - progress))
    own[:, 6] = by_argument * bands.rate
    result[-2] = (by_argument * np.add.outer(bands.delays, times)[..., None]).sum(axis=0)
    result[-1] = (heights * (lorentzian - gaussian)).sum(axis=0)
    return result

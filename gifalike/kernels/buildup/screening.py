"""Whether a curve builds up at all. Every estimator gives a rate to noise and to a constant too."""

from typing import NamedTuple

import numpy as np

from gifalike.kernels.buildup.curves import FEWEST_POINTS, Triples, heights

_CHANCE = 0.005  # of taking noise for a difference between two models
_PLAIN_DECAYS = np.r_[0, np.geomspace(0.05, 50, 60)]  # in units of 1 / (longest time)
_MATERIAL_OFFSET = 0.15  # of a curve's largest value
_HIGH_START = 0.8  # likewise


class Screening(NamedTuple):
    """One entry for each curve. A curve that is neither `rising` nor `level` is lost in noise."""

    rising: np.ndarray  # it clearly grows away from zero, with either sign
    level: np.ndarray  # it is all zero, or clearly there from the start, and constant or decaying
    offset: np.ndarray  # it grows, but a line that misses the origin fits it better
    noise: np.ndarray  # a standard deviation; NaN if there are too few points to tell


def screen(times: np.ndarray, curves: np.ndarray) -> Screening:
    """Compare each curve's best build-up with a plain decay and with a straight line, by F tests.

    The times must rise, and be above zero.

    >>> t = np.arange(1, 11) / 20
    >>> screen(t, np.array([t * np.exp(-t), np.exp(-t)])).rising
    array([ True, False])
    """
    from scipy.special import fdtri

    scale, count = heights(curves), len(times)
    times, curves = times / times.max(), curves / scale
    empty = ~curves.any(axis=1)
    if len(np.unique(times)) < FEWEST_POINTS:
        largest = np.abs(curves).argmax(axis=1)
        rising = ~empty & ((times[largest] > times[0]) | (times[0] == 1))
        return Screening(rising, ~rising, np.zeros_like(empty), np.full(len(curves), np.nan))

    best = Triples(times).best(curves)
    built = _squares(curves - best)
    decays = np.exp(-np.outer(_PLAIN_DECAYS, times - times[0]))
    total = _squares(curves)
    decayed = total - ((curves @ decays.T) ** 2 / _squares(decays)).max(axis=1)
    slope, intercept = np.polyfit(times, curves.T, 1)
    straight = _squares(curves - np.outer(slope, times) - intercept[:, None])

    freedom = count - 3
    threshold = fdtri(1, freedom, 1 - _CHANCE) / freedom

    def beats(better: np.ndarray, worse: np.ndarray) -> np.ndarray:
        return worse - better > threshold * np.maximum(better, 1e-12)

    peaks_later = np.abs(best).argmax(axis=1) > 0
    rising = peaks_later & beats(np.minimum(built, straight), decayed)
    present = beats(decayed, total)
    starts_high = np.abs(curves[:, 0]) > _HIGH_START
    level = empty | (present & ~rising & (beats(decayed, built) | starts_high))
    offset = beats(straight, built) & (np.abs(intercept) > _MATERIAL_OFFSET)
    return Screening(rising, level, offset, np.sqrt(built / freedom) * scale[:, 0])


def _squares(rows: np.ndarray) -> np.ndarray:
    return np.vecdot(rows, rows)

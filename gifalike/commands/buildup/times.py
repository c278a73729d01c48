"""The mixing times of a build-up curve: its listed coordinates, or steps of 1 / `specw`."""

from collections.abc import Callable

import numpy as np

from gifalike.data import units
from gifalike.data.axis import INITIAL_WIDTH_HZ, Axis
from gifalike.errors import GifaError

Warn = Callable[[str], None]

FROM_SPECTRA = "volumes turns a series of spectra into build-up curves"
_LONGEST_LIKELY_S = 20
_EVEN_WITHIN = 0.01  # of a step; text files round their times


def width_hz(axis: Axis, warn: Warn) -> float:
    """Return 1 / (time step)."""
    if _lists_times(axis, warn):
        steps = np.diff(listed_seconds(axis, warn))
        if not (len(steps) and is_even(steps)):
            raise GifaError("the mixing times do not rise in even steps", "buildup takes any times")
        return 1 / float(steps.mean())
    return _stated_width_hz(axis, warn)


def _lists_times(axis: Axis, warn: Warn) -> bool:
    """Whether to go by the listed coordinates. Bare numbers give way to a `specw` that was set."""
    if axis.measured is None or not _width_was_set(axis):
        return axis.measured is not None
    steps = np.diff(listed_seconds(axis, lambda _: None))
    if np.allclose(steps * axis.width_hz, 1, rtol=2 * _EVEN_WITHIN):
        return True
    used = "the axis" if axis.unit else "specw"
    warn(f"specw disagrees with the coordinates of the axis; the times are taken from {used}")
    return bool(axis.unit)


def _stated_width_hz(axis: Axis, warn: Warn) -> float:
    if axis.width_hz <= 0:
        raise GifaError(f"specw is {axis.width_hz:g}", "set it to 1 / (time step in seconds)")
    if not _width_was_set(axis):
        warn("specw still has its initial value; it must be 1 / (time step in seconds)")
    return axis.width_hz


def _width_was_set(axis: Axis) -> bool:
    return abs(axis.width_hz / INITIAL_WIDTH_HZ - 1) > 1e-6  # a file rounds it


def is_even(steps: np.ndarray) -> bool:
    return bool(np.abs(steps - steps.mean()).max() < _EVEN_WITHIN * steps.mean())


def listed_seconds(axis: Axis, warn: Warn) -> np.ndarray:
    assert axis.listed is not None
    if axis.unit and units.kind(axis.unit) != "time":
        raise GifaError(f"the axis must be the mixing time, and is in {axis.unit}", FROM_SPECTRA)
    times = units.convert(axis.listed, axis.unit or "s", "s")
    if not np.isfinite(times).all():
        raise GifaError("the mixing times are not all finite")
    if not axis.unit and times.max() > _LONGEST_LIKELY_S:
        warn(
            f"the mixing times have no unit and run to {times.max():g}; they are taken as seconds"
            " (read takes unit=ms)"
        )
    # Padding an axis back to time zero leaves round-off.
    return np.where(np.abs(times) < 1e-9 * np.abs(times).max(), 0.0, times)


def mixing_times(axis: Axis, count: int, starts_at_zero: bool, warn: Warn) -> np.ndarray:
    """Return the time of each point in seconds. `starts_at_zero` is for an axis with no list."""
    if _lists_times(axis, warn):
        times = listed_seconds(axis, warn)
    else:
        times = (np.arange(count) + (not starts_at_zero)) / _stated_width_hz(axis, warn)
    if times.min() < 0:
        raise GifaError(f"a mixing time is negative: {times.min():g} s")
    if times.max() > 1e9 or 0 < times.max() < 1e-9:
        raise GifaError(f"the mixing times run to {times.max():g} s, which cannot be right")
    return times

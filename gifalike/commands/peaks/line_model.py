"""The peaks of a table as a sum of lines, and fitting some of them while the rest stay fixed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.peaks.fit_report import (
    doubts,
    required_noise,
    window_weights,
)
from gifalike.commands.peaks.table import FARTHEST, amplitudes_of, positions_of, some_of, widths_of
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak
from gifalike.engine.zoom import Window
from gifalike.errors import GifaError
from gifalike.kernels.peaks.lines import fit_lines, line_sum
from gifalike.kernels.peaks.marquardt import judge


class Request(NamedTuple):
    """What to do with one peak."""

    shape: str
    free: Sequence[bool]  # the amplitude, then the position and the width on each axis


class Outcome(NamedTuple):
    chi2: float  # for each point
    iterations: int
    warnings: list[str]


class Lines:
    """A copy of a table, with its parameters as arrays so that a small fit costs little."""

    def __init__(self, peaks: Sequence[Peak]) -> None:
        dim = len(peaks[0].position)
        self.peaks = [
            p if min(p.width) >= 0 else p._replace(width=tuple(map(abs, p.width))) for p in peaks
        ]
        on_axes = np.stack([positions_of(peaks, dim), widths_of(self.peaks, dim)], axis=-1)
        self._parameters = np.column_stack([amplitudes_of(peaks), on_axes.reshape(len(peaks), -1)])
        self._gauss = np.array([peak.shape == "GAUSS" for peak in peaks])

    def sum_in(self, window: Window) -> np.ndarray:
        with np.errstate(over="ignore", invalid="ignore"):
            return line_sum(points_in(window), self._parameters, self._gauss)

    def inside(self, window: Window) -> list[int]:
        positions, (lows, highs) = self._parameters[:, 1::2], np.transpose(window)
        return np.flatnonzero(((lows <= positions) & (positions <= highs)).all(axis=1)).tolist()

    def fit(self, engine: Engine, requests: dict[int, Request], window: Window) -> Outcome:
        """Fit the peaks with these indices to the current data, and update them."""
        data, noise, parts = engine.current, required_noise(engine), pull.slices(window)
        require.real(data)
        lines, free = self._parameters, np.zeros(self._parameters.shape, dtype=bool)
        for index, request in requests.items():
            free[index], self._gauss[index] = request.free, request.shape == "GAUSS"
        if not free.any():
            raise GifaError("no parameter is free, so there is nothing to fit")
        values, were_inside = data.values[parts], set(requests).intersection(self.inside(window))
        require.finite(values)
        weights = [w[p] for w, p in zip(window_weights(engine, data.shape), parts, strict=True)]
        with np.errstate(over="ignore", invalid="ignore"):
            fit = fit_lines(points_in(window), values, weights, lines, self._gauss, free)
        verdict, errors = judge(fit, values.size, noise), np.zeros(lines.shape)
        lines[free], errors[free] = fit.parameters, verdict.errors
        for index, request in requests.items():
            lines[index, 1:] = lines[index, 1:].clip(-FARTHEST, FARTHEST)
            self.peaks[index] = _updated(self.peaks[index], request, lines[index], errors[index])
        unsettled = np.unique(np.nonzero(free)[0][fit.unsettled]) + 1
        warnings = doubts(fit, verdict, noise, some_of(unsettled.tolist()))
        if strayed := were_inside.difference(self.inside(window)):
            numbers = some_of([index + 1 for index in sorted(strayed)])
            warnings.append(f"the fit has moved {numbers} out of the window")
        return Outcome(verdict.chi2 / values.size, fit.iterations, warnings)


def points_in(window: Window) -> list[np.ndarray]:
    return [np.arange(low, high + 1.0) for low, high in window]


def _updated(peak: Peak, request: Request, line: np.ndarray, found: np.ndarray) -> Peak:
    """Return a peak with new parameters. Those that were fixed keep their errors."""
    before = [peak.amplitude_error]
    for axis in range(len(peak.position)):
        before += peak.position_error[axis], peak.width_error[axis]
    values, errors = line.tolist(), np.where(request.free, found, before).tolist()
    return peak._replace(
        shape=request.shape,
        amplitude=values[0],
        position=tuple(values[1::2]),
        width=tuple(values[2::2]),
        amplitude_error=errors[0],
        error_in_per_cent=peak.error_in_per_cent and not request.free[0],
        position_error=tuple(errors[1::2]),
        width_error=tuple(errors[2::2]),
    )

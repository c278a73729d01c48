"""Finding how many bands a spectrum holds: deconvolve for starts, then refit the original."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gifalike.kernels.bands.deconvolution import deconvolve
from gifalike.kernels.bands.fitting import GAUSSIANS_ON_A_CUBIC, BandFit, Bounded, Model, fit_bands
from gifalike.kernels.bands.shapes import SHAPES
from gifalike.kernels.fit_statistics import EXACT, correlation_length, polynomials

_POINTS_PER_WIDTH = 25  # finer data are averaged down to this while starts are compared
_MOST_SPLITS = 5
_PATIENCE = 1  # one wide band can fit several narrow ones so well that a second gains nothing
_MOST_RIVAL_BANDS = 6  # with more, trying every other model takes too long
_MOST_NEARBY = 4
_CLEARLY_NARROWER = 0.88
_SHAPE_ERROR = 0.01  # of the signal: no formula follows a measured band more closely
_GROSS_MISS = 0.03  # of the signal: a fit that leaves more than this lacks a band
_DECISIVE = 10  # a difference in the information criterion that chance does not make


def ranked_maxima(x: np.ndarray, y: np.ndarray, least_share: float = 0.01) -> np.ndarray:
    """Return the positions of the maxima, most prominent first, down to a share of the highest."""
    from scipy.signal import find_peaks

    found, properties = find_peaks(y, prominence=least_share * y.max())
    return x[found[np.argsort(-properties["prominences"])]]


def _supported(fits: list[BandFit]) -> BandFit:
    """Choose among fits of ever more bands, where the criterion has found no end in plain noise.

    Smoothed noise and a slightly wrong shape both reward every further band. So neighbouring
    residuals count as one; and if that does not end the gain, 1 % is taken as close enough.
    """
    close = [fit for fit in fits if fit.rms < _GROSS_MISS * fit.signal] or fits[-1:]
    correlated = float(np.median([correlation_length(fit.residuals) for fit in close]))
    best = min(close, key=lambda fit: fit.criterion(correlated))
    if len(best.positions) < len(fits) - 1 and not best.is_comb:
        return best
    return next((fit for fit in close if fit.rms < _SHAPE_ERROR * fit.signal), best)


@dataclass(frozen=True)
class BandSearch:
    """A spectrum on an even, rising axis, and what is assumed about its bands."""

    x: np.ndarray
    y: np.ndarray
    width: float
    model: Model
    width_limits: tuple[float, float]

    def run(self, most: int, *, exactly: bool = False, known: np.ndarray | None = None) -> BandFit:
        """Add bands, to the `known` ones if any, while the information criterion falls.

        With `exactly`, go on to `most` bands whatever it says.
        """
        coarse = self._averaged()
        per_band = 2 if self.model.shared_width else 3
        if not exactly:
            most = min(most, (len(coarse.x) - 2 - self.model.baseline_terms) // per_band)
        first = coarse._maxima[:1] if known is None else known
        best = coarse._fit(first, np.full(len(first), self.width))
        fits = [best]
        while len(fits[-1].positions) < most:
            trials = [coarse._fit(*start, rough=True) for start in coarse._starts(fits[-1])]
            trial = min(trials, key=lambda fit: fit.rms)
            fits.append(coarse._fit(trial.positions, trial.widths))
            if exactly or fits[-1].criterion() < best.criterion():
                best = fits[-1]
            elif best.leaves_noise or len(trial.positions) > len(best.positions) + _PATIENCE:
                break
        counting = not exactly and known is None
        if counting and (not best.leaves_noise or (best.is_comb and len(best.positions) == most)):
            best = _supported(fits[: len(best.positions)])
        if coarse is not self:
            best = self._fit(best.positions, best.widths)
        return self._pruned(best) if counting else best

    def better_model(self, fit: BandFit) -> BandFit | None:
        """Return a fit by another model, with no more bands, if it is decisively better.

        Extra bands can make up for a wrong shape, unequal widths or a baseline so well that
        the residuals show nothing. Up to two of those are changed, one after the other.
        """
        if not (better := self._best_rival(fit)):
            return None
        return self._best_rival(better) or better

    def _best_rival(self, fit: BandFit) -> BandFit | None:
        model, rivals = fit.model, []
        if model.shape == self.model.shape:
            rivals += [model._replace(shape=shape) for shape in SHAPES if shape != model.shape]
        if model.shared_width and len(fit.positions) > 1:
            rivals.append(model._replace(shared_width=False))
        if model.baseline_terms < 2:
            rivals.append(model._replace(baseline_terms=2))
        most = min(len(fit.positions), _MOST_RIVAL_BANDS)
        if len(self.x) < 3 * most + 8 or fit.rms < EXACT * fit.signal:
            return None
        fits = [replace(self, model=rival).run(most) for rival in rivals]
        better = [other for other in fits if other.criterion() < fit.criterion() - _DECISIVE]
        return min(better, key=BandFit.criterion, default=None)

    def simpler_model(self, fit: BandFit) -> BandFit | None:
        """Return a fit with separate widths that is about as good with two bands fewer, or more."""
        most = min(len(fit.positions) - 2, _MOST_RIVAL_BANDS)
        if most < 2 or not fit.model.shared_width or fit.rms < EXACT * fit.signal:
            return None
        models = (fit.model._replace(shape=shape, shared_width=False) for shape in SHAPES)
        best = min(
            (replace(self, model=model).run(most) for model in models), key=BandFit.criterion
        )
        return best if best.criterion() < fit.criterion() + _DECISIVE else None

    @property
    def _step(self) -> float:
        return float(self.x[-1] - self.x[0]) / (len(self.x) - 1)

    def _averaged(self) -> "BandSearch":
        block = int(min(self.width / self._step / _POINTS_PER_WIDTH, len(self.x) / 200))
        if block < 2:
            return self
        kept = len(self.x) // block * block
        x, y = (values[:kept].reshape(-1, block).mean(axis=1) for values in (self.x, self.y))
        return replace(self, x=x, y=y)

    @cached_property
    def _maxima(self) -> np.ndarray:
        y = self.y
        if self.model.baseline_terms:
            baseline = polynomials(self.x, self.model.baseline_terms)
            y = y - baseline @ (baseline.T @ y)
            y = y - np.quantile(y, 0.1)
        if y.max() > 0:
            shape = SHAPES[self.model.shape]
            sharpened = deconvolve(y[None], self.width / self._step, shape, "lucy").sharpened[0]
            if len(maxima := ranked_maxima(self.x, sharpened)):
                return maxima
        return self.x[[y.argmax()]]

    def _fit(self, positions: np.ndarray, widths: np.ndarray, rough: bool = False) -> BandFit:
        return fit_bands(
            self.x,
            self.y,
            self.model,
            Bounded.between(positions, self.x[0], self.x[-1]),
            Bounded.between(widths[:1] if self.model.shared_width else widths, *self.width_limits),
            rough=rough,
        )

    def _starts(self, fit: BandFit) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Yield positions and widths for one band more than a fit has."""
        count = len(fit.positions) + 1
        if len(self._maxima) >= count:
            yield self._maxima[:count], np.full(count, self.width)
        near = np.abs(self.x[:, None] - fit.positions) < fit.widths
        for band in np.argsort(-np.abs(fit.residuals) @ near)[:_MOST_SPLITS]:
            positions = np.r_[fit.positions, fit.positions[band] + self.width / 4]
            positions[band] -= self.width / 4
            yield positions, np.r_[fit.widths, fit.widths[band]]
        yield np.r_[fit.positions, self.x[fit.residuals.argmax()]], np.r_[fit.widths, self.width]

    def _pruned(self, fit: BandFit) -> BandFit:
        """Drop the weakest band while later ones, or the full data, have made it needless."""
        while len(fit.positions) > 1:
            kept = np.argsort(fit.areas)[1:]
            trial = self._fit(fit.positions[kept], fit.widths[kept])
            if trial.criterion() > fit.criterion():
                break
            fit = trial
        return fit


def narrower_width(x: np.ndarray, y: np.ndarray, width: float) -> float | None:
    """Return the width of the Gaussians in a short region, if it is clearly less than `width`."""
    if len(x) < 20 or not y.any():
        return None
    limits = max(width / 5, x[1] - x[0]), 3 * width
    search = BandSearch(x, y, width, GAUSSIANS_ON_A_CUBIC, limits)
    free = search.run(_MOST_NEARBY)
    if free.widths[0] + 2 * free.errors().width[0] > _CLEARLY_NARROWER * width:
        return None
    # Narrow bands side by side can also stand in for one of another shape.
    wide = replace(search, width_limits=(width, limits[1])).run(_MOST_NEARBY)
    clear = wide.rms > 2 * free.rms and wide.criterion() > free.criterion() + _DECISIVE
    return float(free.widths[0]) if clear else None

"""The current data as an analysis wants them, and the way back to a data set.

options = args.options()  # the usage offers [from=X] [to=X]
spectra = current_spectra(engine, options, even=True)
engine.store(spectra.dataset(sharpen(spectra.rows, spectra.step)))
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from gifalike.commands import require
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.sampled import interpolated, is_even
from gifalike.language.arguments import Options

# Text files round their coordinates, so an even grid may stray by this share of a step.
_EVEN_WITHIN = 0.02
_ROUND_OFF = 1e-6  # of a step: a limit that is typed at a point includes it


@dataclass(frozen=True, eq=False)
class Spectra:
    """Real, finite spectra on a strictly rising axis. 1D data are a series of one row."""

    x: np.ndarray
    rows: np.ndarray  # one spectrum a row; never change it in place
    source: Dataset  # the whole data set that they were taken from
    falling: bool  # whether the axis of the source falls
    indices: np.ndarray | None  # of each x in the source, from 0; None after resampling

    @property
    def unit(self) -> str:
        return self.source.axes[-1].coordinate_unit

    @property
    def label(self) -> str:
        return self.source.axes[-1].label

    @property
    def step(self) -> float:
        """The mean distance between points."""
        return float(self.x[-1] - self.x[0]) / max(len(self.x) - 1, 1)

    @property
    def series(self) -> np.ndarray | None:
        """The value of each row, in the order of the rows; None if they were never set."""
        return self.source.axes[0].measured if self.source.dim == 2 else None

    @property
    def series_unit(self) -> str:
        return "" if self.series is None else self.source.axes[0].unit

    @property
    def series_label(self) -> str:
        return "" if self.series is None else self.source.axes[0].label

    def extent(self) -> str:
        """Say how far the axis runs, for a message."""
        return f"{self.x[0]:g} to {self.x[-1]:g} {self.unit}".strip()

    def inside(self, one_end: float | None, other_end: float | None) -> np.ndarray:
        """Mark the points of a region. Two limits come in either order; None is open."""
        return inside(self.x, one_end, other_end, self.unit)

    def not_excluded(self, options: Options) -> np.ndarray:
        """Mark the points outside the regions of `exclude=A,B,C,D`."""
        limits = options.reals("exclude")
        if len(limits) % 2:
            raise GifaError("exclude= takes two limits for each region", "write exclude=326,334")
        kept = np.full(len(self.x), True)
        for one_end, other_end in zip(limits[::2], limits[1::2], strict=True):
            kept &= ~self.inside(one_end, other_end)
        return kept

    def limits(self, options: Options, warn: Callable[[str], None]) -> tuple[float, float]:
        """Return `from=` and `to=` as rising limits within the data, not moved to points."""
        low, high = _ordered(options.real("from", None), options.real("to", None))
        first, last = float(self.x[0]), float(self.x[-1])
        if max(low, first) >= min(high, last):
            self.inside(low, high)
            raise GifaError(f"the region has no width; the data cover {self.extent()}")
        if -np.inf < low < first - self.step or last + self.step < high < np.inf:
            warn(f"the region was cut to the data, which cover {self.extent()}")
        return max(low, first), min(high, last)

    def between(self, one_end: float | None, other_end: float | None) -> "Spectra":
        (kept,) = np.nonzero(self.inside(one_end, other_end))
        part = slice(kept[0], kept[-1] + 1)
        indices = None if self.indices is None else self.indices[part]
        return replace(self, x=self.x[part], rows=self.rows[:, part], indices=indices)

    def made_even(self, notice: Callable[[str], None]) -> "Spectra":
        """Resample an uneven axis to as many even points, and say so."""
        if is_even(self.x, _EVEN_WITHIN):
            return self
        step = f"{self.step:.6g} {self.unit}".strip()
        notice(f"the axis is uneven, so it was resampled to a step of {step}")
        return self.resampled(np.linspace(self.x[0], self.x[-1], len(self.x)))

    def resampled(self, x: np.ndarray) -> "Spectra":
        """Interpolate onto other rising coordinates within the range."""
        check_shape((len(self.rows), len(x)))
        return replace(self, x=x, rows=interpolated(self.x, self.rows, x), indices=None)

    def axis(self, x: np.ndarray | None = None) -> Axis:
        """Make the axis for these coordinates, or for other rising ones, in the old direction."""
        old, size = self.source.axes[-1], self.source.shape[-1]
        if x is None and self.indices is not None and old.listed is None:
            low, high = int(self.indices.min()) + 1, int(self.indices.max()) + 1
            if high - low + 1 == size:
                return old
            if not old.in_time:
                return old.cut(low, high, size)
        x = self.x if x is None else x
        if (
            old.listed is None
            and self.falling
            and not old.in_time
            and len(x) > 1
            and is_even(x, 1e-5)
        ):
            step_hz = (x[-1] - x[0]) / (len(x) - 1) * old.frequency_mhz
            offset_hz = x[0] * old.frequency_mhz - step_hz
            return replace(old, width_hz=float(step_hz * len(x)), offset_hz=float(offset_hz))
        listed = Axis.of(x[::-1] if self.falling else x).listed
        return replace(old, listed=listed, unit=self.unit)

    def dataset(self, rows: np.ndarray, x: np.ndarray | None = None) -> Dataset:
        """Turn processed rows into data of the source's dim and direction.

        Give `x` if the rows lie on other rising coordinates than `self.x`.
        """
        rows = np.atleast_2d(rows)[:, :: -1 if self.falling else 1]
        values = rows[0] if self.source.dim == 1 else rows
        return self.source.with_axis(-1, self.axis(x), values)

    def series_in(self, unit: str, what: str) -> np.ndarray:
        """Return the series values in a unit; with none stated, they are taken to be in it.

        `what` names them in a refusal, such as `mixing times`.
        """
        if self.series is None:
            raise GifaError(f"the {what} are not set", hint="give one for each row with series")
        return units.convert(self.series, self.series_unit or unit, unit)


def _ordered(one_end: float | None, other_end: float | None) -> list[float]:
    return sorted(
        (-np.inf if one_end is None else one_end, np.inf if other_end is None else other_end)
    )


def inside(x: np.ndarray, one_end: float | None, other_end: float | None, unit: str) -> np.ndarray:
    """Mark the coordinates within a region, which must hold some."""
    low, high = _ordered(one_end, other_end)
    slack = _ROUND_OFF * np.ptp(x) / len(x)
    marked = (x >= low - slack) & (x <= high + slack)
    if not marked.any():
        asked = f"between {low:g} and {high:g}"
        if np.isinf(low) or np.isinf(high):
            asked = f"up to {high:g}" if np.isinf(low) else f"from {low:g}"
        unit = f" {unit}".rstrip()
        raise GifaError(
            f"there are no points {asked}{unit}; the data cover {x.min():g} to {x.max():g}{unit}",
            hint="give the limits in axis units, not as point numbers",
        )
    return marked


def spectra_of(data: Dataset, low: float | None = None, high: float | None = None) -> Spectra:
    """Take the spectra of 1D or 2D data, or a region of them."""
    if data.dim == 3:
        raise GifaError("this needs a spectrum or a series, and the data are 3D")
    require.real(data)
    x, rows = data.coordinates(), np.atleast_2d(data.values)
    if not np.isfinite(x).all():
        raise GifaError("the coordinates of the axis are not all finite")
    falling = bool(x[0] > x[-1])
    indices = np.arange(len(x))[:: -1 if falling else 1]
    if not np.all(np.diff(x[indices]) > 0):
        indices = np.argsort(x, kind="stable")
        if len(repeated := x[indices][1:][np.diff(x[indices]) == 0]):
            raise GifaError(
                f"the axis has several points at {repeated[0]:g}",
                hint="resample averages such points",
            )
    # Indexing would lay the rows out by column, which slows all that follows.
    spectra = Spectra(x[indices], rows.take(indices, axis=1), data, falling, indices).between(
        low, high
    )
    if not np.isfinite(spectra.rows).all():
        row, point = np.argwhere(~np.isfinite(spectra.rows))[0]
        place = f"{spectra.x[point]:g} {spectra.unit}".strip()
        raise GifaError(
            f"the value at {place}{f' in row {row + 1}' * (data.dim == 2)} is not a finite number",
            hint="crop to a region without it",
        )
    return spectra


def current_spectra(
    engine: Engine, options: Options | None = None, *, even: bool = False, least: int = 1
) -> Spectra:
    """Take the current spectrum or series, cut to the options `from=` and `to=`.

    With `even`, an uneven axis is resampled, with a notice. Fewer than `least` points are refused.
    """
    options = options or Options({})
    spectra = spectra_of(engine.current, options.real("from", None), options.real("to", None))
    if (count := len(spectra.x)) < least:
        raise GifaError(f"this needs at least {least} points, and {spectra.extent()} has {count}")
    return spectra.made_even(engine.console.notice) if even else spectra


def in_range(spectra: Spectra) -> Spectra:
    """Refuse values whose squares would overflow or vanish."""
    if (largest := np.abs(spectra.rows).max()) and not 1e-100 < largest < 1e100:
        raise GifaError(
            f"values of {largest:.3g} are too extreme to analyse", "scale them with mult"
        )
    return spectra

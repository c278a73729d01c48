"""From a series of NMR spectra to the decay of each signal, with its fit and its doubts."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

import numpy as np

from gifalike.commands.spectra import Spectra, spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column
from gifalike.errors import GifaError, listed
from gifalike.formats.traces import row_names
from gifalike.kernels import decays
from gifalike.language.arguments import Options
from gifalike.plotting.decays import Decays, Signal

_MULTIPLET_HZ = 10.0
_MOST_SIGNALS = 500
_LARGEST_ERROR = 0.25  # of the value


@dataclass(frozen=True)
class Curves:
    """The integral of each signal against the series values."""

    axis: Axis  # of the series
    integrals: np.ndarray  # one signal a row
    regions: Sequence[tuple[float, float, float]]  # the tallest point and the two limits
    spectra: Spectra | None  # None if the data were curves already
    names: Sequence[str] = ()  # of those, if there are several

    def values_in(self, unit: str, what: str) -> np.ndarray:
        if self.axis.listed is None or self.axis.is_numbered:
            raise GifaError(f"the {what} are not known", "give them with series, or in the table")
        values = units.convert(self.axis.listed, self.axis.unit or unit, unit)
        if not np.all(np.abs(values) < 1e12):
            raise GifaError(f"the {what} reach {np.abs(values).max():g} {unit}, which cannot be")
        return values

    def fitted(self, x: np.ndarray, what: str, *, with_level: bool) -> list[Signal]:
        needed = 3 + with_level
        if (count := len(np.unique(x))) < needed:
            raise GifaError(f"the fit needs at least {needed} different {what}, and has {count}")
        return [
            Signal(top, (low, high), y, decays.fit_exponential(x, y, with_level=with_level))
            for (top, low, high), y in zip(self.regions, self.integrals, strict=True)
        ]

    def columns(self) -> list[Column]:
        if self.spectra is None:
            return [Column("name", self.names)] if self.names else []
        by_name = zip(("position", "from", "to"), np.transpose(self.regions), strict=True)
        return [Column(name, values, self.spectra.unit) for name, values in by_name]

    def figure(
        self, x: np.ndarray, x_title: str, signals: list[Signal], found: np.ndarray, title: str
    ) -> Decays:
        """`found` holds the values and their errors."""
        if (spectra := self.spectra) is None:
            return Decays(x, x_title, signals, found[0], found[1], title, None, "", "")
        spectrum = spectra.x, decays.strongest(spectra.rows)
        return Decays(
            x, x_title, signals, found[0], found[1], title, spectrum, spectra.label, spectra.unit
        )


def curves_of(data: Dataset, options: Options) -> Curves:
    if data.axes[-1].in_time:
        raise GifaError("the data are still FIDs", hint="use autoproc first")
    if data.dim == 2 and data.axes[1].names:  # a table of curves that was transposed
        data = data.with_values(data.values.T, data.axes[::-1])
    spectra = spectra_of(data)
    limits = options.real("from", None), options.real("to", None)
    if data.dim == 1 or units.kind(spectra.unit) in ("time", "gradient"):
        if data.axes[-1].listed is None:
            raise GifaError(
                "this needs a series of spectra or a curve, and the data are a spectrum"
            )
        curve = spectra.between(*limits)
        axis = Axis.of(curve.x, curve.unit, curve.label)
        count = len(curve.rows)
        names = row_names(data) or [str(row) for row in range(1, count + 1) if count > 1]
        return Curves(axis, curve.rows, [(np.nan, np.nan, np.nan)] * count, None, names)
    rows = spectra.rows - decays.baseline_levels(spectra.rows)
    spectrum = decays.strongest(rows)
    if limits != (None, None):
        (inside,) = np.nonzero(spectra.inside(*limits))
        regions = [slice(inside[0], inside[-1] + 1)]
    else:
        axis = data.axes[-1]
        hertz_a_point = abs(axis.width_hz) / len(spectrum) if axis.listed is None else np.inf
        regions = decays.signal_regions(spectrum, _MULTIPLET_HZ / hertz_a_point)
    if not 0 < len(regions) <= _MOST_SIGNALS:
        cause = (
            f"there are {len(regions)} signals" if regions else "no signal stands out of the noise"
        )
        raise GifaError(cause, hint="choose a region with from= and to=")
    described = [
        (spectra.x[part][np.abs(spectrum[part]).argmax()], *spectra.x[[part.start, part.stop - 1]])
        for part in regions
    ]
    integrals = np.array([rows[:, part].sum(axis=1) for part in regions])
    return Curves(data.axes[0], integrals, described, spectra)


def rates_of(signals: list[Signal]) -> np.ndarray:
    return np.array([(signal.fit.rate, signal.fit.rate_error) for signal in signals]).T


def doubts(signals: list[Signal], curves: Curves, what: str) -> list[str]:
    causes: dict[str, list[str]] = {}
    for signal, name in zip_longest(signals, curves.names):
        fit = signal.fit
        if np.isnan(fit.rate):
            cause = f"no exponential shows over these {what}"
        elif fit.rate_error > _LARGEST_ERROR * fit.rate:
            cause = f"the error is over {_LARGEST_ERROR:.0%}: too much noise, or unsuitable {what}"
        elif fit.is_bent:
            cause = "one exponential does not fit; signals may overlap"
        else:
            continue
        causes.setdefault(cause, []).append(name or f"{signal.position:.5g}")
    if curves.names:
        return [f"for {listed(names, 'and')}, {cause}" for cause, names in causes.items()]
    if curves.spectra is None:
        return list(causes)
    unit = curves.spectra.unit
    return [f"at {listed(places, 'and')} {unit}, {cause}" for cause, places in causes.items()]

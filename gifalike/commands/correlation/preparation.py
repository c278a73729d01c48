"""From the current series and the options to spectra that are ready to be correlated."""

from dataclasses import dataclass, replace

import numpy as np

from gifalike.commands.companions import blank_rows, named_data, named_spectra, rows_on
from gifalike.commands.spectra import Spectra, in_range, spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.correlation import preparation
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

PREPARATION = (
    "[from=X] [to=X] [blank=FILE] [baseline=none|line] [normalise=none|area] [thin=POINTS]"
)
_REFERENCES = ("mean", "first", "none")


@dataclass(frozen=True, eq=False)
class Series:
    """Prepared spectra on a rising axis, in rising order of the perturbation."""

    spectra: Spectra  # the region as it was taken; it knows the axis
    x: np.ndarray
    rows: np.ndarray
    values: np.ndarray  # of the perturbation; 1, 2, 3... if none were set

    def axis(self) -> Axis:
        return self.spectra.axis(None if len(self.x) == len(self.spectra.x) else self.x)

    def series_axis(self) -> Axis:
        if self.spectra.series is None:
            return Axis.of(self.values, label="Spectrum")
        return Axis.of(self.values, self.spectra.series_unit, self.spectra.series_label)


class Preparer:
    """Applies the options that `correlate`, `delays` and `prepseries` share."""

    def __init__(self, engine: Engine, args: Arguments, options: Options) -> None:
        self.engine, self.args, self.options = engine, args, options
        self.baseline = options.keyword("baseline", ("none", "line"))
        self.normalise = options.keyword("normalise", ("none", "area"))
        self.thin = options.integer("thin", 1, low=1, high=10**9)

    def series(self, least: int, second: bool = False) -> Series:
        """Prepare the current series, or the `second` one that `with=` names."""
        data = self.engine.current
        if second:
            data = named_data(self.engine, self.args, self.options.text("with", ""))
        ends = [self.options.real(name + "2" * second, None) for name in ("from", "to")]
        spectra = in_range(spectra_of(data, *ends))
        if (count := len(spectra.rows)) < least:
            holder = "with= has" if second else "the data have"
            raise GifaError(
                f"this needs a series of at least {least} spectra, and {holder} {count}",
                hint="readseries reads several files as one series",
            )
        if not second:
            spectra = self._without_blank(spectra)
        values = np.arange(1.0, count + 1) if spectra.series is None else spectra.series
        order = np.argsort(values, kind="stable")
        if not np.isfinite(values).all():
            raise GifaError("the series values are not all finite", "set them with series")
        if len(equal := values[order][1:][np.diff(values[order]) <= 1e-12 * np.ptp(values)]):
            raise GifaError(
                f"several spectra have the series value {equal[0]:g}",
                hint="give each its own with series",
            )
        if np.any(np.diff(order) < 0):
            self.engine.console.notice("the spectra were sorted by rising series value")
        x = preparation.averaged(spectra.x, self.thin)
        return Series(spectra, x, self._treated(spectra)[order], values[order])

    def reference(self, default: str) -> str:
        """Return `mean`, `first`, `none` or the default, or else the name of a file."""
        word = self.options.text("reference", default)
        if word.lower() in (*_REFERENCES, "data", default):
            return word.lower()
        if not self.args.interpreter.resolve(word).exists():
            raise GifaError(f"the reference must be mean, first, none or a file, not '{word}'")
        return word

    def without_reference(self, series: Series, reference: str) -> Series:
        rows = series.rows
        if reference in ("mean", "first"):
            rows = rows - rows[0]  # first, so that spectra that are all alike leave exactly zero
            rows -= rows.mean(axis=0) * (reference == "mean")
        elif reference != "none":
            given = self._without_blank(self._given_reference(series.spectra))
            rows = rows - self._treated(given)
        return replace(series, rows=rows)

    def settings(self, series: Series, reference: str) -> dict[str, float | str]:
        return {
            "reference": reference,
            "from": series.spectra.x[0],
            "to": series.spectra.x[-1],
            "blank": self.options.text("blank", "none"),
            "baseline": self.baseline,
            "normalise": self.normalise,
            "thin": self.thin,
        }

    def _without_blank(self, spectra: Spectra) -> Spectra:
        if "blank" not in self.options:
            return spectra
        blank = named_spectra(self.engine, self.args, self.options, "blank", spectra)
        return replace(spectra, rows=spectra.rows - blank_rows(self.engine, spectra, blank))

    def _treated(self, spectra: Spectra) -> np.ndarray:
        rows = spectra.rows
        if len(spectra.x) < 3 and (self.baseline, self.normalise) != ("none", "none"):
            raise GifaError(f"a baseline or an area needs 3 points, not {len(spectra.x)}")
        if self.baseline == "line":
            rows = preparation.without_baseline(spectra.x, rows)
        if self.normalise == "area":
            rows = preparation.with_unit_area(spectra.x, rows)
        return preparation.averaged(rows, self.thin)

    def _given_reference(self, spectra: Spectra) -> Spectra:
        other = named_spectra(self.engine, self.args, self.options, "reference", spectra)
        if len(other.rows) > 1:
            raise GifaError(f"the reference must be one spectrum, not {len(other.rows)}")
        return replace(spectra, rows=rows_on(self.engine, spectra, other, "reference"))


def evenly_spaced(engine: Engine, *all_series: Series) -> list[Series]:
    """Bring one series, or two, onto one even grid of the perturbation."""
    first, last = all_series[0], all_series[-1]
    if first.spectra.series is None or last.spectra.series is None:
        if len(first.values) != len(last.values):
            raise GifaError(
                f"the series have {len(first.values)} and {len(last.values)} spectra",
                hint="with series values for both, they are matched by those",
            )
        known = last if first.spectra.series is None else first
        if known.spectra.series is not None and np.any(np.diff(known.spectra.series) < 0):
            raise GifaError("one series is out of order, and the other has no series values")
        scales = [known.values] * len(all_series)
    else:
        unit = first.spectra.series_unit or last.spectra.series_unit
        scales = [units.convert(s.values, s.spectra.series_unit or unit, unit) for s in all_series]
    low, high = max(values[0] for values in scales), min(values[-1] for values in scales)
    if low >= high:
        raise GifaError("the two series have no range of series values in common")
    grid = np.linspace(low, high, max(map(len, scales)))
    if not all(preparation.lie_on(values, grid) for values in scales):
        fault = "are uneven" if len(all_series) == 1 else "are uneven or differ"
        engine.console.notice(
            f"the series values {fault}, so the spectra were resampled to {len(grid)} even values "
            f"from {low:g} to {high:g} {first.spectra.series_unit}".strip()
        )
    return [
        replace(series, rows=preparation.resampled(values, series.rows, grid), values=grid)
        for series, values in zip(all_series, scales, strict=True)
    ]


@command(
    f"prepseries [reference=none|first|mean|FILE] {PREPARATION}",
    origin=Origin.NEW,
    example="simseries examples/synthetase.csv  prepseries baseline=line reference=first",
)
def prepseries(engine: Engine, args: Arguments) -> None:
    """Replace a series by its spectra as `correlate` and `delays` prepare them.

    In order: subtract the blank, cut out the region, subtract the line through its
    ends, scale each spectrum to unit area, average `thin=` neighbours, sort by series value, and
    subtract the reference. A given reference is prepared like the spectra. For FILE, `data`
    means the DATA buffer.
    """
    preparer = Preparer(engine, args, args.options())
    series = preparer.without_reference(preparer.series(least=2), preparer.reference("none"))
    source = series.spectra.source
    rows = series.rows[:, :: -1 if series.spectra.falling else 1]
    along = source.axes[0] if series.spectra.series is None else series.series_axis()
    engine.store(source.with_values(rows, (along, series.axis())))

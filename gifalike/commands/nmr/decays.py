"""Relaxation times and diffusion coefficients from a series of spectra."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from gifalike.commands.results.report import report
from gifalike.commands.spectra import Spectra, spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.formats.nmr_common import is_numbered
from gifalike.kernels import decays
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.decays import Decays, Signal

_MULTIPLET_HZ = 10.0
_MOST_SIGNALS = 500
_LARGEST_ERROR = 0.25  # of the value
_TIMES = {"low": 1e-9, "high": 1e3}  # seconds
# Gyromagnetic ratios in 1e6 rad/s/T; their signs do not matter here.
_GAMMAS = {
    "1H": 267.522, "2H": 41.066, "7Li": 103.977, "11B": 85.847, "13C": 67.283, "15N": 27.126,
    "17O": 36.281, "19F": 251.815, "23Na": 70.808, "27Al": 69.763, "29Si": 53.190, "31P": 108.394,
    "129Xe": 74.521, "133Cs": 35.333,
}  # fmt: skip


@dataclass(frozen=True)
class _Curves:
    """The integral of each signal against the series values."""

    axis: Axis  # of the series
    integrals: np.ndarray  # one signal a row
    regions: Sequence[tuple[float, float, float]]  # the tallest point and the two limits
    spectra: Spectra | None  # None if the data were a single curve

    def values_in(self, unit: str, what: str) -> np.ndarray:
        if self.axis.listed is None or is_numbered(self.axis):
            raise GifaError(f"the {what} are not known", hint="give one for each row with series")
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
            return []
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


@command(
    "relaxation [model=auto|recovery|decay] [from=X] [to=X] [loop=SECONDS]",
    origin=Origin.NEW,
    example="examples/recovery  autoproc  relaxation",
)
def relaxation(engine: Engine, args: Arguments) -> None:
    """Fit a relaxation time to each signal of a series whose values are delays.

    A recovery, after inversion or saturation, gives T1 from A + B exp(-t/T). A decay gives T2
    and the like from B exp(-t/T). By default the data choose. The signals are found and
    integrated; `from=` and `to=` choose one region instead. If the series counts loops, as in a
    CPMG, `loop=` is the time of one. 1D data are taken as a single curve.

    Results, one a signal: position, from, to, time, time_error, rate, rate_error; and count.
    """
    options = args.options()
    model = options.keyword("model", ("auto", "recovery", "decay"))
    loop = options.real("loop", None, **_TIMES)
    curves = _curves_of(engine.current, options)
    if loop is None and curves.axis.label == "Count" and not curves.axis.unit:
        raise GifaError(
            "the series counts loops", hint="give the time of one, in seconds, as loop="
        )
    if loop is not None and curves.axis.unit:
        raise GifaError(f"loop= is for counts, and the series is in {curves.axis.unit}")
    delays = curves.values_in("s", "delays") * (loop or 1)
    if delays.min() < 0:
        raise GifaError(f"a delay cannot be negative, and one is {delays.min():g} s")
    if model == "auto":
        model = "recovery" if _recovers(engine.current, delays, curves.integrals) else "decay"
    signals = curves.fitted(delays, "delays", with_level=model == "recovery")
    rates, errors = _rates(signals)
    times = np.array([1 / rates, errors / rates**2])
    columns = [
        Column("time", times[0], "s"),
        Column("time_error", times[1], "s"),
        Column("rate", rates, "1/s"),
        Column("rate_error", errors, "1/s"),
    ]
    name = "T1" if model == "recovery" else "Decay time"
    result = Result(
        "relaxation",
        "Relaxation times from " + ("a recovery (T1)" if model == "recovery" else "a decay"),
        [Quantity("count", len(signals))],
        [Table("Signals, with standard errors", curves.columns() + columns)],
        _doubts(signals, curves, "delays"),
        {"model": model, **options.given},
        curves.figure(delays, "Delay (s)", signals, times, f"{name} (s)").draw,
    )
    report(engine, result)


@command(
    "diffusion [from=X] [to=X] [delta=SECONDS] [bigdelta=SECONDS] [tau=SECONDS] [nucleus=NAME]",
    origin=Origin.NEW,
    example="examples/gradients  autoproc  diffusion delta=0.002 bigdelta=0.1 nucleus=1H",
)
def diffusion(engine: Engine, args: Arguments) -> None:
    """Fit a diffusion coefficient to each signal of a series whose values are gradients.

    A signal falls as exp(-D (γ g δ)² (Δ - δ/3 - τ/2)). The gradients g are in G/cm unless the
    series has a unit, and include the factor for their shape. `delta=` is the length δ of a
    pulse, or of both of a bipolar pair, `tau=` the gap τ in such a pair, and `bigdelta=` the
    diffusion time Δ. They and the nucleus come with Bruker data; check the values printed.
    The signals are found and integrated; `from=` and `to=` choose one region instead.

    Results, one a signal: position, from, to, diffusion, diffusion_error. For all together:
    count, mean_diffusion and mean_diffusion_error (weighted), delta, bigdelta, tau.
    """
    data, options = engine.current, args.options()
    curves = _curves_of(data, options)
    gradients = units.convert(curves.values_in("G/cm", "gradients"), "G/cm", "T/m")
    timing, source = _timing(data.metadata.get("diffusion", {}), options)
    nucleus = options.text("nucleus", data.axes[-1].label if data.dim == 2 else "")
    gamma = {name.lower(): value for name, value in _GAMMAS.items()}.get(nucleus.lower())
    if gamma is None:
        cause = f"the nucleus {nucleus} is not known" if nucleus else "the data name no nucleus"
        raise GifaError(cause, hint=f"add nucleus= and one of {listed(_GAMMAS)}")
    weights = decays.diffusion_weights(gradients, gamma * 1e6, *timing.values())
    signals = curves.fitted(weights, "gradients", with_level=False)
    found = _rates(signals)
    mean, mean_error = _weighted_mean(*found)
    quantities = [
        Quantity("count", len(signals)),
        Quantity("mean_diffusion", mean, "m2/s"),
        Quantity("mean_diffusion_error", mean_error, "m2/s"),
        *(Quantity(name, seconds, "s") for name, seconds in timing.items()),
    ]
    columns = [Column("diffusion", found[0], "m2/s"), Column("diffusion_error", found[1], "m2/s")]
    if source:
        engine.console.notice(f"the timing is from {source}")
    result = Result(
        "diffusion",
        f"Diffusion coefficients, for {nucleus}",
        quantities,
        [Table("Signals, with standard errors", curves.columns() + columns)],
        _doubts(signals, curves, "gradients"),
        {**options.given, "nucleus": nucleus, **timing},
        curves.figure(weights, "b (s/m²)", signals, found, "D (m²/s)").draw,
    )
    report(engine, result)


def _curves_of(data: Dataset, options: Options) -> _Curves:
    if data.axes[-1].in_time:
        raise GifaError("the data are still FIDs", hint="use autoproc first")
    spectra = spectra_of(data)
    limits = options.real("from", None), options.real("to", None)
    if data.dim == 1:
        if data.axes[0].listed is None:
            raise GifaError(
                "this needs a series of spectra or a curve, and the data are a spectrum"
            )
        curve = spectra.between(*limits)
        axis = Axis.of(curve.x, curve.unit, curve.label)
        return _Curves(axis, curve.rows, [(np.nan, np.nan, np.nan)], None)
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
    return _Curves(data.axes[0], integrals, described, spectra)


def _recovers(data: Dataset, delays: np.ndarray, integrals: np.ndarray) -> bool:
    """A decay starts at its largest and ends near zero; a recovery grows, or changes its sign."""
    if str(data.metadata.get("pulse_program")).lower().startswith(("t1ir", "satrec")):
        return True
    curve = integrals[np.abs(integrals).max(axis=1).argmax()]
    first, last = curve[[delays.argmin(), delays.argmax()]] / (np.abs(curve).max() or 1)
    return bool(abs(last) > abs(first) or first * last < -0.1)


def _timing(stored: Mapping[str, float | str], options: Options) -> tuple[dict[str, float], str]:
    """Return δ, Δ and τ in that order, and where those that the user did not give are from."""
    timing = {}
    for name, what in (("delta", "length of the gradient pulse"), ("bigdelta", "diffusion time")):
        timing[name] = options.real(name, float(stored.get(name, 0)), low=1e-9, high=100)
        if not timing[name]:
            raise GifaError(f"the {what} is not known", hint=f"give it, in seconds, as {name}=")
    timing["tau"] = options.real("tau", float(stored.get("tau", 0)), low=0, high=100)
    if timing["bigdelta"] < timing["delta"] + timing["tau"]:
        raise GifaError(
            f"the diffusion time of {timing['bigdelta']:g} s is shorter than the gradient pulse"
            f" of {timing['delta'] + timing['tau']:g} s",
            hint="the times are in seconds",
        )
    from_file = any(name in stored and name not in options for name in timing)
    return timing, str(stored.get("source", "")) if from_file else ""


def _rates(signals: list[Signal]) -> np.ndarray:
    return np.array([(signal.fit.rate, signal.fit.rate_error) for signal in signals]).T


def _weighted_mean(values: np.ndarray, errors: np.ndarray) -> tuple[float, float]:
    """The error grows if the values differ by more than their own errors allow."""
    known = np.isfinite(values)
    if not known.any():
        return np.nan, np.nan
    values = values[known]
    weights = np.maximum(errors[known], 1e-12 * values) ** -2.0
    mean = np.average(values, weights=weights)
    excess = np.sum(weights * (values - mean) ** 2) / max(len(values) - 1, 1)
    return float(mean), float(np.sqrt(max(excess, 1) / weights.sum()))


def _doubts(signals: list[Signal], curves: _Curves, what: str) -> list[str]:
    causes: dict[str, list[str]] = {}
    for signal in signals:
        fit = signal.fit
        if np.isnan(fit.rate):
            cause = f"no exponential shows over these {what}"
        elif fit.rate_error > _LARGEST_ERROR * fit.rate:
            cause = f"the error is over {_LARGEST_ERROR:.0%}: too much noise, or unsuitable {what}"
        elif fit.is_bent:
            cause = "one exponential does not fit; signals may overlap"
        else:
            continue
        causes.setdefault(cause, []).append(f"{signal.position:.5g}")
    if curves.spectra is None:
        return list(causes)
    unit = curves.spectra.unit
    return [f"at {listed(places, 'and')} {unit}, {cause}" for cause, places in causes.items()]

"""Relaxation times from a series of spectra."""

import numpy as np

from gifalike.commands.nmr.curves import curves_of, doubts, rates_of
from gifalike.commands.results.report import report
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_TIMES = {"low": 1e-9, "high": 1e3}  # seconds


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
    CPMG, `loop=` is the time of one. 1D data are taken as a single curve, and a table of delays
    as a curve in each further column.

    Results, one a signal: position, from and to (or name), time, time_error, rate, rate_error;
    and count.
    """
    options = args.options()
    model = options.keyword("model", ("auto", "recovery", "decay"))
    loop = options.real("loop", None, **_TIMES)
    curves = curves_of(engine.current, options)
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
    rates, errors = rates_of(signals)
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
        doubts(signals, curves, "delays"),
        {"model": model, **options.given},
        curves.figure(delays, "Delay (s)", signals, times, f"{name} (s)").draw,
    )
    report(engine, result)


def _recovers(data: Dataset, delays: np.ndarray, integrals: np.ndarray) -> bool:
    """A decay starts at its largest and ends near zero; a recovery grows, or changes its sign."""
    if str(data.metadata.get("pulse_program")).lower().startswith(("t1ir", "satrec")):
        return True
    curve = integrals[np.abs(integrals).max(axis=1).argmax()]
    first, last = curve[[delays.argmin(), delays.argmax()]] / (np.abs(curve).max() or 1)
    return bool(abs(last) > abs(first) or first * last < -0.1)

"""Diffusion coefficients from a series of spectra."""

from collections.abc import Mapping

import numpy as np

from gifalike.commands.nmr.curves import curves_of, doubts, rates_of
from gifalike.commands.results.report import report
from gifalike.data import units
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.kernels import decays
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

# Gyromagnetic ratios in 1e6 rad/s/T; their signs do not matter here.
_GAMMAS = {
    "1H": 267.522, "2H": 41.066, "7Li": 103.977, "11B": 85.847, "13C": 67.283, "15N": 27.126,
    "17O": 36.281, "19F": 251.815, "23Na": 70.808, "27Al": 69.763, "29Si": 53.190, "31P": 108.394,
    "129Xe": 74.521, "133Cs": 35.333,
}  # fmt: skip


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
    curves = curves_of(data, options)
    gradients = units.convert(curves.values_in("G/cm", "gradients"), "G/cm", "T/m")
    timing, source = _timing(data.metadata.get("diffusion", {}), options)
    nucleus = options.text("nucleus", data.axes[-1].label if curves.spectra else "")
    gamma = {name.lower(): value for name, value in _GAMMAS.items()}.get(nucleus.lower())
    if gamma is None:
        cause = f"the nucleus {nucleus} is not known" if nucleus else "the data name no nucleus"
        raise GifaError(cause, hint=f"add nucleus= and one of {listed(_GAMMAS)}")
    weights = decays.diffusion_weights(gradients, gamma * 1e6, *timing.values())
    signals = curves.fitted(weights, "gradients", with_level=False)
    found = rates_of(signals)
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
        doubts(signals, curves, "gradients"),
        {**options.given, "nucleus": nucleus, **timing},
        curves.figure(weights, "b (s/m²)", signals, found, "D (m²/s)").draw,
    )
    report(engine, result)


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

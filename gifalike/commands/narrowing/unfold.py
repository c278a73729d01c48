"""Fitting an unfolding curve."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from gifalike.commands import bands, require
from gifalike.commands.results.report import report
from gifalike.commands.spectra import spectra_of
from gifalike.data import units
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.statistics import is_structured, rms
from gifalike.kernels.bands.unfolding import TRANSITION, Unfolding, fit_by_baselines, fit_unfolding
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.narrowing import draw_unfolding

_USES = {
    "folded": ("baselines",),
    "unfolded": ("baselines",),
    "states": ("global",),
    "slopes": ("global",),
}
_MOST_MOLAR = 100
_LEAST_FOR_THREE = 12  # concentrations


@command(
    "unfold [at=X] [states=auto|2|3] [slopes=yes|no] [method=global|baselines] [folded=LIST] "
    "[unfolded=LIST] [temperature=KELVIN] [from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/denaturation  unfold at=330",
)
def unfold(engine: Engine, args: Arguments) -> None:
    """Fit unfolding by a denaturant: a 1D curve, or a series of spectra at the position `at=`.

    Concentrations, in any order and molar unit, are the axis of the curve or the series values;
    `from=` and `to=` choose among them. The free energy is ΔG = delta_g - m_value × concentration,
    at `temperature=` (298.15 K).

    `global` fits all parameters at once, for two states and for three. Unless `states=` says
    which, three are kept if they have the lower Bayesian information criterion and the data
    determine both transitions. Baselines slope, but those of three states only if level ones do
    not fit; `slopes=` overrides that. `baselines` is the published method: it fits lines to the
    ranges `folded=0,1.6` and `unfolded=4,6` (one number leaves the outer end open), and
    regresses ΔG where 10 to 90 % is unfolded.

    Results: states, rms; for each transition midpoint, m_value and delta_g, with midpoint_error,
    m_value_error and delta_g_error; for each state intercept and slope; for each point
    concentration, signal, fitted, unfolded (per cent).
    """
    options = args.options()
    ranges = "folded" in options or "unfolded" in options
    method = options.keyword("method", ("global", "baselines"), "baselines" if ranges else "global")
    bands.check_options(options, "method", method, _USES)
    kelvin = options.real("temperature", 298.15)
    if not 200 <= kelvin <= 450:
        raise GifaError(f"the temperature must be from 200 to 450 K, not {kelvin:g}", "give kelvin")
    given, unit, y, name = _curve(engine, options)
    molar = units.convert(given, unit, "mol/L")
    if molar.min() < 0 or molar.max() > _MOST_MOLAR:
        raise GifaError(
            f"{molar.min():g} to {molar.max():g} mol/L cannot be concentrations of a denaturant",
            hint="a series of spectra needs at=; another unit must be stated",
        )
    if method == "global":
        fit = _best_fit(molar, y, kelvin, options)
    else:
        folded, unfolded = (_range(given, options, end) for end in ("folded", "unfolded"))
        fit = fit_by_baselines(molar, y, kelvin, folded, unfolded)
    quantities = [Quantity("states", fit.states), Quantity("rms", rms(fit.residuals))]
    report(
        engine,
        Result(
            "unfold", "Unfolding", quantities, _tables(fit), list(_doubts(fit)),
            options.given | {"method": method, "temperature": kelvin},
            partial(draw_unfolding, fit, name),
        ),
    )  # fmt: skip


def _curve(engine: Engine, options: Options) -> tuple[np.ndarray, str, np.ndarray, str]:
    """Return rising concentrations, their unit, the signal and its name."""
    data, at = require.dim(engine, 1, 2), options.real("at", None)
    require.real(data)
    axis, name = data.axes[0], data.quantity or "Signal"
    if (at is None) != (data.dim == 1):
        raise GifaError("a series needs at=" if at is None else "at= needs a series, in dim 2")
    if axis.listed is None:
        hint = "read a table of concentration and signal" if at is None else "set them with series"
        raise GifaError("the data have no concentrations", hint)
    if axis.unit and units.kind(axis.unit) != "concentration":
        raise GifaError(f"this needs molar concentrations of a denaturant, not {axis.unit}")
    y = data.values
    if at is not None:
        x = data.coordinates()
        if not x.min() <= at <= x.max():
            bands.check_inside([at], spectra_of(data))
        near = np.sort(x[np.argsort(np.abs(x - at))[:3]])
        spectra = spectra_of(data, near[0], near[-1])
        y = np.array([np.interp(at, spectra.x, row) for row in spectra.rows])
        name += f" at {bands.measure(at, spectra)}"
    low, high = sorted((options.real("from", -np.inf), options.real("to", np.inf)))
    order = np.argsort(axis.listed, kind="stable")
    order = order[(axis.listed[order] >= low - 1e-9) & (axis.listed[order] <= high + 1e-9)]
    if len(order) < 5:
        raise GifaError(
            f"a transition needs at least 5 points, and there are {len(order)}",
            hint=f"the concentrations run from {axis.listed.min():g} to {axis.listed.max():g}",
        )
    if not np.isfinite(y[order]).all():
        raise GifaError("the signal is not a finite number at every concentration")
    if np.ptp(y[order]) <= 1e-12 * np.abs(y[order]).max():
        raise GifaError("the signal is the same at every concentration")
    return axis.listed[order], axis.unit or "mol/L", y[order], name


def _range(concentrations: np.ndarray, options: Options, name: str) -> np.ndarray:
    ends = options.reals(name)
    if len(ends) not in (1, 2):
        raise GifaError(f"method=baselines needs {name}=, with one limit or two")
    low, high = sorted([*ends, -np.inf if name == "folded" else np.inf][:2])
    return (concentrations >= low - 1e-9) & (concentrations <= high + 1e-9)


def _best_fit(molar: np.ndarray, y: np.ndarray, kelvin: float, options: Options) -> Unfolding:
    states, concentrations = options.keyword("states", ("auto", "2", "3")), len(set(molar))
    fitted = partial(fit_unfolding, molar, y, kelvin)
    candidates = [] if states == "3" else [fitted(2, options.yes("slopes", True))]
    if states == "3" or (states == "auto" and concentrations >= _LEAST_FOR_THREE):
        threes = [fitted(3, options.yes("slopes", False))]
        misses = is_structured(threes[0].residuals, np.ptp(y))
        if misses and "slopes" not in options and concentrations >= _LEAST_FOR_THREE:
            threes.append(fitted(3, True))
        candidates += [fit for fit in threes if states == "3" or fit.is_determined()]
    return min(candidates, key=lambda fit: fit.criterion)


def _tables(fit: Unfolding) -> list[Table]:
    columns = []
    for name, values, errors, unit in zip(
        ("midpoint", "m_value", "delta_g"),
        (fit.midpoints, fit.m_values, fit.free_energies),
        fit.errors,
        ("mol/L", "kJ/mol per mol/L", "kJ/mol"),
        strict=True,
    ):
        columns += [Column(name, values, unit), Column(f"{name}_error", errors, unit)]
    names = ["folded", *["intermediate"] * (fit.states - 2), "unfolded"]
    intercepts, slopes = fit.baselines.T
    points = [
        Column("concentration", fit.denaturant, "mol/L"),
        Column("signal", fit.y),
        Column("fitted", fit.curve(fit.denaturant)),
        Column("unfolded", 100 * fit.fractions(fit.denaturant)[:, -1], "%"),
    ]
    states = [Column("state", names), Column("intercept", intercepts), Column("slope", slopes)]
    return [Table("Curve", points), Table("Baselines", states), Table("Transitions", columns)]


def _doubts(fit: Unfolding) -> Iterator[str]:
    if not fit.beats_smooth_curve():
        yield "a plain parabola fits about as well, so the data show no clear transition"
    if not fit.converged:
        yield "the fit did not converge, or ended on a limit"
    progress, (early, late) = fit.progress(), TRANSITION
    for midpoint, part in zip(fit.midpoints, progress.T, strict=True):
        if (count := np.sum((part > early) & (part < late))) < 3:
            yield f"the transition at {midpoint:.3g} mol/L holds {count} of the points, and needs 3"
    for state, on_baseline in (
        ("folded", progress[:, 0] < early),
        ("unfolded", progress[:, -1] > late),
    ):
        if on_baseline.sum() < 3:
            yield f"fewer than 3 points lie on the {state} baseline"
    if np.any(np.diff(fit.midpoints) <= 0):
        yield "the intermediate never prevails, so the two transitions are not told apart"
    if np.any(fit.errors[2] > fit.free_energies / 3):
        yield "the free energy is uncertain by more than a third"
    if is_structured(fit.residuals, np.ptp(fit.y)):
        yield "the residuals are not plain noise, so the model does not describe the curve"

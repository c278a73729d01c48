"""Fitting an unfolding curve."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.commands.unfolding.curve import KELVIN_RANGE, Curve, current_curve
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import unfolding
from gifalike.kernels.fit_statistics import EXACT, is_structured, rms
from gifalike.kernels.unfolding import DECISIVE, TRANSITION, Denaturant, Heat, Law, Unfolding
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import Labels
from gifalike.plotting.unfolding import draw_unfolding

_USES = dict.fromkeys(("folded", "unfolded"), ("baselines",))
_USES |= dict.fromkeys(("states", "slopes", "heat_capacity"), ("global",))
_LEAST_FOR_THREE = 12  # different points


@command(
    "unfold [at=X] [states=auto|2|3] [slopes=yes|no] [method=global|baselines] [folded=LIST] "
    "[unfolded=LIST] [temperature=KELVIN] [heat_capacity=X] [from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/denaturation  unfold at=330",
)
def unfold(engine: Engine, args: Arguments) -> None:
    """Fit unfolding by a denaturant or by heat: a 1D curve, or a series at the position `at=`.

    Concentrations in any molar unit, or temperatures in °C or K, are the axis of the curve or the
    series values, in any order; `from=` and `to=` choose among them. delta_g is the free energy
    of unfolding without denaturant at `temperature=` (298.15 K). With a denaturant,
    ΔG = delta_g - m_value × concentration. A melt gives the enthalpy delta_h at its midpoint;
    its delta_g is too high unless `heat_capacity=` gives ΔCp in kJ/(mol K).

    `global` fits all parameters at once, for two states and for three. Unless `states=` says
    which, three are kept if they lower the Bayesian information criterion by 6 and the data
    determine both transitions. Baselines slope, but those of three states only if level ones do
    not fit; `slopes=` overrides that. `baselines` is the published method: it fits lines to the
    ranges `folded=0,1.6` and `unfolded=4,6` (one number leaves the outer end open), and
    regresses ΔG where 10 to 90 % is unfolded.

    Results: states, rms; for each transition midpoint, m_value or delta_h, and delta_g, each also
    with _error; for each state intercept and slope; for each point concentration or temperature,
    signal, fitted, unfolded (per cent), which `results` prints.
    """
    options = args.options()
    ranges = "folded" in options or "unfolded" in options
    method = options.keyword("method", ("global", "baselines"), "baselines" if ranges else "global")
    check_options(options, "method", method, _USES)
    curve = current_curve(engine, options)
    law = _law(curve, options)
    if method == "global":
        fit = _best_fit(curve, law, options)
    else:
        folded, unfolded = (_range(curve.given, options, end) for end in ("folded", "unfolded"))
        fit = unfolding.fit_by_baselines(curve.x, curve.y, law, folded, unfolded)
    if curve.thermal and "heat_capacity" not in options:
        engine.console.notice("delta_g is an upper limit, since no heat_capacity= was given")
    quantities = [Quantity("states", fit.states), Quantity("rms", rms(fit.residuals))]
    labels = Labels("Temperature" if curve.thermal else "Denaturant", curve.unit, curve.signal)
    report(
        engine,
        Result(
            "unfold", "Unfolding", quantities, _tables(fit, curve), list(_doubts(fit, curve)),
            options.given | {"method": method, "temperature": law.kelvin},
            partial(draw_unfolding, fit, labels, curve.zero),
        ),
    )  # fmt: skip


def _law(curve: Curve, options: Options) -> Law:
    kelvin, (low, high) = options.real("temperature", 298.15), KELVIN_RANGE
    if not low <= kelvin <= high:
        raise GifaError(
            f"the temperature must be from {low} to {high} K, not {kelvin:g}", "give kelvin"
        )
    if curve.thermal:
        return Heat(kelvin, options.real("heat_capacity", 0.0, low=-100, high=100))
    if "heat_capacity" in options:
        raise GifaError("the option heat_capacity= is for a curve along temperature, in °C or K")
    return Denaturant(kelvin)


def _range(given: np.ndarray, options: Options, name: str) -> np.ndarray:
    ends = options.reals(name)
    if len(ends) not in (1, 2):
        raise GifaError(f"method=baselines needs {name}=, with one limit or two")
    low, high = sorted([*ends, -np.inf if name == "folded" else np.inf][:2])
    return (given >= low - 1e-9) & (given <= high + 1e-9)


def _best_fit(curve: Curve, law: Law, options: Options) -> Unfolding:
    states = options.keyword("states", ("auto", "2", "3"))
    enough = len(np.unique(curve.x)) >= _LEAST_FOR_THREE
    fitted = partial(unfolding.fit_unfolding, curve.x, curve.y, law)
    candidates = [] if states == "3" else [fitted(2, options.yes("slopes", True))]
    exact = any(rms(fit.residuals) < EXACT * np.ptp(curve.y) for fit in candidates)
    if states == "3" or (states == "auto" and enough and not exact):
        threes = [fitted(3, options.yes("slopes", False))]
        misses = is_structured(threes[0].residuals, np.ptp(curve.y))
        if misses and "slopes" not in options and enough:
            threes.append(fitted(3, True))
        candidates += [fit for fit in threes if states == "3" or fit.is_determined()]
    return min(candidates, key=lambda fit: fit.criterion + DECISIVE * fit.states)


def _tables(fit: Unfolding, curve: Curve) -> list[Table]:
    strength = ("m_value", f"kJ/mol per {curve.unit or 'unit'}")
    named = [("midpoint", curve.unit), ("delta_h", "kJ/mol") if curve.thermal else strength]
    figures, columns = fit.figures - [[curve.zero], [0], [0]], []
    for (name, unit), values, errors in zip(
        [*named, ("delta_g", "kJ/mol")], figures, fit.errors, strict=True
    ):
        columns += [Column(name, values, unit), Column(f"{name}_error", errors, unit)]
    points = [
        Column("temperature" if curve.thermal else "concentration", fit.x - curve.zero, curve.unit),
        Column("signal", fit.y),
        Column("fitted", fit.curve(fit.x)),
        Column("unfolded", 100 * fit.fractions(fit.x)[:, -1], "%"),
    ]
    states = [
        Column("state", fit.state_names),
        Column("intercept", fit.levels(np.array([curve.zero]))[0]),
        Column("slope", fit.baselines[:, 1]),
    ]
    return [
        Table("Transitions", columns),
        Table("Baselines", states),
        Table("Curve", points, is_detail=True),
    ]


def _doubts(fit: Unfolding, curve: Curve) -> Iterator[str]:
    yield from curve.doubts
    if not fit.beats_smooth_curve():
        yield "a plain parabola fits about as well, so the data show no clear transition"
    if not fit.converged:
        yield "the fit did not converge, or ended on a limit"
    progress, (early, late) = fit.progress(), TRANSITION
    for midpoint, part in zip(fit.midpoints, progress.T, strict=True):
        if (count := np.sum((part > early) & (part < late))) < 3:
            place = f"{midpoint - curve.zero:.3g} {curve.unit}".strip()
            yield f"the transition at {place} holds {count} of the points, and needs 3"
    for state, on_baseline in (
        ("folded", progress[:, 0] < early),
        ("unfolded", progress[:, -1] > late),
    ):
        if on_baseline.sum() < 3:
            yield f"fewer than 3 points lie on the {state} baseline"
    if np.any(np.diff(fit.midpoints) <= 0):
        yield "the intermediate never prevails, so the two transitions are not told apart"
    if np.any(fit.errors[2] > np.abs(fit.figures[2]) / 3):
        yield "the free energy is uncertain by more than a third"
    if is_structured(fit.residuals, np.ptp(fit.y)):
        yield "the residuals are not plain noise, so the model does not describe the curve"

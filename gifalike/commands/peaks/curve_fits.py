"""Fitting exponentials and formulas to the 1D data, and minimising a formula."""

from collections.abc import Callable
from functools import partial

import numpy as np

from gifalike.commands import require
from gifalike.commands.formula import evaluate_formula
from gifalike.commands.peaks.fit_report import (
    assign_numbered,
    doubts,
    required_noise,
    tab_for,
    window_weights,
)
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError, listed, quoted
from gifalike.kernels.peaks import curves
from gifalike.kernels.peaks.marquardt import Fit, judge
from gifalike.kernels.peaks.minimising import minimum
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.language.values import as_value, read_number
from gifalike.plotting.fits import draw_curve_fit

Curve = Callable[[np.ndarray, np.ndarray], np.ndarray]  # of x and the parameters

MOST_PARAMETERS = 100

_DRAWN_POINTS = 300
_DECAY = """dim 1  chsize 4  setval 1 0.1  setval 2 0.5  setval 3 1  setval 4 2  put tab
setval 1 8.6  setval 2 4.8  setval 3 2.2  setval 4 0.5  noise 0.05 """


@command("fitexp TERMS", example=f"{_DECAY} fitexp 1  print ($p2; $dp2)")
def fitexp(engine: Engine, args: Arguments) -> None:
    """Fit `$p1*exp(-$p2*x) + $p3*exp(-$p4*x) + ...` to the 1D data, with x from TAB.

    The rates are never negative. All else is as for `fitgene`.
    """
    start = _start(engine, args, 2 * args.integer("terms", 1, low=1, high=MOST_PARAMETERS // 2))
    x, y, weights = _curve(engine)
    fit = curves.fit_exponentials(x, y, weights, start)
    model = " + ".join(f"$p{k}*exp(-$p{k + 1}*$x)" for k in range(1, len(start), 2))
    _finish(engine, args, model, curves.exponentials, fit)


@command("fitgene EXPRESSION COUNT", example=f"{_DECAY} fitgene '$p1 / (1 + $p2 * $x^2)' 2")
def fitgene(engine: Engine, args: Arguments) -> None:
    """Fit an expression in `$x` and COUNT parameters to the 1D data, with `$x` from TAB.

    The global variables `$p1`, `$p2`... are the start, or 1 if they are not set, and receive the
    result; a macro sets them with `:=`. Points are weighted by `window`. `$chi2` is the sum over
    all points. `$dp1`, `$dp2`... are two standard deviations, from `$noise` if the residuals agree
    with it within a factor of 2, and otherwise from the residuals.

    Results: `chi2`, `parameter`, `value`, `error`.
    """
    text, start = _pull_formula(engine, args)
    x, y, weights = _curve(engine)
    curve = _as_curve(args, text)
    curve(x, start)  # a fault in the expression itself shows here
    fit = curves.fit_curve(partial(_where_defined, curve, x), y, weights, start)
    _finish(engine, args, text, curve, fit)
    args.interpreter.globals.scalars["x"] = as_value(x[-1])


@command("minimize EXPRESSION COUNT", example="minimize '($p1 - 2)^2 + ($p2 - $p1)^2' 2")
def minimize(engine: Engine, args: Arguments) -> None:
    """Find a local minimum of an expression in COUNT parameters, and put its value in `$chi2`.

    The global variables `$p1`, `$p2`... are the start, or 1 if they are not set, and receive the
    result. Results: `minimum`, `parameter`, `value`.
    """
    text, start = _pull_formula(engine, args)

    def function(parameters: np.ndarray) -> np.ndarray:
        return evaluate_formula(args, text, _named(parameters))

    function(start)  # a fault in the expression itself shows here
    found = minimum(lambda parameters: float(_where_defined(function, parameters)), start)
    warnings = [] if found.converged else ["the search has not converged"]
    if found.unsettled:
        names = _spelled(found.unsettled)
        warnings.append(f"this may be no minimum: the value does not rise both ways along {names}")
    assign_numbered(args, "p", found.parameters)
    fitting = engine.state(Fitting)
    fitting.chi2, fitting.iterations_done = found.value, found.iterations
    columns = [Column("parameter", list(_named(start))), Column("value", found.parameters)]
    quantities, tables = [Quantity("minimum", found.value)], [Table("Parameters", columns)]
    report(engine, Result("minimize", f"Minimum of {text}", quantities, tables, warnings))


@command("@residue EXPRESSION", origin=Origin.MACRO, example=f"{_DECAY} @residue '10 * exp(-$x)'")
def residue_macro(engine: Engine, args: Arguments) -> None:
    """Subtract an expression from the 1D data, with `$x` from TAB. Keep the @."""
    data, x = require.dim(engine, 1), engine.state(SideBuffers).tab
    text = args.text("expression")
    if len(x) > data.shape[0]:
        raise _tab_misfit(len(x), data.shape[0])
    values = data.values.copy()
    with np.errstate(over="ignore", invalid="ignore"):
        values[: len(x)] -= evaluate_formula(args, text, {"x": x})
    engine.store(data.with_values(values))


def _pull_formula(engine: Engine, args: Arguments) -> tuple[str, np.ndarray]:
    text = args.text("expression")
    count = args.integer("number of parameters", 1, low=1, high=MOST_PARAMETERS)
    return text, _start(engine, args, count)


def _start(engine: Engine, args: Arguments, count: int) -> np.ndarray:
    shared, own, start = args.interpreter.globals, args.frame.variables.own, []
    for name in _named(np.zeros(count)):
        value = shared.scalars.get(name, 1.0)
        if (number := read_number(value) if isinstance(value, str) else value) is None:
            raise GifaError(f"${name} must be a number to start from, not {quoted(str(value))}")
        start.append(number)
        if own is not shared and name in own.scalars:
            engine.console.warn(f"the local ${name} hides the one that is fitted; set it with :=")
    return np.array(start)


def _named(parameters: np.ndarray) -> dict[str, float]:
    return {f"p{number}": value for number, value in enumerate(parameters.tolist(), 1)}


def _spelled(indices: list[int]) -> str:
    return listed([f"$p{index + 1}" for index in indices], "and") if indices else ""


def _as_curve(args: Arguments, text: str) -> Curve:
    return lambda x, parameters: evaluate_formula(args, text, {"x": x, **_named(parameters)})


def _where_defined(function: Callable[..., np.ndarray], *operands: np.ndarray) -> np.ndarray:
    """Give NaN where a search has led outside the domain of the formula."""
    try:
        return function(*operands)
    except GifaError:
        return np.full(operands[0].shape if len(operands) > 1 else (), np.nan)


def _curve(engine: Engine) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return x, y and the weights."""
    x, y = tab_for(engine, engine.buffer(1).axes[0]), engine.buffer(1).values
    if len(x) != len(y):
        raise _tab_misfit(len(x), len(y))
    required_noise(engine)
    (weights,) = window_weights(engine, y.shape)
    require.finite(y[weights != 0])
    return x, y, weights


def _tab_misfit(tab_size: int, data_size: int) -> GifaError:
    return GifaError(
        f"TAB has {tab_size} values of x, and the 1D data have {data_size} points",
        hint="load the values of x as 1D data, and keep them with put tab",
    )


def _finish(engine: Engine, args: Arguments, model: str, curve: Curve, fit: Fit) -> None:
    (x, y, weights), noise = _curve(engine), required_noise(engine)
    verdict = judge(fit, len(y), noise)
    x, y = x[weights != 0], y[weights != 0]
    with np.errstate(all="ignore"):
        fine = np.linspace(x.min(), x.max(), _DRAWN_POINTS)
        drawn = np.array([fine, _where_defined(curve, fine, fit.parameters)])
        draw = partial(
            draw_curve_fit, x=x, y=y, residuals=y - curve(x, fit.parameters), curve=drawn
        )
    assign_numbered(args, "p", fit.parameters)
    assign_numbered(args, "dp", verdict.errors)
    fitting = engine.state(Fitting)
    fitting.chi2, fitting.iterations_done = verdict.chi2, fit.iterations
    columns = [
        Column("parameter", list(_named(fit.parameters))),
        Column("value", fit.parameters),
        Column("error", verdict.errors),
    ]
    result = Result(
        args.command.name,
        f"Fit of {model}",
        [Quantity("chi2", verdict.chi2)],
        [Table("Parameters, with errors of two standard deviations", columns)],
        doubts(fit, verdict, noise, _spelled(np.flatnonzero(fit.unsettled).tolist())),
        {"noise": noise},
        draw,
    )
    report(engine, result)

"""`buildup`: rates and distances from one build-up curve or a table of them."""

from dataclasses import replace
from functools import partial

import numpy as np

from gifalike.commands import require
from gifalike.commands.buildup import verdicts
from gifalike.commands.buildup.calibration import Calibration, methyl_counts
from gifalike.commands.buildup.curves import Curves, curves_of
from gifalike.commands.buildup.methods import FARTHEST, METHODS, USES, Method, Problem
from gifalike.commands.options import check_options
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.buildup import GIFA_4_5, PAIR_TYPES, Buildup
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.kernels.buildup.curves import Estimate, r_factors
from gifalike.kernels.buildup.screening import Screening, screen
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.buildup import MOST_PANELS, Panel, draw_curves

_SIGNS = {"positive": 1, "negative": -1}
_SMOOTH_POINTS = 100


@command(
    "buildup [method=average|slope|lpsvd|matrix|logarithm] [reference=PAIR] [distance=Å] "
    "[types=LIST] [methyls=LIST] [volumes=divided|raw] [sign=auto|positive|negative] "
    "[points=N] [order=N] [scale=VOLUME] [time=S]",
    origin=Origin.NEW,
    example="examples/noe_curve  calibdi 1.77 -9.2  buildup",
)
def buildup(engine: Engine, args: Arguments) -> None:
    """Find cross-relaxation rates and distances from NOE build-up curves.

    The data are one curve, or a 2D with a curve in each row, as `read` gives for a table with a
    column for each pair. The axis lists the mixing times, or they are steps of 1 / `specw`.
    Distances come from `reference=`, a curve's name or number, with its `distance=`; or else
    from `calibdi`. For one curve, `$relax` and `$dist` are set.

    Methods: average needs 5 times, at any spacing; slope fits a line to the first `points=`;
    lpsvd is the build-up manual's chain, at `order=`. matrix and logarithm need the whole spin
    system, in curves named like H1-H2 and H1-H1. `scale=` is the volume of one proton at time
    zero, and `time=` the mixing time of the logarithm.

    Pairs have the type set by `meth`, unless `types=` lists hh, hm or mm for each curve or
    `methyls=` lists the methyl groups in their names. As for `dist`, volumes are taken to be
    divided by √3 for each methyl; with `volumes=raw` that is done for you.

    Results: count, and for each curve pair, rate, rate_error, distance, distance_error, r_factor
    and note. Errors are standard deviations, and a rising curve has a negative rate.
    """
    data, options, state = require.dim(engine, 1, 2), args.options(), engine.state(Buildup)
    name = options.keyword("method", tuple(METHODS))
    method = METHODS[name]
    check_options(options, "method", name, USES)
    warnings: list[str] = []
    curves = curves_of(data, warnings.append)
    calibration = Calibration.chosen(state, options, curves.names)
    methyls = methyl_counts(state, options, curves.names)
    volumes = options.keyword("volumes", ("divided", "raw"))
    if volumes == "raw":
        curves = replace(curves, rows=curves.rows / np.sqrt(3) ** methyls[:, None])

    screening = screen(curves.times, curves.rows)
    problem = _problem(curves, options, screening, calibration)
    if method.by_matrix:
        problem.weakest_rate = _weakest_rate(problem, calibration)
    estimate = method.estimate(problem)
    names = curves.names + problem.unseen
    if problem.unseen:
        if "types" in options and len(set(methyls)) > 1:
            raise GifaError("types= cannot cover the pairs that have no curve", "use methyls=")
        given = methyl_counts(state, options, names) if "methyls" in options else methyls
        methyls = np.resize(given, len(names))
    notes, estimate, misfits = _judged(problem, method, estimate, screening)
    _check_reference(calibration, names, notes)
    weights = np.sqrt(3) ** methyls
    distances, errors = calibration.applied(estimate.rates / weights, estimate.errors / weights)

    warnings += problem.warnings + verdicts.warnings_of(names, notes)
    warnings += _calibration_warnings(state, calibration, names, notes)
    columns = [
        Column("pair", names),
        *([Column("type", [PAIR_TYPES[count] for count in methyls])] if methyls.any() else []),
        Column("rate", estimate.rates, "1/s"),
        Column("rate_error", estimate.errors, "1/s"),
        Column("distance", distances, "Å"),
        Column("distance_error", errors, "Å"),
        Column("r_factor", misfits),
        Column("note", notes.tolist()),
    ]
    title = f"NOE build-up: {method.title}"
    settings = {"method": name, "sign": "positive" if problem.sign > 0 else "negative"}
    result = Result(
        "buildup",
        title,
        [Quantity("count", len(names))],
        [Table("Pairs", columns)],
        warnings,
        settings | problem.settings | {"volumes": volumes} | _settings(calibration, names),
    )
    if len(names) == 1:
        state.rate, state.distance = np.nan_to_num([estimate.rates[0], distances[0]]).tolist()
    report(engine, _with_figure(result, problem, estimate.curves))
    if not calibration.distance:
        engine.console.notice("for distances, give reference= and distance=, or use calibdi")
    if methyls.any() and "volumes" not in options:
        engine.console.notice("methyl volumes are taken as divided by √3 or 3; see volumes=raw")


def _problem(
    curves: Curves, options: Options, screening: Screening, calibration: Calibration
) -> Problem:
    sign = verdicts.sign_of(curves.rows, screening)
    if calibration.row is not None and screening.rising[calibration.row]:
        sign = 1 if curves.rows[calibration.row].sum() > 0 else -1
    sign = _SIGNS.get(options.keyword("sign", ("auto", *_SIGNS)), sign)
    at = np.r_[curves.times, np.linspace(0, curves.times[-1], _SMOOTH_POINTS)]
    cross = ~curves.diagonal & curves.rows.any(axis=1)
    noise = np.median(screening.noise[cross]) if cross.any() else np.nan
    return Problem(curves, options, at, sign, float(noise))


def _weakest_rate(problem: Problem, calibration: Calibration) -> float:
    """Return the rate of the farthest pair allowed. A rough rate of the reference will do."""
    rate = calibration.rate
    if calibration.row is not None:
        curves = replace(problem.curves, rows=problem.curves.rows[[calibration.row]])
        rough = METHODS["slope" if np.isnan(problem.noise) else "average"]
        rate = rough.estimate(replace(problem, curves=curves, settings={}, warnings=[])).rates[0]
    return abs(rate) * min(calibration.distance / FARTHEST, 1) ** 6


def _judged(
    problem: Problem, method: Method, estimate: Estimate, screening: Screening
) -> tuple[np.ndarray, Estimate, np.ndarray]:
    """Return the notes, the estimate with its rates dropped or doubted, and the R factors."""
    curves, (rates, errors, fitted) = problem.curves, estimate
    if np.isinf(rates).any():
        raise GifaError("the rates overflow")
    used = int(problem.settings.get("points", len(curves.times)))
    measured, model = curves.rows[:, :used], fitted[: len(curves.rows), :used]
    marks = {verdicts.DIAGONAL: curves.diagonal}
    if method.by_matrix:  # the other peaks speak for one that is lost in noise
        marks[verdicts.LEVEL] = screening.level & curves.rows.any(axis=1)
    else:
        marks |= verdicts.notes_on_curves(curves.rows, screening, problem.sign)
    unseen = (0, len(problem.unseen))
    marks = {note: np.pad(marked, unseen) for note, marked in marks.items()}
    marks[verdicts.FAILED] = ~(problem.sign * rates < 0)
    if method is METHODS["matrix"]:
        marks[verdicts.BOUND] = np.abs(rates) < 1.05 * problem.weakest_rate
    marks[verdicts.UNCERTAIN] = np.abs(rates) < 2 * errors
    marks[verdicts.UNSEEN] = np.arange(len(rates)) >= len(curves.rows)
    notes = verdicts.first_notes(marks)

    errors = np.where(np.isin(notes, verdicts.UNFOUNDED), np.fmax(errors, np.abs(rates)), errors)
    rates, errors = np.where(np.isin(notes, verdicts.WITHOUT_DISTANCE), np.nan, [rates, errors])
    misfits = r_factors(measured, model)
    return notes, Estimate(rates, errors, fitted), np.pad(misfits, unseen, constant_values=np.nan)


def _check_reference(calibration: Calibration, names: list[str], notes: np.ndarray) -> None:
    if calibration.row is not None and notes[calibration.row] in verdicts.WITHOUT_DISTANCE:
        name, note = names[calibration.row], notes[calibration.row]
        raise GifaError(f"the reference curve {quoted(name)} gives no rate ({note})")


def _calibration_warnings(
    state: Buildup, calibration: Calibration, names: list[str], notes: np.ndarray
) -> list[str]:
    if calibration.row is not None and notes[calibration.row]:
        return [f"the reference, {names[calibration.row]}, is doubtful, and so is every distance"]
    if calibration.rate and state.dialect == GIFA_4_5:
        return ["the calibration is taken as per second, which relaxrate's is not in dialect 4.5"]
    return []


def _settings(calibration: Calibration, names: list[str]) -> dict[str, float | str]:
    if calibration.row is not None:
        return {"reference": names[calibration.row], "distance": calibration.distance}
    if calibration.rate:
        return {"distance": calibration.distance, "reference_rate": calibration.rate}
    return {}


def _with_figure(result: Result, problem: Problem, fitted: np.ndarray) -> Result:
    """Draw the cross peaks; of many, a spread from the strongest to the weakest."""
    curves, title = problem.curves, result.title
    rows = np.flatnonzero(~curves.diagonal | curves.diagonal.all())
    if len(rows) > MOST_PANELS:
        title = f"NOE build-up: {MOST_PANELS} of {len(rows)} curves"
        by_size = rows[np.argsort(-np.abs(curves.rows[rows, 0]))]
        rows = by_size[np.linspace(0, len(rows) - 1, MOST_PANELS).round().astype(int)]
    count = len(curves.times)
    panels = [
        Panel(
            curves.names[row] if curves.names != ["1"] else "",
            curves.rows[row],
            fitted[row, count:],
            float(result["rate"][row]),
            float(result["distance"][row]),
            float(result["distance_error"][row]),
            str(result["note"][row]),
        )
        for row in rows.tolist()
    ]
    times, smooth = curves.times, problem.at[count:]
    draw = partial(draw_curves, title=title, times=times, smooth=smooth, panels=panels)
    return replace(result, draw=draw)

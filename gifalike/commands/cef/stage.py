"""One filtering unit: thresholds, steady state and time course; and their calibration."""

from functools import partial

import numpy as np

from gifalike.commands.cef import inputs
from gifalike.commands.cef.inputs import NOTE, SPECIES_OPTIONS, STAGE_OPTIONS, Species, physical
from gifalike.commands.options import matched_lists
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import cef as model
from gifalike.kernels.cef import Stage
from gifalike.kernels.fit_statistics import proportion
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.cef import draw_calibration, draw_stage

_USUAL_MINUTES = (5, 15, 30, 60, 120, 180)
_MOST_TIMES = 1000
_STIFFEST = 1e10  # the fastest rate times the longest time; the exponential loses digits beyond
_NEED_A_FIELD = ("times", "start", "conductivity", "solubility")


@command(
    f"cef [field=V/CM] {SPECIES_OPTIONS} {STAGE_OPTIONS} [retentate_volume=ML] "
    "[filtrate_volume=ML] [times=LIST] [start=feed|empty]",
    origin=Origin.NEW,
    example="cef mobility=2e-4,1e-4 field=62.5 times=5,15,60,180",
)
def cef(engine: Engine, args: Arguments) -> None:
    """Estimate which field holds each protein in a counter-current electrophoretic filter.

    This is an idealised model. Give each protein's mobility in cm²/(V s), positive if it is pulled
    upstream, or its `k=` from `cefcalibrate`; `feed=` is in g/L. With `field=`, the field inside
    the membrane, it also gives the steady state and the time course from chambers full of feed.

    What is not given is that of an example: flow 15, bleed 1, area 28, thickness 1, dispersion
    0.005, both volumes 60, void 0.4, mobile_share 0.5, feed 1. The target is the protein of
    middle mobility, or the more mobile of two.

    Results: velocity, throughput; with a conductivity, power and heating. For each protein:
    threshold, k, and window_low and window_high, the fields that part it from the target. With a
    field: transmission, retentate, filtrate, passed, bled, time_constant, settling_time (to
    within 5 %). For each time: time, retentate_1, filtrate_1, and so on for each protein.
    """
    options = args.options()
    species, (stage,) = inputs.species_of(options), inputs.stages_of(options, 1)
    quantities = [
        NOTE,
        Quantity("velocity", stage.velocity, "cm/min"),
        Quantity("throughput", model.throughput(stage, species.feeds), "g/h"),
    ]
    tables = [_thresholds(stage, species)]
    warnings: list[str] = []
    for number in np.flatnonzero(species.pulls <= 0):
        engine.console.notice(f"protein {number + 1} is not pulled upstream, so no field holds it")
    draw = partial(draw_stage, stage, species.pulls, species.feeds)
    if "field" in options:
        field = float(physical("field", options.real("field", 0.0), zero=True)[0])
        times = _times(options, stage, species, field)
        start = float(options.keyword("start", ("feed", "empty")) == "feed")
        course = species.feeds[:, None] * model.time_course(
            stage, species.pulls, field, times, start
        )
        steady = model.steady_state(stage, species.pulls, field)
        tables += [_steady(stage, species, field, steady), _course(times, course)]
        heat, warnings = inputs.heat(stage, field, options)
        quantities += heat
        warnings += [
            f"with no bleed, protein {number + 1} has no steady state: it builds up without end"
            for number in np.flatnonzero(np.isnan(steady.retentate))
        ]
        highest = np.maximum(species.feeds * steady.retentate, course[0].max(axis=1))
        warnings += inputs.insoluble(highest, options, "the retentate")
        draw = partial(draw, field=field, minutes=times.max(), start=start)
    elif unused := [name for name in _NEED_A_FIELD if name in options]:
        raise GifaError(f"{unused[0]}= needs a field", hint="give it in V/cm with field=")
    title, settings = (
        "Electrophoretic filter: idealised estimate",
        inputs.settings_of(options, [stage]),
    )
    report(engine, Result("cef", title, quantities, tables, warnings, settings, draw))


def _times(options: Options, stage: Stage, species: Species, field: float) -> np.ndarray:
    times = physical("time", options.reals("times") or _USUAL_MINUTES, zero=True)
    if len(times) > _MOST_TIMES:
        raise GifaError(f"there are {len(times)} times, and the limit is {_MOST_TIMES}")
    fastest = np.abs(model.rate_matrices(stage, species.pulls, field)).max()
    if fastest * times.max() > _STIFFEST:
        raise GifaError(
            f"a chamber is flushed in {1 / fastest:.2g} min, "
            f"too fast to follow for {times.max():g} min",
            hint="check the units of the field, the mobility and the volumes",
        )
    return times


def _numbered(count: int) -> Column:
    return Column("protein", np.arange(1, count + 1))


def _thresholds(stage: Stage, species: Species) -> Table:
    fields = model.thresholds(stage, species.pulls)
    columns = [
        _numbered(len(fields)),
        Column("threshold", fields, "V/cm"),
        Column("k", fields / stage.velocity, "V min/cm²"),
    ]
    if len(fields) == 1:
        return Table("Threshold", columns)
    own = fields[species.target]
    others = np.where(np.arange(len(fields)) == species.target, np.nan, 1)
    columns.append(Column("window_low", others * np.fmin(fields, own), "V/cm"))
    columns.append(Column("window_high", others * np.maximum(fields, own), "V/cm"))
    title = f"Thresholds, and the fields that part each protein from number {species.target + 1}"
    return Table(title, columns)


def _steady(stage: Stage, species: Species, field: float, steady: model.SteadyState) -> Table:
    slowest = model.time_constants(stage, species.pulls, field)
    slowest[np.isnan(steady.retentate)] = np.nan
    columns = [
        _numbered(len(slowest)),
        Column("transmission", steady.transmission),
        Column("retentate", species.feeds * steady.retentate, "g/L"),
        Column("filtrate", species.feeds * steady.filtrate, "g/L"),
        Column("passed", 100 * steady.passed, "%"),
        Column("bled", 100 * steady.bled, "%"),
        Column("time_constant", slowest, "min"),
        Column("settling_time", np.log(20) * slowest, "min"),
    ]
    return Table(f"Steady state at {field:g} V/cm", columns)


def _course(times: np.ndarray, course: np.ndarray) -> Table:
    columns = [Column("time", times, "min")]
    for number, (retentate, filtrate) in enumerate(zip(*course, strict=True), 1):
        columns.append(Column(f"retentate_{number}", retentate, "g/L"))
        columns.append(Column(f"filtrate_{number}", filtrate, "g/L"))
    return Table("Time course", columns)


@command(
    "cefcalibrate [threshold=LIST] [velocity=LIST]",
    origin=Origin.NEW,
    example="cefcalibrate threshold=26,53,77 velocity=0.25,0.5,0.75",
)
def cefcalibrate(engine: Engine, args: Arguments) -> None:
    """Find a protein's `k` for `cef` from measured thresholds, as the slope through the origin.

    Each threshold, in V/cm inside the membrane, goes with a velocity in cm/min: the filtrate's
    flow over the membrane's area.

    Results: k, k_error. For each measurement: velocity, threshold, fitted.
    """
    options = args.options()
    fields, velocities = matched_lists(options, "thresholds", threshold=None, velocity=None)
    slope, error = proportion(physical("velocity", velocities), physical("threshold", fields))
    quantities = [NOTE, Quantity("k", slope, "V min/cm²"), Quantity("k_error", error, "V min/cm²")]
    columns = [
        Column("velocity", velocities, "cm/min"),
        Column("threshold", fields, "V/cm"),
        Column("fitted", slope * velocities, "V/cm"),
    ]
    warnings = []
    if (miss := np.abs(fields - slope * velocities).max() / fields.max()) > 0.1:
        warnings.append(
            f"the thresholds are not proportional to the flow: they miss by up to {miss:.0%}"
        )
    title, tables = "Calibration: idealised estimate", [Table("Measurements", columns)]
    draw = partial(draw_calibration, velocities, fields, slope)
    report(engine, Result("cefcalibrate", title, quantities, tables, warnings, options.given, draw))

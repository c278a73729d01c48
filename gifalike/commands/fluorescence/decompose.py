"""The command that splits emission spectra into tryptophan components."""

from functools import partial

import numpy as np

from gifalike.commands.fluorescence.doubts import dissenters, doubts, misfit_percent
from gifalike.commands.fluorescence.inputs import guessed_unit, quencher_of, quenching_series
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.fluorescence import decomposition, sims
from gifalike.kernels.fluorescence.bands import band_area, peak_wavenumber
from gifalike.kernels.fluorescence.decomposition import Decomposition, Plan
from gifalike.kernels.fluorescence.free_fit import heights_at
from gifalike.kernels.fluorescence.noise import NOISE_POWERS
from gifalike.kernels.fluorescence.quenching import (
    FREE_TRYPTOPHAN_KSV,
    iodide_activity,
    stern_volmer,
)
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.fluorescence import draw_decomposition

_IODIDE_KNOWN_TO = 1.0  # mol/L


@command(
    "decompose [method=auto|sims|phreq|global] [components=auto|1|2|3] [quencher=neutral|KI] "
    "[activities=LIST] [from=X] [to=X] [exclude=LIST] [outliers=mask|overwrite|keep] "
    "[noise=auto|constant|shot|proportional] [average=median|mean]",
    origin=Origin.NEW,
    example="simquench positions=330,340 ksv=0.1,3 noise_percent=0.3  decompose",
)
def decompose(engine: Engine, args: Arguments) -> None:
    """Split tryptophan emission, one spectrum or a quenching series, into one to three bands.

    The spectra must be corrected, per unit wavelength. The series values are the quencher's
    concentrations, in any order; `quencher=KI` turns them into activities, and `activities=`
    gives those directly. The region is 300 to 450 nm unless `from=` and `to=` say otherwise;
    `exclude=A,B,C,D` leaves out A to B and C to D.

    `method=auto` runs the methods that apply, and reports the global fit unless its test rejects
    the Stern-Volmer law; then, and for one spectrum, it reports SIMS. `noise=` weights the global
    fit. `outliers=overwrite` and `average=mean`, over PHREQ's triples, are the published ways.

    Results: count, method, misfit, noise, law_p_value, agreement. For each component: position,
    position_error, height_share, area_share, ksv, ksv_error, wavenumber, height, area, and for
    KI relative_ksv. Its Stern-Volmer line: slope, slope_error, intercept, r, r_sd. For each
    spectrum: activity, height_1 to height_3. For each method that ran: sims_position,
    sims_error, sims_ksv, likewise for phreq and global, and phreq_spread. For each number of
    components: components, discrepancy (SIMS) and criterion (global). Also outlier.
    """
    options = args.options()
    plan, quencher = _plan(options), quencher_of(options)
    least = decomposition.fewest_points(2 if plan.method == "phreq" else plan.count or 1)
    series = quenching_series(engine, options, least)
    if plan.method == "global" and series.activities is None:
        raise GifaError(
            "the global fit needs at least 2 spectra, and their concentrations",
            hint="series sets the concentrations; method=sims needs none",
        )
    found = decomposition.decompose(series, plan)

    warnings = doubts(found)
    if found.method == "sims" and (lowest := sims.best_count(found.sims_fits)) > len(
        found.best.positions
    ):
        engine.console.notice(
            f"components={lowest} has a lower discrepancy, but cannot place its bands within 5 nm"
        )
    if (activities := series.activities) is not None:
        if activities[0] > 0:
            engine.console.notice("no spectrum is free of quencher, so heights are extrapolated")
        along = engine.current.axes[0]
        unstated = "activities" not in options and not along.unit
        if unstated and along.listed is not None and guessed_unit(along.listed) == "mM":
            warnings.append(
                "the series values have no unit and are too high for mol/L, so they were taken "
                "as mM; ksv depends on that, so state it with series unit="
            )
        known_to = iodide_activity(np.array(_IODIDE_KNOWN_TO))
        if quencher == "KI" and "activities" not in options and activities[-1] > known_to:
            warnings.append("the activity of KI is extrapolated above 1 mol/L; give activities=")
    settings: dict[str, float | str] = {
        "method": plan.method,
        "components": plan.count or "auto",
        "quencher": quencher,
        "from": series.wavelengths[0],
        "to": series.wavelengths[-1],
        "outliers": plan.outliers,
        "noise": plan.noise,
        "average": "median" if plan.median else "mean",
    }
    settings |= {
        name: options.text(name, "") for name in ("exclude", "activities") if name in options
    }
    tables = [
        *_components(found, quencher == "KI"),
        *_quenching(found),
        *_comparisons(found),
    ]
    if len(found.outliers):
        treated = "masked" if plan.outliers == "mask" else "overwritten"
        tables.append(Table(f"Outliers, {treated}", [Column("outlier", found.outliers, "nm")]))
    draw = partial(draw_decomposition, series, found, engine.current.quantity)
    title = "Tryptophan components"
    report(engine, Result("decompose", title, _summary(found), tables, warnings, settings, draw))


def _plan(options: Options) -> Plan:
    count = options.keyword("components", ("auto", "1", "2", "3"))
    plan = Plan(
        options.keyword("method", ("auto", "sims", "phreq", "global")),
        None if count == "auto" else int(count),
        options.keyword("outliers", ("mask", "overwrite", "keep")),
        options.keyword("noise", ("auto", *NOISE_POWERS)),
        options.keyword("average", ("median", "mean")) == "median",
    )
    if plan.method == "phreq" and plan.count not in (None, 2):
        raise GifaError(f"PHREQ finds 2 components, not {plan.count}")
    return plan


def _summary(found: Decomposition) -> list[Quantity]:
    mono = found.method == "sims" and len(found.series.spectra) == 1
    quantities = [
        Quantity("count", len(found.best.positions)),
        Quantity("method", "sims-mono" if mono else found.method),
        Quantity("misfit", misfit_percent(found), "%"),
        Quantity("noise", found.noise),
    ]
    if found.global_fits:
        quantities.append(Quantity("law_p_value", found.law[1]))
    if len(found.estimates) > 1:
        quantities.append(Quantity("agreement", "no" if dissenters(found) else "yes"))
    return quantities


def _components(found: Decomposition, iodide: bool) -> list[Table]:
    best = found.best
    heights = best.unquenched
    areas = heights * band_area(best.positions)
    main = [
        Column("position", best.positions, "nm"),
        Column("position_error", best.position_errors, "nm"),
        Column("height_share", 100 * heights / heights.sum(), "%"),
        Column("area_share", 100 * areas / areas.sum(), "%"),
        Column("ksv", best.constants, "L/mol"),
        Column("ksv_error", best.constant_errors, "L/mol"),
    ]
    if iodide:
        main.append(Column("relative_ksv", 100 * best.constants / FREE_TRYPTOPHAN_KSV, "%"))
    sizes = [
        Column("wavenumber", peak_wavenumber(best.positions), "cm-1"),
        Column("height", heights * found.scale),
        Column("area", areas * found.scale),
    ]
    return [Table("Components", main), Table("Bands without quencher", sizes)]


def _quenching(found: Decomposition) -> list[Table]:
    series, best = found.series, found.best
    heights = [Column(f"height_{k}", row * found.scale) for k, row in enumerate(best.heights, 1)]
    if series.activities is None:
        return [Table("Heights", heights)] if len(series.spectra) > 1 else []
    line = stern_volmer(heights_at(series, best.positions), series.activities)
    statistics = [
        Column("slope", line.slope, "L/mol"),
        Column("slope_error", line.slope_error, "L/mol"),
        Column("intercept", line.intercept),
        Column("r", line.correlation),
        Column("r_sd", line.scatter),
    ]
    return [
        Table("Heights", [Column("activity", series.activities, "mol/L"), *heights]),
        Table("Stern-Volmer lines through freely fitted heights", statistics),
    ]


def _comparisons(found: Decomposition) -> list[Table]:
    estimates = sorted(found.estimates.items())
    positions = []
    for method, estimate in estimates:
        positions.append(Column(f"{method}_position", estimate.positions, "nm"))
        positions.append(Column(f"{method}_error", estimate.position_errors, "nm"))
    details = [Column(f"{method}_ksv", each.constants, "L/mol") for method, each in estimates]
    if found.phreq:
        details.append(Column("phreq_spread", found.phreq.spread, "nm"))
    tables = [Table("Positions by method", positions), Table("Constants by method", details)]

    counts = sorted(found.sims_fits.keys() | found.global_fits.keys())
    scores = [found.sims_fits[n].discrepancy if n in found.sims_fits else np.nan for n in counts]
    choice = [Column("components", counts), Column("discrepancy", scores)]
    if found.global_fits:
        choice.append(Column("criterion", [found.global_fits[n].criterion() for n in counts]))
    compared = len(estimates) > 1 or found.phreq is not None
    return [*tables * compared, Table("Number of components (lower is better)", choice)]

"""Two filtering units in series."""

from functools import partial

import numpy as np

from gifalike.commands.cef import inputs
from gifalike.commands.cef.inputs import NOTE, SPECIES_OPTIONS, STAGE_OPTIONS
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import cef
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.cef import draw_cascade


@command(
    f"cefcascade [fields=E1,E2] {SPECIES_OPTIONS} {STAGE_OPTIONS}",
    origin=Origin.NEW,
    example="cefcascade mobility=3e-4,2e-4,1e-4 bleed=0.2",
)
def cefcascade(engine: Engine, args: Arguments) -> None:
    """Estimate yield and purity of a protein after two electrophoretic filters in series.

    This is an idealised model. Stage 1 holds what is more mobile than the target, and its filtrate
    feeds stage 2, which holds the target: the product is the bleed of stage 2. With no `fields=`,
    it suggests those with the highest product of yield and purity. The options are those of `cef`;
    bleed, area, thickness and dispersion may have a value for each stage.

    Results: target, field_1, field_2, yield, purity, feed_purity, factor (of concentration),
    throughput; with a conductivity, power_1, heating_1, power_2, heating_2. For each protein:
    threshold_1, threshold_2, recovery, product.
    """
    options = args.options()
    species, stages = inputs.species_of(options), inputs.stages_of(options, 2)
    first, second = stages
    cascade = cef.Cascade(first, second, *species)
    if species.pulls[species.target] <= 0:
        raise GifaError(
            f"the target, protein {species.target + 1}, is not pulled upstream",
            hint="no field holds it; choose another with target=",
        )
    given = inputs.physical("field", options.reals("fields"), zero=True)
    if len(given) not in (0, 2):
        raise GifaError(f"fields= takes 2 values, one for each stage, not {len(given)}")
    fields = given if len(given) else cascade.best_fields()
    yields = cascade.yields(*fields)
    if yields @ species.feeds < 1e-250:
        raise GifaError("nothing passes stage 1 at that field", hint="cef gives the thresholds")
    purity, before = cascade.purity(yields), cascade.purity(np.ones(len(yields)))
    factors = yields * first.flow / second.bleed

    quantities = [
        NOTE,
        Quantity("target", species.target + 1),
        Quantity("field_1", fields[0], "V/cm"),
        Quantity("field_2", fields[1], "V/cm"),
        Quantity("yield", 100 * yields[species.target], "%"),
        Quantity("purity", float(100 * purity), "%"),
        Quantity("feed_purity", float(100 * before), "%"),
        Quantity("factor", factors[species.target]),
        Quantity("throughput", cef.throughput(first, species.feeds), "g/h"),
    ]
    held = species.feeds * cef.steady_state(first, species.pulls, fields[0]).retentate
    warnings = inputs.insoluble(held, options, "the retentate of stage 1")
    warnings += inputs.insoluble(species.feeds * factors, options, "the product")
    if len(yields) > 1 and 1 - purity > 0.75 * (1 - before):
        warnings.append(
            f"this separates very little: the purity goes from {before:.1%} to {purity:.1%}; "
            "smaller bleeds separate better"
        )
    columns = [Column("protein", np.arange(1, len(yields) + 1))]
    for number, (stage, field) in enumerate(zip(stages, fields, strict=True), 1):
        heat, hot = inputs.heat(stage, float(field), options, str(number))
        quantities += heat
        warnings += hot
        columns.append(Column(f"threshold_{number}", cef.thresholds(stage, species.pulls), "V/cm"))
    columns.append(Column("recovery", 100 * yields, "%"))
    columns.append(Column("product", species.feeds * factors, "g/L"))

    title = f"Cascade at the {'given' if len(given) else 'suggested'} fields: idealised estimate"
    tables, settings = [Table("Proteins", columns)], inputs.settings_of(options, stages)
    draw = partial(draw_cascade, cascade, fields)
    report(engine, Result("cefcascade", title, quantities, tables, warnings, settings, draw))

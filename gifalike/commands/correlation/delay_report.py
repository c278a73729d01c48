"""What `delays` tells the user, in the units of the data."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from gifalike.commands.correlation.preparation import Series
from gifalike.data.result import Column, Quantity, Table
from gifalike.kernels.correlation import map_fit, maps
from gifalike.kernels.correlation.delays import SIGNIFICANT, Delays, band_changes
from gifalike.kernels.correlation.global_fit import RATES, SYSTEMATIC
from gifalike.kernels.correlation.model import HALF_SPAN
from gifalike.kernels.correlation.search import MOST_FOUND

_CLEAR = 2.58  # standard errors, for the same 1 % as the test
_VAGUE_DELAY = 1.0
_FAINT = 0.04  # of the largest change of a band
_CROWDED = 5  # bands


class Scale(NamedTuple):
    """The fit sees (x - origin) / length, and values / height."""

    series: Series
    origin: float
    length: float
    height: float


def _misfit_percent(found: Delays) -> float:
    """Return the rms residual, in per cent of the largest change in the series."""
    return float(100 * np.sqrt(np.mean(found.problem.misses(found.bands) ** 2)))


def _verdict(found: Delays) -> str:
    if found.fit.count == 1:
        return "no order of events: there is only one band"
    if found.fit.correlated > SYSTEMATIC:
        return "undecided: the model does not fit"
    if found.p_value >= SIGNIFICANT:
        return "no order of events: shifts and changes of width explain the asynchronous peaks"
    return "the bands do not change together"


def quantities(found: Delays) -> list[Quantity]:
    problem = found.problem.thinned()
    measured = map_fit.measured_map(problem)
    alike = [
        maps.similarity(measured, map_fit.model_map(problem, bands))
        for bands in (found.bands, found.in_step)
    ]
    return [
        Quantity("count", found.fit.count),
        Quantity("verdict", _verdict(found)),
        Quantity("p_value", found.p_value),
        Quantity("chi2_gain", found.chi2_gain),
        Quantity("misfit", _misfit_percent(found), "%"),
        Quantity("similarity", alike[0]),
        Quantity("similarity_in_step", alike[1]),
        Quantity("rate", float(found.bands.rate)),
        Quantity("lorentzian", found.bands.lorentzian),
        Quantity("reference_band", found.reference + 1),
        Quantity("reference_delay", found.bands.delays[found.reference]),
    ]


def tables(found: Delays, scale: Scale) -> list[Table]:
    values, spectra = scale.series.values, scale.series.spectra
    per_time, unit = np.ptp(values) / (2 * HALF_SPAN), spectra.series_unit
    clear = (found.p_value < SIGNIFICANT) & (np.abs(found.delays) > _CLEAR * found.delay_errors)
    words = ("later?", "earlier?") if found.fit.correlated > SYSTEMATIC else ("later", "earlier")
    order = np.where(clear, np.where(found.delays < 0, *words), "none").tolist()
    order[found.reference] = "reference"
    timing = [
        Column("position", scale.origin + scale.length * found.bands.positions[:, 1], spectra.unit),
        Column("delay", found.delays),
        Column("delay_error", found.delay_errors),
        Column("midpoint", values[0] + per_time * (HALF_SPAN - found.bands.delays), unit),
        Column("lag", -per_time * found.delays, unit),
        Column("lag_error", per_time * found.delay_errors, unit),
        Column("order", order),
    ]

    def shapes(end: int, prefix: str) -> Iterator[Column]:
        for number, (name, zero, size, its_unit) in enumerate(
            [
                ("position", scale.origin, scale.length, spectra.unit),
                ("height", 0, scale.height, ""),
                ("width", 0, scale.length, spectra.unit),
            ]
        ):
            best, errors = (np.array(b[:3])[number, :, end] for b in (found.bands, found.errors))
            yield Column(prefix + name, zero + size * best, its_unit)
            yield Column(f"{prefix}{name}_error", size * errors, its_unit)

    return [
        Table("Delays (a negative delay and a positive lag are late)", timing),
        Table("Bands after the change", list(shapes(1, ""))),
        Table("Bands before the change", list(shapes(0, "first_"))),
    ]


def doubts(found: Delays, scale: Scale, searched: bool) -> list[str]:
    fit, bands, warnings = found.fit, found.bands, []
    if fit.correlated > SYSTEMATIC:
        warnings.append(
            f"the model does not fit: its residuals of {_misfit_percent(found):.2g} % are not "
            f"independent noise, so errors were widened {np.sqrt(fit.correlated):.2g} times and "
            "the p-value cannot be trusted; bands must change one way, at one rate"
        )
    if not fit.converged:
        warnings.append("the fit did not converge")
    if searched and fit.count == MOST_FOUND:
        warnings.append(f"the search stops at {MOST_FOUND} bands; choose a narrower region")
    if not 1.01 * RATES[0] < bands.rate < 0.99 * RATES[1]:
        warnings.append("the rate is on its limit: the change is a jump or a straight line")
    if found.problem.static and SIGNIFICANT > found.p_value > 1e-6:
        warnings.append("this p-value is marginal for a fit of the changes alone")
    if found.problem.static and fit.count >= _CROWDED and not fit.exact:
        warnings.append(
            f"the changes alone hardly fix {fit.count} bands, so this may be a false minimum; "
            "check it from other starts, with positions= or start="
        )
    changes = band_changes(found.problem, bands)
    if changes.max() > 2 * np.sqrt(found.problem.rows.var(axis=0).sum()):
        warnings.append("some bands mostly cancel each other; give fewer, or their positions")
    lowest, highest = (ends[:-2].reshape(-1, 7) for ends in found.problem.limits(fit.count))
    x = found.problem.x
    for number in range(fit.count):
        position, width = bands.positions[number, 1], bands.widths[number, 1]
        band = f"the band at {scale.origin + scale.length * position:.6g}"
        if not (x[0] <= position <= x[-1] and 1.01 * lowest[0, 5] < width < 0.99 * highest[0, 5]):
            warnings.append(f"{band} is not a band of this region, but background or noise")
        elif abs(bands.delays[number]) > HALF_SPAN:
            warnings.append(f"{band} is half-way outside the range of the series")
        elif found.delay_errors[number] > _VAGUE_DELAY:
            warnings.append(f"the delay of {band} is poorly fixed")
        elif found.p_value < SIGNIFICANT and changes[number] < _FAINT * changes.max():
            warnings.append(
                f"{band} hardly changes, and may stand for drift or a wrong shape, on which the "
                "verdict would rest; try normalise=area, or fewer bands"
            )
    if _misfit_percent(found) > 10:
        warnings.append(f"the residuals are {_misfit_percent(found):.2g} % of the largest change")
    return warnings

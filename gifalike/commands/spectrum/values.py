"""Normalising spectra, turning them into absorbance, and integrating them."""

import re
from dataclasses import replace

import numpy as np

from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row
from gifalike.commands.spectra import Spectra, current_spectra, spectra_of
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column, Result
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import sampled
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_SERIES = "dim 2 chsize 3 101 one  setaxis nm first=300 last=400  series 20 40 60 unit=°C"
_MOST_TRANSMITTANCE = 2  # as a fraction; above it the values must be per cent


@command(
    "normalise [by=max|area|length] [at=X] [from=X] [to=X]",
    origin=Origin.NEW,
    aliases=("normalize",),
    example=f"{_SERIES}  normalise by=area from=320 to=380",
)
def normalise(engine: Engine, args: Arguments) -> None:
    """Scale each spectrum so that its largest magnitude, its area or its length as a vector is 1.

    These are measured within `from=` and `to=`; the whole spectrum is scaled, and keeps its sign.
    With `at=`, the value at that position becomes 1 instead.
    """
    options = args.options()
    measure, place = options.keyword("by", ("max", "area", "length")), options.real("at", None)
    if place is not None and len(options.given) > 1:
        raise GifaError("at= goes with no other option")
    spectra = spectra_of(engine.current)
    region = spectra.between(options.real("from", None), options.real("to", None))
    peaks = np.abs(region.rows).max(axis=1)
    if place is not None:
        if not spectra.x[0] <= place <= spectra.x[-1]:
            raise GifaError(f"at={place:g} is outside the data, which cover {spectra.extent()}")
        sizes, least = sampled.value_at(spectra.x, spectra.rows, place), peaks
    elif measure == "area":
        low, high = spectra.limits(options, engine.console.warn)
        sizes, least = (
            np.abs(sampled.area(spectra.x, spectra.rows, low, high)),
            peaks * (high - low),
        )
    else:
        sizes, least = np.hypot.reduce(region.rows, axis=1) if measure == "length" else peaks, peaks
        sizes = np.abs(sizes)
    if len(empty := np.flatnonzero(~(np.abs(sizes) > 1e-12 * least) | np.isinf(sizes))):
        what = f"the {measure}" if place is None else f"the value at {place:g}"
        row = f" of row {empty[0] + 1}" * (engine.dim == 2)
        fault = "overflows" if np.isinf(sizes[empty[0]]) else "is 0"
        raise GifaError(f"{what}{row} {fault}, so it cannot become 1")
    data = engine.current
    engine.store(data.with_values(data.values / sizes.reshape(*data.shape[:-1], 1)))


@command("absorbance [percent=yes|no]", origin=Origin.NEW, example=f"{_SERIES}  absorbance")
def absorbance(engine: Engine, args: Arguments) -> None:
    """Turn transmittance T into absorbance, -log10 T.

    Without `percent=`, the values are taken to be per cent if most of them are above 2.
    """
    options = args.options()
    spectra, data = current_spectra(engine), engine.current
    if re.match(r"absorbance|optical density|(abs|od)(?![a-z])", data.quantity.lower()):
        raise GifaError("the data are absorbance already")
    if spectra.rows.min() <= 0:
        _, point = np.argwhere(spectra.rows <= 0)[0]
        raise GifaError(
            f"the transmittance is not above 0 at {spectra.x[point]:g} {spectra.unit}",
            hint="crop the region away",
        )
    percent = options.yes("percent", bool(np.median(data.values) > _MOST_TRANSMITTANCE))
    if "percent" not in options:
        engine.console.notice(f"the values were taken as {'per cent' if percent else 'fractions'}")
    values = 2 * percent - np.log10(data.values)
    engine.store(replace(data, values=values, quantity="Absorbance"))


@command(
    "area [from=X] [to=X] [baseline=none|line]",
    origin=Origin.NEW,
    example=f"{_SERIES}  area from=320 to=380  print (result('area', 2))",
)
def area(engine: Engine, args: Arguments) -> None:
    """Integrate a region of each spectrum, in axis units, whichever way the axis runs.

    `baseline=line` counts only what lies above the line between the region's ends. For a
    series, the areas against the series values go to the 1D buffer, and the dim becomes 1.
    Results: area; for a series also row and series.
    """
    options = args.options()
    baseline = options.keyword("baseline", ("none", "line"))
    spectra = spectra_of(engine.current)
    low, high = spectra.limits(options, engine.console.warn)
    areas = sampled.area(spectra.x, spectra.rows, low, high)
    if baseline == "line":
        ends = [sampled.value_at(spectra.x, spectra.rows, end) for end in (low, high)]
        areas = areas - (ends[0] + ends[1]) / 2 * (high - low)
    if not np.isfinite(areas).all():
        raise GifaError("the area overflows")
    title = f"Area from {low:g} to {high:g} {spectra.unit}".strip()
    quantities, tables = by_row(spectra, Column("area", areas))
    if engine.dim == 2:
        engine.load(Dataset(areas, (_series_axis(spectra),), "Area", title))
    settings: dict[str, float | str] = {"from": low, "to": high, "baseline": baseline}
    report(engine, Result("area", title, quantities, tables, (), settings))


def _series_axis(spectra: Spectra) -> Axis:
    axis = spectra.source.axes[0]
    is_known = axis.listed is not None or axis.domain == "frequency"
    return axis if is_known else Axis.numbered(len(spectra.rows))

"""Printing a peak table."""

from collections.abc import Sequence

import numpy as np

from gifalike.commands.peaks.rulers import Ruler, natural_rulers, rulers_of
from gifalike.commands.peaks.table import (
    PICKED_1D,
    amplitudes_of,
    positions_of,
    pull_range,
    required_peaks,
    staleness,
    widths_of,
)
from gifalike.commands.results.report import report, show
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak
from gifalike.engine.zoom import Units
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

Rulers = Sequence[Ruler | None]  # one for each axis; None leaves it in points


@command("peaktable", origin=Origin.NEW, example=f"{PICKED_1D}  peaktable  saveresults peaks.csv")
def peaktable(engine: Engine, args: Arguments) -> None:
    """Print the peak table in axis units: ppm, nm, cm-1.

    `saveresults peaks.csv table=1` then writes it for a spreadsheet. Results: `count`, `number`,
    `name`, `position`, `width`, `amplitude`, `shape`, and `position_error` and so on. In 2D and
    3D the names are `f1_position`, `f1_width`, `f1_position_error` and so on. Each error is in the
    unit of its value.
    """
    peaks = required_peaks(engine)
    table = in_axis_units(engine.current, peaks, range(len(peaks)))
    title = f"{engine.dim}D peak table"
    report(
        engine,
        Result("peaktable", title, [Quantity("count", len(peaks))], [table], staleness(engine)),
    )


@command("pklist FIRST LAST", origin=Origin.MACRO, example=f"{PICKED_1D}  unit ppm  pklist % %")
def pklist(engine: Engine, args: Arguments) -> None:
    """Print some peaks in Gifa's layout, each value with its error.

    With `unit index` all is in points, and with `unit hz` in Hz. Otherwise positions are in ppm
    and widths in Hz. An axis with a unit of its own is read in that, unless the unit is index.
    """
    data, unit, table = engine.current, engine.state(Units).x, required_peaks(engine)
    peaks = [table[index] for index in pull_range(args, "peak", len(table))]
    in_points: Rulers = [None] * data.dim
    positions = in_points if unit == "INDEX" else rulers_of(data, in_hertz=unit == "HZ")
    widths = in_points if unit == "INDEX" else rulers_of(data, in_hertz=True)
    fields = [(_amplitudes(peaks), "9.3g", "6.2g")]
    fields += [(pair, "9.5g", "6.2g") for pair in _on_axes(peaks, "position", positions)]
    if data.dim < 3:
        layout = ("9.3g", "5.2g") if data.dim == 1 else ("8.4g", "6.2g")
        fields += [(pair, *layout) for pair in _on_axes(peaks, "width", widths)]
    columns = [[f"{text:>6}" for text in ("name", "", *(peak.name for peak in peaks))]]
    for (values, errors), value_format, error_format in fields:
        cells = [f"{value:{value_format}}" for value in values.values]
        if data.dim < 3:
            pairs = zip(cells, errors.values, strict=True)
            cells = [f"{text} +/- {error:{error_format}}" for text, error in pairs]
        heading = values.name.replace("_position", "") if data.dim == 3 else values.name
        columns.append([heading.center(len(cells[0])), values.unit.center(len(cells[0])), *cells])
    if data.dim < 3:
        columns.append(["shape", "", *(peak.shape.lower() for peak in peaks)])
    engine.console.say("\n".join(" ".join(row).rstrip() for row in zip(*columns, strict=True)))
    for warning in staleness(engine):
        engine.console.warn(warning)


@command("pkl FIRST LAST", origin=Origin.MACRO, example=f"{PICKED_1D}  pkl % %")
def pkl(engine: Engine, args: Arguments) -> None:
    """Print some peaks with their numbers, in Hz or ppm if that is the `unit`, else in points."""
    data, unit, peaks = engine.current, engine.state(Units).x, required_peaks(engine)
    rulers: Rulers = rulers_of(data, unit == "HZ") if unit in ("HZ", "PPM") else [None] * data.dim
    table = _table(peaks, pull_range(args, "peak", len(peaks)), rulers)
    show(
        engine, Result("pkl", f"{data.dim}D peak table", tables=[table], warnings=staleness(engine))
    )


def in_axis_units(data: Dataset, peaks: Sequence[Peak], chosen: Sequence[int]) -> Table:
    """Tabulate the chosen peaks, counted from 0."""
    return _table([_plain(peak) for peak in peaks], chosen, natural_rulers(data))


def _plain(peak: Peak) -> Peak:
    """Take out what Gifa codes into the numbers: links as widths, and errors in per cent."""
    if len(peak.width) > 1 and peak.width[0] < 0:
        peak = peak._replace(width=(np.nan, *peak.width[1:]))
    if peak.error_in_per_cent:
        share = peak.amplitude_error / 100 if peak.amplitude_error >= 0 else np.nan
        peak = peak._replace(amplitude_error=share * abs(peak.amplitude))
    return peak


def _table(peaks: Sequence[Peak], chosen: Sequence[int], rulers: Rulers) -> Table:
    peaks = [peaks[index] for index in chosen]
    pairs = [*_on_axes(peaks, "position", rulers), *_on_axes(peaks, "width", rulers)]
    columns = [
        Column("number", [index + 1 for index in chosen]),
        Column("name", [peak.name for peak in peaks]),
        *(column for pair in (*pairs, _amplitudes(peaks)) for column in pair),
        Column("shape", [peak.shape.lower() for peak in peaks]),
    ]
    return Table("Peaks", columns)


def _amplitudes(peaks: Sequence[Peak]) -> tuple[Column, Column]:
    errors = [peak.amplitude_error for peak in peaks]
    return Column("amplitude", amplitudes_of(peaks)), Column("amplitude_error", errors)


def _on_axes(peaks: Sequence[Peak], field: str, rulers: Rulers) -> list[tuple[Column, Column]]:
    """Return the positions or the widths on each axis, with their errors."""
    dim, pairs = len(rulers), []
    for axis, ruler in enumerate(rulers):
        points = positions_of(peaks, dim)[:, axis]
        values = points if field == "position" else widths_of(peaks, dim)[:, axis]
        errors = np.array([getattr(peak, f"{field}_error")[axis] for peak in peaks])
        if ruler:
            values = ruler.at(points) if field == "position" else ruler.span(points, values)
            errors = ruler.span(points, errors)
        name = f"f{axis + 1}_{field}" if dim > 1 else field
        unit = ruler.unit if ruler else "points"
        pairs.append((Column(name, values, unit), Column(f"{name}_error", errors, unit)))
    return pairs

"""From the state of the engine to what a figure of the current data shows."""

from dataclasses import dataclass, field, replace

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.damping import Damping
from gifalike.engine.display import Scaling, Screen
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import PeakTables
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.view import View, view_of
from gifalike.engine.zoom import Units, Zoom
from gifalike.formats.traces import row_names
from gifalike.kernels.sampled import largest
from gifalike.plotting import contours, style
from gifalike.plotting.scene import Layer, Mark, Pin, Ruler, Scene

MARKERS = {"+": "+", "x": "x", "*": "*", "s": "s", "d": "D", "o": "o", "b": "s"}
MOST_TRACES = 500

_MOST_OVERLAID = 120
_MOST_STACKED = 24


@dataclass
class Overlays:
    """What the `show` commands have drawn. It lasts while the view stays the same."""

    view: View | None = None
    items: list[Mark | Layer] = field(default_factory=list)
    against_tab: bool = False


def overlays(engine: Engine) -> Overlays:
    drawn = engine.state(Overlays)
    if drawn.view is not None and drawn.view != view_of(engine):
        erase_overlays(engine)
    return drawn


def erase_overlays(engine: Engine) -> None:
    vars(engine.state(Overlays)).update(vars(Overlays()))


def real_points(limits: tuple[int, int], axis: Axis) -> slice:
    """Return the real points, from 0, that lie within two indices; at least one."""
    start, stop = -(-(limits[0] - 1) // axis.step), (limits[1] - 1) // axis.step + 1
    return slice(min(start, stop - 1), stop)


def ruler_in(engine: Engine, data: Dataset, number: int, unit: str) -> Ruler:
    """Make the ruler of an axis in one of Gifa's units.

    An axis with coordinates of its own keeps them, and one that the unit cannot describe, such
    as one with no spectral width, counts its points.
    """
    axis, size = data.axes[number], data.shape[number]
    indices = np.arange(1.0, size + 1, axis.step)
    shown = real_points(engine.state(Zoom).limits(data.shape)[number], axis)
    name = f"F{number + 1}" if data.dim > 1 else ""
    counted = Ruler(indices, f"{name} index" if name else "Index", "", axis.step, shown)
    if unit == "INDEX":
        return counted
    ruler = replace(counted, label=axis.label or name)
    with np.errstate(all="ignore"):
        if axis.listed is not None:
            unnamed = "x" if number == data.dim - 1 else "Series value"
            falls = style.falls(axis.label, axis.unit)
            ruler = replace(ruler, coordinates=axis.listed, unit=axis.unit, falls=falls)
            ruler = replace(ruler, label=axis.label or ("" if axis.unit else unnamed))
        elif unit == "DAMPING":
            ends = engine.state(Damping)
            values = ends.low * np.float64(ends.high / ends.low) ** (
                (indices - 1) / max(size - 1, 1)
            )
            ruler = replace(ruler, coordinates=values, label="Damping", logarithmic=ends.low > 0)
        elif unit == "TAB":
            tab = engine.state(SideBuffers).tab
            values = np.interp(indices, np.arange(1, len(tab) + 1), tab)
            ruler = replace(ruler, coordinates=values, label="Tabulated value")
        elif unit == "SECOND":
            ruler = replace(ruler, coordinates=(indices - 1) / (2 * axis.width_hz), unit="s")
        else:
            values = axis.hertz_at(indices, size) / (axis.frequency_mhz if unit == "PPM" else 1)
            ruler = replace(ruler, coordinates=values, unit=units.spelled(unit), falls=True)
        usable = np.all(np.abs(ruler.coordinates) < 1e100)
        varies = axis.listed is not None or len(indices) == 1 or np.ptp(ruler.coordinates) > 1e-100
    return ruler if usable and varies else counted


def _natural_unit(axis: Axis, chosen: str) -> str:
    """Follow `unit` where it was set and suits the axis; otherwise go by what the axis is."""
    if chosen != "INDEX" and not (axis.domain == "time" and chosen in ("PPM", "HZ")):
        return chosen
    if not axis.is_calibrated:
        return "INDEX"  # never calibrated, so seconds or ppm would be made up
    return "SECOND" if axis.in_time else "PPM"


def _is_series(data: Dataset, rulers: tuple[Ruler, ...]) -> bool:
    rows, columns = data.axes
    if rulers[0].logarithmic or rulers[0].unit == rulers[1].unit != "":
        return False
    if rows.listed is not None or columns.listed is not None:
        return True
    return not rulers[0].unit and bool(rulers[1].unit) and not rows.complex


def _natural_kind(data: Dataset, rulers: tuple[Ruler, ...]) -> str:
    if data.dim != 2:
        return "trace" if data.dim == 1 else "projections"
    rows, columns = (ruler.shown.stop - ruler.shown.start for ruler in rulers)
    if rows < 3 or (_is_series(data, rulers) and rows <= _MOST_OVERLAID):
        return "stack" if rulers[1].unit == "ppm" and 2 < rows <= _MOST_STACKED else "overlay"
    if columns < 3 or _is_series(data, rulers) or any(ruler.unit == "s" for ruler in rulers):
        return "image"
    # Contours suit peaks that stand clear of a baseline.
    values = data.real_part()
    return "contours" if contours.noise_floor(values) < largest(values) / 2 else "image"


def _pins(engine: Engine) -> list[Pin]:
    return [
        Pin(peak.position, peak.amplitude, number, "" if peak.name.isdigit() else peak.name)
        for number, peak in enumerate(engine.state(PeakTables).tables[engine.dim], 1)
    ]


def scene_of(engine: Engine, unit: str | None = None) -> Scene:
    """Describe the current view. `unit`, one of Gifa's, overrides that of every axis."""
    data, chosen = engine.current, engine.state(Units)
    scaling, initial = engine.state(Scaling), Scaling()
    wishes = [chosen.y] * (data.dim - 1) + ["TAB" if overlays(engine).against_tab else chosen.x]
    natural = tuple(
        ruler_in(engine, data, number, _natural_unit(axis, wish))
        for number, (axis, wish) in enumerate(zip(data.axes, wishes, strict=True))
    )
    rulers = tuple(ruler_in(engine, data, n, unit) for n in range(data.dim)) if unit else natural
    is_fid = data.dim == 1 and data.axes[0].complex and data.axes[0].in_time
    drawn = overlays(engine).items
    return Scene(
        data.real_part(),
        rulers,
        _natural_kind(data, natural),
        data.quantity,
        row_names=row_names(data) if data.dim == 2 and data.axes[0].measured is None else (),
        imaginary=data.values[1::2] if is_fid and data.shape[0] % 2 == 0 else None,
        pins=_pins(engine),
        marker=MARKERS[engine.state(Screen).pattern],
        marks=[item for item in drawn if isinstance(item, Mark)],
        layers=[item for item in drawn if isinstance(item, Layer)],
        scale=min(max(abs(scaling.scale), 1e-6), 1e9) if scaling.scale else 1.0,
        sign=scaling.sign,
        level_count=None if scaling.level == initial.level else scaling.level,
        level_ratio=None if scaling.loga == initial.loga else scaling.loga,
    )

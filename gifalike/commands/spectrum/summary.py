"""Saying what the current data are."""

import numpy as np

from gifalike.commands.pull import axis_name
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.formats.traces import numbered, row_names
from gifalike.kernels.sampled import is_even
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command("summary", origin=Origin.NEW, example="examples/fid2d  summary")
def summary(engine: Engine, args: Arguments) -> None:
    """Print what the current data are: their axes, their range, and what their file told."""
    data = engine.current
    lines = [("data", engine.names[data.dim]), ("title", data.title)]
    for number, (axis, size) in enumerate(zip(data.axes, data.shape, strict=True)):
        text = _axis(axis, size)
        if axis.listed is None and not axis.domain and data.axes[-1].listed is not None:
            text = f"{size} rows, with no series values"
        lines.append((axis_name(number) if data.dim > 1 else "axis", text))
    if names := row_names(data):
        lines.append(("rows", numbered(names)))
    lines.append(("values", _values(data)))
    for key, value in data.metadata.items():
        if isinstance(value, str | int | float):
            lines.append((key, value if isinstance(value, str) else f"{value:.10g}"))
    width = max(len(name) for name, _ in lines)
    engine.console.say("\n".join(f"{name:{width}}  {text}" for name, text in lines if text))


def _axis(axis: Axis, size: int) -> str:
    count = axis.points(size)
    parts = [axis.label, f"{count} {'complex ' * axis.complex}point{'s' * (count != 1)}"]
    if not axis.is_calibrated:
        return ", ".join(filter(None, [*parts, "with no spectral width set"]))
    if axis.listed is not None or (axis.width_hz and axis.frequency_mhz):
        x = axis.coordinates(size)
        parts.append(f"{x[0]:g} to {x[-1]:g} {axis.coordinate_unit}".strip())
    if axis.listed is None:
        parts += [f"{axis.width_hz:g} Hz wide at {axis.frequency_mhz:.10g} MHz", axis.acquisition]
        parts.append(f"filter delay {axis.filter_delay:g} points" * bool(axis.filter_delay))
    elif count > 1:
        steps = np.abs(np.diff(x))
        uneven = f"uneven steps of {steps.min():.4g} to {steps.max():.4g}"
        parts.append(f"step {steps.mean():g}" if is_even(x) else uneven)
    return ", ".join(filter(None, parts))


def _values(data: Dataset) -> str:
    finite = np.isfinite(data.values)
    parts = [data.quantity]
    if finite.any():
        low = data.values.min(where=finite, initial=np.inf)
        high = data.values.max(where=finite, initial=-np.inf)
        parts.append(f"{low:g} to {high:g}")
    if missing := finite.size - np.count_nonzero(finite):
        parts.append(f"{missing} not finite")
    return ", ".join(filter(None, parts))

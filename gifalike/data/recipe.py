"""How a spectrometer's software processed each axis of a FID, in Gifa's terms.

Readers keep this in `metadata["processing"]`, one entry an axis, and `autoproc` follows it.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, fields
from typing import Any

from gifalike.data.dataset import Dataset


@dataclass(frozen=True)
class Recipe:
    """The stored processing of one axis. None means that the vendor does not say."""

    width_hz: float = 0.0  # of the axis that it was meant for
    used: int | None = None  # how many stored values of the FID
    shift: int = 0  # stored values dropped at the start; below 0, zeros put there
    restored: int = 0  # stored values then predicted in front
    predicted: int = 0  # the stored values that there are after forward prediction
    order: int = 0  # of either prediction
    notch_hz: float | None = None  # the width taken out at the carrier; 0 for a constant only
    first_point: float | None = None
    # em, gm, sin or sqsin with its argument; or rise and fall, the corners of a trapezoid in 0 to 1
    windows: Sequence[tuple[str, float]] | None = None
    points: int | None = None  # of the spectrum, before any strip is cut
    mirrored: bool = False
    # Point k of M is turned by phase[0] + phase[1] (k/M - 1/2) degrees, once the delay of the
    # digital filter is out.
    phase: tuple[float, float] | None = None
    phase_was_applied: bool = False  # else it may be left over from another sample
    magnitude: bool = False
    strip: tuple[int, int] | None = None  # the first point, from 0, and the number of points
    left_out: Sequence[str] = ()  # the vendor's steps that are not repeated

    def as_json(self) -> dict[str, Any]:
        return {name: _with_lists(value) for name, value in asdict(self).items()}


def stored_recipe(data: Dataset, number: int) -> Recipe | None:
    """Return the recipe of an axis, unless the axis is no longer the one that was read."""
    entries = data.metadata.get("processing")
    from_end = data.dim - number
    if not isinstance(entries, list) or from_end > len(entries):
        return None
    if not isinstance(entry := entries[-from_end], dict):
        return None
    recipe = Recipe(**{f.name: entry[f.name] for f in fields(Recipe) if f.name in entry})
    fits = math.isclose(recipe.width_hz, data.axes[number].width_hz, rel_tol=1e-4)
    return recipe if fits else None


def _with_lists(value: Any) -> Any:
    return [_with_lists(item) for item in value] if isinstance(value, tuple | list) else value

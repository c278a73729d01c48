"""The peak tables."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Peak(NamedTuple):
    """Positions and full widths are indices from 1, one for each axis, F1 first."""

    position: tuple[float, ...]
    width: tuple[float, ...]
    amplitude: float
    name: str = ""
    phase: float = 0.0  # degrees
    shape: str = "UNKNOWN"  # or LORENTZ, GAUSS
    position_error: tuple[float, ...] = (0.0, 0.0, 0.0)
    width_error: tuple[float, ...] = (0.0, 0.0, 0.0)
    amplitude_error: float = 0.0


@dataclass
class PeakTables:
    tables: dict[int, tuple[Peak, ...]] = field(default_factory=lambda: {1: (), 2: (), 3: ()})

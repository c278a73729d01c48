"""The peak tables, and the settings and results of picking and integration."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gifalike.engine.zoom import Window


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
    error_in_per_cent: bool = False  # that of the amplitude, as 2D integration leaves it


@dataclass
class PeakTables:
    tables: dict[int, tuple[Peak, ...]] = field(default_factory=lambda: {1: (), 2: (), 3: ()})
    picked_on: dict[int, tuple] = field(default_factory=dict)  # by dim: the sizes and spans
    file_name: str = "no_name"


@dataclass
class Picking:
    sign: int = 1
    absolute: int = 0  # `zero_qu`
    radius: float = 0.0


@dataclass
class Integration:
    box_sum: float = 0.0
    box_extreme: float = 0.0
    box_error: float = 0.0
    boxes: dict[tuple[str, int], Window] = field(default_factory=dict)  # by command and dim
    factor: float = 10.0
    slope: float = 0.0
    threshold: float = 0.0
    amoebae: np.ndarray | None = None  # the number of the peak that owns each point, or 0

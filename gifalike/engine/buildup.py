"""The calibration and the last results of the build-up commands."""

import os
from dataclasses import dataclass, field

from gifalike.errors import GifaError, listed, quoted

MANUAL, GIFA_4_5 = DIALECTS = ("manual", "4.5")
PAIR_TYPES = ("hh", "hm", "mm")  # by the number of methyl groups in the pair
PAIR_WORDS = ("two single protons", "a proton and a methyl", "two methyls")


def _initial_dialect() -> str:
    name = os.environ.get("GIFALIKE_DIALECT", "").strip().lower() or MANUAL
    if name not in DIALECTS:
        raise GifaError(f"GIFALIKE_DIALECT must be {listed(DIALECTS)}, not {quoted(name)}")
    return name


@dataclass
class Buildup:
    dialect: str = field(default_factory=_initial_dialect)
    rate: float = 0.0
    distance: float = 0.0
    r_factor: float = 0.0
    reference_distance: float = 0.0  # 0 until there is a calibration
    reference_rate: float = 0.0
    methyls: int = 0

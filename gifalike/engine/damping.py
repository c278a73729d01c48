"""The logarithmic axis of Laplace spectra."""

from dataclasses import dataclass


@dataclass
class Damping:
    """`low` and `high` are what `$dmin` and `$dmax` show."""

    low: float = 1.0
    high: float = 10.0
    factor: float = 1.0

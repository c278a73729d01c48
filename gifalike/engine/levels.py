"""The levels that were last measured or set."""

from dataclasses import dataclass


@dataclass
class Levels:
    noise: float = 0.0
    shift: float = 0.0
    maximum: float = 0.0  # `max` and `minimax` both write these two
    minimum: float = 0.0

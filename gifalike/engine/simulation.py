"""What the simulation commands remember for `%`."""

from dataclasses import dataclass, field


@dataclass
class Simulation:
    last: dict[str, float] = field(default_factory=dict)  # by the name of the argument

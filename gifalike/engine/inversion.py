"""The settings of maximum entropy, and what its last run left."""

from dataclasses import dataclass, field

from gifalike.kernels.inversion.entropy import Step


@dataclass
class Tuning:
    """What steers Gifa's own iteration. Macros set and read these; the solver needs none."""

    algo: int = 111
    multiplier: float = 0.0  # `lambda`
    lambsp: float = 5.0
    lambcont: int = 1
    ndisp: int = 5
    overit: int = 0
    step: float = 1.2
    stepmax: float = 1.2
    increm: float = 0.5
    ivalue: float = 1.0
    explim: float = 0.0
    escale: float = 1.0
    output: int = 0


@dataclass
class Inversion:
    last_command: str = ""
    entropy: float = 0.0
    history: list[Step] = field(default_factory=list)
    hidden_value: float | None = None  # the first value of the data, while `sumcons` is 1

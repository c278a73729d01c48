"""What the iterative fitters share."""

from dataclasses import dataclass


@dataclass
class Fitting:
    iterations: int = 10  # `iter`
    inner_iterations: int = 4  # `miniter`
    tolerance: float = 0.01
    iterations_done: int = 0
    chi2: float = 0.0

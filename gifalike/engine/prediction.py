"""What linear prediction keeps between commands. All of it outlives changes to the data."""

from dataclasses import dataclass, field

import numpy as np

from gifalike.engine.peaks import Peak
from gifalike.errors import GifaError
from gifalike.kernels.prediction import Decomposition

FORWARD, BACKWARD, MATCHED = 1, 2, 3
LIST_NAMES = {FORWARD: "forward", BACKWARD: "backward", MATCHED: "matched"}


@dataclass
class Prediction:
    order: int = 10
    decomposition: Decomposition | None = None
    coefficients: dict[int, np.ndarray] = field(default_factory=dict)
    roots: dict[int, np.ndarray] = field(default_factory=dict)
    unrooted: set[int] = field(default_factory=set)  # coefficients fitted since their roots
    coefficient_count: int = 0  # of the list changed last
    root_count: int = 0
    burg_power: float | None = None
    last_size: int = 10
    found: tuple[int, ...] = ()  # by `freqlist`
    lines: tuple[Peak, ...] = ()  # the table that `rt->pk` made,
    lines_size: int = 0  # and the size that its widths refer to

    @property
    def singular_values(self) -> np.ndarray:
        return np.zeros(0) if self.decomposition is None else self.decomposition.values

    def set_coefficients(self, direction: int, values: np.ndarray, *, fitted: bool = True) -> None:
        self.coefficients[direction] = _finite(values, "coefficients")
        self.coefficient_count = len(values)
        (self.unrooted.add if fitted else self.unrooted.discard)(direction)

    def set_burg(self, coefficients: np.ndarray, power: float) -> None:
        self.set_coefficients(FORWARD, coefficients)
        self.set_coefficients(BACKWARD, coefficients.conj())
        self.burg_power = power

    def set_roots(self, which: int, values: np.ndarray) -> None:
        self.roots[which] = _finite(values, "roots")
        self.root_count = len(values)
        self.unrooted.discard(which)

    def made_decomposition(self, *, may_be_empty: bool = False) -> Decomposition:
        if self.decomposition is None:
            raise GifaError("there is no decomposition yet", "make one with dt->svd")
        if not (may_be_empty or len(self.decomposition.values)):
            raise GifaError("cleaning has left no singular values", "start again with dt->svd")
        return self.decomposition

    def made_coefficients(self, direction: int) -> np.ndarray:
        if direction not in self.coefficients:
            raise GifaError(
                f"there are no {LIST_NAMES[direction]} coefficients yet",
                hint=f"make them with dt->ar, or with svd->ar {direction}",
            )
        return self.coefficients[direction]

    def made_roots(self, which: int, *, may_be_empty: bool = False) -> np.ndarray:
        if which not in self.roots:
            maker = "rtmatch" if which == MATCHED else f"ar->rt {which} or rtinv {3 - which}"
            raise GifaError(
                f"there are no {LIST_NAMES[which]} roots yet", f"make them with {maker}"
            )
        if not (may_be_empty or len(self.roots[which])):
            raise GifaError(f"no {LIST_NAMES[which]} roots are left", "try another order")
        return self.roots[which]


def _finite(values: np.ndarray, what: str) -> np.ndarray:
    if not np.isfinite(values).all():
        raise GifaError(f"the {what} overflow, or are not numbers")
    return values

"""The point stack, which mouse clicks and `point_input` fill."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from gifalike.engine.zoom import Window

DEEPEST = 100


class Point(NamedTuple):
    """Fractional indices from 1: `x` on F2, or on the only axis, and `y` on F1."""

    x: float
    y: float = 1.0


@dataclass
class Points:
    stack: tuple[Point, ...] = ()  # the newest first
    button: int = 0
    zone: tuple[int, int, int, int] = (0, 0, 0, 0)  # F1 low, F2 low, F1 high, F2 high

    def push(self, point: Point) -> None:
        """Add a point; a full stack loses its oldest."""
        self.stack = (point, *self.stack[: DEEPEST - 1])

    def overwrite(self, point: Point) -> None:
        self.stack = (point, *self.stack[1:])

    def rectangle(self, dim: int) -> Window | None:
        """Return the limits that the two oldest points span, rounded, if there are two."""
        if dim == 3 or len(self.stack) < 2:
            return None
        corners = [[math.floor(at + 0.5) for at in (p.y, p.x)[-dim:]] for p in self.stack[-2:]]
        return tuple((min(ends), max(ends)) for ends in zip(*corners, strict=True))

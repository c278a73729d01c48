"""The zoom window of each dim, and the units of the rulers."""

from dataclasses import dataclass, field

Window = tuple[tuple[int, int], ...]  # the lowest and the highest index on each axis


@dataclass
class Zoom:
    on: bool = False
    # Gifa starts each list of limits as 1, 4, 1, 4..., and the 2D one has both low limits first.
    windows: dict[int, Window] = field(
        default_factory=lambda: {1: ((1, 4),), 2: ((1, 1), (4, 4)), 3: ((1, 4),) * 3}
    )

    def limits(self, shape: tuple[int, ...]) -> Window:
        """Return the window in force for data of this shape: cut down to them, or all of them."""
        if not self.on:
            return tuple((1, size) for size in shape)
        return tuple(
            (low, min(high, size)) if low < size else (1, size)
            for (low, high), size in zip(self.windows[len(shape)], shape, strict=True)
        )


@dataclass
class Units:
    x: str = "INDEX"
    y: str = "INDEX"

"""What the window and phase commands remember."""

from dataclasses import dataclass, field


@dataclass
class Windows:
    """Widths are kept as Gifa keeps them: scaled to the initial spectral width, last axis first."""

    widths: dict[str, tuple[float, ...]] = field(
        default_factory=lambda: dict.fromkeys(("lb", "gb", "j"), (0.0, 0.0, 0.0))
    )
    antiphase: bool = False
    trapezoid: tuple[int, int] = (1, 8)


@dataclass
class Phases:
    zero_order: float = 0.0
    first_order: float = 0.0

"""The axis of a series whose rows have names."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields

from gifalike.data.axis import Axis, Domain


@dataclass(frozen=True, eq=False)
class NamedAxis(Axis):
    """The names move with their rows when the data are cut, padded or reversed."""

    names: tuple[str, ...] = ()

    def resized(self, size: int) -> Axis:
        return named(super().resized(size), (*self.names, *[""] * (size - len(self.names)))[:size])

    def reversed(self) -> Axis:
        return named(super().reversed(), self.names[::-1])

    def cut(self, low: int, high: int, size: int) -> Axis:
        return named(super().cut(low, high, size), self.names[low - 1 : high])

    def transformed(self, complex: bool, domain: Domain) -> Axis:
        return named(super().transformed(complex, domain), ())


def named(axis: Axis, names: Sequence[str]) -> Axis:
    """Give an axis a name for each row; if all are empty, it has none."""
    given = {field.name: getattr(axis, field.name) for field in fields(Axis)}
    return NamedAxis(**given, names=tuple(names)) if any(names) else Axis(**given)


def names_on(axis: Axis) -> tuple[str, ...]:
    return axis.names if isinstance(axis, NamedAxis) else ()

"""The state of a running loop. A frame keeps it under the line that closes the loop."""

from collections.abc import Iterator
from typing import NamedTuple


class While(NamedTuple):
    heading: int


class Count:
    """A `for` loop. Its body starts after line `heading`."""

    __slots__ = ("heading", "key", "last", "name", "step")

    def __init__(self, heading: int, name: str, key: str | None, last: float, step: float) -> None:
        self.heading = heading
        self.name = name
        self.key = key
        self.last = last
        self.step = step

    def includes(self, value: float) -> bool:
        return value <= self.last if self.step > 0 else value >= self.last


class Walk(NamedTuple):
    """A `foreach` loop, with the keys that are still to come."""

    heading: int
    name: str
    key: str | None
    keys: Iterator[str]


Loop = While | Count | Walk

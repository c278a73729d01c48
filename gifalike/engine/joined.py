"""What is known of the joined file."""

from dataclasses import dataclass

from gifalike.data.axis import Axis


@dataclass
class Joined:
    joined: bool = False
    shape: tuple[int, ...] = ()
    axes: tuple[Axis, ...] = ()

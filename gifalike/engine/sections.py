"""Where the last row, column, plane and line were taken."""

from dataclasses import dataclass


@dataclass
class Sections:
    row: int = 1
    column: int = 1
    plane_axis: int = 0  # from 0
    plane: int = 0
    line_axis: int = 0  # the axis along which the 1D buffer was taken
    line: tuple[int, int] = (0, 0)  # its indices on the other axes
    vert: tuple[int, int] = (1, 1)

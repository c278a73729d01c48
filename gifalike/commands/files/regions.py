"""Copying a region between the joined file and the current buffer."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gifalike.commands import pull
from gifalike.commands.files.joining import JOINED_EXAMPLE, joined_file
from gifalike.data.axis import Axis
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.joined import Joined
from gifalike.engine.sections import Sections
from gifalike.errors import GifaError
from gifalike.formats.gifa_blocks import Region, shape_of, whole
from gifalike.formats.gifa_header import Description
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


class Selection(NamedTuple):
    """A region of a file, and which of its axes are the buffer's. On the others it is one thick."""

    region: Region
    kept: Sequence[int]

    @classmethod
    def section(cls, shape: Sequence[int], axis: int, index: int) -> "Selection":
        """The whole line or plane at an index of an axis, both from 0."""
        region = list(whole(shape))
        region[axis] = slice(index, index + 1)
        return cls(tuple(region), [number for number in range(len(shape)) if number != axis])

    @property
    def dropped(self) -> list[int]:
        return [number for number in range(len(self.region)) if number not in self.kept]


def pull_axis(args: Arguments, dim: int, default: int | None = None) -> int:
    word = None if default is None else pull.axis_name(default)
    return pull.axis(args, dim, (word, word))


def _pull_selection(engine: Engine, args: Arguments, file: Description) -> Selection:
    if engine.dim > file.dim:
        raise GifaError(f"the dim is {engine.dim}, and the joined file is {file.dim}D")
    sections, everything = engine.state(Sections), range(file.dim)
    kept, last_indices = list(everything), []
    if engine.dim == 1 < file.dim:
        kept, last_indices = [pull_axis(args, file.dim, sections.line_axis)], list(sections.line)
    elif engine.dim < file.dim:
        kept.remove(pull_axis(args, file.dim, sections.plane_axis))
        last_indices = [engine.state(Joined).last_plane]

    def index(what: str, number: int, default: int) -> int:
        name = f"{what} on {pull.axis_name(number)}"
        return args.integer(name, default, low=1, high=file.shape[number])

    dropped = (number for number in everything if number not in kept)
    lows = {n: index("index", n, last) for n, last in zip(dropped, last_indices, strict=False)}
    highs = lows.copy()
    lows |= {number: index("lower limit", number, 1) for number in kept}
    highs |= {number: index("upper limit", number, file.shape[number]) for number in kept}
    for number in kept:
        low, high, name = lows[number], highs[number], pull.axis_name(number)
        if high < low:
            raise GifaError(f"the limits on {name}, {low} and {high}, are in the wrong order")
        if file.axes[number].complex and engine.dim != 2:
            lows[number], highs[number] = low + 1 - low % 2, high - high % 2
            if highs[number] < lows[number]:
                raise GifaError(f"there is no whole complex point from {low} to {high} on {name}")
    return Selection(tuple(slice(lows[n] - 1, highs[n]) for n in everything), kept)


def _part_of(axis: Axis, part: slice, size: int) -> Axis:
    """Cut a list of coordinates. Width and offset stay even for a part, as in Gifa."""
    if axis.listed is None or part.stop - part.start == size:
        return axis
    return replace(axis, listed=axis.cut(part.start + 1, part.stop, size).listed)


def load_selection(
    engine: Engine, file: Description, selection: Selection, values: np.ndarray
) -> None:
    """Make values from a file current, with all else that `getc` sets."""
    region, kept = selection
    axes = [_part_of(file.axes[number], region[number], file.shape[number]) for number in kept]
    engine.load(file.dataset(values.reshape(shape_of(tuple(region[n] for n in kept))), axes))
    engine.frequency_mhz = file.frequency_mhz
    engine.state(Damping).take(file.rates)
    sections, dropped = engine.state(Sections), selection.dropped
    indices = [region[number].stop for number in dropped]
    if dropped and len(kept) == 1:
        sections.line_axis, sections.line = kept[0], (indices[0], [*indices, 1][1])
    elif dropped:
        sections.plane_axis, engine.state(Joined).last_plane = dropped[0], indices[0]


@command("getc {AXIS I} {J} LOW... HIGH...", example=f"{JOINED_EXAMPLE}  dim 1  getc f2 3 % %")
def getc(engine: Engine, args: Arguments) -> None:
    """Load a region of the joined file into the current buffer. Only its blocks are read.

    In the file's own dim, give the lower limit on each axis, then the upper ones; `%%` takes all.
    In dim 1, first give the axis that the line runs along, and its index on each other axis.
    In dim 2 on a 3D file, first give the axis that the plane lies across, and its index there.
    Limits are plain indices. Widths and offsets stay those of the whole file.
    """
    with joined_file(engine) as file:
        selection = _pull_selection(engine, args, file.description)
        values = file.read(selection.region)
    if not math.isfinite(values.sum()):
        engine.console.warn("some values in this region are not numbers")
    load_selection(engine, file.description, selection, values)


@command("putc {AXIS I} {J} LOW... HIGH...", example=f"{JOINED_EXAMPLE}  mult 2  putc %%")
def putc(engine: Engine, args: Arguments) -> None:
    """Store the current data in a region of the joined file; the arguments are those of `getc`.

    The region takes as many values as it holds from the start of the buffer, whatever its shape.
    """
    with joined_file(engine, writable=True) as file:
        region = _pull_selection(engine, args, file.description).region
        values, count = engine.current.values.ravel(), math.prod(shape_of(region))
        if count > len(values):
            raise GifaError(f"the region holds {count} values, and the buffer only {len(values)}")
        file.write(region, values[:count].reshape(shape_of(region)))

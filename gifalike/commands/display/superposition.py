"""Drawing files over the current data, ppm for ppm."""

from __future__ import annotations

import numpy as np

from gifalike.commands import require
from gifalike.commands.display.overlays import COLOURS, add, colour_of
from gifalike.commands.display.questions import pull_sign
from gifalike.commands.display.zoom import fitted, set_window
from gifalike.commands.files.joining import join_file, joined_file
from gifalike.engine.engine import Engine
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.scene import Layer

_SKIP = "don't"
_TWO_FILES = "write a.gs mult 2 write b.gs"


def _layer(engine: Engine, joined: bool, scale: float, shifts: list[float], colour: str) -> Layer:
    """Lay the joined file, or the data themselves, over the data."""
    data = other = engine.current
    if joined:
        with joined_file(engine) as file:
            if (dim := len(file.description.shape)) != data.dim:
                raise GifaError(f"the joined file holds {dim}D data, and the dim is {data.dim}")
            other = file.read_all()
    indices = []
    for ours, theirs, size, count, shift in zip(
        data.axes, other.axes, data.shape, other.shape, shifts, strict=True
    ):
        index = np.arange(1.0, count + 1, theirs.step)
        if ours.listed is not None or theirs.listed is not None:
            if ours.coordinate_unit != theirs.coordinate_unit:
                both = f"{theirs.coordinate_unit}, and the data in {ours.coordinate_unit}"
                raise GifaError(f"the file is in {both}")
            index = ours.index_of(theirs.coordinates(count), size)
        else:
            ppm = theirs.hertz_at(index, count) / theirs.known_frequency_mhz()
            index = ours.index_of_hertz(ppm * ours.frequency_mhz, size)
        indices.append(index + shift)
    return Layer(tuple(indices), other.real_part() * scale, colour)


@command("showc SCALE", example=f"examples/fid1d  ft real {_TWO_FILES} join a.gs showc 1")
def showc(engine: Engine, args: Arguments) -> None:
    """Draw the joined file, times SCALE, over the view, so that equal ppm coincide."""
    dim, scale = require.dim(engine, 1, 2).dim, args.real("scale", 1)
    add(engine, _layer(engine, True, scale, [0.0] * dim, colour_of(engine)))


def _superpose(engine: Engine, args: Arguments) -> None:
    layers = []
    for is_file in (True, True, False):
        name = args.text("file", "none")
        scale = 10 ** args.real("logarithm of the scale", 0, low=-100, high=100)
        sign, count = 0, None
        if engine.dim == 2:
            sign, count = pull_sign(args), args.integer("number of levels", 8, low=1, high=64)
        shifts = [args.real("shift in points", 0) for _ in range(engine.dim)]
        if (colour := args.keyword("colour", (*COLOURS, _SKIP))) == _SKIP:
            continue
        if is_file:
            join_file(engine, args, name)
        layer = _layer(engine, is_file, scale, shifts, COLOURS[colour])
        layers.append(layer._replace(sign=sign, level_count=count))
    add(engine, *layers)


@command(
    "super1d FILE LOG_SCALE SHIFT COLOUR...",
    origin=Origin.MACRO,
    example=f"examples/fid1d  ft real {_TWO_FILES}\n"
    "super1d a.gs 0 0 red b.gs -1 4 green none 0 0 white",
)
def super1d(engine: Engine, args: Arguments) -> None:
    """Draw two files, then the data in memory, over the view: three groups of four words.

    Each is multiplied by 10 to the LOG_SCALE and moved by SHIFT points. COLOUR is a name, or
    "don't" to skip the group. If zoom is off, it zooms on the middle 90 %.
    """
    data = require.dim(engine, 1)
    with engine.transaction():
        if not engine.state(Zoom).on:
            set_window(engine, fitted(data, [(0.05 * data.shape[0], 0.95 * data.shape[0])]))
        _superpose(engine, args)


@command(
    "super2d FILE LOG_SCALE SIGN LEVELS SHIFT1 SHIFT2 COLOUR...",
    origin=Origin.MACRO,
    example=f"dim 2 setval 4 4 1 {_TWO_FILES} zoom 1 1 1 8 8\n"
    "super2d a.gs 0 both 4 0 0 red b.gs 0 positive 2 1 1 green none 0 both 4 0 0 white",
)
def super2d(engine: Engine, args: Arguments) -> None:
    """As `super1d`, with contours: three groups of seven words. Zoom must be on.

    SIGN is positive, negative or both.
    """
    require.dim(engine, 2)
    if not engine.state(Zoom).on:
        raise GifaError("zoom is off", hint="choose a window with zoom 1")
    with engine.transaction():
        _superpose(engine, args)

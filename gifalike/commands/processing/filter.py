"""Applying the weights that WINDOW and FILTER hold."""

import numpy as np

from gifalike.commands.processing.windows import multiply
from gifalike.commands.settings import setting
from gifalike.data.axis import INITIAL_WIDTH_HZ
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers, stretches
from gifalike.engine.windows import Windows
from gifalike.errors import GifaError
from gifalike.kernels import windows
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command

setting(
    "filter 0|1|2",
    "Say what FILTER is when used: 0 ones; 1 the windows of `lb`, `gb` and `jcons`; "
    "2 what `put filter` stored, scaled to a mean square of 1.",
    SideBuffers,
    "filter_mode",
    allowed=(0, 1, 2),
    example="filter 1",
)


@command("apply window|filter", example="examples/fid1d  window 1 8  apply window")
def apply(engine: Engine, args: Arguments) -> None:
    """Multiply the data by the weights of WINDOW, or of FILTER as `filter` defines it."""
    side, shape = engine.state(SideBuffers), engine.current.shape
    if args.keyword("buffer", ("window", "filter")) == "window":
        multiply(engine, enumerate(stretches(side.window_values(sum(shape)), shape)))
        return
    with engine.transaction():
        update_filter(engine, shape)
        multiply(engine, enumerate(stretches(side.filter_values(sum(shape)), shape)))


def update_filter(engine: Engine, shape: tuple[int, ...]) -> None:
    """Bring FILTER up to date for data of this shape, as its mode says."""
    side, last = engine.state(SideBuffers), engine.state(Windows)
    if side.filter_mode == 0:
        side.write_filter(0, np.ones(sum(shape)))
    elif side.filter_mode == 1:
        weights = []
        for slot, size in enumerate(reversed(shape)):
            seconds = windows.times(size, True, INITIAL_WIDTH_HZ)
            line, gauss, coupling = (last.widths[kind][slot] for kind in ("lb", "gb", "j"))
            split = windows.doublet(seconds, coupling, last.antiphase) if coupling else 1
            weights.append(
                windows.exponential(seconds, line) * windows.gaussian(seconds, gauss) * split
            )
        side.write_filter(0, np.concatenate(weights))
    else:
        count = 64 if side.data is None else side.data.values.size
        start = side.filter[:count]
        if not start.any():
            raise GifaError("FILTER is all zero", hint="fill it with put filter")
        side.write_filter(0, start * np.sqrt(count / np.dot(start, start)))

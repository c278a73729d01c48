"""Smoothing by a sliding box."""

import math

from gifalike.commands import pull, require
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.boxes import box_mean, box_rank
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command

_LARGEST_2D_BOX = 10_000


def _pull_box(args: Arguments, data: Dataset, low: int) -> list[int]:
    require.real(data)
    named = zip(pull.per_axis("width", data.dim), data.shape, strict=True)
    return [args.integer(what, 3, low=low, high=size - 2) for what, size in named]


@command("smooth WIDTH1 {WIDTH2} {WIDTH3}", example="examples/fid1d  ft real  smooth 5")
def smooth(engine: Engine, args: Arguments) -> None:
    """Replace real data by their mean over a sliding box. The borders become 0."""
    data = engine.current
    widths = _pull_box(args, data, low=1 if data.dim == 3 else 2)
    if max(widths) == 1:
        raise GifaError("at least one width must be above 1")
    engine.store(data.with_values(box_mean(data.values, widths)))


@command("median WIDTH1 {WIDTH2} RANK", example="examples/fid1d  ft real  median 5 3")
def median(engine: Engine, args: Arguments) -> None:
    """Put the RANK-th smallest value of a sliding box at the start of the box.

    A 1D gets shorter by WIDTH; a 2D keeps its other points.
    """
    data = require.dim(engine, 1, 2)
    widths = _pull_box(args, data, low=2)
    count = math.prod(widths)
    if data.dim == 2 and count > _LARGEST_2D_BOX:
        raise GifaError(f"the box has {count} points; the limit is {_LARGEST_2D_BOX}")
    values = box_rank(
        data.values, widths, args.integer("rank", (count + 1) // 2, low=1, high=count)
    )
    if data.dim == 2:
        ranked, values = values, data.values.copy()
        values[: ranked.shape[0], : ranked.shape[1]] = ranked
    engine.store(data.with_values(values))

"""Picking peaks, and thinning out those that lie close together."""

import math
from collections.abc import Sequence

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.peaks.table import (
    FARTHEST,
    amplitudes_of,
    finite,
    keep_peaks,
    new_peak,
    note_axes,
    peaks_of,
    positions_of,
    store_peaks,
)
from gifalike.commands.settings import setting
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.peaks import Peak, Picking
from gifalike.engine.zoom import Zoom
from gifalike.kernels.peaks.grouping import close_pairs, leaders, linked
from gifalike.kernels.peaks.picking import local_maxima
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context

_NORMS = (math.inf, 1.0, 2.0)  # of Gifa's metrics 0, 1 and 2

setting(
    "sign_peak 1|-1",
    "Make `peak` and the integrals look for maxima (1) or minima (-1).",
    Picking,
    "sign",
    example="sign_peak -1",
    allowed=(1, -1),
)
setting(
    "zero_qu 0|1",
    "With 1, `peak` in 2D and 3D searches the absolute values, and `integ` outlines them.",
    Picking,
    "absolute",
    example="zero_qu 1",
    allowed=(0, 1),
    has_context=False,
)
context(
    "$pkradius",
    "The last radius given to `peak` or `pkfilter`.",
    lambda engine: engine.state(Picking).radius,
)


@command("minimax LOW HIGH", example="minimax 0.5 100")
def minimax(engine: Engine, args: Arguments) -> None:
    """Set the lowest and the highest value that `peak` takes.

    `max` writes the extremes of the data to the same two places, `$max[2]` and `$max[1]`, so
    `max minimax 5 %` picks everything above 5.
    """
    levels = engine.state(Levels)
    low, high = args.real("low limit", levels.minimum), args.real("high limit", levels.maximum)
    levels.minimum, levels.maximum = low, high


@command("peak {RADIUS}", example="examples/fid1d  ft real  minimax 2 1000  peak")
def peak(engine: Engine, args: Arguments) -> None:
    """Replace the peak table by the local maxima between the limits of `minimax`.

    A peak is a whole point that is above its neighbours along each axis, within the zoom window
    if zoom is on. `sign_peak -1` picks minima. In 2D and 3D a RADIUS above 0 is followed by
    `pkfilter RADIUS link 1`.
    """
    data, picking, levels = engine.current, engine.state(Picking), engine.state(Levels)
    radius = args.real("radius", 0) if data.dim > 1 else 0.0
    require.real(data)
    values = np.abs(data.values) if picking.absolute and data.dim > 1 else data.values
    window = pull.slices(engine.state(Zoom).limits(data.shape))
    allowed = np.zeros(data.shape, dtype=bool)
    allowed[window] = (levels.minimum <= values[window]) & (values[window] <= levels.maximum)
    found = local_maxima(values if picking.sign > 0 else -values, allowed)
    heights = values[tuple(found.astype(int).T)]
    rows = zip((found + 1).tolist(), heights.tolist(), strict=True)
    peaks = [new_peak(number, *row) for number, row in enumerate(rows, 1)]
    store_peaks(engine, _linked(peaks, radius, metric=1) if radius > 0 else peaks)
    note_axes(engine)
    if data.dim > 1:
        picking.radius = radius
    if data.dim == 3:
        store_peaks(engine, (), dim=2)
    engine.console.notice(
        f"{len(peaks)} peak{'s' * (len(peaks) != 1)} "
        f"between the minimax limits {levels.minimum:g} and {levels.maximum:g}"
    )


@command("pkfilter RADIUS link|remove|average METRIC", example="dim 2  pkfilter 3 remove 2")
def pkfilter(engine: Engine, args: Arguments) -> None:
    """Thin out the 2D or 3D peaks that lie within RADIUS points of a higher one.

    `remove` drops them. `average` drops them too, and gives the survivor the summed amplitude
    and the mean position, weighted by amplitude. `link` keeps them, with minus the number of the
    higher peak as their F1 width. METRIC 0 is the largest difference on an axis, 1 the sum of the
    differences, and 2 the Euclidean distance.
    """
    require.dim(engine, 2, 3)
    radius = args.real("radius", engine.state(Picking).radius)
    action = args.keyword("action", ("link", "remove", "average"))
    metric = args.choice("metric", (0, 1, 2), 1)
    peaks = peaks_of(engine)
    if action == "link":
        store_peaks(engine, _linked(peaks, radius, metric))
    else:
        groups = leaders(len(peaks), *_pairs(peaks, radius, metric))
        if action == "average" and peaks:
            peaks = _averaged(peaks, groups)
        keep_peaks(engine, peaks, groups == np.arange(len(peaks)))
    engine.state(Picking).radius = radius


def _pairs(peaks: Sequence[Peak], radius: float, metric: int) -> tuple[np.ndarray, np.ndarray]:
    if not peaks or radius < 0:
        return np.zeros(0, dtype=int), np.zeros(0, dtype=int)
    points = np.trunc(positions_of(peaks, len(peaks[0].position)))
    return close_pairs(points, amplitudes_of(peaks), min(radius, 4 * FARTHEST), _NORMS[metric])


def _linked(peaks: Sequence[Peak], radius: float, metric: int) -> list[Peak]:
    old = {index: int(-peak.width[0]) - 1 for index, peak in enumerate(peaks) if peak.width[0] < 0}
    links = linked(old, *_pairs(peaks, radius, metric))
    return [
        peak._replace(width=(-1.0 - links[index], *peak.width[1:])) if index in links else peak
        for index, peak in enumerate(peaks)
    ]


def _averaged(peaks: Sequence[Peak], groups: np.ndarray) -> tuple[Peak, ...]:
    """Give each peak the summed amplitude and the mean position of its group."""
    amplitudes, positions = amplitudes_of(peaks), positions_of(peaks, len(peaks[0].position))
    weights = np.abs(amplitudes) + np.finfo(float).tiny  # signed ones could lead out of the group
    weights /= np.bincount(groups, weights)[groups]
    centres = np.column_stack([np.bincount(groups, weights * x)[groups] for x in positions.T])
    sums = finite(np.bincount(groups, amplitudes)[groups])
    return tuple(
        peak._replace(position=tuple(centre), amplitude=amplitude)
        for peak, centre, amplitude in zip(peaks, centres.tolist(), sums.tolist(), strict=True)
    )

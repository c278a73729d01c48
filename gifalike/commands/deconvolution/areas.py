"""Areas within windows."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.results.report import report
from gifalike.commands.rows import in_rows, row_columns
from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.areas import (
    AMIDE_MARGIN,
    window_areas,
    windows_around,
)
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import draw_windows


@command(
    "bandareas [positions=LIST] [margin=X] [windows=LIST]",
    origin=Origin.NEW,
    example="examples/amide  deconvolve 22 method=lucy  bandareas positions=1648,1667",
)
def bandareas(engine: Engine, args: Arguments) -> None:
    """Integrate each spectrum over windows, usually after `deconvolve`.

    `windows=1628,1657,1660,1687` gives the two ends of each. With `positions=` instead, windows
    meet half-way between the bands and end `margin=` beyond the outer ones; on an axis in cm-1
    that is 20 by default. A point counts by the part of its step that lies inside.

    Results, for each window: from, to, position (the centroid), area, share.
    """
    options = args.options()
    spectra = bands.checked_spectra(engine, even=True, least=2)
    if ("windows" in options) == ("positions" in options):
        raise GifaError("give either positions= or windows=")
    if "windows" in options:
        if "margin" in options:
            raise GifaError("the option margin= is for positions=, not windows=")
        windows = given_windows(spectra, options)
        windows = windows[np.argsort(windows[:, 0])]
    else:
        if "margin" not in options and spectra.unit not in ("cm-1", ""):
            raise GifaError(f"on an axis in {spectra.unit}, positions= needs a margin= too")
        windows = windows_around(
            given_centres(spectra, options), options.positive("margin", AMIDE_MARGIN)
        )
    rows = len(spectra.rows)
    columns, warnings = integrated(spectra, [windows] * rows, [np.ones(len(windows), bool)] * rows)
    table = Table("Windows", columns)
    draw = partial(draw_windows, bands.labels(spectra), spectra.x, spectra.rows, windows, [])
    report(engine, Result("bandareas", "Band areas", (), [table], warnings, options.given, draw))


def given_windows(spectra: Spectra, options: Options) -> np.ndarray:
    ends = options.reals("windows")
    if not ends or len(ends) % 2:
        raise GifaError(f"the option windows needs two ends for each window, and has {len(ends)}")
    bands.check_inside(ends, spectra, "window limit")
    windows = np.sort(np.reshape(ends, (-1, 2)))
    if np.any(windows[:, 0] == windows[:, 1]):
        raise GifaError("the two ends of a window are equal")
    return windows


def given_centres(spectra: Spectra, options: Options) -> np.ndarray:
    centres = np.sort(options.reals("positions"))
    if not len(centres) or np.any(np.diff(centres) == 0):
        raise GifaError("the option positions needs one or more numbers, all different")
    bands.check_inside(centres, spectra)
    return centres


def integrated(
    spectra: Spectra, windows: Sequence[np.ndarray], counted: Sequence[np.ndarray]
) -> tuple[list[Column], list[str]]:
    """Integrate each row over its own windows. Shares are of the sum of the `counted` ones."""
    areas, centroids, shares = [], [], []
    for row, ends, among in zip(spectra.rows, windows, counted, strict=True):
        area, centroid = window_areas(spectra.x, row, ends)
        areas.append(area)
        centroids.append(centroid)
        shares.append(100 * area * among / (total if (total := area @ among) > 0 else np.nan))
    ends, warnings = np.concatenate(windows), []
    used = ends[np.concatenate(counted)]
    if used.min() < spectra.x[0] - spectra.step or used.max() > spectra.x[-1] + spectra.step:
        warnings.append(f"the windows reach beyond the data, which cover {spectra.extent()}")
    if any(poor := [not np.all(share > -1) for share in shares]):
        warnings.append(
            f"an area is not positive{in_rows(spectra, poor)}, so the shares mean nothing"
        )
    columns = [
        *row_columns(spectra, [len(area) for area in areas]),
        Column("from", ends[:, 0], spectra.unit),
        Column("to", ends[:, 1], spectra.unit),
        Column("position", np.concatenate(centroids), spectra.unit),
        Column("area", np.concatenate(areas)),
        Column("share", np.concatenate(shares), "%"),
    ]
    return columns, warnings

"""Comparing the two axes of a 2D peak table, and projecting it."""

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.peaks.rulers import Ruler, coordinates_at, positions_at, rulers_of
from gifalike.commands.peaks.table import (
    LONGEST_NAME,
    PICKED_2D,
    amplitudes_of,
    finite,
    keep_peaks,
    peaks_of,
    positions_of,
    required_peaks,
    store_peaks,
)
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak
from gifalike.errors import GifaError
from gifalike.kernels.peaks.grouping import first_within, has_neighbour
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_ROUND_OFF = 1e-12  # of the coordinates: a distance of exactly the tolerance is within it


@command("pksym 0|1 TOLERANCE", example=f"{PICKED_2D}  pksym 1 20")
def pksym(engine: Engine, args: Arguments) -> None:
    """Make the 2D peak table symmetric about the diagonal.

    A cross peak with no partner across the diagonal is removed (0), or is given one (1), whose
    name ends in `sym`. TOLERANCE is in Hz, or in the axes' own unit if they have one.
    """
    rulers, peaks = _comparable_rulers(engine), peaks_of(engine)
    adding = args.choice("mode", (0, 1), 0)
    places = finite(coordinates_at(positions_of(peaks, 2), rulers))
    tolerance = _widened(args.real("tolerance", 1, low=0), places)
    cross = np.abs(places[:, 0] - places[:, 1]) > tolerance
    lonely = cross & ~has_neighbour(places[:, ::-1], places[cross], tolerance)
    if not adding:
        return keep_peaks(engine, peaks, ~lonely)
    mirrored = finite(positions_at(places[lonely, ::-1], rulers)).tolist()
    partners = [
        Peak(tuple(position), peak.width[::-1], peak.amplitude, f"{peak.name} sym"[:LONGEST_NAME])
        for position, peak in zip(mirrored, (peaks[i] for i in np.flatnonzero(lonely)), strict=True)
    ]
    return store_peaks(engine, (*peaks, *partners))


@command("pkrm_diag WIDTH", origin=Origin.MACRO, example=f"{PICKED_2D}  pkrm_diag 50")
def pkrm_diag(engine: Engine, args: Arguments) -> None:
    """Remove the 2D peaks whose two positions differ by at most WIDTH, in Hz."""
    rulers, peaks = _comparable_rulers(engine), required_peaks(engine)
    places = coordinates_at(positions_of(peaks, 2), rulers)
    width = _widened(args.real("width"), places)
    keep_peaks(engine, peaks, np.abs(places[:, 0] - places[:, 1]) > width)


@command("pkproj F1|F2 mean|skyline TOLERANCE", example=f"{PICKED_2D}  pkproj f1 skyline 10")
def pkproj(engine: Engine, args: Arguments) -> None:
    """Replace the 1D peak table by the 2D one, projected along an axis.

    Peaks within TOLERANCE, in Hz, become one: `skyline` keeps the highest amplitude, and `mean`
    adds the amplitudes.
    """
    data, peaks = require.dim(engine, 2), peaks_of(engine)
    kept = 1 - pull.axis(args, 2, ("F2", None))
    combine = np.add if args.keyword("method", ("mean", "skyline")) == "mean" else np.maximum
    places = finite(rulers_of(data, in_hertz=True)[kept].at(positions_of(peaks, 2)[:, kept]))
    founders = first_within(places, _widened(args.real("tolerance", 1, low=0), places))
    amplitudes, joining = amplitudes_of(peaks), founders != np.arange(len(peaks))
    with np.errstate(over="ignore"):
        combine.at(amplitudes, founders[joining], amplitudes[joining])
    finite(amplitudes)
    projected = [
        Peak((peaks[i].position[kept],), (peaks[i].width[kept],), float(amplitudes[i]), str(number))
        for number, i in enumerate(np.flatnonzero(~joining), 1)
    ]
    store_peaks(engine, projected, dim=1)


def _comparable_rulers(engine: Engine) -> list[Ruler]:
    rulers = rulers_of(require.dim(engine, 2), in_hertz=True)
    if rulers[0].unit != rulers[1].unit:
        first, second = (ruler.unit or "no unit" for ruler in rulers)
        raise GifaError(f"F1 is in {first} and F2 in {second}, so there is no diagonal")
    return rulers


def _widened(tolerance: float, places: np.ndarray) -> float:
    return tolerance + _ROUND_OFF * float(np.abs(places).max(initial=0))

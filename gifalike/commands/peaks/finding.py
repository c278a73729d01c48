"""Finding the peaks of a spectrum by how far they stand out, whatever its baseline."""

from functools import partial

import numpy as np

from gifalike.commands.peaks.rulers import Ruler
from gifalike.commands.peaks.table import finite, note_axes, store_peaks
from gifalike.commands.results.report import report
from gifalike.commands.rows import row_columns
from gifalike.commands.spectra import Spectra, current_spectra
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.engine.peaks import Peak, Picking
from gifalike.errors import GifaError
from gifalike.kernels.noise import noise_of_quiet_stretches
from gifalike.kernels.peaks.picking import Tops, prominent_peaks
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.fits import draw_peaks

_SHARE_OF_RANGE = 0.02
_TIMES_NOISE = 10  # pure noise spans about 9 standard deviations over 100,000 points


@command(
    "findpeaks [prominence=H] [from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/fid1d  ft real  findpeaks",
)
def findpeaks(engine: Engine, args: Arguments) -> None:
    """Find the peaks of a spectrum, or of each row of a series, with no need for a flat baseline.

    A peak must rise by `prominence=` above the higher of its two valleys: by default by 2 % of
    the range of the values, and by 10 times the noise. It is placed between the points, and its
    width is taken at half its prominence. After `sign_peak -1` it finds dips, as in a
    transmittance spectrum. In dim 1 the peaks replace the peak table, ready for `linefit`.

    Results: `count`, `least_prominence`, `position`, `height`, `prominence`, `width`, and for a
    series `row` and `series`.
    """
    options = args.options()
    least = options.positive("prominence", None)
    spectra, sign = current_spectra(engine, options, least=3), engine.state(Picking).sign
    if spectra.source.axes[-1].in_time:
        raise GifaError("this needs a spectrum, and the data are a FID", hint="transform it first")
    if engine.dim == 2 and spectra.source.axes[0].domain == "frequency":
        raise GifaError("this is for a spectrum or a series, and the data are a map", "use peak")
    with np.errstate(all="ignore"):
        limits = [least or _default_prominence(row) for row in spectra.rows]
        rows = zip(sign * spectra.rows, limits, strict=True)
        found = [prominent_peaks(spectra.x, row, limit) for row, limit in rows]
    tops = Tops(*finite(np.hstack(found)))
    tops = tops._replace(height=sign * tops.height)
    columns = [
        Column("position", tops.position, spectra.unit),
        Column("height", tops.height),
        Column("prominence", tops.prominence),
        Column("width", tops.width, spectra.unit),
    ]
    if engine.dim == 1:
        store_peaks(engine, _entries(spectra, tops))
        note_axes(engine)
    columns[:0] = row_columns(spectra, [len(row.position) for row in found])
    count = len(tops.position)
    draw = partial(
        draw_peaks,
        axis=(spectra.x, spectra.label, spectra.unit),
        rows=spectra.rows,
        tops=np.column_stack([tops.position, tops.height, sign * tops.prominence]),
        quantity=spectra.source.quantity,
    )
    warnings = [] if count else [f"no peak has a prominence of {min(limits):.3g} or more"]
    quantities = [Quantity("count", count), Quantity("least_prominence", min(limits))]
    tables, settings = [Table("By rising position", columns)], {"sign_peak": sign}
    report(engine, Result("findpeaks", "Peaks", quantities, tables, warnings, settings, draw))


def _default_prominence(values: np.ndarray) -> float:
    return max(
        _SHARE_OF_RANGE * float(np.ptp(values)), _TIMES_NOISE * noise_of_quiet_stretches(values)
    )


def _entries(spectra: Spectra, tops: Tops) -> list[Peak]:
    """Convert to points, and put the peaks in the order that `peak` would."""
    ruler = Ruler(spectra.source.axes[-1], spectra.source.shape[-1])
    low, centre, high = (ruler.index_of(tops.position + k * tops.width / 2) for k in (-1, 0, 1))
    rows = sorted(np.column_stack([centre, np.abs(high - low), tops.height]).tolist())
    return [
        Peak((position,), (width,), height, str(number))
        for number, (position, width, height) in enumerate(rows, 1)
    ]

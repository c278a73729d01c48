"""The command that turns a series into its 2D correlation map."""

from functools import partial

import numpy as np

from gifalike.commands.correlation.preparation import PREPARATION, Preparer, Series, evenly_spaced
from gifalike.commands.results.report import report
from gifalike.data.dataset import Dataset
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.correlation import maps
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.correlation import Side, draw_maps

LONGEST_SIDE = 6000
_MOST_PEAKS = 1000


@command(
    f"correlate sync|async [reference=mean|first|none|FILE] {PREPARATION} [threshold=PERCENT] "
    "[with=FILE] [from2=X] [to2=X]",
    origin=Origin.NEW,
    example="simseries examples/synthetase.csv  correlate async reference=none",
)
def correlate(engine: Engine, args: Arguments) -> None:
    """Replace a series by its synchronous or its asynchronous 2D correlation map.

    The synchronous map is positive where two intensities move the same way. Where the maps have
    the same sign, the change on F1 comes before that on F2; but a band that only shifts or
    broadens makes such peaks too, so test the order with `delays`.

    The spectra are prepared as by `prepseries`, and resampled if the series values are uneven.
    `with=` names a second series for F2 (`data` is the DATA buffer), and `from2=` and `to2=` its
    region. Peaks and figure leave out what is below `threshold=`, 1 % of a map's range.

    Results: count, sync_max, async_max. For each peak of the map, strongest first, up to 1000:
    position_1, position_2, sync, async, order.
    """
    kind = args.keyword("map", ("sync", "async"))
    options = args.options()
    share = options.real("threshold", 1.0, low=0, high=100) / 100
    preparer = Preparer(engine, args, options)
    reference, hetero = preparer.reference("mean"), "with" in options
    if not hetero and ("from2" in options or "to2" in options):
        raise GifaError("from2= and to2= need a second series", hint="name it in with=")
    if hetero and reference not in ("mean", "first", "none"):
        raise GifaError("one reference spectrum cannot serve two series", "subtract it beforehand")
    taken = [preparer.series(3, second) for second in (False, True)[: 1 + hetero]]
    _check_size(len(taken[0].x), len(taken[-1].x))
    spectra = evenly_spaced(engine, *taken)
    dynamic = [preparer.without_reference(series, reference) for series in spectra]
    for before, after in zip(spectra, dynamic, strict=True):
        _check_change(before, after)

    first, second = dynamic[0], dynamic[-1]
    others = second.rows if hetero else None
    both = {
        "sync": maps.synchronous(first.rows, others),
        "async": maps.asynchronous(first.rows, others),
    }
    largest = {name: max(values.max(), -values.min()) for name, values in both.items()}
    levels = {name: maps.threshold(values, share) for name, values in both.items()}
    if largest["async"] < maps.ROUNDING * largest["sync"]:
        levels["async"] = np.inf
        engine.console.notice("everything changes in step: the asynchronous map is only rounding")
    peaks = maps.peaks(both[kind], levels[kind], upper_half=not hetero)

    quantities = [Quantity("count", len(peaks.rows))]
    quantities += [Quantity(f"{name}_max", value) for name, value in largest.items()]
    settings = preparer.settings(first, reference)
    settings.update(map=kind, threshold=100 * share)
    settings |= {
        name: options.text(name, "") for name in ("with", "from2", "to2") if name in options
    }
    sides = [Side.of(s.axis(), s.x, s.rows) for s in (first, second)]
    draw = partial(draw_maps, sides[0], sides[1], (levels["sync"], levels["async"]))
    title = f"{'Synchronous' if kind == 'sync' else 'Asynchronous'} correlation"
    table = _peak_table(first, second, both, levels, peaks)

    flipped = tuple(slice(None, None, -1 if s.spectra.falling else 1) for s in (first, second))
    engine.store(Dataset(both[kind][flipped], (first.axis(), second.axis()), title, title))
    report(engine, Result("correlate", title, quantities, [table], (), settings, draw))


def _check_size(height: int, width: int) -> None:
    if height * width > LONGEST_SIDE**2:
        thin = int(np.ceil(np.sqrt(height * width) / 3000))
        raise GifaError(
            f"a map of {height} x {width} points is too large: it takes "
            f"{8e-9 * height * width:.2g} GB, and the limit is {LONGEST_SIDE} x {LONGEST_SIDE}",
            hint=f"choose a region with from= and to=, or average neighbours with thin={thin}",
        )


def _check_change(spectra: Series, dynamic: Series) -> None:
    if not spectra.rows.any():
        raise GifaError("the spectra are all zero")
    if np.abs(dynamic.rows).max() <= 1e-13 * np.abs(spectra.rows).max():
        raise GifaError("the spectra are all alike, so there is nothing to correlate")


def _peak_table(
    first: Series,
    second: Series,
    both: dict[str, np.ndarray],
    levels: dict[str, float],
    peaks: maps.Peaks,
) -> Table:
    rows, columns = peaks.rows[:_MOST_PEAKS], peaks.columns[:_MOST_PEAKS]
    values = {name: both[name][rows, columns] for name in both}
    signs = [np.sign(values[name]) * (np.abs(values[name]) >= levels[name]) for name in both]
    words = {1: "1 before 2", -1: "2 before 1", 0: "none"}
    return Table(
        "Peaks, and the order that they suggest",
        [
            Column("position_1", first.x[rows], first.spectra.unit),
            Column("position_2", second.x[columns], second.spectra.unit),
            *(Column(name, values[name]) for name in both),
            Column("order", [words[int(sign)] for sign in signs[0] * signs[1]]),
        ],
    )

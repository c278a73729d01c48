"""The values of a series: one for each row."""

from dataclasses import replace

from gifalike.commands import require
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context
from gifalike.language.values import read_number


@command(
    "series VALUE... [unit=UNIT] [label=TEXT]",
    origin=Origin.NEW,
    example="dim 2 chsize 3 64  series 20 35 50 unit=°C label=Temperature",
)
def series(engine: Engine, args: Arguments) -> None:
    """Set the value of each row of a series: its temperature, concentration or time.

    Give one value a row; `%` keeps a row's value. With options alone the values stay. Without
    `unit=` and `label=` those stay too. `$series[i]` is the value of row i.
    """
    data = require.dim(engine, 2)
    require.real(data, 0)
    old, count = data.axes[0], data.shape[0]
    values = old.listed
    if "=" not in args.next_bare():
        given = [_value(args, old, row, count) for row in range(count)]
        values = Axis.of(given).listed
        if read_number(args.next_bare()) is not None:
            raise GifaError(f"there are more values than the {count} rows")
    options = args.options()
    if values is None:
        raise GifaError("the series has no values yet", f"give one for each of the {count} rows")
    unit = units.spelled(options.text("unit", old.unit))
    label = options.text("label", "" if old.measured is None else old.label)
    new = replace(old, listed=values, unit=unit, label=label)
    engine.store(data.with_axis(0, new), rearranged=True)


def _value(args: Arguments, old: Axis, row: int, count: int) -> float:
    what = f"value of row {row + 1} of {count}"
    if "=" in args.next_bare():
        raise GifaError(f"there are {count} rows, and only {row} values")
    return args.real(what, None if old.listed is None else float(old.listed[row]))


def _series_values(engine: Engine) -> list[float]:
    values = engine.buffer(2).axes[0].listed
    if values is None:
        raise GifaError("the 2D data have no series values", hint="set them with series")
    return [float(value) for value in values]


context("$series[i]", "The series value of row i of the 2D buffer.", _series_values)

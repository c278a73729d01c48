"""The command that simulates a series from a table of bands."""

import numpy as np

from gifalike.commands.correlation.band_table import fitted_bands, read_bands
from gifalike.commands.options import axis_around, one_each, random_source
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.correlation.model import HALF_SPAN, Bands, simulate
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_OF_THE_AXIS = ("from", "to", "step", "unit")


@command(
    "simseries TABLE|fitted [from=X] [to=X] [step=X] [unit=UNIT] [spectra=N] [lorentzian=SHARE] "
    "[delays=LIST] [freeze_position=LIST] [freeze_width=LIST] [noise=SD] [seed=N]",
    origin=Origin.NEW,
    example="simseries examples/synthetase.csv from=1595 to=1700 step=1 freeze_position=3,4",
)
def simseries(engine: Engine, args: Arguments) -> None:
    """Simulate a series of bands that grow, shift and broaden, to see what peaks each makes.

    The table has a row for each band and titled columns: position, height and width at the end
    of the series; first_position, first_height and first_width where they differ; delay (0) and
    rate (0.5). `fitted` takes the bands of the last `delays`. Each value moves as
    tanh(rate (t + delay)) while t runs from -6 to 6 in 13 spectra, so a negative delay is late.

    `delays=` replaces the delays, all by one number or each by its own. `freeze_position=` and
    `freeze_width=` hold the bands listed, or `all`, at their last value. The Lorentzian share of
    the shape is 0.3, the unit cm-1, and `noise=` a standard deviation.
    """
    name, options = args.text("band table"), args.options()
    fitted = name.lower() == "fitted"
    bands = _altered(fitted_bands(engine.result) if fitted else read_bands(args, name), options)
    if fitted and engine.result:  # on the axis of the fit, unless the options say otherwise
        settings = engine.result.settings
        options = Options({key: settings[key] for key in _OF_THE_AXIS} | options.given)
    count = options.integer("spectra", 13, low=2, high=100_000)
    x = axis_around(options, bands.positions, bands.widths, count * len(bands.delays))
    times = np.linspace(-HALF_SPAN, HALF_SPAN, count)
    noise = options.real("noise", 0.0, low=0, high=1e100)
    rows = random_source(options).normal(simulate(bands, x, times), noise)
    axes = Axis.of(times, label="t"), Axis.of(x, units.spelled(options.text("unit", "cm-1")))
    engine.load(Dataset(rows, axes, title="Simulated series"))


def _altered(bands: Bands, options: Options) -> Bands:
    delays = one_each(options, "delays", len(bands.delays), bands.delays)
    return bands._replace(
        delays=delays.clip(-1e100, 1e100),
        positions=_frozen(bands.positions, options, "freeze_position"),
        widths=_frozen(bands.widths, options, "freeze_width"),
        lorentzian=options.real("lorentzian", bands.lorentzian, low=0, high=1),
    )


def _frozen(ends: np.ndarray, options: Options, name: str) -> np.ndarray:
    numbers = list(range(1, len(ends) + 1))
    chosen = numbers if options.text(name, "").lower() == "all" else options.reals(name)
    if wrong := [number for number in chosen if number not in numbers]:
        raise GifaError(f"there is no band {wrong[0]:g}: they count from 1 to {len(ends)}")
    return np.where(np.isin(numbers, chosen)[:, None], ends[:, 1:], ends)

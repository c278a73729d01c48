"""`simbuildup`: build-up curves from the coordinates of protons."""

import numpy as np

from gifalike.commands.buildup.curves import MOST_TIMES, dataset_of
from gifalike.commands.files.common import file_or_example
from gifalike.commands.files.read import adopt_unzoomed
from gifalike.commands.options import random_source
from gifalike.commands.results.report import report
from gifalike.data.dataset import check_shape
from gifalike.data.pairs import pair_name
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats.protons import read_protons
from gifalike.kernels.buildup import matrix
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_MOST_PROTONS = 4000
_MOST_CURVES = 200_000
_CLOSEST = 0.7  # Å, as in a hydrogen molecule


def times_option(options: Options) -> np.ndarray:
    times = np.array(options.reals("times"))
    if not (1 <= len(times) <= MOST_TIMES and times.min() >= 0 and times.max() <= 100):
        raise GifaError(
            f"times= takes up to {MOST_TIMES} mixing times, from 0 to 100 s",
            hint="write them in seconds, such as times=0.05,0.1,0.2",
        )
    return times


def _check_places(names: list[str], apart: np.ndarray) -> None:
    if not np.isfinite(apart).all():
        raise GifaError("the coordinates are not all finite")
    if len(clashes := np.argwhere(np.triu(apart < _CLOSEST, 1))):
        one, other = clashes[0]
        raise GifaError(
            f"{names[one]} and {names[other]} are only {apart[one, other]:.2g} Å apart",
            hint="coordinates must be in Å",
        )


@command(
    "simbuildup FILE MHZ TAU_NS [times=LIST] [leak=RATE] [within=Å] [diagonal=no|yes] "
    "[noise_percent=X] [seed=N]",
    origin=Origin.NEW,
    example="simbuildup examples/protons.txt 600 5 noise_percent=0.5",
)
def simbuildup(engine: Engine, args: Arguments) -> None:
    """Simulate the NOE build-up curves of a rigid molecule, with spin diffusion.

    FILE is a PDB or XYZ file with hydrogens, or a table of name, x, y and z in Å. MHZ is the
    proton frequency and TAU_NS the correlation time. The data become a curve for each pair
    `within=` 5 Å, at `times=` in seconds (25 to 375 ms); one proton has a volume of 1.
    `leak=` (1 /s) is all other relaxation, and `noise_percent=` is of the largest cross peak.

    Results: count, unit_rate (the rate at 1 Å, so `calibdi 1` with it is exact), and for each
    curve the true pair, rate and distance.
    """
    file = args.text("coordinate file")
    path = file_or_example(args, file)
    field_mhz = args.real("proton frequency in MHz", 600, low=1, high=1e4)
    tumbling_ns = args.real("correlation time in ns", low=1e-4, high=1e4)
    options = args.options()
    times = times_option(options) if "times" in options else np.arange(1, 16) / 40
    leak, within = options.real("leak", 1.0, low=0, high=1e4), options.positive("within", 5.0)
    noise = options.real("noise_percent", 0.0, low=0, high=1e3)
    random = random_source(options)

    protons, places = read_protons(path)
    if not 2 <= len(protons) <= _MOST_PROTONS:
        raise GifaError(f"this takes 2 to {_MOST_PROTONS} protons, and there are {len(protons)}")
    apart = matrix.separations(places)
    _check_places(protons, apart)
    pairs = np.argwhere(np.triu(apart <= within, int(not options.yes("diagonal", False))))
    cross = pairs[:, 0] != pairs[:, 1]
    if not 1 <= cross.sum() <= _MOST_CURVES:
        raise GifaError(
            f"{cross.sum()} pairs lie within {within:g} Å, and this takes 1 to {_MOST_CURVES}"
        )
    check_shape((len(pairs), len(times)))
    rates = matrix.relaxation_matrix(places, field_mhz, 1e-9 * tumbling_ns, leak)
    curves = matrix.volumes(rates, pairs, times)
    deviation = noise / 100 * np.abs(curves[cross]).max()
    curves += random.normal(0, deviation, curves.shape)

    names = [pair_name(protons[one], protons[other]) for one, other in pairs]
    adopt_unzoomed(engine, dataset_of(times, curves, names, "Simulated NOE build-up"), file)
    unit_rate = matrix.dipolar_rates(field_mhz, 1e-9 * tumbling_ns)[0]
    chosen = tuple(pairs.T)
    columns = [
        Column("pair", names),
        Column("rate", rates[chosen], "1/s"),
        Column("distance", apart[chosen], "Å"),
    ]
    result = Result(
        "simbuildup",
        f"Simulated NOE build-up of {len(protons)} protons",
        [Quantity("count", len(names)), Quantity("unit_rate", unit_rate, "1/s")],
        [Table("True values", columns)],
        settings={"mhz": field_mhz, "tau_ns": tumbling_ns, "leak": leak, "noise_percent": noise},
    )
    report(engine, result)

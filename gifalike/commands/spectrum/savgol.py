"""Savitzky-Golay smoothing and derivatives."""

from dataclasses import replace

from gifalike.commands import bands
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.savitzky_golay import half_window, savitzky_golay
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_ORDINALS = ("", "First", "Second", "Third", "Fourth")


@command(
    "savgol SPAN [derivative=N] [order=N] [negate=yes|no] [from=X] [to=X]",
    origin=Origin.NEW,
    example="examples/amide  savgol 14 derivative=2 negate=yes",
)
def savgol(engine: Engine, args: Arguments) -> None:
    """Smooth or differentiate each spectrum by a polynomial fitted over SPAN axis units.

    The window holds the points within SPAN / 2 of its centre, and the polynomial is cubic unless
    `order=` says otherwise. A derivative (1 to 4) is per axis unit, whichever way the axis runs;
    `negate=yes` makes a second derivative show bands as peaks. The points at each end that the
    window cannot reach repeat the nearest valid value.

    A span of 0.85 band widths suits peak finding, but loses a fifth of the second derivative's
    height. For accuracy use 0.2 to 0.5 widths, or 0.4 to 1 with `order=5`.
    """
    span = args.positive("span")
    options = args.options()
    derivative = options.integer("derivative", 0, low=0, high=4)
    order = options.integer("order", 3 if derivative < 4 else 5, low=1, high=9)
    if derivative > order:
        raise GifaError(f"a polynomial of order {order} has no derivative {derivative}")
    negated = options.yes("negate", False)
    spectra = bands.checked_spectra(engine, options, even=True, least=3)
    half = half_window(span, spectra.step)
    if not half:
        bands.check_width(span, spectra, "span")
    rows = savitzky_golay(spectra.rows, half, order=order, derivative=derivative, step=spectra.step)
    data = spectra.dataset(-rows if negated else rows)
    if derivative:
        name = f"{_ORDINALS[derivative]} derivative" + (
            f" of {data.quantity}" * bool(data.quantity)
        )
        data = replace(data, quantity=name + ", negated" * negated)
    engine.store(replace(data, metadata={**data.metadata, "smoothed_over": span}))

"""The command that simulates a quenching series."""

import numpy as np

from gifalike.commands.fluorescence.inputs import (
    WIDEST_REGION_NM,
    activities_of,
    check_concentrations,
)
from gifalike.commands.options import even_axis, matched_lists, random_source
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.fluorescence.bands import HIGHEST_NM, LOWEST_NM, quenched_series
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command(
    "simquench [positions=LIST] [heights=LIST] [ksv=LIST] [concentrations=LIST] "
    "[quencher=neutral|KI] [from=X] [to=X] [step=X] [noise_percent=X] [relative=yes|no] [seed=N]",
    origin=Origin.NEW,
    example="simquench positions=326,348 heights=3,1 ksv=0.8,1.9 quencher=KI noise_percent=0.3",
)
def simquench(engine: Engine, args: Arguments) -> None:
    """Simulate the emission of tryptophan bands at rising concentrations of a quencher.

    Each band has a position in nm, a height (1) and a Stern-Volmer constant in L/mol (0).
    The concentrations are in mol/L (0 to 0.5 in six steps); a single one gives a 1D spectrum.
    The axis runs from 305 to 400 nm in steps of 1. `noise_percent=` is the standard deviation of
    Gaussian noise in per cent of each value, or with `relative=no` of the highest value.
    """
    options = args.options()
    positions, heights, constants = matched_lists(
        options, "bands", positions=None, heights=1.0, ksv=0.0
    )
    if len(wrong := positions[(positions < LOWEST_NM) | (positions > HIGHEST_NM)]):
        raise GifaError(f"a position must be from 300 to 370 nm, not {wrong[0]:g}")
    for name, values in (("height", heights), ("ksv", constants)):
        if len(wrong := values[(values < 0) | (values > 1e30)]):
            raise GifaError(f"a {name} must be from 0 to 1e30, not {wrong[0]:g}")
    molar = np.array(options.reals("concentrations") or np.linspace(0, 0.5, 6))
    check_concentrations(molar)
    low, high = WIDEST_REGION_NM
    ends = (
        options.real("from", 305, low=low, high=high),
        options.real("to", 400, low=low, high=high),
    )
    wavelengths = even_axis(*ends, options.positive("step", 1.0), len(molar) + len(positions))
    noise = options.real("noise_percent", 0.0, low=0, high=100) / 100

    activities = activities_of(molar, options)
    spectra = quenched_series(wavelengths, positions, heights, constants, activities)
    size = spectra if options.yes("relative", True) else spectra.max()
    spectra = spectra + noise * size * random_source(options).normal(size=spectra.shape)
    axes = Axis.of(molar, "mol/L", "Quencher"), Axis.of(wavelengths, "nm", "Wavelength")
    values = spectra[0] if len(molar) == 1 else spectra
    engine.load(Dataset(values, axes[-values.ndim :], "Fluorescence", "Simulated emission"))

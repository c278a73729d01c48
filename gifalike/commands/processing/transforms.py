"""The Fourier transforms."""

from collections.abc import Callable

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.plans import Plan, planned
from gifalike.data.axis import Domain
from gifalike.engine.engine import Engine
from gifalike.engine.windows import Phases
from gifalike.kernels import rearrange, transforms
from gifalike.kernels.steps import Step
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


def _transform(
    engine: Engine,
    args: Arguments,
    kernel: Callable[[np.ndarray], np.ndarray],
    types: str,
    domain: Domain,
    default_2d: str = "F12",
) -> Plan:
    """`types` is as `real to complex`: what the axes must be, and what they become."""
    data = engine.outline
    named, axes = pull.axes(args, data.dim, (default_2d, "F3")), list(data.axes)
    if types.startswith("complex"):
        require.complex(data, *named)
    else:
        require.real(data, *named)
        require.even(data, *named)
    for number in named:
        axes[number] = axes[number].transformed(types.endswith("complex"), domain)
    return Plan([Step(number, data.shape[number], kernel) for number in named], axes)


@command("ft {AXES}", example="examples/fid1d  revf ft")
@planned
def ft(engine: Engine, args: Arguments) -> Plan:
    """Fourier transform complex data. Any even size will do.

    The zero frequency is not moved to the centre: `revf` first does that, as in `ft_sim`.
    """
    return _transform(engine, args, transforms.complex_forward, "complex to complex", "frequency")


@command("ift {AXES}", example="examples/fid1d  ft ift")
@planned
def ift(engine: Engine, args: Arguments) -> Plan:
    """Undo `ft`."""
    return _transform(engine, args, transforms.complex_inverse, "complex to complex", "time")


@command("rft {AXES}", example="examples/fid1d  real rft")
@planned
def rft(engine: Engine, args: Arguments) -> Plan:
    """Fourier transform real data to a complex spectrum."""
    return _transform(engine, args, transforms.real_forward, "real to complex", "frequency", "F2")


@command("irft {AXES}", example="examples/fid1d  real rft irft")
@planned
def irft(engine: Engine, args: Arguments) -> Plan:
    """Undo `rft`, but for the highest frequency."""
    return _transform(engine, args, transforms.real_inverse, "complex to real", "time")


@command("ftbis {AXES}", example="examples/fid1d  ftbis")
@planned
def ftbis(engine: Engine, args: Arguments) -> Plan:
    """Fourier transform complex data to a real spectrum of the same size."""
    return _transform(engine, args, transforms.complex_to_real, "complex to real", "frequency")


@command("iftbis {AXES}", example="examples/fid1d  ftbis iftbis")
@planned
def iftbis(engine: Engine, args: Arguments) -> Plan:
    """Undo `ftbis`: make the complex FID of a real spectrum."""
    return _transform(engine, args, transforms.real_to_complex, "real to complex", "time")


@command("conv_n+p", origin=Origin.MACRO, example="examples/fid2d  conv_n+p")
def conv_n_plus_p(engine: Engine, args: Arguments) -> None:
    """Turn the echo and anti-echo rows of a 2D into the pairs that `ft_sh` takes."""
    require.complex(data := require.dim(engine, 2), 1)
    require.even(data, 0)
    values = rearrange.echo_antiecho_to_states(data.values, 0)
    engine.store(data.with_axis(0, data.axes[0].echoes_combined(), values))
    last = engine.state(Phases)
    last.zero_order, last.first_order = 90.0, 0.0  # as Gifa's macro leaves them


@command("ft_phase_modu", origin=Origin.MACRO, example="examples/fid2d  ft_sim  ft_phase_modu")
def ft_phase_modu(engine: Engine, args: Arguments) -> None:
    """Transform F1 of a phase-modulated 2D, such as a magnitude COSY, after F2."""
    data = require.dim(engine, 2).with_itype(1)
    require.even(data, 1)
    axis = data.axes[0].transformed(False, "frequency")
    engine.store(data.with_axis(0, axis, transforms.phase_modulated(data.values)))

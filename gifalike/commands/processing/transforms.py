"""The Fourier transforms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from gifalike.commands import pull, require
from gifalike.data.axis import Domain
from gifalike.engine.engine import Engine
from gifalike.engine.windows import Phases
from gifalike.kernels import rearrange, transforms
from gifalike.kernels.blocks import blockwise
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


class _Transform(NamedTuple):
    kernel: Callable[[np.ndarray, int], np.ndarray]
    from_complex: bool
    to_complex: bool
    domain: Domain
    default_2d: str = "F12"

    def __call__(self, engine: Engine, args: Arguments) -> None:
        data = engine.current
        axes = pull.axes(args, data.dim, (self.default_2d, "F3"))
        (require.complex if self.from_complex else require.real)(data, *axes)
        require.even(data, *axes)
        for number in axes:
            axis = data.axes[number].transformed(self.to_complex, self.domain)
            data = data.with_axis(number, axis, blockwise(self.kernel, data.values, number))
        engine.store(data)


@command("ft {AXES}", example="examples/fid1d  revf ft")
def ft(engine: Engine, args: Arguments) -> None:
    """Fourier transform complex data. Any even size will do.

    The zero frequency is not moved to the centre: `revf` first does that, as in `ft_sim`.
    """
    _Transform(transforms.complex_forward, True, True, "frequency")(engine, args)


@command("ift {AXES}", example="examples/fid1d  ft ift")
def ift(engine: Engine, args: Arguments) -> None:
    """Undo `ft`."""
    _Transform(transforms.complex_inverse, True, True, "time")(engine, args)


@command("rft {AXES}", example="examples/fid1d  real rft")
def rft(engine: Engine, args: Arguments) -> None:
    """Fourier transform real data to a complex spectrum."""
    _Transform(transforms.real_forward, False, True, "frequency", "F2")(engine, args)


@command("irft {AXES}", example="examples/fid1d  real rft irft")
def irft(engine: Engine, args: Arguments) -> None:
    """Undo `rft`, but for the highest frequency."""
    _Transform(transforms.real_inverse, True, False, "time")(engine, args)


@command("ftbis {AXES}", example="examples/fid1d  ftbis")
def ftbis(engine: Engine, args: Arguments) -> None:
    """Fourier transform complex data to a real spectrum of the same size."""
    _Transform(transforms.complex_to_real, True, False, "frequency")(engine, args)


@command("iftbis {AXES}", example="examples/fid1d  ftbis iftbis")
def iftbis(engine: Engine, args: Arguments) -> None:
    """Undo `ftbis`: make the complex FID of a real spectrum."""
    _Transform(transforms.real_to_complex, False, True, "time")(engine, args)


@command("conv_n+p", origin=Origin.MACRO, example="examples/fid2d  conv_n+p")
def conv_n_plus_p(engine: Engine, args: Arguments) -> None:
    """Turn the echo and anti-echo rows of a 2D into the pairs that `ft_sh` takes."""
    require.complex(data := require.dim(engine, 2), 1)
    require.even(data, 0)
    engine.store(data.with_values(rearrange.echo_antiecho_to_states(data.values, 0)))
    last = engine.state(Phases)
    last.zero_order, last.first_order = 90.0, 0.0  # as Gifa's macro leaves them


@command("ft_phase_modu", origin=Origin.MACRO, example="examples/fid2d  ft_sim  ft_phase_modu")
def ft_phase_modu(engine: Engine, args: Arguments) -> None:
    """Transform F1 of a phase-modulated 2D, such as a magnitude COSY, after F2."""
    data = require.dim(engine, 2).with_itype(1)
    require.even(data, 1)
    axis = data.axes[0].transformed(False, "frequency")
    engine.store(data.with_axis(0, axis, transforms.phase_modulated(data.values)))

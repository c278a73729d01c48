"""Simulating FIDs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.buffers.values import pull_noise
from gifalike.data.axis import INITIAL_WIDTH_HZ, Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.simulation import Simulation
from gifalike.engine.zoom import Units
from gifalike.errors import GifaError
from gifalike.kernels.simulation import halved, hypercomplex_sum, oscillations, phase_modulated_sum
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command

_MOST_LINES = 10_000


class _Repeating:
    """Pulls numbers for which `%` is the last value given in the same place."""

    def __init__(self, engine: Engine, args: Arguments) -> None:
        self.args, self.state, self.dim = args, engine.state(Simulation), engine.dim
        self.given = dict(self.state.last)
        self.line = 0

    def real(self, what: str, initial: float) -> float:
        any_line = f"{self.args.command.name} {self.dim} {what}"
        place = f"{any_line} {self.line}"
        value = self.args.real(what, self.given.get(place, self.given.get(any_line, initial)))
        self.given[place] = self.given[any_line] = value
        return value

    def each_axis(self, what: str, initial: float) -> list[float]:
        return [self.real(name, initial) for name in pull.per_axis(what, self.dim)]

    def last_axis_first(self, what: str, initial: float) -> list[float]:
        return [self.real(name, initial) for name in pull.per_axis(what, self.dim)[::-1]][::-1]

    def kind(self) -> bool:
        if (kind := int(self.real("kind", 1))) not in (0, 1):
            raise GifaError(f"the kind must be 1 (hypercomplex) or 0, not {kind:g}")
        return bool(kind)

    def remember(self) -> None:
        self.state.last = self.given


@command(
    "simu ARGUMENT...", example="dim 1 simu 4000 1024 2  1 900 0.05 0  0.5 2500 0.05 0  0.01 7"
)
def simu(engine: Engine, args: Arguments) -> None:
    """Replace the data by a simulated FID, which needs plain `ft`.

    1D: `WIDTH SIZE LINES`, then for each line `AMPLITUDE HZ T2 PHASE`, T2 in seconds.
    2D: `WIDTH1 WIDTH2 SIZE1 SIZE2 KIND LINES`, then for each line the amplitude and the
    frequencies, T2s and phases, F2 first. KIND is 1 for hypercomplex, 0 for phase modulation.
    3D: `KIND SIZE1 SIZE2 SIZE3 LINES`, then lines as in 2D, F3 first, in radians and stored
    points. KIND 0 is real.
    Last comes the deviation of the noise and, unless that is 0, a seed.
    """
    data, numbers = engine.current, _Repeating(engine, args)
    if data.dim == 3:
        widths, hypercomplex = [INITIAL_WIDTH_HZ] * 3, numbers.kind()
    else:
        named = zip(pull.per_axis("spectral width", data.dim), data.axes, strict=True)
        widths = [args.positive(what, axis.width_hz) for what, axis in named]
    sizes = zip(pull.per_axis("size", data.dim), data.shape, strict=True)
    check_shape(shape := tuple(args.integer(what, size) for what, size in sizes))
    if data.dim < 3:
        hypercomplex = data.dim == 1 or numbers.kind()
    itype = 2**data.dim - 1 if hypercomplex else int(data.dim == 2)
    axes = [
        Axis(width_hz=width, frequency_mhz=axis.frequency_mhz, domain="time")
        for width, axis in zip(widths, data.axes, strict=True)
    ]
    require.whole_pairs(empty := Dataset(np.zeros(shape), tuple(axes)).with_itype(itype))
    amplitudes, frequencies, lifetimes, phases = _pull_lines(numbers)
    if data.dim == 3:
        values = _cube(shape, hypercomplex, amplitudes, frequencies, lifetimes, phases)
    else:
        values = lines_on(empty, amplitudes, frequencies, 1 / lifetimes, phases, data.dim == 2)
    deviation, noise = pull_noise(args, shape, engine.state(Levels).noise)
    engine.store(empty.with_values(values + noise))
    engine.state(Levels).noise = deviation
    numbers.remember()
    if data.dim < 3:
        engine.state(SideBuffers).reset_window()


def _pull_lines(numbers: _Repeating) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the amplitudes, and the frequencies, lifetimes and phases with a row for each axis."""
    count = int(numbers.real("number of lines", 1))
    if not 0 <= count <= _MOST_LINES:
        raise GifaError(f"the number of lines must be from 0 to {_MOST_LINES}, not {count:g}")
    amplitudes, table = np.empty(count), np.empty((3, numbers.dim, count))
    for line in range(count):
        numbers.line = line
        amplitudes[line] = numbers.real("amplitude", 1)
        for row, (what, initial) in enumerate((("frequency", 0), ("T2", 1), ("phase", 0))):
            table[row, :, line] = numbers.last_axis_first(what, initial)
    if (table[1] <= 0).any():
        raise GifaError(f"a T2 must be above 0, not {table[1].min():g}")
    return amplitudes, table[0], table[1], table[2]


def lines_on(
    data: Dataset,
    amplitudes: np.typing.ArrayLike,
    frequencies_hz: Sequence | np.ndarray,
    rates: Sequence | np.ndarray,
    phases: Sequence | np.ndarray,
    halve: bool = True,
) -> np.ndarray:
    """Return the FID of some lines on the axes of a data set. Arguments have a row for each axis.

    A 2D whose F1 is real is phase-modulated.
    """
    factors = []
    for axis, size, hertz, rate, phase in zip(
        data.axes, data.shape, frequencies_hz, rates, phases, strict=True
    ):
        steps, width = np.arange(axis.points(size)), axis.known_width_hz()
        # Gifa's phase-modulated rows decay in pairs, as if they were hypercomplex.
        decay = oscillations(steps // (1 if axis.complex else 2), 0, np.divide(rate, width), 0)
        factor = oscillations(steps, np.divide(hertz, width), 0, phase) * decay
        factors.append(halved(factor) if halve else factor)
    if data.axes[0].complex:
        return hypercomplex_sum(amplitudes, factors)
    return phase_modulated_sum(amplitudes, *factors)


def _cube(
    shape: tuple[int, ...],
    hypercomplex: bool,
    amplitudes: np.ndarray,
    radians: np.ndarray,
    lifetimes: np.ndarray,
    phases: np.ndarray,
) -> np.ndarray:
    factors = [
        oscillations(np.arange(0, size, 1 + hypercomplex), turn / (2 * np.pi), 1 / life, phase)
        for size, turn, life, phase in zip(
            shape, radians, lifetimes, np.degrees(phases), strict=True
        )
    ]
    values = hypercomplex_sum(amplitudes, factors if hypercomplex else [f.real for f in factors])
    values[0] /= 2
    values[1:, 0] /= 2
    values[:, :, 0] /= 2
    return values


@command(
    "simun {KIND} AMPLITUDE POSITION... WIDTH... PHASE...",
    example="dim 1 chsize 1k zero  unit ppm  simun 1 4.7 10 0",
)
def simun(engine: Engine, args: Arguments) -> None:
    """Add the FID of one line, on the present axes, which become complex.

    Positions are in the unit set by `unit` (index, Hz or ppm), widths in Hz and phases in
    degrees, each F1 first. KIND is read in 2D only: 1 hypercomplex, 0 phase modulation.
    """
    numbers = _Repeating(engine, args)
    hypercomplex = engine.dim != 2 or numbers.kind()
    amplitude, positions = numbers.real("amplitude", 1), numbers.each_axis("position", 0)
    widths, phases = numbers.each_axis("line width", 1), numbers.each_axis("phase", 0)
    add_line(engine, hypercomplex, amplitude, positions, widths, phases)
    numbers.remember()


def add_line(
    engine: Engine,
    hypercomplex: bool,
    amplitude: float,
    positions: Sequence[float],
    widths_hz: Sequence[float],
    phases: Sequence[float],
) -> None:
    if min(widths_hz) < 0:
        raise GifaError(f"a line width cannot be negative, and is {min(widths_hz):g}")
    data = engine.current.with_itype(2**engine.dim - 1 if hypercomplex else 1)
    require.whole_pairs(data)
    unit = engine.state(Units).x
    hertz = [
        _hertz(position, unit, axis, size) - axis.offset_hz
        for position, axis, size in zip(positions, data.axes, data.shape, strict=True)
    ]
    line = lines_on(data, amplitude, hertz, np.pi * np.array(widths_hz), phases)
    axes = [replace(axis, domain="time") for axis in data.axes]
    engine.store(data.with_values(data.values + line, axes))


def _hertz(position: float, unit: str, axis: Axis, size: int) -> float:
    if unit == "INDEX":
        return float(axis.hertz_at(position, size))
    if unit not in ("HZ", "PPM"):
        raise GifaError(f"positions cannot be in {unit.lower()}", "choose unit index, hz or ppm")
    return position * (axis.frequency_mhz if unit == "PPM" else 1)

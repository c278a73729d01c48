"""Phase corrections, and the correction of digital filters."""

from dataclasses import replace
from functools import partial

from gifalike.commands import pull, require
from gifalike.commands.plans import Plan, planned
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.windows import Phases
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.kernels import filter_delay, phase
from gifalike.kernels.hypercomplex import to_complex
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context
from gifalike.language.values import as_value

_TEN_LINES = "dim 1 chsize 4k zero\nfor i = 1 to 12\n  simun 1 (300 * $i + 41) 6 30\nendfor\nft"


def _pull_phases(engine: Engine, args: Arguments) -> tuple[float, float, int]:
    last = engine.state(Phases)
    zero_order = args.real("zero-order phase", last.zero_order)
    first_order = args.real("first-order phase", last.first_order)
    return zero_order, first_order, pull.axis(args, engine.dim, ("F2", "F3"))


def _store(engine: Engine, data: Dataset, zero_order: float, first_order: float) -> None:
    engine.store(data)
    _remember(zero_order, first_order, engine)


def _remember(zero_order: float, first_order: float, engine: Engine) -> None:
    last = engine.state(Phases)
    last.zero_order, last.first_order = zero_order, first_order


@command("phase P0 P1 {AXIS}", example="examples/fid1d  ft_sim  phase 10 -20")
@planned
def phase_(engine: Engine, args: Arguments) -> Plan:
    """Correct the phase of a complex axis, in degrees. P1 turns about the centre."""
    zero_order, first_order, axis = _pull_phases(engine, args)
    require.complex(data := engine.outline, axis)
    step = phase.phasing(data.shape[axis], axis, data.dim, zero_order, first_order)
    return Plan([step], then=partial(_remember, zero_order, first_order))


@command("hphase P0 P1 {AXIS}", example="examples/fid1d  ftbis  hphase 10 -20")
@planned
def hphase(engine: Engine, args: Arguments) -> Plan:
    """As `phase` on a real axis, whose imaginary part is rebuilt by a Hilbert transform."""
    zero_order, first_order, axis = _pull_phases(engine, args)
    require.real(data := engine.outline, axis)
    require.even(data, axis)
    step = phase.hilbert_phasing(data.shape[axis], axis, zero_order, first_order)
    return Plan([step], then=partial(_remember, zero_order, first_order))


@command("autophase 0|1", example="examples/fid2d  ft f12  phase 30 0 f2  autophase 0")
def autophase(engine: Engine, args: Arguments) -> None:
    """Phase both axes of a hypercomplex 2D so that it is most positive; 0 fits zero order only."""
    order = args.choice("order", (0, 1), 1)
    require.complex(data := require.dim(engine, 2), 0, 1)
    found = phase.hypercomplex_phases(data.values, bool(order)).round(2).reshape(2, 2) + 0.0
    values = phase.phased(phase.phased(data.values, 0, *found[0]), 1, *found[1])
    _store(engine, data.with_values(values), *found[1])
    engine.console.say("phase {:g} {:g} f1  phase {:g} {:g} f2".format(*found.flat))


@command("apsl", origin=Origin.MACRO, example=f"{_TEN_LINES} apsl")
def apsl(engine: Engine, args: Arguments) -> None:
    """Phase a complex 1D spectrum by the symmetry of its ten or more tallest lines."""
    require.complex(data := require.dim(engine, 1), 0)
    if data.shape[0] < 500:
        raise GifaError(f"the size must be at least 500, and is {data.shape[0]}")
    found = [round(angle, 2) for angle in phase.symmetry_phases(to_complex(data.values))]
    _store(engine, data.with_values(phase.phased(data.values, 0, *found)), *found)
    engine.state(Zoom).on = False
    engine.console.say("phase {:g} {:g}".format(*found))


@command(
    "apsl_cp INDEX HALFWIDTH",
    origin=Origin.MACRO,
    example="examples/fid1d  ft  apsl_cp 795 3  print $returned",
)
def apsl_cp(engine: Engine, args: Arguments) -> None:
    """Put in `$returned` the phase that makes the peak at an odd INDEX symmetric."""
    require.complex(data := require.dim(engine, 1), 0)
    spectrum = to_complex(data.values)
    peak = (pull.point(args, data, 0, "peak") - 1) // 2
    half_width = args.integer("half-width", low=1)
    if not half_width <= peak < len(spectrum) - half_width:
        raise GifaError(f"the peak lies within {half_width:g} points of an end of the data")
    args.interpreter.returned = as_value(phase.symmetry_phase(spectrum, peak, half_width))


def _delay_removed(data: Dataset, delay: float) -> Dataset:
    """Correct the last axis of a spectrum, which then has no delay left for `autoproc`."""
    require.complex(data, data.dim - 1)
    values = phase.phased(data.values, -1, 0, -360 * delay)
    return data.with_axis(-1, replace(data.axes[-1], filter_delay=0.0), values)


@command("bruker_corr DSPFVS UNUSED DECIM", example="examples/fid1d  ft_sim  bruker_corr 12 0 16")
def bruker_corr(engine: Engine, args: Arguments) -> None:
    """Correct a spectrum for Bruker's digital filter. `$returned` is the first-order phase."""
    data = engine.current
    version, _, decimation = args.integer("DSPFVS"), args.integer("DSPFIRM"), args.integer("DECIM")
    delay = filter_delay.tabulated_delay(version, decimation, data.axes[-1].width_hz)
    engine.store(_delay_removed(data, delay))
    args.interpreter.returned = as_value(-360 * delay)


@command("dmxphase DECIM", origin=Origin.MACRO, example="examples/fid1d  ft_sim  dmxphase 16")
def dmxphase(engine: Engine, args: Arguments) -> None:
    """Correct a spectrum for the digital filter of a Bruker DMX."""
    delay = filter_delay.dmx_delay(args.real("DECIM", low=1))
    _store(engine, _delay_removed(engine.current, delay), 0.0, -360 * delay)
    engine.console.say(f"phase 0 {-360 * delay:.8g}")


@command("dmxclean DECIM", origin=Origin.MACRO, example="examples/fid1d  dmxclean 16")
def dmxclean(engine: Engine, args: Arguments) -> None:
    """Take the delay of a Bruker DMX's digital filter out of a FID, which gets shorter."""
    delay = filter_delay.dmx_delay(args.real("DECIM", low=1))
    require.even(data := engine.current, data.dim - 1)
    axis = replace(data.axes[-1].transformed(True, "time"), filter_delay=0.0)
    engine.store(data.with_axis(-1, axis, filter_delay.without_delay(data.values, delay)))


context("$ph0", "The last zero-order phase.", lambda engine: engine.state(Phases).zero_order)
context("$ph1", "The last first-order phase.", lambda engine: engine.state(Phases).first_order)

"""Gifa's build-up commands, in the dialect of its build-up manual or in that of Gifa 4.5."""

import math

import numpy as np

from gifalike.commands import require
from gifalike.commands.buildup.times import mixing_times, width_hz
from gifalike.commands.peaks.table import required_peaks
from gifalike.commands.prediction.lines import table_lines
from gifalike.commands.prediction.signal import pull_length, signal
from gifalike.engine.buildup import DIALECTS, GIFA_4_5, MANUAL, PAIR_TYPES, PAIR_WORDS, Buildup
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import FORWARD, Prediction
from gifalike.errors import GifaError, quoted
from gifalike.kernels.buildup.curves import distances, initial_slope, r_factors
from gifalike.kernels.roots import damped_lines, pivoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context
from gifalike.language.values import read_number

_ROOTED = (
    "examples/noe_curve  reverse chsize +1 reverse chsize *2 swa  "
    "order 2 dt->svd % svd->ar 2 rtclean 2 rtinv 2"
)
_FITTED = f"{_ROOTED} rt->pk % 1 0"

context("$relax", "The last cross-relaxation rate.", lambda engine: engine.state(Buildup).rate)
context("$dist", "The last distance.", lambda engine: engine.state(Buildup).distance)
context("$rcryst", "The last R factor.", lambda engine: engine.state(Buildup).r_factor)
context("$dialect", "The dialect in force.", lambda engine: engine.state(Buildup).dialect)
context(
    "$calibdi[i]",
    "The reference distance (1) and its rate (2).",
    lambda engine: (engine.state(Buildup).reference_distance, engine.state(Buildup).reference_rate),
)


@command("dialect manual|4.5", origin=Origin.NEW, example="dialect 4.5")
def dialect(engine: Engine, args: Arguments) -> None:
    """Give `meth`, `slope`, `relaxrate` and `rcryst` the build-up manual's meanings, or Gifa 4.5's.

    A session starts with GIFALIKE_DIALECT, or else manual. A change clears the rate and the
    calibration, whose units differ.
    """
    state = engine.state(Buildup)
    chosen = args.keyword("dialect", DIALECTS, state.dialect)
    if chosen != state.dialect:
        if state.rate or state.reference_rate:
            engine.console.notice("the rate and the calibration are cleared")
        state.dialect = chosen
        state.rate = state.reference_distance = state.reference_rate = 0.0


@command("calibdi DISTANCE RATE", example="calibdi 1.77 -9.2")
def calibdi(engine: Engine, args: Arguments) -> None:
    """Calibrate distances by a pair of single protons: their DISTANCE, and their measured RATE."""
    state = engine.state(Buildup)
    distance = args.positive("reference distance", state.reference_distance)
    rate = args.real("reference rate", state.reference_rate)
    if rate == 0:
        raise GifaError("the reference rate must not be 0")
    if rate > 0:
        engine.console.notice(f"the reference rate is taken as {-rate:g}: a rising curve's is < 0")
    state.reference_distance, state.reference_rate = distance, -abs(rate)


@command("meth hh|hm|mm", example="meth hm")
def meth(engine: Engine, args: Arguments) -> None:
    """Say whether the pair is two single protons, a proton and a methyl, or two methyls.

    The volumes must already be divided by √3 for hm and by 3 for mm; raw volumes give distances
    that are 8.7 % and 17 % too short. The types are also 1, 2, 3 in the manual dialect, and
    0, 1, 2 in 4.5.
    """
    state = engine.state(Buildup)
    word = args.text("pair type", 1).strip().lower()
    first, number = int(state.dialect == MANUAL), read_number(word)
    if word in PAIR_TYPES:
        state.methyls = PAIR_TYPES.index(word)
    elif number is not None and 0 <= int(number) - first <= 2:
        state.methyls = int(number) - first
    else:
        raise GifaError(
            f"in dialect {state.dialect} there is no pair type {quoted(word)}",
            hint="hh, hm and mm are 1, 2 and 3 in dialect manual, and 0, 1 and 2 in dialect 4.5",
        )
    engine.console.notice(f"the pair is {PAIR_WORDS[state.methyls]}")


def _finite(number: float, what: str) -> float:
    if not math.isfinite(number):
        raise GifaError(f"the {what} overflows")
    return float(number)


def _keep_rate(engine: Engine, rate: float, text: str) -> None:
    engine.state(Buildup).rate = _finite(rate, "rate") + 0.0
    engine.console.say(text)
    if rate >= 0:
        engine.console.warn(
            "the rate is not negative: the curve does not rise, and has no distance"
        )


@command("slope N", example="examples/noe_curve  slope 4")
def slope(engine: Engine, args: Arguments) -> None:
    """Set `$relax` to minus the slope of a line through the origin and the first N points.

    The first point is 1 / `specw` after time zero. In the manual dialect, a first value of
    exactly 0 is time zero itself. An axis that lists the times overrides both.
    """
    data = require.dim(engine, 1)
    require.real(data)
    size, warn = data.shape[0], engine.console.warn
    count = args.integer("number of points", size, low=1, high=size)
    zero_first = data.values[0] == 0
    counted = zero_first and engine.state(Buildup).dialect == MANUAL
    times = mixing_times(data.axes[0], size, counted, warn)[:count]
    if not times.any():
        raise GifaError("the first point is time zero, so the slope needs at least 2 points")
    if zero_first and times[0]:
        warn(f"the first value is 0, but is taken to lie at {times[0]:g} s and not at time zero")
    rate = initial_slope(times, data.values[None, :count], times).rates[0]
    _keep_rate(engine, rate, f"rate from the initial slope: {rate + 0.0:.6g} /s")


@command("relaxrate", example=f"{_FITTED} relaxrate")
def relaxrate(engine: Engine, args: Arguments) -> None:
    """Set `$relax` to minus the initial slope of the exponentials in the 1D peak table.

    It is per second, like `slope`. In dialect 4.5 it is that times size / `specw`².
    """
    peaks = required_peaks(engine, 1)
    data, fit = engine.buffer(1), engine.state(Prediction)
    # Widths are indices, so they refer to the size at which they were fitted.
    size = fit.lines_size if fit.lines is peaks else data.shape[0]
    width = width_hz(data.axes[0], engine.console.warn)
    amplitudes, exponents = table_lines(engine, size)
    rate = per_second = -width * np.dot(amplitudes.real, exponents.real)
    text = f"rate from the fitted exponentials: {per_second:.6g} /s"
    if engine.state(Buildup).dialect == GIFA_4_5:
        rate = per_second * size / width / width
        text += f", or {rate:.6g} in the unit of Gifa 4.5"
    _keep_rate(engine, rate, text)
    if np.any(np.abs(np.exp(1j * exponents.imag) - 1) > 1e-6):
        engine.console.warn("a root is complex or negative, and its slope is missed; use rtpiv")


@command("dist", example="examples/noe_curve  calibdi 1.77 -9.2 slope 4 dist")
def dist(engine: Engine, args: Arguments) -> None:
    """Set `$dist` from `$relax`, the calibration of `calibdi` and the pair type of `meth`."""
    state = engine.state(Buildup)
    if not state.reference_rate:
        raise GifaError("there is no calibration", "give a known distance and its rate to calibdi")
    if state.rate == 0:
        raise GifaError("the rate is 0", "measure one with slope or relaxrate")
    if state.rate > 0:
        raise GifaError(
            f"the rate must be negative, and is {state.rate:g}",
            hint="if the cross peaks are negative, as a small molecule's are, use mult -1 first",
        )
    rate = np.float64(state.rate) / math.sqrt(3) ** state.methyls
    distance = distances(rate, state.reference_rate, state.reference_distance)
    state.distance = _finite(float(distance), "distance")
    engine.console.say(f"distance between {PAIR_WORDS[state.methyls]}: {state.distance:.5g} Å")


@command("rcryst N", example=f"{_FITTED} rcryst 8")
def rcryst(engine: Engine, args: Arguments) -> None:
    """Set `$rcryst` to the misfit of the 1D peak table over the first N points of the curve.

    It is the summed absolute difference over the summed absolute data. In dialect 4.5, N counts
    stored values, two for each point.
    """
    points, fit, state = signal(engine), engine.state(Prediction), engine.state(Buildup)
    if state.dialect == MANUAL:
        count = args.integer("number of points", fit.last_size // 2, low=1, high=len(points))
    else:
        count = pull_length(args, fit.last_size, 2, 2 * len(points))
    engine.current.axes[0].known_width_hz()
    measured = points[:count].real
    if not measured.any():
        raise GifaError(f"the data are all zero up to point {count}")
    model = damped_lines(*table_lines(engine, 2 * len(points)), count).real
    state.r_factor = _finite(float(r_factors(measured, model)), "R factor")
    fit.last_size = 2 * count
    squares = np.sum((model - measured) ** 2)
    engine.console.say(
        f"R factor on {count} points: {state.r_factor:.4g} (sum of squares {squares:.4g})"
    )


def _pivot(engine: Engine, narrowness: float) -> None:
    state = engine.state(Prediction)
    before = state.made_roots(FORWARD, may_be_empty=True)
    roots, pairs = pivoted(before, narrowness)
    state.set_roots(FORWARD, roots)
    engine.console.notice(
        f"roots kept: {len(roots)}, dropped: {len(before) - len(roots)}; pairs pivoted: {pairs}"
    )


@command("rtpiv ALPHA", example=f"{_ROOTED} rtpiv %")
def rtpiv(engine: Engine, args: Arguments) -> None:
    """Keep the forward roots x + iy with |y| < x / ALPHA, and turn conjugate pairs into x ± y.

    ALPHA is 6 by default. A build-up curve does not oscillate, so its roots should be real.
    """
    _pivot(engine, args.positive("narrowness of the cone", 6))


@command("rtfreq ALPHA 1", origin=Origin.NEW, example=f"{_ROOTED} rtfreq % 1")
def rtfreq(engine: Engine, args: Arguments) -> None:
    """The build-up manual's name for `rtpiv`. The 1 stands for the forward roots."""
    narrowness = args.positive("narrowness of the cone", 6)
    args.choice("direction", (FORWARD,), FORWARD)
    _pivot(engine, narrowness)

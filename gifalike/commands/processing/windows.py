"""Apodisation: multiplying the data by a window along each axis."""

from collections.abc import Iterable, Iterator

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.formula import evaluate_formula
from gifalike.commands.plans import Plan, planned
from gifalike.data.axis import INITIAL_WIDTH_HZ
from gifalike.engine.engine import Engine
from gifalike.engine.windows import Windows
from gifalike.errors import GifaError
from gifalike.kernels import windows
from gifalike.kernels.hypercomplex import from_complex, to_complex
from gifalike.kernels.steps import Step, run_steps
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context


def multiply(engine: Engine, weights: Iterable[tuple[int, np.ndarray]]) -> None:
    """Multiply the data by weights along some of their axes."""
    by_axis = dict(weights)
    steps = [Step(axis, len(vector), vector) for axis, vector in by_axis.items()]
    if all(np.abs(vector).max() <= 1 for vector in by_axis.values()):
        engine.apply(steps)
    else:  # at once, so that an overflow is this command's failure
        engine.store(engine.current.with_values(run_steps(engine.current.values, steps)))


def _pull_widths(engine: Engine, args: Arguments, kind: str, what: str) -> list[float]:
    data, remembered = engine.outline, engine.state(Windows).widths[kind]
    return [
        args.real(name, slot * axis.known_width_hz() / INITIAL_WIDTH_HZ)
        for name, axis, slot in zip(
            pull.per_axis(what, data.dim), data.axes, remembered[: data.dim][::-1], strict=True
        )
    ]


def _remember(engine: Engine, kind: str, widths: list[float]) -> None:
    slots, axes = engine.state(Windows).widths, engine.outline.axes
    scaled = [w * INITIAL_WIDTH_HZ / axis.width_hz for w, axis in zip(widths, axes, strict=True)]
    slots[kind] = (*scaled[::-1], *slots[kind][len(scaled) :])


def _timed(engine: Engine, widths: list[float]) -> Iterator[tuple[int, np.ndarray, float]]:
    """Yield each axis whose width is not 0, with its times and that width."""
    data = engine.outline
    for number, (axis, width) in enumerate(zip(data.axes, widths, strict=True)):
        if width:
            yield number, windows.times(data.shape[number], axis.complex, axis.width_hz), width


@command("em LB1 {LB2} {LB3}", example="examples/fid1d  em 5")
def em(engine: Engine, args: Arguments) -> None:
    """Broaden the lines by an exponential window: one width an axis, in Hz, F1 first."""
    widths = _pull_widths(engine, args, "lb", "line broadening")
    multiply(engine, ((n, windows.exponential(t, w)) for n, t, w in _timed(engine, widths)))
    _remember(engine, "lb", widths)


@command("gm GB1 {GB2} {GB3}", example="examples/fid1d  gm 10")
def gm(engine: Engine, args: Arguments) -> None:
    """Broaden the lines by a Gaussian window: one width an axis, in Hz, F1 first."""
    widths = _pull_widths(engine, args, "gb", "Gaussian broadening")
    multiply(engine, ((n, windows.gaussian(t, w)) for n, t, w in _timed(engine, widths)))
    _remember(engine, "gb", widths)


def _pull_doublet(engine: Engine, args: Arguments) -> tuple[list[float], bool]:
    require.dim(engine, 1, 2)
    couplings = _pull_widths(engine, args, "j", "coupling")
    default = "A" if engine.state(Windows).antiphase else "P"
    return couplings, args.keyword("kind", ("Phase", "Antiphase"), default) == "Antiphase"


@command("jmult J1 {J2} P|A", example="examples/fid1d  jmult 30 P")
def jmult(engine: Engine, args: Arguments) -> None:
    """Split each line into a doublet of J Hz, in phase (P) or in antiphase (A)."""
    couplings, antiphase = _pull_doublet(engine, args)
    weights = [(n, windows.doublet(t, j, antiphase)) for n, t, j in _timed(engine, couplings)]
    if engine.dim == 1 and antiphase and not weights:  # only in 2D does 0 mean "leave this axis"
        weights = [(0, np.zeros(engine.outline.shape))]
    multiply(engine, weights)
    _remember(engine, "j", couplings)
    engine.state(Windows).antiphase = antiphase


@command("lb LB1 {LB2}", example="dim 1 lb 5")
def lb(engine: Engine, args: Arguments) -> None:
    """Remember widths as `em` does, for `%` and for the filter, without applying them."""
    require.dim(engine, 1, 2)
    _remember(engine, "lb", _pull_widths(engine, args, "lb", "line broadening"))


@command("gb GB1 {GB2}", example="dim 1 gb 5")
def gb(engine: Engine, args: Arguments) -> None:
    """Remember widths as `gm` does, for `%` and for the filter, without applying them."""
    require.dim(engine, 1, 2)
    _remember(engine, "gb", _pull_widths(engine, args, "gb", "Gaussian broadening"))


@command("jcons J1 {J2} P|A", example="dim 1 jcons 7 P")
def jcons(engine: Engine, args: Arguments) -> None:
    """Remember couplings as `jmult` does, for `%` and for the filter, without applying them."""
    couplings, engine.state(Windows).antiphase = _pull_doublet(engine, args)
    _remember(engine, "j", couplings)


def _sine(engine: Engine, args: Arguments, default: float, power: int) -> Plan:
    data = engine.outline
    top = args.real("position of the maximum", default, low=0, high=0.5)
    axes = pull.axes(args, data.dim, ("F12", "F123"))
    bells = [windows.sine_bell(data.shape[n], data.axes[n].complex, top, power) for n in axes]
    return Plan([Step(n, len(bell), bell) for n, bell in zip(axes, bells, strict=True)])


@command("sin TOP {AXES}", example="examples/fid2d  sin 0.2 f12")
@planned
def sin(engine: Engine, args: Arguments) -> Plan:
    """Apply a sine bell whose maximum lies at TOP: 0 is a cosine, 0.5 a pure sine."""
    return _sine(engine, args, 0, 1)


@command("sqsin TOP {AXES}", example="examples/fid2d  sqsin 0 f12")
@planned
def sqsin(engine: Engine, args: Arguments) -> Plan:
    """Apply the square of the window of `sin`."""
    return _sine(engine, args, 0.5, 2)


@command("tm RISE FALL {AXES}", example="examples/fid1d  tm 1 700")
def tm(engine: Engine, args: Arguments) -> None:
    """Apply a trapezoid that rises up to index RISE and falls from index FALL on."""
    data, last = engine.outline, engine.state(Windows)
    rise = args.integer("end of the rise", last.trapezoid[0], low=1)
    fall = args.integer("start of the fall", last.trapezoid[1], low=rise)
    axes = pull.axes(args, data.dim, ("F12", "F123"))
    for number in axes:
        if fall > data.shape[number]:
            raise GifaError(f"the fall starts at {fall:g}, but {pull.extent(data, number)}")
    multiply(
        engine,
        ((n, windows.trapezoid(data.shape[n], data.axes[n].complex, rise, fall)) for n in axes),
    )
    last.trapezoid = (rise, fall)


@command("gauss_cpx", example="examples/fid1d  gauss_cpx")
def gauss_cpx(engine: Engine, args: Arguments) -> None:
    """Multiply complex 1D data by the chirp exp(iπk²/M). It does nothing in 2D and 3D."""
    if (data := engine.current).dim > 1:
        engine.console.warn("gauss_cpx does nothing in 2D and 3D")
        return
    require.complex(data, 0)
    points = to_complex(data.values)
    chirp = np.exp(1j * np.pi * np.arange(len(points)) ** 2 / len(points))
    engine.store(data.with_values(from_complex(points * chirp)))


def _user_window(engine: Engine, args: Arguments, dim: int) -> None:
    data = require.dim(engine, dim)
    formula, axis = args.text("formula"), pull.axis(args, dim, ("F2", None))
    index = windows.positions(data.shape[axis], data.axes[axis].complex) + 1
    multiply(engine, [(axis, evaluate_formula(args, formula, {"i": index, "pi": np.pi}))])


@command(
    "user_apod FORMULA", origin=Origin.MACRO, example="examples/fid1d  user_apod 'exp(-$i / 300)'"
)
def user_apod(engine: Engine, args: Arguments) -> None:
    """Multiply 1D data by a quoted formula of the index `$i`, which may use `$pi`."""
    _user_window(engine, args, 1)


@command(
    "user_apod_2d FORMULA AXIS",
    origin=Origin.MACRO,
    example="examples/fid2d  user_apod_2d 'exp(-$i / 30)' f1",
)
def user_apod_2d(engine: Engine, args: Arguments) -> None:
    """As `user_apod`, along one axis of a 2D."""
    _user_window(engine, args, 2)


for _kind, _command in (("lb", "em"), ("gb", "gm")):
    for _slot, _where in enumerate(("the last axis", "the axis before the last", "F1 of a 3D")):
        context(
            f"${_kind}{_slot + 1}",
            f"The last width of `{_command}` on {_where}, times 2000π over the spectral width.",
            lambda engine, kind=_kind, slot=_slot: engine.state(Windows).widths[kind][slot],
        )

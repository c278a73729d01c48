"""Commands that move values about, change their signs, or drop imaginary parts."""

from functools import partial

import numpy as np

from gifalike.commands import pull, require
from gifalike.commands.plans import Plan, planned
from gifalike.engine.engine import Engine
from gifalike.engine.windows import Phases
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.kernels import hypercomplex, rearrange
from gifalike.kernels.hypercomplex import interleave, parts
from gifalike.kernels.steps import Step
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command("transpose {AXES}", example="examples/fid2d  transpose")
def transpose(engine: Engine, args: Arguments) -> None:
    """Swap two axes. AXES is read in 3D only."""
    data = require.dim(engine, 2, 3)
    first, second = pull.axis_pair(args, data.dim)
    axes = list(data.axes)
    axes[first], axes[second] = axes[second], axes[first]
    engine.store(data.with_values(data.values.swapaxes(first, second), axes), rearranged=True)


@command("sym 1|2|3", example="addnoise 1 1  sym 2")
def sym(engine: Engine, args: Arguments) -> None:
    """Symmetrise a real square 2D: 1 the mean, 2 the smaller magnitude, 3 ab(a+b)/(a²+b²)."""
    data = require.square(engine)
    mode = args.choice("mode", (1, 2, 3), 2)
    engine.store(data.with_values(rearrange.symmetrised(data.values, mode)))


@command("reverse {AXES}", example="examples/fid1d  reverse")
@planned
def reverse(engine: Engine, args: Arguments) -> Plan:
    """Mirror the data. Complex points move whole, and listed coordinates move with them.

    A scale of ppm stays where it is, so this puts right a spectrum that came out mirrored.
    """
    data, steps = engine.outline, []
    axes = list(data.axes)
    for number in pull.axes(args, data.dim, ("F12", "F12")):
        if axes[number].complex:
            require.even(data, number)
        steps.append(
            Step(number, data.shape[number], partial(rearrange.mirrored, axes[number].step))
        )
        axes[number] = axes[number].reversed()
    return Plan(steps, axes, rearranged=True)


def _change_signs(engine: Engine, args: Arguments, run: int) -> Plan:
    shape, dim = engine.outline.shape, engine.dim
    named = [pull.axis(args, 3, (None, "F3"))] if dim == 3 else pull.axes(args, dim, ("F2", None))
    return Plan([Step(n, shape[n], rearrange.signs(shape[n], run)) for n in named], rearranged=True)


@command("revf {AXES}", example="examples/fid1d  revf ft")
@planned
def revf(engine: Engine, args: Arguments) -> Plan:
    """Multiply the stored values by + + - - in turn, so that `ft` centres the zero frequency."""
    return _change_signs(engine, args, 2)


@command("invf {AXES}", example="examples/fid1d  invf")
@planned
def invf(engine: Engine, args: Arguments) -> Plan:
    """Multiply the stored values by + - in turn, which conjugates complex data."""
    return _change_signs(engine, args, 1)


@command("swa {AXES}", example="dim 1 one  chsize *2 swa")
def swa(engine: Engine, args: Arguments) -> None:
    """Make a real axis complex: its first half gives the real parts, its second the imaginary."""
    data = engine.current
    for number in pull.axes(args, data.dim, ("F2", "F3")):
        require.real(data, number)
        require.even(data, number)
        real, imaginary = np.split(data.values, 2, number)
        axis = data.axes[number].resized(real.shape[number]).retyped(True)
        data = data.with_axis(number, axis, interleave(real, imaginary, number))
    engine.store(data, rearranged=True)


@command("uswa {AXES}", example="examples/fid1d  uswa")
def uswa(engine: Engine, args: Arguments) -> None:
    """Undo `swa`: put the real parts of an axis first and its imaginary parts after them."""
    data = engine.current
    for number in pull.axes(args, data.dim, ("F2", "F3")):
        require.complex(data, number)
        axis = data.axes[number].retyped(False).resized(data.shape[number])
        data = data.with_axis(number, axis, np.concatenate(parts(data.values, number), number))
    engine.store(data, rearranged=True)


def _move_imaginary_parts(engine: Engine, args: Arguments, to_last: bool) -> None:
    data = require.dim(engine, 2, 3)
    last = data.dim - 1
    other = pull.axis(args, 3, (None, "F2")) if data.dim == 3 else 0
    if other == last:
        raise GifaError("the axis must be F1 or F2")
    source, target = (other, last) if to_last else (last, other)
    require.complex(data, source)
    require.real(data, target)
    axes = list(data.axes)
    axes[source], axes[target] = axes[source].retyped(False), axes[target].retyped(True)
    values = interleave(*parts(data.values, source), target)
    engine.store(data.with_values(values, axes), rearranged=True)


@command("flip {AXIS}", example="examples/fid2d  real f1  flip")
def flip(engine: Engine, args: Arguments) -> None:
    """Move the imaginary parts from the last axis to F1 or, in 3D, to the AXIS named."""
    _move_imaginary_parts(engine, args, to_last=False)


@command("flop {AXIS}", example="examples/fid2d  real f2  flop")
def flop(engine: Engine, args: Arguments) -> None:
    """Undo `flip`: move the imaginary parts to the last axis."""
    _move_imaginary_parts(engine, args, to_last=True)


@command("dsa SHIFT FACTOR", example="examples/fid1d  dsa 2 -1")
def dsa(engine: Engine, args: Arguments) -> None:
    """Add to each line FACTOR times itself, shifted. This removes a solvent on resonance."""
    data = engine.current
    shift = args.integer("shift", 2, low=1, high=data.shape[-1] - 1)
    values = data.values + args.real("factor", -1) * rearrange.shifted(data.values, -shift)
    values[..., -shift:] = 0
    engine.store(data.with_values(values))


@command("lshift COUNT", origin=Origin.MACRO, example="examples/fid1d  lshift 4")
def lshift(engine: Engine, args: Arguments) -> None:
    """Move 1D data towards index 1 by COUNT stored values, filling with zeros."""
    data = require.dim(engine, 1)
    engine.store(data.with_values(rearrange.shifted(data.values, -args.integer("count", low=0))))


@command("rshift COUNT", origin=Origin.MACRO, example="examples/fid1d  rshift 4")
def rshift(engine: Engine, args: Arguments) -> None:
    """Move 1D data away from index 1 by COUNT stored values, filling with zeros."""
    data = require.dim(engine, 1)
    engine.store(data.with_values(rearrange.shifted(data.values, args.integer("count", low=0))))


@command("real {AXES}", example="examples/fid1d  ft_sim real")
@planned
def real(engine: Engine, args: Arguments) -> Plan:
    """Drop the imaginary parts."""
    data = engine.outline
    named, axes = pull.axes(args, data.dim, ("F12", "F123")), list(data.axes)
    require.complex(data, *named)
    for number in named:
        axes[number] = axes[number].retyped(False)
    steps = [Step(number, data.shape[number] // 2, hypercomplex.real_parts) for number in named]
    return Plan(steps, axes, rearranged=True, then=partial(_after_real, named))


def _after_real(axes: list[int], engine: Engine) -> None:
    _halve_zoom(axes, engine)
    last = engine.outline.axes[-1]
    if last.filter_delay and last.domain == "frequency" and engine.dim - 1 in axes:
        by_hand = abs(engine.state(Phases).first_order) > 180 * abs(last.filter_delay)
        if not by_hand:
            engine.console.warn("the delay of the digital filter is still in; undelay comes first")


def _halve_zoom(axes: list[int], engine: Engine) -> None:
    windows = engine.state(Zoom).windows
    window = list(windows[engine.dim])
    for number in axes:
        window[number] = ((window[number][0] + 1) // 2, (window[number][1] + 1) // 2)
    windows[engine.dim] = tuple(window)


@command("modulus", example="examples/fid1d  ft_sim modulus")
def modulus(engine: Engine, args: Arguments) -> None:
    """Replace each complex or hypercomplex point by its modulus."""
    require.whole_pairs(data := engine.current)
    if not data.itype:
        raise GifaError("the data are real already", hint="abs gives their magnitudes")
    values = hypercomplex.modulus(data.values, data.complex_axes)
    engine.store(data.with_values(values, [axis.retyped(False) for axis in data.axes]))

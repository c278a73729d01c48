"""DOSY: inverting every F1 decay of a 2D in memory, or of a 3D on file."""

from dataclasses import replace
from functools import partial

import numpy as np

from gifalike.commands import require
from gifalike.commands.files.on_file import require_dim, sections_with_progress
from gifalike.commands.inversion.laplace import other_side
from gifalike.commands.inversion.profiles import Inverter, Profiles, is_strong, pull_plan
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.zoom import Units, Zoom
from gifalike.errors import GifaError
from gifalike.formats import gifa
from gifalike.formats.gifa_blocks import whole
from gifalike.formats.gifa_sections import write_sections
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import write_text

LOG_NAME = "result_dosy.temp"
MOST_VALUES = 2**27  # of the profiles that are made at one time

_PLAN = "tabulated|regular maxent|fit|fit_2_comp SIZE THRESHOLD"
_CUBE = "examples/decay  dim 3 itype 0 chsize 24 4 4  zero  addbase -9  write decays.gs3"


def _require_room(size: int, columns: int) -> None:
    if size * columns > MOST_VALUES:
        raise GifaError(f"{size:g} x {columns} values are more than the limit, {MOST_VALUES:,}")


def _log(found: Profiles) -> str:
    names = [
        "column",
        "chi2/point",
        *["amplitude", "damping", "error"] * (found.terms.shape[1] // 3),
    ]
    table = np.column_stack([found.chosen + 1, found.misfit, found.terms])
    lines = ["".join(f"{value:14.7g}" for value in row) for row in table]
    return "\n".join(["#" + "".join(f"{name:>14}" for name in names)[1:], *lines, ""])


@command(
    f"dosy2d {_PLAN}",
    origin=Origin.MACRO,
    example="examples/diffusion_2d  dosy2d tabulated fit 64 10",
)
def dosy2d(engine: Engine, args: Arguments) -> None:
    """Turn each F1 decay of a real 2D into a profile over SIZE dampings, from `dmin` to `dmax`.

    A column that does not start above THRESHOLD times `noise` becomes zero. `maxent` is `invtlap`
    or `invlap`. `fit` draws a line at the damping of `dosyfit`, as wide as its error, whose sum
    is SIZE/2 times the amplitude. `fit_2_comp` draws two lines where two fit clearly better.

    The data go to the DATA buffer, the numbers of each column to the file `result_dosy.temp`,
    and the mean misfit for each point to `$chi2`. `unit_y damping` labels the new axis.
    """
    plan, data = pull_plan(args), require.dim(engine, 2)
    require.real(data)
    _require_room(plan.size, data.shape[1])
    inverter = Inverter(engine, plan, data.axes[0], data.shape[0], poor=1)
    found = inverter.profiles(data.values, partial(engine.console.progress, label="dosy2d"))
    engine.store(data.with_axis(0, other_side(data.axes[0]), found.values))
    engine.state(SideBuffers).data, engine.state(Zoom).on = data, False
    engine.state(Units).x = engine.state(Units).y = "INDEX"
    engine.state(Fitting).chi2 = float(found.misfit.mean()) if len(found.misfit) else 0.0
    inverter.tell()
    try:
        write_text(args.interpreter.resolve(LOG_NAME), _log(found))
    except GifaError as error:  # the result is worth more than its log
        engine.console.warn(error.cause)


@command(
    f"dosy3d IN {_PLAN} OUT",
    origin=Origin.MACRO,
    example=f"{_CUBE}  dosy3d decays.gs3 tabulated fit 16 10 profiles.gs3",
)
def dosy3d(engine: Engine, args: Arguments) -> None:
    """As `dosy2d`, from one standard 3D file to another, a plane at a time.

    `dmin`, `dmax` and `dfactor` are taken from the file IN.
    """
    source_path, plan, target_path = (
        args.path("input file"),
        pull_plan(args),
        args.path("output file"),
    )
    with engine.transaction(), gifa.opened(source_path) as source:
        require_dim(source, 3, source_path)
        old, damping = source.description, engine.state(Damping)
        if old.itype:
            raise GifaError(f"the data must be real, and {source_path} has type {old.itype}")
        _require_room(plan.size, old.shape[2])
        damping.take(old.rates)
        inverter = Inverter(engine, plan, old.axes[0], old.shape[0], poor=5)
        shape, axes = (plan.size, *old.shape[1:]), (other_side(old.axes[0]), *old.axes[1:])
        new = replace(old, shape=shape, axes=axes, rates=damping.rates, absmax=0.0)
        planes = sections_with_progress(engine, source, 1)
        with gifa.created(target_path, new) as target:
            write_sections(target, 1, (inverter.profiles(plane).values for plane in planes))
    inverter.tell()


def _count(engine: Engine, args: Arguments, first_values: np.ndarray, threshold: float) -> None:
    count = int(is_strong(engine, first_values, threshold).sum())
    args.interpreter.returned = float(count)
    engine.console.say(f"{count} of {first_values.size} decays start above the threshold")


@command(
    "count_2d_dosy THRESHOLD",
    origin=Origin.MACRO,
    example="examples/diffusion_2d  count_2d_dosy 10",
)
def count_2d_dosy(engine: Engine, args: Arguments) -> None:
    """Print how many columns `dosy2d` would invert, and leave the number in `$returned`."""
    threshold = args.real("threshold")
    _count(engine, args, require.dim(engine, 2).values[0], threshold)


@command(
    "count_3d_dosy THRESHOLD FILE",
    origin=Origin.MACRO,
    example=f"{_CUBE}  count_3d_dosy 10 decays.gs3",
)
def count_3d_dosy(engine: Engine, args: Arguments) -> None:
    """Print how many decays `dosy3d` would invert, and leave the number in `$returned`."""
    threshold, path = args.real("threshold"), args.path()
    with gifa.opened(path) as file:
        require_dim(file, 3, path)
        _count(engine, args, file.read((slice(0, 1), *whole(file.layout.shape[1:]))), threshold)

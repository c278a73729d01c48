"""Projecting the joined file, a section at a time."""

import shutil

import numpy as np

from gifalike.commands.files.joining import joined_file, joined_path
from gifalike.commands.files.on_file import require_dim, sections_with_progress
from gifalike.commands.files.regions import Selection, load_selection, pull_axis
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers
from gifalike.formats import gifa
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import replacing

_JOINED_CUBE = "examples/fid3d  write fid.gf3  join fid.gf3"


def _pull_projection(args: Arguments) -> tuple[bool, bool]:
    """Return whether the mean is wanted, and whether of magnitudes."""
    is_mean = args.keyword("method", ("mean", "skyline"), "skyline") == "mean"
    return is_mean, args.text("absolute values (y or n)", "n").upper().startswith("Y")


def _project(engine: Engine, file: gifa.GifaFile, axis: int, is_mean: bool, absolute: bool) -> None:
    shape, combine = file.description.shape, np.add if is_mean else np.maximum
    planes = sections_with_progress(engine, file, axis)
    planes = map(np.abs, planes) if absolute else planes
    total = next(planes)
    for plane in planes:
        combine(total, plane, out=total)
    last = Selection.section(shape, axis, shape[axis] - 1)
    load_selection(engine, file.description, last, total / shape[axis] if is_mean else total)
    if absolute:
        engine.store(engine.current.with_itype(0), rearranged=True)
    engine.state(SideBuffers).data = engine.current


@command("proj3d F1|F2|F3 M|S Y|N", origin=Origin.MACRO, example=f"{_JOINED_CUBE}  proj3d F1 S Y")
def proj3d(engine: Engine, args: Arguments) -> None:
    """Project the joined 3D file along an axis, into the 2D and DATA buffers.

    M is the mean of the planes and S their maximum; with Y, of their absolute values.
    """
    _project_joined(engine, args, 3)


@command(
    "proj2d F1|F2 M|S Y|N",
    origin=Origin.MACRO,
    example="examples/fid2d  write fid.gf2  join fid.gf2  proj2d F1 S Y",
)
def proj2d(engine: Engine, args: Arguments) -> None:
    """As `proj3d`, from the joined 2D file into the 1D buffer. Unlike in `proj`, M is a mean."""
    _project_joined(engine, args, 2)


def _project_joined(engine: Engine, args: Arguments, dim: int) -> None:
    axis, method = pull_axis(args, dim), _pull_projection(args)
    with joined_file(engine) as file:
        require_dim(file, dim, "the joined file")
        _project(engine, file, axis, *method)


@command("proj3d_all M|S Y|N", origin=Origin.MACRO, example=f"{_JOINED_CUBE}  proj3d_all S Y")
def proj3d_all(engine: Engine, args: Arguments) -> None:
    """Replace the first plane across each axis of the joined 3D file by `proj3d` of the rest."""
    method, path = _pull_projection(args), joined_path(engine)
    with joined_file(engine) as original:
        require_dim(original, 3, "the joined file")
    with engine.transaction(), replacing(path) as copy:
        shutil.copyfile(path, copy)
        with gifa.opened(copy, writable=True) as file:
            for axis in range(3):
                region = Selection.section(file.layout.shape, axis, 0).region
                file.write(region, np.zeros_like(file.read(region)))
                _project(engine, file, axis, *method)
                file.write(region, np.expand_dims(engine.current.values, axis))

"""Processing a file that need not fit in memory, a line or a plane at a time.

Each result is written under a temporary name, so a run that fails or is interrupted leaves both
the input and any earlier output whole, even when they are the same file.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from gifalike.commands.files.joining import close_files, join_file
from gifalike.commands.files.regions import Selection, load_selection, pull_axis
from gifalike.commands.files.standard import kind_of
from gifalike.data.dataset import Dataset
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats import gifa
from gifalike.formats.gifa_header import Description
from gifalike.formats.gifa_sections import read_sections, write_sections
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


def require_dim(file: gifa.GifaFile, dim: int, name: object) -> None:
    if file.description.dim != dim:
        raise GifaError(f"{name} is {file.description.dim}D, and this needs a {dim}D file")


def sections_with_progress(engine: Engine, file: gifa.GifaFile, axis: int) -> Iterator[np.ndarray]:
    total = file.description.shape[axis]
    for done, section in enumerate(read_sections(file, axis), 1):
        if 100 * done // total > 100 * (done - 1) // total:
            engine.console.progress(done, total, "on file")
        yield section


@contextmanager
def _joined_meanwhile(engine: Engine, args: Arguments, name: str) -> Iterator[gifa.GifaFile]:
    """Join a file for one command, and close it after. A failure changes nothing."""
    path, arrays = args.interpreter.resolve(name), args.interpreter.globals.arrays
    open_before = dict(arrays.get("cache", {}))
    try:
        with engine.transaction():
            join_file(engine, args, name)
            with gifa.opened(path) as file:
                yield file
    except BaseException:
        if isinstance(arrays.get("cache"), dict):
            arrays["cache"] = open_before
        raise
    close_files(engine, args, path)


def _with_sections_like(section: Dataset, source: Description, axis: int) -> Description:
    """Describe a file that keeps one axis of `source`, and has sections like this one across it."""
    shape, axes = list(section.shape), list(section.axes)
    shape.insert(axis, source.shape[axis])
    axes.insert(axis, source.axes[axis])
    names = {"quantity": section.quantity, "title": section.title}
    return replace(source, shape=tuple(shape), axes=tuple(axes), absmax=0.0, names=names)


def _process(engine: Engine, args: Arguments, dim: int) -> None:
    names = {"infile": args.text("input file"), "outfile": args.text("output file")}
    axis, commands = pull_axis(args, dim), args.text("commands")
    axis = 1 - axis if dim == 2 else axis  # a line is named after the axis that it runs along
    source_path, target_path = map(args.interpreter.resolve, names.values())
    dim_before = engine.dim
    with _joined_meanwhile(engine, args, names["infile"]) as source:
        require_dim(source, dim, names["infile"])
        in_place = target_path.exists() and target_path.samefile(source_path)
        if in_place and dim == 3:
            raise GifaError("the output must be another file than the input")
        args.interpreter.globals.scalars.update(names)

        def processed(index: int, values: np.ndarray) -> Dataset:
            selection = Selection.section(source.description.shape, axis, index)
            load_selection(engine, source.description, selection, values)
            args.interpreter.run_as_macro(commands, f"the commands of proc{dim}d", args.frame)
            return engine.buffer(dim - 1)

        trial = processed(0, source.read(Selection.section(source.layout.shape, axis, 0).region))

        def results() -> Iterator[np.ndarray]:
            for index, values in enumerate(sections_with_progress(engine, source, axis)):
                if (result := processed(index, values)).shape != trial.shape:
                    raise GifaError(
                        f"the commands gave {kind_of(trial)} at first,"
                        f" and {kind_of(result)} at index {index + 1}"
                    )
                yield result.values

        wanted = _with_sections_like(trial, source.description, axis)
        if not in_place:
            target = gifa.created(target_path, replace(wanted, rates=engine.state(Damping).rates))
        elif wanted.shape == source.description.shape:
            target = gifa.rewritten(target_path, source, wanted)
        else:
            raise GifaError("the size cannot change in place", hint="name another output file")
        with target as file:
            write_sections(file, axis, results())
    close_files(engine, args, target_path)
    engine.dim = dim_before


@command(
    "proc2d IN OUT F1|F2 'COMMANDS'",
    origin=Origin.MACRO,
    example="examples/fid2d  write fid.gf2  proc2d fid.gf2 half.gs2 F2 'sin 0.5 ft real'",
)
def proc2d(engine: Engine, args: Arguments) -> None:
    """Run COMMANDS in dim 1 on each row (F2) or column (F1) of the standard 2D file IN.

    The results go to OUT, and are not loaded. One extra run on the first line finds their size
    and axis. OUT may be IN, but then the size, the width and the offset cannot change.
    """
    _process(engine, args, 2)


@command(
    "proc3d IN OUT F1|F2|F3 'COMMANDS'",
    origin=Origin.MACRO,
    example="examples/fid3d  write fid.gf3  proc3d fid.gf3 half.gs3 F1 'ft f12 real f12'",
)
def proc3d(engine: Engine, args: Arguments) -> None:
    """Run COMMANDS in dim 2 on each plane across an axis of the standard 3D file IN.

    In COMMANDS, `f1` and `f2` are the axes of the plane. The results go to OUT, which must be
    another file, and are not loaded.
    """
    _process(engine, args, 3)


@command(
    "conv_n+p_onfile FILE",
    origin=Origin.MACRO,
    example="examples/fid2d  write fid.gf2  conv_n+p_onfile fid.gf2",
)
def conv_n_p_onfile(engine: Engine, args: Arguments) -> None:
    """Convert a standard 2D file of echo and anti-echo rows to States form, in place.

    Each pair of rows a, b becomes a + b, and a - b turned by 90 degrees.
    """
    name = args.text("file")
    path = args.interpreter.resolve(name)
    with _joined_meanwhile(engine, args, name) as source:
        require_dim(source, 2, name)
        description = source.description
        (count, _), (f1, f2) = description.shape, description.axes
        if count % 2:
            raise GifaError(f"{name} has {count} rows, and they must come in pairs")
        turn = "phase 90 0" if f2.complex else "hphase 90 0"

        def converted() -> Iterator[np.ndarray]:
            rows = sections_with_progress(engine, source, 0)
            for index, echo in zip(range(1, count, 2), rows, strict=False):
                anti_echo = next(rows)
                yield echo + anti_echo
                selection = Selection.section(description.shape, 0, index)
                load_selection(engine, description, selection, echo - anti_echo)
                args.interpreter.run_as_macro(turn, args.command.name, args.frame)
                yield engine.current.values

        states = f1.echoes_combined()
        with gifa.rewritten(path, source, replace(description, axes=(states, f2))) as file:
            write_sections(file, 0, converted())

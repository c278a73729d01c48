"""Data as text: Gifa's plain and packed formats, matrices and lists."""

from dataclasses import replace

import numpy as np

from gifalike.commands import require
from gifalike.commands.files import common
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats import gifa_text, number_text
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import read_text, replacing, write_text


def _read_items(engine: Engine, args: Arguments, packed: bool) -> None:
    name, path = common.pull_file(engine, args)
    with common.reading(path):
        data, absmax = gifa_text.parse(read_text(path), packed, engine.console.warn)
    data = common.with_present_frequencies(engine, data.values, data.axes)
    common.take_in(engine, data, name, end_zoom=True)
    engine.absmax[data.dim] = absmax


def _finite_current(engine: Engine) -> Dataset:
    if not np.isfinite(engine.current.values).all():
        raise GifaError("some values are not numbers, and the format has no way to say so")
    return engine.current


@command("readt FILE", example="examples/fid1d  writet fid.txt  readt fid.txt")
def readt(engine: Engine, args: Arguments) -> None:
    """Read a text file from `writet`, and switch to its dim. The frequencies stay."""
    _read_items(engine, args, packed=False)


@command("writet FILE", example="examples/fid1d  writet fid.txt")
def writet(engine: Engine, args: Arguments) -> None:
    """Save the data as text, one value a line, with sizes, type, widths and offsets.

    If the file exists, this warns and writes nothing.
    """
    name, path = common.pull_file(engine, args)
    if common.is_spared(engine, name, path):
        return
    write_text(path, gifa_text.plain_text(_finite_current(engine), name))
    common.written(engine, name)


@command("reads FILE", example="examples/fid1d  writes fid.txt  reads fid.txt")
def reads(engine: Engine, args: Arguments) -> None:
    """Read a packed text file from `writes`, and switch to its dim. The frequencies stay."""
    _read_items(engine, args, packed=True)


@command("writes FILE", example="examples/fid1d  writes fid.txt")
def writes(engine: Engine, args: Arguments) -> None:
    """As `writet`, but packed: each value is kept to one part in 2^28 of the largest.

    If the file exists, or all values are 0, this warns and writes nothing.
    """
    name, path = common.pull_file(engine, args)
    data = _finite_current(engine)
    absmax = max(engine.absmax[data.dim], float(np.abs(data.values).max()))
    if not data.values.any():
        engine.console.warn("all values are 0: nothing was written")
    elif not common.is_spared(engine, name, path):
        write_text(path, gifa_text.packed_text(data, name, absmax))
        engine.absmax[data.dim] = absmax
        common.written(engine, name)
    engine.names[0] = name


@command("readm FILE", example="examples/fid2d  writem fid.txt  readm fid.txt")
def readm(engine: Engine, args: Arguments) -> None:
    """Read a matrix of numbers, one row a line. The dim, the type and the axes stay."""
    name, path = common.pull_file(engine, args)
    require.dim(engine, 1, 2)
    with common.reading(path):
        rows = number_text.matrix(read_text(path), engine.console.notice)
    if engine.dim == 1 and len(rows) > 1:
        raise GifaError(f"{name} has {len(rows)} rows", "use dim 2, or load for a single column")
    values = rows[0] if engine.dim == 1 else rows
    common.take_in(engine, common.on_present_axes(engine, values), name)


@command("writem FILE", example="examples/fid2d  writem fid.txt")
def writem(engine: Engine, args: Arguments) -> None:
    """Save the values as a matrix, as MATLAB's `save -ascii` does. The file must be new."""
    name, path = common.pull_file(engine, args)
    require.dim(engine, 1, 2)
    if path.exists():
        raise GifaError(f"{path} exists, and writem never overwrites")
    with replacing(path) as temporary, temporary.open("w") as stream:
        np.savetxt(stream, np.atleast_2d(_finite_current(engine).values), "%16.7E", delimiter="")
    common.written(engine, name)


@command(
    "load FILE",
    origin=Origin.MACRO,
    example="open delays  fprint delays 0.1  fprint delays 0.4  close delays  load delays",
)
def load(engine: Engine, args: Arguments) -> None:
    """Read a list, one number a line, as real 1D data. Blank lines and `#` lines are skipped."""
    path = args.path()
    with common.reading(path):
        values = number_text.column(read_text(path), engine.console.notice)
    engine.load(Dataset(values, (replace(common.bare(engine.buffer(1).axes[0]), complex=False),)))

"""Building a 2D from 1D files, and a 3D from 2D files."""

from dataclasses import replace

import numpy as np

from gifalike.commands.files import common
from gifalike.commands.files.read import adopt_standard
from gifalike.commands.files.request import request_of
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats import gifa
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.system.files import read_text, split_lines

_LISTED = "write a  open names  fprint names a  fprint names a  close names"


def _stack(engine: Engine, args: Arguments, dim: int) -> tuple[np.ndarray, Dataset, float]:
    """Read each listed file. Return the stack, the last with the first's type, and its `$freq`."""
    path = args.path("list of files")
    with common.reading(path):
        names = [line.strip() for line in split_lines(read_text(path)) if line.strip()]
        if not names:
            raise GifaError("it names no file")
    request = request_of(engine, Options({}))
    for number, name in enumerate(names):
        with gifa.opened(args.interpreter.resolve(name)) as file:
            if file.description.dim != dim - 1:
                raise GifaError(f"{name} is {file.description.dim}D, not {dim - 1}D")
            adopt_standard(engine, file, name, request)
        data = engine.current
        if number == 0:
            first, frequency_mhz = data, engine.frequency_mhz
            check_shape((len(names), *data.shape))
            values = np.empty((len(names), *data.shape))
        if data.shape != first.shape:
            raise GifaError(f"{name} and {names[0]} differ in size")
        pairs = zip(data.axes, first.axes, strict=True)
        if not all(np.array_equal(np.array(a.listed), np.array(b.listed)) for a, b in pairs):
            raise GifaError(f"{name} and {names[0]} differ in coordinates", "use readseries")
        values[number] = data.values
    return values, data.with_itype(first.itype), frequency_mhz


@command("build2d LIST", origin=Origin.MACRO, example=f"examples/fid1d  {_LISTED}  build2d names")
def build2d(engine: Engine, args: Arguments) -> None:
    """Make a 2D of the standard 1D files that are named, one a line, in the file LIST.

    The offsets are not set. `readseries` does this for any format.
    """
    with engine.transaction():
        values, row, engine.frequency_mhz = _stack(engine, args, 2)
        f1, f2 = map(common.bare, engine.buffer(2).axes)
        f1 = replace(f1, complex=False, width_hz=1000.0, frequency_mhz=1.0)
        engine.load(row.with_values(values, (f1, replace(row.axes[0], offset_hz=f2.offset_hz))))


@command("build3d LIST", origin=Origin.MACRO, example=f"examples/fid2d  {_LISTED}  build3d names")
def build3d(engine: Engine, args: Arguments) -> None:
    """Make a 3D of the standard 2D files that are named, one a line, in the file LIST.

    The widths, offsets and frequencies of the 3D buffer are not set.
    """
    with engine.transaction():
        values, plane, _ = _stack(engine, args, 3)
        f1, *others = map(common.bare, engine.buffer(3).axes)
        axes = [
            replace(
                new, width_hz=old.width_hz, offset_hz=old.offset_hz, frequency_mhz=old.frequency_mhz
            )
            for new, old in zip(plane.axes, others, strict=True)
        ]
        engine.load(plane.with_values(values, (replace(f1, complex=False), *axes)))

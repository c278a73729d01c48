"""Reading items from any binary file, by their type and place."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from gifalike.commands.files import common
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command

_RAW = "examples/fid1d  write fid.gf1  open_raw fid.gf1  read_raw 16 1024 real4 noswab  close_raw"
_RAW_TYPES = {"real4": "f4", "real8": "f8", "int4": "i4", "int2": "i2"}


@dataclass
class RawAccess:
    path: Path | None = None


def _raw_path(engine: Engine) -> Path:
    if (path := engine.state(RawAccess).path) is None:
        raise GifaError("no raw file is open", hint="open one with open_raw")
    return path


@command("open_raw FILE", example=_RAW)
def open_raw(engine: Engine, args: Arguments) -> None:
    """Open a binary file for `read_raw`."""
    (_, path), raw = common.pull_file(engine, args), engine.state(RawAccess)
    if raw.path is not None:
        raise GifaError(f"{raw.path} is still open", hint="close it with close_raw")
    with common.reading(path), path.open("rb"):
        raw.path = path


@command("read_raw N OFFSET real4|real8|int4|int2 noswab|swab", example=_RAW)
def read_raw(engine: Engine, args: Arguments) -> None:
    """Read N items, after skipping OFFSET items, into the first points of the 1D buffer.

    `noswab` is little-endian and `swab` big-endian. The buffer must be large enough already.
    """
    data = engine.buffer(1)
    count, offset = args.integer("count", data.shape[0], low=1), args.integer("offset", 0, low=0)
    kind = _RAW_TYPES[args.keyword("format", list(_RAW_TYPES))]
    order = "<" if args.keyword("byte order", ("noswab", "swab"), "swab") == "noswab" else ">"
    path, dtype = _raw_path(engine), np.dtype(order + kind)
    if count > data.shape[0]:
        raise GifaError(f"the 1D buffer holds {data.shape[0]} values, not {count:g}", "use chsize")
    if offset + count > (held := path.stat().st_size // dtype.itemsize):
        raise GifaError(f"{path} has {held} such items, not {offset + count:.10g}")
    values = data.values.copy()
    values[:count] = np.fromfile(path, dtype, count, offset=offset * dtype.itemsize)
    if not np.isfinite(values[:count]).all():
        engine.console.warn("some values are not numbers: is the format or the byte order wrong?")
    engine.store(data.with_values(values), rearranged=True)


@command("close_raw", example=_RAW)
def close_raw(engine: Engine, args: Arguments) -> None:
    """Close the file that `open_raw` opened."""
    _raw_path(engine)
    engine.state(RawAccess).path = None

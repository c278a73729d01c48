"""The binary files of FT-NMR, NMR1 and Varian, as Gifa reads them."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from gifalike.commands import require
from gifalike.commands.files import common
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.errors import GifaError
from gifalike.formats import old_binary
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command
from gifalike.system.files import replacing

_RECORDS = "examples/fid2d  writeh fid.dat"
_NMR1 = "examples/fid2d  writeh header  writel fid.dat header"


def _rows_of(data: Dataset) -> np.ndarray:
    return data.values.reshape(-1, data.shape[-1])


def _pull_records(engine: Engine, args: Arguments) -> tuple[str, np.ndarray]:
    name, path = common.pull_file(engine, args)
    with common.reading(path):
        return name, old_binary.record_rows(path.read_bytes(), engine.console.warn)


def _require_row_size(rows: np.ndarray, data: Dataset) -> None:
    if rows.shape[1] != data.shape[-1]:
        raise GifaError(f"a record has {rows.shape[1]} values, and a row {data.shape[-1]}")


def _measure_noise(engine: Engine, row: np.ndarray) -> None:
    noise = np.std(row[max(0, 9 * len(row) // 10 - 1) :])
    engine.state(Levels).noise = float(noise) if np.isfinite(noise) else 0.0


@command("readh FILE", example=f"{_RECORDS}  readh fid.dat")
def readh(engine: Engine, args: Arguments) -> None:
    """Read FT-NMR records as rows: the first in dim 1, all in dim 2, and one plane in dim 3.

    The type and the axes stay. `$noise` is measured on the last tenth of the last row.
    """
    name, rows = _pull_records(engine, args)
    values = (rows[0], rows, rows[None])[engine.dim - 1]
    common.take_in(engine, common.on_present_axes(engine, values), name)
    _measure_noise(engine, _rows_of(engine.current)[-1])


@command("addh FILE", example=f"{_RECORDS}  addh fid.dat")
def addh(engine: Engine, args: Arguments) -> None:
    """Add FT-NMR records to the rows of the data, as far as both go."""
    (name, rows), data = _pull_records(engine, args), engine.current
    _require_row_size(rows, data)
    total = _rows_of(data).copy()
    total[: len(rows)] += rows[: len(total)]
    common.take_in(engine, data.with_values(total.reshape(data.shape)), name)


@command("concat FILE", example=f"{_RECORDS}  concat fid.dat")
def concat(engine: Engine, args: Arguments) -> None:
    """Append FT-NMR records along F1: as rows in dim 2, as whole planes in dim 3."""
    name, rows = _pull_records(engine, args)
    data = require.dim(engine, 2, 3)
    _require_row_size(rows, data)
    if data.dim == 3 and len(rows) % data.shape[1]:
        raise GifaError(f"{len(rows)} records do not make whole planes of {data.shape[1]} rows")
    values = np.concatenate([data.values, rows.reshape(-1, *data.shape[1:])])
    common.take_in(engine, common.on_present_axes(engine, values), name)
    _measure_noise(engine, rows[-1])


@command("writeh FILE", example=_RECORDS)
def writeh(engine: Engine, args: Arguments) -> None:
    """Save each row as an FT-NMR record. If the file exists, this warns and writes nothing."""
    name, path = common.pull_file(engine, args)
    if common.is_spared(engine, name, path):
        return
    with replacing(path) as temporary:
        temporary.write_bytes(old_binary.record_bytes(_rows_of(engine.current)))
    common.written(engine, name)


@command("readl FILE PARFILE", example=f"{_NMR1}  readl fid.dat header")
def readl(engine: Engine, args: Arguments) -> None:
    """Read an NMR1 or NMR2 file, and keep its header in PARFILE for `writel`."""
    name, path = common.pull_file(engine, args)
    header_path = args.path("parameter file")
    with common.reading(path):
        content = path.read_bytes()
        rows, widths_hz = old_binary.nmr1_content(content)
    if header_path.exists() and header_path.samefile(path):
        raise GifaError("the parameter file would replace the data file")
    with replacing(header_path) as temporary:
        temporary.write_bytes(content[: old_binary.NMR1_HEADER_BYTES])
    values = rows[0] if len(rows) == 1 else rows
    axes = tuple(
        replace(common.bare(axis), width_hz=width, complex=axis.complex and values.ndim == 1)
        for axis, width in zip(
            engine.buffer(values.ndim).axes, widths_hz[-values.ndim :], strict=True
        )
    )
    common.take_in(engine, Dataset(values, axes), name, end_zoom=True)


@command("writel FILE PARFILE", example=_NMR1)
def writel(engine: Engine, args: Arguments) -> None:
    """Save 1D or 2D data as an NMR1 or NMR2 file, under the header that `readl` kept."""
    name, path = common.pull_file(engine, args)
    header_path, data = args.path("parameter file"), require.dim(engine, 1, 2)
    with common.reading(header_path), header_path.open("rb") as stream:
        header = old_binary.nmr1_header(stream.read(old_binary.NMR1_HEADER_BYTES))
    content = old_binary.nmr1_bytes(header, _rows_of(data), [axis.width_hz for axis in data.axes])
    with replacing(path) as temporary:
        temporary.write_bytes(content)
    common.written(engine, name)


def read_varian(engine: Engine, name: str, path: Path) -> None:
    require.dim(engine, 1, 2)
    with common.reading(path):
        values, itype = old_binary.varian_rows(path.read_bytes(), engine.console.warn)
    data = common.with_present_frequencies(engine, values, (Axis(),) * values.ndim)
    common.take_in(engine, data.with_itype(itype), name, end_zoom=True)


@command("readv FILE", example="readv examples/simulated_varian.fid")
def readv(engine: Engine, args: Arguments) -> None:
    """Read a Varian `fid` just as it is stored, as Gifa does; `varian_param` sets the axes.

    `read` on the folder does both, and gives data that `autoproc` can take.
    """
    name, _ = common.pull_file(engine, args)
    read_varian(engine, name, common.file_or_example(args, name))


def _pass_over(engine: Engine, args: Arguments, instead: str) -> None:
    args.text("name", engine.names[0])
    args.integer("experiment number", 1)
    args.integer("processing number", 1)
    engine.console.warn(f"{args.command.name} does nothing, as in Gifa 4.5; use {instead}")


@command("readx NAME EXPNO PROCNO", example="readx sample 1 1")
def readx(engine: Engine, args: Arguments) -> None:
    """Warn and do nothing, as in Gifa 4.5. `read NAME/EXPNO` reads Bruker data."""
    _pass_over(engine, args, "read NAME/EXPNO")


@command("writex NAME EXPNO PROCNO", example="writex sample 1 1")
def writex(engine: Engine, args: Arguments) -> None:
    """Warn and do nothing, as in Gifa 4.5. `export` writes files for other programs."""
    _pass_over(engine, args, "export")

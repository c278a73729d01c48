"""Saving and adding whole data sets in the standard format, plain or compressed."""

from dataclasses import replace

from gifalike.commands.files.read import adopt_standard
from gifalike.commands.files.request import request_of
from gifalike.data.dataset import Dataset
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats import gifa
from gifalike.formats.gifa_blocks import whole
from gifalike.formats.gifa_header import Description
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.system.files import replacing

_OTHER_FORMATS = (".csv", ".npz", ".jdx", ".ucsf", ".xlsx")  # endings that no old macro used


def _describe_current(engine: Engine) -> Description:
    data = engine.current
    largest = gifa.largest_magnitude(data.values)
    if 0 < largest < gifa.SMALLEST_VALUE:
        engine.console.warn(f"the data reach only {largest:.3g}, too little for the file's float32")
    description = Description.of(data, engine.frequency_mhz, engine.state(Damping).rates)
    return replace(description, absmax=max(largest, engine.absmax[data.dim]))


def _remember(engine: Engine, name: str) -> None:
    engine.names[0] = engine.names[engine.dim] = name


def kind_of(data: Dataset | Description) -> str:
    """Give the sizes and the type, for a message."""
    return f"{' x '.join(map(str, data.shape))} values of type {data.itype}"


@command("write FILE", aliases=("writec",), example="examples/fid1d  write fid.gf1")
def write(engine: Engine, args: Arguments) -> None:
    """Save the current data in Gifa's standard format, as float32. An existing file is replaced.

    Listed coordinates, units, the names of rows and a filter delay go in header keys that Gifa
    passes over. A vendor's stored processing is not kept; `export` to .npz keeps everything.
    """
    name = args.text("file", engine.names[engine.dim])
    with gifa.created(args.interpreter.resolve(name), _describe_current(engine)) as file:
        file.layout.write(file.stream, whole(engine.current.shape), engine.current.values)
    _remember(engine, name)
    if name.lower().endswith(_OTHER_FORMATS):
        engine.console.warn(f"{name} is in Gifa's format, whatever its ending; use export")


@command("add FILE", aliases=("addc",), example="examples/fid1d  write fid.gf1  add fid.gf1")
def add(engine: Engine, args: Arguments) -> None:
    """Add a standard file to the current data. Their sizes and types must be equal."""
    name, data = args.text("file", engine.names[engine.dim]), engine.current
    with gifa.opened(args.interpreter.resolve(name)) as file:
        if (file.description.shape, file.description.itype) != (data.shape, data.itype):
            raise GifaError(f"{name} has {kind_of(file.description)}, the data {kind_of(data)}")
        other = file.read_all()
    engine.store(data.with_values(data.values + other.values))
    _remember(engine, name)


@command("writegz FILE", origin=Origin.MACRO, example="examples/fid1d  writegz fid.gf1")
def writegz(engine: Engine, args: Arguments) -> None:
    """As `write`, into the gzip file FILE.gz."""
    import gzip
    import io

    name = args.text("file", engine.names[engine.dim])
    path = args.interpreter.resolve(f"{name}.gz")
    plain = io.BytesIO()
    file = gifa.GifaFile.start(plain, _describe_current(engine))
    file.layout.write(plain, whole(engine.current.shape), engine.current.values)
    with replacing(path) as temporary:
        temporary.write_bytes(gzip.compress(plain.getbuffer(), compresslevel=6, mtime=0))
    _remember(engine, name)


@command(
    "readgz FILE", origin=Origin.MACRO, example="examples/fid1d  writegz fid.gf1  readgz fid.gf1"
)
def readgz(engine: Engine, args: Arguments) -> None:
    """Read the standard file that is compressed in FILE.gz. The `.gz` may be given."""
    import gzip
    import zlib

    name = args.text("file", engine.names[engine.dim]).removesuffix(".gz")
    path = args.interpreter.resolve(f"{name}.gz")
    request = request_of(engine, Options({}))
    try:
        with gzip.open(path) as stream:
            adopt_standard(engine, gifa.GifaFile.on(stream, path), name, request)
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise GifaError(f"{path} is not a whole gzip file") from error

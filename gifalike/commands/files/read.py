"""Reading any data file."""

from contextlib import suppress
from pathlib import Path

from gifalike.commands.files.request import READ_OPTIONS, request_of
from gifalike.data.dataset import Dataset
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.joined import Joined
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.formats import gifa
from gifalike.formats.detect import START_BYTES, read_any
from gifalike.formats.request import Request
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


def adopt(engine: Engine, data: Dataset, name: str) -> None:
    """Make data from a file current, with the settings that came with them."""
    engine.load(data, name)
    engine.frequency_mhz = data.metadata.get("frequency_mhz", engine.frequency_mhz)
    if data.axes[-1].listed is None:  # Gifa's fits of NMR series take their values from TAB
        for axis in data.axes[:-1]:
            if axis.measured is not None:
                side = engine.state(SideBuffers)
                side.tab, side.tab_source = axis.measured, axis


def adopt_unzoomed(engine: Engine, data: Dataset, name: str) -> None:
    """As `adopt`. A zoom window is in indices, which mean nothing for other data."""
    adopt(engine, data, name)
    if engine.state(Zoom).on:
        engine.state(Zoom).on = False
        engine.console.notice("zoom is off")


def adopt_standard(engine: Engine, file: gifa.GifaFile, name: str, request: Request) -> None:
    """Load a standard file, which also holds settings that no other format has."""
    adopt(engine, data := gifa.read_checked(file, request), name)
    zoom = engine.state(Zoom)  # as in Gifa, it stays on if it fits
    if any(high > size for (_, high), size in zip(zoom.windows[data.dim], data.shape, strict=True)):
        zoom.on = False
    engine.frequency_mhz = file.description.frequency_mhz
    engine.absmax[engine.dim] = file.description.absmax
    engine.state(Damping).take(file.description.rates)
    joined = engine.state(Joined)
    if joined.path is None:
        joined.description = file.description
        return
    # A fault of the joined file is for the next command that needs it to report.
    with suppress(GifaError, OSError), gifa.opened(joined.path) as other:
        joined.take(other)


@command(
    f"read PATH {READ_OPTIONS}",
    aliases=("readc",),
    example="examples/fid1d  write fid.gf1  read fid.gf1",
)
def read(engine: Engine, args: Arguments) -> None:
    """Read a data file or a vendor's folder, and switch to its dim. The content tells the format.

    NMR: Gifa, Bruker, Varian/Agilent, NMRPipe, Sparky, JEOL, Spinsolve, JCAMP-DX.
    Optical: JCAMP-DX, SPC, OPUS, OMNIC, Renishaw WDF, xlsx, and text tables. Also `.npz`
    files from `export`.
    """
    name = args.text("file", engine.names[engine.dim])
    request = request_of(engine, args.options())
    path = args.interpreter.resolve(name)
    if _is_standard(path):
        with gifa.opened(path) as file:
            adopt_standard(engine, file, name, request)
    else:
        adopt_unzoomed(engine, read_any(path, request), name)


def _is_standard(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return gifa.recognises(path, stream.read(START_BYTES))

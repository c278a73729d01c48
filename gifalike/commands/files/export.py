"""Writing the current data for other programs."""

from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.formats.detect import writers_by_ending
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command("export FILE", origin=Origin.NEW, example="examples/fid1d  export fid.npz  read fid.npz")
def export(engine: Engine, args: Arguments) -> None:
    """Write the current data in the format that the file's ending names.

    .npz keeps everything exactly; .csv is a table; .jdx, .dx and .jcamp are JCAMP-DX; .fid, .ft,
    .ft1, .ft2, .ft3 and .pipe are NMRPipe; .ucsf is Sparky. `write` is for Gifa's own format.
    """
    path = args.path()
    writers = writers_by_ending()
    if path.suffix.lower() not in writers:
        raise GifaError(
            f"the ending of {path.name} names no format",
            hint=f"end it in {listed(sorted(writers))}; write is for Gifa's own format",
        )
    writer = writers[path.suffix.lower()]
    writer.write(path, engine.current)
    if hasattr(writer, "lacks") and (lost := writer.lacks(engine.current)):
        engine.console.warn(f"{path.name} lacks {lost}; .npz keeps everything")

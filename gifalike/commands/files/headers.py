"""The header keys of standard files."""

import re
from pathlib import Path

import numpy as np

from gifalike.commands.files.joining import JOINED_EXAMPLE, close_files, joined_file
from gifalike.engine.engine import Engine
from gifalike.engine.joined import Joined
from gifalike.errors import GifaError, did_you_mean, quoted
from gifalike.formats import gifa
from gifalike.formats.gifa_sections import slabs
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context, function


def _keys(engine: Engine) -> dict[str, str]:
    with joined_file(engine) as file:
        return file.header.keys


@function("header(key)")
def header(engine: Engine, key: str) -> str:
    """The value of a key in the header of the joined file."""
    keys, key = _keys(engine), key.strip()
    if key not in keys:
        raise GifaError(f"the header has no key {quoted(key)}", did_you_mean(key, keys))
    content = keys[key].encode(errors="surrogateescape")
    try:
        return content.decode()
    except UnicodeDecodeError:
        return content.decode("latin-1")


@function("hexist(key)")
def hexist(engine: Engine, key: str) -> bool:
    """1 if the header of the joined file has this key. Case matters."""
    return key.strip() in _keys(engine)


@command("getheader KEY", example=f"{JOINED_EXAMPLE}  getheader Dim1  print $c_header")
def getheader(engine: Engine, args: Arguments) -> None:
    """Put the value of a key of the joined file in `$c_header`."""
    engine.state(Joined).key_value = header(engine, args.text("key"))


@command("putheader KEY VALUE", example=f"{JOINED_EXAMPLE}  putheader Sample 'lysozyme 2 mM'")
def putheader(engine: Engine, args: Arguments) -> None:
    """Set or add a key in the header of the joined file.

    `getc` and the `$c_` contexts see the change at the next `join`. A change after which the
    file could not be read is refused.
    """
    key = args.text("key").strip()
    value = args.text("value", header(engine, key) if hexist(engine, key) else None).strip()
    if not re.fullmatch(r"[^\s=\0]+", key) or re.search(r"[\r\n\0]", value):
        raise GifaError("a key is one word with no =, and its value is one line")
    if key == "HeaderSize":
        raise GifaError("the size of a header cannot change")
    with joined_file(engine, writable=True) as file:
        try:
            gifa.interpret(file.header.updated({key: value}), file.stream)
        except GifaError as error:
            raise GifaError(f"the file could no longer be read: {error.cause}") from error
        file.set_keys({key: value})
    engine.state(Joined).key_value = value


def set_keys_and_close(engine: Engine, args: Arguments, path: Path, keys: dict[str, str]) -> None:
    with gifa.opened(path, writable=True) as file:
        file.set_keys(keys)
    close_files(engine, args, path)


@command(
    "reset_absmax FILE",
    origin=Origin.MACRO,
    example="examples/fid2d  write fid.gf2  reset_absmax fid.gf2",
)
def reset_absmax(engine: Engine, args: Arguments) -> None:
    """Set the key `Absmax` of a standard file to its largest magnitude, and close the file."""
    path = args.path()
    with gifa.opened(path) as file:
        regions = slabs(file.layout, 0)
        largest = max(gifa.largest_magnitude(file.read(part, np.float32)) for part in regions)
    set_keys_and_close(engine, args, path, {"Absmax": f"{largest:.10g}"})


context(
    "$c_header",
    "The value from the last `getheader` or `putheader`.",
    lambda engine: engine.state(Joined).key_value,
)

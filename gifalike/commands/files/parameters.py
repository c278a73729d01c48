"""Single values from the parameter files of Bruker and Varian, as Gifa's macros take them."""

import re
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from gifalike.commands.files import common
from gifalike.commands.files.binary import read_varian
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.formats import gifa
from gifalike.formats.number_text import numbers
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import read_text, split_lines

_ACQUS = "open acqus  fprint acqus '##TITLE= x'  fprint acqus '##$DECIM= 24'  close acqus"
_RECORD = re.compile(r"^##(\$?[^=\n]*)=(.*(?:\n(?!##).*)*)", re.MULTILINE)
_ELEMENT = re.compile(r"(.+?)\(\s*(\d{1,9})\s*\)")
_BRUKER_KEYS = {"DECIM": "1", "DSPFVS": "0", "DSPFIRM": "0"}  # each with its value when absent


def _jcamp_records(path: Path) -> dict[str, str]:
    with common.reading(path):
        lines = [line.strip() for line in split_lines(read_text(path))]
        text = "\n".join(line.partition("$$")[0] for line in lines).lstrip()
        if not text.upper().startswith("##TITLE="):
            raise GifaError("it does not start with ##TITLE=, as a parameter file does")
    return {name.strip(): value for name, value in _RECORD.findall(text)}


def _jcamp_value(records: dict[str, str], parameter: str) -> str | None:
    element = _ELEMENT.fullmatch(parameter)
    name = (element[1] if element else parameter).strip().upper()
    in_capitals = {key.upper(): value for key, value in records.items()} | records
    record = in_capitals.get(f"${name}", in_capitals.get(name))
    if record is None:
        return None
    first, _, rest = record.partition("\n")
    if element:
        words = re.findall(r"<[^>]*>|\S+", rest)[int(element[2]) :]
        value = words[0] if words else None
    else:
        value = record.replace("\n", "") if first.strip().startswith("<") else first
    return None if value is None else value.strip().removeprefix("<").removesuffix(">").strip()


@command(
    "get_acqus FILE PARAMETER",
    origin=Origin.MACRO,
    example=f"{_ACQUS}  get_acqus acqus decim  print $returned",
)
def get_acqus(args: Arguments) -> None:
    """Put a value of a Bruker parameter file in `$returned`, or else `not found`.

    `'D(2)'` is an element of an array, counted from 0. Case does not matter.
    """
    path, parameter = args.path(), args.text("parameter").strip()
    value = _jcamp_value(_jcamp_records(path), parameter)
    args.interpreter.returned = "not found" if value is None else value


@command(
    "bruker_add_param FILE",
    origin=Origin.MACRO,
    example=f"{_ACQUS}  examples/fid1d  write fid.gf1  bruker_add_param fid.gf1",
)
def bruker_add_param(engine: Engine, args: Arguments) -> None:
    """Copy the digital filter's settings from the `acqus` beside a standard file to its header.

    The keys are `BRUKER_DECIM`, `BRUKER_DSPFVS`, `BRUKER_DSPFIRM` and `Spectrometer`.
    """
    path = args.path()
    with gifa.opened(path) as file:
        if (maker := file.header.keys.get("Spectrometer", "BRUKER")) != "BRUKER":
            raise GifaError(f"the header says that the spectrometer is {maker}")
    sources = [path.with_name("acqus"), path.with_name("acqu")]
    records = _jcamp_records(next(filter(Path.is_file, sources), sources[0]))
    keys = {"Spectrometer": "BRUKER"} | {
        f"BRUKER_{name}": _jcamp_value(records, name) or absent
        for name, absent in _BRUKER_KEYS.items()
    }
    with gifa.opened(path, writable=True) as file:
        file.set_keys(keys)


def _set_varian_axes(engine: Engine, path: Path) -> None:
    with common.reading(path):
        rows = [line.split() for line in split_lines(read_text(path)) if line.strip()]
        words = {name[0].lower(): value[1] for name, value in pairwise(rows) if len(value) > 1}

        def value(name: str) -> float:
            if name not in words:
                raise GifaError(f"it has no parameter {name}")
            return float(numbers([words[name]])[0])

        if engine.dim == 3:
            return
        scales = [(value("sw"), value("sfrq"))]
        if engine.dim == 2:
            scales.insert(0, (value("sw1" if "sw1" in words else "sw"), value("dfrq")))
    data = engine.current
    axes = [
        replace(axis, width_hz=width_hz, frequency_mhz=frequency_mhz)
        for axis, (width_hz, frequency_mhz) in zip(data.axes, scales, strict=True)
    ]
    engine.store(data.with_values(data.values, axes), rearranged=True)
    engine.frequency_mhz = axes[-1].frequency_mhz


@command(
    "varian_param PROCPAR",
    origin=Origin.MACRO,
    example="open procpar  fprintf procpar 'sw 1\\n1 8000\\nsfrq 1\\n1 599.8' *  close procpar\n"
    "dim 1 varian_param procpar",
)
def varian_param(engine: Engine, args: Arguments) -> None:
    """Set the widths and frequencies of 1D or 2D data from a Varian `procpar`.

    They are `sw` and `sfrq`, and on F1 `sw1` and `dfrq`. In dim 3 nothing changes.
    """
    _set_varian_axes(engine, args.path())


@command("varian_read", origin=Origin.MACRO, example="if (fexist('noesy.fid')) varian_read")
def varian_read(engine: Engine, args: Arguments) -> None:
    """Ask for a Varian folder, and run `readv` on its `fid` and `varian_param` on its `procpar`."""
    folder = (engine.console.ask("Varian folder") or "").strip()
    if not folder:
        raise GifaError("no folder was given", hint="in a macro, write read FOLDER")
    with engine.transaction():
        read_varian(engine, f"{folder}/fid", args.interpreter.resolve(folder) / "fid")
        _set_varian_axes(engine, args.interpreter.resolve(folder) / "procpar")

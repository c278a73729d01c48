"""Finding macros: the search path, and the standard library with its help headers."""

from __future__ import annotations

import os.path
from functools import cache
from pathlib import Path
from typing import NamedTuple

from gifalike.language.registry import REGISTRY, Command, Origin
from gifalike.system.files import read_text

# Where Gifa 4.5 installs its library. Old macros spell it out, so here it names ours.
LIBRARY_NAME = "/usr/local/gifa/macro"
# Gifa's subfolders. Their macros are found with or without the folder's name.
_SUBFOLDERS = ("3d/",)

_PACKAGE = Path(__file__).parent.parent
# A wheel has the library inside the package, and a checkout beside it.
LIBRARY = _PACKAGE / "macros" if (_PACKAGE / "macros").is_dir() else _PACKAGE.parent / "macros"


class MacroHelp(NamedTuple):
    """The comment at the top of a macro: usage, help, then `Topic:` and `Example:` lines."""

    name: str
    usage: str
    help: str
    example: str
    topic: str


def initial_path() -> list[str]:
    return [str(Path("~/macro").expanduser()), LIBRARY_NAME]


def find_macro(name: str, folder: Path, path: list[str]) -> Path | Command | None:
    """Return what a name stands for: a file, or a command that a file may replace.

    The standard library is searched last if it is not on the path.
    """
    # os.path, because this runs at each call and pathlib takes several times as long.
    for place in (".", *path, LIBRARY_NAME):
        candidate = os.path.join(folder, place, name)  # noqa: PTH118
        if candidate.startswith(f"{LIBRARY_NAME}/"):
            if found := _standard(candidate.removeprefix(LIBRARY_NAME).lstrip("/")):
                return found
        elif os.path.isfile(candidate):  # noqa: PTH113
            return Path(candidate)
    native = REGISTRY.command(name.lower())
    return native if native and native.origin is Origin.NEW else None


def _standard(name: str) -> Path | Command | None:
    for subfolder in _SUBFOLDERS:
        name = name.removeprefix(subfolder)
    # One that shares its name with a command is declared as `@name`.
    native = REGISTRY.command(f"@{name.lower()}") or REGISTRY.command(name.lower())
    if native and native.origin is Origin.MACRO:
        return native
    return _library_files().get(name.lower())


def is_standard(file: Path) -> bool:
    """Whether a file is one of the standard macros, which act as single commands."""
    return file.parent == LIBRARY


@cache
def _library_files() -> dict[str, Path]:
    files = (file for file in sorted(LIBRARY.rglob("*")) if file.is_file())
    return {file.relative_to(LIBRARY).as_posix().lower(): file for file in files}


def standard_macros() -> list[MacroHelp]:
    return [macro_help(file) for file in _library_files().values() if is_standard(file)]


def macro_help(file: Path) -> MacroHelp:
    comment = []
    for line in read_text(file).lstrip().splitlines():
        if not line.startswith(";"):
            break
        comment.append(line.removeprefix(";").removeprefix(" ").rstrip())
    usage, _, text = "\n".join(comment).strip().partition("\n")
    text, _, example = text.partition("\nExample: ")
    text, _, topic = text.partition("\nTopic: ")
    return MacroHelp(file.name, usage, text.strip(), example.strip(), topic.strip())

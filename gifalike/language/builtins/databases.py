"""Arrays that persist on disk."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.builtins.strings import split_first_word
from gifalike.language.frame import Frame, split_reference
from gifalike.language.registry import Origin, command, function
from gifalike.language.values import as_text
from gifalike.system.files import read_text, split_lines, write_text

if TYPE_CHECKING:
    from gifalike.language.database import Database

_EXAMPLE = "dbopen shifts table  set table['ha'] = 4.3  dbclose table"


def open_store(store: Path, *, must_exist: bool = False, importing: bool = False) -> Database:
    from gifalike.language.database import Database, database_file

    if not database_file(store).exists():
        if Path(f"{store}.pag").exists() and not importing:
            raise GifaError(
                f"{store}.pag is a database of Gifa 4.5, whose layout is not portable",
                hint=f"run dbexport {store.name} in Gifa, then dbimport {store.name} here",
            )
        if must_exist:
            raise GifaError(f"there is no database {database_file(store)}")
    return Database(store)


@command("dbopen FILE ARRAY", example=_EXAMPLE)
def dbopen(args: Arguments) -> None:
    """Bind a global array to a store on disk, FILE.sqlite, which is created if need be."""
    store = args.path()
    name, key = split_reference(args.text("array"))
    if key is not None or args.frame.variables.has_array(name):
        raise GifaError(f"the name {name} is in use, or is not that of an array")
    args.interpreter.globals.arrays[name] = open_store(store)


@command("dbclose ARRAY", example=_EXAMPLE)
def dbclose(args: Arguments) -> None:
    """Unbind an array from its store."""
    name = args.text("array").lower()
    if not args.interpreter.globals.is_database(name):
        raise GifaError(f"{name} is not bound to a database")
    args.interpreter.globals.arrays.pop(name).close()  # type: ignore[attr-defined]


@function("dbm(array)")
def dbm(frame: Frame, array: str) -> bool:
    """1 if the array is bound to a store by `dbopen`."""
    return frame.interpreter.globals.is_database(array.strip().lower())


@command("dbexport FILE", origin=Origin.MACRO, example=f"{_EXAMPLE}  dbexport shifts")
def dbexport(args: Arguments) -> None:
    """Write the store FILE to FILE.txt, one line `"KEY" value` an entry."""
    store = args.path()
    with closing(open_store(store, must_exist=True)) as table:
        lines = [
            f"'{key}' {as_text(value)}\n" if '"' in key else f'"{key}" {as_text(value)}\n'
            for key, value in table.items()
        ]
    write_text(Path(f"{store}.txt"), "".join(lines))


@command(
    "dbimport FILE", origin=Origin.MACRO, example=f"{_EXAMPLE}  dbexport shifts  dbimport shifts"
)
def dbimport(args: Arguments) -> None:
    """Read FILE.txt, as `dbexport` writes it, into the store FILE."""
    store = args.path()
    lines = split_lines(read_text(Path(f"{store}.txt")).replace("\t", " "))
    entries = [split_first_word(line) for line in lines if line.strip()]
    with closing(open_store(store, importing=True)) as table:
        table.update((key.rstrip().upper(), value.rstrip()) for key, value in entries)

"""The declarations of commands, functions and contexts.

Each is declared once. Dispatch, help, completion and the reference all read it from here.
"""

from __future__ import annotations

import enum
import importlib
import re
import sys
import textwrap
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from gifalike.errors import GifaError, did_you_mean
from gifalike.language.usage import options_of

Run = TypeVar("Run", bound=Callable[..., Any])
Entry = TypeVar("Entry")

_USER = "user"  # the topic of what is declared outside gifalike


class Origin(enum.Enum):
    """Where a command comes from, which decides whether a user's macro replaces it."""

    GIFA = "command"  # a command of Gifa 4.5: it wins over any file
    MACRO = "standard macro"  # a file earlier on the path than the library wins
    NEW = "new command"  # any file on the path wins, so that no addition breaks an old macro


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    usage: str
    help: str
    example: str
    topic: str
    origin: Origin
    run: Callable[..., None]
    takes_engine: bool = True
    aliases: tuple[str, ...] = ()

    @property
    def options(self) -> list[str]:
        """The names of the `name=value` words that the usage offers."""
        return list(options_of(self.usage))


class Function(NamedTuple):
    name: str
    usage: str
    help: str
    topic: str
    run: Callable[..., Any]
    receiver: str  # the code for the first argument, if it takes the frame or the engine
    parameters: tuple[str, ...]  # "float" or "str"
    required: int
    returns: str
    keeps_blanks: bool

    def check_count(self, given: int) -> None:
        if not self.required <= given <= len(self.parameters):
            raise GifaError(
                f"{self.name}() cannot take {given} argument{'s' * (given != 1)}",
                hint=f"write {self.usage}",
            )


class Context(NamedTuple):
    """A read-only variable. If `usage` has an index, `read` returns the whole sequence."""

    usage: str
    help: str
    topic: str
    read: Callable[[Any], Any]
    takes_engine: bool


class Registry:
    """All declarations.

    Their packages are imported module by module, as their names are used. An index says which
    module declares what; a name that is missing from it is still found, by importing them all.
    """

    def __init__(self) -> None:
        self.commands: dict[str, Command] = {}
        self.functions: dict[str, Function] = {}
        self.contexts: dict[str, Context] = {}  # an indexed one is under `name[]`
        self.retired: dict[str, str] = {}  # Gifa's names that are refused, each with advice
        self.homes: dict[str, str] = {}  # the module of each `kind name` that has been declared
        self._index: dict[str, str] = {}
        self._unread: list[str] = []

    def add_packages(self, names: Sequence[str], index: Path) -> None:
        self._unread += names
        lines = index.read_text(encoding="utf-8").splitlines()
        self._index.update(line.rpartition(" ")[::2] for line in lines)

    def index(self) -> str:
        """Return the text that the index should have."""
        homes = sorted(self.load().homes.items())
        return "".join(f"{key} {home}\n" for key, home in homes if home.startswith("gifalike."))

    def load(self) -> Registry:
        """Import every module of the packages that were added."""
        while self._unread:
            _import_package(self._unread[0])
            del self._unread[:1]
        return self

    def _indexed(self, kind: str, table: dict[str, Entry], name: str) -> Entry | None:
        if name not in table and (module := self._index.get(f"{kind} {name}")):
            with suppress(ModuleNotFoundError):
                importlib.import_module(module)
        return table.get(name)

    def command(self, name: str) -> Command | None:
        """Trust the index, since most other names are those of macros."""
        return self._indexed("command", self.commands, name)

    def context(self, name: str) -> Context | None:
        return self._indexed("context", self.contexts, name) or self.load().contexts.get(name)

    def function(self, name: str) -> Function:
        found = self._indexed("function", self.functions, name) or self.load().functions.get(name)
        if found is None:
            raise GifaError(f"there is no function {name}()", did_you_mean(name, self.functions))
        return found


REGISTRY = Registry()


def _import_package(name: str) -> None:
    (folder,) = map(Path, importlib.import_module(name).__path__)
    for file in sorted(folder.rglob("[!_]*.py")):
        importlib.import_module(".".join((name, *file.relative_to(folder).with_suffix("").parts)))


def command(
    usage: str,
    *,
    example: str = "",
    origin: Origin = Origin.GIFA,
    aliases: tuple[str, ...] = (),
    help: str = "",
) -> Callable[[Run], Run]:
    """Declare a command: a function of `(engine, args)`, or of `(args)` alone.

    The first word of the usage is its name. `{X}` is an argument that depends on the dim,
    `[name=X]` an option and `X...` a list. The help is the docstring unless it is given.
    The tests run the example in a fresh session and an empty folder.
    """

    def declare(run: Run) -> Run:
        name, text = usage.split()[0], help or _docstring(run)
        takes_engine = run.__code__.co_argcount == 2
        entry = Command(name, usage, text, example, _topic(run), origin, run, takes_engine, aliases)
        for key in map(str.lower, (name, *aliases)):
            if entry.topic == _USER:
                _make_room(key)
            _add(REGISTRY.commands, key, entry)
        return run

    return declare


def function(usage: str, *, keeps_blanks: bool = False, help: str = "") -> Callable[[Run], Run]:
    """Declare a function for expressions.

    Its parameters are annotated `float` or `str`, after a first one named `engine` or `frame`
    if it needs that. With `keeps_blanks` it sees and returns the kept blanks of an expression.
    """

    def declare(run: Run) -> Run:
        names = run.__code__.co_varnames[: run.__code__.co_argcount]
        receiver = {"frame": "frame", "engine": "frame.interpreter.engine"}.get(names[0], "")
        kinds = {key: getattr(kind, "__name__", kind) for key, kind in run.__annotations__.items()}
        parameters = tuple(
            "float" if "float" in str(kinds[name]) else "str" for name in names[bool(receiver) :]
        )
        required = len(parameters) - len(run.__defaults__ or ())
        name = usage.partition("(")[0]
        entry = Function(
            name, usage, help or _docstring(run), _topic(run), run,
            receiver, parameters, required, str(kinds["return"]), keeps_blanks,
        )  # fmt: skip
        _add(REGISTRY.functions, name, entry)
        return run

    return declare


def context(usage: str, help: str, read: Callable[..., Any]) -> None:
    """Declare a context, `$name` or `$name[i]`.

    `read` takes the engine, or the frame if its parameter is named `frame`.
    """
    takes_engine = read.__code__.co_varnames[0] != "frame"
    key = re.sub(r"\[.*", "[]", usage.removeprefix("$"))
    _add(REGISTRY.contexts, key, Context(usage, help, _topic(read), read, takes_engine))


def _make_room(name: str) -> None:
    """Let a user's command replace any but Gifa's own, so that no addition breaks a program."""
    present = REGISTRY.load().commands.get(name)
    if present and present.origin is Origin.GIFA and present.topic != _USER:
        raise GifaError(f"{name} is a command of Gifa, which cannot be replaced")
    REGISTRY.commands.pop(name, None)


def _add(table: dict[str, Entry], key: str, entry: Entry) -> None:
    if key in table:
        raise ValueError(f"{key} is declared twice")
    table[key] = entry
    frame = sys._getframe()
    while frame.f_back and frame.f_code.co_name != "<module>":
        frame = frame.f_back
    REGISTRY.homes[f"{type(entry).__name__.lower()} {key}"] = frame.f_globals.get("__name__", "")


def _docstring(run: Callable[..., Any]) -> str:
    summary, _, rest = (run.__doc__ or "").partition("\n")
    return f"{summary}\n{textwrap.dedent(rest)}".strip()


def _topic(run: Callable[..., Any]) -> str:
    """Name the topic after the package: `gifalike.commands.TOPIC.module`."""
    parts = run.__module__.split(".")
    if parts[0] != "gifalike":
        return _USER
    return parts[2] if parts[1] == "commands" else "language"

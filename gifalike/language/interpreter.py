"""The interpreter: it runs lines, dispatches commands, calls macros and catches errors."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cached_property
from pathlib import Path
from random import Random
from typing import Any, Protocol

from gifalike.errors import GifaError, InternalError, did_you_mean, quoted
from gifalike.language import library
from gifalike.language.arguments import Arguments
from gifalike.language.frame import Frame
from gifalike.language.hot_lines import HOT, compile_lines
from gifalike.language.monitor import Monitor
from gifalike.language.registry import REGISTRY, Command, Origin
from gifalike.language.source import Source, source_of
from gifalike.language.text_files import TextFiles
from gifalike.language.values import as_text
from gifalike.language.variables import Scope, Variables
from gifalike.language.widgets import Widgets
from gifalike.language.words import Kind, Line, Word
from gifalike.system.console import Console
from gifalike.system.files import as_on_disk, decode, describe_failure

PROMPT_NAME = "command line"
DEEPEST_CALL = 1000
LARGEST_MACRO_BYTES = 16 * 2**20

_PYTHON_FRAMES_A_CALL = 12
_GLUED_QUOTE = re.compile("['\"]")


class Host(Protocol):
    """What the interpreter needs of the engine, which it otherwise only hands to commands."""

    def transaction(self) -> AbstractContextManager[None]: ...
    def settle(self) -> None: ...
    def close(self) -> None: ...


class Interpreter:
    def __init__(
        self, make_engine: Callable[[], Host], console: Console, folder: Path, shell: bool
    ) -> None:
        self._make_engine = make_engine
        self.console = console
        self.folder = folder
        self.shell_allowed = shell
        self.macro_path = library.initial_path()
        self.globals = Scope()
        self.text_files = TextFiles()
        self.monitor = Monitor(console, self.globals)
        self.random = Random()
        self.returned: str | float = ""
        self.nearest: tuple[str, float] = ("", 0.0)  # the key and the distance that `find` left
        self.question = ""  # from `message`
        self.answers: list[tuple[int, str, str]] = []  # see Frame.note_replacement
        self.prompt = "Gifa>"
        self.widgets = Widgets()
        self.finished = False  # `exit` was typed at the prompt
        self.depth = 0

    @cached_property
    def engine(self) -> Any:
        """The engine, made on first use so that the language alone starts without NumPy."""
        return self._make_engine()

    def resolve(self, name: str) -> Path:
        """Return a file name as an absolute path."""
        if not name or "\0" in name:
            raise GifaError(f"{quoted(name)} is not a file name")
        path = self.folder / (Path(name).expanduser() if name[:2] in ("~", "~/") else name)
        return path if name.isascii() else as_on_disk(path)

    def close(self) -> None:
        for name in list(filter(self.globals.is_database, self.globals.arrays)):
            self.globals.arrays.pop(name).close()  # type: ignore[attr-defined]
        if "engine" in vars(self):
            self.engine.close()

    # The ways in

    def run_typed(self, text: str, scope: Scope | None = None) -> None:
        """Run text as if it were typed at the prompt, where variables are global."""
        self._run(self.typed_frame(text, scope))

    def typed_frame(self, text: str, scope: Scope | None = None) -> Frame:
        variables = Variables(scope or self.globals, self.globals)
        return Frame(self, PROMPT_NAME, source_of(text), variables)

    def run_as_macro(self, text: str, name: str, caller: Frame) -> None:
        """Run text as a macro of its own."""
        self._run(Frame(self, name, source_of(text), Variables(Scope(), self.globals), caller))

    def run_macro(self, name: str, arguments: Sequence[str]) -> None:
        """Call a macro with arguments that are taken as text, one word each."""
        source = Source([Line.of_texts(list(arguments))])
        caller = Frame(self, PROMPT_NAME, source, Variables(self.globals, self.globals))
        caller.move_to(0)
        try:
            self.call(caller, name)
        except OSError as error:
            raise GifaError(describe_failure(error)) from error
        if unused := [quoted(word.text) for word in caller.line.words(caller.position)]:
            self.console.warn(f"{name} did not use these arguments: {' '.join(unused)}")

    def call(self, frame: Frame, name: str, may_be_command: bool = False) -> None:
        """Call the macro of that name, which takes its arguments from the frame's line."""
        found = library.find_macro(name, self.folder, self.macro_path)
        if found is None and may_be_command:  # one that is not in the index yet
            found = REGISTRY.load().command(name.lower())
        if found is None:
            raise self._unknown(name)
        if isinstance(found, Command):
            return self._run_command(frame, found)
        self.monitor.macro_called(name, self.depth)
        # A standard macro acts as one command: the user's variables neither reach it nor
        # suffer from it, a failure is put down to the line that called it, and changes nothing.
        standard = library.is_standard(found)
        variables = Variables(Scope(), Scope() if standard else self.globals)
        try:
            with self.engine.transaction() if standard else nullcontext():
                self._run(Frame(self, name, source_of(read_macro(found)), variables, frame))
        except GifaError as error:
            if standard and len(error.calls) == 1:
                error.calls, error.command = [], found.name
            raise

    # Running

    def _run(self, frame: Frame) -> None:
        if self.depth >= DEEPEST_CALL:
            raise GifaError(
                f"macros are nested more than {DEEPEST_CALL} deep",
                hint="does a macro call itself without end?",
            )
        if (needed := 1000 + self.depth * _PYTHON_FRAMES_A_CALL) > sys.getrecursionlimit():
            sys.setrecursionlimit(needed)
        self.depth += 1
        try:
            handler = ""
            while True:
                try:
                    if handler:
                        frame.resume_after(frame.source.label(handler))
                    self._run_lines(frame)
                    if self.depth == 1 and "engine" in vars(self):
                        self.engine.settle()  # so that no work, or failure, is left for later
                    return
                except BrokenPipeError:
                    raise
                except Exception as failure:
                    error = _as_gifa_error(failure)
                    handler, frame.handler = frame.handler, ""
                    if not handler or isinstance(error, InternalError):
                        error.calls.append(frame.location())
                        raise error from error.__cause__
        finally:
            self.depth -= 1

    def _run_lines(self, frame: Frame) -> None:
        source, monitor, commands = frame.source, self.monitor, REGISTRY.commands
        gifa, continuation = Origin.GIFA, Kind.CONTINUATION  # reading an enum's member is slow
        while (number := frame.number + 1) < len(source.lines):
            frame.move_to(number)
            if monitor.watching:
                monitor.line_started(frame.name, number, frame.line.text, frame.caller is not None)
            elif compiled := source.compiled.get(number):
                compiled(frame)
            else:
                source.runs[number] += 1
                if source.runs[number] == HOT and (compiled := compile_lines(frame)):
                    source.compiled[number] = compiled
            while word := frame.line.found.get(frame.position) or self._next_command(frame):
                if word.kind is continuation and not (word := self._next_command(frame)):
                    break
                frame.blamed = (frame.number, frame.line, word)
                frame.command_start, frame.position = word.start, word.end
                frame.all_defaults = False
                command = commands.get(word.keyword)
                if command and command.origin is gifa:
                    self._run_command(frame, command)
                else:
                    self._execute(frame, word)

    @staticmethod
    def _next_command(frame: Frame) -> Word | None:
        try:
            return frame.peek()
        except GifaError:
            frame.blame(Word(Kind.BARE, "", 0, 0))
            raise

    def _execute(self, frame: Frame, word: Word) -> None:
        """Run a word that is not the bare name of one of Gifa's commands."""
        if word.kind is Kind.MACRO_CALL and word.inner:
            return self.call(frame, as_text(frame.evaluate(word.inner)))
        name = as_text(frame.evaluate(word, what="command"))
        if word.kind is Kind.BARE and (quote := _GLUED_QUOTE.search(name)):  # print"text"
            name, frame.position = name[: quote.start()], word.start + quote.start()
        return self._execute_named(frame, name)

    def _execute_named(self, frame: Frame, name: str) -> None:
        if name in ("", "%%"):
            return None
        if name.startswith("="):  # a label
            return frame.resume_after(frame.number)
        command = REGISTRY.command(name.lower())
        if command and command.origin is Origin.GIFA:
            return self._run_command(frame, command)
        return self.call(frame, name.removeprefix("@"), may_be_command=True)

    def _run_command(self, frame: Frame, command: Command) -> None:
        try:
            if command.takes_engine:
                command.run(self.engine, Arguments(frame, command))
            else:
                command.run(Arguments(frame, command))
        except BrokenPipeError:
            raise
        except Exception as failure:
            error = _as_gifa_error(failure)
            if not error.calls and command.name != "error":
                error.command = error.command or command.name
            raise error from error.__cause__

    def _unknown(self, name: str) -> GifaError:
        known = [*REGISTRY.load().commands, *(macro.name for macro in library.standard_macros())]
        if advice := REGISTRY.retired.get(name.removeprefix(f"{library.LIBRARY_NAME}/").lower()):
            return GifaError(f"{quoted(name)} is not supported", advice)
        if name.endswith(":") and name[:-1].lower() in known:
            hint = "a comment starts with ; and not with :"
        elif name.partition("(")[0].lower() in known:
            hint = "leave a blank before the (" if "(" in name else "it is a command: drop the @"
        elif re.fullmatch(r"%|[-+]?[.\d]+\w?|[fF][123]+", name):
            hint = "the command before it was given more arguments than it takes in this dim"
        elif self.resolve(name or ".").is_dir():
            hint = "that is a folder"
        else:
            hint = did_you_mean(name, [*known, *(file.name for file in self.folder.glob("*.g"))])
        return GifaError(f"there is no command or macro {quoted(name)}", hint)


def read_macro(file: Path) -> str:
    with file.open("rb") as stream:
        content = stream.read(LARGEST_MACRO_BYTES + 1)
    text = decode(content)
    if len(content) > LARGEST_MACRO_BYTES or text.count("\0") > 8 or text.startswith("HeaderSize"):
        raise GifaError(f"{file} is not a macro", hint="use read to load a data file")
    return text


def _as_gifa_error(failure: Exception) -> GifaError:
    if isinstance(failure, GifaError):
        return failure
    if isinstance(failure, OSError):
        error = GifaError(describe_failure(failure))
    elif isinstance(failure, MemoryError):
        error = GifaError("there is not enough memory")
    else:
        error = InternalError(
            f"internal error: {type(failure).__name__}: {failure}",
            hint="this is a fault of gifalike; --debug shows where it arose",
        )
    error.__cause__ = failure
    return error

"""One call of a macro: its variables, its loops, and how far it has read."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import TYPE_CHECKING

from gifalike.errors import GifaError, Location, did_you_mean, quoted
from gifalike.language.compiler import compile_expression
from gifalike.language.registry import REGISTRY
from gifalike.language.source import Source
from gifalike.language.values import Value, as_number, as_shown, as_text, as_value
from gifalike.language.variables import Variables, spelled
from gifalike.language.words import Kind, Line, Word, line_of

if TYPE_CHECKING:
    from gifalike.language.interpreter import Interpreter
    from gifalike.language.loops import Loop

Default = str | float | None

# Reading a member of an enum is slow, and these are read for each word.
_BARE, _QUOTED, _VARIABLE = Kind.BARE, Kind.QUOTED, Kind.VARIABLE
_EXPRESSION, _CONTINUATION = Kind.EXPRESSION, Kind.CONTINUATION

_NO_LINE = Line("")
_NO_WORD = Word(Kind.BARE, "", 0, 0)
_REFERENCE = re.compile(r"([A-Za-z0-9_]+)(?:\[(.+)\])?")


class Frame:
    """A macro that is running, or text typed at the prompt, which has no caller."""

    def __init__(
        self,
        interpreter: Interpreter,
        name: str,
        source: Source,
        variables: Variables,
        caller: Frame | None = None,
    ) -> None:
        self.interpreter = interpreter
        self.name = name
        self.source = source
        self.variables = variables
        self.caller = caller
        self.loops: dict[int, Loop] = {}  # by the line that closes each
        self.handler = ""
        self.number = -1
        self.line = _NO_LINE  # usually line `number`, but it may be an answer to a question
        self.position = 0
        self.all_defaults = False  # a %% was met in the current command
        self.command_start = 0
        self.blamed = (0, _NO_LINE, _NO_WORD)  # where an error would point

    # Moving about

    def move_to(self, number: int, position: int = 0) -> None:
        self.number, self.line, self.position = number, self.source.lines[number], position

    def resume_after(self, number: int) -> None:
        """Drop the rest of this line, and go on with the line after `number`."""
        self.number, self.line, self.position = number, _NO_LINE, 0

    def drop_line(self) -> None:
        """Drop the rest of this line, and its continuation lines."""
        goes_on = self.line.continues(self.position) and self.number + 1 < len(self.source.lines)
        self.resume_after(self.source.last_continued(self.number + 1) if goes_on else self.number)

    def insert(self, text: str) -> None:
        """Put text in front of what is left of the line."""
        rest = self.line.text[self.position :] if self.line.word_at(self.position) else ""
        self.line, self.position = line_of(f"{text} {rest}"), 0

    def place(self) -> tuple[int, int]:
        """Return the line and the position in the source; inserted text counts as its end."""
        line = self.source.lines[self.number]
        return self.number, self.position if self.line is line else len(line.text)

    def blame(self, word: Word) -> None:
        self.blamed = (self.number, self.line, word)

    def location(self) -> Location:
        number, line, word = self.blamed
        return Location(self.name, number + 1, word.start + 1, line.text, self.command_start + 1)

    # Words

    def peek(self) -> Word | None:
        """Return the next word without taking it, or None at the end of the line."""
        word = self.line.word_at(self.position)
        while word is not None and word.kind is _CONTINUATION:
            if self.number + 1 >= len(self.source.lines):
                return None
            self.move_to(self.number + 1)
            word = self.line.word_at(0)
        return word

    def has_words(self) -> bool:
        return self.all_defaults or self.peek() is not None

    def pull(self, what: str, default: Default) -> Value:
        """Take the next word and return its value; ask the user if the line has run out."""
        if self.all_defaults:
            return _required(what, default)
        word = self.peek()
        if word is None:
            return self._ask(what, default)
        self.position = word.end
        if word.kind is _BARE or word.kind is _QUOTED:
            value: Value = word.text
        else:
            try:
                value = self.evaluate(word, default, what)
            except GifaError:
                self.blame(word)
                raise
            if word.kind is not _VARIABLE or word.text == "$_":
                return value
        if value == "%%":
            self.all_defaults = True
        return _required(what, default) if value in ("%", "%%") else value

    def evaluate(self, word: Word, default: Default = None, what: str = "name") -> Value:
        kind = word.kind
        if kind is _EXPRESSION:
            return compile_expression(word.text)(self, default)
        if kind is _VARIABLE:
            if word.text == "$_":
                return self._pull_from_caller(what, default)
            return self.read(*self.resolve(word.text[1:]))
        if kind is Kind.FILE_LINE and word.inner:
            path = self.interpreter.resolve(as_text(self.evaluate(word.inner)))
            return self.interpreter.text_files[path].read_line()
        if kind is Kind.UNCLOSED:
            opener = "parenthesis" if word.text[0] == "(" else "quote"
            raise GifaError(f"this {opener} is not closed on its line")
        return word.text

    def _pull_from_caller(self, what: str, default: Default) -> Value:
        interpreter = self.interpreter
        what, interpreter.question = interpreter.question or what, ""
        return self.caller.pull(what, default) if self.caller else self._ask(what, default)

    def _ask(self, what: str, default: Default) -> Value:
        shown = None if default is None else as_shown(as_value(default))
        self.interpreter.question = ""
        answer = self.interpreter.console.ask(what, shown)
        if answer is None:
            raise GifaError(f"an argument is missing: {what}")
        if line_of(answer).word_at(0) is None:
            answer = "%"
        self.note_replacement("$_", answer)
        self.insert(answer)
        return self.pull(what, default)

    def note_replacement(self, word: str, text: str) -> None:
        """Note what stood for a typed word, or was added to the line, so that it can be saved."""
        if self.caller is None:
            self.interpreter.answers.append((self.number, word, text))

    # Variables

    def resolve(self, reference: str) -> tuple[str, str | None]:
        """Return the name and the evaluated key of `name` or `name[expression]`."""
        name, key = split_reference(reference)
        if key is None:
            return name, None
        return name, as_text(compile_expression(key)(self, None)).upper()

    def read(self, name: str, key: str | None = None) -> Value:
        """Return the value of a variable or, failing that, of a context."""
        value = self.variables.get(name, key)
        if value is not None:
            return value
        context = REGISTRY.context(name if key is None else f"{name}[]")
        if context is None:
            raise self._unknown(name, key)
        found = context.read(self.interpreter.engine if context.takes_engine else self)
        if key is None:
            return as_value(found)
        index = int(as_number(key))
        if not 1 <= index <= len(found):
            extent = f"runs from 1 to {len(found)}" if len(found) else "is empty"
            raise GifaError(f"there is no ${name}[{index}]: ${name}[] {extent}")
        return as_value(found[index - 1])

    def _unknown(self, name: str, key: str | None) -> GifaError:
        if key is not None and self.variables.has_array(name):
            return GifaError(f"there is no entry ${spelled(name, key)}")
        known = list(REGISTRY.contexts)
        for scope in (self.variables.own, self.variables.shared):
            known += [*scope.scalars, *(f"{array}[]" for array in scope.arrays)]
        hint = did_you_mean(f"${name}", (f"${other}" for other in known))
        return GifaError(f"there is no variable ${spelled(name, key)}", hint)


@lru_cache(maxsize=8192)
def split_reference(reference: str) -> tuple[str, str | None]:
    """Split `name` or `name[key]` into the name, in lower case, and the key as it is written."""
    found = _REFERENCE.fullmatch(reference)
    if not found:
        hint = "a name is made of letters, digits and _; an expression needs parentheses"
        if "=" in reference:
            hint = "leave blanks around the ="
        raise GifaError(f"{quoted(reference)} is not the name of a variable", hint)
    return found[1].lower(), found[2]


def _required(what: str, default: Default) -> Value:
    if default is None:
        raise GifaError(f"there is no default for: {what}")
    return default if isinstance(default, str) else float(default)

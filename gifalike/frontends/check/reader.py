"""Taking the words of a macro one by one, and noting what is wrong with each."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from gifalike.commands.legacy.differences import DIALECT_COMMANDS, DIFFERENCES
from gifalike.errors import GifaError
from gifalike.language import catalogue
from gifalike.language.expressions import parse_expression
from gifalike.language.frame import split_reference
from gifalike.language.registry import REGISTRY
from gifalike.language.source import Source
from gifalike.language.words import Kind, Word

Level = Literal["error", "warning", "note"]


class Finding(NamedTuple):
    line: int
    column: int
    level: Level
    message: str


class Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.usages = {name: entry.usage for name, entry in catalogue.commands_by_name().items()}
        self.findings: list[Finding] = []
        self.words: list[tuple[int, Word]] = []  # what is left of the logical line, last first
        self.place = (0, 0)
        self.handler = ""
        self.never_run_until = -1  # after a line that always jumps, or a test that is always false
        self.conditional = False  # the words depend on a one-line if
        self.dialect_stated = False

    def report(self, level: Level, message: str, hint: str = "") -> None:
        if level == "error" and self.place[0] <= self.never_run_until:
            level, message = "warning", f"{message}, in a line that seems never to run"
        elif level == "error" and self.handler:
            level, message = "warning", f"{message}, which goes to the handler ={self.handler}"
        text = f"{message}; {hint}" if hint else message
        self.findings.append(Finding(self.place[0] + 1, self.place[1] + 1, level, text))

    def take(self) -> Word:
        """Take the next word, and check that it is well formed."""
        number, word = self.words.pop()
        self.place = (number, word.start)
        written = word.inner or word
        if written.kind is Kind.UNCLOSED:
            self.report("error", "this quote or parenthesis is not closed")
        elif written.kind is Kind.EXPRESSION:
            self.check_expression(written.text)
        elif written.kind is Kind.VARIABLE:
            self.check_reference(written.text[1:])
        return word

    def take_up_to(self, count: int) -> Iterator[Word]:
        for _ in range(count):
            if self.words:
                yield (word := self.take())
                if word.text == "%%":
                    return

    def check_reference(self, reference: str) -> None:
        try:
            if reference not in ("%", "%%") and (key := split_reference(reference)[1]):
                self.check_expression(key)
        except GifaError as error:
            self.report("error", error.cause, error.hint)

    def check_expression(self, text: str) -> None:
        try:
            for step in parse_expression(text):
                if step.kind == "call":
                    REGISTRY.function(step.text).check_count(step.operands)
                    self.note_differences(f"{step.text}()")
        except GifaError as error:
            self.report("error", error.cause, error.hint)

    def note_differences(self, name: str) -> None:
        if name in ("sh", "sh()"):
            self.report("note", "this calls the shell")
        if name in DIALECT_COMMANDS and not self.dialect_stated:
            advice = "state dialect manual or dialect 4.5"
            self.report("note", f"{name} depends on the dialect: {DIALECT_COMMANDS[name]}", advice)
        if name in DIFFERENCES:
            self.report("note", f"{name} can differ from Gifa 4.5: {DIFFERENCES[name]}")

"""`gifalike check`: what in a macro will fail or differ, told without running it.

An *error* will stop the macro if its line is reached. A *warning* may: the checker cannot tell,
or a handler is set, or the line seems never to run. A *note* marks a difference or a risk.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from gifalike.commands.legacy.differences import DIALECT_COMMANDS, DIFFERENCES
from gifalike.errors import GifaError, did_you_mean, quoted
from gifalike.language import catalogue, library
from gifalike.language.expressions import parse_expression
from gifalike.language.frame import split_reference
from gifalike.language.interpreter import read_macro
from gifalike.language.registry import REGISTRY, Command, Origin
from gifalike.language.source import CLOSERS, Source, source_of
from gifalike.language.usage import arity_of, options_of
from gifalike.language.words import Kind, Word
from gifalike.system.files import describe_failure

Level = Literal["error", "warning", "note"]

_ONLY_NUMBERS_BY_DIM = re.compile(r"[^{[.]*(\{(AXES|AXIS|[A-Z]+\d)\}| |[A-Z]+\d)*")
_PLAIN_ARGUMENT = re.compile(r"[-+*]?[.\d].*|%%?|\*|[fF][123]+|\w+=.*|.")


class Finding(NamedTuple):
    line: int
    column: int
    level: Level
    message: str


def run_check(macros: Sequence[str]) -> int:
    """Print the findings; return 1 if there is an error."""
    counts: Counter[Level] = Counter()
    for macro in macros:
        for line, column, level, message in check_file(Path(macro)):
            counts[level] += 1
            print(f"{macro}:{line}:{column}: {level}: {message}")
    levels: tuple[Level, ...] = ("error", "warning", "note")
    print(", ".join(f"{counts[level]} {level}{'s' * (counts[level] != 1)}" for level in levels))
    return int(counts["error"] > 0)


def check_file(file: Path) -> list[Finding]:
    try:
        return _Checker(source_of(read_macro(file)), file.absolute().parent).run()
    except (OSError, GifaError) as error:
        cause = describe_failure(error) if isinstance(error, OSError) else error.cause
        return [Finding(1, 1, "error", cause)]


class _Checker:
    def __init__(self, source: Source, folder: Path) -> None:
        self.source = source
        self.folders = (folder, Path.cwd())
        self.path = library.initial_path()
        self.usages = {name: entry.usage for name, entry in catalogue.commands_by_name().items()}
        self.findings: list[Finding] = []
        self.words: list[tuple[int, Word]] = []  # what is left of the logical line, last first
        self.place = (0, 0)
        self.handler = ""
        self.never_run_until = -1  # after a line that always jumps, or a test that is always false
        self.conditional = False  # the words depend on a one-line if
        self.numbers_due = False  # any further argument is a number or an axis word
        self.search_may_differ = False
        self.dialect_stated = False
        self.maybe_written: list[str] = []  # words from which the macro may make other macros

    def run(self) -> list[Finding]:
        number = 0
        while number < len(self.source.lines):
            last = self.source.last_continued(number)
            keyword = self.source.keywords[number]
            if keyword.startswith("="):
                self.never_run_until = -1
                self.handler = "" if keyword[1:] == self.handler else self.handler
            else:
                self.check_line(range(number, last + 1))
            number = last + 1
        return sorted(set(self.findings))

    def report(self, level: Level, message: str, hint: str = "") -> None:
        if level == "error" and self.place[0] <= self.never_run_until:
            level, message = "warning", f"{message}, in a line that seems never to run"
        elif level == "error" and self.handler:
            level, message = "warning", f"{message}, which goes to the handler ={self.handler}"
        text = f"{message}; {hint}" if hint else message
        self.findings.append(Finding(self.place[0] + 1, self.place[1] + 1, level, text))

    def check_line(self, numbers: range) -> None:
        words = [(n, word) for n in numbers for word in self.source.lines[n].words()]
        self.words = [pair for pair in words if pair[1].kind is not Kind.CONTINUATION][::-1]
        self.conditional, self.numbers_due, surely_a_command = False, False, True
        while self.words:
            word = self.take()
            name = self.command_name(word)
            if name.startswith("="):
                return
            if name:
                surely_a_command = self.check_command(name, word, surely_a_command)
            elif surely_a_command and word.text != "%%":
                self.report("note", "cannot tell which command this is, as it is computed")
                surely_a_command = self.numbers_due = False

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

    def command_name(self, word: Word) -> str:
        """Return the name that a word spells out, or an empty string if it is computed."""
        if word.kind is Kind.MACRO_CALL and word.inner:
            return f"@{word.inner.text}" if word.inner.kind is Kind.BARE else ""
        if word.kind is not Kind.BARE or word.text == "%%":
            return ""
        return self.split_glued(word)

    def split_glued(self, word: Word) -> str:
        """Return the command of `print"text"`, and put its words back in their place."""
        quote = re.search("['\"]", word.text)
        if not quote or word.text[: quote.start()].lower() not in self.usages:
            return word.text
        number = self.place[0]
        rest = self.source.lines[number].words(word.start + quote.start())
        self.words = [pair for pair in self.words if pair[0] > number]
        self.words += [(number, w) for w in rest if w.kind is not Kind.CONTINUATION][::-1]
        return word.text[: quote.start()]

    def check_command(self, name: str, word: Word, surely_a_command: bool) -> bool:
        """Check a command and take its arguments. Return whether a command must come next."""
        key = name.lower()
        native = REGISTRY.command(key)
        if not (native and native.origin is Origin.GIFA):
            found = self.find(name.removeprefix("@"))
            if found is None:
                self.unknown(name, surely_a_command)
                self.numbers_due &= bool(_PLAIN_ARGUMENT.fullmatch(name))
                return False
            if isinstance(found, Path) and not library.is_standard(found):
                self.numbers_due = False
                return False  # there is no telling how many words a macro takes
            key = found.name.lower()
        key = native.name.lower() if native and key in native.aliases else key
        self.note_differences(key)
        return self.check_control(key, word) or self.take_arguments(key)

    def find(self, name: str) -> Path | Command | None:
        found = (library.find_macro(name, folder, self.path) for folder in self.folders)
        return next(filter(None, found), None)

    def unknown(self, name: str, surely_a_command: bool) -> None:
        bare = name.removeprefix("@")
        missing, hint = (
            f"there is no command or macro {quoted(name)}",
            did_you_mean(name, self.usages),
        )
        maybe_there = self.search_may_differ or any(bare in text for text in self.maybe_written)
        surely_a_command |= self.numbers_due and not _PLAIN_ARGUMENT.fullmatch(name)
        if advice := REGISTRY.retired.get(bare.lower()):
            level: Level = "error" if surely_a_command else "warning"
            self.report(level, f"{quoted(name)} is not supported", advice)
        elif not surely_a_command:
            if hint and len(name) > 3 and not _PLAIN_ARGUMENT.fullmatch(name):
                self.report("note", f"cannot tell whether {quoted(name)} is an argument", hint)
        elif maybe_there:
            self.report("warning", f"cannot tell whether the macro {quoted(name)} will be found")
        elif (
            _PLAIN_ARGUMENT.fullmatch(name) and self.source.keywords[self.place[0]] != name.lower()
        ):
            self.report("warning", f"{quoted(name)} seems to be one argument too many")
        else:
            self.report("error", missing, hint)

    def note_differences(self, name: str) -> None:
        if name in ("sh", "sh()"):
            self.report("note", "this calls the shell")
        if name in DIALECT_COMMANDS and not self.dialect_stated:
            advice = "state dialect manual or dialect 4.5"
            self.report("note", f"{name} depends on the dialect: {DIALECT_COMMANDS[name]}", advice)
        if name in DIFFERENCES:
            self.report("note", f"{name} can differ from Gifa 4.5: {DIFFERENCES[name]}")

    def take_arguments(self, name: str) -> bool:
        """Take the words that the usage requires; return whether there can be no others."""
        required, open_ended = arity_of(self.usages[name])
        taken = list(self.take_up_to(len(required)))
        if "... *" in self.usages[name]:
            while self.words and (not taken or taken[-1].text != "*"):
                taken.append(self.take())
            open_ended = False
        while self.words and (option := re.match(r"(\w+)=", self.words[-1][1].keyword)):
            if self.take().keyword == option[0]:
                taken += self.take_up_to(1)
            if option[1] not in options_of(self.usages[name]) and not open_ended:
                self.report("error", f"{name} has no option {option[0]}")
        self.numbers_due = bool(_ONLY_NUMBERS_BY_DIM.fullmatch(self.usages[name]))
        self.learn(name, taken)
        return not open_ended

    def take_up_to(self, count: int) -> Iterator[Word]:
        for _ in range(count):
            if self.words:
                yield (word := self.take())
                if word.text == "%%":
                    return

    def learn(self, name: str, arguments: list[Word]) -> None:
        """Note what a command means for the lines after it."""
        self.search_may_differ |= name in ("setpath", "cd")
        self.dialect_stated |= name == "dialect"
        if name in ("open", "sh", "set"):
            self.maybe_written += [word.text for word in arguments]
        if name == "set" and len(arguments) > 1 and arguments[1].keyword not in ("=", ":=", ""):
            self.report("error", "set needs = between blanks")
        if name in ("goto", "onerrorgoto") and arguments:
            self.check_label(name, arguments[0])
        if name in ("set", "unset") and arguments and arguments[0].kind is Kind.BARE:
            self.check_reference(arguments[0].text)
        if name in ("goto", "exit", "error"):
            self.words.clear()  # they are never reached
            if not self.conditional:
                self.never_run(self.place[0])

    def check_label(self, name: str, word: Word) -> None:
        if word.kind not in (Kind.BARE, Kind.QUOTED):
            self.report("note", "cannot tell whether this label exists, as it is computed")
        elif word.text and word.text.lower() not in self.source.labels:
            # A handler's label is only looked for when an error comes.
            level: Level = "error" if name == "goto" else "warning"
            hint = did_you_mean(word.text, self.source.labels)
            self.report(level, f"there is no label ={word.text}", hint)
        elif name == "onerrorgoto":
            self.handler = word.text.lower()

    def never_run(self, number: int) -> None:
        """Mark the lines after an unconditional jump, up to the next end of a block."""
        keywords, depth = self.source.keywords, 0
        for later in range(number + 1, len(keywords)):
            if depth == 0 and keywords[later] in ("else", "elsif", "endif", "endfor", "endwhile"):
                break
            depth += self.source.blocks_opened(later) + (keywords[later] in CLOSERS)
            depth -= keywords[later] in ("endif", "endfor", "endwhile")
            self.never_run_until = max(self.never_run_until, later)

    def check_control(self, name: str, word: Word) -> bool:
        """Check a word of control flow; return whether it was one."""
        number = self.place[0]
        try:
            if name in ("else", "elsif", "endfor", "endwhile", *CLOSERS):
                self.check_block_word(name, word, number)
            if name in ("for", "foreach"):
                self.check_loop_heading(name)
            elif name in ("endfor", "endwhile"):
                self.words.clear()  # they are ignored
            elif name in ("if", "elsif"):
                self.check_test(name, number)
            else:
                return False
        except GifaError as error:
            self.place = (number, word.start)
            self.report("error", error.cause)
            self.words.clear()
        return True

    def check_block_word(self, name: str, word: Word, number: int) -> None:
        source = self.source
        if word is not source.lines[number].word_at(0):
            raise GifaError(f"{name} must be the first word of its line")
        if name in CLOSERS:
            source.loop_end(number, CLOSERS[name])
        elif name in CLOSERS.values():
            before = source.keywords[:number]
            if sum(CLOSERS.get(keyword) == name for keyword in before) <= before.count(name):
                raise GifaError(f"this {name} closes no loop")

    def check_loop_heading(self, name: str) -> None:
        words = [word.keyword for word in self.take_up_to(len(self.words))]
        form = {"for": {1: "=", 3: "to", 5: "step"}, "foreach": {1: "in", 3: "within"}}[name]
        if any(
            words[n] not in (keyword, "", "%", "%%")
            for n, keyword in form.items()
            if n < len(words)
        ):
            raise GifaError(f"write {self.usages[name]}")

    def check_test(self, name: str, number: int) -> None:
        tests = list(self.take_up_to(1))
        is_block = bool(self.words) and self.words[-1][1].keyword == "then"
        if is_block or name == "elsif":
            last = [self.take()] if is_block else tests
            start = (self.place[0], last[0].end if last else 0)
            self.source.block_end(*start)
            end = self.source.next_clause(*start) - 1
        else:
            self.conditional, end = True, self.source.last_continued(number)
        if tests and tests[0].text.strip("( )") == "0":
            self.never_run_until = max(self.never_run_until, end)

"""Checking each command of a macro: whether it exists, and what follows it."""

import re
from pathlib import Path

from gifalike.errors import did_you_mean, quoted
from gifalike.frontends.check.flow import FlowChecker
from gifalike.frontends.check.reader import Finding, Level
from gifalike.language import library
from gifalike.language.registry import REGISTRY, Command, Origin
from gifalike.language.source import Source
from gifalike.language.usage import arity_of, options_of
from gifalike.language.words import Kind, Word

_ONLY_NUMBERS_BY_DIM = re.compile(r"[^{[.]*(\{(AXES|AXIS|[A-Z]+\d)\}| |[A-Z]+\d)*")
_PLAIN_ARGUMENT = re.compile(r"[-+*]?[.\d].*|%%?|\*|[fF][123]+|\w+=.*|.")


class Checker(FlowChecker):
    """Goes through the lines, and tells commands from their arguments."""

    def __init__(self, source: Source, folder: Path) -> None:
        super().__init__(source)
        self.folders = (folder, Path.cwd())
        self.path = library.initial_path()
        self.numbers_due = False  # any further argument is a number or an axis word
        self.search_may_differ = False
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

"""Completion and colours for the line that is being typed."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.lexers import Lexer

from gifalike.errors import GifaError
from gifalike.language import catalogue
from gifalike.language.catalogue import Entry
from gifalike.language.interpreter import Interpreter
from gifalike.language.library import LIBRARY
from gifalike.language.usage import arity_of, options_of
from gifalike.language.words import Kind, Line, Word

_TAKES_PATH = re.compile(r"\b(FILE|PATH|FOLDER|PATTERN|LIST|IN|OUT)\b")
_INSIDE_EXPRESSION = re.compile(
    r"""(?P<string>'[^']*'|"[^"]*")|(?P<variable>\$\w+)|(?P<number>[\d.]+)"""
)


class Vocabulary:
    """The names that can be typed, and a guess at what each word of a line is."""

    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self.commands = catalogue.commands_by_name()

    def parse(self, text: str) -> Iterator[tuple[Word, Entry | None]]:
        """Yield each word, with its entry if it seems to be a command rather than an argument."""
        due = 0
        try:
            for word in Line(text).words():
                entry = None if due > 0 else self.commands.get(word.keyword)
                due = len(arity_of(entry.usage).required) if entry else due - 1
                yield word, entry
        except GifaError:
            return

    def last_command(self, text: str) -> Entry | None:
        return next(filter(None, [entry for _, entry in self.parse(text)][::-1]), None)


class GifaCompleter(Completer):
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._interpreter = vocabulary.interpreter

    def get_completions(self, document: Document, event: CompleteEvent) -> Iterable[Completion]:
        line = document.current_line_before_cursor
        words = list(self._vocabulary.parse(line))
        last = words[-1][0] if words and not line.endswith(" ") else None
        unclosed = words[-1][0].text if words and words[-1][0].kind is Kind.UNCLOSED else ""
        if variable := re.search(r"\$\w*$", line):
            return _matching(variable[0], self._variables())
        if unclosed.startswith("("):
            names = {f"{entry.name}(": entry.summary for entry in catalogue.functions()}
            return _matching(re.split(r"\W", line)[-1], names)
        if unclosed:
            return self._paths(line[words[-1][0].start + 1 :], quoted=True)
        start = last.start if last else len(line)
        return self._words(line[:start], line[start:])

    def _words(self, before: str, typed: str) -> Iterator[Completion]:
        parsed = list(self._vocabulary.parse(before))
        entry = self._vocabulary.last_command(before)
        usage = entry.usage if entry else ""
        if "=" in typed:
            option, _, value = typed.partition("=")
            known = dict.fromkeys(options_of(usage).get(option, ()), "")
            yield from _matching(value, known) if known else self._paths(value)
            return
        given = next((n for n, (_, found) in enumerate(reversed(parsed)) if found), 0)
        if given < len(required := arity_of(usage).required):
            expected = required[given]
            choices_here = expected.split("|") if "|" in expected else []
            yield from _matching(typed, dict.fromkeys(choices_here, ""))
            yield from self._paths(typed) if _TAKES_PATH.search(usage) else ()
            return
        yield from _matching(typed, {f"{o}=": "option" for o in options_of(usage)})
        if not typed.startswith("@"):
            names = self._vocabulary.commands.values()
            yield from _matching(typed, {entry.name: entry.summary for entry in names})
        if typed:  # macros, which are files in the current folder or on the path
            folders = [".", *self._interpreter.macro_path, *[str(LIBRARY)] * ("/" in typed)]
            for folder in folders:
                yield from self._paths(typed.removeprefix("@"), folder)

    def _variables(self) -> dict[str, str]:
        shared = self._interpreter.globals
        own = [*shared.scalars, *(f"{name}[" for name in shared.arrays)]
        contexts = {e.name + "[" * ("[" in e.usage): e.summary for e in catalogue.contexts()}
        return {f"${name}": "variable" for name in sorted(own)} | contexts

    def _paths(self, typed: str, base: str = ".", quoted: bool = False) -> Iterator[Completion]:
        folder, slash, start = typed.rpartition("/")
        try:
            place = self._interpreter.folder / base / Path(folder + slash).expanduser()
            files = sorted(file for file in place.iterdir() if file.name.startswith(start))
            names = [file.name + "/" * file.is_dir() for file in files]
        except (OSError, RuntimeError, ValueError):
            return
        for name in names:
            text = folder + slash + name
            if " " in text and not quoted:
                text = f"'{text}" + "'" * (not name.endswith("/"))
            if start or not name.startswith("."):
                yield Completion(text, -len(typed), display=name)


def _matching(typed: str, known: dict[str, str]) -> list[Completion]:
    return [
        Completion(name, -len(typed), display_meta=about)
        for name, about in known.items()
        if name.lower().startswith(typed.lower())
    ]


class GifaLexer(Lexer):
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: self._coloured(document.lines[number])

    def _coloured(self, line: str) -> StyleAndTextTuples:
        styles, end = [""] * len(line), 0
        for word, entry in self._vocabulary.parse(line):
            end = word.start + len(word.text) if word.keyword else word.end
            styles[word.start : end] = ["command" if entry else _style(word)] * (end - word.start)
            if word.text.startswith("(") and word.kind is not Kind.QUOTED:
                for part in _INSIDE_EXPRESSION.finditer(line, word.start, end):
                    styles[part.start() : part.end()] = [part.lastgroup or ""] * len(part[0])
        styles[end:] = ["comment"] * (len(line) - end)
        return [
            (f"class:{style}", character) for style, character in zip(styles, line, strict=True)
        ]


def _style(word: Word) -> str:
    if word.kind is Kind.BARE:
        if re.match(r"[-+*]?\.?\d|%", word.text):
            return "number"
        return "option" if re.match(r"\w+=", word.text) else ""
    if word.kind is Kind.UNCLOSED:
        return "" if word.text.startswith("(") else "unclosed"
    styles = {Kind.QUOTED: "string", Kind.VARIABLE: "variable", Kind.CONTINUATION: "comment"}
    return styles.get(word.kind, "")

"""A line and its words.

Where a word ends may depend on who pulls it (`print"text"`, `title='a b'`), so words are
looked up by position, and a line is parsed from a position only when that is first reached.
"""

from __future__ import annotations

import enum
import re
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path

from lark import Lark, Token, Tree

from gifalike.errors import GifaError
from gifalike.language.values import read_number

LONGEST_LINE = 20_000

_CONTROL = re.compile(r"[\x00-\x1f\x7f\xa0]")
_GROUPED_OPTION = re.compile(r"""[a-z]\w*=(?=[('"])""")


class Kind(enum.Enum):
    BARE = enum.auto()
    QUOTED = enum.auto()
    VARIABLE = enum.auto()
    EXPRESSION = enum.auto()
    FILE_LINE = enum.auto()  # `<`, glued to the word that names the file
    MACRO_CALL = enum.auto()  # `@`, glued to the word that names the macro
    CONTINUATION = enum.auto()
    UNCLOSED = enum.auto()


class Word:
    """A word: its kind, its text without quotes, and its place on the line."""

    __slots__ = ("end", "inner", "keyword", "kind", "number", "start", "text")

    def __init__(
        self, kind: Kind, text: str, start: int, end: int, inner: Word | None = None
    ) -> None:
        self.kind = kind
        self.text = text
        self.start = start
        self.end = end
        self.inner = inner
        self.keyword = text.lower() if kind is Kind.BARE else ""
        self.number = read_number(text) if kind is Kind.BARE and "," not in text else None


class Line:
    """The text of a line, with control characters as blanks, and the words found so far."""

    __slots__ = ("found", "text")

    def __init__(self, text: str) -> None:
        self.text = _CONTROL.sub(" ", text).rstrip(" ")
        self.found: dict[int, Word | None] = {len(self.text): None}

    @classmethod
    def of_texts(cls, texts: list[str]) -> Line:
        """Make a line with one word for each text, taken literally."""
        line, position = cls(""), 0
        line.text = " ".join(texts)
        for text in texts:
            end = position + len(text) + 1
            line.found[position] = Word(Kind.QUOTED, text.rstrip(" "), position, end)
            position = end
        line.found[position] = None
        return line

    def word_at(self, position: int) -> Word | None:
        """Return the first word from a position on, or None at a comment or the end."""
        try:
            return self.found[position]
        except KeyError:
            at = position
            for word in _parse(self.text, position):
                self.found[at] = word
                at = word.end
            self.found[at] = None
            return self.found[position]

    def words(self, position: int = 0) -> Iterator[Word]:
        """Yield the words as they will most likely be pulled: `name=(a b)` gives two."""
        while word := self.word_at(position):
            if option := _GROUPED_OPTION.match(word.keyword):
                word = Word(Kind.BARE, option[0], word.start, word.start + option.end())
            yield word
            position = word.end

    def continues(self, position: int = 0) -> bool:
        """Whether the words from a position on go on to the next line."""
        return "\\" in self.text and any(w.kind is Kind.CONTINUATION for w in self.words(position))


@lru_cache(maxsize=8192)
def line_of(text: str) -> Line:
    """Return the one Line for a text, so that it is parsed once wherever it stands."""
    return Line(text)


def load_grammar(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")


@cache
def _parser() -> Lark:
    return Lark(load_grammar("words.lark"), parser="lalr")


def _parse(text: str, offset: int) -> list[Word]:
    if text[offset:].lstrip(" ").startswith(";"):
        return []
    if len(text) > LONGEST_LINE:
        raise GifaError(
            f"the line has {len(text):,} characters; the limit is {LONGEST_LINE:,}",
            hint="a \\ continues a line on the next one",
        )
    words: list[Word] = []
    for node in _parser().parse(text[offset:]).children:
        word = _word(node, text, offset)
        if word is None:
            break
        words.append(word)
        if word.end == len(text):
            break
    return _glue_prefixes(words, text)


def _word(node: Tree[Token] | Token, text: str, offset: int) -> Word | None:
    first, last = (node.children[0], node.children[-1]) if isinstance(node, Tree) else (node, node)
    assert isinstance(first, Token) and isinstance(last, Token)
    start, end = offset + (first.start_pos or 0), offset + (last.end_pos or 0)
    raw = text[start:end]
    match node.data if isinstance(node, Tree) else node.type:
        case "COMMENT":
            return None
        case "CONTINUATION":
            return Word(Kind.CONTINUATION, raw, start, end)
        case "QUOTED":
            return Word(Kind.QUOTED, raw[1:-1].rstrip(" "), start, end)
        case "group":
            return Word(Kind.EXPRESSION, raw, start, end)
        case "PREFIX":
            return Word(Kind.FILE_LINE if raw == "<" else Kind.MACRO_CALL, raw, start, end)
        case "BARE" | "VARIABLE" as name:
            if raw.endswith(";"):  # `dist; note`
                raw, end = raw[:-1], len(text)
            return Word(Kind[name], raw, start, end)
    return Word(Kind.UNCLOSED, text[start:], start, len(text))


def _glue_prefixes(words: list[Word], text: str) -> list[Word]:
    """Join each `<` and `@` to the word after it."""
    glued: list[Word] = []
    for word in reversed(words):
        if word.kind in (Kind.FILE_LINE, Kind.MACRO_CALL):
            if glued and glued[-1].kind is not Kind.CONTINUATION:
                inner = glued.pop()
                raw = text[word.start : inner.start] + inner.text
                word = Word(word.kind, raw, word.start, inner.end, inner)
            else:
                word = Word(Kind.BARE, word.text, word.start, word.end)
        glued.append(word)
    return glued[::-1]

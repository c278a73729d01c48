"""The one family of errors, and how an error is shown."""

from collections.abc import Iterable
from typing import NamedTuple

_LONGEST_CHAIN = 8
_WIDEST_LINE = 160


class Location(NamedTuple):
    """A place in a macro. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    text: str
    command_column: int = 1  # where the command starts, of which `column` may be an argument

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def excerpt(self) -> list[str]:
        """Return the line, cut down if it is long, and a caret under the column."""
        start = max(0, self.column - _WIDEST_LINE // 2) if len(self.text) > _WIDEST_LINE else 0
        shown = self.text[start : start + _WIDEST_LINE]
        text = shown.lstrip()
        indent = self.column - 1 - start - (len(shown) - len(text))
        return [f"    {text}", f"    {' ' * indent}^"]


class GifaError(Exception):
    """A refusal: what was given, what is allowed and, as a hint, what to do.

    The raiser states the facts. The interpreter adds the command and the chain of calls,
    innermost first.
    """

    def __init__(self, cause: str, hint: str = "") -> None:
        super().__init__(cause)
        self.cause = cause
        self.hint = hint
        self.command = ""
        self.calls: list[Location] = []

    def __str__(self) -> str:
        heading = [*map(str, self.calls[:1]), self.command, self.cause]
        lines = [": ".join(filter(None, heading))]
        if self.calls:
            lines += self.calls[0].excerpt()
        callers = self.calls[1:]
        lines += [f"  called from {place}" for place in callers[:_LONGEST_CHAIN]]
        if len(callers) > _LONGEST_CHAIN:
            lines.append(f"  and {len(callers) - _LONGEST_CHAIN} more calls")
        if self.hint:
            lines.append(f"hint: {self.hint}")
        return "\n".join(lines)


class InternalError(GifaError):
    """A fault of gifalike itself. No macro's error handler may hide it."""


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Return a hint that names the known words closest to a mistyped one, or an empty string."""
    from difflib import get_close_matches

    spelling = {name.lower(): name for name in known}
    close = get_close_matches(word.lower()[:80], spelling, n=3, cutoff=0.7)
    return f"did you mean {listed(spelling[name] for name in close)}?" if close else ""


def listed(words: Iterable[object], conjunction: str = "or", most: int | None = None) -> str:
    """Join words as a sentence does, with at most so many items.

    >>> listed("abc"), listed("abcde", "and", most=3)
    ('a, b or c', 'a, b and 3 more')
    """
    texts = list(map(str, words))
    if most and len(texts) > most:
        texts[most - 1 :] = [f"{len(texts) - most + 1} more"]
    *others, last = texts
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def quoted(text: str) -> str:
    """Quote a user's text for a message, cut down if it is long."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"

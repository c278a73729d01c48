"""The lines of a macro, and where its blocks and labels are.

Nothing here evaluates anything, and a line that is only passed over may be malformed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import Any

from gifalike.errors import GifaError, did_you_mean
from gifalike.language.words import Kind, Line, Word, line_of
from gifalike.system.files import split_lines

_OPENERS = {"endfor": ("for", "foreach"), "endwhile": ("while",)}


class Source:
    """Lines, counted from 0. It holds nothing of a call, so all calls and sessions share it."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.runs = [0] * len(lines)  # how often each line was started
        self.compiled: dict[int, Callable[[Any], None]] = {}
        self._ends: dict[tuple[int, str], int] = {}

    @cached_property
    def keywords(self) -> list[str]:
        """The raw first word of each line, in lower case."""
        return [
            line.text.lstrip(" ").partition(" ")[0].lower().removesuffix(";") for line in self.lines
        ]

    @cached_property
    def labels(self) -> dict[str, int]:
        """The line of each label; the first counts if there are two."""
        lines = reversed(list(enumerate(self.keywords)))
        return {word[1:]: number for number, word in lines if word.startswith("=")}

    def label(self, name: str) -> int:
        if name.lower() not in self.labels:
            raise GifaError(f"there is no label ={name}", did_you_mean(name, self.labels))
        return self.labels[name.lower()]

    def loop_end(self, start: int, closer: str) -> int:
        """Return the line of the `endfor` or `endwhile` that closes the loop on line `start`."""
        if (start, closer) not in self._ends:
            depth = 0
            for number in range(start + 1, len(self.lines)):
                depth += (self.keywords[number] in _OPENERS[closer]) - (
                    self.keywords[number] == closer
                )
                if depth < 0:
                    self._ends[start, closer] = number
                    break
            else:
                raise _unclosed("loop", closer)
        return self._ends[start, closer]

    def next_clause(self, start: int) -> int:
        """Return the line of the `elsif`, `else` or `endif` that ends the branch after `start`."""
        if (start, "clause") not in self._ends:
            depth = 0
            for number in range(start + 1, len(self.lines)):
                keyword = self.keywords[number]
                if depth == 0 and keyword in ("elsif", "else", "endif"):
                    self._ends[start, "clause"] = number
                    break
                depth += self.blocks_opened(number) - (keyword == "endif")
            else:
                raise _unclosed("if block", "endif")
        return self._ends[start, "clause"]

    def block_end(self, start: int) -> int:
        """Return the line of the `endif` of the block that line `start` is a clause of."""
        number = self.next_clause(start)
        while self.keywords[number] != "endif":
            number = self.next_clause(number)
        return number

    def last_continued(self, number: int, position: int = 0) -> int:
        """Return the last line that the words from a position on spread over."""
        while number + 1 < len(self.lines) and self.lines[number].continues(position):
            number, position = number + 1, 0
        return number

    def blocks_opened(self, number: int) -> int:
        """Count the `if TEST then` that start on a line."""
        if "if" not in self.lines[number].text.lower():
            return 0
        own = sum(word.kind is not Kind.CONTINUATION for word in self.lines[number].words())
        keywords = [word.keyword for word in self._words_from(number)]
        pairs = zip(keywords[:own], keywords[2:], strict=False)
        return sum(pair == ("if", "then") for pair in pairs)

    def unfinished(self) -> int:
        """Count the blocks left open at the end, or give 1 if the last line is continued."""
        depth = 0
        for number, keyword in enumerate(self.keywords):
            depth += self.blocks_opened(number) + (keyword in ("for", "foreach", "while"))
            depth = max(0, depth - (keyword in ("endif", "endfor", "endwhile")))
        return depth or int(bool(self.lines) and self.lines[-1].continues())

    def _words_from(self, number: int) -> Iterator[Word]:
        for line in self.lines[number : self.last_continued(number) + 1]:
            yield from (word for word in line.words() if word.kind is not Kind.CONTINUATION)


@lru_cache(maxsize=256)
def source_of(text: str) -> Source:
    return Source([line_of(line) for line in split_lines(text)])


def _unclosed(block: str, closer: str) -> GifaError:
    return GifaError(f"this {block} has no {closer}", f"{closer} must be the first word of a line")

"""The lines of a macro, and where its blocks and labels are.

Nothing here evaluates anything, and a line that is only passed over may be malformed.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import Any

from gifalike.errors import GifaError, did_you_mean
from gifalike.language.words import LONGEST_LINE, Kind, Line, line_of
from gifalike.system.files import split_lines

CLOSERS = {"for": "endfor", "foreach": "endfor", "while": "endwhile"}


class Source:
    """Lines, counted from 0. It holds nothing of a call, so all calls and sessions share it."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines
        self.runs = [0] * len(lines)  # how often each line was started
        self.compiled: dict[int, Callable[[Any], None]] = {}
        self._loop_ends: dict[tuple[int, str], int] = {}
        self._clauses: dict[tuple[int, int], int] = {}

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
        if (start, closer) not in self._loop_ends:
            depth = 0
            for number in range(start + 1, len(self.lines)):
                keyword = self.keywords[number]
                depth += (CLOSERS.get(keyword) == closer) - (keyword == closer)
                if depth < 0:
                    self._loop_ends[start, closer] = number
                    break
            else:
                raise _unclosed("loop", closer)
        return self._loop_ends[start, closer]

    def next_clause(self, start: int, position: int = 0) -> int:
        """Return the line of the `elsif`, `else` or `endif` that ends the branch at a place."""
        if (start, position) not in self._clauses:
            found = self._clause_after(start, self.blocks_opened(start, position))
            if not found:
                raise _unclosed("if block", "endif")
            self._clauses[start, position] = found
        return self._clauses[start, position]

    def _clause_after(self, start: int, depth: int) -> int | None:
        for number in range(start + 1, len(self.lines)):
            keyword = self.keywords[number]
            if depth == 0 and keyword in ("elsif", "else", "endif"):
                return number
            depth += self._depth_changes[number]
        return None

    @cached_property
    def _depth_changes(self) -> list[int]:
        """By how much each line deepens the blocks. One that is too long to run opens none."""
        return [
            (len(line.text) <= LONGEST_LINE and self.blocks_opened(number)) - (keyword == "endif")
            for number, (line, keyword) in enumerate(zip(self.lines, self.keywords, strict=True))
        ]

    def block_end(self, start: int, position: int = 0) -> int:
        """Return the line of the `endif` of the block that a place is in."""
        number = self.next_clause(start, position)
        while self.keywords[number] != "endif":
            number = self.next_clause(number)
        return number

    def last_continued(self, number: int, position: int = 0) -> int:
        """Return the last line that the words from a position on spread over."""
        while number + 1 < len(self.lines) and self.lines[number].continues(position):
            number, position = number + 1, 0
        return number

    def blocks_opened(self, number: int, position: int = 0) -> int:
        """Count the blocks that start on a line, from a position on."""
        count = self._tests_with_then(number, position)
        if count and self._inner_tests_share_endifs:
            first = self._keywords_on(number, 0)[:3]
            return int(position == 0 and first[::2] == ["if", "then"])
        return count

    @cached_property
    def _inner_tests_share_endifs(self) -> bool:
        """Whether the macro leans on Gifa 4.5, where `else if (x) then` needs no endif of its own.

        It does if its endifs are too few for every `if TEST then`.
        """
        depth = 0
        for number, keyword in enumerate(self.keywords):
            if len(self.lines[number].text) <= LONGEST_LINE:
                depth = max(0, depth + self._tests_with_then(number) - (keyword == "endif"))
        return depth > 0

    def _tests_with_then(self, number: int, position: int = 0) -> int:
        if "if" not in self.lines[number].text[position:].lower():
            return 0
        own = self._keywords_on(number, position)
        later = range(number + 1, self.last_continued(number, position) + 1)
        words = own + [keyword for line in later for keyword in self._keywords_on(line, 0)]
        return sum(pair == ("if", "then") for pair in zip(own, words[2:], strict=False))

    def unfinished(self) -> int:
        """Count the blocks left open at the end, or give 1 if the last line is continued."""
        depth = 0
        for number, keyword in enumerate(self.keywords):
            depth += self._tests_with_then(number) + (keyword in CLOSERS)
            depth = max(0, depth - (keyword in ("endif", "endfor", "endwhile")))
        return depth or int(bool(self.lines) and self.lines[-1].continues())

    def _keywords_on(self, number: int, position: int) -> list[str]:
        words = self.lines[number].words(position)
        return [word.keyword for word in words if word.kind is not Kind.CONTINUATION]


@lru_cache(maxsize=256)
def source_of(text: str) -> Source:
    return Source([line_of(line) for line in split_lines(text)])


def _unclosed(block: str, closer: str) -> GifaError:
    return GifaError(f"this {block} has no {closer}", f"{closer} must be the first word of a line")

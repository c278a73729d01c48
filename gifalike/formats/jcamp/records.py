"""The labelled records of a JCAMP-DX file, and the blocks that they form."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from gifalike.errors import GifaError, quoted
from gifalike.formats.cells import number_in
from gifalike.system.files import split_lines

_NOT_IN_LABELS = str.maketrans("", "", " \t-/_")


def plain_label(label: str) -> str:
    """Labels are the same whatever their case, blanks, hyphens, slashes and underscores."""
    return label.upper().translate(_NOT_IN_LABELS)


class Record(NamedTuple):
    label: str
    line: int
    lines: list[str]  # what follows the = sign, then the lines below; without comments

    @property
    def text(self) -> str:
        return " ".join(" ".join(self.lines).split())

    def number(self) -> float:
        return self.number_of(self.text.partition(" ")[0])

    def number_of(self, word: str) -> float:
        number = number_in(word.strip("<>(),").replace(",", "."))
        if number is None:
            raise GifaError(f"line {self.line}: ##{self.label} has {quoted(word)}, not a number")
        return number

    def fields(self) -> list[str]:
        """Split a list with one entry for each variable."""
        text = self.text.strip("()")
        return [word.strip() for word in re.split(r", |,$" if _has_both(text) else ",", text)]


def _has_both(text: str) -> bool:
    """Whether commas mark decimals, and commas with a blank part the entries."""
    return ", " in text and "." not in text and bool(re.search(r"\d,\d", text))


@dataclass
class Block:
    """From `##TITLE` to `##END`. A label may come more than once; the first counts."""

    records: list[Record] = field(default_factory=list)
    ended: bool = False

    def all(self, label: str) -> list[Record]:
        plain = plain_label(label)
        return [record for record in self.records if record.label == plain]

    def get(self, label: str) -> Record | None:
        return next(filter(lambda record: record.text, self.all(label)), None)

    def text(self, label: str) -> str:
        return record.text if (record := self.get(label)) else ""

    def number(self, label: str, default: float | None = None) -> float:
        if record := self.get(label):
            return record.number()
        if default is None:
            raise GifaError(f"the block from line {self.records[0].line} has no ##{label}")
        return default


def blocks_in(text: str) -> list[Block]:
    """List the blocks in the order in which they start. A link block holds others."""
    blocks: list[Block] = []
    open_blocks: list[Block] = []
    lines: list[str] = []
    for number, line in enumerate(split_lines(text), 1):
        line = line.partition("$$")[0].strip(" \t\x1a\0")
        if not line.startswith("##"):
            lines.append(line)
            continue
        label, _, value = line[2:].partition("=")
        label, lines = plain_label(label), [value]
        if label == "END":
            if open_blocks:
                open_blocks.pop().ended = True
            continue
        if not open_blocks or (label == "TITLE" and open_blocks[-1].all("TITLE")):
            blocks.append(Block())
            open_blocks.append(blocks[-1])
        open_blocks[-1].records.append(Record(label, number, lines))
    return blocks

"""The curves in one block of a JCAMP-DX file, before any meaning is given to their axes."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.formats.jcamp import tables
from gifalike.formats.jcamp.records import Block, Record, plain_label
from gifalike.formats.request import Request

_EVEN_FORM = re.compile(r"\((\w+)\+\+\((\w+)\.\.\.?\2\)\)")
_ABSCISSA = re.compile(r"[-+]?\d+\.?\d*(?:[eE][-+]\d+)?")
_LISTED_FORM = re.compile(r"\(([A-Z]{2,4})(?:\.\.\.?\1)?\)")


class Variable(NamedTuple):
    name: str = ""
    unit: str = ""
    nucleus: str = ""


class Curve(NamedTuple):
    x: np.ndarray
    y: np.ndarray
    along: Variable
    quantity: Variable
    imaginary: bool = False
    page: float | None = None  # its value of the variable `across`
    across: Variable = Variable()


@dataclass
class Decoder:
    """Decodes the blocks of one file, and keeps count of their points."""

    request: Request
    points: int = 0

    def curves(self, block: Block, peaks: bool) -> list[Curve]:
        """With `peaks`, a table of peaks counts as a curve."""
        if block.all("NTUPLES"):
            return self._pages(block)
        labels = ("XYDATA", "XYPOINTS", "PEAKTABLE") if peaks else ("XYDATA", "XYPOINTS")
        found = [record for label in labels for record in block.all(label)]
        return [self._simple(block, found[0])] if found else []

    def _simple(self, block: Block, table: Record) -> Curve:
        commas = any("," in block.text(label) for label in ("FIRSTX", "LASTX", "FIRSTY", "YFACTOR"))
        if "++" in table.lines[0] or (table.label == "XYDATA" and not table.lines[0].strip()):
            first, step = block.number("FIRSTX"), block.number("DELTAX", 0)
            implied = abs((block.number("LASTX", first) - first) / step) + 1.5 if step else None
            count = self._counted(block.number("NPOINTS", implied))
            if block.get("LASTX") or not block.get("DELTAX"):
                x = np.linspace(first, block.number("LASTX"), count)
            else:
                x = first + block.number("DELTAX") * np.arange(count)
            y = tables.even_values(table, count, commas, self.request.warn)
            x = _as_written(x, table, block.number("XFACTOR", 1))
        else:
            x, y = self._listed(table, block.number("NPOINTS", 0), commas)
            x = x * block.number("XFACTOR", 1)
        along = Variable(block.text("XLABEL"), block.text("XUNITS"))
        quantity = Variable(block.text("YLABEL"), block.text("YUNITS"))
        return Curve(x, y * self._factor(block.number("YFACTOR", 1)), along, quantity)

    def _listed(self, table: Record, count: float, commas: bool) -> np.ndarray:
        form = _LISTED_FORM.match(_form(table).replace("(X,Y)", "(XY)") or "(XY..XY)")
        if not form:
            raise GifaError(f"line {table.line}: {quoted(table.lines[0].strip())} is no known form")
        stated = self._counted(count) if count else None
        return tables.listed_points(table, len(form[1]), stated, commas).T[:2]

    def _pages(self, block: Block) -> list[Curve]:
        head, *pages = _split_at_pages(block)
        symbols = [symbol.upper() for symbol in _column(head, "SYMBOL")]
        return [
            self._page(head, page, table, symbols)
            for page in pages
            for table in page.all("DATATABLE")
        ]

    def _page(self, head: Block, page: Block, table: Record, symbols: list[str]) -> Curve:
        def entry(label: str, symbol: str) -> str:
            for part in (page, head):
                entries = dict(zip(symbols, _column(part, label), strict=False))
                if entries.get(symbol):
                    return entries[symbol]
            return ""

        def number(label: str, symbol: str, default: float | None = None) -> float:
            if word := entry(label, symbol):
                return (page.get(label) or head.all(label)[0]).number_of(word)
            if default is None:
                raise GifaError(f"the page at line {table.line} has no ##{label} for {symbol}")
            return default

        def variable(symbol: str) -> Variable:
            return Variable(*(entry(label, symbol) for label in ("VAR_NAME", "UNITS", ".NUCLEUS")))

        commas = any("," in word for word in _column(head, "FIRST") + _column(head, "LAST"))
        if even := _EVEN_FORM.match(_form(table)):
            along, symbol = even.groups()
            count = self._counted(page.number("NPOINTS", 0) or number("VAR_DIM", along))
            x = np.linspace(number("FIRST", along), number("LAST", along), count)
            y = tables.even_values(table, count, commas, self.request.warn)
        else:
            x, y = self._listed(table, page.number("NPOINTS", 0), commas)
            along, symbol = tuple((_form(table) or "(XY")[1:3])
            x = x * number("FACTOR", along, 1)
        y = y * self._factor(number("FACTOR", symbol, 1))
        is_pair = symbol == "I" and "R" in symbols
        imaginary = is_pair or "IMAG" in entry("VAR_NAME", symbol).upper()
        curve = Curve(x, y, variable(along), variable(symbol), imaginary)
        place = re.match(r"(\w+) *= *([-+.\d]\S*)", page.text("PAGE").upper())
        if not place or place[1] == "N":  # N only counts the pages
            return curve
        return curve._replace(page=page.records[0].number_of(place[2]), across=variable(place[1]))

    def _counted(self, count: float) -> int:
        self.points += int(min(count, 1e18))
        if count < 1 or self.points > tables.MOST_POINTS:
            raise GifaError(
                f"a header gives {count:g} points; a file may hold 1 to {tables.MOST_POINTS:,}"
            )
        return int(count)

    def _factor(self, factor: float) -> float:
        if factor == 0:
            self.request.warn("the file scales its values by 0")
        return factor


def _as_written(even: np.ndarray, table: Record, factor: float) -> np.ndarray:
    """Some programs declare an even axis, and then write each point with its own, uneven x."""
    lines = [line for line in table.lines[1:] if line]
    if len(lines) != len(even) or len(even) < 3:
        return even
    starts = [_ABSCISSA.match(line) for line in lines]
    written = np.array([float(found[0]) if found else np.nan for found in starts]) * factor
    off = np.abs(written - even) / abs(even[1] - even[0])
    is_own_axis = np.all(np.diff(written) * (even[1] - even[0]) > 0) and off[[0, -1]].max() < 0.5
    return written if is_own_axis and off.max() > 0.5 else even


def _form(table: Record) -> str:
    return table.lines[0].upper().replace(" ", "").replace("\t", "")


def _column(block: Block, label: str) -> list[str]:
    return record.fields() if (record := block.get(label)) else []


def _split_at_pages(block: Block) -> list[Block]:
    parts, inside = [Block()], False
    for record in block.records:
        inside = inside or record.label == "NTUPLES"
        if record.label == plain_label("END NTUPLES"):
            break
        if inside:
            if record.label == "PAGE":
                parts.append(Block())
            parts[-1].records.append(record)
    return parts

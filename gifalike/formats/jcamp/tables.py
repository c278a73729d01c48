"""Decoding the data tables of JCAMP-DX: AFFN, PAC, SQZ, DIF and DUP, and lists of points."""

import re
from collections.abc import Callable, Iterator

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.formats.jcamp.records import Record

MOST_POINTS = 2**25  # in one file; a few bytes of repeat counts could claim any number

_PLAIN, _DIFFERENCE, _REPEAT, _LINE_END = range(4)
_KINDS = np.full(128, _PLAIN)
_KINDS[[*b"%JKLMNOPQRjklmnopqr"]] = _DIFFERENCE
_KINDS[[*b"STUVWXYZs"]] = _REPEAT
_KINDS[ord("\n")] = _LINE_END

_FIRST_DIGITS = {"@": "0", "%": "0", "?": "nan", "\n": "0"} | {
    letter: f"{sign}{digit}"
    for sign, alphabets in (("", "ABCDEFGHI JKLMNOPQR STUVWXYZs"), ("-", "abcdefghi jklmnopqr"))
    for alphabet in alphabets.split()
    for digit, letter in enumerate(alphabet, 1)
}
_DECIMAL = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_AFFN = re.compile(rf"{_DECIMAL}(?:[Ee][-+]?\d+)?|[?\n]")
# Among compressed values an E is the digit 5, unless it stands between a point and a sign.
_ASDF = re.compile(rf"[-+]?\d*\.\d+[Ee][-+]\d+|{_DECIMAL}|[@%A-Za-s]\d*\.?\d*|[?\n]")
_COMPRESSED = re.compile(r"[@%A-DF-Za-df-s]")
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")


def even_values(
    record: Record, count: int, commas: bool, warn: Callable[[str], None]
) -> np.ndarray:
    """Decode a table of the form (X++(Y..Y)), which should hold `count` values.

    `commas` says that the header writes decimal commas. The count settles what is ambiguous.
    """
    failures = []
    for text in _spellings(record, commas):
        for pattern in [_ASDF] if _COMPRESSED.search(text) else [_AFFN, _ASDF]:
            try:
                return _expanded(record, *_tokens(record, text, pattern), count, warn)
            except GifaError as error:
                failures.append(error)
    raise failures[0]


def listed_points(record: Record, width: int, count: int | None, commas: bool) -> np.ndarray:
    """Decode a table such as (XY..XY): a row of `width` numbers for each point."""
    found = []
    for text in _spellings(record, commas or count is None):
        numbers, kinds = _tokens(record, re.sub("[()]", " ", text), _AFFN)
        per_line = np.diff(np.flatnonzero(kinds == _LINE_END), prepend=-1) - 1
        if count is None and np.any(per_line % width):
            continue
        found.append(numbers[kinds != _LINE_END])
        if len(found[-1]) and len(found[-1]) == width * (count or len(found[-1]) // width):
            return found[-1].reshape(-1, width)
    if count is None:
        raise GifaError(f"line {record.line}: the table does not hold whole points")
    raise _wrong_count(record, len(found[0]) / width, count)


def _spellings(record: Record, commas: bool) -> Iterator[str]:
    """Give the lines with commas as separators and, where it may be so, as decimal marks."""
    text = "\n".join(record.lines[1:]) + "\n"
    if "." in text or not _DECIMAL_COMMA.search(text):
        yield text
        return
    with_points = _DECIMAL_COMMA.sub(".", text)
    if re.search(r"\.\d+\.", with_points):
        yield text
    else:
        yield from (with_points, text) if commas else (text, with_points)


def _tokens(record: Record, text: str, pattern: re.Pattern[str]) -> tuple[np.ndarray, np.ndarray]:
    """Return the number that each token spells, and its kind."""
    if pattern.sub("", text).strip(" \t,;"):
        for line, content in enumerate(text.split("\n"), record.line + 1):
            if pattern.sub("", content).strip(" \t,;"):
                raise GifaError(f"line {line} is not a line of numbers: {quoted(content)}")
    tokens = pattern.findall(text)
    starts = "".join([token[0] for token in tokens]).encode("ascii", "replace")
    words = [_FIRST_DIGITS.get(token[0], token[0]) + token[1:] for token in tokens]
    return np.array(words, dtype=float), _KINDS[np.frombuffer(starts, np.uint8)]


def _expanded(
    record: Record, numbers: np.ndarray, kinds: np.ndarray, count: int, warn: Callable[[str], None]
) -> np.ndarray:
    ends = kinds == _LINE_END
    lines = record.line + 1 + np.cumsum(ends)
    is_value = ~ends & ~np.roll(ends, 1)  # each line starts with an abscissa
    numbers, kinds, lines = numbers[is_value], kinds[is_value], lines[is_value]
    if not len(numbers):
        raise _wrong_count(record, 0, count)
    if kinds[0] != _PLAIN:
        raise GifaError(f"line {lines[0]}: the table does not start with a value")

    # A repeat count includes the token that it follows.
    repeats = kinds == _REPEAT
    times = np.bincount(np.cumsum(~repeats) - 1, np.where(repeats, numbers - 1, 1))
    if times.sum() > count + len(record.lines):
        raise _wrong_count(record, times.sum(), count)
    numbers, kinds, lines = (a[~repeats].repeat(times.astype(int)) for a in (numbers, kinds, lines))

    plain = kinds == _PLAIN
    rise = np.cumsum(np.where(plain, 0, numbers))
    last_plain = np.flatnonzero(plain)[np.cumsum(plain) - 1]
    values = numbers[last_plain] + (rise - rise[last_plain])

    # After a line that ends in a difference, the next one repeats its last value as a check.
    checks = np.flatnonzero((np.diff(lines) > 0) & ~plain[:-1] & plain[1:]) + 1
    failed = checks[~np.isclose(values[checks], values[checks - 1], rtol=1e-12, atol=1e-6)]
    if len(values) == count and (2 * len(failed) > len(checks) or not len(checks)):
        return values  # some programs write no checks
    if len(failed):
        cause = (
            f"line {lines[failed[0]]}: the check value is {values[failed[0]]:.15g}, but the line "
            f"before ends at {values[failed[0] - 1]:.15g}"
        )
        if failed[0] != len(values) - 1 or values[-1] != 0:  # some programs close with a 0
            raise GifaError(cause, "the file is damaged; export it again")
        warn(cause)
    if len(values) - len(checks) != count:
        raise _wrong_count(record, len(values) - len(checks), count)
    return np.delete(values, checks)


def _wrong_count(record: Record, found: float, count: int) -> GifaError:
    return GifaError(
        f"the table from line {record.line} holds {found:.10g} points, but its header says {count}",
        hint="the file is cut short or damaged",
    )

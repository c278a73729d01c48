"""Functions of text."""

import re
import string

from gifalike.errors import GifaError, quoted
from gifalike.language.frame import Frame
from gifalike.language.registry import function
from gifalike.language.values import KEPT_BLANK, Value, plain, read_number
from gifalike.language.words import LONGEST_LINE, Kind, Line

_UPPER = str.maketrans(string.ascii_lowercase, string.ascii_uppercase)
_LOWER = str.maketrans(string.ascii_uppercase, string.ascii_lowercase)


@function("len(s)")
def length(s: str) -> int:
    """The number of characters. The empty value counts as one blank."""
    return len(s) or 1


@function("toupper(s)", keeps_blanks=True)
def toupper(s: str) -> str:
    """The text with its ASCII letters in upper case."""
    return s.translate(_UPPER)


@function("tolower(s)", keeps_blanks=True)
def tolower(s: str) -> str:
    """The text with its ASCII letters in lower case."""
    return s.translate(_LOWER)


@function("sp(n)", keeps_blanks=True)
def blanks(n: float) -> str:
    """n blanks."""
    if n > LONGEST_LINE:
        raise GifaError(f"sp() makes at most {LONGEST_LINE:,} blanks, not {n:g}")
    return KEPT_BLANK * int(max(n, 0))


@function("index(s, t)")
def index(s: str, t: str) -> int:
    """The position of the first t in s, from 1, or 0. s counts as followed by blanks."""
    sought = t or " "
    return (s + " " * len(sought)).find(sought) + 1


@function("subst(s, i, j)", keeps_blanks=True)
def subst(s: str, i: float, j: float) -> str:
    """Characters i to j of s, both included; j may pass the end."""
    first, last = int(i), int(j)
    if not 1 <= first <= last:
        raise GifaError(f"subst() needs 1 <= i <= j, not i = {i:g} and j = {j:g}")
    return s[first - 1 : last].rstrip(" ")


@function("headx(s, t)", keeps_blanks=True)
def headx(s: str, t: str) -> str:
    """What comes before the first t in s; s if there is none."""
    return plain(s).partition(plain(t) or " ")[0].replace(" ", KEPT_BLANK)


@function("tailx(s, t)", keeps_blanks=True)
def tailx(s: str, t: str) -> str:
    """What comes after the first t in s; empty if there is none."""
    return plain(s).partition(plain(t) or " ")[2].replace(" ", KEPT_BLANK)


@function("head(s)")
def head(frame: Frame, s: str) -> Value:
    """The first word of s. Quotes and parentheses group, and `$name` gives its value."""
    word = split_first_word(s)[0]
    return frame.read(*frame.resolve(word[1:])) if s.lstrip(" ").startswith("$") else word


@function("tail(s)")
def tail(s: str) -> str:
    """s without its first word and the character after it."""
    return split_first_word(s)[1]


def split_first_word(text: str) -> tuple[str, str]:
    text = text.lstrip(" ")
    if not text.startswith(("'", '"', "(")):
        word, _, rest = text.partition(" ")
        return word, rest
    first = Line(text).word_at(0)
    if first is None or first.kind is Kind.UNCLOSED:
        raise GifaError(f"the first word of {quoted(text)} is not closed")
    return first.text, text[first.end + 1 :]


@function("isnumb(s)")
def isnumb(s: str) -> bool:
    """1 if s can be read as a number."""
    return read_number(s) is not None


@function("isalpha(s)")
def isalpha(s: str) -> bool:
    """1 if s has only letters, digits and `_`."""
    return re.fullmatch(r"[A-Za-z0-9_]+ *", s) is not None

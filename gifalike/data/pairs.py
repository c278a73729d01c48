"""The names of proton pairs, such as `ALA12.HA-GLY15.H` or `H1-H2`."""

import re
from typing import NamedTuple

_SEPARATORS = ("/", " - ", "\u2013", "-")
_ATOM = r"""(?P<name>\d?[A-Za-z][\w'"#*%+]*)"""
_IN_RESIDUE = re.compile(
    r"(?:(?P<chain>\w{1,4}):)?(?:(?P<kind>[A-Za-z]{1,4}) ?)?(?P<residue>-?\d{1,6})[ ._:]+" + _ATOM,
    re.ASCII,
)
_RUN_TOGETHER = re.compile(
    r"(?P<kind>[A-Za-z]{3}|[A-GI-Z])?(?P<residue>\d{1,6})(?=[HQM])" + _ATOM, re.ASCII
)
_ALONE = re.compile(r"""[\w'"#*%+]+""", re.ASCII)


class Atom(NamedTuple):
    name: str
    residue: str = ""  # its number
    kind: str = ""  # of the residue, such as ALA
    chain: str = ""

    def __str__(self) -> str:
        if not self.residue:
            return self.name
        return f"{self.chain}{':' * bool(self.chain)}{self.kind}{self.residue}.{self.name}"


def pair_name(one: str, other: str) -> str:
    return f"{one}{'/' if '-' in one + other else '-'}{other}"


def split_pair(name: str) -> tuple[str, str] | None:
    """Return the two protons of a pair's name, or None if it does not name two."""
    for separator in _SEPARATORS:
        parts = [part.strip() for part in name.split(separator)]
        if len(parts) == 2 and all(parts):
            return parts[0], parts[1]
    return None


def atom_of(label: str) -> Atom | None:
    """Read `A:ALA12.HA`, `ALA 12 HA`, `12.HA`, `A12HA` or `H1`; None if it is none of these."""
    if found := _IN_RESIDUE.fullmatch(label) or _RUN_TOGETHER.fullmatch(label):
        return Atom(**found.groupdict(""))
    return Atom(label) if _ALONE.fullmatch(label) else None

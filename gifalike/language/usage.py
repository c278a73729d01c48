"""What a usage, such as `em LB1 {LB2}` or `narrow WIDTH [filter=a|b]`, says of the arguments."""

import re
from typing import NamedTuple

_OPTION = re.compile(r"\[(\w+)=([^]]*)\]")


class Arity(NamedTuple):
    required: list[str]  # the words that always come first
    open_ended: bool  # whether others, beside options, may follow


def options_of(usage: str) -> dict[str, list[str]]:
    """Return the name of each option, with its choices if the usage lists them.

    >>> options_of("crop [from=X] [by=max|area]")
    {'from': [], 'by': ['max', 'area']}
    """
    found = _OPTION.findall(usage)
    return {name: value.split("|") if "|" in value else [] for name, value in found}


def arity_of(usage: str) -> Arity:
    """Say which words a command takes.

    >>> arity_of("phase P0 P1 {AXIS}")
    Arity(required=['P0', 'P1'], open_ended=True)
    """
    words = _OPTION.sub("", usage).split()[1:]
    optional = (n for n, word in enumerate(words) if word[0] in "{[" or "..." in word)
    count = next(optional, len(words))
    return Arity(words[:count], count < len(words))

"""What a reader is told besides the path."""

from collections.abc import Callable
from typing import NamedTuple


def _ignore(line: str) -> None:
    pass


class Request(NamedTuple):
    """The options of `read`, as the user wrote them, and where a reader's remarks go."""

    block: str = ""  # which spectrum of a file that has several kinds: a name or a number
    sheet: str = ""
    columns: str = ""
    unit: str = ""  # of the last axis
    decimal: str = ""  # point or comma, where a table leaves doubt
    notice: Callable[[str], None] = _ignore
    warn: Callable[[str], None] = _ignore

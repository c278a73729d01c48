"""Formats of the C language."""

import re

from gifalike.errors import GifaError, quoted
from gifalike.language.values import as_number

_PIECE = re.compile(r"\\[nt\\]|%%|%([-+ #0]*\d{0,4}(?:\.\d{0,3})?)l?([diuoxXeEfgGs])|%")
_ESCAPES = {r"\n": "\n", r"\t": "\t", "\\\\": "\\", "%%": "%"}


def c_format(template: str, values: list[str]) -> str:
    """Fill in a format. Surplus values are ignored."""
    remaining = iter(values)

    def filled(piece: re.Match[str]) -> str:
        if piece[0] in _ESCAPES:
            return _ESCAPES[piece[0]]
        layout, conversion = piece.groups()
        if conversion is None:
            raise GifaError(
                f"{quoted(template[piece.start() :])} does not start with a conversion",
                hint="write %% for a per cent sign",
            )
        value = next(remaining, None)
        if value is None:
            raise GifaError(f"the format {quoted(template)} needs more than {len(values)} values")
        if conversion == "s":
            return f"%{layout}s" % value
        number = as_number(value)
        if conversion == "o" and "#" in layout:  # Python would write 0o10 for C's 010
            layout = (
                re.sub(r"#|\..*", "", layout) + f".{len(f'{int(number):o}') + bool(int(number))}"
            )
        return f"%{layout}{conversion}" % (int(number) if conversion in "diuoxX" else number)

    return _PIECE.sub(filled, template)

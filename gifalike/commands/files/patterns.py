"""The files that match a pattern, in the order in which a person would count them."""

import glob
import re
from pathlib import Path

from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments

# A hyphen is a sign only where it does not join two words. 0,5 and 0p5 are 0.5.
NUMBER_IN_NAME = re.compile(r"((?:(?<![^_ =/(])-)?\d+(?:[.,p]\d+)?(?:[eE][-+]\d\d?(?!\d))?)")


def matching_paths(args: Arguments, pattern: str) -> list[Path]:
    """List the files and folders that match; t2 comes before t10, and 0.05 before 0.1."""
    folder, wanted = args.interpreter.folder, args.interpreter.resolve(pattern)
    if wanted.is_relative_to(folder):  # so that the folder's own name is not read as a pattern
        wanted = wanted.relative_to(folder)
    names = glob.glob(str(wanted), root_dir=folder)  # noqa: PTH207
    if not names:
        raise GifaError(f"no file matches {quoted(pattern)}")
    return [folder / name for name in sorted(names, key=_natural)]


def _natural(name: str) -> tuple[list[str | float], str]:
    parts = NUMBER_IN_NAME.split(name.casefold())
    return [number_of(part) if place % 2 else part for place, part in enumerate(parts)], name


def number_of(text: str) -> float:
    """Convert what `NUMBER_IN_NAME` has found."""
    return float(re.sub("[,p]", ".", text))

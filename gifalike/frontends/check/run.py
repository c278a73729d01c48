"""Printing the findings.

An *error* will stop the macro if its line is reached. A *warning* may: the checker cannot tell,
or a handler is set, or the line seems never to run. A *note* marks a difference or a risk.
"""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from gifalike.errors import GifaError
from gifalike.frontends.check.checker import Checker
from gifalike.frontends.check.reader import Finding, Level
from gifalike.language.interpreter import read_macro
from gifalike.language.source import source_of
from gifalike.system.files import describe_failure


def run_check(macros: Sequence[str]) -> int:
    """Print the findings; return 1 if there is an error."""
    counts: Counter[Level] = Counter()
    for macro in macros:
        for line, column, level, message in check_file(Path(macro)):
            counts[level] += 1
            print(f"{macro}:{line}:{column}: {level}: {message}")
    levels: tuple[Level, ...] = ("error", "warning", "note")
    print(", ".join(f"{counts[level]} {level}{'s' * (counts[level] != 1)}" for level in levels))
    return int(counts["error"] > 0)


def check_file(file: Path) -> list[Finding]:
    try:
        return Checker(source_of(read_macro(file)), file.absolute().parent).run()
    except (OSError, GifaError) as error:
        cause = describe_failure(error) if isinstance(error, OSError) else error.cause
        return [Finding(1, 1, "error", cause)]

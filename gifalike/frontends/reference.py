"""The pages and the index that follow from the declarations; `make docs` renews them."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from gifalike.commands.legacy.differences import DIFFERENCES
from gifalike.commands.legacy.retired import RETIRED
from gifalike.language import catalogue
from gifalike.language.catalogue import Entry
from gifalike.language.registry import REGISTRY
from gifalike.session import COMMAND_INDEX

_INTRODUCTION = """\
# Command reference

Written from the declarations by `make docs`; `help NAME` shows the same at the prompt.

In a usage, `{X}` is read only in some dims, `[name=X]` is an option and `X...` is a list.
A *command* of Gifa 4.5 wins over any file. A macro of your own replaces a *standard macro* or
a *new command* of the same name. Each example runs as it stands, in an empty folder.
"""


def pages() -> dict[str, str]:
    written = {"reference.md": _reference(), "differences.md": _differences()}
    return {name: "\n".join(lines) + "\n" for name, lines in written.items()}


def _differences() -> Iterator[str]:
    yield "# Differences from Gifa 4.5, by command\n"
    yield "Written by `make docs` from the tables that `gifalike check` uses."
    yield "[porting.md](porting.md) has the differences that hold throughout."
    for title, heading, table in (
        ("Corrected results", "Difference", DIFFERENCES),
        ("Names that stop", "Instead", RETIRED),
    ):
        yield f"\n## {title}\n\n| Name | {heading} |\n|---|---|"
        for text, names in groupby(table, table.get):
            yield f"| {', '.join(f'`{name}`' for name in names)} | {text} |"


def _reference() -> Iterator[str]:
    commands = catalogue.commands()
    topics = sorted({entry.topic for entry in commands})
    yield _INTRODUCTION
    yield ", ".join(f"[{topic}](#{topic})" for topic in (*topics, "functions", "contexts"))
    for topic in topics:
        yield f"\n## {topic}"
        for entry in commands:
            if entry.topic == topic:
                yield _section(entry)
    for title, entries in (
        ("functions", catalogue.functions()),
        ("contexts", catalogue.contexts()),
    ):
        yield f"\n## {title}\n\n| Name | Value |\n|---|---|"
        for entry in entries:
            yield "| `{}` | {} |".format(
                entry.usage, " ".join(entry.help.split()).replace("|", "\\|")
            )


def _section(entry: Entry) -> str:
    aliases = "".join(f"; also `{alias}`" for alias in entry.aliases)
    heading = f"\n### {entry.name}\n\n`{entry.usage}` ({entry.kind}{aliases})"
    return f"{heading}\n\n{entry.help}\n\n```\n{entry.example}\n```"


if __name__ == "__main__":
    for name, text in pages().items():
        Path("docs", name).write_text(text, encoding="utf-8")
    COMMAND_INDEX.write_text(REGISTRY.index(), encoding="utf-8")

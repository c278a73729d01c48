"""The reference in `docs/`, written from the declarations: `make docs` renews it."""

from collections.abc import Iterator

from gifalike.language import catalogue
from gifalike.language.catalogue import Entry

_INTRODUCTION = """\
# Command reference

Written from the declarations by `make docs`; `help NAME` shows the same at the prompt.

In a usage, `{X}` is read only in some dims, `[name=X]` is an option and `X...` is a list.
A *command* of Gifa 4.5 wins over any file. A macro of your own replaces a *standard macro* or
a *new command* of the same name. Each example runs as it stands, in an empty folder.
"""


def reference() -> str:
    return "\n".join(_lines()) + "\n"


def _lines() -> Iterator[str]:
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
    print(reference(), end="")

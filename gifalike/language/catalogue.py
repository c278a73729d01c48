"""Everything that has help, in one form: commands, standard macros, functions and contexts."""

from typing import NamedTuple

from gifalike.language.library import standard_macros
from gifalike.language.registry import REGISTRY, Origin


class Entry(NamedTuple):
    name: str  # as it is typed: `em`, `sqrt`, `$dim`
    kind: str
    topic: str
    usage: str
    help: str
    example: str = ""
    aliases: tuple[str, ...] = ()

    @property
    def summary(self) -> str:
        return " ".join(self.help.partition("\n\n")[0].split())


def commands() -> list[Entry]:
    """Return the commands and the standard macros, by name."""
    native = {
        c.name: Entry(c.name, c.origin.value, c.topic, c.usage, c.help, c.example, c.aliases)
        for c in REGISTRY.load().commands.values()
    }
    files = [
        Entry(m.name, Origin.MACRO.value, m.topic, m.usage, m.help, m.example)
        for m in standard_macros()
    ]
    return sorted([*native.values(), *files], key=lambda entry: entry.name.lower())


def commands_by_name() -> dict[str, Entry]:
    """Return the same under each name and alias, in lower case."""
    return {
        name.lower(): entry._replace(name=name)
        for entry in commands()
        for name in (entry.name, *entry.aliases)
    }


def functions() -> list[Entry]:
    declared = sorted(REGISTRY.load().functions.items())
    return [Entry(name, "function", f.topic, f.usage, f.help) for name, f in declared]


def contexts() -> list[Entry]:
    declared = (context for _, context in sorted(REGISTRY.load().contexts.items()))
    return [Entry(c.usage.partition("[")[0], "context", c.topic, c.usage, c.help) for c in declared]


def everything() -> list[Entry]:
    return [*commands(), *functions(), *contexts()]

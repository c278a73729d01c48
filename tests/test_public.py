"""Nothing that was released may disappear. Running this module pins what is new."""

import argparse
import inspect
import re
from pathlib import Path

import gifalike
from gifalike.data.arrays import Arrays
from gifalike.data.dataset import Dataset
from gifalike.frontends.cli import _parser
from gifalike.language import catalogue
from gifalike.language.arguments import Options
from gifalike.language.registry import REGISTRY

PINNED = Path(__file__).with_name("public.txt")

MEMBERS = {
    gifalike.Session: "__init__ run run_macro put get set number text results figure close",
    gifalike.Axis: "__init__ of",
    gifalike.Arguments: "text real positive integer keyword path options",
    gifalike.Engine: "current store",
    Options: "text real positive integer keyword",
    Dataset: "values axes coordinates with_values",
    Arrays: "values coordinates units axes",
}
INTERNAL = {
    "Axis.__init__": "listed unit label domain acquisition filter_delay names",
    "Engine.store": "rearranged",
    "command": "origin aliases help",
}


def python_names():
    yield from (f"python {name}" for name in gifalike.__all__)
    members = {
        f"{owner.__name__}.{name}": getattr(owner, name)
        for owner, names in MEMBERS.items()
        for name in names.split()
    }
    for name, member in (members | {"command": gifalike.command}).items():
        yield f"python {name}"
        parameters = inspect.signature(member).parameters.values() if callable(member) else ()
        for place, parameter in enumerate(parameters):
            if parameter.name in INTERNAL.get(name, "").split():
                continue
            by_name = parameter.kind is parameter.KEYWORD_ONLY
            yield f"python {name} {'*' if by_name else place} {parameter.name}"


def flags(parser, action="gifalike"):
    yield f"program {action}"
    for argument in parser._actions:
        yield from (f"program {action} {flag}" for flag in argument.option_strings)
        if isinstance(argument, argparse._SubParsersAction):
            for name, subparser in argument.choices.items():
                yield from flags(subparser, name)


def language_names():
    for entry in catalogue.commands():
        required = re.sub(r"\s*\[\w+=[^]]*\]", "", entry.usage).split()[1:]
        yield from (f"command {name} {len(required)}" for name in (entry.name, *entry.aliases))
        for option, values in re.findall(r"\[(\w+)=([^]]*)\]", entry.usage):
            choices = values.split("|") if "|" in values else [""]
            yield from (f"option {entry.name} {option}={choice}" for choice in choices)
    for name, function in REGISTRY.functions.items():
        counts = range(function.required, len(function.parameters) + 1)
        yield from (f"function {name} {count}" for count in counts)
    yield from (f"context {name}" for name in REGISTRY.contexts)


def result_names(entry, folder):
    with gifalike.Session(folder=folder) as session:
        session.run(entry.example)
        result = session._interpreter.engine.result
    made = result is not None and result.command == entry.name
    return [f"result {entry.name} {name}" for name in result.names()] if made else []


def surface(folder):
    analyses = [entry for entry in catalogue.commands() if entry.kind == "new command"]
    results = (line for entry in analyses for line in result_names(entry, folder))
    return {*python_names(), *flags(_parser()), *language_names(), *results}


def test_the_public_surface_is_the_pinned_one(tmp_path):
    pinned, present = set(PINNED.read_text().splitlines()), surface(tmp_path)
    assert sorted(pinned - present) == [], "these are released, and must stay"
    assert sorted(present - pinned) == [], "if these are meant to be public, run make docs"


if __name__ == "__main__":
    import contextlib
    import io
    import tempfile

    with tempfile.TemporaryDirectory() as scratch, contextlib.redirect_stdout(io.StringIO()):
        lines = surface(scratch) | set(PINNED.read_text().splitlines())
    PINNED.write_text("\n".join(sorted(lines)) + "\n")

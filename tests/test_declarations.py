"""Every command and standard macro has help, and an example that runs."""

import pytest

from gifalike.frontends.demo import demo_names, run_demo
from gifalike.language.library import standard_macros
from gifalike.language.registry import REGISTRY

COMMANDS = {entry.name: entry for entry in [*REGISTRY.load().commands.values(), *standard_macros()]}


@pytest.mark.parametrize("name", COMMANDS)
def test_example_runs(name, gifa):
    entry = COMMANDS[name]
    assert entry.help and entry.topic
    assert entry.usage.split()[0] == name
    assert {name, *getattr(entry, "aliases", ())} & set(entry.example.split())
    gifa(entry.example)


def test_no_standard_macro_is_also_native():
    assert not {macro.name.lower() for macro in standard_macros()} & set(REGISTRY.commands)


def test_functions_and_contexts_have_help():
    entries = [*REGISTRY.functions.values(), *REGISTRY.contexts.values()]
    assert [entry.usage for entry in entries if not entry.help] == []


@pytest.mark.parametrize("name", demo_names())
def test_demo_runs_and_leaves_its_figure(name, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    run_demo(name)
    assert capsys.readouterr().out
    assert (tmp_path / f"{name}-demo.png").stat().st_size > 5000

"""The manual is current, its links lead somewhere, and its examples run."""

import re
from pathlib import Path

import pytest

from gifalike.frontends.reference import pages
from gifalike.language.registry import REGISTRY
from gifalike.session import COMMAND_INDEX
from tests import stand_ins

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def having(language):
    found = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", found, ids=lambda page: page.name)


@pytest.mark.parametrize(("name", "text"), pages().items(), ids=list(pages()))
def test_written_pages_are_current(name, text):
    assert (ROOT / "docs" / name).read_text() == text, "run make docs"


def test_the_index_of_commands_is_current():
    assert COMMAND_INDEX.read_text() == REGISTRY.index(), "run make docs"


@having("gifa")
def test_macro_examples_run(page, gifa, tmp_path):
    stand_ins.provide(page.name, gifa, tmp_path)
    for block in blocks(page, "gifa"):
        gifa(block)


@having("python")
def test_python_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(REGISTRY, "commands", dict(REGISTRY.load().commands))
    for block in blocks(page, "python"):
        exec(block, {"__name__": "example"})


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    links = {page: re.findall(r"\]\((?!http)([^)#]+)", page.read_text()) for page in PAGES}
    assert [(p.name, to) for p in PAGES for to in links[p] if not (p.parent / to).exists()] == []
    assert {f"docs/{page.name}" for page in PAGES[1:]} <= set(links[PAGES[0]])

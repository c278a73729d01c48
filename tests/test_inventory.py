"""Every name of Gifa 4.5 works, or stops with what to use instead."""

import csv
from collections import Counter
from pathlib import Path

import pytest

from gifalike import GifaError
from gifalike.commands.legacy.differences import DIALECT_COMMANDS, DIFFERENCES
from gifalike.commands.legacy.retired import RETIRED
from gifalike.language import catalogue

with (Path(__file__).parent / "inventory.tsv").open() as file:
    INVENTORY = list(csv.DictReader(file, delimiter="\t"))
DECLARED = {name: entry for entry in catalogue.commands() for name in (entry.name, *entry.aliases)}


@pytest.mark.parametrize("row", INVENTORY, ids=lambda row: f"{row['kind']} {row['name']}")
def test_each_name(row, gifa):
    name = row["name"]
    if name in RETIRED:
        assert name not in DECLARED
        # cosy_fit needs the mouse, and what it computes is not specified.
        assert (
            row["need"] == "dead"
            or (row["need"], row["kind"]) == ("gui", "macro")
            or name == "cosy_fit"
        )
        with pytest.raises(GifaError, match="is not supported") as raised:
            gifa(name)
        assert raised.value.hint == RETIRED[name]
    elif row["kind"] == "command":
        assert DECLARED[name].kind == "command"
    elif name != "return":  # the command of that name does the same
        assert DECLARED.get(f"@{name}", DECLARED.get(name)).kind == "standard macro"


def test_every_other_command_gives_way_to_a_users_macro():
    in_subfolders = {"proc3d", "proj3d", "proj3d_all"}
    gifas = {row["name"] for row in INVENTORY} | in_subfolders
    others = {entry.kind for name, entry in DECLARED.items() if name.lstrip("@") not in gifas}
    assert others == {"new command"}


def test_differences_name_what_exists():
    known = {*DECLARED, *(f"{entry.name}()" for entry in catalogue.functions())}
    assert {*DIFFERENCES, *DIALECT_COMMANDS} - known == set()


def test_the_porting_guide_has_the_true_counts():
    guide = (Path(__file__).parent.parent / "docs" / "porting.md").read_text()
    counts = Counter((row["need"], row["kind"], row["name"] in RETIRED) for row in INVENTORY)
    for need in ("core", "rare", "gui", "dead"):
        cells = [counts[need, kind, stops] for kind in ("command", "macro") for stops in (0, 1)]
        assert f"| {' | '.join(map(str, cells))} |" in next(
            line for line in guide.splitlines() if line.startswith(f"| {need}")
        )

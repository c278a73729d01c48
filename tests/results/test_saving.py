import base64
import csv
import json
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest

from gifalike import GifaError
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table

NAMES = ["=1+1", " @SUM(A1)", "<script>a</script>", "a;-2+3"]
RESULT = Result(
    "fit",
    'A "fit" & <more>',
    [Quantity("count", np.int64(4)), Quantity("shift", -1 / 3, "Å"), Quantity("rate", np.nan)],
    [Table("+pairs", [Column("name", NAMES), Column("r", np.array([1, -2, np.inf, 4]), "Å")])],
    ["<b>noisy</b>"],
    {"method": "-x", "width": np.float32(0.5)},
)


@pytest.fixture
def saved(gifa, tmp_path):
    def saved(name, options="", result=RESULT):
        report(gifa.engine, result)
        gifa(f"saveresults {name} {options}")
        return (tmp_path / name).read_text(encoding="utf-8-sig")

    return saved


def test_json_is_strict_and_exact(saved):
    document = json.loads(saved("r.json"), parse_constant=pytest.fail)
    assert (document["format"], document["version"]) == ("gifalike-result", 1)
    assert document["values"] == {
        "count": {"value": 4, "unit": ""},
        "shift": {"value": -1 / 3, "unit": "Å"},
        "rate": {"value": None, "unit": ""},
    }
    assert [c["values"] for c in document["tables"][0]["columns"]] == [NAMES, [1, -2, None, 4]]
    assert document["doubtful"] and document["settings"] == {"method": "-x", "width": 0.5}


def test_csv_keeps_numbers_and_disarms_formulas(saved):
    rows = list(csv.reader(saved("r.csv").splitlines()))
    assert ["shift", repr(-1 / 3), "Å"] in rows
    assert ["'+pairs"] in rows and ["method", "'-x"] in rows
    assert list(csv.reader(saved("t.csv", "table=1").splitlines())) == [
        ["name", "r (Å)"],
        ["'=1+1", "1.0"],
        ["' @SUM(A1)", "-2.0"],
        ["<script>a</script>", ""],
        ["a;'-2+3", "4.0"],
    ]


def test_page_holds_its_figure_and_only_escaped_text(saved):
    tags, texts, parser = {}, [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.update({tag: dict(attributes)})
    parser.handle_data = texts.append
    parser.feed(saved("r.html", result=replace(RESULT, draw=lambda f: f.subplots().plot([1, 2]))))
    assert not {"script", "b", "more", "link"} & set(tags)
    assert {*NAMES, "<b>noisy</b>", 'A "fit" & <more> (doubtful)'} <= set(texts)
    assert base64.b64decode(tags["img"]["src"].partition(",")[2]).startswith(b"\x89PNG")


def test_results_prints_the_rows_that_an_analysis_left_out(gifa):
    report(gifa.engine, Result("fit", "Fit", tables=[Table("T", [Column("n", np.arange(1e3))])]))
    assert gifa("results").split()[-1] == "999"


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("r.txt", "", "must end in"),
        ("r.csv", "table=2", "no table 2"),
        ("r.json", "table=1", "csv"),
    ],
)
def test_refusals(saved, name, options, cause):
    with pytest.raises(GifaError, match=cause):
        saved(name, options)

import csv
import hashlib
import subprocess
import sys

import pytest

from tests.frontends.program import environment, run

MACRO = """\
set file = $_
if ($file s= 'killer') sh 'kill -9 $PPID'
if (exist('seen')) error 'not a fresh session'
set seen := 1
open_read $file  set x = <$file
sh ('echo'; $file; '>> log')
print ('=x is'; $x)
return ($x * 2)
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "m.g").write_text(MACRO)
    for name, text in {"a": "1", "b": "2.5", "bad": "word", "c": "4"}.items():
        (tmp_path / name).write_text(text)
    return tmp_path


def table(folder):
    with (folder / "t.csv").open() as file:
        return [(row["file"], row["status"], row["returned"]) for row in csv.DictReader(file)]


EXPECTED = [
    ("a", "ok", "2.0"),
    ("killer", "failed", ""),
    ("b", "ok", "5.0"),
    ("bad", "failed", ""),
    ("c", "ok", "8.0"),
]
WORDS = ["batch", "m.g", *(row[0] for row in EXPECTED), "-o", "t.csv"]


def test_bad_files_and_dead_workers_do_not_stop_the_rest(folder):
    status, _, notices = run(folder, *WORDS, "--jobs", "2")
    assert status == 1 and table(folder) == EXPECTED
    assert "killer: its worker died" in notices and "'word' is not a number" in notices
    assert "'=x is 1" in (folder / "t.csv").read_text()


def test_resuming_redoes_only_what_failed_or_changed(folder):
    run(folder, "batch", "m.g", "a", "b", "bad", "-j1")
    (folder / "log").unlink()
    (folder / "b").write_text("30")
    (folder / "bad").write_text("7")
    status, output, _ = run(folder, "batch", "m.g", "a", "b", "bad", "c", "-j1", "--resume")
    assert status == 0 and (folder / "log").read_text().split() == ["b", "bad", "c"]
    assert [line.split()[2] for line in output.splitlines()] == ["returned", "2", "60", "14", "8"]
    (folder / "m.g").write_text("print $_")
    assert "the macro has changed" in run(folder, "batch", "m.g", "a", "--resume")[2]


def test_workers_share_the_cores(folder, monkeypatch):
    monkeypatch.delenv("OMP_NUM_THREADS", raising=False)
    (folder / "m.g").write_text("set file = $_  sh 'echo threads $OMP_NUM_THREADS'")
    monkeypatch.setattr("gifalike.frontends.batch.run.usable_cores", lambda: 6)
    monkeypatch.chdir(folder)
    from gifalike.frontends.cli import main

    assert main(["batch", "m.g", "a", "b", "-j2", "-o", "t.csv"]) == 0
    assert (folder / "t.csv").read_text().count("threads 3") == 2


def test_on_a_dask_cluster(folder):
    pytest.importorskip("distributed")
    cluster = (
        "import sys, distributed\n"
        "if __name__ == '__main__':\n"
        "    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, host='127.0.0.1',\n"
        "                                  dashboard_address=None) as cluster:\n"
        "        print(cluster.scheduler_address, flush=True)\n"
        "        sys.stdin.read()\n"
    )
    (folder / "cluster.py").write_text(cluster)
    settings = environment() | {"DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES": "0"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        [sys.executable, folder / "cluster.py"], env=settings, **pipes
    ) as process:
        address = process.stdout.readline().decode().strip()
        assert run(folder, *WORDS, "--scheduler", address)[0] == 1
    assert table(folder) == EXPECTED


def test_a_record_of_version_1_can_be_resumed(tmp_path):
    (tmp_path / "m.g").write_text("print $_\n")
    (tmp_path / "done").mkdir()
    digest = hashlib.sha256(b"print $_\n").hexdigest()
    (tmp_path / "m.g.batch.jsonl").write_text(
        f'{{"format": "gifalike-batch", "version": 1, "macro": "{digest}"}}\n'
        '{"file": "done", "error": "", "warnings": [], "rows": [{"x (nm)": 1.5}], "stamp": []}\n'
        '{"file": "cut off by a cra'
    )
    status, output, _ = run(tmp_path, "batch", "m.g", "done", "--resume")
    assert (status, output.split()) == (0, ["file", "status", "x", "(nm)", "done", "ok", "1.5"])


def test_the_table_of_an_unfolding_holds_its_transition_and_not_its_points(folder):
    (folder / "m.g").write_text("set file = $_  examples/denaturation  unfold at=330 states=2")
    assert run(folder, "batch", "m.g", "a", "-o", "t.csv")[0] == 0
    with (folder / "t.csv").open(encoding="utf-8-sig") as file:
        (row,) = csv.DictReader(file)
    assert float(row["midpoint (mol/L)"]) == pytest.approx(2.75, abs=0.02)


def test_the_table_is_not_named_as_another_format(folder):
    status, _, notices = run(folder, "batch", "m.g", "a", "-o", "t.json")
    assert status and "the table is CSV" in notices and not (folder / "t.json").exists()

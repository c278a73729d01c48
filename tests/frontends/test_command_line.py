import resource
import signal
import subprocess
import sys

import pytest

from gifalike import __version__
from tests.frontends.program import environment, run, start


def test_statuses_and_streams(tmp_path):
    assert run(tmp_path, "--version") == (0, f"gifalike {__version__}\n", "")
    assert run(tmp_path, "frobnicate")[0] == 2
    status, output, notices = run(tmp_path, "-c", "print 1 pint 2")
    assert (status, output) == (1, "1\n")
    assert "did you mean print" in notices and "Traceback" not in notices
    assert "Traceback" in run(tmp_path, "--debug", "-c", "pint")[2]


def test_arguments_may_look_like_options(tmp_path):
    (tmp_path / "m.g").write_text("print $_ print $_ print $_")
    assert run(tmp_path, "run", "m.g", "-9.2", "--debug", given="x\n") == (
        0,
        "-9.2\n--debug\nx\n",
        "",
    )


def test_only_the_repl_runs_the_users_startup_macro(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    (tmp_path / "macro").mkdir()
    (tmp_path / "macro" / "startup.g").write_text("print home")
    (tmp_path / "startup.g").write_text("print here")
    assert run(tmp_path, given="print 1\n")[1] == "home\n1\n"
    assert run(tmp_path, "-c", "print 1")[1] == "1\n"


def test_ctrl_c_ignores_handlers_and_gives_no_traceback(tmp_path):
    (tmp_path / "m.g").write_text("onerrorgoto again\nverbose 1\nverbose 0\n=again\ngoto again")
    with start(tmp_path, "run", "m.g") as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == "interrupted\n"
    assert process.returncode == 130


def limited(kind, amount):
    return {"preexec_fn": lambda: resource.setrlimit(kind, (amount, amount))}


@pytest.mark.parametrize(
    ("line", "cause"),
    [("dim 3 chsize 64k 64k 64k", "more than the"), ("dim 2 chsize 32k 32k", "not enough memory")],
)
def test_huge_sizes_under_a_cap_on_memory(tmp_path, monkeypatch, line, cause):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    status, _, notices = run(tmp_path, "-c", line, **limited(resource.RLIMIT_AS, 2**31))
    assert status == 1 and cause in notices


@pytest.mark.parametrize("command", ["write f", "export f.npz", "export f.csv"])
def test_a_full_disk_leaves_the_earlier_file_whole(tmp_path, command):
    file = tmp_path / command.split()[1]
    file.write_text("earlier")
    line = f"dim 1 chsize 64k addnoise 1 1 {command}"
    status, _, notices = run(tmp_path, "-c", line, **limited(resource.RLIMIT_FSIZE, 100_000))
    assert status == 1 and "cannot write" in notices
    assert [(left.name, left.read_text()) for left in tmp_path.iterdir()] == [
        (file.name, "earlier")
    ]


def test_commands_work_when_only_their_own_modules_are_imported(tmp_path):
    line = "dim 1 one put data  dim 2 put row 2  ft_sim  print ($si1_2d; val2d(2, 1); $npk1d)"
    assert run(tmp_path, "-c", line) == (0, "8 0 0\n", "")


@pytest.mark.parametrize(
    ("preparation", "command"),
    [
        ("chsize 4k 4k", "write f"),
        ("chsize 4k 4k", "export f.npz"),
        ("dim 1 chsize 1000k", "export f.csv"),
        ("dim 1 chsize 64k addnoise 1 1 minimax 0 9 peak peaktable", "saveresults f.json"),
    ],
)
def test_a_kill_leaves_the_earlier_file_whole(tmp_path, preparation, command):
    file = tmp_path / command.split()[1]
    file.write_text("earlier")
    # The kernel kills the process in the middle of the write, as the file outgrows the limit.
    killer = "import signal, runpy; signal.signal(signal.SIGXFSZ, signal.SIG_DFL); "
    words = ["-c", killer + "runpy.run_module('gifalike', run_name='__main__')"]
    done = subprocess.run(
        [sys.executable, "-B", *words, "-c", f"{preparation} {command}"],
        cwd=tmp_path,
        env=environment(),
        capture_output=True,
        **limited(resource.RLIMIT_FSIZE, 100_000),
    )
    assert done.returncode == -signal.SIGXFSZ
    assert file.read_text() == "earlier"


def test_no_shell_holds_after_the_name_of_the_macro(tmp_path):
    (tmp_path / "m.g").write_text("sh 'touch made'\n")
    status, _, notices = run(tmp_path, "run", "m.g", "--no-shell")
    assert status and "shell" in notices and not (tmp_path / "made").exists()

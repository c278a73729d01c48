"""The REPL, driven by the keys that a user would press."""

import numpy as np
import pytest
from prompt_toolkit.application import create_app_session
from prompt_toolkit.document import Document
from prompt_toolkit.input import create_pipe_input
from prompt_toolkit.output import DummyOutput

from gifalike import Session
from gifalike.commands.prompt import history
from gifalike.frontends.completion import GifaCompleter, GifaLexer, Vocabulary
from gifalike.frontends.terminal import Terminal, status
from tests.frontends.program import run

UP, CTRL_C, CTRL_D, CTRL_R = "\x1b[A", "\x03", "\x04", "\x12"


@pytest.fixture
def press(gifa, capsys, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))

    def keys(text):
        with create_pipe_input() as pipe, create_app_session(pipe, DummyOutput()):
            pipe.send_text(text.replace("\n", "\r") + CTRL_D)
            Terminal(gifa.session).run()
        printed, gifa.notices = capsys.readouterr()
        return printed.split()

    return keys


def test_errors_and_ctrl_c_do_not_end_it(press):
    assert press(f"bogus\nprint 1{CTRL_C}dim\n{CTRL_C}print $dim\n") == ["2"]


def test_blocks_span_lines(press):
    keys = "for i = 1 to 3\nif ($i != 2) then\nprint \\\n$i\nendif\nendfor\nexit\nprint 9\n"
    assert press(keys) == ["1", "3"]


def test_a_missing_argument_is_asked_for(press):
    assert press("chsize\n\n(% * 2)\nprint ($si1_2d; $si2_2d)\n") == ["8", "16"]


def test_history_lasts(press, tmp_path):
    press("print 41\n")
    assert "+print 41" in (tmp_path / "state" / "gifalike" / "history").read_text()


def test_undo_and_redo(press):
    keys = "one set a = 1\nmult 3 set a = 2\nprint 0\nundo\nprint ($val[1]; $a)\nredo\n"
    assert press(keys + "print ($val[1]; $a)\n") == ["0", "1", "1", "3", "2"]


def test_undo_keeps_to_its_budget(press, monkeypatch):
    monkeypatch.setattr(history, "UNDO_BYTES", 2 * 8 * 64 + 100)
    assert press("one\nmult 2\nmult 2\nmult 2\nundo\nundo\nundo\nprint $val[1]\n") == ["2"]


def test_a_saved_session_repeats_the_result(press, gifa, tmp_path):
    (tmp_path / "scaled").write_text("mult $factor")
    press(
        "examples/fid1d\nem; broaden\n7\nmult 100\nundo\nft_sim chsize 3\nbogus\nhelp em\n"
        "set factor = $_\n3\nfor i = 1 to 2\nscaled\nendfor\nsavemacro saved.g\n"
    )
    text = (tmp_path / "saved.g").read_text()
    assert not any(word in text for word in ("bogus", "100", "chsize", "help"))
    replay = Session(folder=tmp_path)
    replay.run_macro("saved.g")
    assert np.array_equal(replay._interpreter.engine.current.values, gifa.values)
    assert np.abs(gifa.values).max() > 100


@pytest.mark.parametrize(
    ("line", "offered"),
    [
        ("dim 1 chsi", ["chsize"]),
        ("ft_sh_", ["ft_sh_tppi"]),
        ("my", ["myown.g"]),
        ("print ($myv", ["$myvalue"]),
        ("print $si1_1", ["$si1_1d"]),
        ("print (1 + sq", ["sqrt("]),
        ("read a", ["'a b.txt'"]),
        ("savefig a.png tit", ["title=", "title"]),
        ("savefig a.png of=r", ["result"]),
        ("unit p", ["ppm"]),
    ],
)
def test_completion(gifa, tmp_path, line, offered):
    (tmp_path / "myown.g").touch()
    (tmp_path / "a b.txt").touch()
    gifa("set myvalue = 1")
    completions = GifaCompleter(Vocabulary(gifa.interpreter)).get_completions(Document(line), None)
    assert [completion.text for completion in completions] == offered


def test_colours_usage_and_status(gifa):
    vocabulary, line = Vocabulary(gifa.interpreter), "print em  em $x 'a' ; c"
    coloured = GifaLexer(vocabulary).lex_document(Document(line))(0)
    styles = [coloured[column][0].removeprefix("class:") for column in (0, 6, 10, 13, 16, 22)]
    assert styles == ["command", "", "command", "variable", "string", "comment"]
    assert vocabulary.last_command(line).usage.startswith("em LB1")
    gifa("itype 1")
    assert status(gifa.engine) == " dim 2 | 8 real x 8 (4 complex) | itype 1 | no_name"


def test_piped_input_has_no_decoration(tmp_path):
    status, output, notices = run(
        tmp_path, given="set a =\n4\nbogus\nwhile ($a)\nprint $a set a = 0\nendwhile\n"
    )
    assert (status, output) == (1, "4\n")
    assert notices.startswith("command line:1:1: there is no command")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("help", "processing"),
        ("help EM", "em LB1"),
        ("help ft_sim", "Example:"),
        ("help sqrt", "sqrt(x)"),
        ("help $dim", "The current dim"),
        ("help mine", "What it does"),
        ("help prediction", "burg2d"),
        ("apropos baseline", "bcorr"),
    ],
)
def test_help(gifa, tmp_path, line, expected):
    (tmp_path / "mine").write_text("; mine N\n; What it does.\nprint 1")
    assert expected in gifa(line)

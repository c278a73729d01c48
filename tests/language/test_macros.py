import io

import pytest

from gifalike import GifaError, Session


def test_an_error_shows_the_place_the_calls_and_a_hint(gifa, tmp_path):
    (tmp_path / "inner.g").write_text("\n  dim 1 chsiz 4\n")
    (tmp_path / "outer.g").write_text("inner.g")
    with pytest.raises(GifaError) as raised:
        gifa.session.run_macro("outer.g")
    assert str(raised.value).splitlines()[:4] == [
        "inner.g:2:9: there is no command or macro 'chsiz'",
        "    dim 1 chsiz 4",
        "          ^",
        "  called from outer.g:1:1",
    ]
    assert raised.value.hint.startswith("did you mean chsize")


def test_deep_recursion_works_and_endless_recursion_is_an_error(gifa, tmp_path):
    (tmp_path / "down").write_text("set n = $_\nif ($n) down ($n - 1)\nreturn $n")
    assert gifa("down 900  print $returned") == "900\n"
    with pytest.raises(GifaError, match="nested more than 1000 deep") as raised:
        gifa("down -1")
    assert len(str(raised.value).splitlines()) < 20


def test_an_argument_passes_through_many_calls(gifa, tmp_path):
    (tmp_path / "relay").write_text("set n = (% + 1)\nif ($n < 900) relay $_  exit\nprint $_")
    assert gifa("set n = 0  relay hello") == "hello\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_macros_as_people_save_them(gifa, tmp_path, encoding, line_end):
    text = line_end.join(["goto fin", "print 'no'", "\t=fin\t", "print 'Ångström'"])
    (tmp_path / "dé jà.g").write_bytes(text.encode(encoding))
    assert gifa("@'dé jà.g'") == "Ångström\n"


def test_the_forms_of_the_build_up_manual(gifa):
    assert (
        gifa('print"two words"  set n = 3; note\ndim 1; note\nprint $n; note') == "two words\n3\n"
    )
    assert gifa("chsize 15 chsize +1 chsize *2 print $si1_1d") == "32\n"


def test_a_missing_argument_comes_from_a_pipe_or_is_named(gifa, tmp_path, monkeypatch):
    (tmp_path / "ask").write_text("set a = 5  set a = $_\nmessage 'the order'  set b = $_")
    monkeypatch.setattr("sys.stdin", io.StringIO("\n(2 * 4) print 'more'\n"))
    assert gifa("set a = 0  set b = 0  ask  print ($a; $b)".replace("  print", "\nprint")) == (
        "more\n5 8\n"
    )
    with pytest.raises(GifaError, match="an argument is missing: the order"):
        gifa("ask 1")


def test_arguments_from_outside_are_text(gifa, tmp_path, capsys):
    (tmp_path / "echo").write_text("print $_\nprint $_")
    gifa.session.run_macro("echo", "(1 + $x", "; it's", "zero")
    printed, notices = capsys.readouterr()
    assert printed == "(1 + $x\n; it's\n"
    assert "did not use these arguments: 'zero'" in notices


def test_a_standard_macro_ignores_the_users_variables_and_fails_whole(gifa):
    gifa("set dim = 7  set axis = mine  examples/fid2d  ft_sh")
    assert gifa("print $axis") == "mine\n"
    with pytest.raises(GifaError, match=r"1:24: ft_sim: the size must be even"):
        gifa("dim 1 itype 0 chsize 7 ft_sim")
    assert gifa("print $itype_1d") == "0\n"


def test_gifas_library_path_leads_to_ours(gifa):
    assert "(Real) 8" in gifa("setpath elsewhere  /usr/local/gifa/macro/size")
    assert gifa("@/usr/local/gifa/macro/printf '%d' 3 *") == "3"


def test_a_users_macro_wins_over_a_new_command(gifa, tmp_path):
    (tmp_path / "savefig").write_text("print 'mine'")
    assert gifa("savefig") == "mine\n"


def test_sessions_do_not_touch_each_other(tmp_path, capsys):
    (tmp_path / "sub").mkdir()
    first, second = Session(folder=tmp_path), Session(folder=tmp_path)
    first.run("cd sub  dim 1  set a = 1  order 3")
    second.run("print (fexist('sub'); $dim; exist('a'); $order)")
    assert capsys.readouterr().out == "1 2 0 10\n"


@pytest.mark.parametrize("line", ["sh 'touch x'", "print (sh('touch x'))"])
def test_the_shell_can_be_turned_off(tmp_path, line):
    with pytest.raises(GifaError, match="--no-shell"):
        Session(folder=tmp_path, shell=False).run(line)
    assert not (tmp_path / "x").exists()


def test_appending_keeps_the_encoding_of_a_text_file(gifa, tmp_path):
    (tmp_path / "f").write_bytes("é".encode("latin-1"))
    assert gifa("open f  print <f  fprint f 'è'  close f") == "é\n"
    assert (tmp_path / "f").read_bytes() == "é\nè\n".encode("latin-1")


def test_an_old_database_is_not_taken_for_an_empty_one(gifa, tmp_path):
    (tmp_path / "old.pag").write_bytes(b"\0")
    with pytest.raises(GifaError, match="dbimport"):
        gifa("dbopen old a")


def test_huge_nesting_is_refused(gifa):
    assert gifa(f"print {'(' * 2000}1{')' * 2000}") == "1\n"
    with pytest.raises(GifaError, match="the limit is 20,000"):
        gifa(f"print {'(' * 20000}1{')' * 20000}")


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("if (1) then|print a|else if (1) then|print b|endif|print c|endif", "a"),
        ("if (1) then|print a|else if (1) then|print b|endif|print c", "a c"),
        ("if (1) then|if (1) then|print a|else if (0) then|print b|endif|print c|endif", "a c"),
        ("if (0) then|if (1) then|print a|else if (0) then|print b|endif|endif|print c", "c"),
        ("if (1) then|if (0) then|print a|else if (0) then|print b|endif|print c|endif", "c"),
        ("if (0) then if (1) then|print a|else|print b|endif|else|print c|endif", "c"),
    ],
)
def test_a_block_that_opens_on_the_line_of_a_clause(gifa, text, printed):
    assert gifa(text.replace("|", "\n")).split() == printed.split()


def test_a_skipped_line_goes_on_after_an_option_with_a_join(gifa):
    assert (
        gifa("set a = 1\nif (0) savefig f.png title=($a ; $a; 1) \\\n print no\nprint yes")
        == "yes\n"
    )

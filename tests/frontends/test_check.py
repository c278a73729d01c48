import pytest

from gifalike.frontends.check.run import check_file
from gifalike.frontends.cli import main
from gifalike.language import catalogue
from gifalike.language.library import LIBRARY
from tests.recorded import CASES


@pytest.fixture
def check(tmp_path):
    def findings(text):
        (tmp_path / "m.g").write_text(text)
        return [f"{f.line}:{f.column} {f.level} {f.message}" for f in check_file(tmp_path / "m.g")]

    return findings


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ("dim 1\nchsiz 4", "2:1 error there is no command or macro 'chsiz'; did you mean chsize"),
        ("dim 1 zero  bogus 4", "1:13 error there is no command"),
        ("if ($a) bogus", "1:9 error there is no command"),
        ("if ($a) then\n  exit\nendif\nbogus", "4:1 error there is no command"),
        ("chsize 4 sqsim 0", "1:10 error there is no command or macro 'sqsim'"),
        ("put data sqsim 0", "1:10 note cannot tell whether 'sqsim' is an argument"),
        ("for j = 1 3\nendfor", "1:1 error write for NAME"),
        ("set a[1+] = 2", "1:13 error the expression"),
        ("savefig a.png dip=3", "1:15 error savefig has no option dip="),
        ("for i = 1 to 2\nprint $i", "1:1 error this loop has no endfor"),
        ("if (1) then\nelse", "1:1 error this if block has no endif"),
        ("endwhile", "1:1 error this endwhile closes no loop"),
        ("goto fin\n=finn", "1:6 error there is no label =fin"),
        ("goto $where", "1:6 note cannot tell"),
        ("$command 1", "1:1 note cannot tell"),
        ("print (1 +)", "1:7 error a value is due"),
        ("print (tan(1))", "1:7 error there is no function tan()"),
        ("print 'open", "1:7 error this quote"),
        ("sh 'ls'", "1:1 note this calls the shell"),
        ("print (sh('ls'))", "1:7 note this calls the shell"),
        ("slope 3", "1:1 note slope depends on the dialect"),
        ("dim 1 median 3 2", "1:7 note median can differ from Gifa 4.5"),
        ("onerrorgoto x\nbogus\n=x", "2:1 warning"),
        ("exit\nbogus", "2:1 warning"),
        ("open made  close made\nmade", "2:1 warning cannot tell"),
    ],
)
def test_findings(check, text, start):
    (finding,) = check(text)
    assert finding.startswith(start)


@pytest.mark.parametrize(
    "text",
    [
        "dialect manual  slope 3",
        'print"two words" print sh',
        "savefig a.png title='sh bogus' dpi=100  zero",
        "printf '%s' sh median *",
        "endif",
        "while (1)\nendwhile loop\nexit now",
    ],
)
def test_nothing_to_say(check, text):
    assert check(text) == []


def test_no_false_error_in_cases_shipped_macros_or_examples(check, monkeypatch):
    monkeypatch.chdir(CASES / "lib")
    shipped = [file for file in LIBRARY.rglob("*") if file.is_file() and file.suffix in ("", ".g")]
    found = [(file.name, f) for file in [*CASES.glob("*/*.g"), *shipped] for f in check_file(file)]
    assert [pair for pair in found if pair[1].level == "error"] == []
    examples = [(e.name, f) for e in catalogue.commands() for f in check(e.example)]
    assert [pair for pair in examples if " error " in pair[1][:14]] == []


def test_it_runs_nothing_and_the_status_tells_of_errors(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.g").write_text("sh 'touch ran'")
    assert main(["check", "a.g"]) == 0
    assert main(["check", "a.g", "absent.g"]) == 1
    assert capsys.readouterr().out.endswith("1 error, 0 warnings, 1 note\n")
    assert not (tmp_path / "ran").exists()

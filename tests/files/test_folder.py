def test_ls_takes_patterns_and_the_rest_of_the_line(gifa, tmp_path):
    for name in ("a.gs1", "b.gs1", "c.txt", "mult"):
        (tmp_path / name).write_text("abc")
    assert gifa("ls -l *.gs1 mult").split() == ["3", "a.gs1", "3", "b.gs1", "3", "mult"]


def test_rm_deletes_only_what_is_confirmed(gifa, tmp_path, monkeypatch):
    for name in "ab":
        (tmp_path / name).touch()
    gifa("rm -f a b")
    assert len(list(tmp_path.iterdir())) == 2
    console, answers = gifa.interpreter.console, iter(["n", "y"])
    monkeypatch.setattr(type(console), "interactive", True)
    monkeypatch.setattr(console, "read_answer", lambda prompt: next(answers))
    gifa("rm ?")
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


def test_profile_passes_arguments_and_names_lines(gifa, tmp_path):
    (tmp_path / "job").write_text("set x = $_\nprint $x\n")
    printed = gifa("profile job 42").split()
    assert printed[0] == "42" and {"job-1", "job-2", "job"} <= set(printed)
    assert not gifa.interpreter.monitor.profiling

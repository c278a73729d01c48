import subprocess
import sys

import numpy as np
import pytest

from gifalike import Axis, GifaError, command
from gifalike.language.registry import REGISTRY
from tests.frontends.program import environment


@pytest.mark.parametrize("shape", [(5,), (4, 3), (2, 3, 4)])
@pytest.mark.parametrize("factor", [1, 1 + 2j])
def test_arrays_go_in_and_out_as_copies(gifa, shape, factor):
    values = np.random.default_rng(0).normal(size=shape) * factor
    axes = [np.arange(size) ** 2 for size in shape]
    gifa.session.put(given := values.copy(), *axes)
    given[...] = 0
    gifa.session.get().values[...] = 0
    gifa("mult 2")
    found = gifa.session.get()
    assert np.array_equal(found.values, 2 * values)
    assert all(map(np.array_equal, found.coordinates, axes))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((3.0,), "dimensions"),
        (([],), "at least one"),
        (([1, np.nan],), "finite"),
        ((["a"],), "numbers"),
        (([1, 2], [1, 2, 3]), "3 coordinates for 2 points"),
        (([[1, 2]], Axis()), "2 axes or none"),
    ],
)
def test_bad_arrays(gifa, arguments, cause):
    with pytest.raises(GifaError, match=cause):
        gifa.session.put(*arguments)


def test_variables_and_contexts(gifa):
    gifa.session.set("a['x']", "') sh 'ls")
    assert gifa.session.text("a['X']") == "') sh 'ls"
    assert gifa.session.number("$si1_1d") == 64


def test_results_and_figure(gifa):
    gifa.session.put([0, 0, 1, 5, 1, 0, 0, 0], Axis.of(np.arange(300, 308), "nm"))
    assert "nm" in gifa.session.figure().axes[0].get_xlabel()
    gifa("findpeaks prominence=1")
    assert gifa.session.results()["position"] == [pytest.approx(303)]


def test_a_users_command_replaces_a_new_one_but_none_of_gifas(gifa, monkeypatch):
    monkeypatch.setattr(REGISTRY, "commands", dict(REGISTRY.load().commands))
    command("savefig N")(lambda engine, args: engine.console.say(args.text("n")))
    assert gifa("savefig 3") == "3\n"
    with pytest.raises(GifaError, match="cannot be replaced"):
        command("ft")(lambda engine, args: None)


NOTEBOOK = """
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
shell = InteractiveShell.instance()
shell.run_cell("%load_ext gifalike")
for cell in ("examples/fid1d ft real\\nfindpeaks", "set a = 7", "bogus"):
    with capture_output() as shown:
        worked = shell.run_cell("%%gifa\\n" + cell).success
    kinds = [max(set(output.data) - {"text/plain"}) for output in shown.outputs]
    print(worked, *kinds, shown.stdout.partition("\\n")[0])
print(shell.user_ns["gifa"].number("a"))
"""


def test_the_magic_in_a_real_shell(tmp_path):
    done = subprocess.run(
        [sys.executable, "-c", NOTEBOOK],
        cwd=tmp_path,
        env=environment(),
        capture_output=True,
        text=True,
    )
    assert [line.strip() for line in done.stdout.splitlines()] == [
        "True text/html image/png",
        "True",
        "False command line:1:1: there is no command or macro 'bogus'",
        "7.0",
    ], done.stderr


def test_a_variable_cannot_hold_a_list(gifa):
    with pytest.raises(GifaError, match="not a list"):
        gifa.session.set("a", [1, 2])

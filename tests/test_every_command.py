"""Call every command with bad arguments and on odd data.

The outcome must be a result or a clear error. There may be no internal error, no NaN that comes
without a warning, and no buffer, context or file changed by a command that failed.

Each attempt starts from the state in which the command's example runs it. The seed is the
command's name. ROUNDS=30 tries every bad word in every place, and also draws what each success
leaves to be drawn.
"""

import math
import os
import random
import re
import shutil
from contextlib import suppress

import numpy as np
import pytest

from gifalike import GifaError, Session
from gifalike.commands.display.pages import Pages
from gifalike.commands.display.savefig import drawing
from gifalike.commands.display.scenes import overlays
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.view import result_is_newer
from gifalike.errors import InternalError
from gifalike.language import catalogue
from gifalike.language.arguments import Options
from gifalike.language.library import LIBRARY
from gifalike.language.registry import REGISTRY
from gifalike.language.words import Line
from gifalike.plotting import style
from gifalike.system.console import Console

ROUNDS = int(os.environ.get("ROUNDS", "3"))
THOROUGH = "ROUNDS" in os.environ
# Each success of these topics and commands is a long fit or a drawing, so they get one round.
COSTLY = {"correlation", "deconvolution", "fluorescence", "narrowing", "results"}
COSTLY |= {"forget", "nice_plot", "page", "plotn", "savefig"}
BAD = ["0", "-1", "-2.5", "1", "2", "3", "7", "0.5", "1e12", "1e300", "-1e300", "1e-300", "nan"]
BAD += ["inf", "1e999", "word", "' '", "%", "%%", "f1", "f2", "f3", "f12", "3p", "2x", "*"]
CONTEXTS = [context for context in REGISTRY.load().contexts.values() if context.takes_engine]
# These run other commands, so a failure may rightly follow a change.
RUN_OTHERS = {"if", "elsif", "else", "endif", "while", "profile", "menu"}
# As in Gifa, a refused `join` leaves no file joined, and `noise 0` is both stored and refused.
CHANGED_BY_REFUSAL = {"join": {"$c_joined", "$c_name"}, "noise": {"$noise"}}
# Results that are NaN, and print as a dash, where there is no such band, window or threshold.
MAY_BE_ABSENT = {"amide": {"position"}, "cef": {"window_low", "window_high", "threshold", "k"}}


def odd_data():
    rng = np.random.default_rng(0)
    for shape in [(1,), (2,), (7,), (64,), (1, 1), (1, 16), (6, 1), (6, 32), (1, 1, 1), (2, 4, 8)]:
        for values in (np.zeros(shape), np.ones(shape), rng.normal(size=shape)):
            plain = Dataset(values, (Axis(),) * len(shape))
            yield plain
            yield plain.with_itype(2 ** len(shape) - 1)
            yield plain.with_values(values, [Axis(width_hz=0, frequency_mhz=0)] * len(shape))
            yield plain.with_values(values, [Axis.of(400 - np.arange(n), "nm") for n in shape])


ODD_DATA = list(odd_data())


def split_example(entry):
    """Return what the example runs before the command, and the rest of that line."""
    lines = entry.example.splitlines()
    for number, text in reversed(list(enumerate(lines))):
        for word in Line(text).words():
            if text[word.start : word.end] == entry.name:
                return "\n".join([*lines[:number], text[: word.start]]), text[word.start :]
    return "", f"{entry.name} 1"  # the example has it within quotes


def some(rng, items, count):
    return rng.sample(items, min(count, len(items)))


def attempts(entry, good, dim):
    """Yield data to load, or None to keep the example's, and the words to try."""
    rng = random.Random(entry.name)
    rounds = 1 if COSTLY & {entry.topic, entry.name} and not THOROUGH else ROUNDS
    for place, word in enumerate(good):
        yield None, good[:place]
        if not re.match(r"\w+=", word):
            for bad in some(rng, BAD, rounds):
                yield None, [*good[:place], bad, *good[place + 1 :]]
    for name, values in re.findall(r"\[(\w+)=([^]]*)", entry.usage):
        others = [word for word in good if not word.startswith(f"{name}=")]
        for value in some(rng, [*BAD, *values.split("|")], rounds):
            yield None, [*others, f"{name}={value}"]
    for data in some(rng, [data for data in ODD_DATA if data.dim == dim], 2 * rounds):
        yield data, good
    for data in some(rng, [data for data in ODD_DATA if data.dim != dim], rounds):
        yield data, good
    for data in some(rng, ODD_DATA, rounds):
        yield data, ["%%"]
        yield data, rng.choices(BAD, k=8)


class Bench:
    """A session that can be put back to where it was, with its variables and its folder."""

    def __init__(self, session, folder):
        self.session, self.folder = session, folder
        self.interpreter, self.engine = session._interpreter, session._interpreter.engine
        self.state, self.files = self.engine.snapshot(), self.read_files()
        self.scalars = dict(self.interpreter.globals.scalars)

    def read_files(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.iterdir()}

    def reset(self):
        self.engine.restore(self.state)
        self.engine.resource(Pages).open.clear()
        self.interpreter.folder, self.interpreter.console.journal = self.folder, None
        self.interpreter.globals.scalars.clear()
        self.interpreter.globals.scalars.update(self.scalars)
        present = self.read_files()
        for path in present.keys() - self.files.keys():
            (shutil.rmtree if path.is_dir() else os.remove)(path)
        for path, content in self.files.items():
            if present.get(path) != content:
                path.write_bytes(content)

    def run_first(self, line):
        """Run the first command of a line, and return the words that it took."""
        frame, name = self.interpreter.typed_frame(line), line.split()[0]
        frame.move_to(0)
        frame.position = len(name)
        with self.session._running():
            self.interpreter._execute_named(frame, name)
        return [line[word.start : word.end] for word in Line(line[: frame.position]).words()][1:]

    def contexts(self):
        values = {}
        for context in CONTEXTS:
            with suppress(GifaError):
                value = context.read(self.engine)
                values[context.usage] = list(value) if "[" in context.usage else [value]
        return values

    def observed(self):
        """Return all that a refusal must leave as it was."""
        buffers = {f"buffer {dim}": self.engine.buffer(dim) for dim in (1, 2, 3)}
        return self.contexts() | buffers | self.read_files() | {"result": id(self.engine.result)}

    def not_finite(self):
        """Name whatever holds a NaN or an infinity."""
        held = self.contexts() | {n: [v] for n, v in self.interpreter.globals.scalars.items()}
        result = self.engine.result
        if result and result is not self.state.result and not result.warnings:
            names = set(result.names()) - MAY_BE_ABSENT.get(result.command, set())
            held |= {f"result('{name}')": result[name] for name in names}
        names = [name for name, values in held.items() if not all_finite(values)]
        buffers = {f"buffer {dim}": self.engine.buffer(dim).values for dim in (1, 2, 3)}
        return names + [name for name, values in buffers.items() if not np.isfinite(values).all()]

    def draw(self):
        for page in self.engine.resource(Pages).open.values():
            page.rendered(".ps")
        is_new = self.engine.result is not self.state.result and result_is_newer(self.engine)
        if is_new or overlays(self.engine).items:
            with suppress(GifaError), self.session._running():
                style.rendered(drawing(self.engine, Options({})), "png", 30)


def all_finite(values):
    return all(math.isfinite(value) for value in values if not isinstance(value, str))


def check(bench, entry, line, about):
    run = bench.session.run if entry.topic == "language" else bench.run_first
    before = bench.observed()
    try:
        run(line)
    except GifaError as error:
        assert not isinstance(error, InternalError), f"{about}: {error.cause}"
        is_later = error.calls and entry.topic == "language" and error.calls[-1].command_column > 1
        if not is_later and entry.name not in RUN_OTHERS:
            after = bench.observed()
            changed = {name for name in before | after if before.get(name) != after.get(name)}
            assert changed <= CHANGED_BY_REFUSAL.get(entry.name, set()), f"{about}: {error.cause}"
    else:
        assert not bench.not_finite(), about
        if THOROUGH:
            bench.draw()


def offer_varian_folder(folder, monkeypatch):
    """Do for `varian_read` what no example can: make a folder, and name it when asked."""
    folder.mkdir()
    shutil.copy(LIBRARY / "examples" / "simulated_varian.fid", folder / "fid")
    (folder / "procpar").write_text("sw 1\n1 8000\nsfrq 1\n1 599.8\n")
    monkeypatch.setattr(Console, "read_answer", lambda console, prompt: folder.name)


@pytest.mark.parametrize("entry", catalogue.commands(), ids=lambda e: f"{e.topic}/{e.name}")
def test_bad_arguments_and_odd_data(entry, tmp_path, monkeypatch):
    if entry.name == "varian_read":
        offer_varian_folder(tmp_path / "noesy.fid", monkeypatch)
    setting_up, line = split_example(entry)
    with Session(folder=tmp_path, shell=False) as session:
        if entry.topic == "language":  # the example may be cut within a block
            with suppress(GifaError):
                session.run(setting_up)
            bench = Bench(session, tmp_path)
            good = [line[word.start : word.end] for word in Line(line).words()][1:]
        else:
            session.run(setting_up)
            bench = Bench(session, tmp_path)
            good = bench.run_first(line)  # which shows that the attempts get past its checks
            assert not bench.not_finite()
        try:
            for data, words in attempts(entry, good, bench.state.dim):
                bench.reset()
                if data:
                    bench.engine.load(data)
                line = " ".join([entry.name, *words])
                about = data and (data.shape, data.axes[-1], data.values.flat[0])
                check(bench, entry, line, f"`{line}` on {about or 'the example'}")
            bench.reset()
            bench.engine.restore(Engine(bench.engine.console).snapshot())
            line = " ".join([entry.name, *good])
            check(bench, entry, line, f"`{line}` in a new session")
        finally:
            bench.engine.resource(Pages).open.clear()

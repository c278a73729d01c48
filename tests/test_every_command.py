"""Call every command with bad arguments and on odd data.

The outcome must be a result or a clear error: no internal error, no silent NaN, and no buffer
changed by a command that failed. The seed is the command's name; ROUNDS=500 looks harder.
"""

import os
import random
import re

import numpy as np
import pytest

from gifalike import GifaError, Session
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import InternalError
from gifalike.language import catalogue
from gifalike.language.words import Line

ROUNDS = int(os.environ.get("ROUNDS", "12"))
BAD = ["0", "-1", "-2.5", "1", "2", "3", "7", "0.5", "1e12", "1e300", "-1e300", "1e-300", "nan"]
BAD += ["inf", "1e999", "word", "' '", "%", "%%", "f1", "f2", "f3", "f12", "3p", "2x", "*"]
# These run other commands, so a failure may rightly follow a change.
RUN_OTHERS = {"if", "elsif", "else", "endif", "while", "profile", "menu"}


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
    """Return what the example runs before the command, and the words that follow it."""
    lines = entry.example.splitlines()
    for number, text in reversed(list(enumerate(lines))):
        words = list(Line(text).words())
        for place, word in enumerate(words):
            if text[word.start : word.end] == entry.name:
                before = "\n".join([*lines[:number], text[: word.start]])
                return before, [text[w.start : w.end] for w in words[place + 1 :]]
    raise AssertionError("the example does not use the command")


def attempts(entry, good_words, rng):
    """Yield data to load, or None to keep the example's, and the words to try."""
    options = re.findall(r"\[(\w+)=([^]]*)", entry.usage)
    yield None, []
    for _ in range(ROUNDS):
        yield rng.choice(ODD_DATA), good_words
        yield rng.choice(ODD_DATA), rng.choices(BAD, k=8)
        if good_words:
            words = list(good_words)
            words[rng.randrange(len(words))] = rng.choice(BAD)
            yield None, words
        if options:
            name, values = rng.choice(options)
            words = [word for word in good_words if not word.startswith(f"{name}=")]
            yield None, [*words, f"{name}={rng.choice([*BAD, *values.split('|')])}"]


@pytest.mark.parametrize("entry", catalogue.commands(), ids=lambda entry: entry.name)
def test_bad_arguments_and_odd_data(entry, tmp_path):
    before, good_words = split_example(entry)
    with Session(folder=tmp_path, shell=False) as session:
        interpreter, engine = session._interpreter, session._interpreter.engine
        if entry.topic != "language":
            session.run(before)
        prepared = engine.snapshot()
        for data, words in attempts(entry, good_words, random.Random(entry.name)):
            engine.restore(prepared)
            interpreter.folder = tmp_path
            if data:
                engine.load(data)
            line = " ".join([entry.name, *words])
            start, failure = engine.snapshot(), None
            try:
                session.run(line)
            except GifaError as error:
                failure = error
            about = f"`{line}` on {data and (data.shape, data.axes[-1], data.values.flat[0])}"
            assert not isinstance(failure, InternalError), f"{about}: {failure.cause}"
            buffers = engine.snapshot().buffers
            assert all(np.isfinite(buffer.values).all() for buffer in buffers.values()), about
            if failure and failure.calls[-1].command_column == 1 and entry.name not in RUN_OTHERS:
                assert (engine.dim, buffers) == (start.dim, start.buffers), f"{about}: {failure}"

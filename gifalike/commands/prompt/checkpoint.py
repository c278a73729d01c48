"""The state of a session between two typed lines."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gifalike.data.dataset import Dataset
from gifalike.language.interpreter import Interpreter

_SETTINGS = ("returned", "nearest", "folder", "macro_path")


class Checkpoint:
    """The engine, the global variables, the folders and the open text files; nothing on disk."""

    def __init__(self, interpreter: Interpreter) -> None:
        self._interpreter = interpreter
        self._engine = interpreter.engine.snapshot()
        shared = interpreter.globals
        self._language: dict[str, Any] = {
            "scalars": dict(shared.scalars),
            "arrays": {n: dict(a) for n, a in shared.arrays.items() if isinstance(a, dict)},
            "settings": {name: getattr(interpreter, name) for name in _SETTINGS},
            "text files": interpreter.text_files.copy(),
        }

    def restore(self) -> None:
        interpreter, kept = self._interpreter, self._language
        interpreter.engine.restore(self._engine)
        shared = interpreter.globals
        databases = {name: a for name, a in shared.arrays.items() if shared.is_database(name)}
        shared.scalars = dict(kept["scalars"])
        shared.arrays = {name: dict(array) for name, array in kept["arrays"].items()} | databases
        vars(interpreter).update(kept["settings"], text_files=kept["text files"].copy())

    def same_as(self, other: "Checkpoint") -> bool:
        ours, theirs = self._engine.states, other._engine.states
        # A state that was only looked at has come into being with its initial values.
        states = [
            (vars(ours.get(kind) or kind()), vars(theirs.get(kind) or kind()))
            for kind in {*ours, *theirs}
        ]
        rest = [checkpoint._engine._replace(states={}) for checkpoint in (self, other)]
        return self._language == other._language and all(_same(*pair) for pair in (rest, *states))

    def array_bytes(self) -> dict[int, int]:
        """Return the size of each array held, by its identity, since checkpoints share arrays."""
        held = [self._engine.buffers, *map(vars, self._engine.states.values())]
        return {id(array): array.nbytes for array in _arrays(held)}


def _same(a: Any, b: Any) -> bool:
    if a is b:
        return True
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return np.array_equal(a, b)
    if isinstance(a, dict) and isinstance(b, dict):
        return a.keys() == b.keys() and all(_same(a[key], b[key]) for key in a)
    if isinstance(a, tuple | list) and isinstance(b, tuple | list):
        return len(a) == len(b) and all(map(_same, a, b))
    return isinstance(a, str | int | float) and a == b


def _arrays(thing: Any) -> Iterator[np.ndarray]:
    if isinstance(thing, Dataset):
        thing = thing.values
    if isinstance(thing, np.ndarray):
        yield thing.base if isinstance(thing.base, np.ndarray) else thing
    elif isinstance(thing, dict | tuple | list):
        for part in thing.values() if isinstance(thing, dict) else thing:
            yield from _arrays(part)

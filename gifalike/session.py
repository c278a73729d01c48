"""A session: an interpreter joined to an engine. Every front end drives one."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from gifalike.errors import GifaError
from gifalike.language.arguments import Options
from gifalike.language.interpreter import Interpreter
from gifalike.language.registry import REGISTRY
from gifalike.language.values import Value, as_number, as_shown, as_value
from gifalike.system.console import Console

if TYPE_CHECKING:
    import numpy as np
    from matplotlib.figure import Figure

    from gifalike.data.arrays import Arrays
    from gifalike.data.axis import Axis
    from gifalike.engine.engine import Engine

COMMAND_INDEX = Path(__file__).parent / "commands" / "index.txt"

REGISTRY.add_packages(("gifalike.language.builtins", "gifalike.commands"), COMMAND_INDEX)


class Session:
    """Buffers, variables and a current folder, shared with no other session.

    `shell=False` makes `sh` an error. Use it in a `with` block, or call `close`, so that
    unfinished plots are saved and databases released. Every refusal is a GifaError.
    """

    def __init__(self, *, folder: str | os.PathLike[str] = ".", shell: bool = True) -> None:
        start = Path(folder).resolve()
        if not start.is_dir():
            raise GifaError(f"there is no folder {start}")
        self._interpreter = Interpreter(self._make_engine, Console(), start, shell)

    def _make_engine(self) -> Engine:
        from gifalike.engine.engine import Engine

        return Engine(self._interpreter.console)

    def run(self, text: str) -> None:
        """Run one or more lines as if they were typed, so their variables are global."""
        self._interpreter.console.record(text)
        self._interpreter.answers.clear()
        with self._running():
            self._interpreter.run_typed(text)

    def run_macro(self, macro: str | os.PathLike[str], *arguments: object) -> None:
        """Run a macro. The arguments feed `$_`, one word each, as text."""
        with self._running():
            self._interpreter.run_macro(os.fspath(macro), [str(word) for word in arguments])

    @contextmanager
    def _running(self) -> Iterator[None]:
        try:
            # NumPy's warnings would only repeat, less clearly, the engine's check of each result.
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", ".* encountered in ", RuntimeWarning)
                yield
                if self._interpreter.widgets.forms:
                    from gifalike.language.builtins.forms import show_open_forms

                    show_open_forms(self._interpreter)
        finally:
            self._interpreter.widgets.forms.clear()
            self._interpreter.console.end_progress()
            self._interpreter.monitor.typed_line_ended()

    def put(self, values: np.typing.ArrayLike, *axes: Axis | np.typing.ArrayLike) -> None:
        """Copy an array of one to three dimensions into its buffer, and switch to that dim.

        Give no axes, or one for each dimension, F1 first: an Axis, or just its coordinates.
        Complex values make the last axis complex.
        """
        from gifalike.data.arrays import dataset_of

        self._interpreter.engine.load(dataset_of(values, axes))

    def get(self) -> Arrays:
        """Return a copy of the current data: `values`, `coordinates`, `units` and `axes`."""
        from gifalike.data.arrays import arrays_of

        return arrays_of(self._interpreter.engine.current)

    def text(self, name: str) -> str:
        """Return a global variable or a context as `print` shows it: `"name"`, `"a['key']"`."""
        return as_shown(self._read(name))

    def number(self, name: str) -> float:
        """Return a global variable or a context as a number: `"noise"`, `"max[1]"`."""
        return as_number(self._read(name))

    def _read(self, name: str) -> Value:
        frame = self._interpreter.typed_frame("")
        return frame.read(*frame.resolve(name.removeprefix("$")))

    def set(self, name: str, value: str | float) -> None:
        """Set a global variable. Text is taken as it is, and never run."""
        if not isinstance(value, str | Real):
            raise GifaError(f"a variable holds text or one number, not a {type(value).__name__}")
        frame = self._interpreter.typed_frame("")
        frame.variables.assign(*frame.resolve(name.removeprefix("$")), as_value(value))

    def results(self) -> dict[str, float | str | list[float | str]]:
        """Return the last analysis's values by name: a list for each column of its tables.

        `"warnings"` lists what makes it doubtful. A number that was not found is NaN.
        """
        from gifalike.commands.results.report import last_result
        from gifalike.data.result import plain

        result = last_result(self._interpreter.engine)
        single = {"doubtful", *(quantity.name for quantity in result.quantities)}
        found: dict[str, float | str | list[float | str]] = {"warnings": [*result.warnings]}
        for name in result.names():
            values = [*map(plain, result[name])]
            found[name] = values[0] if name in single else values
        return found

    def figure(self) -> Figure:
        """Return what `savefig` would save, as a Matplotlib figure to adjust or show."""
        from gifalike.commands.display.savefig import drawing
        from gifalike.plotting.style import drawn

        return drawn(drawing(self._interpreter.engine, Options({})))

    def close(self) -> None:
        self._interpreter.close()

    def __enter__(self) -> Session:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self.close()

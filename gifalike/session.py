"""A session: an interpreter joined to an engine. Every front end drives one."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from gifalike.errors import GifaError
from gifalike.language.builtins.forms import show_open_forms
from gifalike.language.interpreter import Interpreter
from gifalike.language.registry import REGISTRY
from gifalike.system.console import Console

if TYPE_CHECKING:
    from gifalike.engine.engine import Engine

REGISTRY.add_package("gifalike.commands")


class Session:
    """Buffers, variables and a current folder, shared with no other session.

    `shell=False` makes `sh` an error. Use it in a `with` block, or call `close`, so that
    unfinished plots are saved and databases released.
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
        """Run one or more lines as if they were typed. A failure raises GifaError."""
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
                show_open_forms(self._interpreter)
        finally:
            self._interpreter.widgets.forms.clear()
            self._interpreter.console.end_progress()
            self._interpreter.monitor.typed_line_ended()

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

"""The read-run-print loop, at a terminal or on a pipe."""

import sys
import traceback
from collections.abc import Callable
from pathlib import Path

from gifalike.commands.prompt.history import History
from gifalike.errors import GifaError
from gifalike.language.source import source_of
from gifalike.session import Session


def run_repl(session: Session, debug: bool = False) -> int:
    """Run lines until `exit` or the end of input. On a pipe, the status is 1 if any line failed."""
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        return int(not Repl(session, debug).run(_read_piped))
    from gifalike.frontends.terminal import Terminal

    Terminal(session).run(debug)
    return 0


class Repl:
    def __init__(self, session: Session, debug: bool, survives_interrupts: bool = False) -> None:
        self._session = session
        self._interpreter = session._interpreter
        self._debug = debug
        self._survives_interrupts = survives_interrupts

    def run(self, read: Callable[[], str | None]) -> bool:
        """Run what `read` gives until it gives None, and return whether all went well."""
        # Only the user's own: entering a folder must not run its code.
        startup = Path.home() / "macro" / "startup.g"
        all_well = not startup.is_file() or self._try(lambda: self._session.run_macro(startup))
        while not self._interpreter.finished and (text := read()) is not None:
            if text.strip():
                all_well &= self._try(lambda: self._run_recorded(text))
        return all_well

    def _run_recorded(self, text: str) -> None:
        with self._interpreter.engine.resource(History).recording(self._interpreter, text):
            self._session.run(text)

    def _try(self, work: Callable[[], None]) -> bool:
        try:
            work()
        except GifaError as error:
            if self._debug:
                traceback.print_exc()
            self._interpreter.console.error(str(error))
        except KeyboardInterrupt:
            if not self._survives_interrupts:
                raise
            self._interpreter.console.error("\ninterrupted")
        else:
            return True
        return False


def open_blocks(text: str) -> int:
    """Count what must still be closed before typed text can run."""
    try:
        return source_of(text).unfinished()
    except GifaError:
        return 0  # running it reports the error


def _read_piped() -> str | None:
    text = ""
    while line := sys.stdin.readline():
        text += line.removeprefix("\ufeff")
        if not open_blocks(text):
            break
    return text.rstrip("\r\n") if text else None

"""Everything that a session says to the user or asks of them."""

import sys
import time
from pathlib import Path

_BAR_WIDTH = 30
_QUIET_SECONDS = 0.4  # work that is done sooner gets no bar

# Names from files must not steer the terminal.
_HARMLESS = str.maketrans("\x1b\x9b", "??")


class Console:
    """Results go to standard output; notices, warnings and questions to standard error.

    A front end may subclass it to ask and to show progress in its own way.
    """

    def __init__(self) -> None:
        self.journal: Path | None = None
        self._next_bar: float | None = None
        self._bar_shown = False

    @property
    def interactive(self) -> bool:
        """Whether a person is there to answer."""
        return sys.stdin is not None and sys.stdin.isatty()

    @property
    def owns_output(self) -> bool:
        """Whether another program may write straight to the user, as it cannot in a notebook."""
        return sys.stdout is sys.__stdout__ and self.journal is None

    def write(self, text: str) -> None:
        """Put text on standard output as it is."""
        self._erase_bar()
        sys.stdout.write(text)
        if self.journal:
            self.record("\n".join(f"; {line}" for line in text.splitlines()))

    def say(self, line: str) -> None:
        """Print a result."""
        self.write(line + "\n")

    def show_result(self, text: str) -> None:
        """Print the tables of an analysis, which a front end may rather show in its own way."""
        self.say(text.translate(_HARMLESS))

    def notice(self, line: str) -> None:
        """Tell of something that was done or chosen on the user's behalf."""
        self._erase_bar()
        sys.stdout.flush()  # keeps the two streams in order when they share a pipe
        print(line.translate(_HARMLESS), file=sys.stderr)

    def warn(self, line: str) -> None:
        """Tell of something that makes a result doubtful."""
        self.notice(f"warning: {line}")

    def error(self, message: str) -> None:
        """Report a failure that the session outlives."""
        self.notice(message)

    def ask(self, question: str, default: str | None = None) -> str | None:
        """Return a line from the user or from a pipe, or None at the end of input."""
        self._erase_bar()
        answer = self.read_answer(f"{question} [{default}]: " if default else f"{question}: ")
        if answer is not None:
            self.record(answer)
        return answer

    def read_answer(self, prompt: str) -> str | None:
        sys.stdout.flush()
        if self.interactive:
            print(prompt, end="", file=sys.stderr, flush=True)
        try:
            line = sys.stdin.readline() if sys.stdin else ""
        except OSError:
            return None
        return line.rstrip("\r\n") if line else None

    def progress(self, done: int, total: int, label: str = "") -> None:
        """Show how far a long piece of work has come; `done == total` ends the display."""
        now = time.monotonic()
        if done >= total:
            self.end_progress()
        elif self._next_bar is None:
            self._next_bar = now + _QUIET_SECONDS
        elif now >= self._next_bar and sys.stderr.isatty():
            filled = _BAR_WIDTH * done // total
            bar = "█" * filled + "░" * (_BAR_WIDTH - filled)
            self._erase_bar()
            print(
                f"{label[:30]} {bar} {100 * done // total} %", end="", file=sys.stderr, flush=True
            )
            self._next_bar, self._bar_shown = now + 0.1, True

    def end_progress(self) -> None:
        self._erase_bar()
        self._next_bar = None

    def _erase_bar(self) -> None:
        if self._bar_shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._bar_shown = False

    def record(self, line: str) -> None:
        """Add to the journal, if one is kept."""
        if self.journal:
            with self.journal.open("a", encoding="utf-8") as journal:
                print(line, file=journal)

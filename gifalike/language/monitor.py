"""The switches that watch a macro run: echo, call trace, timer, profiler and progress."""

import time

from gifalike.language.values import as_number, rounded
from gifalike.language.variables import Scope
from gifalike.system.console import Console

PROFILE_ARRAY = "_p"


class Monitor:
    def __init__(self, console: Console, shared: Scope) -> None:
        self._console = console
        self._shared = shared
        self.verbose = False
        self.debug = 0
        self.profiling = False
        self.watching = False  # whether each line must be reported
        self.timer_started: float | None = None
        self.timer_report = ""
        self.progress_steps = 0
        self._profiled_line = ""
        self._profiled_since = 0.0

    def watch(self, *, verbose: bool, profiling: bool) -> None:
        self._charge_line("")
        self.verbose, self.profiling, self.watching = verbose, profiling, verbose or profiling

    def macro_called(self, name: str, depth: int) -> None:
        if self.debug:
            self._console.notice(f"{'  ' * depth}{name} (depth {depth})")

    def line_started(self, macro: str, number: int, text: str, in_macro: bool) -> None:
        if self.verbose and in_macro:
            self._console.notice(f"{macro}:{number + 1}: {text}")
        if self.profiling:
            self._charge_line(f"{macro}-{number + 1}".upper() if in_macro else "")

    def typed_line_ended(self) -> None:
        self._charge_line("")
        self.report_time()

    def report_time(self) -> None:
        """Report the processor time since the last report, if the timer is on."""
        if self.timer_started is not None:
            now = time.process_time()
            self.timer_report = f"{now - self.timer_started:.3f} s of processor time"
            self.timer_started = now
            self._console.notice(self.timer_report)

    def _charge_line(self, next_line: str) -> None:
        now = time.perf_counter()
        if self._profiled_line:
            table = self._shared.arrays.setdefault(PROFILE_ARRAY, {})
            so_far = as_number(table.get(self._profiled_line, 0.0))
            table[self._profiled_line] = rounded(so_far + 1000 * (now - self._profiled_since))
        self._profiled_line, self._profiled_since = next_line, now

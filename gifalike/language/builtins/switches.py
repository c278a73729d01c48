"""Switches and reports, which change nothing that a macro computes."""

import time

from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context


@command("verbose 0|1", example="verbose 1")
def verbose(args: Arguments) -> None:
    """Echo each line of a macro as it is read."""
    monitor = args.interpreter.monitor
    monitor.watch(verbose=args.integer("switch", monitor.verbose) == 1, profiling=monitor.profiling)


@command("debug N", example="debug 1")
def debug(args: Arguments) -> None:
    """Show each macro call with its depth, unless N is 0."""
    args.interpreter.monitor.debug = args.integer("level", args.interpreter.monitor.debug)


@command("timer 0|1", example="timer 1")
def timer(args: Arguments) -> None:
    """Report the processor time after each typed line, and at each further `timer`."""
    monitor = args.interpreter.monitor
    on = args.choice("switch", (0, 1), monitor.timer_started is not None)
    if monitor.profiling:
        raise GifaError("the profiler is on", hint="turn it off with profiler 0")
    monitor.report_time()
    monitor.timer_started = time.process_time() if on else None


@command("profiler 0|1", example="profiler 1")
def profiler(args: Arguments) -> None:
    """Add up the milliseconds spent in each macro line, in the array `_P['MACRO-LINE']`."""
    monitor = args.interpreter.monitor
    on = args.choice("switch", (0, 1), monitor.profiling)
    if monitor.timer_started is not None:
        raise GifaError("the timer is on", hint="turn it off with timer 0")
    monitor.watch(verbose=monitor.verbose, profiling=bool(on))


@command("connect FILE", example="connect journal.g  print 'noted'  disconnect")
def connect(args: Arguments) -> None:
    """Keep a journal in a new file: typed lines and answers, and printed lines as comments."""
    path = args.path()
    path.touch(exist_ok=False)
    args.interpreter.console.journal = path


@command("disconnect", example="connect journal.g  disconnect")
def disconnect(args: Arguments) -> None:
    """Stop the journal that `connect` started."""
    if args.interpreter.console.journal is None:
        raise GifaError("no journal is connected")
    args.interpreter.console.journal = None


@command("setprompt TEXT", example="setprompt 'Lab>'")
def setprompt(args: Arguments) -> None:
    """Set the prompt."""
    args.interpreter.prompt = args.text("prompt", args.interpreter.prompt)


_PROGRESS = "initinprogress 3\nfor i = 1 to 3\n  inprogress $i\nendfor"


@command("initinprogress N", example=_PROGRESS)
def initinprogress(args: Arguments) -> None:
    """Start a progress display of N steps."""
    args.interpreter.monitor.progress_steps = args.integer("number of steps")


@command("inprogress I", example=_PROGRESS)
def inprogress(args: Arguments) -> None:
    """Show that step I is reached."""
    step, total = args.integer("step"), args.interpreter.monitor.progress_steps
    if total > 0:
        args.interpreter.console.progress(max(0, min(step, total)), total, args.frame.name)


context("$verbose", "The setting of `verbose`.", lambda frame: frame.interpreter.monitor.verbose)
context("$debug", "The setting of `debug`.", lambda frame: frame.interpreter.monitor.debug)
context("$timer", "The timer's last report.", lambda frame: frame.interpreter.monitor.timer_report)

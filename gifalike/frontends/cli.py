"""The command line."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from gifalike import __version__
from gifalike.errors import GifaError
from gifalike.session import Session
from gifalike.system.files import describe_failure

INTERRUPTED = 130


def main(words: Sequence[str] | None = None) -> int:
    """Run the program and return its exit status: 1 after an error, 2 for wrong usage."""
    parser = _parser()
    options = parser.parse_args(words)
    if options.line is not None and options.action:
        parser.error(f"-c cannot be used with {options.action}")
    for stream in (sys.stdin, sys.stdout):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    try:
        status = options.start(options)
        sys.stdout.flush()
        return status or 0
    except BrokenPipeError:  # the reader has had enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (GifaError, OSError, KeyboardInterrupt) as error:
        if options.debug:
            raise
        sys.stdout.flush()
        interrupted = isinstance(error, KeyboardInterrupt)
        message = describe_failure(error) if isinstance(error, OSError) else str(error)
        print("interrupted" if interrupted else message, file=sys.stderr)
        return INTERRUPTED if interrupted else 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gifalike",
        description="A command language for NMR and optical spectra that runs Gifa macros. "
        "With no action, it starts the prompt.",
    )
    parser.add_argument("--version", action="version", version=f"gifalike {__version__}")
    parser.add_argument("-c", dest="line", metavar="LINE", help="run one line and stop")
    _add_switches(parser, default=False)
    parser.set_defaults(start=_line_or_prompt)
    actions = parser.add_subparsers(dest="action", metavar="ACTION")

    def action(name: str, start: object, help: str) -> argparse.ArgumentParser:
        subparser = actions.add_parser(name, help=help, description=help)
        subparser.set_defaults(start=start)
        _add_switches(subparser, default=argparse.SUPPRESS)
        return subparser

    run = action("run", _run, "run a macro")
    run.add_argument("macro", metavar="MACRO")
    run.add_argument(
        "arguments", metavar="ARG", nargs=argparse.REMAINDER, help="a word for $_, taken as text"
    ).required = False
    demo = action("demo", _demo, "run an example, and say where its figure is")
    demo.add_argument("name", metavar="NAME", nargs="?", default="buildup", help="or: list")
    check = action("check", _check, "say what in a macro will fail or differ, without running it")
    check.add_argument("macros", metavar="MACRO", nargs="+")
    batch = action("batch", _batch, "run a macro on each file, which is its first argument")
    batch.add_argument("macro", metavar="MACRO")
    batch.add_argument("files", metavar="FILE", nargs="+")
    where = batch.add_mutually_exclusive_group()
    where.add_argument("-j", "--jobs", type=_count, help="processes; by default one a core")
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    batch.add_argument("-o", "--output", type=Path, help="write the table to this CSV file")
    batch.add_argument("--resume", action="store_true", help="skip the files that are done")
    return parser


def _count(word: str) -> int:
    if not word.isdecimal() or not 1 <= int(word) <= 1024:
        raise argparse.ArgumentTypeError("must be a whole number from 1 to 1024")
    return int(word)


def _add_switches(parser: argparse.ArgumentParser, default: object) -> None:
    for switch, help in (
        ("--no-shell", "make sh an error, for macros that you do not trust"),
        ("--debug", "show a Python traceback with each error"),
    ):
        parser.add_argument(switch, action="store_true", default=default, help=help)


def _line_or_prompt(options: argparse.Namespace) -> int:
    with Session(shell=not options.no_shell) as session:
        if options.line is not None:
            session.run(options.line)
            return 0
        from gifalike.frontends.repl import run_repl

        return run_repl(session, debug=options.debug)


def _run(options: argparse.Namespace) -> None:
    # After the macro it would be one of its arguments, and the shell would be left on.
    arguments = [word for word in options.arguments if word != "--no-shell"]
    with Session(shell=not options.no_shell and arguments == options.arguments) as session:
        session.run_macro(options.macro, *arguments)


def _demo(options: argparse.Namespace) -> None:
    from gifalike.frontends.demo import run_demo

    run_demo(options.name)


def _check(options: argparse.Namespace) -> int:
    from gifalike.frontends.check.run import run_check

    return run_check(options.macros)


def _batch(options: argparse.Namespace) -> int:
    from gifalike.frontends.batch.run import run_batch

    return run_batch(
        options.macro,
        options.files,
        jobs=options.jobs,
        scheduler=options.scheduler,
        output=options.output,
        resume=options.resume,
        shell=not options.no_shell,
    )

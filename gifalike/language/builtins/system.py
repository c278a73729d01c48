"""The shell, folders, the macro path, and what macros may ask about the program."""

import os
import re
import sys
from pathlib import Path

from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.frame import Frame
from gifalike.language.registry import command, context, function
from gifalike.system.files import decode, split_lines


def run_shell(frame: Frame, line: str, capture: bool) -> str:
    """Run a line with the shell and ignore its status. This is the only way to a shell."""
    import subprocess

    interpreter = frame.interpreter
    if not interpreter.shell_allowed:
        raise GifaError("the shell is turned off by --no-shell")
    sys.stdout.flush()
    output = subprocess.PIPE if capture else None
    done = subprocess.run(line, shell=True, cwd=interpreter.folder, stdout=output, check=False)
    return decode(done.stdout or b"")


@command("sh COMMAND", example="sh 'mkdir results'")
def sh(args: Arguments) -> None:
    """Run one word with the shell, and wait. With nothing after it, start a shell."""
    console = args.interpreter.console
    if args.more():
        console.write(run_shell(args.frame, args.text("command"), not console.owns_output))
    elif console.interactive:
        run_shell(args.frame, '"${SHELL:-/bin/sh}"', capture=False)
    else:
        raise GifaError("a shell with no command needs a terminal")


@function("sh(command)")
def first_line_of_shell(frame: Frame, line: str) -> str:
    """The first line that the shell command prints."""
    return next(iter(split_lines(run_shell(frame, line, capture=True))), "").replace("\t", " ")


@command("cd FOLDER", example="cd ..")
def cd(args: Arguments) -> None:
    """Change the session's current folder. With nothing after it, go to the home folder."""
    folder = args.path("folder") if args.more() else Path.home()
    if not folder.is_dir() or not os.access(folder, os.X_OK):
        raise GifaError(f"there is no folder {folder} that can be entered")
    args.interpreter.folder = folder.resolve()


@function("fexist(path)")
def fexist(frame: Frame, path: str) -> bool:
    """1 if the file or folder exists."""
    return bool(path.strip()) and os.access(frame.interpreter.resolve(path.rstrip()), os.F_OK)


@command("setpath FOLDERS", example="setpath ('my_macros'; $gifapath)")
def setpath(args: Arguments) -> None:
    """Set the folders in which macros are sought after the current one.

    They stand in one word with blanks between them; quote a name that has a blank.
    """
    text = args.text("folders", _macro_path(args.frame))
    names = ("".join(groups) for groups in re.findall(r"\"([^\"]*)\"|'([^']*)'|(\S+)", text))
    args.interpreter.macro_path = [
        str(args.interpreter.resolve(name)) if name.startswith("~") else name for name in names
    ]


def _macro_path(frame: Frame) -> str:
    return " ".join(f'"{name}"' if " " in name else name for name in frame.interpreter.macro_path)


def _version(frame: Frame) -> str:
    # Macros compare the second word with 4.5.
    return f"version 4.5 - gifalike {sys.modules['gifalike'].__version__}"


context("$gifapath", "The folders in which macros are sought; see `setpath`.", _macro_path)
context("$home", "The user's home folder.", lambda frame: str(Path.home()))
context("$version", "The version of Gifa that is followed, then that of gifalike.", _version)
context("$licence", "Always `free version`.", lambda frame: "free version")
context("$config_os", "The operating system.", lambda frame: sys.platform.upper())
context("$config_win", "Always `X Windows 11`, as in Gifa.", lambda frame: "X Windows 11")
context("$var_max", "A number of variables that is sure to fit.", lambda frame: 1_000_000)

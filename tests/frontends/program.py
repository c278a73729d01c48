"""Running gifalike as a program."""

import os
import subprocess
import sys
from pathlib import Path

import gifalike


def environment():
    return {**os.environ, "PYTHONPATH": str(Path(gifalike.__file__).parent.parent)}


def start(folder, *words, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", "gifalike", *words]
    return subprocess.Popen(command, cwd=folder, env=environment(), text=True, **pipes, **options)


def run(folder, *words, given="", **options):
    """Return the exit status, the output and the notices."""
    with start(folder, *words, **options) as process:
        output, notices = process.communicate(given, timeout=120)
    return process.returncode, output, notices

"""Looking at the current folder and its files, with no shell."""

import glob
from pathlib import Path

from gifalike.commands.files.common import reading
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import read_text, split_lines

_NOTE = "open note  fprint note hello  close note"
_LARGEST_SHOWN_BYTES = 2**26


def _pull_matches(args: Arguments, default: str = "") -> dict[str, Path]:
    """Take the rest of the line as names or patterns. Options, such as `-l`, are passed over."""
    words = []
    while args.more():
        words.append(args.text("file"))
    matches: dict[str, Path] = {}
    for word in [word for word in words if not word.startswith("-")] or default.split():
        path = args.interpreter.resolve(word)
        pattern = str(Path(word).expanduser()) if word.startswith("~/") else word
        # Path.glob would match hidden files, and refuses an absolute pattern.
        found = [word] if path.exists() else glob.glob(pattern, root_dir=args.interpreter.folder)  # noqa: PTH207
        if not found and words:
            args.interpreter.console.warn(f"there is no file {word}")
        matches |= {name: args.interpreter.resolve(name) for name in sorted(found)}
    return matches


@command("pwd", origin=Origin.MACRO, example="pwd")
def pwd(args: Arguments) -> None:
    """Print the current folder."""
    args.interpreter.console.say(str(args.interpreter.folder))


@command("ls PATTERN...", origin=Origin.MACRO, example=f"{_NOTE}  ls n*")
def ls(args: Arguments) -> None:
    """List files with their sizes in bytes. It takes the rest of the line."""
    is_whole_folder = not args.more()
    matches = _pull_matches(args, "*")
    if (
        not is_whole_folder
        and len(matches) == 1
        and (only := next(iter(matches.values()))).is_dir()
    ):
        matches = {path.name: path for path in sorted(only.glob("[!.]*"))}
    for name, path in matches.items():
        size = path.stat().st_size if path.is_file() else ""
        args.interpreter.console.say(f"{size:>12}  {name}{'/' * path.is_dir()}")


@command("rm PATTERN...", origin=Origin.MACRO, example="rm *.tmp")
def rm(args: Arguments) -> None:
    """Delete files, asking before each; with no terminal, none. It takes the rest of the line."""
    console = args.interpreter.console
    for name, path in _pull_matches(args).items():
        if path.is_dir():
            console.warn(f"{name} is a folder, and is kept")
        elif not console.interactive:
            console.warn(f"{name} is kept: there is no terminal to ask at")
        elif (console.ask(f"delete {name}? (y/n)") or "").strip().lower() in ("y", "yes"):
            path.unlink()


@command("more FILE", origin=Origin.MACRO, example=f"{_NOTE}  more note")
def more(args: Arguments) -> None:
    """Print a text file."""
    path = args.path()
    with reading(path):
        if path.stat().st_size > _LARGEST_SHOWN_BYTES or "\0" in (text := read_text(path)):
            raise GifaError("it is not text, or too long to print")
    args.interpreter.console.say("\n".join(split_lines(text)))

"""Printing, and reading and writing text files."""

from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.frame import Frame
from gifalike.language.printf import c_format
from gifalike.language.registry import Origin, command, function
from gifalike.language.values import as_shown
from gifalike.system.files import split_lines

_WRITE = "open notes.txt  fprint notes.txt 'first line'  close notes.txt"


@command("print TEXT", example="print ('half of 3 is'; 3 / 2)")
def print_(args: Arguments) -> None:
    """Print the value of one word as a line."""
    args.interpreter.console.say(as_shown(args.value("text")))


@command("message TEXT", example="message 'Line broadening, in Hz'")
def message(args: Arguments) -> None:
    """Set the question that is shown if the next `set x = $_` has to ask."""
    args.interpreter.question = as_shown(args.value("question"))


@command("alert TEXT", origin=Origin.MACRO, example="alert 'The fit is done'")
def alert(args: Arguments) -> None:
    """Print TEXT and, at a terminal, wait for Return."""
    console = args.interpreter.console
    console.say(as_shown(args.value("text")))
    if console.interactive:
        console.ask("Press Return to go on")


@command("open FILE", example=_WRITE)
def open_(args: Arguments) -> None:
    """Open a text file at its start, creating it if need be. `<FILE` reads its next line."""
    args.interpreter.text_files.open(args.path(), writable=True)


@command("open_read FILE", example=f"{_WRITE}\nopen_read notes.txt  print <notes.txt")
def open_read(args: Arguments) -> None:
    """Open a text file that exists, only to read it."""
    args.interpreter.text_files.open(args.path(), writable=False)


@command("close FILE", example=_WRITE)
def close(args: Arguments) -> None:
    """Close a text file."""
    args.interpreter.text_files.close(args.path())


@command("fprint FILE TEXT", example=_WRITE)
def fprint(args: Arguments) -> None:
    """Write a line to an open file, and cut off the rest of the file.

    So writing straight after `open` replaces a file, and writing after reading it all appends.
    """
    path, text = args.path(), args.text("text")
    args.interpreter.text_files[path].write_line(text)


@function("eof(file)")
def eof(frame: Frame, file: str) -> bool:
    """1 once a read has gone past the end of the open file."""
    return frame.interpreter.text_files[frame.interpreter.resolve(file.rstrip())].at_end


@command("printf FORMAT VALUE... *", origin=Origin.MACRO, example=r"printf '%6.2f Hz\n' 3.14159 *")
def printf(args: Arguments) -> None:
    """Print values by a format of the C language. It adds no newline."""
    args.interpreter.console.write(_formatted(args))


@command(
    "fprintf FILE FORMAT VALUE... *",
    origin=Origin.MACRO,
    example="open table.txt  fprintf table.txt '%3d %8.3f' 1 2.5 *  close table.txt",
)
def fprintf(args: Arguments) -> None:
    """Write values to an open file by a format of the C language, and end the line."""
    path, text = args.path(), _formatted(args)
    for line in split_lines(text + "\n"):
        args.interpreter.text_files[path].write_line(line.rstrip(" "))


@command(
    "sprintf FORMAT VALUE... *",
    origin=Origin.MACRO,
    example="sprintf 'run%03d.gs2' 7 *  print $returned",
)
def sprintf(args: Arguments) -> None:
    """Put values in `$returned`, by a format of the C language."""
    args.interpreter.returned = _formatted(args).partition("\n")[0].rstrip(" ")


def _formatted(args: Arguments) -> str:
    words: list[str] = []
    while args.more():
        if (word := args.text("value", "*")) == "*" and words:
            return c_format(words[0], words[1:])
        words.append(word)
    raise GifaError("the list of values must end with *", hint=f"write {args.command.usage}")

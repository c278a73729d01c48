"""The open pages of the plot commands, and their pens, colours and fonts."""

from __future__ import annotations

from contextlib import ExitStack
from pathlib import Path

from gifalike.engine.display import Layout
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.page import COLOURS, Font, Frame, Page
from gifalike.system.files import replacing

DEFAULT_FILE = "Gifa_Temp.Plot"


class Pages:
    def __init__(self) -> None:
        self.open: dict[Path, Page] = {}

    def page(self, path: Path) -> Page:
        """Return the page for a file, which the first call opens."""
        if path not in self.open:
            if path.is_dir():
                raise GifaError(f"cannot write {path}: it is a folder")
            if not path.parent.is_dir():
                raise GifaError(f"cannot write {path}: there is no folder {path.parent}")
            self.open[path] = Page()
        return self.open[path]

    def finish(self, path: Path) -> None:
        with replacing(path) as temporary:
            temporary.write_bytes(self.page(path).rendered(path.suffix))
        del self.open[path]

    def close(self) -> None:
        with ExitStack() as finishing:  # one page that cannot be saved must not cost the others
            for path in self.open:
                finishing.callback(self.finish, path)


def pull_destination(args: Arguments) -> Path:
    name = args.text("plot file", "*PL")
    if name.upper().startswith(("*S", "*PR")):
        raise GifaError(
            f"a plot goes to a file, not to {quoted(name)}", "write a name like map.pdf"
        )
    return args.interpreter.resolve(
        DEFAULT_FILE if name.upper().startswith("*PL") else name
    ).resolve()


def pull_page(engine: Engine, args: Arguments) -> Page:
    """Pull the last argument of a plot command. This opens the page, so refuse before it."""
    return engine.resource(Pages).page(pull_destination(args))


def frame_of(engine: Engine) -> Frame:
    layout = engine.state(Layout)
    # Anything longer is far off the largest sheet, and would overflow.
    return Frame(min(layout.cx, 1e5), min(layout.cy, 1e5), layout.offset, bool(layout.rotate))


def finish(engine: Engine, path: Path) -> None:
    engine.resource(Pages).finish(path)
    if path.name.startswith("Gifa_Temp"):
        engine.console.notice(f"the plot is in {path}, as PostScript")


@command("page FILE", example="examples/fid1d  plot fid.pdf  page fid.pdf")
def page(engine: Engine, args: Arguments) -> None:
    """Finish a page and write its file. Nothing is sent to a printer.

    The first plot command that names a file opens a page for it, and later ones add to it.
    A name that ends in .pdf, .svg, .png or .eps gives that format, and any other PostScript.
    `%` or `*PL` is Gifa_Temp.Plot. Pages that are still open are written at exit.
    """
    path = pull_destination(args)
    if path in engine.resource(Pages).open or not path.is_file():
        finish(engine, path)
    else:
        engine.console.notice(f"no page is open for {path.name}, so the file stays as it is")


@command("forget FILE", example="examples/fid1d  plot fid.ps  forget fid.ps")
def forget(engine: Engine, args: Arguments) -> None:
    """Close a page, if it is open. What was drawn is saved, as by `page`."""
    path = pull_destination(args)
    if path in engine.resource(Pages).open:
        finish(engine, path)


@command("pen STYLE FILE", example="pen 2 a.ps")
def pen(engine: Engine, args: Arguments) -> None:
    """Set a page's lines: 1 solid, 2 long dashes, 3 short dashes, 4 dash-dot; 5 to 8 thick."""
    number = args.integer("pen", 1, low=1, high=8)
    pull_page(engine, args).pen = number


@command("pcolor COLOUR FILE", example="pcolor 6 a.ps")
def pcolor(engine: Engine, args: Arguments) -> None:
    """Set a page's colour: 1 to 8 are black, red, yellow, green, cyan, blue, purple and white."""
    number = args.integer("colour", 1, low=1, high=8)
    pull_page(engine, args).colour = COLOURS[number - 1]


@command("setfont NAME POINTS FILE", origin=Origin.MACRO, example="setfont Times-Bold 9 a.ps")
def setfont(engine: Engine, args: Arguments) -> None:
    """Set the font of the text that follows on a page: Helvetica, Times, Courier or their kin."""
    font = Font(args.text("font", "Helvetica"), args.real("size", 7, low=1, high=500))
    if engine.state(Layout).plotter != "postscript":
        raise GifaError("HP-GL has no fonts", hint="write plotter postscript")
    pull_page(engine, args).font = font

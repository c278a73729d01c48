"""The switches and colours of Gifa's display."""

from gifalike.commands.settings import setting
from gifalike.engine.display import Screen
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context

PATTERNS = ("+", "x", "*", "s", "d", "o", "b")

for _name, _help in (
    ("refmacro", "Let `ref` redraw the window within macros (1), or only at the prompt (0)."),
    ("refspectra", "Accepted for old macros: the window always draws the data."),
    ("refpeaks", "Draw the peak table in the window (1), or not (0)."),
    ("clear", "Erase the window before each drawing (1), or superimpose (0)."),
    ("ccolor", "Accepted for old macros: the window always colours contours by their sign."),
):
    setting(f"{_name} 0|1", _help, Screen, _name, allowed=(0, 1), example=f"{_name} 1")

setting(
    "scolor COLOUR",
    "Set the colour of `showline` and its kin: 1 to 8 are white, red, yellow, green, cyan, blue,\n"
    "purple and black. The window is white, so white and black change places.",
    Screen, "scolor", low=1, high=8, example="scolor 4",
)  # fmt: skip


def _declare_colour(name: str, what: str) -> None:
    @command(
        f"{name} COLOUR WINDOW",
        example=f"{name} 3 1",
        help=f"Set `${name}`, the colour of Gifa's {what}. The window keeps its own colours.",
    )
    def colour(engine: Engine, args: Arguments) -> None:
        screen = engine.state(Screen)
        number = args.integer("colour", getattr(screen, name), low=1, high=8)
        args.integer("window", 1)
        setattr(screen, name, number)

    context(
        f"${name}",
        f"The value set by `{name}`.",
        lambda engine: getattr(engine.state(Screen), name),
    )


_declare_colour("color", "traces")
_declare_colour("bcolor", "background")


@command("axis none|f1|f2|f12", example="axis f2")
def axis(engine: Engine, args: Arguments) -> None:
    """Choose the rulers of the window."""
    screen = engine.state(Screen)
    screen.axis = args.keyword("rulers", ("NONE", "F1", "F2", "F12"), screen.axis)


def pull_pattern(args: Arguments, default: str) -> str:
    word = args.text("shape", default)
    if word[:1].lower() not in PATTERNS:
        raise GifaError(f"the shape must be one of {' '.join(PATTERNS)}, not {quoted(word)}")
    return word[0].lower()


@command("pkpattern +|x|*|s|d|o|b", example="pkpattern x")
def pkpattern(engine: Engine, args: Arguments) -> None:
    """Choose the marker of peaks: plus, cross, star, square, diamond, circle or box."""
    screen = engine.state(Screen)
    screen.pattern = pull_pattern(args, screen.pattern)


context("$axis", "The rulers chosen by `axis`.", lambda engine: engine.state(Screen).axis)
context("$pkpattern", "The marker of peaks.", lambda engine: engine.state(Screen).pattern)

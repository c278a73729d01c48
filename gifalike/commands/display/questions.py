"""The standard macros that ask for the settings of the display and of plots."""

from gifalike.commands.display.windows import switch
from gifalike.engine.display import Scaling
from gifalike.engine.engine import Engine
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command

_LEVELS = ("scale", "sign", "level", "loga")


def _ask_for(engine: Engine, args: Arguments, names: tuple[str, ...]) -> None:
    """Run each command with no argument, so that it asks and offers its present value."""
    if engine.console.interactive:
        with engine.transaction():
            for name in names:
                engine.console.notice(name)
                args.interpreter.run_typed(name)


def _declare(name: str, commands: tuple[str, ...]) -> None:
    help = f"At a terminal, ask for {', '.join(f'`{each}`' for each in commands)}."

    @command(name, origin=Origin.MACRO, example=name, help=help)
    def ask(engine: Engine, args: Arguments) -> None:
        _ask_for(engine, args, commands)


_declare("disp?", (*_LEVELS, "vheight"))
_declare("plot?", ("cx", "cy", "plotoffset", "rotate", "plotaxis?"))
_declare("disp3d?", ("axis3d", "alpha", "beta", "gama", "scale3d", "znot", "offset3d"))


def pull_sign(args: Arguments) -> int:
    """Pull `positive`, `negative`, `both` or a number; only the first word of a choice counts."""
    signs = {"positive": 1, "negative": -1, "both": 0, "1": 1, "-1": -1, "0": 0}
    word = [*args.text("sign", "both").split(), ""][0]
    return signs[Options({"sign": word}).keyword("sign", tuple(signs))]


@command(
    "dispcont on|off on|off SIGN SCALE LEVEL LOGA",
    origin=Origin.MACRO,
    example="dispcont off on both 2 10 1.4",
)
def dispcont(engine: Engine, args: Arguments) -> None:
    """Switch `disp2d` and `cdisp2d`, then set the contours; with no argument, ask for those.

    SIGN is positive, negative or both.
    """
    if not args.more():
        return _ask_for(engine, args, _LEVELS)
    density, contour = (args.keyword(what, ("on", "off")) == "on" for what in ("image", "contours"))
    sign, scaling = pull_sign(args), engine.state(Scaling)
    scale = args.real("scale", scaling.scale)
    level = args.integer("number of levels", scaling.level, low=1, high=64)
    scaling.loga = args.real("ratio", scaling.loga, low=1)
    scaling.sign, scaling.scale, scaling.level = sign, scale, level
    return switch(engine, args, disp2d=int(density), cdisp2d=int(contour))

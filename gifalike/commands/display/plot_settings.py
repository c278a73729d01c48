"""The levels of a drawing, and the geometry of Gifa's plots."""

from gifalike.commands import pull
from gifalike.commands.buffers.shape import pull_unit
from gifalike.commands.settings import setting
from gifalike.engine.display import Layout, Perspective, Scaling, Stacking
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context

setting(
    "scale FACTOR",
    "Magnify plots. The lowest contour of `plot` is at `$absmax` / (32 `$scale`).",
    Scaling, "scale", example="scale (% * 2)",
)  # fmt: skip
setting(
    "level COUNT", "Set the number of contour levels of each sign, from 1 to 64.",
    Scaling, "level", low=1, high=64, example="level 12",
)  # fmt: skip
setting(
    "loga RATIO", "Set the ratio between contour levels; 1 means equal steps.",
    Scaling, "loga", low=1, example="loga 1.4",
)  # fmt: skip
setting(
    "sign 1|-1|0", "Draw positive contours (1), negative ones (-1) or both (0).",
    Scaling, "sign", allowed=(1, -1, 0), example="sign 1",
)  # fmt: skip
setting(
    "vheight FRACTION", "Set the height of the zero line in the frame of a 1D plot.",
    Scaling, "vheight", example="vheight 0.1",
)  # fmt: skip
setting(
    "rotate 0|1", "Turn plots a quarter turn clockwise on the sheet (1), or not (0).",
    Layout, "rotate", allowed=(0, 1), has_context=False, example="rotate 1",
)  # fmt: skip
setting(
    "stskip ROWS", "Make `stpl` draw only one row in so many.",
    Stacking, "stskip", low=1, has_context=False, example="stskip 2",
)  # fmt: skip
setting(
    "stshift POINTS", "Set how far `stpl` moves each trace to the right of the one before.",
    Stacking, "stshift", has_context=False, example="stshift 1",
)  # fmt: skip
setting(
    "stskew SLOPE", "Make the traces of `stpl` slope down by so many cm per cm.",
    Stacking, "stskew", has_context=False, example="stskew 0.1",
)  # fmt: skip
setting(
    "scale3d FACTOR", "Set the size of the drawing of `plot3d`.",
    Perspective, "scale3d", example="scale3d 0.7",
)  # fmt: skip
setting(
    "znot DISTANCE", "Set the viewing distance of `plot3d`, in cm; far means no perspective.",
    Perspective, "znot", example="znot 50",
)  # fmt: skip
for _name, _about in (("alpha", "z"), ("beta", "y"), ("gama", "x")):
    setting(
        f"{_name} DEGREES", f"Turn the box of `plot3d` about {_about}.",
        Perspective, _name, example=f"{_name} 30",
    )  # fmt: skip


def _declare_side(name: str, what: str) -> None:
    @command(f"{name} CM", example=f"{name} 12", help=f"Set the {what}, in cm.")
    def side(engine: Engine, args: Arguments) -> None:
        layout = engine.state(Layout)
        setattr(layout, name, args.positive("length", getattr(layout, name)))

    context(f"${name}", f"The {what}, in cm.", lambda engine: getattr(engine.state(Layout), name))


_declare_side("cx", "width of the frame of a plot")
_declare_side("cy", "height of the frame of a plot")
_declare_side("cz", "depth of the box of `plot3d`")


@command("plotoffset X Y", example="plotoffset 2 3")
def plotoffset(engine: Engine, args: Arguments) -> None:
    """Place the lower left corner of the frame on the sheet, in cm."""
    layout = engine.state(Layout)
    layout.offset = (args.real("x", layout.offset[0]), args.real("y", layout.offset[1]))


@command("plotter postscript|HPGL", example="plotter postscript")
def plotter(engine: Engine, args: Arguments) -> None:
    """Set `$config_plot`. It is the ending of a file's name that chooses its format."""
    layout = engine.state(Layout)
    name = args.text("plotter", layout.plotter)
    if name[:1] not in ("p", "H"):
        raise GifaError(f"the plotter must be postscript or HPGL, not {quoted(name)}")
    layout.plotter = "postscript" if name[0] == "p" else "HP-GL"


@command("plotaxis? UNIT DX DY", example="plotaxis? ppm 1 10")
def ruler_settings(engine: Engine, args: Arguments) -> None:
    """Set the unit of `plotaxis` and `grid`, and the horizontal and vertical spacing of labels."""
    layout = engine.state(Layout)
    unit = pull_unit(args, layout.ruler_unit)
    across = args.real("horizontal spacing", layout.ruler_steps[0])
    upward = args.real("vertical spacing", layout.ruler_steps[1])
    if not (across and upward):
        raise GifaError("the spacing of labels cannot be 0")
    layout.ruler_unit, layout.ruler_steps = unit, (across, upward)


@command("stdy CM", example="stdy 0.3")
def stdy(engine: Engine, args: Arguments) -> None:
    """Set how far `stpl` raises each trace above the one before."""
    stacking = engine.state(Stacking)
    stacking.stdy = args.real("step", stacking.stdy, high=engine.state(Layout).cy)


@command("stpl? CX CY SCALE STDY STSKIP STSHIFT STSKEW", example="stpl? 14 3 2 0.4 1 0.5 0")
def stacking_settings(engine: Engine, args: Arguments) -> None:
    """Set all that `stpl` depends on."""
    layout, scaling, stacking = engine.state(Layout), engine.state(Scaling), engine.state(Stacking)
    with engine.transaction():
        layout.cx, layout.cy = args.positive("cx", layout.cx), args.positive("cy", layout.cy)
        scaling.scale = args.real("scale", scaling.scale)
        stacking.stdy = args.real("stdy", stacking.stdy, high=layout.cy)
        stacking.stskip = args.integer("stskip", stacking.stskip, low=1)
        stacking.stshift = args.real("stshift", stacking.stshift)
        stacking.stskew = args.real("stskew", stacking.stskew)


def _axis_word(engine: Engine) -> str:
    return "F" + "".join(str(number + 1) for number in engine.state(Perspective).axes)


@command("axis3d AXES", example="axis3d f23")
def axis3d(engine: Engine, args: Arguments) -> None:
    """Make `plot3d` contour the planes at right angles to each of these axes."""
    engine.state(Perspective).axes = tuple(pull.axes(args, 3, (None, _axis_word(engine))))


@command("offset3d X Y Z", example="offset3d 0.1 0.2 0.3")
def offset3d(engine: Engine, args: Arguments) -> None:
    """Place the origin of the box of `plot3d`, in fractions of the view."""
    view = engine.state(Perspective)
    x, y, z = (args.real(name, now) for name, now in zip("xyz", view.offset, strict=True))
    view.offset = (x, y, z)


context("$axis3d", "The axes set by `axis3d`.", _axis_word)
context(
    "$offset3d[i]", "The values set by `offset3d`.", lambda engine: engine.state(Perspective).offset
)
context(
    "$plotoffset[i]", "The values set by `plotoffset`.", lambda engine: engine.state(Layout).offset
)
context(
    "$plotaxis[i]",
    "The unit and the two spacings set by `plotaxis?`.",
    lambda engine: (engine.state(Layout).ruler_unit, *engine.state(Layout).ruler_steps),
)
context("$config_plot", "The name set by `plotter`.", lambda engine: engine.state(Layout).plotter)

"""The point stack."""

from gifalike.commands import require
from gifalike.engine.engine import Engine
from gifalike.engine.points import DEEPEST, Point, Points
from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context


@command("point_input {F1} F2", example="dim 2 point_input 3 5.5")
def point_input(engine: Engine, args: Arguments) -> None:
    """Overwrite the newest point of the point stack, or make the first one."""
    require.dim(engine, 1, 2)
    points = engine.state(Points)
    present = points.stack[0] if points.stack else Point(1.0)
    y = args.real("index on F1", present.y) if engine.dim == 2 else 1.0
    points.overwrite(Point(args.real("index on F2" if engine.dim == 2 else "index", present.x), y))


@command("point_push", example="dim 1 point_input 3 point_push")
def point_push(engine: Engine, args: Arguments) -> None:
    """Duplicate the newest point of the point stack."""
    points = engine.state(Points)
    if not points.stack:
        raise GifaError("the point stack is empty", hint="enter a point with point_input")
    if len(points.stack) == DEEPEST:
        raise GifaError(f"the point stack is full: it holds {DEEPEST} points")
    points.push(points.stack[0])


@command("point_pop", example="point_pop")
def point_pop(engine: Engine, args: Arguments) -> None:
    """Drop the newest point of the point stack, if there is one."""
    points = engine.state(Points)
    points.stack = points.stack[1:]


@command("point_clear", example="point_clear")
def point_clear(engine: Engine, args: Arguments) -> None:
    """Empty the point stack."""
    engine.state(Points).stack = ()


@command("point_dump", origin=Origin.MACRO, example="dim 1 point_input 3 point_dump")
def point_dump(engine: Engine, args: Arguments) -> None:
    """Print the point stack, the newest point first."""
    stack = engine.state(Points).stack
    lines = [f"point {n}: x {point.x:g}, y {point.y:g}" for n, point in enumerate(stack, 1)]
    engine.console.say("\n".join(lines) or "The point stack is empty.")


context("$npoint", "The depth of the point stack.", lambda engine: len(engine.state(Points).stack))
context(
    "$pointx[i]",
    "The index on F2 of each point of the stack; 1 is the newest.",
    lambda engine: [point.x for point in engine.state(Points).stack],
)
context(
    "$pointy[i]",
    "The index on F1 of each point of the stack; 1 is the newest.",
    lambda engine: [point.y for point in engine.state(Points).stack],
)
context(
    "$button",
    "The mouse button last used: 1 left, 2 middle, 3 right.",
    lambda engine: engine.state(Points).button,
)
context(
    "$zone[i]",
    "The rectangle last chosen with the mouse: F1 low, F2 low, F1 high, F2 high.",
    lambda engine: engine.state(Points).zone,
)

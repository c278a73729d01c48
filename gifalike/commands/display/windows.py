"""Opening, closing and refreshing the window."""

from gifalike.commands.settings import setting
from gifalike.engine.display import Screen
from gifalike.engine.engine import Engine
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context

for _name in ("disp1d", "disp2d", "cdisp2d", "disp3d"):
    setting(f"{_name} 0|1", "Switch a view.", Screen, _name, allowed=(0, 1), example=f"{_name} 0")


@command("ref", example="ref")
def ref(engine: Engine, args: Arguments) -> None:
    """Ask for the window to be redrawn."""


@command("unref", example="unref")
def unref(engine: Engine, args: Arguments) -> None:
    """Cancel the redrawing that is due."""


context("$config_graph", "1 if a window can be opened.", lambda engine: 0)

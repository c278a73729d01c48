"""Opening, closing and refreshing the window."""

from __future__ import annotations

from gifalike.commands.display import live
from gifalike.commands.display.scenes import erase_overlays
from gifalike.data.dataset import Dataset
from gifalike.engine.display import Layout, Screen
from gifalike.engine.engine import Engine
from gifalike.engine.joined import Joined
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command, context

_VIEWS = {
    "disp1d": "Ask for the window (1), or give it up (0). It is open while any of `disp1d`, "
    "`disp2d`,\n`cdisp2d` and `disp3d` is 1, and always shows the current buffer.",
    "disp2d": "As `disp1d`. With `cdisp2d 0`, the window shows a map as an image.",
    "cdisp2d": "As `disp1d`. The window shows a map as contours.",
    "disp3d": "As `disp1d`. The window shows 3D data as three projections.",
}


def outcome_of(engine: Engine, args: Arguments, line: str) -> Dataset:
    """Return what a line of commands would make of the data, and change nothing."""
    before = engine.snapshot()
    try:
        args.interpreter.run_typed(line)
        return engine.current
    finally:
        engine.restore(before)


def refresh_if_due(engine: Engine, args: Arguments) -> None:
    """Refresh, unless this is within a macro and `refmacro` is 0."""
    if args.frame.caller is None or engine.state(Screen).refmacro:
        live.refresh(engine)


def switch(engine: Engine, args: Arguments, **switches: int) -> None:
    vars(engine.state(Screen)).update(switches)
    if any(switches.values()) and live.wants_window(engine):
        engine.resource(live.Live).dismissed = False
    refresh_if_due(engine, args)


def _pull_switch(engine: Engine, args: Arguments, name: str) -> int:
    return args.choice("switch", (0, 1), getattr(engine.state(Screen), name))


def _pull_geometry(engine: Engine, args: Arguments) -> None:
    layout = engine.state(Layout)
    for what, default in (("width", layout.cx), ("height", layout.cy), ("x", 1), ("y", 1)):
        args.real(what, default)


def _declare_view(name: str) -> None:
    @command(f"{name} 0|1", example=f"{name} 1", help=_VIEWS[name])
    def view(engine: Engine, args: Arguments) -> None:
        switch(engine, args, **{name: _pull_switch(engine, args, name)})

    context(
        f"${name}",
        f"The value set by `{name}`.",
        lambda engine: getattr(engine.state(Screen), name),
    )


def _declare_sized_view(name: str) -> None:
    @command(
        f"{name}sz 0|1 WIDTH HEIGHT X Y",
        example=f"{name}sz 1 12 8 1 1",
        help=f"As `{name}`. The size and the place are left to the mouse.",
    )
    def sized_view(engine: Engine, args: Arguments) -> None:
        value = _pull_switch(engine, args, name)
        _pull_geometry(engine, args)
        switch(engine, args, **{name: value})


def _declare_pair(name: str, other: str) -> None:
    @command(
        f"{name} 0|1", origin=Origin.MACRO, example=f"{name} 0", help=f"Set `disp1d` and `{other}`."
    )
    def pair(engine: Engine, args: Arguments) -> None:
        value = _pull_switch(engine, args, "disp1d")
        switch(engine, args, disp1d=value, **{other: value})


def _declare_panel(name: str, what: str) -> None:
    @command(f"{name} 0|1", example=f"{name} 0", help=f"Accepted for old macros: it opened {what}.")
    def panel(engine: Engine, args: Arguments) -> None:
        args.integer("switch", 0)


for _name in _VIEWS:
    _declare_view(_name)
_declare_sized_view("disp1d")
_declare_sized_view("cdisp2d")
_declare_pair("disp", "disp2d")
_declare_pair("cdisp", "cdisp2d")
_declare_panel("zm", "the zoom panel, whose work\nthe window's toolbar does")
_declare_panel("check3d", "a panel to turn 3D contours")


@command("ref", aliases=("ref3d",), example="ref")
def ref(engine: Engine, args: Arguments) -> None:
    """Redraw the window without its overlays. At the prompt, reopen it if it was closed."""
    erase_overlays(engine)
    state = engine.resource(live.Live)
    state.unwanted = None
    if args.frame.caller is None:
        state.dismissed = False
    refresh_if_due(engine, args)


@command("unref", example="unref")
def unref(engine: Engine, args: Arguments) -> None:
    """Leave the window as it is after this line."""
    live.cancel_refresh(engine)


@command("freeze WINDOW", example="freeze 1")
def freeze(engine: Engine, args: Arguments) -> None:
    """Keep a copy of the view in a second window."""
    args.integer("window", 1)
    if live.wants_window(engine) and (copy := live.new_window(engine)):
        engine.resource(live.Live).copies.append(copy)
        live.draw_in(engine, copy)


@command("open_view NAME WIDTH HEIGHT X Y", example="open_view strip 5 12 1 1")
def open_view(engine: Engine, args: Arguments) -> None:
    """Accepted for old macros: it makes the global `$view[NAME]`, but no extra window."""
    name = args.text("name")
    _pull_geometry(engine, args)
    args.interpreter.globals.assign("view", name.upper(), name)


@command("close_view NAME", example="open_view strip 5 12 1 1  close_view strip")
def close_view(engine: Engine, args: Arguments) -> None:
    """Remove the global `$view[NAME]`."""
    args.interpreter.globals.table("view", "").pop(args.text("name").upper(), None)


@command("close_all_view", origin=Origin.MACRO, example="close_all_view")
def close_all_view(engine: Engine, args: Arguments) -> None:
    """Remove every entry of the global `$view[]`."""
    args.interpreter.globals.table("view", "").clear()


@command("disp_view NAME 1D|2D {AXIS INDEX} LIMITS...", example="disp_view strip 1D 9 7")
def disp_view(engine: Engine, args: Arguments) -> None:
    """Accepted for old macros: it drew a part of the joined file in an extra window."""
    args.text("name")
    is_map = args.keyword("kind", ("1D", "2D")) == "2D"
    if not is_map and len(engine.state(Joined).shape) == 2:
        args.text("axis", "F2")
        args.value("index", 1)
    for _ in range(4 if is_map else 2):
        args.value("limit in ppm", 0)
    if live.wants_window(engine):
        engine.console.notice("extra views are not drawn; read the file, or overlay it with showc")


context(
    "$config_graph",
    "1 if a window can be opened; 0 in a batch run.",
    lambda engine: int(engine.resource(live.Live).allowed),
)


def _absmax(engine: Engine) -> float:
    if engine.state(Screen).refmacro:  # Gifa has redrawn after each line, which finds it
        live.find_reference(engine)
    return engine.absmax[engine.dim]


context("$absmax", "The display reference of this dim; 0 until a drawing finds it.", _absmax)

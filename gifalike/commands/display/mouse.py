"""The commands that wait for the mouse."""

from __future__ import annotations

import numpy as np

from gifalike.commands import require
from gifalike.commands.display import live
from gifalike.commands.display.scenes import scene_of
from gifalike.commands.display.windows import outcome_of
from gifalike.engine.engine import Engine
from gifalike.engine.points import Points
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


@command("monopoint", example="monopoint")
def monopoint(engine: Engine, args: Arguments) -> None:
    """Wait for a click, and make it the newest point of the point stack.

    With no window, `$button` becomes 3, which ends the usual loops.
    """
    advice = "point_input enters a point, and savefig FILE saves the view"
    point = live.wait_for_click(engine) if live.wants_window(engine, advice) else None
    if point is None:
        engine.state(Points).button = 3
    else:
        engine.state(Points).overwrite(point)


@command("ph", example="examples/fid1d  ft ph")
def ph(engine: Engine, args: Arguments) -> None:
    """Phase a complex 1D spectrum with sliders.

    Click on a line to move the pivot there; scroll to magnify. Apply, or Return, runs `phase`
    and prints it. Cancel, or Escape, changes nothing.
    """
    if not engine.resource(live.Live).allowed:
        advice = "try values with phase P0 P1, and look with savefig FILE"
        return engine.console.notice(f"there is no window here, so nothing is phased; {advice}")
    from gifalike.plotting.phase_panel import PhasePanel

    require.complex(require.dim(engine, 1), 0)
    (ruler,) = scene_of(engine).rulers

    def phased(zero: float, first: float) -> np.ndarray:
        return outcome_of(engine, args, f"phase {zero} {first}").real_part()

    if (window := live.new_window(engine)) is None:
        return None
    try:
        panel = window.show("gifalike: phase", lambda figure: PhasePanel(figure, ruler, phased))
        window.on("button_press_event", panel.clicked)
        window.on("scroll_event", panel.scrolled)
        window.on("key_press_event", panel.key_pressed)
        window.wait_until(lambda: panel.verdict)
    finally:
        window.close()
    if panel.verdict == "apply":
        line = "phase {:g} {:g}".format(*panel.phases)
        args.interpreter.run_typed(line)
        args.frame.note_replacement("ph", line)
        engine.console.say(line)
    return None

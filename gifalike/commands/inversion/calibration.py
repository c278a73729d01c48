"""Setting up the damping axis for diffusion measurements."""

import numpy as np

from gifalike.commands.files.common import reading
from gifalike.commands.inversion.damping import set_factor
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError, listed, quoted
from gifalike.formats import number_text
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.language.values import as_number
from gifalike.system.files import read_text

# In 1e8 rad/s/T, rounded as in Gifa so that old calibrations are reproduced.
_GYROMAGNETIC_RATIOS = {
    "1H": 2.675,
    "2H": 0.411,
    "13C": 0.673,
    "15N": -0.271,
    "17O": -0.363,
    "19F": 2.517,
    "31P": 1.083,
}


def _ask(engine: Engine, question: str, default: str | None = None) -> str:
    """As in any form, no answer means the default."""
    if not (answer := (engine.console.ask(question, default) or "").strip() or default):
        raise GifaError(f"an answer is missing: {question}")
    return answer


def _mean_of_shape(engine: Engine, args: Arguments) -> float:
    path = args.interpreter.resolve(_ask(engine, "file with the values of the gradient's shape"))
    with reading(path):
        return float(number_text.column(read_text(path), engine.console.notice).mean())


@command(
    "calibdosy SEQUENCE NUCLEUS PULSE DELAY GRADIENT SHAPE {TAU}",
    origin=Origin.MACRO,
    example="calibdosy LED 1H 0.002 0.1 0.5 Square",
)
def calibdosy(engine: Engine, args: Arguments) -> None:
    """Set `dfactor` so that a damping is a diffusion coefficient in µm²/s.

    TAB must hold the squares of the gradient settings, and GRADIENT is in G/cm at setting 1.
    The gradient PULSE, the diffusion DELAY and TAU are in seconds. Any SEQUENCE but LED, such as
    Bipolar_pulse_LED, takes TAU, and PULSE is then each half of a pair. Any SHAPE but Square
    asks for a file of gradient values, whose mean multiplies GRADIENT.

    As in Gifa, the diffusion time is DELAY - PULSE/3 + TAU/2, with PULSE doubled if bipolar.
    """
    is_bipolar, nucleus = args.text("sequence", "LED").upper() != "LED", args.text("nucleus", "1H")
    pulse_s = args.positive("length of the gradient pulse") * (2 if is_bipolar else 1)
    delay_s, gradient = args.positive("diffusion delay"), args.real("gradient")
    is_square = args.text("shape", "Square").upper() == "SQUARE"
    time_s = delay_s - pulse_s / 3 + (args.real("tau") / 2 if is_bipolar else 0)
    if nucleus.upper() not in _GYROMAGNETIC_RATIOS:
        raise GifaError(
            f"the nucleus must be {listed(_GYROMAGNETIC_RATIOS)}, not {quoted(nucleus)}"
        )
    gradient *= 1 if is_square else _mean_of_shape(engine, args)
    area = _GYROMAGNETIC_RATIOS[nucleus.upper()] * gradient * pulse_s
    if not area * area * time_s > 0:
        raise GifaError(
            "the gradient must not be 0, and the delay must exceed a third of the pulse"
        )
    set_factor(engine, 1 / (area * area * time_s))  # the powers of ten of the units cancel


@command("dosy_setup", origin=Origin.MACRO, example="examples/decay  dosy_setup")
def dosy_setup(engine: Engine, args: Arguments) -> None:
    """Ask for the ends of the damping axis, offering a range that suits the sampling.

    It also applies the preset `gifa` with `algo 11`, which is only stored.
    """
    if _ask(engine, "sampling (tabulated or regular)", "tabulated").lower().startswith("r"):
        width_hz, size = engine.current.axes[0].width_hz, engine.current.shape[0]
        rates = np.array([0.2 * width_hz / size, 20 * width_hz])
    else:
        tab = engine.state(SideBuffers).tab
        rates = np.array([0.1, 10]) / tab[[-1, min(1, len(tab) - 1)]]
    offered = rates * engine.state(Damping).factor
    low, high = (
        as_number(_ask(engine, what, f"{value:.4g}"))
        for what, value in zip(("dmin", "dmax"), offered, strict=True)
    )
    with engine.transaction():
        commands = f"gifa  algo 11  dmin {low!r}  dmax {high!r}"
        args.interpreter.run_as_macro(commands, "dosy_setup", args.frame)
    engine.console.notice(f"the damping axis runs from {low:g} to {high:g}")

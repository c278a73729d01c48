"""The settings of maximum entropy. Most steered Gifa's iteration, and are only stored."""

from gifalike.commands.files.headers import set_keys_and_close
from gifalike.commands.settings import setting
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.inversion import Inversion, Tuning
from gifalike.engine.side_buffers import SideBuffers
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_ONLY_STORED = "It is only stored: the solver needs no tuning, and always runs to convergence."
_WITH_CONTEXT = ("algo", "lambda", "lambsp", "lambcont", "ndisp")

for _usage, _what in (
    ("algo CODE", "Choose Gifa's algorithm for maximum entropy."),
    ("lambda VALUE", "Set Gifa's first weight of the misfit; a run leaves its last one here."),
    ("lambsp SPEED", "Set how fast Gifa raises `lambda`."),
    ("lambcont 0|1|2|3", "Choose how Gifa controls `lambda`; 0 keeps it fixed."),
    ("ndisp COUNT", "Set how often Gifa displays the iteration."),
    ("overit 0|1", "Let Gifa iterate on below the noise."),
    ("step SIZE", "Set Gifa's step."),
    ("stepmax SIZE", "Set Gifa's largest step."),
    ("increm VALUE", "Set Gifa's increment of `lambda`."),
    ("ivalue VALUE", "Set the level of Gifa's starting spectrum."),
    ("explim VALUE", "Set Gifa's limit on exponentials."),
    ("escale FACTOR", "Set Gifa's scale of the entropy."),
    ("output LEVEL", "Set how much Gifa prints while it iterates."),
):
    _name = _usage.split()[0]
    setting(
        _usage,
        f"{_what}\n\n{_ONLY_STORED}",
        Tuning,
        "multiplier" if _name == "lambda" else _name,
        example=f"{_name} 1",
        allowed=(0, 1, 2, 3) if _name == "lambcont" else (),
        has_context=_name in _WITH_CONTEXT,
    )

setting(
    "nchannel COUNT",
    "Set how many spectra `maxent` rebuilds at once, each with its own part of FILTER.",
    SideBuffers,
    "channels",
    example="nchannel 2",
    low=1,
    high=2**20,
)


@command("sumcons 0|1", example="examples/fid1d  sumcons 1  sumcons 0")
def sumcons(engine: Engine, args: Arguments) -> None:
    """With 1, set the first value of the data to 0, so that `maxent` draws the sum towards 0.

    That value is then neither filtered nor masked. Going back to 0 restores it.
    """
    state, first = engine.state(Inversion), (0,) * engine.dim
    wanted = args.choice("switch", (0, 1), state.hidden_value is not None)
    if wanted and state.hidden_value is None:
        state.hidden_value = float(engine.current.values[first])
        engine.write(first, 0.0)
    elif not wanted and state.hidden_value is not None:
        engine.write(first, state.hidden_value)
        state.hidden_value = None


@command(
    "write_param_maxent FILE",
    origin=Origin.MACRO,
    example="examples/fid1d  write fid.gf1  write_param_maxent fid.gf1",
)
def write_param_maxent(engine: Engine, args: Arguments) -> None:
    """Put `Iter`, `Chi2`, `Algo`, `Lambsp` and `Lambcont` in the header of a standard file."""
    fitting, tuning = engine.state(Fitting), engine.state(Tuning)
    values = {
        "Iter": fitting.iterations,
        "Chi2": fitting.chi2,
        "Algo": tuning.algo,
        "Lambsp": tuning.lambsp,
        "Lambcont": tuning.lambcont,
    }
    keys = {key: f"{value:.10g}" for key, value in values.items()}
    set_keys_and_close(engine, args, args.path(), keys)

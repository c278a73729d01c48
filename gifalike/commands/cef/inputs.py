"""The options that describe the apparatus and the proteins, and the limits that they must keep."""

from typing import NamedTuple

import numpy as np

from gifalike.commands.options import matched_lists
from gifalike.data.result import Quantity
from gifalike.errors import GifaError
from gifalike.kernels import cef
from gifalike.kernels.cef import Stage
from gifalike.language.arguments import Options

NOTE = Quantity("note", "an idealised estimate, from a model not checked against experiment")
SPECIES_OPTIONS = "[mobility=LIST] [k=LIST] [mobile_share=LIST] [void=SHARE] [feed=LIST] [target=N]"
STAGE_OPTIONS = (
    "[flow=ML/MIN] [bleed=ML/MIN] [area=CM2] [thickness=CM] [dispersion=CM2/MIN] "
    "[conductivity=S/CM] [solubility=G/L]"
)
MOST_SPECIES = 20
SMALLEST, LARGEST = 1e-12, 1e9  # of any quantity, in the units used here

_EXAMPLE = Stage(28, 15, 1, 1, 0.005, 60, 60)
_HOT_KELVIN = 10


class Species(NamedTuple):
    pulls: np.ndarray
    feeds: np.ndarray
    target: int


def physical(
    name: str, values: np.typing.ArrayLike, *, zero: bool = False, most: float = LARGEST
) -> np.ndarray:
    """Return values that are above 0, or with `zero` at least 0, and at most `most`."""
    values = np.atleast_1d(np.asarray(values, dtype=float))
    for value in values:
        if value < 0 or (value == 0 and not zero):
            raise GifaError(
                f"the {name} must be {'at least' if zero else 'above'} 0, not {value:g}"
            )
        if value and not SMALLEST <= value <= most:
            limit = f"at most {most:g}" if value > most else f"at least {SMALLEST:g}"
            raise GifaError(f"the {name} must be {limit}, not {value:g}")
    return values


def optional(options: Options, name: str) -> float | None:
    return float(physical(name, options.real(name, 0.0))[0]) if name in options else None


def species_of(options: Options) -> Species:
    if ("mobility" in options) == ("k" in options):
        raise GifaError(
            "give either mobility= or k=, with a value for each protein",
            hint="cefcalibrate finds k from measured thresholds, which is the surer way",
        )
    if "k" in options:
        if "mobile_share" in options or "void" in options:
            raise GifaError("k= already allows for mobile_share= and void=")
        constants, feeds = matched_lists(options, "proteins", k=None, feed=1.0)
        physical("size of k", np.abs(constants))
        pulls = 1 / constants
    else:
        mobilities, shares, feeds = matched_lists(
            options, "proteins", mobility=None, mobile_share=0.5, feed=1.0
        )
        physical("size of a mobility", np.abs(mobilities), zero=True, most=1)
        void = physical("void", options.real("void", 0.4), most=1)[0]
        pulls = cef.pull_of(mobilities, physical("mobile_share", shares, most=1), void)
    if len(pulls) > MOST_SPECIES:
        raise GifaError(f"there are {len(pulls)} proteins, and the limit is {MOST_SPECIES}")
    middle = int(np.argsort(-pulls, kind="stable")[(len(pulls) - 1) // 2])
    target = options.integer("target", middle + 1, low=1, high=len(pulls))
    return Species(pulls, physical("feed", feeds), target - 1)


def stages_of(options: Options, count: int) -> list[Stage]:
    """Read one stage or two. An option has a value for each stage, or one for both."""
    fields = {}
    for name, usual in _EXAMPLE._asdict().items():
        values = options.reals(name) or [usual]
        if len(values) not in (1, 1 if name == "flow" else count):
            several = (
                "one value, or one for each stage" if count > 1 and name != "flow" else "one value"
            )
            raise GifaError(f"{name}= takes {several}, with a decimal point")
        fields[name] = np.resize(physical(name, values, zero=name == "bleed" and count == 1), count)
    stages: list[Stage] = []
    for number in range(count):
        stage = Stage(**{name: float(values[number]) for name, values in fields.items()})
        if stages:
            stage = stage._replace(flow=stages[-1].filtrate_flow)
        if stage.bleed >= stage.flow:
            raise GifaError(
                f"the bleed{f' of stage {number + 1}' * (count > 1)} must be below its feed flow "
                f"of {stage.flow:g} mL/min, and is {stage.bleed:g}"
            )
        stages.append(stage)
    return stages


def settings_of(options: Options, stages: list[Stage]) -> dict[str, float | str]:
    """Record what was given, and the example's values that stood in for the rest."""
    settings: dict[str, float | str] = dict(stages[0]._asdict())
    if "k" not in options:
        settings |= {"mobile_share": 0.5, "void": 0.4}
    return settings | {"feed": 1.0} | dict(options.given)


def heat(
    stage: Stage, field: float, options: Options, number: str = ""
) -> tuple[list[Quantity], list[str]]:
    """Return power and temperature rise, if the conductivity is given, and any warning."""
    if (conductivity := optional(options, "conductivity")) is None:
        return [], []
    power, rise = cef.heating(stage, field, conductivity)
    suffix, where = (f"_{number}", f" of stage {number}") if number else ("", "")
    warning = (
        f"the bed{where} may warm by {rise:.3g} K, and the electrodes add to that; "
        "cool it, or lower the field or the conductivity"
    )
    found = [Quantity(f"power{suffix}", power, "W"), Quantity(f"heating{suffix}", rise, "K")]
    return found, [warning] * (rise > _HOT_KELVIN)


def insoluble(concentrations: np.ndarray, options: Options, where: str) -> list[str]:
    """Warn of each protein that passes the solubility; NaN is a concentration with no limit."""
    limit = optional(options, "solubility")
    return [
        f"protein {number} passes the solubility of {limit:g} g/L in {where}, and may foul the bed"
        for number, value in enumerate(concentrations, 1)
        if limit is not None and not value <= limit
    ]

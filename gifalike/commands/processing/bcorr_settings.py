"""The settings of `bcorr 3`."""

from typing import Any

from gifalike.commands.settings import setting
from gifalike.engine.engine import Engine
from gifalike.kernels.bcorr import BaselineSettings
from gifalike.language.arguments import Arguments
from gifalike.language.registry import REGISTRY, command

SPECTRUM = "examples/fid1d  ft real"
_STORED = " Only stored: every kind of `segm1` uses one detection, by the slope."
_SETTINGS: dict[str, tuple[str, dict[str, Any]]] = {
    "blocbase": ("widths grow with every so many points of a line.", {"low": 1, "high": 4096}),
    "blciter": ("the most passes.", {"low": 1, "high": 10}),
    "blcw": ("passes stop when the baseline's rms is this fraction of the line's.", {}),
    "smooth1": ("1 and 11 smooth before detecting signal.", {"allowed": (0, 1, 10, 11)}),
    "winma": ("the half-width of that smoothing.", {"low": 0}),
    "levelhyste": (f"a dead band.{_STORED}", {"low": 0}),
    "segm1": (
        "0 takes every point as baseline; others detect signal, and above 10 drop short runs.",
        {"allowed": (0, 1, 2, 3, 4, 11, 12, 13, 14)},
    ),
    "blcu": ("the slopes within this many deviations give the noise.", {}),
    "blcv": ("a slope within this many deviations is baseline.", {}),
    "sdb": (f"the slope below which a point is baseline.{_STORED}", {}),
    "scb": (f"the curvature below which a point is baseline.{_STORED}", {}),
    "sds": (f"the slope above which a point is signal.{_STORED}", {}),
    "scs": (f"the curvature above which a point is signal.{_STORED}", {}),
    "dcalgo": (f"what to cluster on.{_STORED}", {"allowed": (1, 10, 11, 100, 101, 110, 111)}),
    "dcdistance": (f"the distance between clusters.{_STORED}", {"allowed": (0, 1)}),
    "dciter": (f"the iterations of the clustering.{_STORED}", {"low": 0}),
    "dcfactor": (f"a factor of the clustering.{_STORED}", {"low": 0}),
    "morphob": ("runs of baseline shorter than this half-width become signal.", {"low": 0}),
    "morphos": ("runs of signal shorter than this half-width become baseline.", {"low": 0}),
    "segm2": (
        "fit the polynomial in pieces: 1 split where WINDOW is 0, 2 at peaks on a step.",
        {"allowed": (0, 1, 2)},
    ),
    "levelsegm2": ("the least such step, over the line's rms.", {"low": 0}),
    "winsegm2": ("the width over which a step is measured.", {"low": 0}),
    "approx": (
        "0 a moving mean, 1 a polynomial, 100 a mean that hangs under the peaks; "
        "add 10 to bridge the signal with straight lines first.",
        {"allowed": (0, 1, 10, 11, 100, 110)},
    ),
    "winlin": ("the half-width of the mean taken before bridging.", {"low": 0}),
    "winma2": ("the half-width of the moving mean that gives the baseline.", {"low": 0}),
    "iterma2": ("how often that mean is taken.", {"low": 0, "high": 1000}),
    "degre": ("the degree of the polynomial.", {"low": 0, "high": 10}),
}


for _name, (_help, _limits) in _SETTINGS.items():
    setting(
        f"{_name} VALUE",
        f"For `bcorr 3`: {_help}",
        BaselineSettings,
        _name,
        example=f"{_name} {getattr(BaselineSettings, _name):g}",
        has_context=False,
        **_limits,
    )


def _adopt(engine: Engine, settings: BaselineSettings) -> None:
    vars(engine.state(BaselineSettings)).update(vars(settings))


@command("bcorrp0", example=f"{SPECTRUM}  bcorrp0  bcorr 3")
def bcorrp0(engine: Engine, args: Arguments) -> None:
    """Set `bcorr 3` to fit a polynomial, as it does at the start."""
    _adopt(engine, BaselineSettings())


@command("bcorrp1", example=f"{SPECTRUM}  bcorrp1  bcorr 3")
def bcorrp1(engine: Engine, args: Arguments) -> None:
    """Set `bcorr 3` to use a moving mean, in one pass."""
    _adopt(engine, engine.state(BaselineSettings).moving_average_preset())


@command("bcorrp?", example="bcorrp?")
def print_settings(engine: Engine, args: Arguments) -> None:
    """Print the settings of `bcorr 3`, as commands."""
    for name, value in vars(engine.state(BaselineSettings)).items():
        engine.console.say(f"{name} {value:g}")


@command("bcorrp VALUE...", example="bcorrp 1024 1 0.01 0 0 0 11 10 5")
def bcorrp(engine: Engine, args: Arguments) -> None:
    """Read, in one go, each setting of `bcorr 3` that is in use.

    The order is: blocbase blciter blcw smooth1 winma levelhyste segm1 (blcu blcv, or sdb scb sds
    scs, or dciter dcalgo dcdistance dcfactor) morphob morphos segm2 levelsegm2 winsegm2 approx
    winlin (winma2 iterma2, or degre).
    """
    now = engine.state(BaselineSettings)

    def read(names: str, in_use: bool = True) -> None:
        for name in names.split() if in_use else ():
            REGISTRY.commands[name].run(engine, args)

    with engine.transaction():
        read("blocbase blciter blcw smooth1")
        read("winma", now.smooth1 in (1, 11))
        read("levelhyste", now.smooth1 in (10, 11))
        read("segm1")
        read("blcu blcv", now.segm1 % 10 in (1, 2))
        read("sdb scb sds scs", now.segm1 % 10 == 3)
        read("dciter dcalgo dcdistance dcfactor", now.segm1 % 10 == 4)
        read("morphob morphos", now.segm1 > 10)
        read("segm2")
        read("levelsegm2 winsegm2", now.segm2 == 2)
        read("approx")
        read("winlin", now.approx in (10, 11, 110))
        read("winma2 iterma2" if now.approx in (0, 10) else "degre")

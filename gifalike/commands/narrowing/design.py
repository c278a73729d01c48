"""From the options of a command to a narrowing filter."""

import math
from collections.abc import Callable
from typing import NamedTuple

from gifalike.commands.options import check_options
from gifalike.errors import GifaError, listed
from gifalike.kernels.bands import filters
from gifalike.kernels.bands.filters import Transfer
from gifalike.language.arguments import Options

FILTER_OPTIONS = (
    "[filter=gaussian|derivative|exponential|general|ideal|wiener] [delta=D] [cost=X] "
    "[mode=solved|thesis] [gain=G] [centre=F] [power=P] [cutoff=C] [gamma=X] [mix=T] [target=D] "
    "[quality=Q]"
)
DEFAULT_DELTA = 0.61

_FILTERS = ("gaussian", "derivative", "exponential", "general", "ideal", "wiener")
_USES = {
    "mode": ("gaussian", "derivative", "general"),
    "gain": ("gaussian", "general"),
    "centre": ("gaussian", "general"),
    "power": ("derivative", "general"),
    "cutoff": ("derivative", "general", "ideal"),
    "gamma": ("exponential",),
    "mix": ("general",),
    "target": ("ideal", "wiener"),
    "quality": ("wiener",),
}


class Filter(NamedTuple):
    name: str
    transfer: Transfer
    parameters: dict[str, float]  # under the names of their options


class _Knob(NamedTuple):
    """The parameter that sets how hard a filter narrows, as a function of a rising strength."""

    option: str
    value: Callable[[float], float]
    strengths: tuple[float, float]


_KNOBS = {
    "gaussian": _Knob("gain", lambda strength: 10**strength, (0.02, 12)),
    "derivative": _Knob("power", float, (0.1, 14)),
    "exponential": _Knob("gamma", float, (1, 8)),
    "general": _Knob("power", float, (0.3, 14)),
    "ideal": _Knob("target", lambda strength: 2**-strength, (-3, 2)),
    "wiener": _Knob("quality", lambda strength: 10**strength, (0, 12)),
}
_LIMITS = {
    "gain": (1.001, 1e15),
    "centre": (0.5, 40),
    "power": (0.1, 16),
    "cutoff": (1, 24),
    "gamma": (0.5, 9),
    "mix": (0, 1),
    "target": (0.1, 10),
    "quality": (1, 1e15),
}


class Design:
    """A kind of filter with the parameters that were given; the strength may still be open."""

    def __init__(self, options: Options, default: str = "gaussian") -> None:
        self.options = options
        self.name = options.keyword("filter", _FILTERS, default)
        check_options(options, "filter", self.name, _USES)
        self.knob = _KNOBS[self.name]
        self.given = {
            name: options.real(name, 0.0, low=low, high=high)
            for name, (low, high) in _LIMITS.items()
            if name in options
        }
        setters = [name for name in (self.knob.option, "delta", "cost", "snr") if name in options]
        if len(setters) > 1:
            names = listed((f"{name}=" for name in setters), "and")
            raise GifaError(f"{names} each set the strength of the filter; give one of them")
        if "mode" in options and setters not in ([], ["delta"]):
            raise GifaError(f"the option mode= is for delta=, not {setters[0]}=")

    def at(self, strength: float) -> Filter:
        return self._built({self.knob.option: self.knob.value(strength)} | self.given)

    def reaching(
        self, measure: Callable[[Transfer], float], wanted: float, what: str, rising: bool = False
    ) -> Filter:
        """Return the filter at which some figure falls, or rises, to the value wanted."""

        def figure(strength: float) -> float:
            return measure(self.at(strength).transfer)

        return self.at(filters.solve(figure, wanted, self.knob.strengths, what, rising=rising))

    def chosen(self, sigma: float, mode: str = "solved") -> Filter:
        """Return the filter that the options ask for, for bands of `sigma` points."""
        options = self.options
        if self.knob.option in self.given:
            return self._built(self.given)
        delta, cost = options.positive("delta", DEFAULT_DELTA), options.positive("cost", None)
        if self.name == "wiener" and cost is None and "delta" not in options:
            cost = filters.merit(Design(Options({})).chosen(20).transfer, sigma).noise_cost
        if cost is not None:
            return self.reaching(
                lambda transfer: filters.merit(transfer, sigma).noise_cost, cost, "noise cost", True
            )
        if (
            self.name in _USES["mode"]
            and options.keyword("mode", ("solved", "thesis"), mode) == "thesis"
        ):
            return self._from_thesis(delta)
        return self.reaching(
            lambda transfer: filters.merit(transfer, sigma).reduced_width, delta, "reduced width"
        )

    def _from_thesis(self, delta: float) -> Filter:
        if not 0.37 <= delta <= 0.84:  # beyond these the gain is absurd, or not above 1
            raise GifaError(f"the thesis's relations need a delta from 0.37 to 0.84, not {delta:g}")
        power = filters.thesis_power(delta)
        return self.at(math.log10(filters.thesis_gain(power)) if self.name == "gaussian" else power)

    def _built(self, given: dict[str, float]) -> Filter:
        values = dict(given)
        if self.name == "general":
            values.setdefault("mix", 0.0)
            values.setdefault("gain", max(filters.thesis_gain(values["power"]), 1.001))
        if "gain" in values:
            values.setdefault("centre", filters.best_centre(values["gain"]))
            transfer = bell = filters.gaussian(values["gain"], values["centre"])
        if "power" in values:
            values.setdefault("cutoff", filters.DERIVATIVE_CUTOFF)
            transfer = filters.derivative(values["power"], values["cutoff"])
        match self.name:
            case "general":
                transfer = filters.general(transfer, bell, values["mix"])
            case "exponential":
                transfer = filters.exponential(values["gamma"])
            case "wiener":
                transfer = filters.wiener(values.setdefault("target", 0.3), values["quality"])
            case "ideal":
                if values["target"] < 1:
                    values.setdefault("cutoff", min(filters.ideal_cutoff(values["target"]), 24))
                transfer = filters.ideal(values["target"], values.get("cutoff", math.inf))
        return Filter(self.name, transfer, values)

"""From the current data to a signal along a denaturant's concentration, or along temperature."""

import re
from typing import NamedTuple

import numpy as np

from gifalike.commands import bands, require
from gifalike.commands.spectra import inside, spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Options

KELVIN_RANGE = (200, 450)
_STRONGEST_MOLAR = 12  # urea dissolves to about 10 mol/L
_MOST_MOLAR = 100
_HOTTEST_CELSIUS = 130
_DENATURANT = re.compile(r"conc|urea|\bg[ud]|denat|molar|^\[?[cdmx]?\]?$", re.IGNORECASE)
_LEAST_POINTS = 5
_STATE_THE_UNIT = "state the unit with setaxis, or for a series with series unit="


class Curve(NamedTuple):
    """Points in rising order."""

    given: np.ndarray  # as the data have them
    x: np.ndarray  # in mol/L or K
    y: np.ndarray
    unit: str  # of the results: mol/L, °C or K; nothing if it is not known
    signal: str
    doubts: list[str]  # of the unit

    @property
    def thermal(self) -> bool:
        return units.kind(self.unit) == "temperature"

    @property
    def zero(self) -> float:
        """Where the unit of the results starts on the scale of `x`."""
        return units.UNITS[self.unit].zero if self.thermal else 0.0


def current_curve(engine: Engine, options: Options) -> Curve:
    """Follow the options `at=`, `from=` and `to=`."""
    data, at = require.dim(engine, 1, 2), options.real("at", None)
    require.real(data)
    if (at is None) != (data.dim == 1):
        raise GifaError("a series needs at=" if at is None else "at= needs a series, in dim 2")
    axis, signal, y = data.axes[0], data.quantity or "Signal", data.values
    if axis.listed is None or axis.is_numbered:
        hint = "read a table of them and the signal" if at is None else "set them with series"
        raise GifaError("the data have no concentrations or temperatures", hint)
    unit, doubts = _unit(engine, axis, axis.listed)
    if at is not None:
        y, signal = _signal_at(data, at), f"{signal} at {at:g} {data.axes[1].coordinate_unit}"
    order = np.argsort(axis.listed, kind="stable")
    ends = options.real("from", None), options.real("to", None)
    order = order[inside(axis.listed[order], *ends, axis.unit)]
    given, y = axis.listed[order], y[order]
    if len(given) < _LEAST_POINTS:
        raise GifaError(f"a transition needs at least {_LEAST_POINTS} points, not {len(given)}")
    if not np.isfinite(y).all():
        raise GifaError("the signal is not a finite number at every point")
    if np.ptp(y) <= 1e-12 * np.abs(y).max():
        raise GifaError("the signal is the same at every point")
    if units.kind(unit) == "temperature":
        x = units.convert(given, unit, "K")
        _check_range(given, unit, KELVIN_RANGE[0] <= x[0] and x[-1] <= KELVIN_RANGE[1])
        return Curve(given, x, y, unit, signal.strip(), doubts)
    x = units.convert(given, unit, "mol/L") if unit else given
    _check_range(given, unit, x[0] >= 0 and 1e-15 < x[-1] <= (_MOST_MOLAR if unit else 1e9))
    return Curve(given, x, y, unit and "mol/L", signal.strip(), doubts)


def _unit(engine: Engine, axis: Axis, values: np.ndarray) -> tuple[str, list[str]]:
    """Return the unit that is stated, or else the likely one, with any warning."""
    if axis.unit:
        if units.kind(axis.unit) not in ("concentration", "temperature"):
            raise GifaError(
                f"this needs molar concentrations or temperatures, not {axis.unit}",
                hint="for spectra, read the whole series and give at=",
            )
        return units.spelled(axis.unit), []
    low, high = values.min(), values.max()
    scale = "K" if low >= KELVIN_RANGE[0] else "°C"
    if re.match(r"temp|t$", axis.label, re.IGNORECASE):
        engine.console.notice(f"the temperatures have no unit, and are taken as {scale}")
        return scale, []
    if re.search(r"\bp[HD]\b|^ph$", axis.label):
        raise GifaError("this needs molar concentrations or temperatures, not pH")
    if high <= _STRONGEST_MOLAR:
        taken = "has no unit, and was taken as a denaturant in mol/L"
        if _DENATURANT.search(axis.label):
            engine.console.notice(f"the axis {taken}")
            return "mol/L", []
        return "mol/L", [f"{quoted(axis.label)} {taken}; {_STATE_THE_UNIT}"]
    # A titration starts at or near zero, and a melt seldom does.
    is_melt = low > high / 30 and high < (KELVIN_RANGE[1] if scale == "K" else _HOTTEST_CELSIUS)
    doubt = (
        f"the values from {low:g} to {high:g} have no unit, and were taken as "
        f"{scale if is_melt else 'concentrations'}; delta_g depends on that, so {_STATE_THE_UNIT}"
    )
    return scale * bool(is_melt), [doubt]


def _check_range(given: np.ndarray, unit: str, possible: bool) -> None:
    if not possible:
        raise GifaError(
            f"no protein unfolds from {given[0]:g} to {given[-1]:g} {unit}".strip(),
            hint=_STATE_THE_UNIT,
        )


def _signal_at(data: Dataset, at: float) -> np.ndarray:
    x = data.coordinates()
    if not x.min() <= at <= x.max():
        bands.check_inside([at], spectra_of(data))
    near = np.sort(x[np.argsort(np.abs(x - at))[:3]])
    spectra = spectra_of(data, near[0], near[-1])
    return np.array([np.interp(at, spectra.x, row) for row in spectra.rows])

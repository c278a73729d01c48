"""Bruker's processing parameters, put in Gifa's terms."""

import math
from dataclasses import replace

from gifalike.data.axis import Axis
from gifalike.data.recipe import Recipe
from gifalike.formats.bruker.parameters import Parameters

_NO_WINDOW, _EXPONENTIAL, _GAUSSIAN, _SINE, _SQUARED_SINE, _TRAPEZOID = range(6)
_PHASED, _MAGNITUDE, _POWER = 1, 2, 3
_BACKWARD_PREDICTION = (3, 4)  # of ME_mod; any other but 0 is forward


def with_echo_phases(recipes: list[Recipe | None], axes: list[Axis]) -> list[Recipe | None]:
    """Allow for Bruker's sums of echo and antiecho, which are a quarter turn from Gifa's."""
    *indirect, last = recipes
    if last is None or last.phase is None:
        return recipes
    turns = sum(axis.acquisition == "echo-antiecho" for axis in axes)
    return [*indirect, replace(last, phase=(last.phase[0] + 90 * turns, last.phase[1]))]


def recipe_of(proc: Parameters, axis: Axis, size: int, *, direct: bool) -> Recipe | None:
    """Translate the parameters of one axis, which has `size` stored values."""
    if not proc:
        return None
    left_out = []
    used = min(proc.integer("TDeff", 0) or size, size)
    points, strip = _points_and_strip(proc, axis)
    prediction, offset = proc.integer("ME_mod", 0), proc.integer("TDoff", 0)
    order = -(-proc.integer("NCOEF", 0) // 2) if prediction else 0  # it counts real coefficients
    backward = order > 0 and prediction in _BACKWARD_PREDICTION
    predicted = (proc.integer("LPBIN", 0) or 2 * used) if order > 0 and not backward else 0
    per_second = axis.width_hz * (1 if axis.acquisition == "magnitude" else 2)
    windows = _windows(proc, max(used, predicted) / per_second)
    if windows is None:
        left_out.append(f"the window WDW {proc.integer('WDW')}")
    if proc.yes("TILT") or proc.integer("SYMM", 0):
        left_out.append("tilting or symmetrising")
    if (mode := proc.integer("PH_mod", _PHASED)) == _POWER:
        left_out.append("squaring to a power spectrum")
    transformed = was_transformed(proc)
    is_set = bool(proc.number("PHC0", 0) or proc.number("PHC1", 0))
    return Recipe(
        width_hz=axis.width_hz,
        used=used if used > 1 else None,
        shift=max(offset, 0) if backward else offset,
        restored=abs(offset) if backward else 0,
        predicted=predicted if predicted > used else 0,
        order=order,
        notch_hz=_notch_hz(proc, axis) if direct else None,
        first_point=proc.number("FCOR") if "FCOR" in proc else None,
        windows=windows,
        points=points if points > 1 else None,
        mirrored=proc.yes("REVERSE"),
        phase=_phase(proc, axis) if "PHC0" in proc else None,
        phase_was_applied=transformed and (not direct or (mode == _PHASED and is_set)),
        magnitude=mode in (_MAGNITUDE, _POWER),
        strip=strip,
        left_out=left_out,
    )


def _points_and_strip(proc: Parameters, axis: Axis) -> tuple[int, tuple[int, int] | None]:
    """Find the size of the transform, and the part of it that was kept."""
    size, whole = proc.integer("SI", 0), proc.integer("FTSIZE", 0)
    first, count = proc.integer("STSR", 0), proc.integer("STSI", 0) or size
    kept_hz = proc.number("SW_p", 0)
    if was_transformed(proc) and math.isclose(kept_hz, axis.width_hz, rel_tol=1e-5):
        return size, None  # the other three may be left from an earlier transform
    points = max(whole, size)
    if not whole and 0 < count <= size and kept_hz > 0 and was_transformed(proc):
        points = max(size, round(count * axis.width_hz / kept_hz))
    return points, (first, count) if 1 < count < points and 0 <= first <= points - count else None


def was_transformed(proc: Parameters) -> bool:
    """Whether these parameters made a spectrum; in a fresh experiment they are only a template."""
    return bool(proc) and proc.integer("FT_mod", 1) != 0


def _phase(proc: Parameters, axis: Axis) -> tuple[float, float]:
    """Bruker turns the other way, and about the left edge, for the filter's delay too."""
    centre = proc.number("PHC0") + proc.number("PHC1", 0) / 2
    across = proc.number("PHC1", 0)
    if proc.yes("PKNL", True):
        centre += 180 * axis.filter_delay
    else:  # the user's phases take out the delay
        across -= 360 * axis.filter_delay
    return -centre, -across


def _windows(proc: Parameters, duration_s: float) -> list[tuple[str, float]] | None:
    if "WDW" not in proc:
        return []
    kind, broadening = proc.integer("WDW"), proc.number("LB", 0)
    if kind == _NO_WINDOW:
        return []
    if kind == _EXPONENTIAL:
        return [("em", broadening)]
    if kind == _GAUSSIAN and broadening < 0 and (top_s := proc.number("GB", 0) * duration_s) > 0:
        return [
            ("em", broadening),
            ("gm", math.sqrt(-2 * math.log(2) * broadening / math.pi / top_s)),
        ]
    if kind in (_SINE, _SQUARED_SINE):
        shift = proc.number("SSB", 0)
        top = (shift - 2) / (2 * shift - 2) if shift >= 2 else 0.5
        return [("sin" if kind == _SINE else "sqsin", top)]
    if kind == _TRAPEZOID and 0 <= proc.number("TM1", 0) <= proc.number("TM2", 0) <= 1:
        return [("rise", proc.number("TM1", 0)), ("fall", proc.number("TM2", 0) or 1.0)]
    return None


def _notch_hz(proc: Parameters, axis: Axis) -> float | None:
    """BC_mod 1 and 2 take out a constant; 3 to 6 take out the solvent as well."""
    mode = proc.integer("BC_mod", 0)
    if mode in (5, 6) and proc.number("BCFW", 0) > 0:
        return proc.number("BCFW") * axis.frequency_mhz
    if mode in (3, 4):  # a polynomial of the fifth degree, which follows only the slowest signals
        return 0.05 * axis.frequency_mhz
    return 0.0 if mode else None

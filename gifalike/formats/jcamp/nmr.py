"""The NMR axes of a JCAMP-DX block, in Gifa's terms."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.recipe import Recipe
from gifalike.formats.bruker.parameters import Parameters
from gifalike.formats.bruker.raw import FNMODE, filter_delay
from gifalike.formats.bruker.recipe import recipe_of
from gifalike.formats.jcamp.curves import Variable
from gifalike.formats.jcamp.records import Block
from gifalike.formats.nmr_common import nucleus
from gifalike.formats.request import Request
from gifalike.kernels.sampled import is_even

_OF_THE_RECORDING = ("width_hz", "mirrored", "shift", "restored", "order")
_SAME_NUCLEUS = 2e-3  # frequencies of one nucleus differ by less than this share


class _BrukerRecords(Parameters):
    """The parameters that Bruker puts in its exports, as if they were a file of their own."""

    def __init__(self, block: Block) -> None:
        self.path = Path("the header")
        self._block = block

    def __bool__(self) -> bool:
        return True

    def __contains__(self, name: str) -> bool:
        return bool(self._block.all(f"${name}"))

    def text(self, name: str) -> str:
        return self._block.text(f"${name}").strip("<>").strip()


def observed_mhz(block: Block) -> float:
    """Return the carrier frequency of the last axis, or 0 if the block does not give it."""
    labels = (".OBSERVE FREQUENCY", "$SFO1", "$SF")
    stated = next((block.number(label) for label in labels if block.get(label)), 0.0)
    # Some programs give the frequency of 0 ppm there, and the carrier only under Bruker's name.
    carrier = block.number("$SFO1", 0)
    return carrier if abs(carrier - stated) < _SAME_NUCLEUS * stated else stated


def direct_axis(block: Block, x: np.ndarray, along: Variable, request: Request) -> Axis | None:
    """Make the last axis, of a spectrum on falling `x` or of a FID; None if it cannot be done."""
    carrier, unit = observed_mhz(block), units.known(along.unit)
    if not _runs_evenly(x) or carrier <= 0:
        return None
    place = _place_of_direct(block, carrier)
    zero = block.all("$SF")[place].number() if place is not None else carrier
    label = _nucleus(along.nucleus or block.text(".OBSERVE NUCLEUS") or block.text("$NUC1"))
    left_ppm = _left_ppm(block, place)
    if units.kind(unit) == "time" and x[-1] > x[0]:
        width = (len(x) - 1) / float(units.convert(x[-1] - x[0], unit, "s"))
        axis = _fid_axis(block, width, zero, carrier, left_ppm if place is not None else None)
        delay = filter_delay(_BrukerRecords(block), request)
        return replace(axis, label=label, filter_delay=delay)
    if unit not in ("Hz", "ppm"):
        return None
    hertz = x * (zero if unit == "ppm" else 1)
    if unit == "Hz":
        hertz = _referenced(block, hertz, zero, left_ppm)
    return _spectrum_axis(hertz, zero, label)


def indirect_axis(block: Block, x: np.ndarray, across: Variable, direct: Axis) -> Axis | None:
    """Make F1 of a 2D spectrum, or of a FID whose sampling the file states."""
    unit, label = units.known(across.unit), _nucleus(across.nucleus)
    place = _place_of_direct(block, observed_mhz(block))
    others = [number for number in range(len(block.all("$SF"))) if number != place]
    if others:
        zero = block.all("$SF")[others[-1]].number()
    elif label == direct.label:
        zero = direct.frequency_mhz
    else:
        return None
    if zero <= 0 or not _runs_evenly(x):
        return None
    if unit in ("Hz", "ppm") and x[0] > x[-1]:
        hertz = x * (zero if unit == "ppm" else 1)
        if others and hertz[-1] == 0 and (left_ppm := _left_ppm(block, others[-1])) is not None:
            hertz = hertz + left_ppm * zero - hertz[0]
        return _spectrum_axis(hertz, zero, label)
    modes = [FNMODE.get(int(record.number()), "") for record in block.all("$FNMODE")]
    left_ppm = _left_ppm(block, others[-1]) if others else None
    widths = block.all("$SW_p")
    if not (direct.in_time and any(modes) and left_ppm is not None and others[-1] < len(widths)):
        return None
    mode, width = next(filter(None, modes[::-1])), widths[others[-1]].number()
    in_pairs = mode not in ("magnitude", "tppi") and len(x) % 2 == 0
    axis = Axis(in_pairs, width, left_ppm * zero - width, zero, label=label, domain="time")
    return replace(axis, acquisition=mode)


def _runs_evenly(x: np.ndarray) -> bool:
    return len(x) > 1 and x[0] != x[-1] and is_even(x)


def _nucleus(text: str) -> str:
    return nucleus(text.strip("^<> "))


def _place_of_direct(block: Block, carrier: float) -> int | None:
    """Bruker repeats its parameters for each axis: find which are those of the last one."""
    for place, record in enumerate(block.all("$SF")):
        if record.text and abs(record.number() - carrier) < _SAME_NUCLEUS * carrier:
            return place
    return None


def _left_ppm(block: Block, place: int | None) -> float | None:
    offsets = block.all("$OFFSET")
    return offsets[place or 0].number() if (place or 0) < len(offsets) else None


def _shift_reference(block: Block) -> tuple[float, float] | None:
    """Return the number of a point, from 1, and its shift."""
    record = block.get(".SHIFT REFERENCE")
    if record is None or len(words := record.fields()) < 4 or not all(words[-2:]):
        return None
    point, ppm = map(record.number_of, words[-2:])
    return (point, ppm) if point >= 1 else None


def _referenced(block: Block, hertz: np.ndarray, zero: float, left_ppm: float | None) -> np.ndarray:
    """An axis that ends at 0 Hz only measures the width; any other holds the shifts already."""
    step = (hertz[-1] - hertz[0]) / (len(hertz) - 1)
    if np.abs(hertz[[0, -1]]).min() > 1e-6 * abs(step):
        return hertz
    if left_ppm is not None:
        return hertz + left_ppm * zero - hertz.max()
    if reference := _shift_reference(block):
        point, ppm = reference
        return hertz + ppm * zero - (hertz[0] + step * (point - 1))
    return hertz


def _spectrum_axis(hertz: np.ndarray, frequency_mhz: float, label: str) -> Axis:
    """Gifa's offset lies one step beyond the last point."""
    width = float(np.ptp(hertz)) * len(hertz) / (len(hertz) - 1)
    offset = float(hertz.max()) - width
    return Axis(False, width, offset, frequency_mhz, label=label, domain="frequency")


def _fid_axis(
    block: Block, rate_hz: float, zero: float, carrier: float, left_ppm: float | None
) -> Axis:
    """Make a complex axis; the caller halves the width if the samples are real."""
    stated = block.number("$SW_h", 0)
    width = stated if abs(stated - rate_hz) < 1e-3 * rate_hz else rate_hz
    if left_ppm is not None and abs(block.number("$SW_p", 0) - width) < 1e-4 * width:
        left_hz = left_ppm * zero
    elif zero != carrier:
        left_hz = (carrier - zero) * 1e6 + width / 2
    elif block.get("$O1"):
        left_hz = block.number("$O1") + width / 2
    elif (reference := _shift_reference(block)) and reference[0] == 1:
        left_hz = reference[1] * zero
    else:
        left_hz = width / 2
    return Axis(True, width, left_hz - width, zero, domain="time")


def processing(block: Block, axes: Sequence[Axis], size: int) -> list[dict[str, Any]] | None:
    """Return the stored processing of the last axis of a FID, for the metadata.

    Other makers borrow a few of Bruker's names. Only with `$FT_mod` are they a whole recipe.
    """
    axis, records = axes[-1], _BrukerRecords(block)
    is_for_each_axis = len(axes) > 1 and len(block.all("$SI")) > 1  # in no sure order
    if is_for_each_axis or not axis.in_time:
        return None
    recipe = recipe_of(records, axis, size, direct=True) or Recipe()
    if not (block.get("$PHC0") and block.get("$FT_mod")) or axes[0].acquisition in FNMODE.values():
        kept = {name: getattr(recipe, name) for name in _OF_THE_RECORDING}
        recipe = Recipe(**kept)
    return [recipe.as_json()]


def is_sequential(block: Block) -> bool:
    """Whether the two channels of a FID were sampled in turn."""
    return "SEQUENTIAL" in block.text(".ACQUISITION MODE").upper()

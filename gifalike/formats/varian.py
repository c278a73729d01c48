"""Varian and Agilent folders: `fid` with its `procpar`."""

import math
import re
import struct
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.recipe import Recipe
from gifalike.errors import GifaError, listed
from gifalike.formats import nmr_common
from gifalike.formats.request import Request
from gifalike.system.files import read_text

HEADER = struct.Struct(">6i2hi")
BLOCK_HEADER_BYTES = 28
_IS_SPECTRUM, _IS_FLOAT = 0x2, 0x8
_DELAY, _PULSE = "3", "6"  # subtypes of a parameter
_WORD = re.compile(r'"(?:[^"\\]|\\.)*"|\S+', re.DOTALL)
_CHANNELS = {"sfrq": "tn", "dfrq": "dn", "dfrq2": "dn2", "dfrq3": "dn3"}
_AXIS_LETTERS = {"d": "dfrq", "1": "dfrq", "2": "dfrq2", "3": "dfrq3"}
_PHASE_NAMES = {1: "phase", 2: "phase2"}


class _Parameter(NamedTuple):
    values: list[str]
    subtype: str = ""
    active: bool = False


class _Procpar:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._known: dict[str, _Parameter] = {}
        words, at = _WORD.findall(read_text(path)), 0
        try:
            # Eleven words of description, then the values and the allowed values, each counted.
            while at < len(words):
                end = at + 12 + abs(int(words[at + 11]))
                values = [word.strip('"') for word in words[at + 12 : end]]
                self._known[words[at]] = _Parameter(values, words[at + 1], words[at + 9] != "0")
                at = end + 1 + abs(int(words[end]))
        except (IndexError, ValueError):
            raise GifaError(f"{path} is damaged at the parameter {words[at][:40]}") from None

    def __getitem__(self, name: str) -> _Parameter:
        return self._known.get(name, _Parameter([]))

    def text(self, name: str) -> str:
        return "".join(self[name].values[:1])

    def numbers(self, name: str) -> list[float]:
        try:
            numbers = [float(word) for value in self[name].values for word in value.split()]
        except ValueError:
            numbers = [math.nan]
        if not all(map(math.isfinite, numbers)):
            raise GifaError(f"{self.path} gives {name} as something other than numbers")
        return numbers

    def number(self, name: str, default: float | None = None) -> float:
        if numbers := self.numbers(name):
            return numbers[0]
        if default is None:
            raise GifaError(f"{self.path} does not give {name}")
        return default

    def setting(self, name: str) -> float:
        """Return a processing parameter, or 0 if it is switched off."""
        return self.number(name, 0) if self[name].active else 0.0


def recognises(path: Path, start: bytes) -> bool:
    if path.is_dir():
        return (path / "procpar").is_file()
    return path.name in ("fid", "procpar") and (path.parent / "procpar").is_file()


def read(path: Path, request: Request) -> Dataset:
    folder = path if path.is_dir() else path.parent
    procpar = _Procpar(folder / "procpar")
    increments = {
        n: int(procpar.number(name, 0)) for n, name in ((1, "ni"), (2, "ni2"), (3, "ni3"))
    }
    increments = {n: count for n, count in increments.items() if count > 1}
    details = {
        "vendor": "Varian",
        "frequency_mhz": procpar.number("sfrq"),
        "pulse_program": procpar.text("seqfil"),
        "solvent": procpar.text("solvent"),
    }
    fids = _read_fids(folder / "fid")
    nmr_common.conjugate(fids)
    if increments and (procpar.text("sampling") == "sparse" or (folder / "sampling.sch").exists()):
        return nmr_common.non_uniform(folder, fids, _axis(procpar, 0), details, request)
    values, series = _arranged(folder, fids, procpar, increments, request)

    axes = [] if series is None else [series]
    recipes: list[Recipe | None] = [None] * len(axes)
    for n in increments:
        mode = _indirect_mode(np.moveaxis(values, len(axes), 0), procpar, n)
        in_pairs = mode.startswith(("states", "echo", "antiecho"))
        axes.append(replace(_axis(procpar, n), complex=in_pairs, acquisition=mode))
        recipes.append(_recipe(procpar, str(n), axes[-1], values.shape[len(axes) - 1]))
    axes.append(_axis(procpar, 0))
    recipes.append(_recipe(procpar, "", axes[-1], values.shape[-1]))
    title = read_text(folder / "text") if (folder / "text").is_file() else ""
    return nmr_common.nmr_dataset(
        folder, values, axes, title=" ".join(title.split()), recipes=recipes, metadata=details
    )


def _read_fids(path: Path) -> np.ndarray:
    """Return every whole FID in the file, one a row."""
    if not path.is_file():
        raise GifaError(f"{path.parent} has no fid file")
    content = path.read_bytes()
    if len(content) < HEADER.size:
        raise GifaError(f"{path} is cut short: it ends within its header")
    blocks, traces, size, width, _, block_bytes, _, status, headers = HEADER.unpack_from(content)
    skipped = (headers & 0xF) * BLOCK_HEADER_BYTES
    if min(blocks, traces, size) < 1 or width not in (2, 4) or size % 2:
        raise GifaError(f"{path} is damaged: its header gives impossible sizes")
    if block_bytes != skipped + traces * size * width or status & _IS_SPECTRUM:
        raise GifaError(f"{path} is damaged: its header does not describe blocks of FIDs")
    whole = max(min(blocks, (len(content) - HEADER.size) // block_bytes), 1)
    kind = f">{'f' if status & _IS_FLOAT else 'i'}{width}"
    stored = nmr_common.numbers_at(path, content, HEADER.size, kind, (whole, block_bytes // width))
    fids = stored[:, skipped // width :]
    if skipped:  # each block's header starts with the power of two by which it was scaled down
        scales = np.ndarray(whole, ">i2", content, HEADER.size, (block_bytes,))
        fids = fids * 2.0 ** np.clip(scales, -64, 64)[:, np.newaxis]
    return fids.reshape(-1, size)


def _arranged(
    folder: Path, fids: np.ndarray, procpar: _Procpar, increments: dict[int, int], request: Request
) -> tuple[np.ndarray, Axis | None]:
    """Sort the FIDs into a series, F1 and F2, in that order, and return the axis of the series.

    In the file the last name in `array` varies fastest, and the increments slowest.
    """
    groups = re.findall(r"\(([^)]*)\)|([^,\s]+)", procpar.text("array"))
    arrayed = [(joint or single).split(",")[0].strip() for joint, single in groups]
    loops = {f"increment {n}": count for n, count in reversed(increments.items())}
    loops |= {name: count for name in arrayed if (count := len(procpar[name].values)) > 1}
    by_axis = [[f"increment {n}", _PHASE_NAMES.get(n, "")] for n in increments]
    by_axis = [[name for name in names if name in loops] for names in by_axis]
    others = [name for name in loops if not any(name in names for names in by_axis)]
    if not loops:
        return (fids[0], None) if len(fids) == 1 else (fids, Axis.numbered(len(fids)))
    if 3 in increments or len(by_axis) + bool(others) > 2:
        raise GifaError(f"{folder} has more than 3 dimensions, and at most 3 can be read")
    planned, slowest = math.prod(loops.values()), next(iter(loops))
    inner = planned // loops[slowest]
    if not inner <= len(fids) <= planned:
        raise GifaError(f"{folder} holds {len(fids)} FIDs, but procpar describes {planned}")
    loops[slowest] = len(fids) // inner
    nmr_common.tell_of_early_stop(request, loops[slowest] * inner, planned, "FIDs")
    by_axis = [others, *by_axis] if others else by_axis
    order = [list(loops).index(name) for names in by_axis for name in names]
    shape = [math.prod(loops[name] for name in names) for names in by_axis]
    values = fids[: loops[slowest] * inner].reshape(*loops.values(), -1).transpose(*order, -1)
    values = np.ascontiguousarray(values).reshape(*shape, -1)
    return values, _series_axis(procpar, others, shape[0], request) if others else None


def _series_axis(procpar: _Procpar, names: list[str], rows: int, request: Request) -> Axis:
    parameter = procpar[names[0]]
    if len(names) > 1 or parameter.subtype in ("2", "4"):  # several loops, or words
        request.notice(f"the rows are numbered; they run through {listed(names, 'and')}")
        return Axis.numbered(rows)
    values = np.array(procpar.numbers(names[0])[:rows])
    if parameter.subtype == _PULSE:
        return Axis.of(values * 1e-6, "s", names[0])
    if names[0].startswith("gzlvl") and (gauss := procpar.number("gcal_", 0)):
        return Axis.of(values * gauss, "G/cm", "Gradient")
    is_delay = parameter.subtype == _DELAY or re.fullmatch(r"d\d|bigtau|mix\w*", names[0])
    return Axis.of(values, "s" if is_delay else "", names[0])


def _axis(procpar: _Procpar, n: int) -> Axis:
    """Make the direct axis, for n = 0, or an indirect one. The right edge is at rfp - rfl."""
    suffix = str(n or "")
    letter = procpar.text("axis")[n : n + 1] if n else ""
    channel = procpar.text(f"refsource{n}") or _AXIS_LETTERS.get(letter, "sfrq")
    width, carrier = procpar.number(f"sw{suffix}"), procpar.number(channel)
    if min(width, carrier) <= 0:
        raise GifaError(f"{procpar.path} gives a width of {width:g} Hz at {carrier:g} MHz")
    offset = procpar.number(f"rfp{suffix}", 0) - procpar.number(f"rfl{suffix}", 0)
    zero = procpar.number(f"reffrq{suffix}", 0)
    if not math.isclose(zero, carrier, rel_tol=0.02):
        zero = carrier - (offset + width / 2) / 1e6
    label = nmr_common.nucleus(procpar.text(_CHANNELS.get(channel, "")))
    return Axis(True, width, offset, zero, label=label, domain="time")


def _indirect_mode(rows: np.ndarray, procpar: _Procpar, n: int) -> str:
    """Name the mode of an indirect axis, and turn its rows in place to suit that mode.

    `f1coef` says how much of the real and imaginary part of each FID of an increment goes to the
    real, and then to the imaginary part of the interferogram.
    """
    phases = procpar.numbers(_PHASE_NAMES[n])
    weights = procpar.numbers(f"f{n}coef")
    if len(phases) < 2:
        if phases == [3]:
            return "tppi"
        return "magnitude-p" if weights == [1, 0, 0, 1] else "magnitude"
    if len(phases) != 2 or len(weights) not in (0, 8):
        raise GifaError(f"{procpar.path} has {len(phases)} FIDs an increment, in an unknown scheme")
    (a, b), (c, d) = (
        np.array(weights or [1, 0, 0, 0, 0, 0, -1, 0], float).view(complex).reshape(2, 2)
    )
    if a and d and not (b or c):
        mode, factors = "states", (a, d)
    elif a and b and c / a in (1j, -1j) and d / b == -c / a:
        mode, factors = "echo-antiecho" if c / a == -1j else "antiecho-echo", (a, b)
    else:
        raise GifaError(f"{procpar.path} has an f{n}coef that is neither States nor echo-antiecho")
    for start, factor in enumerate(factors):
        rows[start::2].view(complex)[...] *= np.conj(factor)
    return mode


def _recipe(procpar: _Procpar, suffix: str, axis: Axis, size: int) -> Recipe:
    def setting(name: str) -> float:
        return procpar.setting(name + suffix)

    step = 1 if axis.acquisition.startswith("magnitude") else 2
    predicts, extra = procpar.text(f"proc{suffix}") == "lp", int(setting("lpext"))
    is_forward = predicts and procpar[f"lpopt{suffix}"].values == ["f"] and extra > 0
    windows, length = [], size + step * extra * is_forward
    broadening = setting("lb")
    if time := setting("gf"):  # exp(-((t - gfs) / gf)^2)
        broadening -= 2 * setting("gfs") / (math.pi * time**2)
        windows.append(("gm", 2 * math.sqrt(math.log(2)) / (math.pi * abs(time))))
    if broadening:
        windows.append(("em", broadening))
    if (half := abs(setting("sb"))) and (end := setting("sbs") + 2 * half) > 0:
        length = max(2, int(min(length, end * axis.width_hz * step)))
        windows.append(("sin" if setting("sb") > 0 else "sqsin", min(max(1 - half / end, 0), 0.5)))
    right, across = procpar.number(f"rp{suffix}", 0), procpar.number(f"lp{suffix}", 0)
    return Recipe(
        width_hz=axis.width_hz,
        used=min(length, size),
        shift=step * int(setting("lsfid")),
        predicted=length if length > size else 0,
        order=int(setting("lpfilt")),
        windows=windows or None,
        points=int(setting("fn")) // 2 or None,
        phase=(right + across / 2, -across),
        # Indirect phases follow from the pulse sequence, and antiphase lines defeat a search.
        phase_was_applied=bool(suffix) or "cosy" in procpar.text("seqfil").lower(),
        magnitude=procpar.text(f"dmg{suffix}")[:2] in ("av", "pw"),
        left_out=["linear prediction"] * (predicts and not is_forward),
    )

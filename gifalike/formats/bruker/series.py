"""The lists of a Bruker series, and the timing of a diffusion experiment."""

import re
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.errors import GifaError, listed, quoted
from gifalike.formats.bruker.parameters import Parameters
from gifalike.formats.request import Request
from gifalike.system.files import read_text, split_lines

# The file, what it lists, its unit, and the factor for a number with no suffix.
_LISTS = (
    ("difflist", "Gradient", "G/cm", 1.0),
    ("vdlist", "Delay", "s", 1.0),
    ("vplist", "Pulse", "s", 1e-6),
    ("vclist", "Count", "", 1.0),
)
_SUFFIXES = {"n": 1e-9, "u": 1e-6, "µ": 1e-6, "m": 1e-3, "s": 1.0}
_NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?"
_ENTRY = re.compile(rf"({_NUMBER})\s*([nuµm]s?|s)?", re.IGNORECASE)
_SERIES_PROGRAMS = re.compile(r"^(zg|t1ir|cpmg|satrec|d?ste|led|diff|stddiff)|dosy|kin", re.I)
_WITHOUT_QUADRATURE = (0, 1)  # FnMODE: undefined and QF


def is_series(folder: Path, acqu: Parameters, proc: Parameters, procs: Parameters) -> bool:
    """Tell whether the rows along an axis are separate experiments, and not steps in time.

    `acqu` and `proc` describe that axis, and `procs` the last one.
    """
    mode = acqu.integer("FnMODE", 0)
    if mode not in _WITHOUT_QUADRATURE:
        return False
    listed = any((folder / name).is_file() for name, *_ in _LISTS)
    if mode == 0 and proc.integer("MC2", 0) and proc.integer("FT_mod", not listed):
        return False
    if listed or (procs.integer("FT_mod", 0) and not proc.integer("FT_mod", 1)):
        return True
    if proc.integer("FT_mod", 0):
        return False
    program = Parameters(folder / "acqus").text("PULPROG")
    return bool(_SERIES_PROGRAMS.search(program)) or not ("SW" in acqu or "SW_h" in acqu)


def series_axis(folder: Path, rows: int, request: Request) -> Axis:
    """Make the axis from the experiment's list, or else number the rows."""
    lists = [
        (name, Axis.of(values, unit, label))
        for name, label, unit, plain in _LISTS
        if (folder / name).is_file() and (values := _read_list(folder / name, plain))
    ]
    if not lists:
        return Axis.numbered(rows)
    # A list may be left over from the experiment that this one was copied from.
    counts_loops = "cpmg" in Parameters(folder / "acqus").text("PULPROG").lower()
    lists.sort(
        key=lambda pair: (len(pair[1].coordinates(0)) < rows, counts_loops and pair[0] != "vclist")
    )
    (name, axis), *others = lists
    if others:
        request.warn(
            f"the series values are those of {name}, and not of {listed(n for n, _ in others)}"
        )
    if (count := len(axis.coordinates(0))) < rows:
        request.warn(
            f"{name} has {count} values for {rows} rows; it is taken to start"
            " again at its end, as it does on the spectrometer"
        )
    return Axis.of(np.resize(axis.coordinates(0), rows), axis.unit, axis.label)


def _read_list(path: Path, plain: float) -> list[float]:
    values = []
    for number, line in enumerate(split_lines(read_text(path)), 1):
        line = re.split("[#;]", line)[0].strip()
        for word in [line] if _ENTRY.fullmatch(line) else line.split():
            if (value := _entry(word, plain)) is None:
                raise GifaError(f"line {number} of {path} is not a number: {quoted(line)}")
            values.append(value)
    return values


def _entry(word: str, plain: float) -> float | None:
    if not (found := _ENTRY.fullmatch(word)):
        return None
    return float(f"{float(found[1]) * _SUFFIXES.get((found[2] or ' ')[0].lower(), plain):.15g}")


def diffusion_timing(folder: Path, acqus: Parameters) -> dict[str, float | str] | None:
    """Find the length of the gradient pulse and the diffusion time, in seconds."""
    program = acqus.text("PULPROG").lower()
    if found := _timing_in(folder / "diff.xml", "<delta>(.*?)<", "<DELTA>(.*?)<", 1e-3):
        return found
    pulse, time = acqus.element("P", 30) * 1e-6, acqus.element("D", 20)
    if re.search("ste|led", program) and not program.startswith("diff") and pulse and time:
        if "bp" not in program:
            return {"delta": pulse, "bigdelta": time, "source": "P30 and D20"}
        gap = acqus.element("D", 16) + acqus.element("P", 2) * 1e-6
        source = "2 P30, D20 and D16 + P2, for bipolar pulses"
        return {"delta": 2 * pulse, "bigdelta": time, "tau": gap, "source": source}
    report = folder / "pdata" / "1" / "ct1t2.txt"
    return _timing_in(report, r"Little Delta *= *(\S+)", r"Big Delta *= *(\S+)", 1.0)


def _timing_in(path: Path, little: str, big: str, plain: float) -> dict[str, float | str] | None:
    text = read_text(path) if path.is_file() else ""
    found = [re.search(pattern, text) for pattern in (little, big)]
    pulse, time = (_entry(match[1].strip(), plain) if match else None for match in found)
    return {"delta": pulse, "bigdelta": time, "source": path.name} if pulse and time else None

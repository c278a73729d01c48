"""Bruker's `fid` and `ser` files."""

import math
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import nmr_common
from gifalike.formats.bruker import series
from gifalike.formats.bruker.parameters import Parameters, title_in
from gifalike.formats.bruker.recipe import recipe_of, was_transformed, with_echo_phases
from gifalike.formats.request import Request
from gifalike.kernels.filter_delay import tabulated_delay

_BLOCK_BYTES = 1024  # each FID of a ser file starts on a new block
FNMODE = {1: "magnitude", 3: "tppi", 4: "states", 5: "states-tppi", 6: "echo-antiecho"}
_IN_PAIRS = ("states", "states-tppi", "echo-antiecho")
_SINGLE_CHANNEL, _SEQUENTIAL = 0, 2
_NON_UNIFORM = 2
# By DECIM, for DSPFVS 11 and 12. Gifa's table, which `bruker_corr` keeps, is off at these.
_MISPRINTED_DELAYS = {24: 70 + 1 / 6, 384: 71 + 2 / 3}


def read_raw(path: Path, request: Request) -> Dataset:
    folder = path.parent
    pdata = _processing_folder(folder)
    acqus = Parameters(folder / "acqus")
    dim = 1 if path.name == "fid" else _dimensions(folder, acqus)
    acqu = [Parameters.of_axis(folder, "acqu", n) for n in reversed(range(dim))]
    proc = [Parameters.of_axis(pdata, "proc", n) for n in reversed(range(dim))]
    sampled = (folder / "nuslist").exists() and "FnTYPE" not in acqus
    last = _direct_axis(acqus, proc[-1], request)
    if dim > 1 and (acqus.integer("FnTYPE", 0) == _NON_UNIFORM or sampled):
        fids = _read_fids(path, acqus, last)
        return nmr_common.non_uniform(folder, fids, last, details(folder, acqus), request)

    # None stands for the axis of a series, until the number of its rows is known.
    indirect = [
        None if series.is_series(folder, a, p, proc[-1]) else _indirect_axis(a, p, request)
        for a, p in zip(acqu[:-1], proc[:-1], strict=True)
    ]
    values = _read_fids(path, acqus, last)
    if dim == 1:
        values = values[0]
    else:
        steps = [axis.step if axis else 1 for axis in indirect]
        values = _arranged(path, values, acqu, steps, request)
    axes = [
        axis or series.series_axis(folder, size, request)
        for axis, size in zip(indirect, values.shape, strict=False)
    ] + [last]
    recipes = [
        None if axis.listed is not None else recipe_of(p, axis, size, direct=axis is last)
        for p, axis, size in zip(proc, axes, values.shape, strict=True)
    ]
    recipes = with_echo_phases(recipes, axes)
    return nmr_common.nmr_dataset(
        path, values, axes, title=title_in(pdata), recipes=recipes, metadata=details(folder, acqus)
    )


def details(folder: Path, acqus: Parameters) -> dict[str, Any]:
    """Collect what analyses and users ask of the acquisition."""
    known: dict[str, Any] = {"vendor": "Bruker"}
    if acqus.number("SFO1", 0) > 0:
        known["frequency_mhz"] = acqus.number("SFO1")
    for key, name in (("pulse_program", "PULPROG"), ("solvent", "SOLVENT")):
        if acqus.text(name):
            known[key] = acqus.text(name)
    for key, name in (("scans", "NS"), ("receiver_gain", "RG"), ("temperature_k", "TE")):
        if acqus.text(name):
            known[key] = acqus.number(name)
    if "noe" in known.get("pulse_program", "").lower() or "selno" in known.get("pulse_program", ""):
        known["mixing_time_s"] = acqus.element("D", 8)
    if (folder / "acqu2s").exists() and (timing := series.diffusion_timing(folder, acqus)):
        known["diffusion"] = timing
    return known


def _processing_folder(folder: Path) -> Path:
    numbers = [file.parent.name for file in folder.glob("pdata/*/procs")]
    return folder / "pdata" / min(numbers, key=lambda name: (len(name), name), default="1")


def _dimensions(folder: Path, acqus: Parameters) -> int:
    present = 2 + (folder / "acqu3s").exists() + (folder / "acqu4s").exists()
    stated = acqus.integer("PARMODE", 0) + 1
    dim = stated if stated > 1 else present  # files may be left over from a larger experiment
    if dim > 3:
        raise GifaError(f"{folder} has {dim} dimensions, and at most 3 can be read")
    return dim


def _direct_axis(acqus: Parameters, procs: Parameters, request: Request) -> Axis:
    mode = acqus.integer("AQ_mod", 3)
    width = acqus.number("SW_h", 0) or acqus.number("SW") * acqus.number("SFO1")
    return replace(
        _referenced(acqus, procs, width),
        complex=mode not in (_SINGLE_CHANNEL, _SEQUENTIAL),
        acquisition="sequential" if mode == _SEQUENTIAL else "",
        filter_delay=filter_delay(acqus, request),
    )


def _indirect_axis(acqu: Parameters, proc: Parameters, request: Request) -> Axis:
    code = acqu.integer("FnMODE", 0) or proc.integer("MC2", -1) + 1
    if code not in FNMODE:
        request.warn(f"{acqu.path.name} names no known way of sampling its axis")
    # Older software leaves SW_h of an indirect axis as it was in some earlier experiment.
    widths = [acqu.number("SW", 0) * acqu.number("SFO1", 0), acqu.number("SW_h", 0)]
    confirmed = [width for width in widths[::-1] if _is_width_of(proc, width)]
    width = confirmed[0] if confirmed else widths[0] or acqu.number("SW_h")
    mode = FNMODE.get(code, "unknown")
    return replace(_referenced(acqu, proc, width), complex=mode in _IN_PAIRS, acquisition=mode)


def _is_width_of(proc: Parameters, width_hz: float) -> bool:
    """Whether the processed spectrum, or the strip of it, came from an axis of this width."""
    if not was_transformed(proc):
        return False
    points = proc.integer("SI", 1) or 1
    whole = proc.number("SW_p", width_hz) * max(proc.integer("FTSIZE", 0) / points, 1)
    return width_hz > 0 and math.isclose(whole, width_hz, rel_tol=1e-5)


def _referenced(acqu: Parameters, proc: Parameters, width_hz: float) -> Axis:
    """Make an axis whose ppm are the vendor's: OFFSET and SF, or else SF or BF1 alone."""
    carrier = acqu.number("SFO1", 0) or acqu.number("BF1") + acqu.number("O1", 0) / 1e6
    if min(carrier, width_hz) <= 0:
        raise GifaError(f"{acqu.path} gives a width of {width_hz:g} Hz at {carrier:g} MHz")
    zero = proc.number("SF", 0)
    if not math.isclose(zero, carrier, rel_tol=0.02):  # absent, or left from another nucleus
        zero = acqu.number("BF1", carrier - acqu.number("O1", 0) / 1e6)
        left_hz = (carrier - zero) * 1e6 + width_hz / 2
    elif "OFFSET" in proc and _is_width_of(proc, width_hz):
        points = max(proc.integer("FTSIZE", 0), proc.integer("SI", 1), 1)
        left_hz = proc.number("OFFSET") * zero + proc.integer("STSR", 0) * width_hz / points
    else:
        left_hz = (carrier - zero) * 1e6 + width_hz / 2
    return Axis(
        width_hz=width_hz,
        offset_hz=left_hz - width_hz,
        frequency_mhz=zero,
        label=acqu.text("NUC1").replace("off", "") or acqu.text("NUCLEUS"),
        domain="time",
    )


def filter_delay(acqus: Parameters, request: Request) -> float:
    """Return the delay of the digital filter, in complex points."""
    if acqus.integer("DIGMOD", 1) == 0:  # the analogue filter
        return 0.0
    if (stated := acqus.number("GRPDLY", -1)) > 0:
        return stated
    version, decimation = acqus.integer("DSPFVS", 0), acqus.integer("DECIM", 1)
    if decimation <= 1 or (stated == 0 and version >= 20):
        return 0.0
    if version in (11, 12) and decimation in _MISPRINTED_DELAYS:
        return _MISPRINTED_DELAYS[decimation]
    try:
        return tabulated_delay(version, decimation, acqus.number("SW_h", 0))
    except GifaError as unknown:
        request.warn(f"{unknown.cause}, so the spectrum will need a large first-order phase")
        return 0.0


def _read_fids(path: Path, acqus: Parameters, axis: Axis) -> np.ndarray:
    """Return every whole FID in the file, one a row, without the padding."""
    size = acqus.integer("TD")
    if size < axis.step:
        raise GifaError(f"{acqus.path} is damaged: it gives TD {size:g}")
    kind, scale = acqus.storage("DTYPA", "BYTORDA", "NC")
    content, width = path.read_bytes(), np.dtype(kind).itemsize
    stride = -(-size * width // _BLOCK_BYTES) * _BLOCK_BYTES // width
    if path.name == "fid" or len(content) < stride * width:
        rows = nmr_common.numbers_at(path, content, 0, kind, (1, size))
    else:
        if len(content) == _planned_fids(path.parent, acqus) * size * width:
            stride = size  # written without padding
        content += bytes((stride - size) * width)  # the last FID may lack its own
        rows = nmr_common.numbers_at(
            path, content, 0, kind, (len(content) // width // stride, stride)
        )
    rows *= scale
    return rows[:, : size - size % axis.step]


def _planned_fids(folder: Path, acqus: Parameters) -> int:
    others = range(1, _dimensions(folder, acqus))
    return math.prod(Parameters.of_axis(folder, "acqu", n).integer("TD") for n in others)


def _arranged(
    path: Path, fids: np.ndarray, acqu: list[Parameters], steps: list[int], request: Request
) -> np.ndarray:
    """Lay the FIDs out on the indirect axes. Of a run that stopped early, keep whole steps."""
    order = list(range(len(steps)))
    if acqu[-1].integer("AQSEQ", 0) == 1:  # 312: F1 varies faster than F2
        order.reverse()
    sizes = [acqu[number].integer("TD") for number in order]
    if min(sizes) < 1:
        raise GifaError(f"{path.parent} is damaged: it gives TD {min(sizes):g}")
    inner, slowest = math.prod(sizes[1:]), acqu[order[0]]
    if fids[math.prod(sizes) :].any():
        request.warn(f"{path} holds {len(fids)} FIDs, of which TD accounts for {math.prod(sizes)}")
    (filled,) = np.nonzero(fids[: math.prod(sizes)].any(axis=1))
    recorded = filled[-1] + 1 if len(filled) else min(len(fids), math.prod(sizes))
    kept = int(recorded) // inner // steps[order[0]] * steps[order[0]]
    what = "rows" if len(sizes) == 1 else "planes"
    if not kept:
        raise GifaError(f"{path} is cut short: it holds too little for the first {what}")
    # The file without the final s has what was set up; a stop lowers only the status.
    planned = max(
        sizes[0], Parameters(slowest.path.with_name(slowest.path.name[:-1])).integer("TD", 0)
    )
    nmr_common.tell_of_early_stop(request, kept, planned, what)
    values = fids[: kept * inner].reshape(kept, *sizes[1:], -1).transpose(*order, -1)
    whole = [slice(size - size % step) for size, step in zip(values.shape, steps, strict=False)]
    return values[tuple(whole)]

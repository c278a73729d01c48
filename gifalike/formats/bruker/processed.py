"""Bruker's processed spectra: `1r`, `2rr`, `3rrr` and their imaginary parts."""

import math
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats import nmr_common
from gifalike.formats.bruker import series
from gifalike.formats.bruker.parameters import Parameters, title_in
from gifalike.formats.bruker.raw import details
from gifalike.formats.bruker.recipe import was_transformed
from gifalike.formats.request import Request


def read_processed(path: Path, request: Request) -> Dataset:
    dim, experiment = int(path.name[0]), path.resolve().parent.parent.parent
    proc = [Parameters.of_axis(path.parent, "proc", n) for n in reversed(range(dim))]
    acqu = [Parameters.of_axis(experiment, "acqu", n) for n in reversed(range(dim))]
    values = _read_values(path, proc)
    axes = []
    for number, (a, p) in enumerate(zip(acqu, proc, strict=True)):
        if number == dim - 1 or (was_transformed(p) and not _is_listed(p, a, experiment)):
            axes.append(_spectrum_axis(p, a))
            continue
        # The vendor pads a series with empty rows, to a power of two.
        rows = min(a.integer("TD", 0) or values.shape[number], values.shape[number])
        recorded, padding = np.split(values, [rows], axis=number)
        if padding.any() or (a and not series.is_series(experiment, a, p, proc[-1])):
            axes.append(Axis.numbered(values.shape[number]))
        else:
            values = recorded
            axes.append(series.series_axis(experiment, rows, request))
    return nmr_common.nmr_dataset(
        path, values, axes, title=title_in(path.parent), metadata=details(experiment, acqu[-1])
    )


def _is_listed(proc: Parameters, acqu: Parameters, experiment: Path) -> bool:
    return "FT_mod" not in proc and bool(acqu) and series.is_series(experiment, acqu, proc, proc)


def _read_values(path: Path, proc: list[Parameters]) -> np.ndarray:
    shape = [p.integer("SI") for p in proc]
    if min(shape) < 1:
        raise GifaError(f"{path.parent} is damaged: it gives SI {min(shape):g}")
    tile = [p.integer("XDIM", 0) if len(proc) > 1 else 0 for p in proc]
    tile = [edge if 0 < edge < size else size for edge, size in zip(tile, shape, strict=True)]
    kind, scale = proc[-1].storage("DTYPP", "BYTORDP", "NC_proc")
    content = path.read_bytes()
    count = math.prod(nmr_common.tile_counts(shape, tile)) * math.prod(tile)
    stored = nmr_common.numbers_at(path, content, 0, kind, [count])
    if len(content) >= count * np.dtype(kind).itemsize + 1024:
        raise GifaError(f"{path} holds more values than the {count} that its parameters describe")
    return nmr_common.untiled(stored, shape, tile) * scale


def _spectrum_axis(proc: Parameters, acqu: Parameters) -> Axis:
    width, frequency = proc.number("SW_p"), proc.number("SF")
    return Axis(
        width_hz=width,
        offset_hz=proc.number("OFFSET") * frequency - width,
        frequency_mhz=frequency,
        label=(proc.text("AXNUC") or acqu.text("NUC1")).replace("off", ""),
        domain="frequency",
    )

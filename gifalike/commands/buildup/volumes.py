"""`volumes`: from a series of spectra to a table of build-up curves."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from gifalike.commands import require
from gifalike.commands.buildup.curves import dataset_of, row_named
from gifalike.commands.buildup.simulate import times_option
from gifalike.commands.buildup.times import listed_seconds
from gifalike.commands.files.patterns import matching_paths
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, quoted
from gifalike.formats.detect import read_any
from gifalike.formats.named_rows import named_rows
from gifalike.formats.request import Request
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import read_text

_LIMITS = {1: ["from", "to"], 2: ["F1 from", "F1 to", "F2 from", "F2 to"]}


@command(
    "volumes REGIONS [files=PATTERN] [times=LIST] [relative=NAME]",
    origin=Origin.NEW,
    example="open regions.txt fprint regions.txt 'H1-H2 1.0 1.5' close regions.txt  "
    "dim 2 chsize 3 64 one  volumes regions.txt times=0.1,0.2,0.3",
)
def volumes(engine: Engine, args: Arguments) -> None:
    """Integrate regions across a series of NOESY spectra, and make the curves the current data.

    REGIONS is a text file. Each row has a name and two limits in ppm; for 2D spectra, two on F1
    and then two on F2. The spectra are the `files=`, in natural order, or else the rows or planes
    of the current data. The mixing times are `times=` in seconds, the values of the series, or
    those that the files state.

    `relative=` divides each spectrum's volumes by that of one region, such as the irradiated
    peak. That cancels most of the decay, and any change of gain or of the number of scans.
    """
    path, options = args.path("file of regions"), args.options()
    times = times_option(options) if "times" in options else None
    if "files" in options:
        spectra = _read_each(engine, matching_paths(args, options.text("files", "")))
    else:
        series = require.dim(engine, 2, 3)
        require.real(series, 0)
        spectra = _sections(series)
        if times is None and series.axes[0].measured is not None:
            times = listed_seconds(series.axes[0], engine.console.warn)

    text, columns, stated, gains = read_text(path), [], [], set()
    for source, spectrum in spectra:
        _check_spectrum(spectrum, source)
        names, limits = named_rows(text, path, _LIMITS[spectrum.dim])
        columns.append(_integrals(spectrum, names, limits, source))
        stated.append(spectrum.metadata.get("mixing_time_s"))
        gains.add((spectrum.metadata.get("scans"), spectrum.metadata.get("receiver_gain")))
    if times is None:
        if None in stated or len(set(stated)) == 1:
            raise GifaError("the spectra do not state their mixing times", "give them with times=")
        times = np.array(stated, dtype=float)
    if len(times) != len(columns):
        raise GifaError(f"there are {len(columns)} spectra and {len(times)} mixing times")
    rows = np.transpose(columns)
    if "relative" in options:
        rows, names = _relative(rows, names, row_named(names, options.text("relative", "")))
    if not np.isfinite(rows).all():
        raise GifaError("a volume is not a finite number")
    order = np.argsort(times, kind="stable")
    engine.load(dataset_of(times[order], rows[:, order], names, "NOE build-up"))
    shown = ", ".join(f"{time:g}" for time in times)
    engine.console.notice(f"curves: {len(rows)}; mixing times of the spectra: {shown} s")
    if len(gains) > 1 and "relative" not in options:
        engine.console.warn("the spectra differ in gain or number of scans; relative= cancels that")


def _read_each(engine: Engine, files: list[Path]) -> Iterator[tuple[str, Dataset]]:
    """Read one at a time, so that only one spectrum is in memory."""
    for done, file in enumerate(files, 1):
        yield str(file), read_any(file, Request(warn=engine.console.warn))
        engine.console.progress(done, len(files), "integrating")


def _sections(series: Dataset) -> Iterator[tuple[str, Dataset]]:
    for number, values in enumerate(series.values, 1):
        yield f"spectrum {number}", Dataset(values, series.axes[1:])


def _check_spectrum(spectrum: Dataset, source: str) -> None:
    if spectrum.dim == 3:
        raise GifaError(f"{source} is 3D, and this takes 1D or 2D spectra")
    if any(axis.in_time for axis in spectrum.axes):
        raise GifaError(
            f"{source} is a FID, or has imaginary parts",
            hint="give real, processed spectra; Bruker keeps them in pdata/1",
        )


def _integrals(spectrum: Dataset, names: list[str], limits: np.ndarray, source: str) -> np.ndarray:
    """Sum each region, times the size of a point, so that the digitisation does not matter."""
    values = spectrum.real_part()
    coordinates = [spectrum.coordinates(axis) for axis in range(spectrum.dim)]
    point = np.prod([np.ptp(along) / max(len(along) - 1, 1) for along in coordinates])
    sums = []
    for name, ends in zip(names, np.sort(limits.reshape(len(names), -1, 2)), strict=True):
        inside = []
        for along, (low, high) in zip(coordinates, ends, strict=True):
            inside.append(np.flatnonzero((along >= low) & (along <= high)))
            if not len(inside[-1]):
                raise GifaError(
                    f"region {quoted(name)}, {low:g} to {high:g}, has no points in {source}, "
                    f"which covers {along.min():g} to {along.max():g}"
                )
        sums.append(values[np.ix_(*inside)].sum())
    return point * np.array(sums)


def _relative(rows: np.ndarray, names: list[str], row: int) -> tuple[np.ndarray, list[str]]:
    if len(rows) == 1:
        raise GifaError("relative= needs another region beside its own")
    if not rows[row].all():
        raise GifaError(f"the volume of {quoted(names[row])} is 0 in a spectrum")
    return np.delete(rows, row, axis=0) / rows[row], names[:row] + names[row + 1 :]

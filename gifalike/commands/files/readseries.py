"""Reading many files as one series."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from gifalike.commands.files.patterns import NUMBER_IN_NAME, matching_paths, number_of
from gifalike.commands.files.read import adopt_unzoomed
from gifalike.commands.files.request import READ_OPTIONS, request_of
from gifalike.commands.spectra import spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.formats.detect import read_any
from gifalike.formats.request import Request
from gifalike.formats.traces import numbered, same_axis, same_coordinates, stacked
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_OF_THE_FIRST = ("processing", "frequency_mhz")  # other metadata must agree
_BY_HAND = "leave out values=names, and set the values with series"
_GAINS = {"scans": "number of scans", "receiver_gain": "receiver gain"}


@command(
    f"readseries PATTERN [values=auto|names] {READ_OPTIONS}",
    origin=Origin.NEW,
    example="dim 1 export t5.npz export t20.npz  readseries 't*.npz' values=names",
)
def readseries(engine: Engine, args: Arguments) -> None:
    """Read the files or folders that match a pattern as the rows of a series.

    The pattern may hold *, ? and [...]. The order is natural: t2 comes before t10.
    `values=names` takes the series values from the one number in which the names differ,
    with its unit, as in `noe_50ms`. Otherwise they are the mixing times, if the files give them;
    `series` sets others.
    Spectra on different points are interpolated onto those of the first, where all overlap.
    """
    pattern = args.text("pattern")
    options = args.options()
    from_names = options.keyword("values", ("auto", "names")) == "names"
    paths = matching_paths(args, pattern)
    names = _names(paths)
    request, remarks = request_of(engine, options), set()

    def once(line: str) -> None:
        if line not in remarks:
            remarks.add(line)
            request.notice(line)

    traces = []
    for path, name in zip(paths, names, strict=True):
        traces.append(_trace(path, name, request._replace(notice=once)))
        check_shape((len(paths), traces[-1].shape[0]))
    series = _values_in(names) if from_names else _mixing_times(traces)
    if series is None and traces[0].axes[0].listed is None:
        series = Axis.numbered(len(traces))  # or it would pass for an indirect axis
    _compare(traces, names, request)
    data = stacked(_on_one_axis(traces, names, request), series, names)
    metadata = {
        key: value
        for key, value in data.metadata.items()
        if key in _OF_THE_FIRST or all(trace.metadata.get(key) == value for trace in traces)
    }
    adopt_unzoomed(engine, replace(data, title=pattern, metadata=metadata), pattern)
    request.notice(f"read {len(paths)} rows: {numbered(names)}")
    if series and from_names:
        shown = listed((f"{value:g}" for value in series.coordinates(0)), "and", most=12)
        request.notice(f"their values are {shown} {series.unit}".strip())


def _names(paths: Sequence[Path]) -> list[str]:
    """Drop the folders that all paths start with."""
    shared = 0
    while len({p.parts[shared] for p in paths}) == 1 and shared + 1 < min(
        len(p.parts) for p in paths
    ):
        shared += 1
    return ["/".join(path.parts[shared:]) for path in paths]


def _trace(path: Path, name: str, request: Request) -> Dataset:
    try:
        data = read_any(path, request._replace(warn=lambda line: request.warn(f"{name}: {line}")))
    except GifaError as error:
        if path.name in error.cause:
            raise
        raise GifaError(f"{name}: {error.cause}", error.hint) from None
    if data.dim != 1:
        raise GifaError(
            f"{name} holds {data.dim}D data, and not one spectrum",
            hint="choose one with block= or columns=, or narrow the pattern",
        )
    return data


def _values_in(names: Sequence[str]) -> Axis:
    """Take the one number that differs, in the unit that follows it, if any."""
    parts = [NUMBER_IN_NAME.split(name) for name in names]  # text and numbers in turn
    places = range(1, len(parts[0]), 2) if len({len(each) for each in parts}) == 1 else ()
    measures = {n: [_measure(*each[n : n + 2]) for each in parts] for n in places}
    varying = [n for n in places if len(set(measures[n])) > 1]
    if len(varying) != 1:
        raise GifaError("the names do not differ in exactly one number", _BY_HAND)
    (place,), first = varying, parts[0]
    if place > 1 and first[place - 2] == "0" and first[place - 1] in ("_", "-"):
        number = "".join(first[place - 2 : place + 1])
        raise GifaError(f"{number} may be one number or two; 0.5 and 0p5 are clear", _BY_HAND)
    column, signs = measures[place], _signs([each[place - 1] for each in parts])
    if len({units.kind(unit) for _, unit in column}) > 1:
        raise GifaError("the numbers in the names are not all in units of one kind", _BY_HAND)
    common = column[0][1]
    pairs = zip(signs, column, strict=True)
    return Axis.of([units.convert(sign * x, unit, common) for sign, (x, unit) in pairs], common)


def _signs(before: Sequence[str]) -> list[int]:
    """Take a hyphen after a word as a sign if other names do without it, as T-10 beside T5."""
    negative = {f"{stem}-" for text in before for stem in (text, text.removesuffix("+"))}
    return [-1 if text in negative else 1 for text in before]


def _measure(number: str, after: str) -> tuple[float, str]:
    word = re.split(r"[^\w°]|_", after.lstrip(" _"))[0]
    # 1H is a proton, and 2c the third of a set.
    is_name = word == "H" or word in ("c", "k")
    return number_of(number), "" if is_name else units.known(word)


def _mixing_times(traces: Sequence[Dataset]) -> Axis | None:
    times = [trace.metadata.get("mixing_time_s", np.nan) for trace in traces]
    return Axis.of(times, "s", "Mixing time") if np.ptp(times) > 0 else None


def _compare(traces: Sequence[Dataset], names: Sequence[str], request: Request) -> None:
    """Refuse files that cannot share an axis, and warn of those whose values may not compare."""
    first = traces[0].axes[0]
    for trace, name in zip(traces, names, strict=True):
        axis = trace.axes[0]
        if axis.coordinate_unit != first.coordinate_unit or axis.complex != first.complex:
            raise GifaError(f"{name} has another kind of axis, or unit, than {names[0]}")
        if first.in_time and not (
            same_axis(traces[0], trace) and np.isclose(axis.filter_delay, first.filter_delay)
        ):
            raise GifaError(
                f"the FID {name} differs from {names[0]} in size, width or filter",
                hint="process each, export it, and read the spectra as a series",
            )
    if first.in_time:
        spread_hz = np.ptp([trace.axes[0].offset_hz for trace in traces])
        if spread_hz > first.width_hz / traces[0].shape[0]:
            request.warn(f"the offsets differ by {spread_hz:.3g} Hz; that of the first was taken")
    for key, what in _GAINS.items():
        if len({trace.metadata.get(key) for trace in traces}) > 1:
            request.warn(f"the {what} differs between the files, and so does their scale")
    if len({trace.quantity.lower() for trace in traces} & {"absorbance", "transmittance"}) > 1:
        request.warn("some files hold absorbance, and others transmittance")


def _on_one_axis(traces: list[Dataset], names: Sequence[str], request: Request) -> list[Dataset]:
    if all(same_axis(traces[0], trace) for trace in traces):
        return traces
    spectra = []
    for trace, name in zip(traces, names, strict=True):
        try:
            spectra.append(spectra_of(trace))
        except GifaError as error:
            cause = f"the axes differ, and {name} cannot be interpolated: {error.cause}"
            raise GifaError(cause, error.hint) from None
    low = max(each.x[0] - each.step / 10 for each in spectra)
    high = min(each.x[-1] + each.step / 10 for each in spectra)
    if not np.any((spectra[0].x >= low) & (spectra[0].x <= high)):
        raise GifaError("the axes of the files have no region in common")
    common = spectra[0].between(low, high)
    request.warn(f"the axes differ; all were put on the points of {names[0]}, {common.extent()}")
    return [
        common.dataset(s.rows if same_coordinates(s.x, common.x) else s.resampled(common.x).rows)
        for s in spectra
    ]

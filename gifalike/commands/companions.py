"""Spectra that a command needs beside the current ones: blanks, buffers and standards."""

import numpy as np

from gifalike.commands.files.request import request_of
from gifalike.commands.spectra import Spectra, in_range, spectra_of
from gifalike.data import units
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError
from gifalike.formats.detect import read_any
from gifalike.formats.traces import row_names, same_coordinates
from gifalike.language.arguments import Arguments, Options


def named_data(
    engine: Engine, args: Arguments, name: str, reading: Options | None = None
) -> Dataset:
    """Return a file, or for `data` what `put data` kept. `reading` holds options of `read`."""
    if name.lower() == "data":
        return engine.state(SideBuffers).kept()
    return read_any(args.interpreter.resolve(name), request_of(engine, reading or Options({})))


def spectra_like(like: Spectra, data: Dataset, what: str) -> Spectra:
    """Take the spectra of other data, whose axis must have the same unit."""
    try:
        other = in_range(spectra_of(data))
    except GifaError as error:
        raise GifaError(f"the {what}: {error.cause}", error.hint) from None
    if other.unit and like.unit and units.spelled(other.unit) != units.spelled(like.unit):
        raise GifaError(
            f"the axis of the {what} is in {other.unit}, and that of the data in {like.unit}"
        )
    return other


def named_spectra(
    engine: Engine, args: Arguments, options: Options, option: str, like: Spectra
) -> Spectra:
    """Return the spectra that an option names."""
    return spectra_like(like, named_data(engine, args, options.text(option, "")), option)


def rows_on(engine: Engine, like: Spectra, other: Spectra, what: str) -> np.ndarray:
    """Return other spectra on the points of `like`, which they must cover."""
    if same_coordinates(like.x, other.x):
        return other.rows
    slack = other.step / 2
    if like.x[0] < other.x[0] - slack or like.x[-1] > other.x[-1] + slack:
        raise GifaError(
            f"the {what} must cover {like.extent()}, not only {other.extent()}",
            hint="crop the data first",
        )
    if not same_coordinates(
        like.x, other.x[(other.x > like.x[0] - slack) & (other.x < like.x[-1] + slack)]
    ):
        engine.console.notice(
            f"the points of the {what} differ from those of the data, and were interpolated"
        )
    return other.resampled(like.x).rows


def blank_rows(engine: Engine, like: Spectra, blank: Spectra) -> np.ndarray:
    """Return one blank for all rows, or one for each, on the points of `like`."""
    if len(blank.rows) not in (1, len(like.rows)):
        raise GifaError(
            f"the blank has {len(blank.rows)} spectra, and the data have {len(like.rows)}",
            hint="choose one with block= or columns=",
        )
    if len(blank.rows) > 1 and not _are_in_one_order(like, blank):
        engine.console.warn(
            "the blank has other series values, or its names in another order; "
            "its rows were taken in order"
        )
    return rows_on(engine, like, blank, "blank")


def _are_in_one_order(one: Spectra, other: Spectra) -> bool:
    if one.series is None or other.series is None:
        names, others = row_names(one.source), row_names(other.source)
        return names == others or sorted(names) != sorted(others)
    kinds = {units.kind(each.series_unit) for each in (one, other)}
    convertible = len(kinds) == 1 and all(kinds)
    values = other.series_in(one.series_unit, "values") if convertible else other.series
    return same_coordinates(one.series, values)

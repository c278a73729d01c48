"""Secondary structure from the Raman amide I band."""

from dataclasses import replace
from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.deconvolution.areas import given_centres, integrated
from gifalike.commands.deconvolution.bandfit import FIT_OPTIONS, fit_rows, model_settings
from gifalike.commands.results.report import report
from gifalike.commands.rows import by_row, in_rows, row_columns
from gifalike.commands.spectra import Spectra
from gifalike.data.result import Column, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.kernels.bands.areas import AMIDE_MARGIN, AMIDE_RANGE, structure_at, windows_around
from gifalike.kernels.bands.counting import ranked_maxima
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import draw_band_fits, draw_windows

_REGION = (1550.0, 1750.0)
_TITLE = "Amide I percentages, if every structure scatters equally strongly"
_SHARPENED = 18.0  # cm-1 at half height; a single measured band is over 20
_MOST_LEFT_OUT = 0.3  # the area just above the range, over that within it


@command(
    f"amide [width=X] {FIT_OPTIONS}",
    origin=Origin.NEW,
    example="examples/amide  amide width=22 count=2",
)
def amide(engine: Engine, args: Arguments) -> None:
    """Turn the amide I band of a Raman spectrum into percentages of secondary structure.

    With `width=`, fit the measured spectrum from 1550 to 1750 cm-1 as `bandfit` does, with its
    options; this gives the better numbers. Without it, integrate a spectrum that `deconvolve`
    has sharpened, in windows around `positions=` or else around its maxima.

    Bands at 1640-1655.5 cm-1 count as helix and at 1662.5-1674 as β strand. Those below 1625 or
    above 1674 belong to side chains or DNA and stay out of the total; the rest are unassigned.
    These assignments come from filamentous viruses, and do not hold for infrared spectra.

    Results: helix, strand, unassigned; for each band position, area, share, structure.
    """
    options = args.options()
    whole = bands.checked_spectra(engine, options, even=True, least=5)
    bands.check_unit(whole, "cm-1")
    whole.inside(*AMIDE_RANGE)
    spectra = whole if "from" in options or "to" in options else whole.between(*_REGION)
    if len(spectra.x) < 5:
        raise GifaError(f"this needs at least 5 points, and {spectra.extent()} has fewer")
    found = (
        _by_fit(engine, spectra, options) if "width" in options else _by_windows(spectra, options)
    )

    structures, areas = np.array(found["structure"]), np.array(found["area"])
    rows = np.array(found["row"], int) - 1 if spectra.source.dim == 2 else np.zeros(len(areas), int)
    totals = [
        Column(name, np.bincount(rows, np.array(found["share"]) * (structures == name)), "%")
        for name in ("helix", "strand", "unassigned")
    ]
    quantities, tables = by_row(spectra, *totals)
    warnings, counted = list(found.warnings), structures != "other"
    above = np.bincount(rows, areas * (~counted & (np.array(found["position"]) > AMIDE_RANGE[1])))
    if (much := above > _MOST_LEFT_OUT * np.bincount(rows, areas * counted)).any():
        warnings.append(
            f"much of the band lies above {AMIDE_RANGE[1]:g} cm-1{in_rows(spectra, much)} "
            "and is left out; these assignments do not suit proteins rich in turns or disorder"
        )
    if any(word in spectra.source.quantity.lower() for word in ("absorb", "transmit")):
        warnings.append(
            "these assignments are for Raman spectra, and this one seems to be infrared"
        )
    tables[:0] = found.tables
    report(engine, replace(found, quantities=quantities, tables=tables, warnings=warnings))


def _structures(spectra: Spectra, positions: list[np.ndarray]) -> list[np.ndarray]:
    """Assign the bands of each row."""
    structures = [np.array([structure_at(at) for at in row], dtype=str) for row in positions]
    _require_amide(spectra, [np.any(names != "other") for names in structures])
    return structures


def _require_amide(spectra: Spectra, present: list[np.bool]) -> None:
    if not all(present):
        rows = in_rows(spectra, np.logical_not(present))
        raise GifaError(
            f"no band lies between {AMIDE_RANGE[0]:g} and {AMIDE_RANGE[1]:g} cm-1{rows}"
        )


def _by_fit(engine: Engine, spectra: Spectra, options: Options) -> Result:
    fits, warnings = fit_rows(engine, spectra, options.positive("width", 0.0), options)
    structures = _structures(spectra, [fit.positions for fit in fits])
    counted = [(fit, names != "other") for fit, names in zip(fits, structures, strict=True)]
    _require_amide(spectra, [fit.areas[among].any() for fit, among in counted])
    shares, errors = np.hstack([fit.shares(among) for fit, among in counted])
    columns = [
        *row_columns(spectra, [len(names) for names in structures]),
        Column("position", np.concatenate([fit.positions for fit in fits]), spectra.unit),
        Column("width", np.concatenate([fit.widths for fit in fits]), spectra.unit),
        Column("area", np.concatenate([fit.areas for fit in fits])),
        Column("share", shares, "%"),
        Column("share_error", errors, "%"),
        Column("structure", np.concatenate(structures).tolist()),
    ]
    draw = partial(draw_band_fits, bands.labels(spectra), fits)
    settings = {**model_settings(fits[0].model), **options.given}
    return Result("amide", _TITLE, (), [Table("Bands", columns)], warnings, settings, draw)


def _by_windows(spectra: Spectra, options: Options) -> Result:
    if unused := [f"{name}=" for name in options.given if name not in ("positions", "from", "to")]:
        raise GifaError(f"{listed(unused, 'and')} can only be used in a fit, which needs width=")
    if "positions" in options:
        centres = [given_centres(spectra, options)] * len(spectra.rows)
    else:
        centres = [np.sort(ranked_maxima(spectra.x, row)) for row in spectra.rows]
    structures = _structures(spectra, centres)
    counted = [names != "other" for names in structures]
    windows = [windows_around(row, AMIDE_MARGIN) for row in centres]
    for ends, row, among in zip(windows, centres, counted, strict=True):
        ends[among] = ends[among].clip(row[among][0] - AMIDE_MARGIN, row[among][-1] + AMIDE_MARGIN)
    columns, warnings = integrated(spectra, windows, counted)
    if any(wide := [_width_of_tallest(spectra, row) > _SHARPENED for row in spectra.rows]):
        warnings.append(
            f"the band is not sharpened{in_rows(spectra, wide)}, so its parts cannot be told "
            "apart; give width=, or deconvolve first"
        )
    table = Table("Windows", [*columns, Column("structure", np.concatenate(structures).tolist())])
    shown = spectra.rows if "positions" in options else spectra.rows[:1]
    draw = partial(
        draw_windows, bands.labels(spectra), spectra.x, shown, windows[0], list(structures[0])
    )
    return Result("amide", _TITLE, (), [table], warnings, options.given, draw)


def _width_of_tallest(spectra: Spectra, row: np.ndarray) -> float:
    """Return the width at half height of the tallest band in the amide range."""
    top = np.where(spectra.inside(*AMIDE_RANGE), row, -np.inf).argmax()
    (low,) = np.nonzero(np.r_[True, row < (row[top] + row.min()) / 2, True])
    after = np.searchsorted(low, top + 1, side="right")
    return float(low[after] - low[after - 1] - 1) * spectra.step

"""Areas within windows, and secondary structure from the Raman amide I band."""

from functools import partial

import numpy as np

from gifalike.commands import bands
from gifalike.commands.deconvolution.bandfit import FIT_OPTIONS, fit_rows
from gifalike.commands.results.report import report
from gifalike.commands.spectra import Spectra, current_spectra
from gifalike.data.result import Column, Result, Table
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.bands.areas import (
    AMIDE_MARGIN,
    AMIDE_RANGE,
    structure_at,
    window_areas,
    windows_around,
)
from gifalike.kernels.bands.counting import ranked_maxima
from gifalike.language.arguments import Arguments, Options
from gifalike.language.registry import Origin, command
from gifalike.plotting.bands import draw_band_fits, draw_windows

_AMIDE_REGION = (1550.0, 1750.0)
_AMIDE_TITLE = "Amide I percentages, if every structure scatters equally strongly"
_NO_AMIDE = "no band lies between {:g} and {:g} cm-1".format(*AMIDE_RANGE)


@command(
    "bandareas [positions=LIST] [margin=X] [windows=LIST]",
    origin=Origin.NEW,
    example="examples/amide  deconvolve 22 method=lucy  bandareas positions=1648,1667",
)
def bandareas(engine: Engine, args: Arguments) -> None:
    """Integrate each spectrum over windows, usually after `deconvolve`.

    `windows=1628,1657,1660,1687` gives the two ends of each. With `positions=` instead, windows
    meet half-way between the bands and end `margin=` beyond the outer ones; on an axis in cm-1
    that is 20 by default. A point counts by the part of its step that lies inside.

    Results, for each window: from, to, position (the centroid), area, share.
    """
    options = args.options()
    spectra = current_spectra(engine, even=True, least=2)
    if ("windows" in options) == ("positions" in options):
        raise GifaError("give either positions= or windows=")
    if "windows" in options:
        if "margin" in options:
            raise GifaError("the option margin= is for positions=, not windows=")
        windows = given_windows(spectra, options)
        windows = windows[np.argsort(windows[:, 0])]
    else:
        if "margin" not in options and spectra.unit not in ("cm-1", ""):
            raise GifaError(f"on an axis in {spectra.unit}, positions= needs a margin= too")
        windows = windows_around(
            _centres(spectra, options), options.positive("margin", AMIDE_MARGIN)
        )
    table, _, warnings = _integrated(spectra, windows, np.ones(len(windows), dtype=bool))
    draw = partial(draw_windows, bands.labels(spectra), spectra.x, spectra.rows, windows, [])
    report(engine, Result("bandareas", "Band areas", (), [table], warnings, options.given, draw))


def given_windows(spectra: Spectra, options: Options) -> np.ndarray:
    ends = options.reals("windows")
    if not ends or len(ends) % 2:
        raise GifaError(f"the option windows needs two ends for each window, and has {len(ends)}")
    bands.check_inside(ends, spectra, "window limit")
    windows = np.sort(np.reshape(ends, (-1, 2)))
    if np.any(windows[:, 0] == windows[:, 1]):
        raise GifaError("the two ends of a window are equal")
    return windows


def _centres(spectra: Spectra, options: Options) -> np.ndarray:
    centres = np.sort(options.reals("positions"))
    if not len(centres) or np.any(np.diff(centres) == 0):
        raise GifaError("the option positions needs one or more numbers, all different")
    bands.check_inside(centres, spectra)
    return centres


def _integrated(
    spectra: Spectra, windows: np.ndarray, counted: np.ndarray
) -> tuple[Table, np.ndarray, list[str]]:
    """Return the table of windows, their shares of the `counted` ones, and warnings."""
    areas, centroids = window_areas(spectra.x, spectra.rows, windows)
    totals = areas @ counted
    shares = 100 * areas * counted / np.where(totals > 0, totals, np.nan)[:, None]
    warnings = []
    low, high = windows[counted].min(), windows[counted].max()
    if low < spectra.x[0] - spectra.step or high > spectra.x[-1] + spectra.step:
        warnings.append(f"the windows reach beyond the data, which cover {spectra.extent()}")
    if (poor := (totals <= 0) | (shares < -1).any(axis=1)).any():
        warnings.append(
            f"an area is not positive{bands.in_rows(spectra, poor)}, so the shares mean nothing"
        )
    columns = [
        *bands.row_columns(spectra, len(windows)),
        Column("from", np.tile(windows[:, 0], len(areas)), spectra.unit),
        Column("to", np.tile(windows[:, 1], len(areas)), spectra.unit),
        Column("position", centroids.ravel(), spectra.unit),
        Column("area", areas.ravel()),
        Column("share", shares.ravel(), "%"),
    ]
    return Table("Windows", columns), shares, warnings


@command(
    f"amide [width=X] {FIT_OPTIONS}", origin=Origin.NEW, example="examples/amide  amide width=22"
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
    whole = current_spectra(engine, options, even=True, least=5)
    bands.check_unit(whole, "cm-1")
    whole.inside(*AMIDE_RANGE)
    spectra = whole if "from" in options or "to" in options else whole.between(*_AMIDE_REGION)
    labels = bands.labels(spectra)
    if (width := options.positive("width", None)) is None:
        for name in options.given.keys() - {"positions", "from", "to"}:
            raise GifaError(f"the option {name}= is for a fit, which needs width=")
        windows, names = _amide_windows(spectra, options)
        table, by_window, warnings = _integrated(spectra, windows, names != "other")
        structures, shares = [names] * len(by_window), list(by_window)
        draw = partial(draw_windows, labels, spectra.x, spectra.rows, windows, list(names))
    else:
        fits, warnings = fit_rows(engine, spectra, width, options)
        structures = [np.array([structure_at(at) for at in fit.positions]) for fit in fits]
        counted = [(fit, names != "other") for fit, names in zip(fits, structures, strict=True)]
        if any(empty := [not fit.areas[among].any() for fit, among in counted]):
            raise GifaError(_NO_AMIDE + bands.in_rows(spectra, empty))
        shares, errors = map(list, zip(*(fit.shares(among) for fit, among in counted), strict=True))
        columns = [
            *bands.row_columns(spectra, [len(names) for names in structures]),
            Column("position", np.concatenate([fit.positions for fit in fits]), spectra.unit),
            Column("width", np.concatenate([fit.widths for fit in fits]), spectra.unit),
            Column("area", np.concatenate([fit.areas for fit in fits])),
            Column("share", np.concatenate(shares), "%"),
            Column("share_error", np.concatenate(errors), "%"),
        ]
        table, draw = Table("Bands", columns), partial(draw_band_fits, labels, fits)
    if any(word in spectra.source.quantity.lower() for word in ("absorb", "transmit")):
        warnings.append(
            "these assignments are for Raman spectra, and this one seems to be infrared"
        )
    pairs = list(zip(shares, structures, strict=True))
    totals = [
        Column(structure, [share @ (names == structure) for share, names in pairs], "%")
        for structure in ("helix", "strand", "unassigned")
    ]
    quantities, tables = bands.by_row(spectra, *totals)
    named = Column("structure", np.concatenate(structures).tolist())
    tables.insert(0, Table(table.title, [*table.columns, named]))
    report(engine, Result("amide", _AMIDE_TITLE, quantities, tables, warnings, options.given, draw))


def _amide_windows(spectra: Spectra, options: Options) -> tuple[np.ndarray, np.ndarray]:
    """Return windows around the bands, and the structure of each."""
    if "positions" in options:
        centres = _centres(spectra, options)
    else:
        centres = np.sort(ranked_maxima(spectra.x, spectra.rows.mean(axis=0)))
    names = np.array([structure_at(centre) for centre in centres], dtype=str)
    if not (counted := names != "other").any():
        raise GifaError(_NO_AMIDE)
    windows, inner = windows_around(centres, AMIDE_MARGIN), centres[counted]
    windows[counted] = np.clip(windows[counted], inner[0] - AMIDE_MARGIN, inner[-1] + AMIDE_MARGIN)
    return windows, names

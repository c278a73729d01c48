"""Fitting the lines of the peak table to the data."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from gifalike.commands import pull, require
from gifalike.commands.buffers.side import getter
from gifalike.commands.peaks.fit_report import (
    required_noise,
)
from gifalike.commands.peaks.line_model import Lines, Outcome, Request, points_in
from gifalike.commands.peaks.listing import in_axis_units
from gifalike.commands.peaks.rulers import natural_rulers
from gifalike.commands.peaks.table import (
    PICKED_1D,
    peaks_of,
    required_peaks,
    store_peaks,
)
from gifalike.commands.results.report import report
from gifalike.data.dataset import Dataset
from gifalike.data.result import Quantity, Result
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.peaks import Peak
from gifalike.engine.points import Points
from gifalike.engine.zoom import Window, Zoom
from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.fits import draw_line_fit

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_READY = f"{PICKED_1D}  noise 0.15"
_SHAPES = ("LORENTZ", "GAUSS")
_ADJUSTED_WITHIN = 3  # points


@command("linefit lorentz|gauss", example=f"{_READY}  linefit lorentz")
def linefit(engine: Engine, args: Arguments) -> None:
    """Fit the amplitudes, positions and widths of the 1D or 2D peaks within the zoom window.

    The peaks outside stay fixed, and count in the model. There is no baseline. Points are
    weighted by `window`. The errors are two standard deviations, from `$noise` if the residuals
    agree with it within a factor of 2, and otherwise from the residuals. `$chi2` is for each
    point. Results: `chi2`, and those of `peaktable` for the fitted peaks.
    """
    data, shape = require.dim(engine, 1, 2), _pull_shape(args)
    lines, window = Lines(required_peaks(engine)), engine.state(Zoom).limits(data.shape)
    request = Request(shape, [True] * (1 + 2 * data.dim))
    if not (inside := lines.inside(window)):
        raise GifaError("no peak lies within the window, so there is nothing to fit")
    _finish(engine, args, lines, lines.fit(engine, dict.fromkeys(inside, request), window), inside)


@command(
    "linefitd PEAK lorentz|gauss AMPLITUDE {POSITION2 WIDTH2} POSITION1 WIDTH1... 0",
    example=f"{_READY}  linefitd 1 lorentz yes yes yes  2 lorentz yes no no  0",
)
def linefitd(engine: Engine, args: Arguments) -> None:
    """Fit as `linefit` does, but say for each peak which shape it has and what is free.

    After a peak's number and shape comes yes or no for each parameter; in 2D, F2 comes before
    F1. A peak number of 0 ends the list. Peaks that are not listed stay fixed.
    """
    data, peaks = require.dim(engine, 1, 2), required_peaks(engine)
    window = engine.state(Zoom).limits(data.shape)
    lines = Lines(peaks)
    inside, requests, number = lines.inside(window), {}, 0
    while number := args.integer(
        "peak (0 ends the list)",
        next((index + 1 for index in inside if index >= number), 0),
        low=0,
        high=len(peaks),
    ):
        shape = _pull_shape(args, peaks[number - 1].shape)
        amplitude, on_axes = _pull_free(args, "amplitude"), list[bool]()
        for axis in reversed(range(data.dim)):
            where = pull.on_axis(data, axis)
            on_axes[:0] = _pull_free(args, f"position{where}"), _pull_free(args, f"width{where}")
        requests[number - 1] = Request(shape, [amplitude, *on_axes])
    _finish(engine, args, lines, lines.fit(engine, requests, window), sorted(requests))


@command("pkadjust lorentz|gauss", origin=Origin.MACRO, example=f"{_READY}  pkadjust lorentz")
def pkadjust(engine: Engine, args: Arguments) -> None:
    """Fit each peak in turn, to the points within 3 of it.

    In 2D the positions stay fixed. As in Gifa, zoom is on afterwards, with the limits that were
    stored before, and `$chi2` is that of the last fit. The results are those of `linefit`.
    """
    data, shape = require.dim(engine, 1, 2), _pull_shape(args)
    if peaks := peaks_of(engine):
        lines, warnings = Lines(peaks), []
        for index in range(len(peaks)):
            window = _around(data, lines.peaks[index])
            if data.dim == 1:
                requests = dict.fromkeys(lines.inside(window), Request(shape, [True] * 3))
            else:
                requests = {index: Request(shape, [True, False, True, False, True])}
            outcome = lines.fit(engine, requests, window)
            warnings += [f"peak {index + 1}: {warning}" for warning in outcome.warnings]
        _finish(engine, args, lines, outcome._replace(warnings=warnings), range(len(peaks)))
    zoom = engine.state(Zoom)
    if not zoom.on:
        engine.console.notice("pkadjust leaves zoom on; zoom 0 turns it off")
    zoom.on, engine.state(Points).stack = True, ()


@getter("linefit")
def get_linefit(engine: Engine, args: Arguments) -> None:
    """The sum of the lines of the peak table, within the zoom window."""
    data = require.dim(engine, 1, 2).with_itype(0)
    window, values = engine.state(Zoom).limits(data.shape), data.values.copy()
    values[pull.slices(window)] = Lines(required_peaks(engine)).sum_in(window)
    engine.store(data.with_values(values))


def _pull_shape(args: Arguments, default: str = "") -> str:
    word = args.text("shape", default if default in _SHAPES else _SHAPES[0])
    if word.upper() not in _SHAPES:
        raise GifaError(f"the shape must be lorentz or gauss, not {quoted(word)}")
    return word.upper()


def _pull_free(args: Arguments, what: str) -> bool:
    return args.keyword(f"answer to 'fit the {what}?'", ("yes", "no")) == "yes"


def _around(data: Dataset, peak: Peak) -> Window:
    window = []
    for axis, (position, size) in enumerate(zip(peak.position, data.shape, strict=True)):
        low, high = (pull.nearest(position) + side * _ADJUSTED_WITHIN for side in (-1, 1))
        if data.dim == 2:
            low, high = max(low, 1), min(high, size)
        if not 1 <= low < high <= size:
            raise GifaError(
                f"peak {peak.name} needs the points from {low} to {high}, "
                f"but {pull.extent(data, axis)}"
            )
        window.append((low, high))
    return tuple(window)


def _finish(
    engine: Engine, args: Arguments, lines: Lines, outcome: Outcome, fitted: Sequence[int]
) -> None:
    data, name, fitting = engine.current, args.command.name, engine.state(Fitting)
    window = (Zoom() if name == "pkadjust" else engine.state(Zoom)).limits(data.shape)
    table = in_axis_units(data, lines.peaks, fitted)
    store_peaks(engine, lines.peaks)
    fitting.chi2, fitting.iterations_done = outcome.chi2, outcome.iterations

    def draw(figure: "Figure") -> None:
        pairs = zip(natural_rulers(data), points_in(window), strict=True)
        draw_line_fit(
            figure,
            [(ruler.at(x), ruler.axis.label, ruler.unit) for ruler, x in pairs],
            data.values[pull.slices(window)],
            lines.sum_in(window),
            (Lines([lines.peaks[index]]).sum_in(window) for index in fitted),
            data.quantity,
        )

    quantities = [Quantity("chi2", outcome.chi2)]
    settings = {"noise": required_noise(engine)}
    report(engine, Result(name, "Line fit", quantities, [table], outcome.warnings, settings, draw))

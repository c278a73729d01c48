"""Stating, converting, cropping and resampling the axis of a spectrum."""

from dataclasses import replace

import numpy as np

from gifalike.commands import require
from gifalike.commands.spectra import inside, spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError
from gifalike.kernels import sampled
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_BAND = "dim 1 chsize 101 setaxis nm first=300 last=400"
_RAMAN_SHIFT = "Raman shift"
_LIGHT_LABELS = {"wavelength": "Wavelength", "wavenumber": "Wavenumber"}


@command("setaxis UNIT [label=TEXT] [first=X] [last=X]", origin=Origin.NEW, example=_BAND)
def setaxis(engine: Engine, args: Arguments) -> None:
    """State the unit of the last axis; no number changes. `convertaxis` converts.

    `first=` and `last=` give the axis even coordinates from the first point to the last.
    """
    data = engine.current
    old = data.axes[-1]
    unit = units.spelled(args.text("unit", old.coordinate_unit))
    options = args.options()
    listed = old.listed
    if "first" in options or "last" in options or listed is None:
        first, last = options.real("first", None), options.real("last", None)
        if first is None or last is None:
            raise GifaError("new coordinates need both first= and last=")
        count = old.points(data.shape[-1])
        listed = Axis.of(np.linspace(first, last, count)).listed
        if listed is None or not np.isfinite(listed).all() or not np.diff(listed).all():
            raise GifaError(f"{first:g} to {last:g} leaves no room for {count} points")
    label = options.text("label", "" if old.measured is None else old.label)
    new = replace(old, listed=listed, unit=unit, label=label)
    engine.store(data.with_axis(-1, new), rearranged=True)


@command(
    "convertaxis UNIT [emission=no|yes] [laser=NM] [axis=spectrum|series]",
    origin=Origin.NEW,
    example=f"{_BAND}  convertaxis cm-1 emission=yes",
)
def convertaxis(engine: Engine, args: Arguments) -> None:
    """Convert the coordinates to another unit: nm, µm, cm-1 or eV; s, ms; °C, K; ppm, Hz...

    The points keep their order, so the axis may become uneven. The values stay, as absorbance
    must. An emission spectrum counts photons for each unit of its axis: `emission=yes` multiplies
    it by λ²/10⁷ from nm to cm-1, and divides on the way back, so that areas hold.
    `laser=` gives the wavelength of excitation, to convert to or from a Raman shift.
    """
    target = units.spelled(args.text("unit"))
    options = args.options()
    emission, laser_nm = options.yes("emission", False), options.positive("laser", None)
    number = -1 if options.keyword("axis", ("spectrum", "series")) == "spectrum" else 0
    data = require.dim(engine, 2) if number == 0 else engine.current
    old = data.axes[number]
    if old.listed is None and (number == 0 or old.in_time):
        raise GifaError(
            "the series has no values" if number == 0 else "the axis is that of a FID",
            hint="series and setaxis state coordinates",
        )
    x, source = data.coordinates(number), old.coordinate_unit
    if not source:
        raise GifaError("the unit of the axis is not known", "state it with setaxis or series")
    if source == target and laser_nm is None:
        return
    kinds = [units.kind(source), units.kind(target)]
    is_light = set(kinds) <= set(_LIGHT_LABELS)
    if (emission or laser_nm) and not (is_light and number == -1):
        raise GifaError("emission= and laser= are for wavelengths and wavenumbers")
    if is_light:
        new, stretch, label = _light(data, number, target, laser_nm)
    else:
        new, stretch, label = _plain(x, old, target), 1.0, old.label
    if not np.isfinite(new).all():
        raise GifaError(f"the coordinates overflow in {target}")
    values = data.values
    if emission:
        require.whole_pairs(data)
        values = values * np.repeat(np.broadcast_to(stretch, x.shape), old.step)
    elif is_light and kinds[0] != kinds[1] and "emission" not in options:
        engine.console.notice("the values were kept; an emission spectrum needs emission=yes")
    axis = replace(old, listed=Axis.of(new).listed, unit=target, label=label)
    engine.store(data.with_axis(number, axis, values))


def _plain(x: np.ndarray, axis: Axis, target: str) -> np.ndarray:
    source = axis.coordinate_unit
    if (source == "ppm") == (target == "ppm"):
        return units.convert(x, source, target)
    if axis.listed is not None and axis.domain != "frequency":
        raise GifaError("the axis has no spectrometer frequency by which to convert ppm")
    if source == "ppm":
        return units.convert(x * axis.known_frequency_mhz(), "Hz", target)
    return units.convert(x, source, "Hz") / axis.known_frequency_mhz()


def _light(
    data: Dataset, number: int, target: str, laser_nm: float | None
) -> tuple[np.ndarray, np.ndarray | float, str]:
    """Return the new coordinates, the old units in one new unit at each, and the new label."""
    old, x = data.axes[number], data.coordinates(number)
    source, kind = old.unit, units.kind(target)
    from_wavenumber = units.kind(source) == "wavenumber"
    is_shift = from_wavenumber and ("raman" in old.label.lower() or laser_nm is not None)
    if units.kind(source) == kind:
        if laser_nm is not None:
            raise GifaError("laser= converts between a wavelength and a Raman shift")
        return units.convert(x, source, target), float(units.convert(1, target, source)), old.label
    if is_shift:
        laser_nm = laser_nm or data.metadata.get("laser_nm")
        if not laser_nm:
            raise GifaError("a Raman shift needs the laser's wavelength", "give laser=, in nm")
        x = units.convert(laser_nm, "nm", source) - x
    new = units.convert(x, source, target)
    if laser_nm and not is_shift:
        return units.convert(laser_nm, "nm", target) - new, x / new, _RAMAN_SHIFT
    return new, x / new, "Energy" if target == "eV" else _LIGHT_LABELS[kind]


@command("crop [from=X] [to=X]", origin=Origin.NEW, example=f"{_BAND}  crop from=320 to=380")
def crop(engine: Engine, args: Arguments) -> None:
    """Keep the points of a region of the last axis, in every row."""
    options = args.options()
    data = engine.current
    axis, size = data.axes[-1], data.shape[-1]
    if not options.given:
        raise GifaError("no region is given", "write crop from=X to=X, in axis units")
    if axis.in_time:
        raise GifaError("the data are a FID", "chsize shortens it; real makes a spectrum real")
    require.whole_pairs(data)
    x = data.coordinates()
    kept = inside(x, options.real("from", None), options.real("to", None), axis.coordinate_unit)
    (stored,) = np.nonzero(kept.repeat(axis.step))
    if axis.listed is None:
        axis = axis.cut(int(stored[0]) + 1, int(stored[-1]) + 1, size)
    else:
        axis = replace(axis, listed=Axis.of(x[kept]).listed)
    engine.store(data.with_axis(-1, axis, data.values[..., stored]))
    engine.state(Zoom).on = False


@command(
    "resample [step=X] [points=N] [from=X] [to=X]",
    origin=Origin.NEW,
    example=f"{_BAND}  convertaxis cm-1  resample step=50",
)
def resample(engine: Engine, args: Arguments) -> None:
    """Interpolate each spectrum onto an even axis, by default of as many points as it has.

    The new axis starts at the low end of the region, and keeps the old direction. Points with
    one coordinate are averaged first. Nothing is smoothed, so a wider step can miss a narrow band.
    """
    options = args.options()
    step, count = options.positive("step", None), options.integer("points", None, low=2)
    if step and count:
        raise GifaError("give step= or points=, not both")
    spectra = spectra_of(_without_repeats(engine))
    if len(spectra.x) < 2:
        raise GifaError("one point cannot be resampled")
    low, high = spectra.limits(options, engine.console.warn)
    if step:
        steps = (high - low) / step + 1e-9
        if steps < 1:
            raise GifaError(f"the step {step:g} is wider than the region, {low:g} to {high:g}")
        count = int(min(steps, 1e30)) + 1
        high = low + step * (count - 1)
    count = count or max(int(np.sum((spectra.x >= low) & (spectra.x <= high))), 2)
    check_shape((len(spectra.rows), count))
    if count > 1000 * len(spectra.x) + 10**6:
        raise GifaError(f"{count:,} points are too many to make of {len(spectra.x):,}")
    grid = np.linspace(low, high, count)
    if not np.diff(grid).all():
        raise GifaError(f"{low:g} to {high:g} leaves no room for {count} points")
    even = spectra.resampled(grid)
    engine.store(even.dataset(even.rows))
    engine.state(Zoom).on = False


def _without_repeats(engine: Engine) -> Dataset:
    data = engine.current
    axis = data.axes[-1]
    if axis.listed is None or axis.complex or len(np.unique(axis.listed)) == len(axis.listed):
        return data
    x, values = sampled.merged(axis.listed, data.values)
    engine.console.notice(f"{len(axis.listed) - len(x)} repeated points were averaged")
    order = slice(None, None, -1 if axis.listed[0] > axis.listed[-1] else 1)
    return data.with_axis(-1, replace(axis, listed=Axis.of(x[order]).listed), values[..., order])

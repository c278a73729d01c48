"""From the current data and the options to a quenching series, or to the reason why not."""

from dataclasses import replace

import numpy as np

from gifalike.commands.spectra import Spectra, spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels.fluorescence.quenching import Series, iodide_activity
from gifalike.language.arguments import Options

USUAL_REGION_NM = (300.0, 450.0)
WIDEST_REGION_NM = (250.0, 600.0)
HIGHEST_MOLAR = 100.0  # water itself is 55 mol/L
MOST_VALUES = 100_000
MOST_SPECTRA = 200
_LEAST_SPAN_NM = 20
_STRONGEST_MOLAR = 10


def quenching_series(engine: Engine, options: Options, least: int) -> Series:
    """Take the region of the current spectra, in rising order of the quencher's activity."""
    spectra = _emission(engine, options)
    kept = spectra.not_excluded(options)
    wavelengths, rows = spectra.x[kept], spectra.rows[:, kept]
    bright = wavelengths[(wavelengths >= USUAL_REGION_NM[0]) & (wavelengths <= USUAL_REGION_NM[1])]
    if len(bright) < least:
        raise GifaError(
            f"too few points: this needs {least} wavelengths from 300 to 450 nm, not {len(bright)}"
        )
    if np.ptp(bright) < _LEAST_SPAN_NM:
        raise GifaError(
            f"the region, {bright[0]:g} to {bright[-1]:g} nm, is too narrow to place a band",
            hint=f"it must span {_LEAST_SPAN_NM} nm; bands are 50 to 60 nm wide",
        )
    if rows.size > MOST_VALUES or len(rows) > MOST_SPECTRA:
        raise GifaError(
            f"{len(rows)} spectra of {len(wavelengths)} points are too many: the limits are "
            f"{MOST_SPECTRA} spectra and {MOST_VALUES:,} values",
            hint="resample to a step of 1 nm, which loses nothing of bands this wide",
        )
    if not rows.any():
        raise GifaError("the spectra are all zero")
    if len(dark := np.flatnonzero(rows.max(axis=1) <= 0)):
        raise GifaError(f"spectrum {dark[0] + 1} has no emission: no value is above zero")
    activities = _activities(engine, spectra, options)
    if activities is None:
        return Series(wavelengths, rows, None)
    order = np.argsort(activities, kind="stable")
    return Series(wavelengths, rows[order], activities[order])


def _emission(engine: Engine, options: Options) -> Spectra:
    """Return the region asked for, on an axis in nm."""
    data, hint = engine.current, "tryptophan emits from 300 to 450 nm"
    unit = data.axes[-1].coordinate_unit
    if unit and units.kind(unit) != "wavelength":
        raise GifaError(f"the axis must be a wavelength, and is in {unit}", hint)
    given = [options.real(name, None) for name in ("from", "to")]
    to_nm = float(units.convert(1, unit or "nm", "nm"))
    x = data.coordinates() * to_nm
    if not ((x >= USUAL_REGION_NM[0]) & (x <= USUAL_REGION_NM[1])).any():
        raise GifaError(f"the axis runs from {x.min():g} to {x.max():g} nm", hint)
    ends = [
        usual if end is None else float(np.clip(end * to_nm, *WIDEST_REGION_NM))
        for end, usual in zip(given, USUAL_REGION_NM, strict=True)
    ]
    if ends[0] > ends[1] and None in given:
        raise GifaError("the region lies outside the emission", hint)
    axis = replace(data.axes[-1], listed=Axis.of(x).listed, unit="nm")
    spectra = spectra_of(data.with_axis(-1, axis), *ends)
    if given == [None, None] and len(spectra.x) < len(x):
        engine.console.notice(f"using {spectra.extent()}; from= and to= choose another region")
    return spectra


def _activities(engine: Engine, spectra: Spectra, options: Options) -> np.ndarray | None:
    """Return the quencher's activity in each row; None if this is not a quenching series."""
    if "activities" in options:
        values = np.array(options.reals("activities"))
        if len(values) != len(spectra.rows):
            raise GifaError(f"there are {len(values)} activities for {len(spectra.rows)} spectra")
    elif spectra.series is None or units.kind(spectra.series_unit or "M") != "concentration":
        return None
    else:
        unit = spectra.series_unit or guessed_unit(spectra.series)
        values = units.convert(spectra.series, unit, "mol/L")
        if not spectra.series_unit and unit == "mol/L":
            engine.console.notice("the series values have no unit, and are taken as mol/L")
    if len(values) == 1:
        return None
    check_concentrations(values)
    if np.ptp(values) <= max(1e-9 * values.max(), 1e-15):
        raise GifaError(
            f"the concentrations are all equal, {values[0]:g} mol/L",
            hint="give one for each row with series",
        )
    return values if "activities" in options else activities_of(values, options)


def guessed_unit(values: np.ndarray) -> str:
    """Return the unit of concentrations that state none. No quencher dissolves to 10 mol/L."""
    return "mM" if values.max() > _STRONGEST_MOLAR else "mol/L"


def check_concentrations(molar: np.ndarray) -> None:
    if len(wrong := molar[~((molar >= 0) & (molar <= HIGHEST_MOLAR))]):
        raise GifaError(
            f"a concentration must be from 0 to {HIGHEST_MOLAR:g} mol/L, not {wrong[0]:g}",
            hint="state the unit of the series values, such as mM" * bool(wrong[0] > 0),
        )


def quencher_of(options: Options) -> str:
    return options.keyword("quencher", ("neutral", "KI"))


def activities_of(molar: np.ndarray, options: Options) -> np.ndarray:
    return iodide_activity(molar) if quencher_of(options) == "KI" else molar

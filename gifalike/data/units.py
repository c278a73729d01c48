"""The units of axes: how people spell them, and how they convert."""

import re
from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError, listed, quoted


class Unit(NamedTuple):
    """`scale * value + zero` is the value in the base unit of its kind."""

    kind: str
    scale: float
    other_spellings: str = ""  # in lower case, without blanks
    zero: float = 0.0


UNITS = {
    "nm": Unit("wavelength", 1, "nanometer nanometers nanometre nanometres"),
    "µm": Unit("wavelength", 1e3, "um micron microns micrometer micrometers micrometre"),
    "Å": Unit("wavelength", 0.1, "angstrom angstroms ångström"),
    "cm-1": Unit("wavenumber", 1, "1/cm /cm cm^-1 cm^(-1) cm^{-1} cm**-1 cm_1 rcm wavenumbers"),
    "eV": Unit("wavenumber", 8065.543937349212),
    "s": Unit("time", 1, "sec secs second seconds"),
    "ms": Unit("time", 1e-3, "msec millisecond milliseconds"),
    "µs": Unit("time", 1e-6, "us usec µsec microsecond microseconds"),
    "ns": Unit("time", 1e-9, "nsec nanosecond nanoseconds"),
    "ps": Unit("time", 1e-12, "psec picosecond picoseconds"),
    "min": Unit("time", 60, "mins minute minutes"),
    "h": Unit("time", 3600, "hr hrs hour hours"),
    "mol/L": Unit("concentration", 1, "molar moll-1 mol/dm3"),
    "mM": Unit("concentration", 1e-3, "mmol/l millimolar"),
    "µM": Unit("concentration", 1e-6, "umol/l µmol/l micromolar"),
    "nM": Unit("concentration", 1e-9, "nmol/l nanomolar"),
    "K": Unit("temperature", 1, "kelvin °k"),
    "°C": Unit("temperature", 1, "c oc degc deg.c degreec degreesc celsius ℃", 273.15),
    "Hz": Unit("frequency", 1, "hertz"),
    "kHz": Unit("frequency", 1e3),
    "MHz": Unit("frequency", 1e6),
    "ppm": Unit("chemical shift", 1),
    "G/cm": Unit("gradient", 0.01, "gauss/cm"),
    "mT/m": Unit("gradient", 1e-3),
    "T/m": Unit("gradient", 1),
}
_LIGHT = {"wavelength", "wavenumber"}
_NM_PER_CM = 1e7

# Letter case alone tells a concentration from a length.
_EXACT = {"M": "mol/L", "uM": "µM", "mM": "mM", "µM": "µM", "nM": "nM"}
_ANY_CASE = {
    spelling: name
    for name, unit in UNITS.items()
    for spelling in [*unit.other_spellings.split(), *([] if name in _EXACT else [name.lower()])]
}
_LOOK_ALIKES = str.maketrans("\u03bc\u2212\u2013\u207b\u00b9\u00ba\u02da", "µ---1°°", " \u00a0")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_UNKNOWN = re.compile(r"([^()\[\]]*)[(\[]([^()\[\]\s]{1,12})[)\]]")
_TRAILING = re.compile(r"(.*?)(?: in |[ /_,:])+(\S+)")


def known(text: str) -> str:
    """Return the usual spelling of a unit, or an empty string if it is not a known one.

    >>> known("1/CM"), known("uM"), known("um"), known("counts")
    ('cm-1', 'µM', 'µm', '')
    """
    bare = text.translate(_LOOK_ALIKES).removesuffix(".")
    return _EXACT.get(bare) or _ANY_CASE.get(bare.lower(), "")


def spelled(text: str) -> str:
    """Return the usual spelling of a known unit, and any other as it is."""
    return known(text) or text.strip()


def kind(unit: str) -> str:
    """Say what a unit measures, such as `time` or `concentration`; nothing if it is not known."""
    return UNITS[name].kind if (name := known(unit)) else ""


def split_title(title: str) -> tuple[str, str]:
    """Part a column title into a label and a known unit; either may be empty.

    >>> split_title("Wavelength (nm)"), split_title("mixing time / ms"), split_title("peak C")
    (('Wavelength', 'nm'), ('mixing time', 'ms'), ('peak C', ''))
    """
    title = title.strip()[:200]
    if len(title) > 1 and known(title):
        return "", known(title)
    for bracket in _BRACKETED.finditer(title):
        if unit := known(bracket[1]):
            return (title[: bracket.start()] + title[bracket.end() :]).strip(" /_,:"), unit
    if (found := _TRAILING.fullmatch(title)) and known(found[2]):
        label, unit = found[1], known(found[2])
        # A lone letter after a blank is more often a name than a unit.
        expected = {"time": "tim|tau|mix|delay|^t$", "temperature": "temp|^t$"}.get(kind(unit))
        if len(found[2]) > 1 or "/" in title or re.search(expected or "conc|]", label, re.I):
            return label, unit
    return title, ""


def split_any_unit(label: str, unit: str) -> tuple[str, str]:
    """Take a last word in brackets as the unit, if none is known, so that none is presumed.

    >>> split_any_unit("Gradient (%)", ""), split_any_unit("Signal (a.u.)", "")
    (('Gradient', '%'), ('Signal (a.u.)', ''))
    """
    found = None if unit else _UNKNOWN.fullmatch(label)
    if not found or found[2].lower().replace(".", "") in ("au", "arb", "-"):
        return label, unit
    return found[1].strip(), found[2]


def convert(values: np.typing.ArrayLike, source: str, target: str) -> np.ndarray:
    """Convert between two units of one kind, or between wavelength and wavenumber.

    >>> convert([250, 400], "nm", "cm-1")
    array([40000., 25000.])
    """
    values = np.asarray(values, dtype=float)
    if spelled(source) == spelled(target):
        return values
    for name in (source, target):
        if not known(name):
            cause = f"the unit {quoted(name)} is not known" if name else "the unit is not stated"
            raise GifaError(cause, f"units that convert are {listed(UNITS, 'and')}")
    old, new = UNITS[known(source)], UNITS[known(target)]
    if old.kind == new.kind:
        return (values * old.scale + (old.zero - new.zero)) / new.scale
    if {old.kind, new.kind} != _LIGHT:
        raise GifaError(f"{source} is a {old.kind}, and cannot become {target}, a {new.kind}")
    if np.any(values <= 0):
        raise GifaError(f"{values.min():g} {source} has no {new.kind}: it must be above 0")
    return _NM_PER_CM / (values * old.scale) / new.scale

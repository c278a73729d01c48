"""The text header of Gifa's standard format, and what it says about the data."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, BinaryIO

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError, quoted

MARK = b"HeaderSize"
USUAL_BYTES = 4096
LARGEST_BYTES = 2**28
NEWEST_VERSION = 200

_VERSION_1_UNIT = 16384
_LEAST_FILLER = 5
_ABSENT_WIDTH_HZ = 6283.0

# What Gifa has no key for is kept as JSON, cut into short lines that Gifa passes over.
_EXTRA, _EXTRA_VERSION, _EXTRA_WIDTH = "Gifalike", 1, 200
_EXTRA_AXIS_FIELDS = ("unit", "label", "domain", "acquisition", "filter_delay")

# Dmin and Dmax without the factor, then Dfactor; None for a key that is absent.
Rates = tuple[float | None, ...]


@dataclass(frozen=True)
class Header:
    """The keys of a header, in their order, and its length in bytes, which never changes."""

    keys: dict[str, str]
    size: int

    @classmethod
    def read(cls, stream: BinaryIO) -> Header:
        stream.seek(0)
        content = stream.read(USUAL_BYTES)
        if not content.startswith(MARK):
            raise GifaError("it is not in Gifa's standard format")
        size = cls(_parsed(content), 0).integer("HeaderSize", most=LARGEST_BYTES)
        size *= _VERSION_1_UNIT if size <= 2 else 1
        content = content[:size] + stream.read(max(0, size - len(content)))
        if len(content) < size:
            raise GifaError("it ends within its header")
        return cls(_parsed(content), size)

    @classmethod
    def fresh(cls, keys: dict[str, str]) -> Header:
        """Make a header that holds these keys, with room for more."""
        needed = len(_encoded(keys)) + USUAL_BYTES // 2
        size = -(-needed // USUAL_BYTES) * USUAL_BYTES
        if size > LARGEST_BYTES:
            raise GifaError("the lists of coordinates are too long for a header", "use export")
        return cls({"HeaderSize": str(size)} | keys, size)

    def encode(self) -> bytes:
        content = _encoded(self.keys) + (b"\0" if self.version < 200 else b"")
        if len(content) + _LEAST_FILLER > self.size:
            raise GifaError(f"the header is full: it holds {self.size} bytes and cannot grow")
        return content.ljust(self.size, b"0")

    def updated(self, changes: dict[str, str]) -> Header:
        """Set keys. Each moves to the end, except that `Absmax` stays last."""
        keys = {key: value for key, value in self.keys.items() if key not in changes} | changes
        if "Absmax" in keys:
            keys["Absmax"] = keys.pop("Absmax")
        return Header(keys, self.size)

    def retyped(self, description: Description) -> Header:
        """Follow data that were processed in place, in their type and in our own keys."""
        ours = re.compile(rf"{_EXTRA}\d*")
        kept = {key: value for key, value in self.keys.items() if not ours.fullmatch(key)}
        changes = {"Type": str(description.itype)} | description.extra_keys()
        return Header(kept, self.size).updated(changes)

    @property
    def version(self) -> float:
        return 100 * self.real("Cacheversion", 1) + self.real("Cacherelease", 0)

    def real(self, key: str, default: float | None = None) -> float:
        if key not in self.keys:
            if default is None:
                raise GifaError(f"its header has no {key}")
            return default
        try:
            number = float(self.keys[key].lower().replace("d", "e"))
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            raise GifaError(f"{key} in its header is {quoted(self.keys[key])}, not a number")
        return number

    def integer(
        self, key: str, default: int | None = None, *, least: int = 1, most: int = 2**31
    ) -> int:
        number = float(self.real(key, default))
        if not number.is_integer() or not least <= number <= most:
            raise GifaError(f"{key} in its header cannot be {number:.10g}")
        return int(number)

    @property
    def absmax(self) -> float:
        """The display reference, or 0. Old files may hold rubbish here."""
        try:
            return abs(self.real("Absmax", 0))
        except GifaError:
            return 0.0


def _parsed(content: bytes) -> dict[str, str]:
    # Undecodable bytes must survive an update.
    lines = content.partition(b"\0")[0].decode(errors="surrogateescape").split("\n")[:-1]
    pairs = (line.partition("=") for line in lines)
    return {key.strip(): value.strip() for key, sign, value in pairs if sign}


def _encoded(keys: dict[str, str]) -> bytes:
    text = "".join(f"{key:<12} = {value}\n" for key, value in keys.items())
    return text.encode(errors="surrogateescape")


@dataclass(frozen=True)
class Description:
    """Everything about a file's data but the values."""

    shape: tuple[int, ...] = ()
    axes: tuple[Axis, ...] = ()
    frequency_mhz: float = 400.0
    rates: Rates = (None, None, None)
    absmax: float = 0.0
    names: dict[str, str] = field(default_factory=dict)  # the quantity and the title

    @classmethod
    def of(cls, data: Dataset, frequency_mhz: float, rates: Rates) -> Description:
        names = {"quantity": data.quantity, "title": data.title}
        return cls(data.shape, data.axes, frequency_mhz, rates, 0.0, names)

    @property
    def dim(self) -> int:
        return len(self.shape)

    @property
    def itype(self) -> int:
        return sum(axis.complex << bit for bit, axis in enumerate(reversed(self.axes)))

    def dataset(self, values: np.ndarray, axes: Sequence[Axis]) -> Dataset:
        quantity, title = self.names.get("quantity", ""), self.names.get("title", "")
        return Dataset(values, tuple(axes), quantity, title)

    def keys(self) -> dict[str, str]:
        """Return the keys that follow those of the layout, in the order that Gifa writes."""
        keys = {"Type": str(self.itype), "Frequency": f"{self.frequency_mhz:.15g}"}
        for number, axis in enumerate(self.axes, 1):
            keys[f"Specw{number}"] = f"{axis.width_hz:.10g}"
            keys[f"Offset{number}"] = f"{axis.offset_hz:.10g}"
            keys[f"Freq{number}"] = f"{axis.frequency_mhz:.15g}"
        for key, rate in zip(("Dmin", "Dmax", "Dfactor"), self.rates, strict=True):
            if rate is not None:
                keys[key] = f"{rate:.10g}"
        return keys | self.extra_keys() | {"Absmax": f"{self.absmax:.10g}"}

    def extra_keys(self) -> dict[str, str]:
        # Data that Gifa itself could have made get exactly its header.
        if not any(
            axis.listed is not None
            or any((axis.filter_delay, axis.label, axis.acquisition, axis.names))
            for axis in self.axes
        ):
            return {}
        axes = [
            {name: getattr(axis, name) for name in _EXTRA_AXIS_FIELDS}
            | {"listed": None if axis.listed is None else axis.listed.tolist()}
            | {"complex": bool(axis.complex), "size": size, "names": axis.names}
            for axis, size in zip(self.axes, self.shape, strict=True)
        ]
        text = json.dumps({"names": self.names, "axes": axes}, separators=(",", ":"))
        text = text.replace(" ", "\\u0020")  # a blank at the end of a line would be lost
        return {_EXTRA: str(_EXTRA_VERSION)} | {
            f"{_EXTRA}{number}": text[start : start + _EXTRA_WIDTH]
            for number, start in enumerate(range(0, len(text), _EXTRA_WIDTH), 1)
        }


def describe(header: Header) -> Description:
    if header.version > NEWEST_VERSION:
        raise GifaError(f"its version, {header.version / 100:g}, is newer than can be read")
    dim = header.integer("Dim", most=3)
    itype = header.integer("Type", 0, least=0, most=7)
    numbers = range(1, dim + 1)
    axes = tuple(
        Axis(
            complex=bool(itype >> (dim - number) & 1),
            width_hz=header.real(f"Specw{number}", _ABSENT_WIDTH_HZ),
            offset_hz=header.real(f"Offset{number}", 0.0),
            frequency_mhz=header.real(f"Freq{number}", 400.0),
        )
        for number in numbers
    )
    shape = tuple(header.integer(f"Dim{number}") for number in numbers)
    rates = tuple(header.real(key, 0.0) or None for key in ("Dmin", "Dmax", "Dfactor"))
    plain = Description(shape, axes, header.real("Frequency", 400.0), rates, header.absmax)
    return _with_extras(plain, header) if _EXTRA in header.keys else plain


def _with_extras(plain: Description, header: Header) -> Description:
    if header.integer(_EXTRA) > _EXTRA_VERSION:
        raise GifaError("it was written by a newer gifalike")
    parts: list[str] = []
    while (key := f"{_EXTRA}{len(parts) + 1}") in header.keys:
        parts.append(header.keys[key])
    try:
        extras = json.loads("".join(parts))
        axes = tuple(map(_extended_axis, plain.axes, plain.shape, extras["axes"]))
        names = {name: str(text) for name, text in extras["names"].items()}
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError) as error:
        raise GifaError(f"the {_EXTRA} keys in its header are damaged") from error
    return replace(plain, axes=axes + plain.axes[len(axes) :], names=names)


def _extended_axis(axis: Axis, size: int, extra: dict[str, Any]) -> Axis:
    fields = {name: type(getattr(axis, name))(extra[name]) for name in _EXTRA_AXIS_FIELDS}
    written = replace(axis, complex=bool(extra["complex"]), **fields)
    written = written.named([str(name) for name in extra.get("names", ())])
    if extra["listed"] is not None:
        written = replace(written, listed=Axis.of(extra["listed"]).listed)
        if np.shape(extra["listed"]) != (written.points(extra["size"]),):
            raise ValueError("not one coordinate a point")
    # `putheader` may have changed the size or the type since.
    return written.resized(size).relabelled(axis.complex, size)

"""What the commands for Gifa's text formats and for old binary formats share."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers
from gifalike.engine.zoom import Zoom
from gifalike.errors import GifaError, listed
from gifalike.language.arguments import Arguments
from gifalike.language.library import LIBRARY


def pull_file(engine: Engine, args: Arguments) -> tuple[str, Path]:
    """Pull a file name, for which `%` is `$name`; return it as given and as a path."""
    name = args.text("file", engine.names[0])
    return name, args.interpreter.resolve(name)


def file_or_example(args: Arguments, name: str) -> Path:
    """Resolve the name of an input; `examples/NAME` may be one of those in the library."""
    path = args.interpreter.resolve(name)
    return LIBRARY / name if name.startswith("examples/") and not path.exists() else path


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Refuse a missing file, and name the file in any refusal of its content."""
    if not path.is_file():
        raise GifaError(f"{path} is a folder" if path.is_dir() else f"there is no file {path}")
    try:
        yield
    except GifaError as error:
        raise GifaError(f"cannot read {path}: {error.cause}", error.hint) from error


def take_in(engine: Engine, data: Dataset, name: str, *, end_zoom: bool = False) -> None:
    """Make data from a file current."""
    if not math.isfinite(data.values.sum()) and (count := np.sum(~np.isfinite(data.values))):
        engine.console.warn(f"{count} values in {name} are not numbers")
    engine.load(data)
    engine.names[0] = name
    engine.state(SideBuffers).reset_window()
    if end_zoom:
        engine.state(Zoom).on = False


def bare(axis: Axis) -> Axis:
    """Keep only what Gifa knows of an axis, as the rest belonged to other data."""
    return Axis(axis.complex, axis.width_hz, axis.offset_hz, axis.frequency_mhz)


def on_present_axes(engine: Engine, values: np.ndarray) -> Dataset:
    """Give values from a file with no axes the type and the axes of the buffer they replace."""
    present = engine.buffer(values.ndim)
    axes = [
        axis if old == new else bare(axis)
        for axis, old, new in zip(present.axes, present.shape, values.shape, strict=True)
    ]
    return Dataset(values, tuple(axes))


def with_present_frequencies(engine: Engine, values: np.ndarray, axes: Sequence[Axis]) -> Dataset:
    pairs = zip(axes, engine.buffer(values.ndim).axes, strict=True)
    return Dataset(values, tuple(replace(a, frequency_mhz=old.frequency_mhz) for a, old in pairs))


def is_spared(engine: Engine, name: str, path: Path) -> bool:
    """Whether a file exists, in which case the command warns and writes nothing, as in Gifa."""
    if exists := path.exists():
        engine.names[0] = name
        engine.console.warn(f"{path} exists, and is left as it is: nothing was written")
    return exists


def written(engine: Engine, name: str) -> None:
    """Remember the name, and warn of what the format could not hold."""
    engine.names[0], axes = name, engine.current.axes
    lost = ["the coordinates"] * any(axis.listed is not None for axis in axes)
    lost += ["the filter delay"] * any(axis.filter_delay for axis in axes)
    if lost:
        engine.console.warn(f"{name} lacks {listed(lost, 'and')}; write keeps that")

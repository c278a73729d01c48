"""Kinds of option that several analyses and simulators share."""

from collections.abc import Collection, Mapping

import numpy as np

from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError, listed
from gifalike.formats.detect import read_any
from gifalike.formats.request import Request
from gifalike.language.arguments import Arguments, Options

MOST_SIMULATED = 20_000_000


def check_options(
    options: Options, name: str, chosen: str, uses: Mapping[str, Collection[str]]
) -> None:
    """Refuse an option that the chosen method would ignore. `uses` lists the methods of each."""
    for option, methods in uses.items():
        if option in options and chosen not in methods:
            raise GifaError(
                f"the option {option}= does not apply to {name}={chosen}",
                hint=f"it is for {name}={listed(methods)}",
            )


def one_each(
    options: Options, name: str, count: int, default: np.typing.ArrayLike, of: str = "bands"
) -> np.ndarray:
    """Return an option that gives one number for all items, or one for each."""
    values = options.reals(name)
    if len(values) not in (0, 1, count):
        raise GifaError(f"the option {name} has {len(values)} numbers for {count} {of}")
    return np.resize(np.asarray(values or default, dtype=float), count)


def matched_lists(options: Options, of: str, **defaults: float | None) -> list[np.ndarray]:
    """Return several lists, as long as the first. One whose default is None must be given."""
    for name, default in defaults.items():
        if default is None and not options.reals(name):
            raise GifaError(f"the option {name}= is needed", "put commas between several values")
    count = len(options.reals(next(iter(defaults))))
    return [one_each(options, name, count, usual or 0, of) for name, usual in defaults.items()]


def other_data(engine: Engine, args: Arguments, name: str) -> Dataset:
    """Return the data that an option names: a file, or `data` for what `put data` kept."""
    if name.lower() != "data":
        request = Request(notice=engine.console.notice, warn=engine.console.warn)
        return read_any(args.interpreter.resolve(name), request)
    if (data := engine.state(SideBuffers).data) is None:
        raise GifaError("the DATA buffer is empty", hint="fill it with put data")
    return data


def even_axis(one_end: float, other_end: float, step: float, rows: int) -> np.ndarray:
    """Return rising coordinates, unless `rows` of that length would be too many values."""
    low, high = sorted((one_end, other_end))
    steps = (high - low) / step + 1e-9
    if steps < 1:
        raise GifaError(f"a step of {step:g} does not fit between {low:g} and {high:g}")
    if steps * rows > MOST_SIMULATED:
        raise GifaError(
            f"that would be more than {MOST_SIMULATED:,} simulated values", "take a larger step="
        )
    return low + step * np.arange(int(steps) + 1)


def random_source(options: Options) -> np.random.Generator:
    """Return the generator for `seed=`; without one it is 1, so that a macro repeats itself."""
    return np.random.default_rng(options.integer("seed", 1, low=0, high=2**53))

"""Kinds of option that several analyses and simulators share."""

from collections.abc import Collection, Mapping

import numpy as np

from gifalike.errors import GifaError, listed
from gifalike.language.arguments import Options

MOST_SIMULATED = 20_000_000
_REACH_WIDTHS = 2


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


def random_source(options: Options, default: int = 1) -> np.random.Generator:
    """Return the generator for `seed=`, which has a default so that a macro repeats itself."""
    return np.random.default_rng(options.integer("seed", default, low=0, high=2**53))


def axis_around(
    options: Options, positions: np.ndarray, widths: np.ndarray, rows: int
) -> np.ndarray:
    """Follow `from=`, `to=` and `step=`; by default, take round numbers that hold the bands."""
    step = 10 ** np.floor(np.log10(widths.min() / 5))
    low = np.floor((positions - _REACH_WIDTHS * widths).min() / step) * step
    high = np.ceil((positions + _REACH_WIDTHS * widths).max() / step) * step
    ends = options.real("from", float(low)), options.real("to", float(high))
    if not max(map(abs, ends)) < 1e100:
        raise GifaError("the axis must stay within 1e100")
    return even_axis(*ends, options.positive("step", step), rows)

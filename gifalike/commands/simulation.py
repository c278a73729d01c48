"""Options that the simulators and calculators share: lists, an even axis and a seed."""

import numpy as np

from gifalike.errors import GifaError
from gifalike.language.arguments import Options

MOST_SIMULATED = 20_000_000


def matched_lists(options: Options, **defaults: float | None) -> list[np.ndarray]:
    """Return options that are lists with an entry for each item, as many as the first has.

    One number stands for all entries. An option whose default is None must be given.
    """
    lists: list[np.ndarray] = []
    for name, default in defaults.items():
        values = options.reals(name) or ([] if default is None else [default])
        if not values:
            raise GifaError(f"the option {name}= is needed", "put commas between several values")
        if lists and len(values) not in (1, len(lists[0])):
            first = next(iter(defaults))
            raise GifaError(f"{name}= has {len(values)} values, and {first}= has {len(lists[0])}")
        lists.append(np.resize(values, len(lists[0] if lists else values)))
    return lists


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

"""From rates to distances: methyl groups, and the reference pair."""

from typing import NamedTuple

import numpy as np

from gifalike.commands.buildup.curves import row_named
from gifalike.data.pairs import split_pair
from gifalike.engine.buildup import PAIR_TYPES, Buildup
from gifalike.errors import GifaError, did_you_mean, quoted
from gifalike.kernels.buildup.curves import distances
from gifalike.language.arguments import Options


class Calibration(NamedTuple):
    """A known distance, with the row of its curve or else its rate. With neither there is none."""

    distance: float
    row: int | None = None
    rate: float = 0.0

    @classmethod
    def chosen(cls, state: Buildup, options: Options, names: list[str]) -> "Calibration":
        if "reference" not in options:
            if "distance" in options:
                raise GifaError("distance= is that of a reference pair", "name it with reference=")
            return cls(state.reference_distance, rate=state.reference_rate)
        row = row_named(names, options.text("reference", ""))
        if "distance" not in options:
            raise GifaError(
                "the distance of the reference pair is missing",
                hint="add distance=; two geminal protons are 1.77 Å apart",
            )
        return cls(options.positive("distance", 0.0), row)

    def applied(self, rates: np.ndarray, errors: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return distances and their deviations, from rates between single protons."""
        known = self.rate if self.row is None else rates[self.row]
        found = distances(rates, known or np.nan, self.distance)
        if np.isinf(found).any():
            raise GifaError("the distances overflow", "check the calibration")
        relative = errors / np.abs(rates)
        if self.row is not None:
            relative = np.hypot(relative, relative[self.row])
            relative[self.row] = 0
        return found, found * relative / 6


def methyl_counts(state: Buildup, options: Options, names: list[str]) -> np.ndarray:
    """Return the number of methyl groups in each pair."""
    if "methyls" in options and "types" in options:
        raise GifaError("give methyls= or types=, not both")
    if "methyls" in options:
        pairs = [split_pair(name.lower()) or () for name in names]
        known = {proton for pair in pairs for proton in pair}
        methyls = [word.strip() for word in options.text("methyls", "").lower().split(",")]
        for methyl in methyls:
            if methyl not in known:
                cause = f"no curve is named like {quoted(methyl + '-H1')}"
                raise GifaError(cause, did_you_mean(methyl, known))
        return np.array([sum(proton in methyls for proton in pair) for pair in pairs])
    types = options.text("types", PAIR_TYPES[state.methyls]).lower().replace(",", " ").split()
    if len(types) not in (1, len(names)) or not set(types) <= set(PAIR_TYPES):
        raise GifaError(f"types= takes hh, hm or mm, once or for each of {len(names)} curves")
    return np.resize([PAIR_TYPES.index(word) for word in types], len(names))

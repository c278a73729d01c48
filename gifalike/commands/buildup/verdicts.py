"""Judging each rate: the note beside it, and the warnings that sum the notes up."""

import numpy as np

from gifalike.errors import listed
from gifalike.kernels.buildup.screening import Screening

DIAGONAL, UNSEEN = "diagonal", "no curve"
LEVEL, OPPOSITE, FAILED = "no build-up", "opposite sign", "no rate"
NOISE, OFFSET, UNCERTAIN, BOUND = "in the noise", "offset", "uncertain", "at the limit"

WITHOUT_DISTANCE = (DIAGONAL, LEVEL, OPPOSITE, FAILED)
UNFOUNDED = (NOISE, OFFSET, BOUND)  # the rate may be wrong by as much as itself

_WARNINGS = {
    LEVEL: "no distance, as the curve does not rise from zero",
    OPPOSITE: "no distance, as the sign is opposite to the others' (exchange, or a relay)",
    FAILED: "no distance, as the method found no rate of the right sign",
    NOISE: "the rise cannot be told from noise",
    OFFSET: "the curve does not start from zero",
    UNCERTAIN: "the rate is within two deviations of zero, so the pair may be much farther apart",
    BOUND: "the distance rests on its upper limit",
}
_MOST_NAMED = 6


def sign_of(rows: np.ndarray, screening: Screening) -> int:
    """Return the sign of the curves that clearly build up, weighted by their sizes."""
    return -1 if rows[screening.rising].sum() < 0 else 1


def notes_on_curves(rows: np.ndarray, screening: Screening, sign: int) -> dict[str, np.ndarray]:
    """Mark what is wrong with the curves themselves, the gravest first."""
    return {
        LEVEL: screening.level,
        OPPOSITE: screening.rising & (sign * rows.sum(axis=1) < 0),
        NOISE: ~screening.rising,
        OFFSET: screening.offset,
    }


def first_notes(marks: dict[str, np.ndarray]) -> np.ndarray:
    """Give each row the gravest note that marks it."""
    order = sorted(marks, key=lambda note: note not in WITHOUT_DISTANCE)
    return np.select([marks[note] for note in order], order, "")


def warnings_of(names: list[str], notes: np.ndarray) -> list[str]:
    warnings = []
    for note, text in _WARNINGS.items():
        marked = [names[row] for row in np.flatnonzero(notes == note)]
        if marked:
            warnings.append(
                text if len(names) == 1 else f"{listed(marked, 'and', _MOST_NAMED)}: {text}"
            )
    return warnings

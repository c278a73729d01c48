"""Listing singular values, coefficients and roots."""

from collections.abc import Iterable, Mapping

import numpy as np

from gifalike.commands.peaks.table import pull_range
from gifalike.commands.prediction.signal import DECOMPOSED, ROOTED, pull_direction
from gifalike.engine.engine import Engine
from gifalike.engine.prediction import LIST_NAMES, Prediction
from gifalike.kernels.roots import angles
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


def _show(engine: Engine, columns: Mapping[str, np.ndarray], rows: Iterable[int]) -> None:
    lines = ["index" + "".join(f"{title:>16}" for title in columns)]
    for row in rows:
        lines.append(f"{row + 1:5}" + "".join(f"{c[row] + 0.0:16.7g}" for c in columns.values()))
    engine.console.say("\n".join(lines))


def _hertz(engine: Engine, roots: np.ndarray) -> np.ndarray:
    return engine.buffer(1).axes[0].width_hz * angles(roots) / (2 * np.pi)


def _show_roots(engine: Engine, roots: np.ndarray, rows: Iterable[int]) -> None:
    polar = {"Hz": _hertz(engine, roots), "modulus": np.abs(roots)}
    _show(engine, {"real": roots.real, "imaginary": roots.imag} | polar, rows)


@command("svdlist FIRST LAST", example=f"{DECOMPOSED} svdlist 1 5")
def svdlist(engine: Engine, args: Arguments) -> None:
    """List singular values. Those of lines stand above the level floor of the noise."""
    values = engine.state(Prediction).made_decomposition().values
    _show(engine, {"value": values}, pull_range(args, "index", len(values)))


@command("arlist 1|2 FIRST LAST", example="examples/fid1d  dt->ar arlist 1 % %")
def arlist(engine: Engine, args: Arguments) -> None:
    """List forward (1) or backward (2) prediction coefficients."""
    values = engine.state(Prediction).made_coefficients(pull_direction(args))
    _show(
        engine,
        {"real": values.real, "imaginary": values.imag},
        pull_range(args, "index", len(values)),
    )


@command("rtlist 1|2|3 FIRST LAST", example=f"{ROOTED} rtlist 1 % %")
def rtlist(engine: Engine, args: Arguments) -> None:
    """List forward (1), backward (2) or matched (3) roots."""
    roots = engine.state(Prediction).made_roots(args.choice("list", tuple(LIST_NAMES)))
    _show_roots(engine, roots, pull_range(args, "index", len(roots)))


@command("freqlist HZ WITHIN 1|2", example=f"{ROOTED} freqlist 900 50 1")
def freqlist(engine: Engine, args: Arguments) -> None:
    """List the forward (1) or backward (2) roots near a frequency, and offer them to `rtselect`.

    Frequencies run from 0 to the spectral width. A backward root lies at that width less the
    frequency of its line.
    """
    centre, within = args.real("frequency", 0), args.real("tolerance", 0.1, low=0)
    state = engine.state(Prediction)
    roots = state.made_roots(pull_direction(args), may_be_empty=True)
    near = np.flatnonzero(np.abs(_hertz(engine, roots) - centre) <= within).tolist()
    state.found = tuple(row + 1 for row in near)
    _show_roots(engine, roots, near)

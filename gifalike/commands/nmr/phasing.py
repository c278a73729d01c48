"""Choosing the phases for `autoproc`, and `findphase`."""

import numpy as np

from gifalike.commands import require
from gifalike.commands.nmr.plan import AxisPlan
from gifalike.commands.nmr.script import Script
from gifalike.commands.nmr.steps import strongest_row
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError
from gifalike.kernels import autophase
from gifalike.kernels.autophase import Correction
from gifalike.kernels.hypercomplex import to_complex
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command

_FITS_WITHIN = 15.0  # degrees, where the signals are: stored phases that are further off are stale


@command("findphase", origin=Origin.NEW, example="examples/fid1d  ft phase 40 20 findphase")
def findphase(engine: Engine, args: Arguments) -> None:
    """Phase a complex spectrum, or a series by its strongest row, and print the `phase` command.

    Lines may have either sign, as in DEPT; most of the area is made positive. The delay of a
    digital filter is taken out first. `$ph0` and `$ph1` hold the angles.
    """
    data = require.dim(engine, 1, 2)
    require.complex(data, data.dim - 1)
    if data.axes[-1].domain == "time":
        raise GifaError("the data are still a FID", hint="transform them first, as with ft_sim")
    if data.dim == 2 and data.axes[0].complex:
        raise GifaError("the data are hypercomplex, and not a series", hint="use autophase")
    script = Script(engine, args)
    with engine.transaction():
        if data.axes[-1].filter_delay:
            script.run("undelay")
        run_phase(script, data.dim - 1, _phase_of_series(script.data), "")
    engine.console.say("\n".join(script.lines))


def run_phase(script: Script, number: int, correction: Correction, why: str) -> None:
    """Run `phase`, whose ramp ends at the last point, and lags one point on an indirect axis."""
    data = script.data
    points, (centre, across) = data.shape[number] // 2, correction
    lag = 0 if number == data.dim - 1 else 1
    zero_order = (centre + across * (lag - 0.5) / points + 180) % 360 - 180
    first_order = across * (points - 1) / points
    script.run("phase", round(zero_order, 3), round(first_order, 3), script.word(number), why=why)


def chosen_phases(
    data: Dataset, plans: list[AxisPlan], all_plans: list[AxisPlan]
) -> list[tuple[Correction, str]]:
    """Find the correction of each planned axis, and say where it comes from."""
    if len(all_plans) == 1:
        row = strongest_row(data)
        return [_stored_or(plans[0], _phase_of_series(data), np.abs(row - np.median(row.real)))]
    values, chosen = data.values, []
    for plan in plans:
        if not plan.is_direct and all_plans[0] in plans:
            values = autophase.without_solvent(values)
        found = autophase.phase_along(values, plan.number, direct=plan.is_direct)
        lines = np.moveaxis(to_complex(values, plan.number), plan.number, -1)
        heights = np.abs(lines).reshape(-1, lines.shape[-1]).max(axis=0)
        chosen.append(_stored_or(plan, found, heights))
        values = np.moveaxis(autophase.turned(lines, chosen[-1][0]).real, -1, plan.number)
    is_found = [why != "stored" for _, why in chosen]
    if any(is_found) and np.sum((values / (np.abs(values).max() or 1)) ** 3) < 0:
        (centre, across), why = chosen[is_found.index(True)]
        chosen[is_found.index(True)] = (centre + 180, across), why
    return chosen


def _phase_of_series(data: Dataset) -> Correction:
    """Phase the strongest row. In a recovery, the row with the longest delay is the upright one."""
    row = strongest_row(data)
    centre, across = autophase.phase_of_spectrum(row)
    delays = data.axes[0].listed
    if data.dim == 2 and delays is not None and data.axes[0].unit == "s" and row.any():
        last = to_complex(data.values)[delays.argmax() * data.axes[0].step]
        centre += 180 * (np.vdot(row, last).real < -0.1 * np.vdot(row, row).real)
    return centre, across


def _stored_or(plan: AxisPlan, found: Correction, heights: np.ndarray) -> tuple[Correction, str]:
    """Prefer stored phases, unless they were never applied and disagree with those found."""
    stored = plan.recipe.phase
    if stored is None:
        return found, "found automatically"
    power = (heights / (heights.max() or 1)) ** 4
    difference = autophase.turned(np.ones(len(power)), (stored[0] - found[0], stored[1] - found[1]))
    agreement = np.abs(power @ difference.real) / (power.sum() or 1)
    if plan.recipe.phase_was_applied or agreement > np.cos(np.radians(_FITS_WITHIN)):
        return (stored[0], stored[1]), "stored"
    return found, "found automatically; the stored phases do not fit these data"

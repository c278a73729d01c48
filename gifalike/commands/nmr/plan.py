"""What `autoproc` will do to each axis: the stored recipe, completed with defaults."""

from dataclasses import dataclass, replace

from gifalike.commands.pull import axis_name
from gifalike.data.axis import ACQUISITIONS
from gifalike.data.dataset import Dataset
from gifalike.data.recipe import Recipe, stored_recipe
from gifalike.errors import GifaError, listed

MODES = (*ACQUISITIONS, "series")
REAL_MODES = ("tppi", "sequential")
_MOST_FILLED = 2**20  # points; a longer FID is not doubled


@dataclass(frozen=True)
class AxisPlan:
    number: int
    mode: str  # one of ACQUISITIONS; for the last axis, complex or sequential
    recipe: Recipe  # with the windows and the number of points set
    stored: Recipe  # as the vendor had it; empty if there is none
    stated_mode: str  # as the data have it

    @property
    def comes_out_mirrored(self) -> bool:
        if "echo" in self.mode:  # `antiecho` goes by what the data state
            return (self.mode == "antiecho-echo") != (self.stated_mode == "antiecho-echo")
        return self.mode == "magnitude"

    @property
    def is_direct(self) -> bool:
        return self.mode in ("complex", "sequential")

    @property
    def is_phase_modulated(self) -> bool:
        return self.mode.startswith("magnitude")


def modes_of(data: Dataset, chosen: list[str | None]) -> list[str]:
    """Name the mode of each axis. `chosen` holds the user's word for each indirect one."""
    last = data.axes[-1]
    if not last.in_time:
        hint = "" if last.domain or last.listed is not None else "for a complex FID, set its itype"
        raise GifaError("the data are not a FID along their last axis", hint)
    if not last.complex and last.acquisition != "sequential":
        raise GifaError("the FID is real, with no quadrature detection", "transform it with rft")
    if data.metadata.get("sampling") == "non-uniform" and "series" not in chosen:
        raise GifaError(
            "the data were recorded with non-uniform sampling, so their rows are not evenly spaced",
            hint="reconstruct them with the vendor's software or NMRPipe, and read the result",
        )
    modes = []
    for number, (axis, mode) in enumerate(zip(data.axes[:-1], chosen, strict=False)):
        name = axis_name(number)
        if axis.domain == "frequency" and mode != "series":
            raise GifaError(f"{name} has been transformed already")
        if mode is None and axis.listed is not None:
            mode = "series"
        elif mode is None and axis.acquisition in ACQUISITIONS:
            mode = axis.acquisition
        elif mode is None and axis.complex and not axis.acquisition:
            mode = "states"  # the meaning of a complex axis in Gifa's own files
        if mode is None:
            raise GifaError(
                f"the data do not say how {name} was sampled",
                hint=f"add {name.lower()}= and one of {listed(MODES)}",
            )
        modes.append(mode)
    return [*modes, "complex" if last.complex else "sequential"]


def plans_of(data: Dataset, modes: list[str], *, use_stored: bool) -> list[AxisPlan]:
    """Plan the axes that are to be transformed, the last one first."""
    numbers = [n for n in reversed(range(data.dim)) if modes[n] != "series"]
    stored = [_within_reach(stored_recipe(data, n) or Recipe(), data, modes[n]) for n in numbers]
    if not use_stored:  # a mirror is part of how the data were recorded
        stored = [Recipe(mirrored=recipe.mirrored) for recipe in stored]
    no_phases = any(modes[n].startswith("magnitude") for n in numbers)
    plans = []
    for number, vendor in zip(numbers, stored, strict=True):
        size, mode = data.shape[number], modes[number]
        used = min(vendor.used or size, size)
        points = used if mode.startswith("magnitude") else used // 2
        points = max(points, vendor.predicted * points // used) if used else 0
        if points < 2:
            raise GifaError(f"{axis_name(number)} has too few points for a transform")
        windows = vendor.windows
        if windows is None:
            windows = _default_windows(data, number, points, len(numbers), no_phases)
        fill = points > _MOST_FILLED or (len(numbers) == 3 and number == 2)
        filled = 1 << ((points if fill else 2 * points) - 1).bit_length()
        recipe = replace(vendor, used=used, windows=windows, points=vendor.points or filled)
        recipe = replace(recipe, magnitude=vendor.magnitude or no_phases)
        plans.append(AxisPlan(number, mode, recipe, vendor, data.axes[number].acquisition))
    if any(plan.recipe.magnitude for plan in plans):  # an axis with no phases of its own joins in
        plans = [
            p if _has_phases(p) else replace(p, recipe=replace(p.recipe, magnitude=True))
            for p in plans
        ]
    return plans


def _within_reach(recipe: Recipe, data: Dataset, mode: str) -> Recipe:
    """Leave out the stored steps that the commands cannot do on these data."""
    if recipe.predicted and mode in REAL_MODES:
        recipe = replace(recipe, predicted=0, left_out=[*recipe.left_out, "linear prediction"])
    if not (recipe.shift or recipe.restored):
        return recipe
    axis, moved = data.axes[-1], max(abs(recipe.shift), recipe.restored)
    fits = data.dim == 1 and axis.complex and moved % 2 == 0 and 2 * moved < data.shape[0]
    if fits and not (recipe.restored and axis.filter_delay):
        return recipe
    step = "backward linear prediction" if recipe.restored else "the shift of the FID"
    return replace(recipe, shift=0, restored=0, phase=None, left_out=[*recipe.left_out, step])


def with_first_point(plan: AxisPlan, phase: tuple[float, float] | None) -> AxisPlan:
    """Keep the first point of an indirect axis whole if its phases show a start at half a step."""
    if plan.is_direct or plan.stored.first_point is not None or phase is None:
        return plan
    if abs(abs(phase[1]) - 180) > 45:
        return plan
    return replace(plan, recipe=replace(plan.recipe, first_point=1.0))


def _has_phases(plan: AxisPlan) -> bool:
    return plan.recipe.phase is not None and plan.recipe.phase_was_applied


def _default_windows(
    data: Dataset, number: int, points: int, transformed: int, no_phases: bool
) -> list[tuple[str, float]]:
    if no_phases:
        return [("sin", 0.5)]  # makes the lines of a magnitude spectrum narrow at the foot
    if transformed > 1:
        return [("sqsin", 0.0)]
    # About one line a point: enough to smooth a cut-off FID, too little to hide a coupling.
    return [("em", float(f"{abs(data.axes[number].known_width_hz()) / points:.2g}"))]

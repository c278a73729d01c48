"""From a raw FID to a spectrum in one command."""

from dataclasses import replace

from gifalike.commands import require
from gifalike.commands.nmr.phasing import chosen_phases, run_phase
from gifalike.commands.nmr.plan import (
    MODES,
    REAL_MODES,
    AxisPlan,
    modes_of,
    plans_of,
    with_first_point,
)
from gifalike.commands.nmr.script import Script
from gifalike.commands.nmr.time_domain import apodise, move_start, predict
from gifalike.commands.pull import axis_name
from gifalike.data.dataset import check_shape
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed
from gifalike.kernels.autophase import Correction
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command


@command(
    "autoproc [use=stored|defaults] [phase=stored|auto|magnitude] [f1=MODE] [f2=MODE]",
    origin=Origin.NEW,
    example="examples/fid2d  revf f12  autoproc",
)
def autoproc(engine: Engine, args: Arguments) -> None:
    """Turn a raw FID into a phased, referenced, real spectrum, and print the commands for that.

    It does 1D, 2D and 3D data, and series. Windows, sizes, phases and strips are the vendor's
    where the files hold them; else it takes a mild window, fills with zeros and finds the phases.
    The printed commands say which, and give the same result if they are run after `read`.

    `use=defaults` ignores all stored processing, and `phase=auto` only the stored phases.
    `f1=` and `f2=` say how an indirect axis was sampled, where the data do not, or are wrong:
    states, states-tppi, tppi, echo-antiecho, antiecho-echo, magnitude, magnitude-p or series.
    The carrier is taken to be at the centre, as for `ft_sim`.
    """
    data, options = engine.current, args.options()
    use_stored = options.keyword("use", ("stored", "defaults")) == "stored"
    phase = options.keyword("phase", ("stored", "auto", "magnitude"))
    chosen = [options.keyword(name, MODES, None) for name in ("f1", "f2")]
    for number in range(data.dim - 1, 2):
        if chosen[number]:
            raise GifaError(f"{axis_name(number)} is not an indirect axis of {data.dim}D data")
    modes = modes_of(data, chosen)
    require.even(data, data.dim - 1)
    plans = [_with_phase(plan, phase) for plan in plans_of(data, modes, use_stored=use_stored)]
    plans = [with_first_point(plan, plan.recipe.phase) for plan in plans]
    sizes = {plan.number: 2 * (plan.recipe.points or 0) for plan in plans}
    check_shape([sizes.get(number, size) for number, size in enumerate(data.shape)])

    with engine.transaction():
        script = Script(engine, args)
        found = _process(script, plans, modes)
        # An axis that turns out to start half a step late must keep its first point whole.
        revised = [with_first_point(plan, found.get(plan.number)) for plan in plans]
        if revised != plans:
            engine.store(data)
            script = Script(engine, args)
            found = _process(script, revised, modes)
    engine.console.say("\n".join(script.lines))
    if found and "cosy" in str(data.metadata.get("pulse_program")).lower():
        engine.console.warn("antiphase lines, as in a COSY, can put automatic phases 90° off")
    for plan in plans:
        if data.axes[plan.number].listed is not None:
            engine.console.warn(
                f"the file gives no width or frequency for {axis_name(plan.number)}, so its ppm"
                " mean nothing; set them with specw, freq and offset"
            )
        if plan.recipe.left_out:
            steps = listed(plan.recipe.left_out, "and")
            engine.console.notice(
                f"{script.name(plan.number)}: left out of the stored processing: {steps}"
            )


def _process(script: Script, plans: list[AxisPlan], modes: list[str]) -> dict[int, Correction]:
    """Run every step, and return the phases that had to be judged from the data, by axis."""
    _prepare(script, plans, modes)
    waiting = []
    for done, plan in enumerate(plans, 1):
        _transform(script, plan, plans[done:])
        if not (plan.recipe.magnitude or _finish_with_stored_phases(script, plan)):
            waiting.append(plan)
    found = _finish_with_found_phases(script, waiting, plans) if waiting else {}
    if any(plan.recipe.magnitude for plan in plans):
        script.run("modulus", why="a magnitude spectrum")
    _cut_strips(script, [plan for plan in plans if plan.recipe.magnitude or plan in waiting])
    return found


def _with_phase(plan: AxisPlan, phase: str) -> AxisPlan:
    if phase == "magnitude":
        return replace(plan, recipe=replace(plan.recipe, magnitude=True))
    return plan if phase == "stored" else replace(plan, recipe=replace(plan.recipe, phase=None))


def _prepare(script: Script, plans: list[AxisPlan], modes: list[str]) -> None:
    """Do what needs the last axis to be a complex FID, and give each axis the type of its mode."""
    data, direct = script.data, plans[0]
    in_pairs = [mode not in (*REAL_MODES, "magnitude", "magnitude-p", "series") for mode in modes]
    if odd := [n for n, size in enumerate(data.shape) if in_pairs[n] and size % 2]:
        raise GifaError(f"{axis_name(odd[0])} has an odd size, so it cannot be {modes[odd[0]]}")
    itype = sum(pair << bit for bit, pair in enumerate(reversed(in_pairs)))
    if itype != data.itype:
        script.run("itype", itype)
    axis = data.axes[-1]
    if (
        direct.recipe.notch_hz is not None
        and axis.complex
        and data.shape[-1] > 2 * axis.filter_delay + 10
    ):
        width = round(min(direct.recipe.notch_hz, axis.width_hz / 4), 1)
        script.run(
            "notch", width, why="stored: " + ("solvent filter" if width else "offset of the FID")
        )
    for plan in plans:
        if "echo" in plan.mode:
            script.run(
                "antiecho", script.word(plan.number), why="echo and antiecho to States pairs"
            )


def _transform(script: Script, plan: AxisPlan, later: list[AxisPlan]) -> None:
    number, recipe, word = plan.number, plan.recipe, script.word(plan.number)
    mode = "" if plan.mode == "complex" else f", {plan.mode}"
    script.remark(f"{script.name(number)}{mode}")
    flip_word = word * (script.data.dim == 3)
    used, predicted, size = recipe.used or 0, recipe.predicted, 2 * (recipe.points or 0)
    if plan.is_phase_modulated:
        script.run("flip", flip_word)
        used, predicted = 2 * used, 2 * predicted
    if script.data.dim == 1:
        move_start(script, plan)
    if (used := min(used - used % script.data.axes[number].step, size)) < script.data.shape[number]:
        script.run("chsize", *script.one_of(number, used), why="stored: the part of the FID to use")
    if (predicted := min(predicted - predicted % 2, size)) > used:
        predict(script, plan, predicted)
    apodise(script, plan)
    if size != script.data.shape[number]:
        origin = "stored size" if plan.stored.points else "default zero filling"
        script.run("chsize", *script.one_of(number, size), why=origin)

    mirrored = recipe.mirrored != plan.comes_out_mirrored
    if mirrored and plan.mode not in REAL_MODES:
        script.run("invf", word, why="mirrors the axis")
    if plan.mode not in ("states-tppi", "tppi"):
        script.run("revf", word)
    script.run("rft" if plan.mode in REAL_MODES else "ft", word)
    if mirrored and plan.mode in REAL_MODES:
        script.run("reverse", word, why="stored")
    if plan.is_direct and (delay := script.data.axes[number].filter_delay):
        script.run("undelay", why=f"{delay:.6g} points, from the digital filter")
    lends_its_imaginary_part = plan.is_phase_modulated or plan.is_direct
    if mirrored and lends_its_imaginary_part and any(other.is_phase_modulated for other in later):
        script.run("invf", word, why="so that the next axis is not mirrored too")
    if plan.is_phase_modulated and later:
        script.run("flop", flip_word)


def _finish_with_stored_phases(script: Script, plan: AxisPlan) -> bool:
    """Phase an axis at once if it can be: the later steps then have less to do."""
    if plan.recipe.phase is None or not plan.recipe.phase_was_applied:
        return False
    if any(plan.recipe.phase):
        run_phase(script, plan.number, plan.recipe.phase, "stored")
    script.run("real", script.word(plan.number))
    _cut_strips(script, [plan])
    return True


def _finish_with_found_phases(
    script: Script, waiting: list[AxisPlan], plans: list[AxisPlan]
) -> dict[int, Correction]:
    found = {}
    chosen = chosen_phases(script.data, waiting, plans)
    for plan, (correction, why) in zip(waiting, chosen, strict=True):
        run_phase(script, plan.number, correction, why)
        found[plan.number] = correction
    script.run("real", script.word(*found))
    return found


def _cut_strips(script: Script, plans: list[AxisPlan]) -> None:
    strips = {plan.number: plan.recipe.strip for plan in plans if plan.recipe.strip}
    if strips:
        kept = [strips.get(number, (0, size)) for number, size in enumerate(script.data.shape)]
        ends = [first + 1 for first, _ in kept] + [first + count for first, count in kept]
        script.run("extract", *ends, why="stored strip")

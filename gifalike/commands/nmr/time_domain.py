"""The steps of `autoproc` on a FID: shifts, prediction and windows."""

import math

from gifalike.commands.nmr.plan import AxisPlan
from gifalike.commands.nmr.script import Script

_PREDICTIONS = {1: "burg", 2: "burg2d", 3: "burg3d"}


def move_start(script: Script, plan: AxisPlan) -> None:
    """Shift a 1D FID, and predict the points that are missing at its start."""
    recipe, (size,) = plan.recipe, script.data.shape
    if recipe.shift:
        script.run("lshift" if recipe.shift > 0 else "rshift", abs(recipe.shift), why="stored")
    if recipe.restored:
        script.run("chsize", size - recipe.restored)
        _set_order(script, plan)
        script.run("burg_back", size, why="stored: backward linear prediction")


def predict(script: Script, plan: AxisPlan, size: int) -> None:
    """Extend an axis to `size` stored values. The lower buffers, which that uses, are put back."""
    engine, dim = script.engine, script.data.dim
    lower = [engine.buffer(each) for each in range(1, dim)]
    _set_order(script, plan)
    script.run(_PREDICTIONS[dim], script.word(plan.number), size, why="stored: linear prediction")
    for data in lower:
        engine.store(data, rearranged=True)


def _set_order(script: Script, plan: AxisPlan) -> None:
    points = script.data.shape[plan.number] // 2
    script.run("order", max(1, min(plan.recipe.order, points // 2)))


def apodise(script: Script, plan: AxisPlan) -> None:
    number, recipe, word = plan.number, plan.recipe, script.word(plan.number)
    origin = "default window" if plan.stored.windows is None else "stored window"
    axis, windows = script.data.axes[number], dict(recipe.windows or ())
    # Time zero is where the digital filter has filled, so the windows have a height of 1 there.
    start_s = axis.filter_delay / axis.known_width_hz()
    gauss = (math.pi * windows.get("gm", 0)) ** 2 / (4 * math.log(2))
    exponent = math.pi * windows.get("em", 0) * start_s - gauss * start_s**2
    windows["em"] = windows.get("em", 0) - 2 * gauss * start_s / math.pi
    for name, value in windows.items():
        if name in ("em", "gm") and value:
            script.run(name, *script.one_of(number, float(f"{value:.6g}"), "0"), why=origin)
        elif name in ("sin", "sqsin"):
            _sine_bell(script, number, name, value, origin)
    if "rise" in windows:
        size = script.data.shape[number]
        rise, fall = (max(1, round(windows[end] * size)) for end in ("rise", "fall"))
        script.run("tm", rise, fall, word, why=origin)
    if 1e-4 < abs(exponent) < 100:
        script.run(
            "mult", float(f"{math.exp(exponent):.6g}"), why="the window starts after the delay"
        )
    factor = 0.5 if recipe.first_point is None else recipe.first_point
    # After a digital filter the first point is next to nothing, and is not at time zero.
    if factor != 1 and not script.data.axes[number].filter_delay:
        script.run(
            "firstpoint",
            factor,
            word,
            why="default" if plan.stored.first_point is None else "stored",
        )


def _sine_bell(script: Script, number: int, name: str, top: float, why: str) -> None:
    """Lay the bell over the part of the FID that follows the filter's delay."""
    data, word = script.data, script.word(number)
    size = data.shape[number]
    top += (1 - top) * min(max(2 * data.axes[number].filter_delay / size, 0), 0.5)
    if top <= 0.5 or data.dim == 3:
        script.run(name, round(min(top, 0.5), 6), word, why=why)
        return
    # `sin` cannot have its top past the middle.
    bell = f"sin($pi * ({size} - $i) / {2 * (1 - top) * (size - 1):.6g})" + "^2" * (name == "sqsin")
    script.run("user_apod" + "_2d" * (data.dim == 2), f"'{bell}'", word, why=why)

"""What every run of maximum entropy shares: its checks, and what it leaves behind."""

import numpy as np

from gifalike.commands import require
from gifalike.commands.buffers.side import getter, load_vector
from gifalike.commands.peaks.fit_report import required_noise
from gifalike.data.dataset import Dataset
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.inversion import Inversion, Tuning
from gifalike.engine.side_buffers import SideBuffers
from gifalike.errors import GifaError, listed
from gifalike.kernels.inversion.entropy import Solution, entropy
from gifalike.language.arguments import Arguments
from gifalike.language.registry import context

LEAVES = """\
The data go to the DATA buffer. `$chi2` is the misfit for each value, at most 1 if the fit reaches
the noise, and `$entropy` the entropy as a share of the greatest."""

_LARGEST = 1e100  # far above any measurement, and still safe to square


def noise_of(engine: Engine) -> float:
    return abs(required_noise(engine))


def require_moderate(values: np.ndarray, what: str) -> np.ndarray:
    if not np.abs(values).max(initial=0) < _LARGEST:
        raise GifaError(f"{what} are too large, or not numbers")
    return values


def in_noise_units(engine: Engine, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Divide data by the noise. Those of weight 0 become 0, whatever they were."""
    scaled = np.where(weights == 0, 0, values) / noise_of(engine)
    require_moderate(scaled * weights, "the data, in units of the noise,")
    return scaled


def kept_data(engine: Engine) -> Dataset:
    return engine.state(SideBuffers).kept(engine.dim)


def data_to_continue(engine: Engine, command: str) -> Dataset:
    if engine.state(Inversion).last_command != command:
        raise GifaError(f"the last run was not one of {command}, so there is nothing to continue")
    require.real(engine.current)
    return kept_data(engine)


def warn_of_ignored_tuning(engine: Engine) -> None:
    """Tell of the settings that would have given another solution in Gifa."""
    tuning = engine.state(Tuning)
    changed = {
        "overit": tuning.overit != 0,
        "lambcont": tuning.lambcont == 0,
        "escale": tuning.escale != 1,
        "algo": tuning.algo % 10 == 0,
    }
    if names := [f"{name} {getattr(tuning, name):g}" for name in changed if changed[name]]:
        engine.console.warn(f"the solver ignores {listed(names, 'and')}, unlike Gifa's")


def finish(
    engine: Engine, command: str, data: Dataset, result: Dataset, solution: Solution, advice: str
) -> None:
    """Store the solution of one problem, which was solved in units of the noise."""
    engine.store(result)
    engine.state(SideBuffers).data = data
    state, fitting, tuning = engine.state(Inversion), engine.state(Fitting), engine.state(Tuning)
    state.last_command, state.entropy = command, entropy(result.values.ravel())
    state.history = [
        step._replace(misfit=step.misfit / data.values.size, total=step.total * noise_of(engine))
        for step in solution.history
    ]
    fitting.chi2 = float(solution.misfit[0]) / data.values.size
    fitting.iterations_done = len(state.history)
    if state.history and tuning.lambcont and np.isfinite(state.history[-1].multiplier):
        tuning.multiplier = float(state.history[-1].multiplier)
    warn_of_ignored_tuning(engine)
    if fitting.chi2 > 1:
        engine.console.warn(
            f"no positive solution was found within the noise; this is the best fit,"
            f" with chi2 {fitting.chi2:.4g}. {advice}"
        )
    elif not state.history:
        engine.console.warn("a constant fits the data within the noise, so the result is flat")
    elif solution.total_is_free:
        engine.console.notice("the data do not fix the baseline, so it is kept near the noise")


def _declare_history(name: str, field: str) -> None:
    @getter(name)
    def get_history(engine: Engine, args: Arguments) -> None:
        if not (state := engine.state(Inversion)).last_command:
            raise GifaError("maximum entropy has not been run yet")
        last = {"misfit": engine.state(Fitting).chi2, "entropy": state.entropy}.get(field, 0.0)
        values = [getattr(step, field) for step in state.history] or [last]
        load_vector(engine, np.nan_to_num(values))


for _name, _field in (
    ("chi", "misfit"),
    ("ent", "entropy"),
    ("conv", "imbalance"),
    ("lamb", "multiplier"),
    ("step", "length"),
    ("sum", "total"),
):
    _declare_history(_name, _field)

context(
    "$entropy",
    "The entropy of the last result of maximum entropy; 1 is that of a constant.",
    lambda engine: engine.state(Inversion).entropy,
)

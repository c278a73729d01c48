"""The settings and the contexts that the iterative fitters share."""

from gifalike.commands.settings import setting
from gifalike.engine.fitting import Fitting
from gifalike.language.registry import context

_ONLY_STORED = "It is only stored: the fits and inversions always run to convergence."

setting(
    "iter COUNT",
    f"Set Gifa's limit on the number of iterations.\n\n{_ONLY_STORED}",
    Fitting,
    "iterations",
    example="iter 50",
)
setting(
    "miniter COUNT",
    f"Set Gifa's limit on the steps of a line search.\n\n{_ONLY_STORED}",
    Fitting,
    "inner_iterations",
    example="miniter 10",
)
setting(
    "tolerance CHANGE",
    f"Set the change at which Gifa stops iterating.\n\n{_ONLY_STORED}",
    Fitting,
    "tolerance",
    example="tolerance 1e-6",
)
context(
    "$iterdone",
    "The number of iterations that the last fit or inversion took.",
    lambda engine: engine.state(Fitting).iterations_done,
)
context(
    "$chi2",
    "The misfit left by the last fit or inversion; the help of each says how it is scaled.",
    lambda engine: engine.state(Fitting).chi2,
)

"""What the least-squares commands share: the noise, weights, parameters and warnings."""

import numpy as np

from gifalike.data.axis import Axis
from gifalike.engine.engine import Engine
from gifalike.engine.levels import Levels
from gifalike.engine.side_buffers import SideBuffers, stretches
from gifalike.errors import GifaError
from gifalike.kernels.peaks.marquardt import Fit, Verdict
from gifalike.language.arguments import Arguments
from gifalike.language.values import as_value


def required_noise(engine: Engine) -> float:
    if not (noise := engine.state(Levels).noise):
        raise GifaError("the noise level is 0", hint="set it with noise, or measure it with evaln")
    return noise


def window_weights(engine: Engine, shape: tuple[int, ...]) -> list[np.ndarray]:
    """Return the weights along each axis."""
    return stretches(engine.state(SideBuffers).window_values(sum(shape)), shape)


def assign_numbered(args: Arguments, prefix: str, values: np.ndarray) -> None:
    """Set the global variables `$p1`, `$p2` and so on, or those of another prefix."""
    numbered = enumerate(map(as_value, values), 1)
    args.interpreter.globals.scalars.update({f"{prefix}{k}": value for k, value in numbered})


def doubts(fit: Fit, verdict: Verdict, noise: float, unsettled: str) -> list[str]:
    """Word the warnings. `unsettled` names what the data leave open, if anything."""
    warnings = []
    if not fit.converged:
        warnings.append("the fit has not converged: try other starting values or fewer parameters")
    if fit.unsettled.any():
        warnings.append(f"the data do not settle {unsettled}, so all errors are set to 0")
    elif verdict.noise_found is not None:
        warnings.append(
            f"the residuals suggest a noise of {verdict.noise_found:.3g}, and $noise is {noise:g}; "
            "the errors follow the residuals"
        )
    return warnings


def tab_for(engine: Engine, axis: Axis) -> np.ndarray:
    """Return TAB as the x values of a curve. Refuse what `read` left there for other rows."""
    side = engine.state(SideBuffers)
    source, own = side.series_in_tab, axis.measured
    if source and own is not None and not np.array_equal(side.tab, own):
        raise GifaError(
            "TAB holds the series values as they were read, and those of the data differ",
            hint="load the values of x as 1D data, and keep them with put tab",
        )
    return side.tab

"""From roots to a table of Lorentzian lines, and from that table back to a signal."""

import numpy as np

from gifalike.commands import require
from gifalike.commands.peaks.table import required_peaks, store_peaks
from gifalike.commands.prediction.signal import ROOTED, check_count, pull_length, signal
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.engine.peaks import Peak, PeakTables
from gifalike.engine.prediction import FORWARD, MATCHED, Prediction
from gifalike.errors import GifaError
from gifalike.kernels.hypercomplex import from_complex
from gifalike.kernels.roots import amplitudes, angles, damped_lines
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command

FITTED = f"{ROOTED} rtmatch 3 rt->pk % 2 0"
_LEAST_DECAY = 1e-12  # a point; an undamped line needs a width, as the table holds height


def _pull_delay(engine: Engine, args: Arguments) -> float:
    """The build-up manual leaves the delay out, so it is asked for only at the prompt."""
    at_prompt = args.frame.caller is None and engine.console.interactive
    return args.real("delay", 0) if args.more() or at_prompt else 0.0


@command("rt->pk SIZE 1|2 DELAY", example=FITTED)
def roots_to_peaks(engine: Engine, args: Arguments) -> None:
    """Fit a line for each forward (1) or matched (2) root, and make them the peak table.

    The first SIZE stored values are fitted, and `$chi2` is set. DELAY is the time of the first
    point in seconds; a macro may leave it off the end of the line.
    """
    points, state = signal(engine), engine.state(Prediction)
    size = 2 * len(points)
    length = pull_length(args, state.last_size, 2, size)
    roots = state.made_roots(FORWARD if args.choice("list", (1, 2), 1) == 1 else MATCHED)
    delay = _pull_delay(engine, args) * engine.current.axes[0].width_hz
    check_count("roots", len(roots), len(points) // 2, len(points))
    check_count("roots", len(roots), length, length)

    found, misfit = amplitudes(points[:length], roots)
    decays, turns = -np.log(np.abs(roots)), angles(roots)
    found = found * np.exp(delay * (decays - 1j * turns))
    widths = size / np.pi * np.where(np.abs(decays) < _LEAST_DECAY, _LEAST_DECAY, decays)
    heights = np.abs(found) / widths
    if not np.isfinite([*heights, misfit]).all():
        raise GifaError("the amplitudes overflow", "is the delay in seconds?" if delay else "")
    columns = (size * (1 - turns / (2 * np.pi)), widths, heights, np.angle(found, deg=True))
    state.lines = tuple(
        Peak((position,), (width,), height, phase=phase, shape="LORENTZ")
        for position, width, height, phase in np.transpose(columns).tolist()
    )
    store_peaks(engine, state.lines, dim=1)
    state.lines_size, state.last_size = size, 2 * length
    engine.state(Fitting).chi2 = misfit / length


def table_lines(engine: Engine, size: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the complex amplitude and the exponent, a point, of each line of the 1D table."""
    table = engine.state(PeakTables).tables[1]
    rows = [(peak.position[0], peak.width[0], peak.amplitude, peak.phase) for peak in table]
    position, width, height, phase = np.reshape(rows, (-1, 4)).T
    exponents = 2j * np.pi * (1 - position / size) - np.pi * width / size
    return height * width * np.exp(1j * np.radians(phase)), exponents


@command("pk->dt", example=f"{FITTED} pk->dt")
def peaks_to_data(engine: Engine, args: Arguments) -> None:
    """Replace the data by the FID of the 1D peak table, with every line Lorentzian.

    Positions and widths are indices, and are read against the present size.
    """
    data = require.dim(engine, 1)
    require.even(data, 0)
    required_peaks(engine)
    found, exponents = table_lines(engine, data.shape[0])
    values = from_complex(damped_lines(found, exponents, data.shape[0] // 2))
    axis = data.with_itype(1).axes[0]
    if axis.domain == "frequency":
        axis = axis.transformed(True, "time")
    engine.store(data.with_axis(0, axis, values))
    if growing := np.count_nonzero(exponents.real > 0):
        engine.console.warn(f"lines that grow with time, having a negative width: {growing}")

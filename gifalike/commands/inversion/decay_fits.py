"""Fitting one or two diffusion coefficients to a 1D decay."""

from functools import partial

import numpy as np

from gifalike.commands import require
from gifalike.commands.inversion import runs
from gifalike.commands.inversion.laplace import decay_weights, sampling_times
from gifalike.commands.peaks.fit_report import assign_numbered
from gifalike.commands.results.report import report
from gifalike.data.result import Column, Quantity, Result, Table
from gifalike.engine.damping import Damping
from gifalike.engine.engine import Engine
from gifalike.engine.fitting import Fitting
from gifalike.errors import GifaError
from gifalike.kernels.inversion import decays
from gifalike.kernels.peaks.marquardt import is_plausible
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.plotting.fits import draw_curve_fit

_RESULTS = "Results: `amplitude`, `amplitude_error`, `damping`, `damping_error`, `chi2`."


def in_user_units(engine: Engine, fits: decays.Fits) -> decays.Fits:
    """Convert fits to data in units of the noise: to true amplitudes, and to dampings."""
    units = np.resize([runs.noise_of(engine), engine.state(Damping).factor], fits.errors.shape[1])
    return fits._replace(parameters=fits.parameters * units, errors=fits.errors * np.abs(units))


def _fit(engine: Engine, args: Arguments, terms: int) -> Result:
    data = require.dim(engine, 1)
    require.real(data)
    if (size := data.shape[0]) < 2 * terms:
        raise GifaError(f"the fit has {2 * terms} parameters, and the data only {size} points")
    times, weights = sampling_times(engine, data.axes[0], size, True), decay_weights(engine, size)
    scaled = runs.in_noise_units(engine, data.values, weights)[None]
    fits = decays.fit_one(times, scaled, weights)
    if terms == 2:
        fits = decays.fit_two(times, scaled, weights, fits.parameters)
    fitted = decays.sum_of_decays(times, fits.parameters)[0] * runs.noise_of(engine)
    (values,), (errors,), (misfit,), steps = in_user_units(engine, fits)
    if not np.isfinite([*values, *errors, misfit]).all():
        raise GifaError("the fit overflows", hint="check TAB and dfactor")

    assign_numbered(args, "p", values)
    assign_numbered(args, "dp", errors)
    engine.state(Fitting).chi2, engine.state(Fitting).iterations_done = float(misfit), steps
    warnings = []
    if not is_plausible(misfit, size):
        warnings.append(f"chi2 is {misfit:.4g} for {size} points, so the errors use the residuals")
    if misfit > 0 and not np.all((errors > 0) & (errors < np.abs(values))):
        warnings.append("the data do not fix every parameter")
    columns = [
        Column(name + suffix, numbers[start::2])
        for start, name in enumerate(("amplitude", "damping"))
        for suffix, numbers in (("", values), ("_error", errors))
    ]
    curve = np.array([times, fitted])[:, np.argsort(times)]
    return Result(
        args.command.name,
        f"Fit of {'one exponential' if terms == 1 else 'two exponentials'}",
        [Quantity("chi2", misfit)],
        [Table("Components; errors are two standard deviations", columns)],
        warnings,
        {"dfactor": engine.state(Damping).factor, "noise": runs.noise_of(engine)},
        partial(
            draw_curve_fit, x=times, y=data.values, residuals=data.values - fitted, curve=curve
        ),
    )


def _fit_quietly(engine: Engine, args: Arguments, terms: int) -> None:
    for warning in _fit(engine, args, terms).warnings:
        engine.console.warn(warning)


@command("dosyfit", origin=Origin.MACRO, example="examples/decay  dosyfit  print $p2")
def dosyfit(engine: Engine, args: Arguments) -> None:
    """Fit `$p1 * exp(-$p2 * x / $dfactor)` to the 1D data, with x from TAB.

    It needs no starting values. As after `fitexp`, the errors are in `$dp1` and `$dp2`, and
    `$chi2` is the sum of the squared residuals in units of `noise`.
    """
    _fit_quietly(engine, args, 1)


@command("dosyfit_2", origin=Origin.MACRO, example="examples/decay  dosyfit_2  print ($p2; $p4)")
def dosyfit_2(engine: Engine, args: Arguments) -> None:
    """As `dosyfit`, with two terms: amplitudes in `$p1` and `$p3`, dampings in `$p2` and `$p4`."""
    _fit_quietly(engine, args, 2)


@command(
    "dosyfit_verbose",
    origin=Origin.MACRO,
    example="examples/decay  dosyfit_verbose",
    help=f"As `dosyfit`, and print the result; `savefig` draws it.\n\n{_RESULTS}",
)
def dosyfit_verbose(engine: Engine, args: Arguments) -> None:
    report(engine, _fit(engine, args, 1))


@command(
    "dosyfit_2_verbose",
    origin=Origin.MACRO,
    example="examples/decay  dosyfit_2_verbose",
    help=f"As `dosyfit_2`, and print the result; `savefig` draws it.\n\n{_RESULTS}",
)
def dosyfit_2_verbose(engine: Engine, args: Arguments) -> None:
    report(engine, _fit(engine, args, 2))

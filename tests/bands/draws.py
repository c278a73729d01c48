"""Errors over many noisy draws. The tests run a few draws of each, and the benchmark many."""

import numpy as np

from tests.bands import setups
from tests.bands.setups import VIRUSES, noisy, rms, run, spectrum

SAMPLES = ("fd", "Pf3", "Xf")


def window_share(options, draws):
    """The rms error of the first band's per cent, for each sample."""
    return [
        rms(
            run(
                setups.virus(name, draws=draws), f"deconvolve 22 {options} {setups.areas_of(name)}"
            )["share"][::2]
            - VIRUSES[name][2]
        )
        for name in SAMPLES
    ]


def fitted_share(width, draws):
    """The same by `bandfit`, and the per cent of draws in which it found two bands."""
    errors, counts = [], []
    for name in SAMPLES:
        first, second, truth = VIRUSES[name]
        fit = run(setups.virus(name, width, draws), "bandfit 22")
        shares = np.bincount(
            fit["row"].astype(int), fit["share"] * (fit["position"] < (first + second) / 2)
        )
        errors.append(rms(shares[1:] - truth))
        counts.append(100 * np.mean(fit["count"] == 2))
    return errors, counts


def exchange_rate(commands, draws):
    return rms([run(setups.purine(seed=seed), commands)["rate"] - 0.365 for seed in range(draws)])


def noise_with_peaks(draws):
    """The per cent of pure noise spectra in which a peak is accepted."""
    noise = spectrum(np.arange(1250), noisy(np.zeros(1250), 1, 1, draws))
    return 100 * np.mean(run(noise, "narrow 23.5482 gain=1000 noise=1")["count"] > 0)


def scattering(draws, options=""):
    data = spectrum(setups.SCATTER_X, noisy(setups.TURBID, 5e-4, 1, draws), "nm")
    return rms(run(data, f"descatter {options}")["scattering"] - 0.1)


def quantitation(method, draws):
    """The scatter of the signal, in per cent."""
    data = spectrum(setups.UV_X, noisy(setups.PROTEIN, 2e-4, 1, draws), "nm")
    signals = run(data, f"quantify method={method}")["signal"]
    return 100 * signals.std(ddof=1) / signals.mean()


def _unfolded(curve, options, draws):
    curves = noisy(curve, 0.004, 1, draws)
    return [run(spectrum(setups.MOLAR, y, "mol/L"), f"unfold {options}") for y in curves]


def free_energy(options, draws):
    return rms([fit["delta_g"] - 33 for fit in _unfolded(setups.TWO_STATES, options, draws)])


def three_state_midpoints(draws):
    fits = _unfolded(setups.THREE_STATES, "states=3", draws)
    return rms([fit["midpoint"] - (2.5, 3.8) for fit in fits], axis=0)


def three_states_chosen(curve, draws):
    return 100 * np.mean([fit["states"] == 3 for fit in _unfolded(curve, "", draws)])


def tracked_positions(draws):
    """The worst error of a position, and the greatest scatter of one."""
    data = spectrum(setups.TRIPLET_X, noisy(setups.triplet(), 2e-5, 1, draws), "nm")
    errors = run(data, setups.TRACK)["position"].reshape(-1, 3) - setups.TRIPLET
    return np.abs(errors).max(), errors.std(axis=0, ddof=1).max()

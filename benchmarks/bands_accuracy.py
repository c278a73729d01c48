"""Measure the accuracy of deconvolution, band fitting and the UV analyses under noise.

Usage, from the top of the project: python -m benchmarks.bands_accuracy [DRAWS]
Each figure is printed beside its limit, and the exit status is 1 if one is missed.
"""

import sys

import numpy as np

from benchmarks import band_setups as setups
from benchmarks.band_setups import (
    PURINE_AREAS,
    PURINE_GLOBAL,
    THREE_STATES,
    TWO_STATES,
    VIRUSES,
    noisy,
    rms,
    run,
    spectrum,
)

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


def figures(count):
    """Yield what was measured, its values and their upper limits."""
    fewer = max(count // 5, 2)  # for the slow fits
    for options, limits in [
        ("smooth=11", (1.2, 0.8, 4.2)),
        ("method=lucy", (1.0, 0.6, 2.0)),
        ("method=nnls", (0.4, 0.4, 1.3)),
    ]:
        yield f"share of fd, Pf3, Xf: {options}", window_share(options, count), limits
    for width, limits in [(22, (0.45, 0.3, 1.0)), (26, (0.8, 0.5, 1.5))]:
        errors, right = fitted_share(width, fewer)
        yield f"share of fd, Pf3, Xf: bandfit, width {width}", errors, limits
        yield "  per cent with a wrong count", 100 - np.array(right), 10
    for name, commands, limit in [
        ("cittert", f"deconvolve 12 smooth=7 iterations=200 {PURINE_AREAS}", 0.015),
        ("lucy", f"deconvolve 12 method=lucy {PURINE_AREAS}", 0.006),
        ("global", PURINE_GLOBAL, 0.003),
    ]:
        yield f"exchange rate: {name}", exchange_rate(commands, fewer), limit
    yield "per cent of noise spectra with a peak", noise_with_peaks(10 * count), 1
    yield "scattering at 280 nm", scattering(count), 0.0012
    for method, limit in [("valley", 2.2), ("derivative", 0.8), ("template", 0.15)]:
        yield f"per cent scatter of amounts: {method}", quantitation(method, count), limit
    yield "ΔG: baselines", free_energy("folded=1.6 unfolded=4", count), 1.6
    yield "ΔG: global", free_energy("states=2", count), 1.4
    yield "midpoints of three states", three_state_midpoints(fewer), 0.015
    yield (
        "per cent of three states taken for two",
        100 - three_states_chosen(THREE_STATES, fewer),
        5,
    )
    yield "per cent of two states taken for three", three_states_chosen(TWO_STATES, fewer), 10
    yield "tracked positions: worst error, scatter", tracked_positions(fewer), (0.01, 0.0015)


def main(count=300):
    missed = False
    for name, values, limits in figures(count):
        met = np.all(np.less_equal(values, limits))
        shown, allowed = (" ".join(f"{v:.3g}" for v in np.ravel(row)) for row in (values, limits))
        print(f"{name:44}{shown:28}{'≤' if met else 'MISSES'} {allowed}", flush=True)
        missed |= not met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:2])))

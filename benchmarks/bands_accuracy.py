"""Measure the accuracy of deconvolution, band fitting and the UV analyses under noise.

Usage, from the top of the project: python -m benchmarks.bands_accuracy [DRAWS]
Each figure is printed beside its limit, and the exit status is 1 if one is missed.
"""

import sys

import numpy as np

from tests.bands import draws
from tests.bands.setups import PURINE_AREAS, PURINE_GLOBAL, THREE_STATES, TWO_STATES


def figures(count):
    """Yield what was measured, its values and their upper limits."""
    fewer = max(count // 5, 2)  # for the slow fits
    for options, limits in [
        ("smooth=11", (1.2, 0.8, 4.2)),
        ("method=lucy", (1.0, 0.6, 2.0)),
        ("method=nnls", (0.4, 0.4, 1.3)),
    ]:
        yield f"share of fd, Pf3, Xf: {options}", draws.window_share(options, count), limits
    for width, limits in [(22, (0.45, 0.3, 1.0)), (26, (0.8, 0.5, 1.5))]:
        errors, right = draws.fitted_share(width, fewer)
        yield f"share of fd, Pf3, Xf: bandfit, width {width}", errors, limits
        yield "  per cent with a wrong count", 100 - np.array(right), 10
    for name, commands, limit in [
        ("cittert", f"deconvolve 12 smooth=7 iterations=200 {PURINE_AREAS}", 0.015),
        ("lucy", f"deconvolve 12 method=lucy {PURINE_AREAS}", 0.006),
        ("global", PURINE_GLOBAL, 0.003),
    ]:
        yield f"exchange rate: {name}", draws.exchange_rate(commands, fewer), limit
    yield "per cent of noise spectra with a peak", draws.noise_with_peaks(10 * count), 1
    yield "scattering at 280 nm", draws.scattering(count), 0.0012
    for method, limit in [("valley", 2.2), ("derivative", 0.8), ("template", 0.15)]:
        yield f"per cent scatter of amounts: {method}", draws.quantitation(method, count), limit
    yield "ΔG: baselines", draws.free_energy("folded=1.6 unfolded=4", count), 1.6
    yield "ΔG: global", draws.free_energy("states=2", count), 1.4
    yield "midpoints of three states", draws.three_state_midpoints(fewer), 0.015
    yield (
        "per cent of three states taken for two",
        100 - draws.three_states_chosen(THREE_STATES, fewer),
        5,
    )
    yield "per cent of two states taken for three", draws.three_states_chosen(TWO_STATES, fewer), 10
    yield "tracked positions: worst error, scatter", draws.tracked_positions(fewer), (0.01, 0.0015)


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

"""Measure the accuracy of `decompose` on simulated series.

Usage: python -m benchmarks.fluorescence_accuracy [DRAWS]
"""

import sys
from typing import NamedTuple

import numpy as np

from gifalike.kernels.fluorescence.bands import bands, quenched_series
from gifalike.kernels.fluorescence.decomposition import Plan, decompose
from gifalike.kernels.fluorescence.quenching import Series, iodide_activity

COARSE, FINE = np.arange(310.0, 381, 5), np.arange(305, 401, 2.5)


class SetUp(NamedTuple):
    series: Series
    positions: tuple
    constants: tuple = ()


def obeying_the_law(wavelengths, positions, constants, activities):
    spectra = quenched_series(wavelengths, positions, 1.0, constants, activities)
    return SetUp(
        Series(wavelengths, spectra, activities if len(spectra) > 1 else None), positions, constants
    )


ANNEXIN_HEIGHTS = np.array([[8200, 7203, 6692], [2875, 2075, 1897]])
ANNEXIN_MOLAR = np.array([0, 0.2, 0.4])
ANNEXIN = ANNEXIN_HEIGHTS.T @ bands(FINE, (326.0, 347.7))
SET_UPS = {
    "A": obeying_the_law(COARSE, (330, 340), (0.1, 3), np.linspace(0, 1.9, 5)),
    "B": obeying_the_law(COARSE, (325, 335, 345), (1, 5, 0), np.linspace(0, 1.5, 5)),
    "C": SetUp(Series(FINE, ANNEXIN, iodide_activity(ANNEXIN_MOLAR)), (326.0, 347.7)),
    "A, one spectrum": obeying_the_law(COARSE, (330, 340), (0, 0), np.zeros(1)),
    "320 + 350": obeying_the_law(FINE, (320, 350), (0, 0), np.zeros(1)),
}

# Set-up, noise, its size in per cent, method, and the most that the mean position error may be.
POSITION_ROWS = [
    ("A", "rel", 0.6, "sims", 0.30),
    ("A", "rel", 0.6, "phreq", 0.30),
    ("A", "rel", 0.6, "global", 0.08),
    ("A", "rel", 1.5, "sims", 0.55),
    ("A", "rel", 1.5, "phreq", 0.65),
    ("A", "rel", 1.5, "global", 0.19),
    ("A", "max", 0.6, "sims", 0.58),
    ("A", "max", 0.6, "phreq", 0.62),
    ("A", "max", 0.6, "global", 0.19),
    ("B", "rel", 0.6, "sims", 1.75),
    ("B", "rel", 0.6, "global", 0.25),
    ("B", "rel", 1.5, "sims", 3.4),
    ("B", "rel", 1.5, "global", 0.65),
    ("A, one spectrum", "rel", 0.6, "sims", 2.2),
    ("320 + 350", "rel", 0.6, "sims", 0.15),
    ("A", "spike", 0.6, "sims", 0.30),
]
COUNT_ROWS = [(name, method) for name in "AB" for method in ("sims", "global", "auto")]
COUNT_ROWS += [("C", "sims"), ("C", "auto")]


def noisy(name, kind, percent, draws):
    """Yield the series with uniform noise: relative, or a share of the maximum."""
    series, random = SET_UPS[name].series, np.random.default_rng(2001)
    clean = series.spectra
    for _ in range(draws):
        size = clean.max() if kind == "max" else clean
        spectra = clean + percent / 100 * size * random.uniform(-1, 1, clean.shape)
        if kind == "spike":
            spectra[:, series.wavelengths == 320] += 0.08 * clean.max()
        yield series._replace(spectra=spectra)


def estimates(name, kind, percent, method, draws):
    plan = Plan(method, len(SET_UPS[name].positions))
    return [decompose(series, plan).best for series in noisy(name, kind, percent, draws)]


def position_error(name, found):
    return np.mean([np.abs(each.positions - SET_UPS[name].positions) for each in found])


def right_counts(name, method, draws):
    found = [decompose(series, Plan(method)).best for series in noisy(name, "rel", 0.6, draws)]
    return np.mean([len(each.positions) == len(SET_UPS[name].positions) for each in found])


def main(draws):
    met = True
    print("set-up           noise      method  error/nm  limit  within 2 s.e.: position, ksv")
    for name, kind, percent, method, limit in POSITION_ROWS:
        found, (_, positions, constants) = (
            estimates(name, kind, percent, method, draws),
            SET_UPS[name],
        )
        error = position_error(name, found)
        covered = np.mean([abs(e.positions - positions) < 2 * e.position_errors for e in found])
        misses = np.array([abs(e.constants - constants) for e in found])
        line = f"{name:16} {kind:5} {percent} %  {method:6} {error:8.3f} {limit:6} {covered:6.0%}"
        if np.isfinite(misses).all():
            line += f" {np.mean(misses < [2 * e.constant_errors for e in found]):4.0%}"
        if (name, kind, percent, method) == ("A", "rel", 0.6, "global"):
            line += f"  ksv errors {misses.mean(axis=0).round(4)}"
            met &= all(misses.mean(axis=0) <= (0.006, 0.06))
        print(line, flush=True)
        met &= error <= limit
    for name, method in COUNT_ROWS:
        share = right_counts(name, method, draws)
        print(f"{name}, rel 0.6 %, {method}: the right number of bands in {share:.0%}", flush=True)
        met &= share >= 0.9
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 100))

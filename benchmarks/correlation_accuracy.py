"""Measure the accuracy of `delays` on simulated series.

Usage: python -m benchmarks.correlation_accuracy [DRAWS]
"""

import sys

import numpy as np

from gifalike.kernels.correlation import delays, map_fit
from gifalike.kernels.correlation.global_fit import Problem
from gifalike.kernels.correlation.model import Bands, simulate

X, TIMES = np.arange(1595.0, 1701), np.arange(-6.0, 7)
NOISE = 2e-5

# Table I of Lefèvre et al. (2004), in rising order. The second band is the late one.
SYNTHETASE = Bands(
    positions=np.array([[1619.3, 1617.7], [1638.9, 1637.9], [1655.2, 1653], [1683, 1683.1]]),
    heights=np.array([[9, 62], [-2.1, -17], [-6.8, -41], [1.7, 17]]) * 1e-4,
    widths=np.array([[16.6, 15.8], [11.7, 14.4], [21, 20.5], [8.8, 12.6]]),
    delays=np.array([0, -0.5, 0, 0]),
)
IN_STEP = SYNTHETASE._replace(delays=np.zeros(4))


def problems(bands, draws, static=False):
    random = np.random.default_rng(2004)
    for _ in range(draws):
        rows = random.normal(simulate(bands, X, TIMES), NOISE)
        yield Problem(X, TIMES, rows / bands.heights.max(), static)


def fitted(problem):
    """Fit with no knowledge of the bands."""
    return delays.assess(problem, delays.fit_bands(problem, None))


def by_map(found):
    bands = map_fit.end_bands(found.problem, found.bands)
    return map_fit.fit_delays(found.problem, bands, found.reference)


def by_map_with_true_bands(problem):
    true = IN_STEP._replace(heights=IN_STEP.heights / IN_STEP.heights.max())
    return map_fit.fit_delays(problem, true, 0)


def rms_error(all_bands):
    """Return that of the late band's delay against the strongest band."""
    misses = [each.delays[1] - each.delays[0] + 0.5 for each in all_bands]
    return np.sqrt(np.mean(np.square(misses)))


def main(draws):
    found = [fitted(problem) for problem in problems(SYNTHETASE, draws)]
    null = [fitted(problem) for problem in problems(IN_STEP, draws)]
    print(f"four bands found in {np.mean([each.fit.count == 4 for each in found + null]):.0%}")
    print(f"stated error of the delay {np.mean([each.delay_errors[1] for each in found]):.3f}")
    print(f"false alarms at p < 0.01: {sum(each.p_value < 0.01 for each in null)} of {draws}")
    true_bands = [by_map_with_true_bands(each.problem) for each in found]
    rows = [
        ("global fit, rms error", rms_error([each.bands for each in found]), 0, 0.028),
        ("map fit, rms error", rms_error(map(by_map, found)), 0, 0.13),
        ("map fit with the true bands, rms error", rms_error(true_bands), 0, 0.035),
        ("mean gain in χ²", np.mean([each.chi2_gain for each in found]), 250, np.inf),
        ("the same with no delay", np.mean([each.chi2_gain for each in null]), 0, 16.3),
    ]
    for name, value, low, high in rows:
        print(f"{name}: {value:.3f} (limits {low} and {high})", flush=True)

    draws = max(draws // 4, 1)  # these fits take ten times as long
    found = [fitted(problem) for problem in problems(SYNTHETASE, draws, static=True)]
    null = [fitted(problem) for problem in problems(IN_STEP, draws, static=True)]
    right = [each for each in found if each.fit.count == 4]
    print(
        f"changes alone: four bands in {len(right)} of {draws}, rms error "
        f"{rms_error([each.bands for each in right]):.3f}, stated "
        f"{np.mean([each.delay_errors[1] for each in right]):.3f}, "
        f"false alarms {sum(each.p_value < 0.01 for each in null)}"
    )
    return int(not all(low <= value <= high for _, value, low, high in rows))


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 40))

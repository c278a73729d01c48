"""The accuracy of `buildup` on eight simulated protons, and its speed on 1,000 curves.

python -m benchmarks.buildup_accuracy [TRIALS]

Each cell is the median / 90th percentile of the error in Å over the 25 pairs within 4.5 Å, then
the share of failures. Exits 1 if a figure is more than 15 % above its target.
"""

import contextlib
import io
import sys
import time
from typing import NamedTuple

import numpy as np

from gifalike import Session
from gifalike.commands.buildup.curves import dataset_of
from gifalike.data.result import Result
from gifalike.kernels.buildup.matrix import relaxation_matrix, separations, volumes

PLACES = np.transpose(
    [
        [0, 1.77, 0.9, 3.1, 2.0, -1.2, 0.3, 3.9],
        [0, 0, 2.3, 1.2, 3.5, 1.1, 3.9, 2.9],
        [0, 0, 0, 1.7, 1.9, 1.9, 2.2, -0.2],
    ]
)
RATES = relaxation_matrix(PLACES, 600, 5e-9, leak=1)
PAIRS = np.transpose(np.triu_indices(8))
NAMES = [f"{one + 1}-{other + 1}" for one, other in PAIRS]
TRUE = separations(PLACES)[tuple(PAIRS.T)]
SCORED = (TRUE > 0) & (TRUE < 4.5)
EVEN = np.arange(1, 16) / 40
UNEVEN = np.array([10, 20, 30, 45, 60, 80, 100, 125, 150, 180, 210, 245, 285, 330, 375]) / 1000
HIDDEN = ("1-4", "1-5", "2-3", "2-6", "3-8", "4-7", "5-6")
LARGEST_PEAK = 0.311245
NOISES = (0, 0.005, 0.02)
INF = np.inf


class Trial(NamedTuple):
    method: str
    targets: tuple[tuple[float, float, float], ...]  # median, percentile, failures; by noise
    times: np.ndarray = EVEN
    hidden: tuple[str, ...] = ()


TRIALS = {
    "slope": Trial("slope", ((0.174, 0.552, 0), (0.185, 0.581, 0), (0.216, 0.771, 0.03))),
    "lpsvd": Trial("lpsvd", ((0, 0, 0), (INF, INF, 0.47), (INF, INF, 0.67))),
    "average": Trial("average", ((0.005, 0.094, 0), (0.039, 0.324, 0), (0.099, 0.644, 0))),
    "average, uneven times": Trial(
        "average", ((0.004, 0.093, 0), (0.033, 0.305, 0), (0.088, 0.607, 0)), UNEVEN
    ),
    "logarithm": Trial("logarithm", ((0, 0, 0), (0.032, 0.567, 0.04), (0.129, INF, 0.13))),
    "matrix": Trial("matrix", ((0, 0, 0), (0.009, 0.187, 0), (0.035, 0.743, 0))),
    "matrix, 7 peaks hidden": Trial(
        "matrix", ((0, 0, 0), (0.015, 0.373, 0), (0.054, 1.544, 0)), hidden=HIDDEN
    ),
}


def analyse(times: np.ndarray, curves: np.ndarray, names: list[str], method: str) -> Result:
    quiet = io.StringIO()
    with Session() as session, contextlib.redirect_stdout(quiet), contextlib.redirect_stderr(quiet):
        engine = session._interpreter.engine
        engine.load(dataset_of(times, curves, names, ""))
        session.run(f"dialect manual  calibdi 1 -283.613  buildup method={method}")
        return engine.result


def errors_of(trial: Trial, noise: float, draws: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the error of each distance, and whether each rate is within two deviations."""
    scatter = np.random.default_rng(0).standard_normal((draws if noise else 1, 15, 8, 8))
    clean = volumes(RATES, PAIRS, trial.times)
    shown = ~np.isin(NAMES, trial.hidden)
    names = np.array(NAMES)[shown].tolist()
    errors, covered = [], []
    for draw in scatter:
        curves = clean + noise * LARGEST_PEAK * draw[:, *PAIRS.T].T
        result = analyse(trial.times, curves[shown], names, trial.method)
        order = [list(result["pair"]).index(name) for name in NAMES]
        distance, rate, error = (result[key][order] for key in ("distance", "rate", "rate_error"))
        errors.append(np.nan_to_num(np.abs(distance - TRUE), nan=INF)[SCORED])
        covered.append((np.abs(rate - RATES[*PAIRS.T]) < 2 * error)[SCORED])
    return np.array(errors), np.array(covered)


def figures(errors: np.ndarray) -> tuple[float, float, float]:
    median, high = np.quantile(errors, [0.5, 0.9], method="inverted_cdf")
    return float(median), float(high), float(np.isinf(errors).mean())


def meets(found: tuple[float, float, float], target: tuple[float, float, float]) -> bool:
    limits = [max(1.15 * figure, figure + 0.003) for figure in target[:2]] + [target[2] + 0.03]
    return all(np.less_equal(found, limits))


def main() -> int:
    draws, missed = int(sys.argv[1]) if sys.argv[1:] else 100, []
    print("| Method | No noise | 0.5 % | 2 % | Under 3 Å, median | Within two deviations |")
    print("|---" * 6 + "|")
    for name, trial in TRIALS.items():
        cells, short, coverage = [], [], []
        for noise, target in zip(NOISES, trial.targets, strict=True):
            errors, covered = errors_of(trial, noise, draws)
            median, high, failures = found = figures(errors)
            cells.append(f"{median:.3f} / {high:.3f}" + f", {failures:.0%}" * (failures > 0.005))
            if noise:
                short.append(f"{figures(errors[:, TRUE[SCORED] < 3])[0]:.3f}")
                coverage.append(f"{covered[np.isfinite(errors)].mean():.0%}")
            if not meets(found, target):
                missed.append(f"{name} at {noise:.1%}")
        print("|", " | ".join([name, *cells, ", ".join(short), ", ".join(coverage)]), "|")
    curves = np.tile(volumes(RATES, PAIRS, EVEN)[SCORED], (40, 1))
    curves += np.random.default_rng(0).normal(0, 0.005 * LARGEST_PEAK, curves.shape)
    start = time.perf_counter()
    analyse(EVEN, curves, [str(number) for number in range(len(curves))], "average")
    print(f"{len(curves)} curves take {time.perf_counter() - start:.2f} s")
    print("missed: " + ", ".join(missed) if missed else "all targets met")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())

"""Check the maximum-entropy solver on many simulated decays, and time it on typical problems.

The judge of what can be fitted is SciPy's non-negative least squares.
"""

import time

import numpy as np
from scipy.optimize import nnls

from gifalike.kernels.inversion import laplace
from gifalike.kernels.inversion.entropy import maximum_entropy
from gifalike.kernels.inversion.fourier import FourierModel

RANDOM = np.random.default_rng(1)
TIMES = (np.arange(1, 33) / 32) ** 2
KERNEL = laplace.kernel(TIMES, np.geomspace(0.3, 300, 128))


def decays(count, height):
    """Return sums of three random exponentials, with noise of 1."""
    amplitudes = RANDOM.dirichlet([0.5] * 3, count)[..., None]
    rates = 10 ** RANDOM.uniform(-0.3, 2.3, (count, 3, 1))
    signal = height * (amplitudes * np.exp(-rates * TIMES)).sum(axis=1)
    return signal + RANDOM.normal(size=signal.shape)


def laplace_row(height, count=1000):
    data, start = decays(count, height), time.process_time()
    misfit = laplace.invert(KERNEL, data, np.ones(len(TIMES))).misfit / len(TIMES)
    seconds = time.process_time() - start
    best = np.array([nnls(KERNEL, row, maxiter=10_000)[1] ** 2 for row in data]) / len(TIMES)
    possible = best < 0.999
    print(
        f"height {height:g}: {np.sum(misfit[possible] <= 1)} of {possible.sum()} possible reach the"
        f" noise; others at most {100 * np.max(misfit[~possible] / best[~possible] - 1):.1f} %"
        f" above the best fit; {seconds:.1f} s for {count}"
    )


def fourier_row(stored, shape):
    spectrum = np.zeros(shape)
    spectrum[tuple(RANDOM.integers(0, size, 30) for size in shape)] = RANDOM.uniform(1, 30, 30)
    decay = np.exp(
        -2 * sum(index // 2 / (n / 2) for index, n in zip(np.indices(stored), stored, strict=True))
    )
    data = FourierModel(shape, decay[None]).forward(spectrum.reshape(1, -1))
    data += RANDOM.normal(size=data.shape)
    start = time.process_time()
    found = maximum_entropy(FourierModel(shape, np.sqrt(decay)[None]), data, data.size)
    seconds = time.process_time() - start
    print(f"maxent {stored} to {shape}: chi2 {found.misfit[0] / data.size:.4f}, {seconds:.1f} s")


if __name__ == "__main__":
    for signal_to_noise in (10, 100, 1000, 100_000):
        laplace_row(signal_to_noise)
    fourier_row((16384,), (32768,))
    fourier_row((128, 512), (256, 1024))

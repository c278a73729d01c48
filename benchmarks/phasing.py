"""How well automatic phasing does on simulated spectra: python -m benchmarks.phasing [DRAWS]."""

import sys

import numpy as np

from gifalike.kernels.autophase import phase_of_spectrum, turned

POINTS = 8192
# The number of multiplets, the most lines in one, their half width in points, the share of them
# that are negative, and the height of the tallest line over the noise.
KINDS = {
    "1H multiplets": (15, 5, 1.5, 0, 2000),
    "two lines": (2, 1, 1.5, 0, 500),
    "noisy 13C": (15, 1, 1.0, 0, 25),
    "DEPT": (15, 1, 1.0, 0.35, 60),
    "protein": (600, 1, 12, 0, 500),
}


def draw(random, multiplets, most_lines, half_width, negative, signal_to_noise):
    """Return a spectrum in phase, and noise for it."""
    time, fid = np.arange(POINTS), np.zeros(POINTS, complex)
    for place in random.uniform(-0.33, 0.33, multiplets):
        couplings = random.uniform(3, 14, random.integers(most_lines)) / POINTS
        line = np.exp(
            2 * np.pi * time * (1j * place - half_width * random.uniform(0.6, 2) / POINTS)
        )
        line *= np.cos(np.pi * np.outer(couplings, time)).prod(axis=0)
        fid += line * random.uniform(0.3, 3) * (-1 if random.random() < negative else 1)
    fid[0] /= 2
    spectrum = np.fft.fftshift(np.fft.ifft(fid, 2 * POINTS))
    noise = np.fft.ifft(random.normal(size=2 * POINTS).view(complex), 2 * POINTS)
    return spectrum, noise / noise.real.std() * spectrum.real.max() / signal_to_noise


def main(draws=50):
    random = np.random.default_rng(0)
    print("kind            median error   draws with a correlation under 0.98")
    for name, kind in KINDS.items():
        errors, poor = [], 0
        for _ in range(draws):
            spectrum, noise = draw(random, *kind)
            wrong = random.uniform(-180, 180), random.uniform(-120, 120)
            left = np.add(wrong, phase_of_spectrum(turned(spectrum + noise, wrong)))
            likeness = np.corrcoef(turned(spectrum, left).real, spectrum.real)[0, 1]
            poor += (abs(likeness) if kind[3] else likeness) < 0.98
            angles = np.angle(turned(np.ones(2 * POINTS), 2 * left), deg=True) / 2
            errors.append(np.sqrt(np.average(angles**2, weights=spectrum.real**2)))
        print(f"{name:16} {np.median(errors):8.1f}°      {poor} of {draws}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

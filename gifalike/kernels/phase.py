"""Phase corrections, by hand and automatic. Angles are in degrees."""

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.hypercomplex import from_complex, parts, to_complex
from gifalike.kernels.steps import Step, run_steps
from gifalike.kernels.transforms import complex_to_real, real_to_complex

_STRONGEST = 20_000  # points that decide the phases of a 2D


def ramp(count: int, zero_order: float, first_order: float, lag: int = 0) -> np.ndarray:
    """Return the angle of each point in radians; the first order turns about the centre."""
    fraction = (np.arange(count) - lag) / (count - 1) - 0.5 if count > 1 else np.zeros(1)
    return np.radians(zero_order % 360 + first_order * fraction)


def phasing(size: int, axis: int, dim: int, zero_order: float, first_order: float) -> Step:
    """Return the step that turns the complex points along an axis.

    On any axis but the last the ramp lags by one point, as in Gifa: the phases in old macros
    were tuned with that.
    """
    turns = np.exp(1j * ramp(size // 2, zero_order, first_order, lag=int(axis < dim - 1)))
    return Step(axis, size, lambda lines: from_complex(to_complex(lines) * turns))


def phased(values: np.ndarray, axis: int, zero_order: float, first_order: float) -> np.ndarray:
    step = phasing(values.shape[axis], axis % values.ndim, values.ndim, zero_order, first_order)
    return run_steps(values, [step])


def hilbert_phasing(size: int, axis: int, zero_order: float, first_order: float) -> Step:
    """Return the step that phases real data, whose imaginary part is rebuilt first."""
    turns = np.exp(1j * ramp(size, zero_order, first_order))

    def turned(lines: np.ndarray) -> np.ndarray:
        imaginary = complex_to_real(from_complex(-1j * to_complex(real_to_complex(lines))))
        return lines * turns.real - imaginary * turns.imag

    return Step(axis, size, turned)


def hypercomplex_phases(values: np.ndarray, first_order: bool) -> np.ndarray:
    """Find the phases that make a 2D most positive; negative values count ten times.

    Returns the zero and the first order on F1, then on F2.
    """
    from scipy.optimize import minimize

    cosine, sine = (to_complex(part) for part in parts(values, 0))
    strength = np.hypot(np.abs(cosine), np.abs(sine))
    if not strength.any():
        raise GifaError("the data are all zero")
    strongest = np.argsort(strength, axis=None)[-_STRONGEST:]
    rows, columns = np.unravel_index(strongest, strength.shape)
    cosine, sine = (part[rows, columns] / strength.max() for part in (cosine, sine))

    def cost(angles: np.ndarray) -> float:
        f1 = ramp(strength.shape[0], angles[0], angles[1] * first_order, lag=1)[rows]
        f2 = ramp(strength.shape[1], angles[2], angles[3] * first_order)[columns]
        real = ((cosine * np.cos(f1) - sine * np.sin(f1)) * np.exp(1j * f2)).real
        return -float(np.where(real < 0, 10 * real, real).sum())

    coarse = [np.array([a, 0.0, b, 0.0]) for a in range(-90, 90, 30) for b in range(-180, 180, 30)]
    start = min(coarse, key=cost)
    simplex = np.vstack([start, start + 20 * np.eye(4)])
    options = {"initial_simplex": simplex, "xatol": 0.01, "maxfev": 2000}
    found = minimize(cost, start, method="Nelder-Mead", options=options).x
    return found * [1, first_order, 1, first_order]


def symmetry_phase(spectrum: np.ndarray, peak: int, half_width: int) -> float:
    """Return the angle that makes one peak of a complex spectrum symmetric and positive.

    References
    ----------
    A. Heuer, J. Magn. Reson. 91 (1991) 241.
    """
    steps = np.arange(1, half_width + 1)
    differences = spectrum[peak + steps] - spectrum[peak - steps]
    candidates = -np.angle(np.sum(differences**2)) / 2 + np.arange(4) * np.pi / 2
    best = candidates[(spectrum[peak] * np.exp(1j * candidates)).real.argmax()]
    return float(np.angle(np.exp(1j * best), deg=True))


def symmetry_phases(spectrum: np.ndarray) -> tuple[float, float]:
    """Fit a zero and a first order to the `symmetry_phase` of the ten or more tallest peaks."""
    count, half_width = len(spectrum), len(spectrum) // 200
    broadened = np.fft.ifft(np.fft.fft(spectrum) * np.exp(-np.pi * np.arange(count) / 400))
    height = np.abs(broadened)
    peaks = np.flatnonzero((height[1:-1] > height[:-2]) & (height[1:-1] > height[2:])) + 1
    inside = (peaks >= half_width) & (peaks < count - half_width)
    peaks = peaks[inside & (np.abs(peaks - count / 2) > 10)]
    if len(peaks) < 10:
        raise GifaError(f"ten peaks are needed, and there are {len(peaks)}")
    tenth, tallest = np.sort(height[peaks])[[-10, -1]]
    peaks = peaks[height[peaks] >= tallest / 1.5 ** np.ceil(np.log(tallest / tenth) / np.log(1.5))]
    angles = np.array([symmetry_phase(broadened, peak, half_width) for peak in peaks])
    gaps = np.diff(peaks, prepend=0, append=count)
    weights = height[peaks] * np.sqrt(gaps[:-1] * gaps[1:])
    centre = np.angle(np.sum(weights * np.exp(1j * np.radians(angles))), deg=True)
    angles = (angles - centre + 180) % 360 - 180 + centre
    first_order, zero_order = np.polyfit(peaks / (count - 1) - 0.5, angles, 1, w=np.sqrt(weights))
    return float(zero_order), float(first_order)

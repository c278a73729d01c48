"""Simulated FIDs, with real and imaginary parts in turn along each complex axis."""

import numpy as np

from gifalike.kernels.hypercomplex import from_complex


def gaussian_noise(shape: tuple[int, ...], deviation: float, seed: int) -> np.ndarray:
    return np.random.default_rng([abs(seed), seed < 0]).normal(0, deviation, shape)


def oscillations(
    steps: np.ndarray,
    cycles: np.typing.ArrayLike,
    decays: np.typing.ArrayLike,
    phases_deg: np.typing.ArrayLike,
) -> np.ndarray:
    """Return one complex row for each line, given its cycles and its decay in one step."""
    cycles, decays, phases = (np.reshape(x, (-1, 1)) for x in (cycles, decays, phases_deg))
    return np.exp(1j * (2 * np.pi * cycles * steps + np.radians(phases)) - decays * steps)


def halved(lines: np.ndarray) -> np.ndarray:
    """Halve the first point of each row, so that its spectrum has no offset."""
    return np.concatenate([lines[:, :1] / 2, lines[:, 1:]], axis=1)


def hypercomplex_sum(amplitudes: np.typing.ArrayLike, factors: list[np.ndarray]) -> np.ndarray:
    """Add up lines, each the outer product of its row in the factor of each axis, F1 first."""
    stored = [from_complex(rows) if np.iscomplexobj(rows) else rows for rows in factors]
    names = "ijk"[: len(factors)]
    subscripts = f"n,{','.join('n' + name for name in names)}->{names}"
    return np.einsum(subscripts, np.ravel(amplitudes), *stored, optimize=True)


def phase_modulated_sum(
    amplitudes: np.typing.ArrayLike, f1: np.ndarray, f2: np.ndarray
) -> np.ndarray:
    """Add up lines whose two complex factors share one imaginary unit."""
    return from_complex((f1.T * np.ravel(amplitudes)) @ f2)

"""The amount of protein from the 265 nm band of phenylalanine. Wavelengths are in nm."""

from typing import NamedTuple

import numpy as np

from gifalike.errors import GifaError
from gifalike.kernels.fit_statistics import polynomials

TEMPLATE_REGION = (255.0, 272.0)
PEAK, VALLEY = 265.0, 267.0
_BACKGROUND_TERMS = 5  # a quartic
_MODEL_BANDS = ((252.5, 1.2, 0.03), (258.7, 1.2, 0.04), (265.0, 1.0, 0.03), (268.8, 1.0, 0.015))


def model_template(x: np.ndarray) -> np.ndarray:
    """Return four Gaussians that imitate the fine structure of phenylalanine in a protein."""
    centres, sigmas, heights = np.array(_MODEL_BANDS).T
    return np.exp(-(((x[:, None] - centres) / sigmas) ** 2) / 2) @ heights


def peak_to_valley(x: np.ndarray, enhanced: np.ndarray) -> np.ndarray:
    """Return each row's maximum in 264-266 nm less its minimum in 266-268 nm."""
    peak, valley = (enhanced[:, np.abs(x - centre) <= 1 + 1e-6] for centre in (PEAK, VALLEY))
    return peak.max(axis=1) - valley.min(axis=1)


def peak_less_valley(x: np.ndarray, curves: np.ndarray) -> np.ndarray:
    """Return each row's value at 265 nm less that at 267 nm."""
    return np.array([np.subtract(*np.interp((PEAK, VALLEY), x, row)) for row in curves])


class TemplateFit(NamedTuple):
    amounts: np.ndarray
    errors: np.ndarray
    structure: np.ndarray  # each row without its fitted background
    residuals: np.ndarray


def fit_template(x: np.ndarray, spectra: np.ndarray, template: np.ndarray) -> TemplateFit:
    """Regress each row on the template and a quartic, which takes up any smooth background."""
    background = polynomials(x, _BACKGROUND_TERMS)
    ripple, rows = (y - y @ background @ background.T for y in (template, spectra))
    if (size := np.linalg.norm(ripple)) <= 1e-9 * np.linalg.norm(template):
        raise GifaError("the template has no fine structure from 255 to 272 nm")
    amounts = rows @ (ripple / size) / size
    residuals = rows - amounts[:, None] * ripple
    errors = residuals.std(axis=1, ddof=_BACKGROUND_TERMS + 1) / size
    return TemplateFit(amounts, errors, rows, residuals)

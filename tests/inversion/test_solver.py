"""The solver, against general optimisers on the problem as it is stated."""

import numpy as np
import pytest
from scipy.optimize import curve_fit, minimize, nnls

from gifalike.kernels.inversion import decays, laplace
from gifalike.kernels.inversion.entropy import entropy, maximum_entropy
from gifalike.kernels.inversion.fourier import FourierModel

TIMES = (np.arange(1, 17) / 16) ** 2
KERNEL = laplace.kernel(TIMES, np.geomspace(0.5, 80, 12))


def plainly_solved(matrix, data):
    start = nnls(matrix, data)[0] + 0.01
    found = minimize(
        lambda values: -100 * entropy(values),
        start,
        method="SLSQP",
        bounds=[(1e-9, None)] * len(start),
        constraints={"type": "ineq", "fun": lambda f: 1 - np.mean((matrix @ f - data) ** 2)},
        options={"maxiter": 1000, "ftol": 1e-10},
    )
    assert found.success
    return found.x


@pytest.mark.parametrize("height", [12, 30, 200])
def test_laplace_solution_is_the_constrained_maximum(height):
    data = height * (np.exp(-3 * TIMES) + 0.4 * np.exp(-30 * TIMES))
    data += 0.6 * np.random.default_rng(1).normal(size=16)
    wanted, found = plainly_solved(KERNEL, data), laplace.invert(KERNEL, data[None], np.ones(16))
    np.testing.assert_allclose(found.values[0], wanted, atol=0.003 * wanted.max())
    assert np.sum((KERNEL @ found.values[0] - data) ** 2) == pytest.approx(found.misfit[0])
    assert 15.99 < found.misfit[0] <= 16


def fourier_matrix(stored, size):
    waves = np.exp(-2j * np.pi * np.outer(np.arange(stored // 2), np.arange(size)) / size)
    waves[0] /= 2
    return np.stack([waves.real, waves.imag], axis=1).reshape(stored, size)


@pytest.mark.parametrize("shape", [(10, 8), (7, 15), (3, 5)])
def test_fourier_model_is_its_formula_at_any_size(shape):
    gains = np.random.default_rng(2).normal(size=(1, 6, 8))
    matrix = gains.reshape(-1, 1) * np.kron(
        fourier_matrix(6, shape[0]), fourier_matrix(8, shape[1])
    )
    model = FourierModel(shape, gains)
    np.testing.assert_allclose(model.forward(np.eye(model.size)), matrix.T, atol=1e-12)
    np.testing.assert_allclose(model.adjoint(np.eye(48)), matrix, atol=1e-12)


def test_fourier_solution_is_the_constrained_maximum_with_uneven_weights():
    gains = np.linspace(1, 0.3, 12)
    matrix = gains[:, None] * fourier_matrix(12, 18)
    data = matrix[:, [3, 11]] @ [30, 12] + 0.5 * np.random.default_rng(3).normal(size=12)
    found = maximum_entropy(FourierModel([18], gains[None]), data[None], 12)
    wanted = plainly_solved(matrix, data)
    np.testing.assert_allclose(found.values[0], wanted, atol=0.003 * wanted.max())


@pytest.mark.parametrize("height", [1, 30, 1e4])
def test_every_row_reaches_the_noise_or_the_best_fit(height):
    random = np.random.default_rng(4)
    data = height * np.exp(-np.outer(10 ** random.uniform(-0.5, 2, 60), TIMES))
    data += random.normal(size=data.shape)
    data[0], data[1] = -data[0], 0
    found = laplace.invert(KERNEL, data, np.ones(16))
    best = np.array([nnls(KERNEL, row)[1] ** 2 for row in data])
    assert found.values.min() >= 0
    assert np.all(found.misfit <= np.where(best < 15.9, 16, 1.02 * np.maximum(best, 16)))
    alone = laplace.invert(KERNEL, data[7:8], np.ones(16)).values[0]
    np.testing.assert_allclose(found.values[7], alone, atol=1e-3 * alone.max())


def test_fits_and_errors_agree_with_scipy():
    random = np.random.default_rng(5)
    data = 90 * np.exp(-np.outer([0.8, 4, 25], TIMES)) + random.normal(size=(3, 16))
    fits = decays.fit_one(TIMES, data, np.ones(16))
    for row, parameters, errors in zip(data, fits.parameters, fits.errors, strict=True):
        wanted, covariance = curve_fit(
            lambda t, a, k: a * np.exp(-k * t), TIMES, row, (90, 4), absolute_sigma=True
        )
        np.testing.assert_allclose(parameters, wanted, rtol=1e-5)
        np.testing.assert_allclose(errors, 2 * np.sqrt(np.diag(covariance)), rtol=1e-3)

"""A few seeded draws of what benchmarks/fluorescence_accuracy.py measures with many."""

import numpy as np
import pytest

from benchmarks import fluorescence_accuracy as study
from gifalike.kernels.fluorescence.bands import bands

DRAWS = 6


@pytest.mark.parametrize(("name", "kind", "percent", "method", "limit"), study.POSITION_ROWS)
def test_position_error(name, kind, percent, method, limit):
    found = study.estimates(name, kind, percent, method, DRAWS)
    # The limit is for the mean of 100 draws, and that of 6 scatters by a quarter.
    assert study.position_error(name, found) < 1.5 * limit


@pytest.mark.parametrize(("name", "method"), study.COUNT_ROWS)
def test_number_of_bands(name, method):
    assert study.right_counts(name, method, 2) == 1


def test_phreq_claims_no_precision_from_wavelengths_that_it_leaves_out(gifa):
    x, quencher = np.arange(305, 401.0), np.array([0, 0.05, 0.1, 0.2, 0.3, 0.5])
    clean = 1 / (1 + np.outer(quencher, [1, 8])) @ bands(x, np.array([330.0, 348.0]))
    random, scores = np.random.default_rng(1), []
    for _ in range(12):
        gifa.session.put(clean + random.normal(0, 0.003, clean.shape), quencher, x)
        gifa("setaxis nm  series unit=M  decompose method=phreq")
        result = gifa.engine.result
        scores += list((np.array(result["position"]) - [330, 348]) / result["position_error"])
    assert 0.6 < np.sqrt(np.mean(np.square(scores))) < 1.5

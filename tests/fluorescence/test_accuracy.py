"""A few seeded draws of what benchmarks/fluorescence_accuracy.py measures with many."""

import pytest

from benchmarks import fluorescence_accuracy as study

DRAWS = 6


@pytest.mark.parametrize(("name", "kind", "percent", "method", "limit"), study.POSITION_ROWS)
def test_position_error(name, kind, percent, method, limit):
    found = study.estimates(name, kind, percent, method, DRAWS)
    # The limit is for the mean of 100 draws, and that of 6 scatters by a quarter.
    assert study.position_error(name, found) < 1.5 * limit


@pytest.mark.parametrize(("name", "method"), study.COUNT_ROWS)
def test_number_of_bands(name, method):
    assert study.right_counts(name, method, 2) == 1

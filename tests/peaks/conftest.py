import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.engine.peaks import Peak, PeakTables


@pytest.fixture
def load(gifa):
    """Make values the current data, on Gifa's usual axes or on those given."""

    def load(values, *axes):
        values = np.array(values, dtype=float)
        gifa.engine.load(Dataset(values, axes or (Axis(),) * values.ndim))

    return load


@pytest.fixture
def table(gifa):
    """Return the current peak table, after filling it if (amplitude, position...) are given."""

    def table(*rows):
        tables, dim = gifa.engine.state(PeakTables).tables, gifa.engine.dim
        if rows:
            tables[dim] = tuple(
                Peak(tuple(map(float, position)), (3.0,) * dim, float(amplitude), str(number))
                for number, (amplitude, *position) in enumerate(rows, 1)
            )
        return tables[dim]

    return table

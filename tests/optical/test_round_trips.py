"""Seeded random data come back from each format that holds them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.formats import jcamp, nmrpipe, npz, sparky, text
from gifalike.formats.detect import read_any
from gifalike.formats.request import Request
from gifalike.formats.traces import row_names


def listed(random, size):
    steps = random.uniform(0.1, 3, size) if random.random() < 0.5 else np.full(size, 0.25)
    x = random.choice([-50, 0, 300]) + np.cumsum(steps)
    return Axis.of(x[:: random.choice([1, -1])], random.choice(["nm", "cm-1", "°C", "ms", ""]))


def nmr(random, domain, complex=False):
    width, offset, frequency = random.uniform([500, -3000, 40], [20000, 3000, 900]).tolist()
    return Axis(complex, width, offset, frequency, label="1H", domain=domain)


def dataset(random, kind):
    rows, size = random.integers(2, 7), 2 * random.integers(2, 60)
    is_complex = bool(random.integers(2))
    shape, axes = {
        "spectrum": ([size], [listed(random, size)]),
        "series": ([rows, size], [listed(random, rows), listed(random, size)]),
        "named": ([rows, size], [Axis().named("abcdef"[:rows]), listed(random, size)]),
        "fid": ([size], [nmr(random, "time", True)]),
        "nmr": ([size], [nmr(random, "frequency", is_complex)]),
        "map": ([rows, size - 1], [nmr(random, "frequency") for _ in range(2)]),
        "cube": ([3, rows, size - 1], [nmr(random, "frequency") for _ in range(3)]),
        "hypercomplex": ([2 * rows, size], [nmr(random, "time", True) for _ in range(2)]),
    }[kind]
    return Dataset(random.normal(size=shape) * 10.0 ** random.integers(-20, 20), tuple(axes))


FLAT = "spectrum series named fid nmr map"
FORMATS = [
    (npz, f"{FLAT} cube hypercomplex", 0),
    (text, FLAT, 0),
    (jcamp, FLAT, 1e-9),
    (nmrpipe, "fid nmr map cube hypercomplex", 1e-7),
    (sparky, "map cube", 1e-7),
]


@pytest.mark.parametrize(
    ("module", "kind", "within"),
    [(module, kind, within) for module, kinds, within in FORMATS for kind in kinds.split()],
)
def test_round_trip(tmp_path, module, kind, within, draws=8):
    random = np.random.default_rng(len(kind))
    for _ in range(draws):
        data = dataset(random, kind)
        module.write(tmp_path / "file", data)
        back = read_any(tmp_path / "file", Request())
        assert_allclose(back.values, data.values, rtol=0, atol=within * np.abs(data.values).max())
        assert back.itype == data.itype
        for number in range(kind == "named", data.dim):
            x = data.coordinates(number)
            assert_allclose(back.coordinates(number), x, atol=(5 * within + 1e-12) * abs(x).max())
            assert back.axes[number].coordinate_unit == data.axes[number].coordinate_unit
        assert kind != "named" or row_names(back) == row_names(data)

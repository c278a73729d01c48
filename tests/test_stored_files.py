"""Files that the first release wrote, which every later one must read. Never write them anew.

They hold the made-up data below. A new version of a format gets a new file beside the old one.
"""

import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.formats.traces import row_names

STORED = Path(__file__).with_name("stored")
VALUES = (np.arange(32.0).reshape(4, 8) ** 2 - 100) / 8
NM = Axis.of([420, 400, 385, 370, 350, 330.5, 310, 300], "nm", "Wavelength")
HEAT = Axis.of([-5, 20.5, 45, 80], "°C", "Temperature")
PROTON = Axis(False, 6000.0, -300.0, 600.25, label="1H", domain="frequency")
NITROGEN = Axis(False, 2000.0, 6100.0, 60.75, label="15N", domain="frequency")
DIRECT = replace(PROTON, complex=True, domain="time", filter_delay=1.75)
INDIRECT = replace(NITROGEN, complex=True, domain="time", acquisition="echo-antiecho")
DATA = {
    "series": Dataset(VALUES, (HEAT, NM)),
    "named": Dataset(
        VALUES, (Axis().named(["wild", "W5F", "=3", "d"]), NM), "Counts", "Mutants", {"scans": 4}
    ),
    "fid": Dataset(VALUES[1], (DIRECT,)),
    "hsqc": Dataset(VALUES, (INDIRECT, DIRECT)),
    "map": Dataset(VALUES, (NITROGEN, PROTON)),
}
FILES = [
    "series.npz", "named.npz", "hsqc.npz", "series.csv", "named.csv", "series.jdx", "named.jdx",
    "fid.jdx", "map.jdx", "hsqc.fid", "map.ft2", "map.ucsf", "series.gs2", "hsqc.gf2",
]  # fmt: skip


@pytest.mark.parametrize("name", FILES)
def test_data(gifa, name):
    gifa(f"read '{STORED / name}'")
    found, written = gifa.engine.current, DATA[name.partition(".")[0]]
    assert not gifa.notices
    assert np.array_equal(found.values, written.values)
    assert not name.startswith("named") or row_names(found) == row_names(written)
    for number, (new, old) in enumerate(zip(found.axes, written.axes, strict=True)):
        assert_allclose(found.coordinates(number), written.coordinates(number), atol=1e-5)
        assert_allclose(new.offset_hz, old.offset_hz, atol=1e-3)
        for field in ("complex", "unit", "label", "domain", "acquisition", "filter_delay"):
            assert getattr(new, field) == getattr(old, field)


def test_what_only_npz_keeps(gifa):
    gifa(f"read '{STORED}/named.npz'")
    found = gifa.engine.current
    assert (found.quantity, found.title, found.metadata) == ("Counts", "Mutants", {"scans": 4})


def test_the_store_of_dbopen(gifa, tmp_path):
    shutil.copy(STORED / "shifts.sqlite", tmp_path)
    printed = gifa("dbopen shifts table\nforeach key in table\nprint ($key;$table[$key])\nendfor")
    assert sorted(printed.splitlines()) == ["HA 4.3", "NOTE measured at 25 °C"]

"""Long macros, as users write them, that mix files, prediction, peaks, inversion and plots.

Each simulates its data, and compares what it finds with what it put in.
"""

import shutil
from pathlib import Path

import pytest

HERE = Path(__file__).parent
CHECKS = {
    "relaxation_series.g": 13,
    "one_fid_four_ways.g": 15,
    "dosy_on_file.g": 10,
    "strips_of_a_3d.g": 15,
}


@pytest.mark.parametrize("name", CHECKS)
def test_macro_finds_what_it_simulated(name, gifa, tmp_path):
    for file in (name, "near"):
        shutil.copy(HERE / file, tmp_path)
    assert gifa(name).count("right:") == CHECKS[name]

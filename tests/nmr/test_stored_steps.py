"""Stored shifts and linear prediction, against FIDs that were recorded whole."""

import numpy as np
import pytest

from tests.nmr.spectrometer import LINES, bruker, fid, modulation, parameters, varian
from tests.nmr.test_autoproc import FNMODE, processed
from tests.nmr.test_other_vendors import CARBON

PLAIN = {"SI": 512, "PHC0": 360, "PH_mod": 1, "WDW": 0, "FCOR": 0.5}
SIGNAL = fid(256, decay=20)


def spectrum(gifa, folder, signal, **procs):
    bruker(folder, signal)
    parameters(folder / "pdata/1/procs", **PLAIN | procs)
    return processed(gifa, f"read '{folder}'")[0].values


@pytest.mark.parametrize(
    ("recorded", "procs", "whole"),
    [
        (np.r_[9, 9, SIGNAL], {"TDoff": 4}, SIGNAL),
        (SIGNAL, {"TDoff": -4}, np.r_[0, 0, SIGNAL[:-2]]),
        (np.r_[9, 9, SIGNAL[2:]], {"TDoff": 4, "ME_mod": 4, "NCOEF": 16}, SIGNAL),
        (SIGNAL[2:], {"TDoff": -4, "ME_mod": 4, "NCOEF": 16}, SIGNAL[:-2]),
        (SIGNAL, {"TDeff": 200}, SIGNAL[:100]),
    ],
)
def test_the_start_and_end_of_a_fid(gifa, tmp_path, recorded, procs, whole):
    expected = spectrum(gifa, tmp_path / "whole", whole)
    found = spectrum(gifa, tmp_path / "1", recorded, **procs)
    assert found == pytest.approx(expected, abs=0.003 * expected.max())


@pytest.mark.parametrize("length", [0, 512])
def test_forward_prediction(gifa, tmp_path, length):
    signal = fid(256, decay=2)
    expected = spectrum(gifa, tmp_path / "whole", signal)
    found = spectrum(gifa, tmp_path / "1", signal[:128], ME_mod=2, NCOEF=16, LPBIN=length)
    assert found == pytest.approx(expected, abs=0.05 * expected.max())


@pytest.mark.parametrize("mode", ["states-tppi", "echo-antiecho", "magnitude"])
def test_prediction_on_f1(gifa, tmp_path, mode):
    slow = np.exp((np.arange(32) // (1 if mode == "magnitude" else 2)) / 13)
    fids = np.outer(slow * modulation(mode, 32, 0.2), fid(64, LINES[:1], decay=300))
    spectra = []
    for rows, more in ((32, {}), (16, {"ME_mod": 2, "NCOEF": 4, "LPBIN": 32})):
        folder = bruker(
            tmp_path / "1", fids[:rows], indirect=[{"TD": rows, "FnMODE": FNMODE[mode]}]
        )
        parameters(folder / "pdata/1/procs", **PLAIN | {"SI": 64, "PHC0": 270})
        parameters(folder / "pdata/1/proc2s", **PLAIN | {"SI": 64} | more)
        gifa("dim 1 chsize 4 one  read 1  autoproc")
        spectra.append(gifa.values)
    assert spectra[1] == pytest.approx(spectra[0], abs=0.08 * np.abs(spectra[0]).max())
    assert gifa.engine.buffer(1).values.tolist() == [1] * 4


def test_varian_prediction_on_f1(gifa, tmp_path):
    fids = np.outer(modulation("states", 32, 0.2), fid(64, decay=300))
    steps = {"proc1": "lp", "lpopt1": "f", "lpext1": 12, "lpfilt1": 4}
    varian(tmp_path / "a", fids, ni=16, array="phase", phase=(1, 2), **CARBON, **steps)
    assert "order 4\nburg2d F1 56 " in processed(gifa, "read a")[1]


def test_backward_prediction_behind_a_filter_is_left_out(gifa, tmp_path):
    bruker(tmp_path / "1", fid(delay=20), GRPDLY=20)
    parameters(tmp_path / "1/pdata/1/procs", **PLAIN, TDoff=4, ME_mod=4, NCOEF=16)
    assert "found automatically" in gifa("read 1  autoproc")
    assert "backward linear prediction" in gifa.notices

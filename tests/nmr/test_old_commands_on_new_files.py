"""Gifa's commands know less of the data than today's files state. They must not mislead."""

from dataclasses import replace

import numpy as np
import pytest

from gifalike.errors import GifaError
from tests.nmr.spectrometer import LINES, bruker, fid, modulation, tallest
from tests.nmr.test_decays import DELAYS, TIMES, series


@pytest.fixture
def spectrum(gifa, tmp_path):
    bruker(tmp_path / "1", fid(delay=20), GRPDLY=20)
    gifa("read 1  autoproc")


@pytest.fixture
def hsqc(tmp_path):
    fids = np.outer(modulation("echo-antiecho", 64, 0.25), fid(256, LINES[:1], decay=100))
    bruker(tmp_path / "2", fids, indirect=[{"TD": 64, "FnMODE": 6}])


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("chsize 500", "the ppm are false"),
        ("findpeaks  extract 9p 3p  pklist % %", "picked on other axes"),
        ("findpeaks  extract 9p 3p  pkwrite a.pek", "picked on other axes"),
        ("read 1  ft_sim real", "undelay comes first"),
        ("read 1  export a.csv", "lacks the frequency"),
        ("write a.csv", "in Gifa's format"),
        ("export a.csv  read a.csv  offset 10", "ignores the offset"),
    ],
)
def test_warnings(gifa, spectrum, line, warning):
    gifa(line)
    assert warning in gifa.notices


@pytest.mark.parametrize(
    "line",
    [
        "read 1  chsize 4096  ft_sim undelay real",
        "findpeaks  offset 100  pklist % %",
        "findpeaks  extract 9p 3p  findpeaks  peaktable",
        "export a.npz",
    ],
)
def test_sound_steps_pass_in_silence(gifa, spectrum, line):
    gifa(line)
    assert "warning" not in gifa.notices.lower()


def test_a_zoom_window_does_not_outlive_its_data(gifa, spectrum):
    gifa("export a.npz  zoom 1 9p 7p  read a.npz")
    assert gifa.number("$zoom") == 0


def test_ppm_are_those_of_a_table(gifa, spectrum):
    index = gifa.number("ptoi(1.25, 1, 1)")
    gifa("export a.csv  read a.csv")
    assert gifa.number("ptoi(1.25, 1, 1)") == pytest.approx(index)
    assert gifa.number(f"itop({index}, 1, 1)") == pytest.approx(1.25)
    with pytest.raises(GifaError, match="cannot become Hz"):
        gifa("print (itoh(1, 1, 1))")


def test_a_fid_in_milliseconds_has_its_width(gifa, tmp_path):
    (tmp_path / "a.csv").write_text("Time (ms),Real,Imaginary\n0,1,0\n0.25,0,1\n0.5,-1,0\n")
    gifa("read a.csv")
    assert "no frequency" in gifa.notices
    assert gifa.number("$specw_1d") == pytest.approx(4000)


def test_autocalib_needs_the_carriers(gifa, hsqc):
    gifa("read 2  autoproc")
    with pytest.raises(GifaError, match="not the carriers"):
        gifa("autocalib")
    carbon = 400 * 0.251449530
    gifa(f"freq 400.002 {carbon * (1 + 61e-6)} 400.002  specw {80 * carbon} %")
    gifa(f"offset {20 * carbon} %  autocalib")
    assert tallest(gifa.engine.current)[0] == pytest.approx(81, abs=0.03)


def test_findpeaks_refuses_a_map(gifa, hsqc):
    with pytest.raises(GifaError, match="the data are a map"):
        gifa("read 2  autoproc  findpeaks")


@pytest.mark.parametrize("line", ["autoproc", "antiecho f1  autoproc"])
def test_the_antiecho_may_come_first(gifa, hsqc, line):
    gifa("read 2")
    data = gifa.engine.current
    swapped = data.values.reshape(32, 2, -1)[:, ::-1].reshape(64, -1)
    gifa.engine.load(data.with_axis(0, replace(data.axes[0], acquisition="antiecho-echo"), swapped))
    gifa(line)
    assert tallest(gifa.engine.current) == pytest.approx([80, 1.25])


def test_echoes_are_combined_once(gifa, hsqc):
    gifa("read 2  conv_n+p  autoproc")
    assert tallest(gifa.engine.current) == pytest.approx([80, 1.25])


def test_tab_is_refused_once_it_no_longer_fits_the_rows(gifa, tmp_path):
    series(tmp_path, [np.exp(-DELAYS / t) for t in TIMES], "vdlist", DELAYS)
    gifa("read 1  autoproc  noise 1  col (ptoi(1.25, 2, 2))  dim 1  fitexp 1")
    with pytest.raises(GifaError, match="those of the data differ"):
        gifa("reverse  fitexp 1")


def test_dosy_commands_refuse_gradients_that_are_not_squared(gifa, tmp_path):
    gauss = np.linspace(2, 40, 8)
    series(tmp_path, [np.exp(-(gauss**2) / 500)] * 3, "difflist", gauss)
    with pytest.raises(GifaError, match="needs their squares"):
        gifa("read 1  autoproc  col (ptoi(1.25, 2, 2))  dim 1  dmin 1e-4 dmax 1  invtlap 32")

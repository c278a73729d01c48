import io

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError

FID = "dim 1 itype 1 chsize 64 zero specw 1000 unit hz  simun 10 625 30 0  noise 0.05 "
TIMES = np.arange(32) / 100  # of a spectral width of 50 Hz


def load_decays(gifa, *columns):
    gifa.engine.load(Dataset(np.column_stack(columns), (Axis(width_hz=50), Axis())))
    gifa("dmin 1 dmax 100 noise 0.01")


def centre(values):
    return np.average(np.arange(1, len(values) + 1), weights=values)


def test_maxent_takes_any_size_and_any_scale(gifa):
    gifa(f"{FID} maxent 200")
    values = gifa.values
    assert np.argmax(values) == 75
    gifa("get data  mult 1e-30  noise 5e-32  maxent 200")
    np.testing.assert_allclose(gifa.values * 1e30, values, atol=1e-3 * values.max())


def test_unreachable_noise_gives_the_best_fit_and_a_warning(gifa):
    gifa(f"{FID} phase 90 0  maxent 128")
    assert "best fit" in gifa.notices
    assert gifa.number("$chi2") > 10 and gifa.values.min() >= 0


def test_antiphase_doublet_becomes_one_line(gifa):
    gifa(f"{FID} jmult 70 A  maxent 128")
    assert "baseline" in gifa.notices
    assert gifa.number("$chi2") <= 1
    assert np.argmax(gifa.values) == 48


def test_two_channels_share_the_signal_by_their_filters(gifa):
    gifa("dim 1 itype 1 chsize 128 zero specw 1000 unit hz  nchannel 2 filter 2")
    gifa("itype 0 one itype 1 em 10 put filter 1  itype 0 one itype 1 em 80 put filter 2")
    gifa("zero simun 5 750 10 0  simun 5 250 80 0  noise 0.01  maxent 128")
    narrow, broad = gifa.values.reshape(2, 128)
    assert (np.argmax(narrow), np.argmax(broad)) == (32, 96)
    gifa("get residue")
    assert np.mean(gifa.values**2) / 0.01**2 == pytest.approx(gifa.number("$chi2"))


def test_2d_residue_has_the_size_of_the_data_and_masks_count(gifa):
    gifa("dim 2 itype 3 chsize 8 16 zero specw 800 800 unit hz  simun 1 10 600 250 60 60 0 0")
    gifa("setval 3 5 99  window f1 3 3  noise 0.05  maxent 20 24  get residue")
    kept = np.delete(gifa.values, 2, axis=0)
    assert np.sum(kept**2) / 0.05**2 / 128 == pytest.approx(gifa.number("$chi2"))
    assert gifa.values[2, 4] < -80


def test_history_ends_at_the_result(gifa):
    gifa(f"{FID} maxent 64")
    total = gifa.values.sum()
    gifa("get sum")
    assert (len(gifa.values), gifa.values[-1]) == (gifa.number("$iterdone"), pytest.approx(total))
    gifa("get chi")
    assert gifa.values[-1] == pytest.approx(gifa.number("$chi2"))


def test_refused_run_cannot_be_continued(gifa):
    gifa("examples/decay  invtlap 32")
    for line, message in (("maxent 32", "complex"), ("maxentcont", "nothing to continue")):
        with pytest.raises(GifaError, match=message):
            gifa(line)


def test_tuning_that_mattered_in_gifa_is_named(gifa):
    gifa("examples/decay  overit 1  invtlap 32")
    assert "ignores overit 1" in gifa.notices


def test_dosy2d_is_invlap_of_each_column(gifa):
    load_decays(gifa, 9 * np.exp(-4 * TIMES), 0 * TIMES, 2 * np.exp(-30 * TIMES))
    gifa("col 3  dosy2d regular maxent 20 5")
    profiles = gifa.values
    gifa("dim 1 invlap 20")
    np.testing.assert_allclose(profiles[:, 2], gifa.values, atol=1e-4)
    assert not profiles[:, 1].any()


def test_fitted_line_follows_its_formula_on_a_shorter_axis(gifa, tmp_path):
    load_decays(gifa, 9 * np.exp(-4 * TIMES))
    gifa("noise 0.2  dosy2d regular fit 21 5")
    _, _, amplitude, damping, error = np.loadtxt(tmp_path / "result_dosy.temp")
    assert (amplitude, damping) == pytest.approx((9, 4))
    k, place = np.arange(21), 1 + 10 * np.log10(4)
    terms = np.where(k, 9, 4.5) * np.cos(np.pi * k / 41)
    wanted = [terms @ np.cos(2 * np.pi * k * (j - place) / 21) for j in range(1, 22)]
    assert error < 1e-6  # the decay has no noise, so the error follows the residuals
    np.testing.assert_allclose(gifa.values[:, 0], wanted, atol=1e-4)


def test_two_components_are_drawn_only_where_needed(gifa):
    load_decays(
        gifa, 6 * np.exp(-(10**0.5) * TIMES) + 3 * np.exp(-(10**1.5) * TIMES), np.exp(-10 * TIMES)
    )
    gifa("dosy2d regular fit_2_comp 41 5")
    two, one = gifa.values.T
    assert (two[:20].sum(), two[20:].sum()) == pytest.approx((6 * 20.5, 3 * 20.5), rel=0.01)
    assert (np.argmax(two[:20]), np.argmax(two[20:]), np.argmax(one)) == (10, 10, 20)


def test_damping_outside_the_axis_is_told(gifa):
    load_decays(gifa, np.exp(-0.5 * TIMES))
    gifa("dosy2d regular fit 16 5")
    assert "outside dmin to dmax" in gifa.notices


def test_dosy3d_takes_the_damping_axis_from_its_input(gifa):
    values = np.zeros((32, 3, 5))
    values[:, 1, 3] = 7 * np.exp(-10 * TIMES)
    gifa.engine.load(Dataset(values, (Axis(width_hz=50), Axis(), Axis())))
    gifa("dfactor 3 dmin 3 dmax 300  write in  dfactor 1 dmin 5 dmax 6  noise 0.01")
    gifa("dosy3d in regular maxent 21 5 out  dmin 1  read out")
    assert gifa("print ($dmin; $dmax; $dfactor)") == "3 300 3\n"
    assert centre(gifa.values[:, 1, 3]) == pytest.approx(11, abs=0.1)
    assert gifa.values.sum() == pytest.approx(7, rel=0.01)


def test_dosyfit_2_needs_no_earlier_globals(gifa):
    gifa("examples/decay  dfactor 10  dosyfit_2")
    found = [gifa.number(f"$p{n}") for n in (1, 2, 3, 4)]
    assert found == pytest.approx([60, 300, 100, 30], rel=0.02)


def test_shaped_gradient_counts_by_its_mean(gifa, tmp_path, monkeypatch):
    (tmp_path / "shape").write_text("0\n1\n0.5\n")
    monkeypatch.setattr("sys.stdin", io.StringIO("shape\n"))
    gifa("calibdosy LED 1H 0.002 0.1 1 Sine")
    assert gifa.number("$dfactor") == pytest.approx(1406881.1)


def test_setup_offers_a_range_from_tab(gifa, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("\n\n\n"))
    gifa("examples/decay  dfactor 2  dosy_setup")
    assert gifa("print ($dmin; $dmax; $algo)") == "0.2 2880 11\n"


def test_setup_takes_the_offered_range_when_no_one_answers(gifa):
    assert gifa("examples/decay  dfactor 2  dosy_setup  print ($dmin; $dmax)") == "0.2 2880\n"


def test_a_gradient_that_overflows_is_refused(gifa):
    with pytest.raises(GifaError, match="out of the range"):
        gifa("calibdosy LED 1H 0.002 0.1 1e300 Square")

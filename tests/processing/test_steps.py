"""A chain in blocks and threads must equal the same steps done one by one on the whole array."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from gifalike import GifaError
from gifalike.kernels import steps

CHAINS = [
    "sin 0.2 f123 | chsize % % 22 | revf f3 | ft f3 | phase 20 35 f3 | real f3",
    "chsize 26 % % | em 90 0 40 | ft f1 | phase 5 80 f1 | reverse f13 | ift f123",
    "real f2 | rft f2 | ftbis f12 | hphase 30 10 f2 | iftbis f1 | chsize % 4 %",
]


@pytest.mark.parametrize("chain", CHAINS)
def test_blocks_give_the_same_values(gifa, monkeypatch, chain):
    gifa("dim 3 chsize 14 36 10 addnoise 1 3 itype 7 put data")
    before = gifa.values.copy()
    for command in chain.split("|"):
        gifa(command)
    one_by_one = gifa.values
    monkeypatch.setattr(steps, "_BLOCK_VALUES", 40)
    monkeypatch.setattr(steps, "_NARROWEST", 3)
    monkeypatch.setattr(steps, "usable_threads", lambda: 2)
    gifa("get data" + " " + chain.replace("|", ""))
    assert_allclose(gifa.values, one_by_one, atol=1e-10)
    gifa("get data")
    assert np.array_equal(gifa.values, before)


def test_waiting_steps_follow_their_own_buffer(gifa):
    line = "dim 1 one  dim 2 one  chsize 4 %  revf f2  dim 1 invf  chsize 3  dim 2 row 1"
    assert gifa(f"{line}  print ($si1_2d; $si1_1d; val1d(2); val1d(3))") == "4 8 1 -1\n"


def test_a_failure_keeps_the_steps_before_it(gifa):
    with pytest.raises(GifaError):
        gifa("dim 1 one itype 1 ft real real")
    assert gifa("print ($si1_1d; $itype_1d; $val[1])") == "32 0 32\n"


def test_ctrl_c_in_a_transform_leaves_the_data(gifa, monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    gifa("examples/fid2d")
    before = gifa.engine.current
    monkeypatch.setattr(np.fft, "ifft", interrupt)
    with pytest.raises(KeyboardInterrupt):
        gifa("ft f12")
    assert gifa.engine.current is before


def test_a_loop_reuses_no_plan_that_should_change(gifa):
    line = "dim 1 itype 0 chsize 2 itype 1 one  phase $i 0  phase % %  phase (% + 1) %%  phase 5 0"
    gifa(f"for i = 1 to 3\n{line}\nendfor")
    assert np.angle(gifa.values.view(complex), deg=True) == pytest.approx([3 + 3 + 4 + 5])
    assert gifa("one itype 1\nfor i = 1 to 3\nchsize *2\nendfor\nprint $si1_1d") == "16\n"

import numpy as np
import pytest

from gifalike.engine.peaks import Integration
from gifalike.errors import GifaError


def hill(f1, f2, shape=(9, 14)):
    rows, columns = np.indices(shape) + 1
    return np.exp(-((rows - f1) ** 2) / 4 - (columns - f2) ** 2 / 6)


def amoebae(gifa):
    return gifa.engine.state(Integration).amoebae


def test_negative_peaks_get_the_outlines_of_their_mirror_images(gifa, load, table):
    values = 10 * hill(4, 5) + 6 * hill(6, 10)
    load(values)
    table((1, 4, 5), (1, 6, 10))
    gifa("shift 0.1  integ 20 0 0 4")
    outlines, volumes = amoebae(gifa), [peak.amplitude for peak in table()]
    assert volumes[0] == pytest.approx((values - 0.1)[outlines == 1].sum())
    load(-values)
    gifa("shift -0.1  sign_peak -1  integ 20 0 0 4")
    assert (amoebae(gifa) == outlines).all()
    assert [-peak.amplitude for peak in table()] == pytest.approx(volumes)


def test_shift_is_subtracted_from_a_negative_1d_peak(gifa, load, table):
    load([1, -2, -8, -3, 1])
    table((-8, 3))
    gifa("shift 1  sign_peak -1  integ 10 0 0")
    assert gifa.number("result('volume')") == table()[0].amplitude == -16


def test_an_amoeba_stops_at_the_edges(gifa, load, table):
    values = hill(1, 14)
    load(values)
    table((1, 1, 14), (1, 40, 3))
    gifa("integ 100 0 0 1e9")
    assert ((amoebae(gifa) == 1) == (values >= 0.01)).all()
    assert "1 of 2 peaks" in gifa.notices


@pytest.mark.parametrize(
    ("row", "owners"), [([9, 2, 5], [1, 1, 2]), ([5, 2, 9], [1, 2, 2]), ([5, 2, 5], [1, 2, 2])]
)
def test_a_contested_point_goes_to_the_steeper_side(row, owners, gifa, load, table):
    load([row])
    table((1, 1, 1), (1, 1, 3))
    gifa("integ 10 0 0 1")
    assert amoebae(gifa).tolist() == [owners]


def test_amoebae_of_another_size_are_refused(gifa, load, table):
    load(hill(4, 5))
    table((1, 4, 5))
    gifa("integ 10 0 0 3  chsize 9 12")
    with pytest.raises(GifaError, match="9 x 14 points, and the data have 9 x 12"):
        gifa("mskinteg")


def test_renumbering_the_peaks_under_their_amoebae_is_pointed_out(gifa, load, table):
    load(hill(4, 5) + hill(6, 10))
    table((1, 4, 5), (1, 6, 10), (1, 2, 2))
    gifa("integ 10 0 0 3  pkrm 3 0")
    assert gifa.notices == ""
    gifa("pkrm 1 0")
    assert "old numbers" in gifa.notices


def test_an_outline_that_misses_its_top_is_doubtful(gifa, load, table):
    load([0, 2, 6, 9, 3, 0])
    table((9, 3.8))
    gifa("integ 10 0 0")
    assert "misses the top of peak 1:" in gifa.notices
    assert gifa.number("result('volume')") == 8


def test_each_command_repeats_its_own_box(gifa, load):
    load([1, 2, 4, 8, 16, 32])
    gifa("sumrec 2 3  maxinbox 4 5  somrec % %  maxinbox % %")
    assert (gifa.number("$sumrec"), gifa.number("$maxinbox")) == (6, 16)


def test_a_box_on_a_complex_axis_holds_whole_points(gifa, load):
    load([1, 2, 4, 8, 16, 32])
    gifa("itype 1  sumrec 2 5")
    assert gifa.number("$sumrec") == 60


def test_pksumrec_that_leaves_the_data_changes_nothing(gifa, load, table):
    load(hill(4, 5))
    before = table((1, 4, 5), (1, 9, 5))
    with pytest.raises(GifaError):
        gifa("pksumrec 1 1")
    assert table() == before


def test_sumrec_1d_prints_plain_sums(gifa, load, table):
    load([1, 2, 4, 8, 16, 32])
    table((4, 3))
    assert gifa("shift 5  sumrec_1d 1") == "Peak : 1 Volume : 14\n"


def test_peaktable_gives_the_error_of_a_volume_in_its_own_unit(gifa, load, table):
    load(hill(4, 5))
    table((1, 4, 5))
    gifa("noise 0.2  integ 100 0 0 1  peaktable")
    assert gifa.number("result('amplitude_error')") == pytest.approx(0.2 * 9**0.5)


def test_changing_the_map_leaves_a_snapshot_as_it_was(gifa, load, table):
    load(hill(4, 5))
    table((1, 4, 5))
    gifa("mskmodif 2 3 1")
    before = gifa.engine.snapshot()
    gifa("mskmodif 2 3 0  mskmodif 7 8 1")
    assert gifa("print (valamb(2, 3); valamb(6.5, 8.4))") == "0 1\n"
    gifa.engine.restore(before)
    assert np.argwhere(amoebae(gifa)).tolist() == [[1, 2]]


def test_a_huge_radius_is_refused_before_any_sum(gifa, load, table):
    load(np.ones(9))
    table((1, 4))
    assert gifa("sumrec_1d 2") == "Peak : 1 Volume : 5\n"
    with pytest.raises(GifaError, match="pass the last point"):
        gifa("sumrec_1d 1e12")

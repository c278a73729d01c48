from pathlib import Path

import numpy as np
import pytest

from gifalike.errors import GifaError
from gifalike.formats.bruker.parameters import Parameters
from gifalike.formats.bruker.raw import filter_delay
from gifalike.formats.request import Request
from tests.nmr.spectrometer import bruker, fid, parameters, tallest

SERIES = {"TD": 4, "FnMODE": 1}
STATES = {"TD": 8, "FnMODE": 4}


def ramp(rows, points=100):
    return np.arange(1.0, 1 + 2 * rows * points).reshape(rows, -1)


@pytest.mark.parametrize("kind", ["<i4", ">i4", "<f8", ">f8"])
@pytest.mark.parametrize("padded", [True, False])
def test_number_types_and_padding(gifa, tmp_path, kind, padded):
    bruker(tmp_path / "1", ramp(8), indirect=[STATES], kind=kind, padded=padded)
    gifa("read 1")
    assert np.array_equal(gifa.values, ramp(8))
    assert gifa.engine.current.itype == 3


@pytest.mark.parametrize("path", ["s/1", "s/1/fid", "s/1/acqus", "s"])
def test_any_path_into_an_experiment_will_do(gifa, tmp_path, path):
    bruker(tmp_path / "s/1", ramp(1), kind="<i4", NC=-2)
    gifa(f"read {path}")
    assert np.array_equal(gifa.values, ramp(1)[0] / 4)
    assert gifa.number("$freq") == pytest.approx(400.002)


@pytest.mark.parametrize("encoding", ["latin-1", "cp1252", "utf-8-sig", "utf-16"])
def test_parameter_files_in_other_encodings(gifa, tmp_path, encoding):
    bruker(tmp_path / "1", fid(), encoding=encoding, SOLVENT="<Méthanol>")
    gifa("read 1")
    assert gifa.engine.current.metadata["solvent"] == "Méthanol"


@pytest.mark.parametrize(
    ("acqus", "delay"),
    [
        ({"GRPDLY": None, "DSPFVS": 10, "DECIM": 24}, 61.020833),
        ({"GRPDLY": -1, "DSPFVS": 12, "DECIM": 16}, 71.625),
        ({"GRPDLY": -1, "DSPFVS": 11, "DECIM": 384}, 71.666667),
        ({"GRPDLY": 67.9842, "DSPFVS": 20, "DECIM": 2080}, 67.9842),
        ({"GRPDLY": -1, "DSPFVS": 10, "DECIM": 24, "DIGMOD": 0}, 0),
    ],
)
def test_the_filter_delay(gifa, tmp_path, acqus, delay):
    bruker(tmp_path / "1", fid(), **acqus)
    gifa("read 1")
    assert gifa.engine.current.axes[0].filter_delay == pytest.approx(delay)


def test_every_tabulated_delay_is_nmrglues():
    table = pytest.importorskip("nmrglue").bruker.bruker_dsp_table
    for version, delays in table.items():
        for decimation, delay in delays.items():
            acqus = Parameters(Path("absent"))
            acqus._records = {"DSPFVS": str(version), "DECIM": str(decimation)}
            assert filter_delay(acqus, Request()) == pytest.approx(delay, abs=1e-9)


def test_sparse_rows_are_read_but_not_transformed(gifa, tmp_path):
    fids = np.outer([1, 2, 3, 4], fid(64))
    bruker(tmp_path / "1", fids, indirect=[STATES], FnTYPE=2)
    gifa("read 1")
    assert "non-uniform" in gifa.notices
    assert np.array_equal(gifa.values.view(complex), fids)
    with pytest.raises(GifaError, match="non-uniform"):
        gifa("autoproc f1=states")


def test_an_unknown_filter_is_told(gifa, tmp_path):
    bruker(tmp_path / "1", fid(), GRPDLY=-1, DSPFVS=12, DECIM=5)
    gifa("read 1")
    assert "no delay is known" in gifa.notices


@pytest.mark.parametrize("between", ["", "extract 201 1848"])
def test_a_fractional_delay_is_removed_once(gifa, tmp_path, between):
    bruker(tmp_path / "1", fid(delay=67.4), GRPDLY=67.4)
    bruker(tmp_path / "2", fid())
    gifa(f"read 2  firstpoint 0.5  ft_sim {between}")
    undelayed = gifa.values
    gifa(f"read 1  ft_sim {between}  undelay undelay")
    assert gifa.values == pytest.approx(undelayed, abs=1e-8)
    with pytest.raises(GifaError, match="still a FID"):
        gifa("read 1  undelay")


@pytest.mark.parametrize("how", ["short file", "empty rows", "status lowered"])
def test_a_run_that_stopped_early(gifa, tmp_path, how):
    rows = ramp(8) * (np.arange(8) < 5)[:, None] if how == "empty rows" else ramp(8)[:5]
    bruker(tmp_path / "1", rows, indirect=[STATES | {"TD": 5 if how == "status lowered" else 8}])
    parameters(tmp_path / "1/acqu2", TD=8)
    gifa("read 1")
    assert np.array_equal(gifa.values, ramp(8)[:4])  # the fifth has no partner
    assert "4 of 8 rows are there, 4 are missing" in gifa.notices


@pytest.mark.parametrize("order", [0, 1])
def test_3d_in_either_order(gifa, tmp_path, order):
    cube = ramp(24).reshape(4, 6, -1)
    stored = cube.swapaxes(0, 1).copy() if order else cube
    axes = [{"TD": 6, "FnMODE": 5, "NUC1": "<15N>"}, {"TD": 4, "FnMODE": 6}]
    bruker(tmp_path / "1", stored, indirect=axes, AQSEQ=order)
    gifa("read 1")
    assert np.array_equal(gifa.values, cube)
    assert [(a.label, a.acquisition) for a in gifa.engine.current.axes] == [
        ("13C", "echo-antiecho"), ("15N", "states-tppi"), ("1H", ""),
    ]  # fmt: skip


def test_a_stale_width_of_f1_is_not_used(gifa, tmp_path):
    bruker(tmp_path / "1", ramp(8), indirect=[STATES | {"SW": 50, "SW_h": 2000}])
    gifa("read 1")
    assert gifa.number("$specw_1_2d") == pytest.approx(50 * 100.006)


def test_delays_with_suffixes(gifa, tmp_path):
    bruker(tmp_path / "1", ramp(6), indirect=[SERIES | {"TD": 6}])
    (tmp_path / "1/vdlist").write_text("500n\r\n20u\r\n\r\n1.5m\n250 ms\n2s\n3\n99\n")
    gifa("read 1")
    expected = [5e-7, 2e-5, 1.5e-3, 0.25, 2, 3]
    assert gifa.engine.current.coordinates(0).tolist() == expected
    assert [gifa.number(f"$tab[{k}]") for k in range(1, 7)] == expected
    (tmp_path / "1/vdlist").write_text("1\n2x\n")
    with pytest.raises(GifaError, match=r"line 2 of .*vdlist"):
        gifa("read 1")


@pytest.mark.parametrize("points", [1024, 1000, 999])
@pytest.mark.parametrize("steps", ["", "chsize (% * 4)"])
def test_ppm_are_the_vendors_at_any_size(gifa, tmp_path, points, steps):
    bruker(tmp_path / "1", fid(points))
    parameters(tmp_path / "1/pdata/1/procs", SF=400.0001, OFFSET=9.75, SW_p=4000, SI=points)
    gifa(f"read 1 {steps} ft_sim modulus")
    count = len(gifa.values)
    vendors = 9.75 - np.arange(count) * 4000 / 400.0001 / count
    assert gifa.engine.current.coordinates() == pytest.approx(vendors, abs=1e-9)
    assert tallest(gifa.engine.current) == pytest.approx([1.0], abs=5.1 / count)
    gifa("extract 702 951")
    assert gifa.number("itop(1, 1, 1)") == pytest.approx(vendors[701])
    assert gifa.engine.current.coordinates() == pytest.approx(vendors[701:951])


def test_the_offset_of_a_template_is_not_used(gifa, tmp_path):
    bruker(tmp_path / "1", fid())
    parameters(tmp_path / "1/pdata/1/procs", SF=400, OFFSET=16, SW_p=4000, SI=512, FT_mod=0)
    gifa("read 1  ft_sim modulus")
    assert tallest(gifa.engine.current) == pytest.approx([1.25])


def test_a_stored_strip(gifa, tmp_path):
    bruker(tmp_path / "1", fid())
    strip = {"SI": 300, "STSI": 300, "STSR": 1600, "FTSIZE": 2048, "SW_p": 4000 * 300 / 2048}
    parameters(tmp_path / "1/pdata/1/procs", SF=400, OFFSET=2.1875, NC_proc=3, BYTORDP=1, **strip)
    np.arange(300, dtype=">i4").tofile(tmp_path / "1/pdata/1/1r")
    for path in ("1/pdata", "1/pdata/1", "1/pdata/1/1r"):
        gifa(f"read {path}")
        assert np.array_equal(gifa.values, 8 * np.arange(300))
    vendors = gifa.engine.current.coordinates()
    gifa("read 1  autoproc")
    assert gifa.engine.current.coordinates() == pytest.approx(vendors)
    assert tallest(gifa.engine.current) == pytest.approx([1.25])


def test_a_processed_2d_is_stored_in_tiles(gifa, tmp_path):
    values = np.arange(8 * 12).reshape(8, 12)
    folder = tmp_path / "pdata/1"
    parameters(folder / "procs", SI=12, XDIM=4, SF=400, OFFSET=9, SW_p=1200, DTYPP=2)
    parameters(folder / "proc2s", SI=8, XDIM=2, SF=100, OFFSET=80, SW_p=800)
    tiles = [values[r : r + 2, c : c + 4] for r in range(0, 8, 2) for c in range(0, 12, 4)]
    np.array(tiles, "<f8").tofile(folder / "2rr")
    gifa("read pdata/1/2rr")
    assert np.array_equal(gifa.values, values)
    assert gifa.engine.current.coordinates(0) == pytest.approx(np.arange(80, 72, -1))


@pytest.mark.parametrize(
    ("acqus", "cause"),
    [
        ({"TD": 10**12}, "cut short"),
        ({"TD": "many"}, "not a number"),
        ({"TD": None}, "does not give TD"),
        ({"SW_h": -5}, "width of -5"),
        ({"DTYPA": 7}, "no known number type"),
        ({"PARMODE": 3}, "4 dimensions"),
    ],
)
def test_refusals_leave_the_buffers_alone(gifa, tmp_path, acqus, cause):
    bruker(tmp_path / "1", ramp(8), indirect=[STATES], **acqus)
    with pytest.raises(GifaError, match=cause):
        gifa("read 1")
    assert gifa.values.shape == (8, 8)

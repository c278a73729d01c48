"""Public files from spectrometers, against the vendors' own results."""

import numpy as np
import pytest

from tests.nmr.spectrometer import tallest

PROTON = [
    "bruker_1d/aspirin_xwinnmr/1",
    "bruker_1d/cyclosporin_ts2/1",
    "noe_buildup/selective_noesy/10",
]


@pytest.mark.parametrize(
    ("name", "least"),
    [
        *((name, 0.999) for name in PROTON),
        ("bruker_1d/protein_19f_ts3/1", 0.999),
        ("bruker_pseudo2d/t1_inversion_recovery/1", 0.999),
        ("bruker_2d/ubiquitin_hmqc_states_tppi/1", 0.99),
        ("bruker_2d/trosy_echo_antiecho/1", 0.995),
        ("bruker_2d/cyclosporin_cosy_qf/1", 0.999),
    ],
)
def test_stored_processing(gifa, data, name, least):
    gifa(f"read '{data / name}/pdata/1'")
    vendors = gifa.engine.current
    gifa(f"read '{data / name}'  autoproc")
    assert np.corrcoef(gifa.values.ravel(), vendors.values.ravel())[0, 1] > least
    for number in range(vendors.dim):
        assert gifa.engine.current.coordinates(number) == pytest.approx(
            vendors.coordinates(number), abs=1e-5
        )
    if vendors.dim == 1:
        assert gifa.values.max() == pytest.approx(vendors.values.max(), rel=0.01)


@pytest.mark.parametrize("name", PROTON)
def test_automatic_processing(gifa, data, name):
    gifa(f"read '{data / name}/pdata/1'")
    vendors = gifa.engine.current
    gifa(f"read '{data / name}'  autoproc use=defaults")
    ours = np.interp(-vendors.coordinates(), -gifa.engine.current.coordinates(), gifa.values)
    assert np.corrcoef(ours, vendors.values)[0, 1] > 0.99


@pytest.mark.parametrize(
    ("name", "ppm", "within"),
    [
        ("varian/13C.fid", 77.1, 0.4),  # chloroform
        ("varian/proton.fid", 4.87, 0.05),  # water in methanol
        ("jeol/50percCHCL3.jdf", 7.65, 0.4),
        ("spinsolve/proton_lyogel", 4.8, 0.2),
        ("nmrpipe/protein_19f.fid", -123.697, 0.01),
    ],
)
def test_known_lines(gifa, data, name, ppm, within):
    gifa(f"read '{data / name}'  autoproc")
    assert tallest(gifa.engine.current) == pytest.approx([ppm], abs=within)


@pytest.mark.parametrize("name", ["varian/gDQCOSY.fid", "bruker_2d/cyclosporin_cosy_qf/1"])
def test_the_diagonal_of_a_cosy(gifa, data, name):
    gifa(f"read '{data / name}'  autoproc use=defaults phase=magnitude")
    f1, f2 = tallest(gifa.engine.current)
    assert f1 == pytest.approx(f2, abs=0.05)


def test_diffusion_of_peg(gifa, data):
    gifa(f"read '{data}/bruker_pseudo2d/diffusion_peg600/102'  autoproc  diffusion")
    assert gifa.engine.result["diffusion"] * 1e12 == pytest.approx([7.634, 7.445, 7.559], rel=0.02)


def test_t1_of_menthol(gifa, data):
    gifa(f"read '{data}/bruker_pseudo2d/t1_inversion_recovery/1'  autoproc  relaxation")
    found = dict(
        zip(np.round(gifa.engine.result["position"], 2), gifa.engine.result["time"], strict=True)
    )
    vendors = {4.34: 1.397, 3.16: 1.260, 2.51: 11.416, 1.59: 0.8046, 0.97: 1.271, 0.73: 0.9177}
    assert {ppm: found[ppm] for ppm in vendors} == pytest.approx(vendors, rel=0.02)

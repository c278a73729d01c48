"""Measured spectra, against what is known of their samples."""

import numpy as np
from pytest import approx


def test_a_protein_unfolds_in_two_states(gifa, data):
    gifa(f"read {data}/protein_fluorescence/r2ab_gdmcl_corrected.csv  unfold at=344")
    assert gifa.number("result('states')") == 2
    assert gifa.number("result('midpoint')") == approx(0.69, abs=0.02)


def test_a_protein_melts(gifa, data):
    gifa(f"read {data}/series/protein_cd_temperature_jasco.csv  unfold at=222 slopes=no")
    # The measured signal is half-way between its ends at 54.2 °C.
    assert gifa.number("result('midpoint')") == approx(54.2, abs=1)


def test_an_amide_band_with_two_shoulders_is_neither_one_band_nor_a_comb(gifa, data):
    gifa(f"read {data}/protein_ftir/elastin_peptide_WT.csv  bandfit 25 from=1580 to=1720")
    assert 3 <= gifa.number("result('count')") <= 6


def test_narrowing_shows_the_vibronic_bands_of_phenylalanine(gifa, data):
    gifa(f"read {data}/uv/phenylalanine.txt  narrow 3 filter=wiener")
    found = gifa.engine.result["position"]
    assert all(np.abs(found - band).min() < 1 for band in (241.5, 247, 251.5, 257.5, 263.5, 267))
    assert not gifa.engine.result.warnings
    gifa("read %  narrow 4 filter=wiener")
    assert "probably too large" in gifa.notices


def test_scattering_leaves_nothing_where_protein_does_not_absorb(gifa, data):
    gifa(f"read {data}/uv/protein_cary.csv  descatter")
    assert np.abs(gifa.values[gifa.engine.current.coordinates() > 315]).max() < 0.005
    assert not gifa.engine.result.warnings

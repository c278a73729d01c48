import numpy as np
import pytest
from pytest import approx

from benchmarks.fluorescence_accuracy import ANNEXIN, ANNEXIN_MOLAR, COARSE, FINE, SET_UPS, noisy
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.kernels.fluorescence.bands import quenched_series
from gifalike.plotting.style import rendered

A = SET_UPS["A"].series
(NOISY,) = noisy("A", "rel", 0.6, 1)


def decomposed(
    gifa, options="", spectra=A.spectra, x=COARSE, values=A.activities, unit="mol/L", x_unit="nm"
):
    rows = Axis() if values is None else Axis.of(values, unit)
    gifa.engine.load(Dataset(np.array(spectra), (rows, Axis.of(x, x_unit))))
    gifa(f"decompose {options}")
    return gifa.engine.result


@pytest.mark.parametrize("options", ["method=sims components=2", "method=phreq", ""])
def test_annexin_as_published(gifa, options):
    result = decomposed(gifa, f"quencher=KI {options}", ANNEXIN, FINE, ANNEXIN_MOLAR)
    assert result["position"] == approx([326.0, 347.7], abs=0.1)
    assert result["height_share"][0] == approx(74.0, abs=0.2)
    assert result["area_share"][0] == approx(68.3, abs=0.2)
    assert result["ksv"] == approx([0.82, 1.88], abs=0.02)
    assert result["ksv_error"] == approx([0.08, 0.48], abs=0.02)
    assert result["relative_ksv"] == approx([5.6, 12.9], abs=0.15)


def test_annexin_as_one_band_masks_nothing(gifa):
    result = decomposed(gifa, "quencher=KI method=sims components=1", ANNEXIN, FINE, ANNEXIN_MOLAR)
    assert result["position"] == approx([331.3], abs=0.3)
    assert result["ksv"] == approx([1.05], abs=0.06)
    assert result["discrepancy"] == approx([3.8], abs=0.1)
    assert "outlier" not in result.names()
    assert "do not fit" in gifa.notices


@pytest.mark.parametrize("method", ["sims", "global"])
@pytest.mark.parametrize(
    ("positions", "ksv"),
    [
        ([330, 340], [0.1, 3]),
        ([325, 335, 345], [1, 5, 0]),
        ([333.33], [7]),
        ([317.27, 331.44, 351.06], [0.3, 2, 11]),
    ],
)
def test_noise_free_series_come_back_exactly(gifa, method, positions, ksv):
    molar = np.linspace(0, 1.5, 5)
    spectra = quenched_series(COARSE, positions, 1, ksv, molar)
    result = decomposed(gifa, f"method={method}", spectra, values=molar)
    assert result["position"] == approx(positions, abs=0.01)
    assert result["ksv"] == approx(ksv, abs=0.01)
    assert not result.warnings


def test_order_units_direction_and_scale_change_nothing(gifa):
    plain = decomposed(gifa, "", NOISY.spectra)
    assert (plain["method"], plain["agreement"], plain.warnings) == (["global"], ["yes"], [])
    order = [3, 0, 4, 1, 2]
    spectra = 1e-200 * NOISY.spectra[order, ::-1]
    other = decomposed(
        gifa, "", spectra, COARSE[::-1] / 1000, 1000 * A.activities[order], "mM", "µm"
    )
    for name in ("position", "position_error", "ksv", "area_share", "phreq_position"):
        assert other[name] == approx(plain[name], rel=1e-4)


def test_values_too_high_for_molar_are_taken_as_millimolar(gifa):
    result = decomposed(gifa, "components=2", values=1000 * A.activities, unit="")
    assert result["ksv"] == approx([0.1, 3], abs=1e-3) and "taken as mM" in result.warnings[0]


@pytest.mark.parametrize("method", ["sims", "global"])
def test_series_with_no_unquenched_spectrum(gifa, method):
    result = decomposed(gifa, f"method={method}", A.spectra[1:], values=A.activities[1:])
    assert result["ksv"] == approx([0.1, 3], abs=1e-3)
    assert result["height"] == approx([1, 1], abs=1e-3)


def test_given_activities_replace_the_series_values(gifa):
    result = decomposed(gifa, "activities=0,0.95,1.9,2.85,3.8", values=None)
    assert result["ksv"] == approx([0.05, 1.5], abs=1e-3)


def test_static_quenching_and_lamp_drift_hand_over_to_sims(gifa):
    first, second = (
        quenched_series(COARSE, [p], 1, [k], A.activities) for p, k in ((330, 0.1), (340, 3))
    )
    static = (first + second * np.exp(-0.3 * A.activities)[:, None]) * NOISY.spectra / A.spectra
    drifted = NOISY.spectra * np.array([1, 1.02, 0.98, 1.015, 0.99])[:, None]
    for spectra in (static, drifted):
        result = decomposed(gifa, "", spectra)
        assert (result["method"], result["doubtful"]) == (["sims"], [1])
        assert result["position"] == approx([330, 340], abs=0.7)
    decomposed(gifa, "method=global", static)
    assert "prefer method=sims" in gifa.notices


@pytest.mark.parametrize("wavelength", [310, 320, 380])
def test_a_spike_is_masked(gifa, wavelength):
    spiked = NOISY.spectra + 0.08 * A.spectra.max() * np.isin(COARSE, wavelength)
    result = decomposed(gifa, "", spiked)
    assert list(result["outlier"]) == [wavelength]
    assert result["position"] == approx([330, 340], abs=0.3)
    by_hand = decomposed(gifa, f"outliers=keep exclude={wavelength - 1},{wavelength + 1}", spiked)
    assert by_hand["position"] == approx(result["position"], abs=1e-6)


def test_the_published_way_overwrites_a_spike(gifa):
    spiked = A.spectra + 0.08 * A.spectra.max() * (COARSE == 345)
    result = decomposed(gifa, "method=sims components=2 outliers=overwrite", spiked)
    assert list(result["outlier"]) == [345]
    assert result["position"] == approx([330, 340], abs=1)


def test_data_that_are_mostly_overwritten_are_doubted(gifa):
    decomposed(gifa, "method=sims components=1 outliers=overwrite", np.ones((5, 15)))
    assert "outliers" in gifa.notices


def test_noise_is_not_masked_and_its_kind_is_found(gifa):
    for relative, kind in (("yes", "proportional"), ("no", "constant")):
        gifa(f"simquench positions=325,350 ksv=1,9 noise_percent=2 relative={relative}  decompose")
        assert "outlier" not in gifa.engine.result.names()
        assert gifa.engine.result["noise"] == [kind]


def test_one_spectrum(gifa):
    gifa("simquench positions=320,350 heights=3,1 concentrations=0  decompose")
    assert (gifa.engine.dim, gifa.engine.result["method"]) == (1, ["sims-mono"])
    assert gifa.number("result('height_share', 1)") == approx(75, abs=0.01)
    gifa("simquench positions=315,335,355 concentrations=0  decompose components=3")
    assert "cannot fix three bands" in gifa.notices


@pytest.mark.parametrize(("values", "unit"), [(None, ""), (A.activities, "°C")])
def test_other_series_get_free_heights_and_a_warning(gifa, values, unit):
    result = decomposed(gifa, values=values, unit=unit)
    assert result["position"] == approx([330, 340], abs=0.01)
    assert np.isnan(result["ksv"]).all()
    assert "not concentrations" in gifa.notices
    assert rendered(result.draw, "png", 30)


def test_a_series_that_grows_is_not_called_quenching(gifa):
    decomposed(gifa, "", NOISY.spectra[::-1])
    assert "not quenching" in gifa.notices


EQUALLY_QUENCHED = quenched_series(COARSE, [330, 340], 1, [2, 2], A.activities)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"options": "from=310 to=320"}, "too few points"),
        ({"x": COARSE + 900}, "runs from 1210"),
        ({"x_unit": "cm-1"}, "must be a wavelength"),
        ({"values": np.full(5, 0.2)}, "all equal"),
        ({"values": A.activities - 1}, "from 0 to 100"),
        ({"spectra": 0 * A.spectra}, "all zero"),
        ({"spectra": -A.spectra}, "no emission"),
        ({"spectra": np.where(COARSE == 330, np.nan, A.spectra)}, "not a finite"),
        ({"options": "method=global", "values": None}, "concentrations"),
        ({"options": "method=phreq components=3"}, "finds 2"),
        ({"options": "method=phreq", "spectra": EQUALLY_QUENCHED}, "quenched differently"),
        ({"options": "exclude=330"}, "two limits"),
    ],
)
def test_refusals(gifa, changes, cause):
    with pytest.raises(GifaError, match=cause):
        decomposed(gifa, **changes)
    assert gifa.engine.result is None


def test_free_tryptophan_is_one_band(gifa, data):
    gifa(f"read '{data}/protein_fluorescence/tryptophan_emission.txt'  decompose from=315 to=400")
    assert gifa.engine.result["position"] == approx([353], abs=1.5)


@pytest.mark.parametrize(
    ("file", "warning"),
    [("r2ab_gdmcl_corrected.csv", "Stern-Volmer law"), ("abl_imatinib.csv", "other light")],
)
def test_measured_series_with_scatter_are_doubted(gifa, data, file, warning):
    gifa(f"read '{data}/protein_fluorescence/{file}'  decompose")
    assert warning in gifa.notices

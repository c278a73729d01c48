import numpy as np
import pytest
from numpy.testing import assert_allclose

from gifalike.commands.spectra import spectra_of
from gifalike.data import units
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError

X = np.linspace(300, 400, 401)
GAUSS_AREA = np.sqrt(np.pi / 4 / np.log(2))


def band(centre, width, x=X):
    return np.exp(-4 * np.log(2) * ((x - centre) / width) ** 2)


def optical(values, x=X, unit="nm"):
    values = np.array(values)
    series = [Axis.of([20, 50], "°C")] * (values.ndim - 1)
    return Dataset(values, (*series, Axis.of(x, unit)))


def nmr(values):
    """A spectrum on the same numbers as X, in ppm."""
    axis = Axis(False, 10 * 100.25, 10 * 299.75, 10.0, domain="frequency")
    return Dataset(values[..., ::-1], (Axis(),) * (values.ndim - 1) + (axis,))


def save(path, x, *columns):
    np.savetxt(path, np.column_stack([x, *columns]))


@pytest.mark.parametrize(
    "line",
    [
        "crop from=370 to=320.1",
        "resample step=0.7 from=310",
        "normalise by=area to=350",
        "normalise at=333.3",
        "subtract blank factor=auto from=360",
        "baseline width=12",
        "baseline exclude=320,345",
        "baseline method=poly exclude=345,320",
        "baseline method=rubberband",
        "area from=330.1 to=380 baseline=line",
    ],
)
def test_neither_direction_nor_kind_of_axis_matters(gifa, tmp_path, line):
    save(tmp_path / "blank", X, band(380, 9))
    rows = np.outer([1, 2], band(332, 8) + 0.3 * band(380, 9)) + X / 500
    rows += np.random.default_rng(1).normal(0, 0.003, rows.shape)
    results = []
    for data in (optical(rows), optical(rows[:, ::-1], X[::-1]), nmr(rows)):
        gifa.engine.load(data)
        gifa(line)
        results.append(spectra_of(gifa.engine.current))
    for other in results[1:]:
        assert_allclose(other.rows, results[0].rows, atol=1e-7)
    if not line.startswith("area"):
        assert_allclose(results[2].x, results[0].x)
        assert [each.falling for each in results] == [False, True, True]
        assert results[2].source.axes[-1].listed is None


def test_area_of_a_series_is_a_curve(gifa):
    gifa.engine.load(optical(np.outer([1, 3], band(340, 10)) + X / 100))
    gifa("area from=375.1 to=305.1 baseline=line")
    assert_allclose(gifa.values, np.array([10, 30]) * GAUSS_AREA)
    assert (gifa.engine.current.coordinates().tolist(), gifa.engine.dim) == ([20, 50], 1)
    assert gifa.number("result('area', 2)") == pytest.approx(30 * GAUSS_AREA)


@pytest.mark.parametrize(
    "options, size",
    [
        ("", 4),
        ("by=area", 40 * GAUSS_AREA),
        ("at=345", -2),
        ("by=length", (640 * GAUSS_AREA / 2**0.5) ** 0.5),
    ],
)
def test_normalise(gifa, options, size):
    gifa.engine.load(optical(-4 * band(340, 10)))
    gifa(f"normalise {options}")
    assert_allclose(gifa.values, -4 * band(340, 10) / size)


def test_only_emission_takes_the_lambda_squared_factor(gifa):
    gifa.engine.load(optical(band(340, 10)))
    gifa("convertaxis 1/cm")
    assert_allclose(gifa.engine.current.coordinates(), 1e7 / X)
    assert_allclose(gifa.values, band(340, 10))
    gifa("convertaxis nm  convertaxis cm-1 emission=yes  area")
    assert_allclose(gifa.values, band(340, 10) * X**2 / 1e7)
    assert gifa.number("result('area')") == pytest.approx(10 * GAUSS_AREA, rel=1e-5)
    gifa("convertaxis nm emission=yes")
    assert_allclose(gifa.values, band(340, 10))


def test_raman_shift_series_and_ppm(gifa):
    gifa.engine.load(optical([[1, 2], [3, 4]], [500, 625]))
    gifa("convertaxis cm-1 laser=500  convertaxis K axis=series")
    assert_allclose(gifa.engine.current.coordinates(), [0, 4000])
    assert gifa.number("$series[1]") == 293.15
    with pytest.raises(GifaError, match="laser"):
        gifa("convertaxis nm")
    gifa("convertaxis nm laser=500")
    assert_allclose(gifa.engine.current.coordinates(), [500, 625])
    gifa.engine.load(nmr(X))
    gifa("convertaxis Hz")
    assert_allclose(gifa.engine.current.coordinates(), 10 * X[::-1])


@pytest.mark.parametrize(
    "value, source, target, expected",
    [
        (2.5, "um", "cm⁻¹", 4000),
        (1, "eV", "nm", 1239.841984),
        (250, "mM", "M", 0.25),
        (3, "uM", "nM", 3000),
        (90, "SECONDS", "min", 1.5),
        (300, "K", "degC", 26.85),
    ],
)
def test_units(value, source, target, expected):
    assert units.convert(value, source, target) == pytest.approx(expected)


def test_resample_is_exact_for_a_cubic_and_calm_on_near_repeats(gifa):
    gifa.engine.load(optical((1e7 / X - 3e4) ** 3, 1e7 / X))
    gifa("resample step=100 from=26000 to=27050")
    assert_allclose(gifa.values, (np.arange(27000, 25999, -100) - 3e4) ** 3)
    gifa.engine.load(optical([1, 0, 1, 0, 2, 1], [0, 1, 1.001, 2, 2, 3]))
    gifa("resample step=0.25")
    assert gifa.values.min() >= 0 and gifa.values.max() <= 1 and gifa.values[8] == 1


def test_crop_keeps_the_shifts_of_a_complex_spectrum(gifa):
    axis = Axis(True, 900.0, 0.0, 100.0, domain="frequency")
    gifa.engine.load(Dataset(np.arange(18.0), (axis,)))
    gifa("crop from=5 to=7")
    assert_allclose(gifa.engine.current.coordinates(), [7, 6, 5])
    assert gifa.values.tolist() == [4, 5, 6, 7, 8, 9]


def test_subtract(gifa, tmp_path):
    other = np.linspace(410, 290, 700)
    save(tmp_path / "blank", other, band(380, 9, other))
    gifa.engine.load(optical(band(320, 8) + np.outer([0.4, 1.7], band(380, 9)) + 5))
    gifa("subtract blank factor=auto from=360")
    assert_allclose(gifa.values, [band(320, 8) + 5] * 2, atol=1e-6)
    assert gifa.number("result('factor', 2)") == pytest.approx(1.7)
    save(tmp_path / "two", X, X, 2 * X)
    gifa("zero subtract two factor=-1")
    assert_allclose(gifa.values, [X, 2 * X])
    save(tmp_path / "short", X[50:], X[50:])
    with pytest.raises(GifaError, match=r"not only 312\.5"):
        gifa("subtract short")


@pytest.mark.parametrize("noise", [0, 0.005])
@pytest.mark.parametrize(
    "options, within",
    [("width=8", 0.03), ("method=poly", 0.03), ("method=poly exclude=325,365", 0.003)],
)
def test_baseline(gifa, options, within, noise):
    true = 3 + (X - 320) ** 2 / 4000
    y = true + band(345, 8) + np.random.default_rng(2).normal(0, noise, len(X))
    for sign, bands in ((1, "up"), (-1, "down")):
        gifa.engine.load(optical(sign * y))
        gifa(f"baseline {options} bands={bands} keep=baseline")
        assert_allclose(gifa.values, sign * true, atol=within)


@pytest.mark.parametrize("method", ["smooth", "poly", "rubberband"])
def test_a_region_left_out_has_no_say(gifa, method):
    dip = band(350, 5)
    gifa.engine.load(optical(X / 100 - dip))
    gifa(f"baseline method={method} exclude=330,370")
    assert_allclose(gifa.values, -dip, atol=1e-4)


def test_absorbance(gifa):
    for values in ([100, 10, 50], [1, 0.1, 0.5]):
        gifa.engine.load(optical(values, [1, 2, 3]))
        gifa("absorbance")
        assert_allclose(gifa.values, [0, 1, np.log10(2)], atol=1e-15)


def test_readseries(gifa, tmp_path):
    for value in (10, 2, 0.25, -5, 0.5):
        save(tmp_path / f"run3_{value}C.txt", X, value * X)
    gifa("readseries 'run*.txt' values=names unit=nm  series unit=C")
    assert_allclose(gifa.values, np.outer([-5, 0.25, 0.5, 2, 10], X))
    assert "-5 to 10 °C" in gifa("summary")
    save(tmp_path / "run3_20C.txt", X[::-2] + 50, 20 * (X[::-2] + 50))
    gifa("readseries 'run*.txt'")
    assert_allclose(gifa.values[-1], 20 * X[200:])
    assert "350 to 400" in gifa.notices


def test_readseries_takes_mixing_times(gifa, data):
    gifa(f"readseries '{data}/noe_buildup/selective_noesy/1?'")
    assert_allclose(gifa.engine.current.coordinates(0), [0.2, 0.3, 0.4, 0.5, 0.6])


@pytest.mark.parametrize(
    "line, cause",
    [
        ("series 1 2 3", "more values"),
        ("series 1 unit=s", "only 1 values"),
        ("series 0,5 1", "decimal point"),
        ("crop from=1 to=200", "cover 300 to 400 nm"),
        ("area from=350 to=350", "no width"),
        ("normalise", "row 2 is 0"),
        ("convertaxis s", "cannot become"),
        ("resample step=1e-300", "more than"),
        ("baseline exclude=300,400", "there are 0"),
        ("absorbance", "not above 0"),
        ("readseries 'none*'", "no file matches"),
    ],
)
def test_refusals_change_nothing(gifa, line, cause):
    gifa.engine.load(data := optical([X, 0 * X]))
    with pytest.raises(GifaError, match=cause):
        gifa(line)
    assert gifa.engine.current is data


@pytest.mark.parametrize(
    ("parts", "values", "unit"),
    [
        (["0,1", "0,25", "0,5"], [0.1, 0.25, 0.5], ""),
        (["0p1M", "0p25M", "0p5M"], [0.1, 0.25, 0.5], "mol/L"),
        (["1s", "50ms", "500ms"], [1, 0.05, 0.5], "s"),
        (["20_run2", "35_run2"], [20, 35], ""),
    ],
)
def test_values_from_names_keep_their_decimals_and_units(gifa, tmp_path, parts, values, unit):
    for part, value in zip(parts, values, strict=True):
        save(tmp_path / f"1H_{part}.txt", X, value * X)
    gifa("readseries '1H*.txt' values=names")
    axis = gifa.engine.current.axes[0]
    assert_allclose(axis.listed, values)
    assert_allclose(gifa.values, np.outer(values, X))
    assert axis.unit == unit


def test_names_in_units_of_two_kinds_are_refused(gifa, tmp_path):
    for name in ("a20C.txt", "a5min.txt"):
        save(tmp_path / name, X, X)
    with pytest.raises(GifaError, match="units of one kind"):
        gifa("readseries 'a*.txt' values=names")


def test_write_keeps_the_names_of_rows(gifa):
    gifa("simbuildup examples/protons.txt 600 5")
    names = gifa.engine.current.axes[0].names
    gifa("write curves.gs2  zero  read curves.gs2")
    assert names and gifa.engine.current.axes[0].names == names

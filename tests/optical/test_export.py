import csv
import dataclasses
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.errors import GifaError
from gifalike.formats.traces import row_names

VALUES = np.random.default_rng(3).normal(size=(3, 14))
NM = Axis.of(np.linspace(420, 290, 14), "nm", "Wavelength")
HEAT = Axis.of([-5, 20.5, 80], "°C", "Temperature")
PPM = Axis(False, 6000.0, -300.0, 600.13, label="1H", domain="frequency")
FID = dataclasses.replace(PPM, complex=True, domain="time", filter_delay=67.98)
NITROGEN = Axis(False, 2000.0, 6100.0, 60.81, label="15N", domain="frequency")
SETS = {
    "spectrum": Dataset(VALUES[0] * 1e-7, (NM,), "Absorbance", "title"),
    "uneven": Dataset(VALUES[0] * 1e12, (Axis.of(1e7 / NM.listed, "cm-1"),)),
    "series": Dataset(VALUES, (HEAT, NM), metadata={"laser_nm": 532.0}),
    "nmr": Dataset(VALUES[0], (PPM,)),
    "complex nmr": Dataset(VALUES[0], (PPM.retyped(True),)),
    "fid": Dataset(VALUES[0], (FID,)),
    "nmr series": Dataset(VALUES, (Axis.of([1, 2, 5], "ms"), PPM)),
    "map": Dataset(VALUES, (NITROGEN, PPM)),
}


def round_trip(gifa, data, ending):
    gifa.engine.load(data)
    gifa(f"export out.{ending}  dim 3  read out.{ending}")
    return gifa.engine.current


@pytest.mark.parametrize("name", [*SETS, "cube"])
def test_npz_keeps_every_field(gifa, name):
    data = SETS.get(name) or Dataset(VALUES.reshape(3, 2, 7), (HEAT, FID, FID))
    back = round_trip(gifa, data, "npz")
    for old, new in zip((data, *data.axes), (back, *back.axes), strict=True):
        for field in dataclasses.fields(old):
            if field.name != "axes":
                assert_array_equal(getattr(new, field.name), getattr(old, field.name))


def test_npz_is_plain_to_numpy(gifa, tmp_path):
    round_trip(gifa, Dataset(VALUES, (HEAT, FID)), "npz")
    with np.load(tmp_path / "out.npz") as arrays:
        assert arrays["values"][1, 2] == VALUES[1, 4] + 1j * VALUES[1, 5]
        assert_allclose(arrays["x"], np.arange(7) / 6000)
        assert_array_equal(arrays["y"], HEAT.listed)


@pytest.mark.parametrize("ending, within", [("csv", 0), ("jdx", 1e-9)])
@pytest.mark.parametrize("name", SETS)
def test_text_formats_read_back(gifa, name, ending, within):
    data = SETS[name]
    back = round_trip(gifa, data, ending)
    assert_allclose(back.values, data.values, rtol=0, atol=within * np.abs(data.values).max())
    for number, (old, new) in enumerate(zip(data.axes, back.axes, strict=True)):
        assert_allclose(back.coordinates(number), data.coordinates(number), rtol=1e-12)
        assert (new.complex, new.coordinate_unit) == (old.complex, old.coordinate_unit)
        if ending == "jdx" and old.listed is None:
            assert (new.label, new.domain) == (old.label, old.domain)
            assert_allclose([new.offset_hz, new.filter_delay], [old.offset_hz, old.filter_delay])


def test_no_cell_becomes_a_formula(gifa, tmp_path):
    names = ["=1+1", "@SUM(A1)", "-x;=2"]
    data = Dataset(VALUES, (Axis().named(names), Axis.of(NM.listed, "", "+x")))
    back = round_trip(gifa, data, "csv")
    assert row_names(back)[:2] == names[:2]
    title = (tmp_path / "out.csv").read_text().splitlines()[0]
    for separator in ",;":
        assert not any(cell[0] in "=+-@" for cell in next(csv.reader([title], delimiter=separator)))


def test_a_title_cannot_add_records(gifa):
    data = dataclasses.replace(SETS["spectrum"], title="a\n##YFACTOR= 5 $$ b")
    assert_allclose(round_trip(gifa, data, "jdx").values, data.values, atol=1e-15)


@pytest.mark.parametrize("name", ["nmr", "fid"])
def test_nmrglue_reads_our_jcamp(gifa, tmp_path, name):
    round_trip(gifa, SETS[name], "jdx")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        header, values = pytest.importorskip("nmrglue").jcampdx.read(str(tmp_path / "out.jdx"))
    assert_allclose(np.transpose(values).ravel(), VALUES[0], atol=1e-8)
    assert header[".OBSERVENUCLEUS"] == ["^1H"]
    assert max(map(len, (tmp_path / "out.jdx").read_text().splitlines())) <= 80


@pytest.mark.parametrize("line", ["export a.doc", "dim 3 export a.csv", "itype 3 export a.jdx"])
def test_refusals_write_nothing(gifa, tmp_path, line):
    with pytest.raises(GifaError):
        gifa(line)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("line", "names"),
    [
        ("reverse f1", "cba"),
        ("extract 2 1 3 4", "bc"),
        ("extract 2 1 3 4  chsize 3 4", ["b", "c", ""]),
        ("transpose  reverse f2  transpose", "cba"),
        ("series 5 6 7  reverse f1  export a.npz  read a.npz", "cba"),
        ("extract 1 1 3 3  transpose", ""),
    ],
)
def test_names_stay_with_their_rows(gifa, tmp_path, line, names):
    (tmp_path / "a.csv").write_text("x,a,b,c\n" + "".join(f"{n},1,2,3\n" for n in range(4)))
    gifa(f"read a.csv  {line}")
    assert row_names(gifa.engine.current) == list(names)


def test_tab_has_the_values_of_the_rows_that_were_kept(gifa):
    gifa.engine.load(SETS["nmr series"])
    gifa("extract 2 1 3 14  reverse f1  export a.npz  read a.npz")
    assert [gifa.number(f"$tab[{k}]") for k in (1, 2)] == [5, 2]

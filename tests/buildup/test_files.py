"""Coordinates in, spectra in, restraints out."""

import numpy as np
import pytest

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.data.pairs import Atom, atom_of
from gifalike.errors import GifaError


def pdb_line(name, kind, residue, x, element, alternative=" "):
    start = f"ATOM      1 {name:<4}{alternative}{kind} A{residue:4}    "
    return f"{start}{x:8.3f}{0:8.3f}{-10:8.3f}  1.00  0.00          {element:>2}\n"


PDB = "".join(
    [
        "HEADER    INVENTED\nMODEL        1\n",
        pdb_line(" CA", "ALA", 12, -1, "C"),
        pdb_line(" HA", "ALA", 12, 0, "H"),
        pdb_line(" H", "GLY", 15, 2.5, "H", "A"),
        pdb_line(" H", "GLY", 15, 2.9, "H", "B"),
        pdb_line("HG", " HG", 16, 4, "HG"),
        pdb_line(" H1", "HOH", 17, -2, "H"),
        "ENDMDL\n",
        pdb_line(" HB1", "ALA", 12, -3, "H"),
    ]
)


@pytest.mark.parametrize(
    ("text", "pair"),
    [
        (PDB, "ALA12.HA-GLY15.H"),
        ("3\n1 2 3\nC 1 1 1\nH 0 0 0\nH 1.5 2 0\n", "H2-H3"),
        ("0 0 0\n1.5 2 0\n", "1-2"),
        ("Protons\r\n\r\nname,x,y,z\r\na,0,0,0\r\n,,,\r\nb,1.5,2,0\r\n", "a-b"),
        ('"name";"x";"y";"z"\n"a";0;0;0\n"b";1,5;2;0\n', "a-b"),
        ("a\t0\t0\t0\nb\t1,5\t2\t0\n", "a-b"),
        ("a 0,0 0,0 0,0\nb 1,5 2,0 0,0\n", "a-b"),
        ("a, 0, 0, 0\nb, 1.5, 2, 0\n", "a-b"),
    ],
)
def test_two_protons_follow_the_closed_form(gifa, tmp_path, text, pair):
    (tmp_path / "places").write_text(text, encoding="utf-16")
    gifa("simbuildup places 600 5 leak=0 times=0.1,0.3")
    assert list(gifa.engine.result["pair"]) == [pair]
    times, tumbling = np.array([0.1, 0.3]), 2 * np.pi * 3
    zero, single, double = 5.6963e10 * 5e-9 / 2.5**6 / (1 + (np.arange(3) * tumbling) ** 2)
    expected = np.exp(-(zero + 3 * single + 6 * double) * times) * np.sinh(
        (zero - 6 * double) * times
    )
    assert gifa.values == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (pdb_line(" CA", "ALA", 1, 0, "C"), "no hydrogens"),
        (PDB[: PDB.index("2.500") + 8], "no place"),
        ("a 0 0 0\nb 1 2\n", "line 2"),
        ("a 0 0 x\nb 1 2 3\nc 3 2 1", "line 1"),
        ("a;0;0;0\nb,1,2,3\nc,3,2,1", "line 1"),
        ("a 0 0 0\na 1 2 3\n", "2 rows named"),
        ("a 0 0 0\nb 0.25 0 0\n", "must be in Å"),
        ("a 0 0 0\nb 25 0 0\n", "0 pairs"),
        ("", "no row"),
    ],
)
def test_bad_coordinates_are_refused(gifa, tmp_path, text, cause):
    (tmp_path / "places").write_text(text)
    with pytest.raises(GifaError, match=cause):
        gifa("simbuildup places 600 5")


@pytest.mark.parametrize(
    ("label", "atom"),
    [
        ("B:ALA12.HB#", Atom("HB#", "12", "ALA", "B")),
        ("Ala 12 HA", Atom("HA", "12", "Ala")),
        ("12.H2'", Atom("H2'", "12")),
        ("L7QD1", Atom("QD1", "7", "L")),
        ("H12", Atom("H12")),
        ("H) or (all", None),
    ],
)
def test_proton_names(label, atom):
    assert atom_of(label) == atom


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("r.tbl", "assign (resid 12 and name HA) (resid 15 and name H) 2.50 0.31 0.31"),
        ("r.upl", "12 ALA HA 15 GLY H 2.81"),
        ("r.LOL", "12 ALA HA 15 GLY H 2.19"),
    ],
)
def test_restraints(gifa, tmp_path, name, expected):
    (tmp_path / "a.pdb").write_text(PDB)
    gifa(f"simbuildup a.pdb 600 5 calibdi 1 -283.613 buildup restraints {name} margin=0.3")
    assert gifa.engine.result["distance_error"] == pytest.approx([0.005], abs=0.002)
    assert (tmp_path / name).read_text().split() == expected.split()


def test_restraints_leave_out_doubtful_pairs_and_need_names(gifa, tmp_path):
    gifa("simbuildup examples/protons.txt 600 5 diagonal=yes")
    gifa("dim 1 chsize 15 one dim 2 put row 3  buildup reference=2 distance=1.77 restraints r.tbl")
    assert len((tmp_path / "r.tbl").read_text().splitlines()) == 5
    with pytest.raises(GifaError, match="CYANA needs"):
        gifa("restraints r.upl")
    assert not (tmp_path / "r.upl").exists()


def test_boxes_across_2d_files(gifa, tmp_path):
    for number, points in [(2, 100), (10, 150), (1, 200)]:
        axis = Axis(width_hz=4000, domain="frequency")
        f1, f2 = axis.coordinates(points)[:, None], axis.coordinates(2 * points)
        peak = number * np.exp(-((f1 - 7) ** 2 + (f2 - 3) ** 2) / 0.04) / (0.04 * np.pi)
        gifa.engine.load(Dataset(peak, (axis, axis)))
        gifa(f"write noesy{number / 100}.gs2")
    (tmp_path / "boxes").write_text("A-B 8 6 2 4\nB-A 2 4 6 8\n")
    gifa("volumes boxes files=noesy*.gs2 times=0.01,0.02,0.1")
    assert gifa.values == pytest.approx(np.array([[1, 2, 10], [0, 0, 0]]), abs=1e-5)
    with pytest.raises(GifaError, match="do not state their mixing times"):
        gifa("volumes boxes files=noesy*.gs2")
    with pytest.raises(GifaError, match="holds a name, from, to"):
        gifa("read noesy0.1.gs2 volumes boxes times=1")


def test_regions_across_the_rows_of_a_series(gifa, tmp_path):
    rows = np.outer([3, 1, 2], np.arange(10))
    gifa.engine.load(Dataset(rows, (Axis.of([300, 100, 200], "ms"), Axis.of(np.arange(10) / 2))))
    (tmp_path / "regions").write_text("A-B 1 2\n")
    gifa("volumes regions")
    assert gifa.engine.current.coordinates() == pytest.approx([0.1, 0.2, 0.3])
    assert gifa.values == pytest.approx([4.5, 9, 13.5])


def test_measured_selective_noesy(gifa, data, tmp_path):
    (tmp_path / "regions").write_text("a 5.30 5.46\na-b 3.93 4.02\na-c 1.24 1.37\nnone 8 8.1\n")
    gifa(f"volumes regions files='{data}/noe_buildup/selective_noesy/1?/pdata/1' relative=a")
    assert gifa.engine.current.coordinates() == pytest.approx([0.2, 0.3, 0.4, 0.5, 0.6])
    assert gifa.values[:2, 0] == pytest.approx([-0.0137, -0.008756], rel=1e-3)
    gifa("buildup")
    assert gifa.engine.result["rate"][:2] == pytest.approx([0.0137 / 0.2, 0.008756 / 0.2], rel=0.1)
    assert list(gifa.engine.result["note"]) == ["", "", "in the noise"]

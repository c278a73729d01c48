"""FIDs in JCAMP-DX, laid out as the makers of spectrometers write them."""

import numpy as np
import pytest

from tests.nmr.spectrometer import WIDTH, fid, modulation, tallest

PROTON = "##.OBSERVE FREQUENCY= 400.002\n##$SF= 400\n##$OFFSET= 10\n##$SW_p= 4000\n"
CARBON = "##$SF= 100\n##$OFFSET= 100\n##$SW_p= 8000\n"


def jcamp(path, fids, records, pages=(), page_for_each_part=True):
    count = fids.shape[-1]
    lines = [
        f"##TITLE= t\n##DATA TYPE= nD NMR FID\n{records}##NTUPLES= nD NMR FID",
        "##VAR_NAME= TIME1, TIME2, FID/REAL, FID/IMAG\n##SYMBOL= T1, T2, R, I",
        f"##VAR_DIM= {len(pages)}, {count}, {count}, {count}\n##UNITS= SECONDS, SECONDS",
        f"##FIRST= 0, 0\n##LAST= 1, {(count - 1) / WIDTH}",
    ]
    for number, row in enumerate(np.atleast_2d(fids)):
        for part, values in (("R", row.real), ("I", row.imag)):
            if part == "R" or page_for_each_part:
                lines.append(f"##PAGE= T1= {pages[number]}" if len(pages) else "##PAGE= N=1")
            lines.append(f"##DATA TABLE= (T2++({part}..{part})), PROFILE")
            lines.append("0 " + " ".join(f"{value:.6f}" for value in values))
    path.write_text("\n".join([*lines, "##END NTUPLES= nD NMR FID", "##END="]))


def test_a_benchtop_fid_that_turns_the_other_way(gifa, tmp_path):
    records = "##.OBSERVE FREQUENCY= 400\n##$SF= 400\n##$SFO1= 400.002\n##$REVERSE= yes\n"
    jcamp(tmp_path / "a", fid(256).conj(), records + "##$PHC0= 0\n##$SI= 16\n")
    gifa("read a  autoproc")
    assert tallest(gifa.engine.current) == pytest.approx([1.25])


@pytest.mark.parametrize("page_for_each_part", [True, False])
@pytest.mark.parametrize(("mode", "code"), [("magnitude", 1), ("states", 4), ("echo-antiecho", 6)])
def test_2d(gifa, tmp_path, mode, code, page_for_each_part):
    fids = np.outer(modulation(mode, 32, 0.25), fid(64, decay=300))
    records = f"{PROTON}##$FnMODE= 0\n{CARBON}##$FnMODE= {code}\n"
    jcamp(tmp_path / "a", fids, records, np.arange(32) / 16000, page_for_each_part)
    gifa("read a  autoproc")
    assert tallest(gifa.engine.current) == pytest.approx([80, 1.25])


def test_a_recovery_series(gifa, tmp_path):
    delays = np.array([0.01, 0.1, 0.3, 1, 3, 10])
    jcamp(tmp_path / "a", np.outer(1 - 2 * np.exp(-delays / 0.7), fid(256)), PROTON, delays)
    gifa("read a  autoproc  relaxation")
    assert gifa.engine.result["time"] == pytest.approx(0.7, rel=1e-3)

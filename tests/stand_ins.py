"""Simulated stand-ins for the files that the manual takes its reader to have."""

from dataclasses import replace

import numpy as np
import openpyxl

from gifalike.formats import npz

MELT = "dim 2 chsize 3 101 one setaxis nm first=300 last=400 series 20 35 50"
BAND = "simbands positions=340 widths=50 from=300 to=400"
UV = "simbands positions=265,278 widths=5,26 from=240 to=350 step=0.25 unit=nm noise=1e-4"
NOESY = "dim 1 chsize 512 itype 0 specw 6000 freq 600 600 one mult 3 setval 308 {}"

# For each page: the name of a file, and the commands that make its data.
FILES = {
    "buildup.md": {
        "curves.csv": "simbuildup examples/protons.txt 600 5 noise_percent=0.5",
        **{f"noesy/1{n}/pdata/1": NOESY.format(10 * n) for n in range(1, 7)},
    },
    "correlation.md": {"melt.csv": "simseries examples/synthetase.csv noise=2e-5"},
    "deconvolution.md": {
        "protein.csv": "examples/amide",
        "deuteration.csv": "examples/deuteration",
    },
    "fluorescence.md": {
        "quench.csv": "simquench positions=326,348 ksv=1,6 concentrations=0,0.1,0.2,0.35,0.5"
        " noise_percent=0.3"
    },
    "formats.md": {"melt.csv": MELT, "melt.jdx": MELT},
    "gifa-files.md": {"noesy.gs2": "chsize 8 512", "fid.gf3": "examples/fid3d"},
    "narrowing.md": {
        "protein.csv": f"{UV} addbase -0.05",
        "buffer.csv": f"{UV} zero addnoise 1e-4 2",
        "titration.csv": "examples/denaturation",
        "urea.csv": "examples/shifting",
    },
    "nmr.md": {
        "aspirin/1": "examples/fid1d",
        "t1/3": "examples/recovery",
        "dosy/5": "examples/gradients",
    },
    "spectra.md": {
        "melt.csv": MELT,
        "buffer.csv": MELT,
        "plate.csv": f"{MELT} zero chsize 24 101 addnoise 1 1",
        **{f"melt_{celsius}C.csv": BAND for celsius in range(20, 70, 10)},
    },
}
TIMING = {"delta": 0.002, "bigdelta": 0.1}


def provide(page, gifa, folder):
    for name, commands in FILES.get(page, {}).items():
        gifa(commands)
        if "/" in name:
            _as_from_a_vendor(gifa, folder / name)
        else:
            gifa(f"{'write' if '.g' in name else 'export'} {name}")
    (folder / "regions.txt").write_text("Ha 5.30 5.46\nHa-Hb 3.93 4.02\n")
    book = openpyxl.Workbook()
    book.active.title = "Blank"
    for wavelength in np.arange(300.0, 310):
        book.active.append([wavelength, *range(24)])
    book.save(folder / "plate.xlsx")


def _as_from_a_vendor(gifa, path):
    """Save with what a vendor's folder would tell. `read` goes by content, not by name."""
    data = gifa.engine.current
    path.parent.mkdir(parents=True, exist_ok=True)
    mixing_s = float(data.values.max()) / 200
    data = data.with_axis(-1, replace(data.axes[-1], label="1H"))
    npz.write(path, replace(data, metadata={"diffusion": TIMING, "mixing_time_s": mixing_s}))

"""Processor time of the heavy commands for files, peaks, prediction, inversion and plots.

Each runs on simulated data of a usual size, and on ten times as much. Give words to run only the
jobs whose names hold one.
"""

import contextlib
import io
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from gifalike import Session

rng = np.random.default_rng(0)
PICK = "noise 1 minimax 50 1e9 peak"


def lines(count: int, size: int) -> np.ndarray:
    centres = rng.permutation((np.arange(count) + rng.uniform(0.3, 0.7, count)) * size / count)
    return 1 / (1 + ((np.arange(size) - centres[:, None]) / 1.5) ** 2)


def noisy(values: np.ndarray) -> np.ndarray:
    return values + rng.normal(size=values.shape)


def spectrum(k: int) -> np.ndarray:
    return noisy(200 * lines(30 * k, 4096 * k).sum(axis=0))


def peak_map(k: int) -> np.ndarray:
    return noisy(200 * lines(200 * k, 512 * k).T @ lines(200 * k, 1024))


def cube(k: int) -> np.ndarray:
    return noisy(np.zeros((32 * k, 64, 256)))


def fids(*shape: int) -> np.ndarray:
    roots = np.exp(2j * np.pi * rng.random(8) - 3 / shape[-1])
    return noisy(100 * rng.random((*shape[:-1], 8)) @ roots[:, None] ** np.arange(shape[-1]))


def decays(count: int, columns: int) -> np.ndarray:
    return noisy(300 * np.exp(-np.outer(np.linspace(0, 1, count), rng.uniform(2, 20, columns))))


def curves(count: int) -> np.ndarray:
    times = np.arange(1, 16) / 40
    return noisy(300 * (np.exp(-times) - np.exp(-rng.uniform(2, 9, (count, 1)) * times)))


class Job(NamedTuple):
    data: Callable[[int], np.ndarray]  # for a factor of 1 or 10
    line: str  # {n} is 100 times the factor
    before: str = ""


DAMPED = "noise 1.2 dmin 1 dmax 100 specw 15.5 %%"
GETC = "dim 1\nfor i = 1 to $c_sizef{0}\ngetc f{1} $i %% putc f{1} $i %%\nendfor"
JOBS = {
    "write, read": Job(peak_map, "write a read a"),
    "writegz, readgz": Job(peak_map, "writegz a readgz a"),
    "writet, readt": Job(peak_map, "writet a readt a"),
    "writes, reads": Job(peak_map, "writes a reads a"),
    "writem, readm": Job(peak_map, "writem a readm a"),
    "getc, putc of each row": Job(peak_map, GETC.format(1, 2), "write a join a"),
    "getc, putc of each column": Job(peak_map, GETC.format(2, 1), "write a join a"),
    "proc2d F2": Job(peak_map, "proc2d a b F2 'rft real'", "write a"),
    "proc2d F1": Job(peak_map, "proc2d a b F1 'rft real'", "write a"),
    "proc3d F3": Job(cube, "proc3d a b F3 'rft f1 real f1'", "write a"),
    "proj3d": Job(cube, "proj3d F2 S Y", "write a join a"),
    "peak 2D": Job(peak_map, f"{PICK} 3"),
    "peak 3D": Job(cube, "minimax 3 9 peak 3"),
    "pksym, pkproj": Job(peak_map, "pksym 1 1 pkproj f1 mean 1", f"{PICK} 0"),
    "pkwrite, pkread, pklist": Job(peak_map, "pkwrite a pkread a yes pklist %%", f"{PICK} 0"),
    "pksumrec": Job(peak_map, "pksumrec 1 1", f"{PICK} 0"),
    "integ 2D": Job(peak_map, "integ 10 0 0 5", f"{PICK} 0"),
    "mskmodif": Job(peak_map, "for i = 1 to {n}\nmskmodif $i 9 1\nendfor", f"{PICK} 0"),
    "linefit 1D": Job(spectrum, "linefit lorentz", PICK),
    "pkadjust 1D": Job(spectrum, "pkadjust lorentz", PICK),
    "pkadjust 2D": Job(peak_map, "pkadjust lorentz", f"{PICK} 0"),
    "get linefit 2D": Job(peak_map, "get linefit", f"{PICK} 0"),
    "burg": Job(lambda k: fids(4096 * k), "order 32 burg %"),
    "dt->svd to rt->pk": Job(
        lambda k: fids(1024 * k), "order 100 dt->svd % svd->ar 1 ar->rt 1 rt->pk % 1 0"
    ),
    "cadzow": Job(lambda k: fids(1024 * k), "order 50 cadzow 8 5"),
    "burg2d": Job(lambda k: fids(1024 * k, 128), "order 16 burg2d F2 %"),
    "svd2d_stable": Job(lambda k: fids(256 * k, 128), "order 16 svd2d_stable F2 %"),
    "maxent 1D": Job(lambda k: fids(512 * k), "correct1st noise 1.5 maxent %"),
    "invlap": Job(lambda k: decays(64 * k, 1)[:, 0], "specw ({n}*.32) invlap 256", DAMPED),
    "dosy2d maxent": Job(lambda k: decays(32, 200 * k), "dosy2d regular maxent 128 9", DAMPED),
    "dosy2d fit": Job(lambda k: decays(32, 2000 * k), "dosy2d regular fit_2_comp 128 9", DAMPED),
    "buildup": Job(lambda k: curves(100 * k), "buildup", "specw 1 40"),
    "plot 2D": Job(peak_map, "plot a.ps page a.ps"),
    "plotpeaks": Job(peak_map, "plotpeaks % a.ps page a.ps", f"{PICK} 0"),
    "stpl": Job(lambda k: peak_map(1)[: 50 * k], "stpl a.ps page a.ps"),
    "plot3d": Job(cube, "scale 0.05 level 2 plot3d a.ps page a.ps"),
}


def seconds(job: Job, factor: int) -> float:
    with tempfile.TemporaryDirectory() as folder, Session(folder=folder) as session:
        session.put(job.data(factor))
        Path(folder, "job").write_text(job.line.format(n=100 * factor))
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            session.run(job.before)
            start = time.process_time()
            session.run("job")
            return time.process_time() - start


print(f"{'seconds':28}{'usual':>8}{'10 times':>10}{'ratio':>8}")
for name, job in JOBS.items():
    if any(word in name for word in sys.argv[1:] or [""]):
        usual, larger = min(seconds(job, 1) for _ in range(2)), seconds(job, 10)
        print(f"{name:28}{usual:8.3f}{larger:10.3f}{larger / usual:8.1f}", flush=True)

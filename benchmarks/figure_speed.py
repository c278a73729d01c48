"""Processor time of `savefig` on large simulated data: the least of three runs."""

import tempfile
import time
from pathlib import Path

import numpy as np

from gifalike import Session
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.formats import npz

PPM = Axis(width_hz=4000, domain="frequency")
rng = np.random.default_rng(0)


def lines(count: int, size: int) -> np.ndarray:
    centres = rng.uniform(0, size, (count, 1))
    return 1 / (1 + ((np.arange(size) - centres) / 2) ** 2)


def workloads() -> dict[str, Dataset]:
    heights = rng.uniform(-200, 1000, (500, 1))
    spectrum = (heights[:100] * lines(100, 65536)).sum(axis=0)
    peaks = (heights * lines(500, 2048)).T @ lines(500, 2048)
    delays = Axis.of(np.arange(16), "s")
    clean = {
        "64k spectrum": (spectrum, (PPM,)),
        "2k x 2k map, 500 peaks": (peaks, (PPM, PPM)),
        "2k x 2k noise": (peaks * 0, (PPM, PPM)),
        "16 x 64k series": (np.outer(np.linspace(1, 0.1, 16), spectrum), (delays, PPM)),
    }
    return {name: Dataset(v + rng.normal(size=v.shape), axes) for name, (v, axes) in clean.items()}


def seconds(session: Session, line: str) -> float:
    start = time.process_time()
    session.run(line)
    return time.process_time() - start


with tempfile.TemporaryDirectory() as folder, Session(folder=folder) as session:
    print(f"{'first use of Matplotlib':26}{seconds(session, 'dim 1 savefig a.png'):.2f} s")
    for name, data in workloads().items():
        npz.write(Path(folder, "data.npz"), data)
        session.run("read data.npz")
        times = {
            ending: min(seconds(session, f"savefig a.{ending}") for _ in range(3))
            for ending in ("png", "pdf")
        }
        print(f"{name:26}" + "   ".join(f"{ending} {t:.2f} s" for ending, t in times.items()))

"""Measure the peak resident memory of on-file processing, on simulated files of 2 GiB.

Run `python -m benchmarks.on_file_memory [FOLDER]`; the folder needs 5 GiB of free space.
Each job is a process of its own. Its result is checked against NumPy on one line or plane.
"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from gifalike.data.axis import Axis
from gifalike.formats import gifa
from gifalike.formats.gifa_header import Description
from gifalike.formats.gifa_sections import write_sections

LIMIT_MB = 500

# The shape, then each job with the axis that it steps along and what it must do to a section.
JOBS = {
    (16384, 32768): [
        ("proc2d in out F2 'ft real'", 0, lambda row: np.fft.fft(row.view(complex))),
        ("proc2d in out F1 'ft real'", 1, lambda column: np.fft.fft(column.view(complex))),
    ],
    (512, 1024, 1024): [
        ("proc3d in out F1 'ft f2 real f2'", 0, lambda plane: np.fft.fft(plane.view(complex))),
        ("proc3d in out F3 'ft f2 real f2'", 2, lambda plane: np.fft.fft(plane.view(complex))),
    ],
}


def simulate(path, shape):
    noise = np.random.default_rng(1).normal(size=shape[1:])
    with gifa.created(path, Description(shape, (Axis(complex=True),) * len(shape))) as file:
        write_sections(file, 0, (np.roll(noise, number) for number in range(shape[0])))


def run(line, folder):
    """Return the seconds and the peak resident megabytes of one line."""
    start = time.perf_counter()
    child = subprocess.Popen([sys.executable, "-m", "gifalike", "-c", f"cd '{folder}'  {line}"])
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = status
    if status:
        sys.exit(f"failed: {line}")
    unit = 1 if sys.platform == "darwin" else 1024
    return time.perf_counter() - start, usage.ru_maxrss * unit / 1e6


def section(path, axis):
    with gifa.opened(path) as file:
        region = [slice(0, size) for size in file.layout.shape]
        region[axis] = slice(301, 302)
        return file.read(tuple(region)).squeeze()


def main():
    peaks = []
    with tempfile.TemporaryDirectory(dir=sys.argv[1] if sys.argv[1:] else None) as name:
        folder = Path(name)
        for shape, jobs in JOBS.items():
            simulate(folder / "in", shape)
            for line, axis, transform in jobs:
                seconds, megabytes = run(line, folder)
                wanted = np.sort(transform(section(folder / "in", axis)).real)
                found = np.sort(section(folder / "out", axis))
                np.testing.assert_allclose(found, wanted, atol=1e-5 * np.abs(wanted).max())
                (folder / "out").unlink()
                print(f"{shape}  {line}  {seconds:.0f} s  {megabytes:.0f} MB", flush=True)
                peaks.append(megabytes)
    sys.exit(max(peaks) >= LIMIT_MB)


if __name__ == "__main__":
    main()

"""Time `gifalike batch` on 1,000 simulated FIDs with one job and with two, in turn."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from gifalike import Session

MAKE = """\
for i = 1 to 1000
  dim 1 simu 6000 32k 2  1 900 0.3 0  0.5 4000 0.2 0  0.01 $i  write ('fid' // $i)
endfor"""
PROCESS = "read $_  em 1  chsize (% * 2)  ft  phase 10 20  real  bcorr 3  max  return $max[1]"


def seconds(folder: Path, jobs: int) -> float:
    files = [f"fid{number}" for number in range(1, 1001)]
    command = [sys.executable, "-m", "gifalike", "batch", "process.g", *files, f"--jobs={jobs}"]
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        Session(folder=folder).run(MAKE)
        (folder / "process.g").write_text(PROCESS)
        pairs = [(seconds(folder, 1), seconds(folder, 2)) for _ in range(3)]
    one, two = (statistics.median(times) for times in zip(*pairs, strict=True))
    ratio = statistics.median(a / b for a, b in pairs)
    print(f"one job {one:.1f} s, two jobs {two:.1f} s: {ratio:.2f} times as fast (target 1.6)")


if __name__ == "__main__":
    main()

"""Time the core commands at a usual size and at ten times that, and the memory of a 3D chain."""

import contextlib
import io
import time
import tracemalloc

from gifalike import Session

COMPLEX = "dim 2 itype 0 chsize {rows} 2048 zero addnoise 1 1 itype 3"
REAL = "dim 2 itype 0 chsize {rows} 2048 zero addnoise 1 1"
LONG = "dim 1 itype 0 chsize ({rows} * 256) zero addnoise 1 1"
WORK = [
    *((COMPLEX, line) for line in ("ft f12", "phase 9 9 f1", "em 1 1", "transpose", "modulus")),
    *((COMPLEX, line) for line in ("autophase 1", "rem_h2o", "dmxclean 16")),
    *((REAL, line) for line in ("hphase 9 9 f1", "bcorr 2 3 f2 9 900 2000 0", "bcorr 3 f2")),
    *((REAL, line) for line in ("smooth 5 5", "median 3 3 5")),
    *((LONG, line) for line in ("rft", "bcorr 3", "median 51 26", "itype 1 apsl")),
]
CHAIN = "sin 0 f123  ft f123  phase 9 9 f1  real f3  chsize % % (% * 2)  transpose f13  reverse f12"


def seconds(prepare: str, line: str, rows: int) -> float:
    session, times = Session(), []
    session.run(f"{prepare.format(rows=rows)} put data")
    for _ in range(3):
        start = time.process_time()
        with contextlib.redirect_stdout(io.StringIO()):
            session.run(f"get data {line}")
        times.append(time.process_time() - start)
    return min(times)


def main() -> None:
    for prepare, line in WORK:
        usual, large = (seconds(prepare, line, rows) for rows in (256, 2560))
        print(f"{line:28} {usual:7.3f} s {large:7.3f} s  x {large / usual:4.1f}")
    session = Session()
    session.run("zero")
    tracemalloc.start()
    session.run(f"dim 3 chsize 128 256 1024 one itype 7  {CHAIN}")
    peak = tracemalloc.get_traced_memory()[1] / (128 * 256 * 1024 * 8)
    print(f"a chain of steps on a 3D of 256 MiB peaks at {peak:.2f} times its size")


if __name__ == "__main__":
    main()

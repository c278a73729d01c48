"""Time the analyses of optical spectra at a usual size, and with ten times the points.

Usage: python -m benchmarks.analysis_speed [COMMAND...]
"""

import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from io import StringIO

from gifalike import Session

AMIDE = "simbands from=1550 to=1750 step={} positions=1645,1666 widths=22 areas=82,18 noise=0.017"
TRIPLET = (
    "simbands from=280 to=302 step={} shape=gaussian positions=280,290.2,291,291.8 "
    "widths=23.5,0.94,0.94,0.94 heights=0.5,0.008,0.01,0.01 noise=2e-5 seed=1"
)
SERIES = "simseries examples/synthetase.csv from=1595 to=1700 step={} noise=2e-5"
CURVE = "simbands from=0 to=6 step={} shape=gaussian positions=6 widths=4 noise=0.004 seed=1"

# The command, what makes its data for a given step, and the usual step.
WORKLOADS = [
    ("decompose", "simquench positions=330,340 ksv=0.1,3 noise_percent=0.3 step={}", 1),
    ("deconvolve 22", AMIDE, 1),
    ("deconvolve 22 method=lucy", AMIDE, 1),
    ("deconvolve 22 method=nnls", AMIDE, 1),
    ("bandfit 22", AMIDE, 1),
    ("exchange 12 1508 1550 growing=1485", "examples/deuteration  resample step={}", 1),
    ("narrow 0.94", TRIPLET, 0.04),
    ("trackbands 0.94 from=288.5 to=293.5 noise=2e-5", "examples/shifting resample step={}", 0.04),
    ("unfold", CURVE, 0.2),
    ("correlate async", SERIES, 0.25),
    ("delays", SERIES, 1),
    ("delays reference=mean", SERIES, 1),
]


def seconds(command, data):
    """Return the number of values, and the processor time that the command takes on them."""
    with Session() as session, redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        session.run(data)
        size, start = session._interpreter.engine.current.values.size, time.process_time()
        session.run(command)
        return size, time.process_time() - start


def main(names):
    for module in ("scipy.optimize", "scipy.signal"):  # loading is no part of a command's time
        import_module(module)
    for command, data, step in WORKLOADS:
        if not names or command.split()[0] in names:
            runs = (seconds(command, data.format(each)) for each in (step, step / 10))
            figures = "".join(f"{size:9,} values {taken:6.2f} s" for size, taken in runs)
            print(f"{command[:34]:34}{figures}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])

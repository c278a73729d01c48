"""Simulated spectra with known answers, and a way to run commands on them.

The shapes are written out here, apart from the code under test.
"""

from contextlib import redirect_stderr, redirect_stdout
from io import StringIO

import numpy as np

from gifalike import Session
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset

SIGMA_TO_WIDTH = 2.354820045


def spectrum(x, y, unit="", series=None, series_unit=""):
    axes = [Axis.of(x, unit)]
    if np.ndim(y) == 2:
        axes.insert(0, Axis() if series is None else Axis.of(series, series_unit))
    return Dataset(np.array(y, dtype=float), tuple(axes))


class Outcome:
    """The last result and the data after running commands on a data set."""

    def __init__(self, data, commands, kept=None):
        said = StringIO()
        with Session() as session, redirect_stdout(StringIO()), redirect_stderr(said):
            engine = session._interpreter.engine
            if kept is not None:
                engine.load(kept)
                session.run("put data")
            engine.load(data)
            session.run(commands)
            self.result, self.data = engine.result, engine.current
        self.values, self.notices = self.data.values, said.getvalue()

    def __getitem__(self, name):
        values = np.asarray(self.result[name])
        return values[0] if len(values) == 1 else values

    @property
    def warnings(self):
        return " / ".join(self.result.warnings)


run = Outcome


def rms(errors, axis=None):
    return np.sqrt(np.mean(np.square(errors), axis=axis))


def gauss(x, centre, sigma):
    return np.exp(-((x - centre) ** 2) / (2 * sigma**2))


def product(x, centre, width):
    """A Gaussian times a Lorentzian, of unit area."""
    z = (2 * (x - centre) / (1.479252 * width)) ** 2
    return 2.0**-z / (1 + z) / (1.11083 * width)


def noisy(y, deviation, seed, draws=None):
    shape = np.shape(y) if draws is None else (draws, *np.shape(y))
    return y + np.random.default_rng(seed).normal(0, deviation, shape)


# Table I of Thomas and Agard: the two positions, and the first band's per cent.
VIRUSES = {
    "fd": (1648, 1667, 92),
    "If1": (1651, 1667, 90),
    "IKe": (1652, 1670, 93),
    "Pf1": (1651, 1667, 100),
    "Xf": (1646, 1659, 71),
    "Pf3": (1645, 1666, 82),
    "hot": (1646, 1667, 40),
}
AMIDE_X = np.arange(1550.0, 1751)


def virus(name, width=22, draws=None, seed=1):
    """One noise-free amide I band, or a series of draws with 0.5 % noise."""
    first, second, share = VIRUSES[name]
    y = share * product(AMIDE_X, first, width) + (100 - share) * product(AMIDE_X, second, width)
    return spectrum(AMIDE_X, noisy(y, 0.005 * y.max(), seed, draws) if draws else y, "cm-1")


def areas_of(name):
    return "bandareas positions={},{}".format(*VIRUSES[name])


PURINE_X, HOURS = np.arange(1450.0, 1601), np.arange(0, 4.1, 0.5)
PURINE_AREAS = "exchange 12 1508 1550 method=areas windows=1496.5,1529,1529,1565"
PURINE_GLOBAL = "exchange 12 1508 1550 growing=1485"


def purine(width=12, seed=None, power=1.0):
    left = np.exp(-0.365 * HOURS)[:, None]
    areas = {1485: 0.5 * (1 - left), 1508: 0.5 * left, 1550: 1, 1580: 0.15}
    y = power * sum(area * product(PURINE_X, at, width) for at, area in areas.items())
    y = y if seed is None else noisy(y, 0.005 * y.max(), seed)
    return spectrum(PURINE_X, y, "cm-1", HOURS, "h")


UV_X = np.linspace(240, 310, 1751)
PHENYLALANINE = sum(
    height * gauss(UV_X, centre, sigma)
    for height, centre, sigma in [
        (0.03, 252.5, 1.2),
        (0.04, 258.7, 1.2),
        (0.03, 265, 1),
        (0.015, 268.8, 1),
    ]
)
PROTEIN = PHENYLALANINE + 0.65 * gauss(UV_X, 278, 11)

SCATTER_X = np.arange(240, 350.1, 0.5)
TURBID = 0.9 * gauss(SCATTER_X, 278, 9) + 0.1 * (280 / SCATTER_X) ** 4

MOLAR, RT = np.arange(31) * 0.2, 8.314462618e-3 * 298.15
_K = np.exp(12 * (MOLAR - 2.75) / RT)
TWO_STATES = ((1 - 0.01 * MOLAR) + (0.6 + 0.005 * MOLAR) * _K) / (1 + _K)
_K1, _K2 = np.exp(20 * (MOLAR - 2.5) / RT), np.exp(20 * (MOLAR - 3.8) / RT)
THREE_STATES = (1 + 0.75 * _K1 + 0.6 * _K1 * _K2) / (1 + _K1 + _K1 * _K2)

TRIPLET_X, TRIPLET = np.linspace(280, 302, 551), np.array([290.2, 291, 291.8])
TRIPLET_WIDTH = 0.4 * SIGMA_TO_WIDTH
TRACK = f"trackbands {TRIPLET_WIDTH} from=288.5 to=293.5 quality=617"


def triplet(shift=0.0, heights=(0.008, 0.01, 0.01)):
    bands = gauss(TRIPLET_X[:, None], TRIPLET + shift, 0.4) @ heights
    return bands + 0.5 * gauss(TRIPLET_X, 280, 10)

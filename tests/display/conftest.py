import numpy as np
import pytest
from matplotlib.figure import Figure

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset
from gifalike.plotting import style


@pytest.fixture
def load(gifa):
    """Load values on axes that run from 10 ppm down, unless others are given."""

    def load(values, *axes, **fields):
        values = np.array(values, dtype=float)
        spectral = Axis(width_hz=4000, frequency_mhz=400, domain="frequency")
        gifa.engine.load(Dataset(values, axes or (spectral,) * values.ndim, **fields))

    return load


@pytest.fixture
def figure_of(gifa, monkeypatch):
    """Run `savefig` with some options, and return its figure without rendering it."""

    def figure_of(options=""):
        figure = Figure()

        def rendered(draw, kind, dots):
            with style.house_style():
                draw(figure)
            return b""

        with monkeypatch.context() as patch:
            patch.setattr(style, "rendered", rendered)
            gifa(f"savefig unseen.png {options}")
        return figure

    return figure_of

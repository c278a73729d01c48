"""A fitted decay, above its residuals."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def draw_decay_fit(x: np.ndarray, measured: np.ndarray, fitted: np.ndarray, figure: Figure) -> None:
    top, bottom = figure.subplots(2, sharex=True, height_ratios=[3, 1])
    order = np.argsort(x)
    top.plot(x, measured, "o", label="measured")
    top.plot(x[order], fitted[order], label="fitted")
    top.set_ylabel("Signal")
    top.legend()
    bottom.axhline(0, color="0.6", linewidth=0.8)
    bottom.plot(x, measured - fitted, "o")
    bottom.set(xlabel="Value in TAB", ylabel="Residual")

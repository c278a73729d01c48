"""The settings of Gifa's display and of its plots."""

from dataclasses import dataclass


@dataclass
class Scaling:
    """The vertical scale of a trace, and the levels of a map."""

    scale: float = 1.0
    level: int = 8
    loga: float = 1.0
    sign: int = 0
    vheight: float = 0.3


@dataclass
class Screen:
    disp1d: int = 0
    disp2d: int = 0
    cdisp2d: int = 0
    disp3d: int = 0
    refmacro: int = 0
    refspectra: int = 1
    refpeaks: int = 0
    clear: int = 1
    color: int = 1
    bcolor: int = 8
    scolor: int = 2
    ccolor: int = 1
    axis: str = "F12"
    pattern: str = "+"


@dataclass
class Layout:
    """Where and how the plot commands draw. Lengths are in cm."""

    cx: float = 20.0
    cy: float = 20.0
    cz: float = 20.0
    offset: tuple[float, float] = (1.0, 1.0)
    rotate: int = 0
    plotter: str = "postscript"
    ruler_unit: str = "HZ"
    ruler_steps: tuple[float, float] = (100.0, 100.0)  # horizontal, vertical


@dataclass
class Stacking:
    stskip: int = 1
    stdy: float = 0.1
    stshift: float = 0.5
    stskew: float = 0.0


@dataclass
class Perspective:
    axes: tuple[int, ...] = (0,)
    alpha: float = 0.0
    beta: float = 0.0
    gama: float = 0.0
    scale3d: float = 0.5
    znot: float = 100.0
    offset: tuple[float, float, float] = (0.3, 0.3, 0.3)

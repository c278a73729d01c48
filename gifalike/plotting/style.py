"""The house style: type, colours, the labels and direction of axes, and saving a figure."""

from __future__ import annotations

import io
import math
import re
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np

from gifalike.data.axis import Axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

# The palette of Okabe and Ito, which stays distinct under every common colour blindness.
BLUE, VERMILION, GREEN, PURPLE = "#0072B2", "#D55E00", "#009E73", "#CC79A7"
ORANGE, SKY = "#E69F00", "#56B4E9"
INK, GREY = "#1A1A1A", "#8C8C8C"
COLOURS = (BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY)
POSITIVE, NEGATIVE = BLUE, VERMILION

SIZE_INCHES = (6.7, 4.2)  # two columns of a journal
DOTS_PER_INCH = 300

_SETTINGS: dict[str, Any] = {
    "text.parse_math": False,  # a $ or a backslash in a user's text is only text
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-4, 6),
    "lines.linewidth": 1.0,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "xtick.major.width": 0.7,
    "ytick.major.width": 0.7,
    "xtick.minor.width": 0.5,
    "ytick.minor.width": 0.5,
    "figure.figsize": SIZE_INCHES,
    "figure.constrained_layout.use": True,
    "agg.path.chunksize": 20000,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "ps.papersize": "figure",
    "svg.hashsalt": "gifalike",  # the same figure gives the same file
}

_UNITS = {"cm-1": "cm⁻¹", "1/cm": "cm⁻¹", "s-1": "s⁻¹", "1/s": "s⁻¹", "um": "µm", "m2/s": "m²/s"}
_MEASURED_IN = {"cm-1": "Wavenumber", "nm": "Wavelength", "s": "Time", "ppm": "Chemical shift"}
_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_NUCLEUS = re.compile(r"(\d+)([A-Z][a-z]?)")
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@contextmanager
def house_style() -> Iterator[None]:
    """Apply the style, whatever the user's own matplotlib settings. Save inside the block too.

    Mathtext is off: write symbols in Unicode, and call `plain_log_ticks` on a logarithmic axis.
    """
    import matplotlib as mpl
    import matplotlib.style
    from cycler import cycler

    settings = _SETTINGS | {"axes.prop_cycle": cycler(color=COLOURS)}
    with mpl.style.context(["default", settings]), quietly():
        yield


@contextmanager
def quietly() -> Iterator[None]:
    """Silence Matplotlib's remarks on looks, which a user can do nothing about."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from", UserWarning)
        warnings.filterwarnings("ignore", "constrained_layout not applied", UserWarning)
        yield


def drawn(draw: Callable[[Figure], None]) -> Figure:
    """Draw on an empty figure in the house style."""
    from matplotlib.figure import Figure

    with house_style():
        draw(figure := Figure())
        tidy(figure)
    return figure


def rendered(
    draw: Callable[[Figure], None],
    kind: str,
    dots_per_inch: float = DOTS_PER_INCH,
) -> bytes:
    """Draw on an empty figure in the house style, and return a file of a kind such as `png`."""
    from matplotlib import rc_context

    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
    # A TrueType font takes a second to embed in PostScript; journals want it, so .eps has it.
    with house_style(), rc_context({"ps.fonttype": 42 if kind == "eps" else 3}):
        figure, file = drawn(draw), io.BytesIO()
        figure.savefig(file, format=kind, dpi=dots_per_inch, metadata=undated.get(kind))
    if kind != "ps":
        return file.getvalue()
    # Without this, a PostScript viewer cuts the page down to upright Letter or A4.
    size = b"<< /PageSize [%.0f %.0f] >> setpagedevice\n" % tuple(72 * figure.get_size_inches())
    setup = b"%%EndProlog\n%%BeginSetup\n" + size + b"%%EndSetup\n"
    return file.getvalue().replace(b"%%EndProlog\n", setup, 1)


def tidy(figure: Figure) -> None:
    """Mend what any drawing may hold: control characters, and mathtext on logarithmic axes."""
    from matplotlib.text import Text
    from matplotlib.ticker import LogFormatterMathtext

    texts = list(figure.texts)
    for plot in figure.axes:
        for which, ruler in (("x", plot.xaxis), ("y", plot.yaxis)):
            if isinstance(ruler.get_major_formatter(), LogFormatterMathtext):
                plain_log_ticks(plot, which)
        texts += [plot.xaxis.label, plot.yaxis.label]
        texts += [child for child in plot.get_children() if isinstance(child, Text)]
        if legend := plot.get_legend():
            texts += legend.get_texts()
    for text in texts:
        text.set_text(printable(text.get_text()))


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def plain_log_ticks(plot: Axes, which: str = "x") -> None:
    """Label a logarithmic axis without mathtext."""
    from matplotlib.ticker import FuncFormatter

    ruler = plot.xaxis if which == "x" else plot.yaxis

    def minor(value: float, _: int) -> str:
        low, high = sorted(ruler.get_view_interval())
        leading = f"{abs(value):e}"[0]
        return _power_text(value) if high < 3 * low or (high < 30 * low and leading in "25") else ""

    ruler.set_major_formatter(FuncFormatter(lambda value, _: _power_text(value)))
    ruler.set_minor_formatter(FuncFormatter(minor))


def _power_text(value: float) -> str:
    if value == 0 or 1e-3 <= abs(value) < 1e5:
        return f"{value:.4g}" if abs(value) < 1e4 else f"{value:.0f}"
    digits, exponent = f"{value:.2e}".split("e")
    factor = {1.0: "", -1.0: "−"}.get(float(digits), f"{float(digits):g}×")
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def axis_title(label: str, unit: str) -> str:
    """Join what an axis measures and its unit.

    `13C` and `ppm` give `¹³C (ppm)`; no label and `cm-1` give `Wavenumber (cm⁻¹)`.
    """
    if nucleus := _NUCLEUS.fullmatch(label):
        label = nucleus[1].translate(_SUPERSCRIPTS) + nucleus[2]
        label += " time" * (unit == "s")
    elif re.match(r"[a-z]{4}", label):  # a word, not a symbol such as pH
        label = label[0].upper() + label[1:]
    label, unit = label or _MEASURED_IN.get(unit, ""), _UNITS.get(unit, unit)
    return f"{label} ({unit})" if label and unit else label or unit


def value_scale(quantity: str, largest: float) -> tuple[float, str]:
    """Return a power of ten to divide values by, and the title of their axis, which names it."""
    title = quantity or "Intensity"
    if not largest or 1e-3 <= largest < 1e5:
        return 1.0, title
    power = max(math.floor(math.log10(largest)), -300)
    return 10.0**power, f"{title} / 10{str(power).translate(_SUPERSCRIPTS)}"


def falls(label: str, unit: str) -> bool:
    """Whether custom has an axis fall to the right: ppm and infrared do, Raman shifts do not."""
    return unit == "ppm" or (unit == "cm-1" and "raman" not in label.lower())


def label_axis(plot: Axes, label: str, unit: str, which: str = "x") -> None:
    """Title the x or the y axis, and turn it the customary way. Call it after setting limits."""
    ruler = plot.xaxis if which == "x" else plot.yaxis
    ruler.set_label_text(axis_title(label, unit))
    ruler.set_inverted(falls(label, unit))


def label_data_axis(plot: Axes, axis: Axis, which: str = "x") -> None:
    """As `label_axis`, for an axis of a data set that is drawn against its coordinates."""
    label_axis(plot, axis.label, axis.coordinate_unit, which)


def series_colours(values: np.ndarray) -> ScalarMappable:
    """Map the values of a series to colours: use `.to_rgba(value)`, and `figure.colorbar` on it."""
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, Normalize

    # The yellow end of viridis is too pale for thin lines on white.
    colours = ListedColormap(colormaps["viridis"](np.linspace(0, 0.88, 256)))
    return ScalarMappable(Normalize(np.min(values), np.max(values)), colours)

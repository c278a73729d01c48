"""Simulating a NOESY from lists of shifts and intensities."""

from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import numpy as np

from gifalike.commands import require
from gifalike.commands.processing.simulation import add_line, lines_on
from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, check_shape
from gifalike.engine.engine import Engine
from gifalike.engine.zoom import Units
from gifalike.errors import GifaError, quoted
from gifalike.formats.shift_lists import Shift, read_intensities, read_shifts
from gifalike.language.arguments import Arguments
from gifalike.language.builtins.databases import open_store
from gifalike.language.registry import Origin, command
from gifalike.language.values import as_number, as_text
from gifalike.system.files import read_text, split_lines, write_text

_SHIFTS = "chems shifts HA ALA 1 4.3 20 y  HB ALA 1 1.4 20 n"
_DATABASE = "open list  fprint list 'PPM ala 1 ha 4.3 20'  close list  mkdbppm shifts list"


@command("chems FILE ATOM RESIDUE NUMBER PPM WIDTH MORE...", example=_SHIFTS)
def chems(engine: Engine, args: Arguments) -> None:
    """Add atoms to a shift file for `simunoe`. Unless MORE is n, six more arguments follow."""
    path = args.path()
    title, shifts = read_shifts(path) if path.exists() else ("atom res num    ppm    width", [])
    more = True
    while more:
        atom, residue, number = args.text("atom"), args.text("residue"), args.integer("number")
        new = Shift(atom, residue, number, args.real("shift"), args.real("width"))
        same = (place for place, shift in enumerate(shifts) if shift.number == number)
        shifts.insert(next(same, len(shifts)), new)
        more = not args.text("more atoms (y or n)", "n").lower().startswith("n")
    write_text(path, "\n".join([title, *map(Shift.line, shifts), ""]))


@command(
    "simunoe SHIFTS INTENSITIES LISTING LOW1 LOW2 HIGH1 HIGH2 SIZE1 SIZE2 DIAGONAL",
    example=f"{_SHIFTS}\n"
    "open noe  fprintf noe '\\n\\n\\n%34d\\n\\nHA    1 HB    1%20.3f' 600 0.1 *  close noe\n"
    "simunoe shifts noe listing 0 0 6 6 64 64 1",
)
def simunoe(engine: Engine, args: Arguments) -> None:
    """Simulate the FID of a NOESY between limits in ppm, and list its peaks in a new file.

    Diagonal peaks are multiplied by DIAGONAL. With a size of 0 only the list is made.
    """
    data = require.dim(engine, 2)
    shift_file, intensity_file = args.path("shift file"), args.path("intensity file")
    listing = args.path("listing")
    lows = np.array([args.real("lower limit on F1"), args.real("lower limit on F2")])
    highs = np.array([args.real("upper limit on F1"), args.real("upper limit on F2")])
    shape = [args.integer(f"size on F{n + 1}", size, low=0) for n, size in enumerate(data.shape)]
    diagonal = args.real("factor for the diagonal", 1, low=0)
    if (lows >= highs).any():
        raise GifaError("each lower limit must be below its upper limit")
    if listing.exists():
        raise GifaError(f"{listing} exists already")
    frequency, pairs = read_intensities(intensity_file)
    shifts = {(s.atom.upper(), s.number): s for s in read_shifts(shift_file)[1]}
    peaks = [
        (shifts[first], shifts[second], intensity * (diagonal if first == second else 1))
        for a, b, intensity in pairs
        if a in shifts and b in shifts
        for first, second in dict.fromkeys([(a, b), (b, a)])
        if lows[0] <= shifts[first].ppm <= highs[0] and lows[1] <= shifts[second].ppm <= highs[1]
    ]
    with engine.transaction():
        if all(shape):
            check_shape(shape)
            axes = tuple(
                Axis(
                    True, (high - low) * frequency, low * frequency, a.frequency_mhz, domain="time"
                )
                for low, high, a in zip(lows, highs, data.axes, strict=True)
            )
            require.whole_pairs(empty := Dataset(np.zeros(shape), axes))
            hertz = [[(p[:2][n].ppm - lows[n]) * frequency for p in peaks] for n in (0, 1)]
            rates = [[peak[:2][n].width for peak in peaks] for n in (0, 1)]
            fid = lines_on(empty, [peak[2] for peak in peaks], hertz, rates, (0, 0))
            engine.store(empty.with_values(fid))
        lines = (f"{a.line()}  {b.line()}  {intensity:.6g}\n" for a, b, intensity in peaks)
        write_text(listing, "".join(lines))


def _records(path: Path, tag: str, length: int) -> Iterator[list[str]]:
    """Yield, in upper case, the other words of each line that starts with the tag."""
    for count, line in enumerate(split_lines(read_text(path)), 1):
        words = line.upper().split()
        if words[:1] == [tag]:
            if len(words) <= length:
                raise GifaError(f"{path}, line {count}: {length} words must follow {tag}")
            yield words[1 : length + 1]


@command("mkdbppm DATABASE LIST", origin=Origin.MACRO, example=_DATABASE)
def mkdbppm(engine: Engine, args: Arguments) -> None:
    """Store the lines `PPM RESIDUE NUMBER ATOM SHIFT WIDTH` of a file for `SimSpect2D`."""
    store, records = args.path("database"), list(_records(args.path("list"), "PPM", 5))
    with closing(open_store(store)) as table:
        table.update(("-".join(words[:3]), "-".join(words[3:])) for words in records)


@command(
    "SimSpect2D DATABASE LIST sh_tppi|phase_modu sym|asym",
    origin=Origin.MACRO,
    example=f"{_DATABASE}\nopen noe  fprint noe 'INT ala 1 ha ala 1 ha 1'  close noe\n"
    "SimSpect2D shifts noe sh_tppi sym",
)
def simulate_spectrum(engine: Engine, args: Arguments) -> None:
    """Simulate a 2D FID from lines `INT RESIDUE NUMBER ATOM RESIDUE NUMBER ATOM AMPLITUDE`.

    The shifts come from `mkdbppm`. With `sym`, each cross peak is mirrored.
    """
    store, path = args.path("database"), args.path("list")
    hypercomplex = args.keyword("mode", ("sh_tppi", "phase_modu")) == "sh_tppi"
    mirrored = args.keyword("symmetry", ("sym", "asym")) == "sym"
    with closing(open_store(store, must_exist=True)) as table:
        entries = {key: as_text(value) for key, value in table.items()}

    def shift_and_width(words: list[str]) -> tuple[float, float]:
        if (key := "-".join(words)) not in entries:
            raise GifaError(f"the database has no atom {quoted(key)}")
        shift, _, width = entries[key].rpartition("-")
        return as_number(shift), as_number(width)

    with engine.transaction():
        engine.load(engine.buffer(2).with_values(np.zeros(engine.buffer(2).shape)))
        engine.state(Units).x = engine.state(Units).y = "PPM"
        for words in _records(path, "INT", 7):
            first, second = shift_and_width(words[:3]), shift_and_width(words[3:6])
            orders = [(first, second)] + [(second, first)] * (mirrored and first[0] != second[0])
            for f1, f2 in orders:
                positions, widths = zip(f1, f2, strict=True)
                add_line(engine, hypercomplex, as_number(words[6]), positions, widths, (0, 0))

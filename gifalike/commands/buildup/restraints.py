"""`restraints`: the distances of `buildup`, for a structure program."""

import math

from gifalike.commands.buildup import verdicts
from gifalike.data.pairs import Atom, atom_of, split_pair
from gifalike.engine.engine import Engine
from gifalike.errors import GifaError, listed, quoted
from gifalike.formats.restraints import LINE_BY_ENDING, Restraint
from gifalike.language.arguments import Arguments
from gifalike.language.registry import Origin, command
from gifalike.system.files import write_text

_CONTACT = 1.7  # Å; no two protons are closer


@command(
    "restraints FILE [margin=Å]",
    origin=Origin.NEW,
    example="simbuildup examples/protons.txt 600 5  buildup reference=HB2-HB3 distance=1.77  "
    "restraints noe.tbl",
)
def restraints(engine: Engine, args: Arguments) -> None:
    """Write the distances of `buildup` for XPLOR/CNS (.tbl) or CYANA (.upl, .lol).

    The limits lie two deviations and `margin=` (0.2 Å) from the distance. Doubtful pairs are left
    out. Curves must be named like ALA12.HA-GLY15.H; for .tbl, 12.HA-15.H or H1-H2 will do.
    """
    path = args.path()
    margin = args.options().real("margin", 0.2, low=0, high=10)
    if (line_of := LINE_BY_ENDING.get(path.suffix.lower())) is None:
        raise GifaError(f"the file's name must end in {listed(LINE_BY_ENDING)}")
    result = engine.result
    if result is None or result.command != "buildup":
        raise GifaError("the last analysis must be buildup")
    lines, left_out = [], 0
    columns = (result[name] for name in ("pair", "distance", "distance_error", "note"))
    for pair, *numbers, note in zip(*columns, strict=True):
        distance, error = map(float, numbers)
        if note in ("", verdicts.UNSEEN) and not math.isnan(distance):
            leeway = margin + (0 if math.isnan(error) else 2 * error)
            lower = max(distance - leeway, min(_CONTACT, distance))
            lines.append(line_of(Restraint(_atoms(str(pair)), distance, lower, distance + leeway)))
        elif note != verdicts.DIAGONAL:
            left_out += 1
    if not lines:
        hint = "" if "distance" in result.settings else "give buildup a reference, or use calibdi"
        raise GifaError("buildup found no distance that is beyond doubt", hint)
    write_text(path, "".join(f"{line}\n" for line in lines))
    engine.console.notice(f"restraints written: {len(lines)}; doubtful pairs left out: {left_out}")


def _atoms(pair: str) -> tuple[Atom, Atom]:
    one, other = map(atom_of, split_pair(pair) or ("", ""))
    if one is None or other is None:
        raise GifaError(
            f"the curve {quoted(pair)} does not name two protons",
            hint="title the columns like ALA12.HA-GLY15.H or H1-H2",
        )
    return one, other

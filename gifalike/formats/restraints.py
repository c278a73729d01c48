"""Distance restraints, as XPLOR/CNS and CYANA read them."""

from collections.abc import Callable
from typing import NamedTuple

from gifalike.data.pairs import Atom
from gifalike.errors import GifaError


class Restraint(NamedTuple):
    """Distances are in Å."""

    atoms: tuple[Atom, Atom]
    distance: float
    lower: float
    upper: float


def _selection(atom: Atom) -> str:
    name = atom.name.replace('"', "''")
    terms = {"segid": atom.chain and f'"{atom.chain}"', "resid": atom.residue, "name": name}
    return "(" + " and ".join(f"{key} {value}" for key, value in terms.items() if value) + ")"


def _xplor_line(restraint: Restraint) -> str:
    atoms, distance, lower, upper = restraint
    limits = f"{distance:.2f} {distance - lower:.2f} {upper - distance:.2f}"
    return f"assign {_selection(atoms[0])} {_selection(atoms[1])} {limits}"


def _cyana_atom(atom: Atom) -> str:
    if not (atom.residue and atom.kind) or atom.chain:
        raise GifaError(
            f"CYANA needs a residue's name and number and no chain, and a proton is named {atom}",
            hint="name the pairs like ALA12.HA-GLY15.H, or write a .tbl file",
        )
    return f"{atom.residue:>4} {atom.kind.upper():<4} {atom.name.upper():<5}"


def _cyana_line(atoms: tuple[Atom, Atom], limit: float) -> str:
    return f"{_cyana_atom(atoms[0])} {_cyana_atom(atoms[1])} {limit:7.2f}"


LINE_BY_ENDING: dict[str, Callable[[Restraint], str]] = {
    ".tbl": _xplor_line,
    ".upl": lambda restraint: _cyana_line(restraint.atoms, restraint.upper),
    ".lol": lambda restraint: _cyana_line(restraint.atoms, restraint.lower),
}

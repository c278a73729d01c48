"""The coordinates of protons, from a PDB file, an XYZ file or a table."""

from pathlib import Path

import numpy as np

from gifalike.data.pairs import Atom
from gifalike.errors import GifaError, quoted
from gifalike.formats.named_rows import check_distinct, named_rows
from gifalike.system.files import read_text, split_lines

_WATERS = {"HOH", "WAT", "DOD", "TIP", "SOL"}
_RECORDS = ("ATOM  ", "HETATM")


def read_protons(path: Path) -> tuple[list[str], np.ndarray]:
    """Return the name of each proton, and a row of x, y and z in Å for each."""
    text = read_text(path)
    lines = split_lines(text)
    if any(line.startswith("_atom_site.") for line in lines):
        raise GifaError(f"{path.name} is an mmCIF file", "save the structure in PDB format")
    if any(line.startswith(_RECORDS) and len(line) > 30 and "." in line for line in lines):
        names, places = _from_pdb(lines, path)
    elif lines and lines[0].strip().isdecimal():
        names, places = _from_xyz(lines, path)
    else:
        return named_rows(text, path, ["x", "y", "z"])
    if not names:
        raise GifaError(f"{path.name} has no hydrogens", "add them with a modelling program")
    check_distinct(names, path)
    return names, np.array(places)


def _place(fields: list[str], line: str, path: Path) -> list[float]:
    try:
        x, y, z = map(float, fields)
    except ValueError:
        raise GifaError(f"{path.name} has an atom with no place: {quoted(line)}") from None
    return [x, y, z]


def _from_pdb(lines: list[str], path: Path) -> tuple[list[str], list[list[float]]]:
    """Take the first model, and the first of each atom's alternative places. Leave out water."""
    found: dict[Atom, list[float]] = {}
    for line in lines:
        if line.startswith("ENDMDL"):
            break
        if not line.startswith(_RECORDS):
            continue
        place = _place([line[30:38], line[38:46], line[46:54] * (len(line) >= 54)], line, path)
        name, kind = line[12:16].strip(), line[17:20].strip()
        element = line[76:78].strip() or name.lstrip("0123456789")[:1]
        if element.upper() != "H" or kind in _WATERS:
            continue
        atom = Atom(name, line[22:27].strip(), kind, line[21].strip() or line[72:76].strip())
        if atom in found and line[16] == " ":
            raise GifaError(f"{path.name} has two atoms named {atom}")
        found.setdefault(atom, place)
    one_chain = len({atom.chain for atom in found}) == 1
    names = [str(atom._replace(chain="") if one_chain else atom) for atom in found]
    return names, list(found.values())


def _from_xyz(lines: list[str], path: Path) -> tuple[list[str], list[list[float]]]:
    """Name each hydrogen after its number among all the atoms."""
    count = int(lines[0][:100])
    atoms = [line.split() for line in lines[2 : 2 + count] if line.strip()]
    if len(atoms) < count:
        raise GifaError(f"{path.name} announces {count} atoms, and has {len(atoms)}")
    found = {
        f"H{number}": _place(fields[1:4], " ".join(fields), path)
        for number, fields in enumerate(atoms, 1)
        if fields[0].upper() in ("H", "1")
    }
    return list(found), list(found.values())

"""JCAMP-DX: optical spectra, NMR spectra and FIDs, in every encoding of the standard."""

from gifalike.formats.jcamp.reader import read, recognises
from gifalike.formats.jcamp.writer import lacks, write

ENDINGS = (".jdx", ".dx", ".jcamp")

__all__ = ["ENDINGS", "lacks", "read", "recognises", "write"]

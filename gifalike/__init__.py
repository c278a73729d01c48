"""A command language for NMR and optical spectra that runs Gifa macros."""

from gifalike.errors import GifaError
from gifalike.session import Session

__all__ = ["GifaError", "Session"]
__version__ = "1.0.0"

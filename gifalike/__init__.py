"""A command language for NMR and optical spectra that runs Gifa macros."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command
from gifalike.session import Session

if TYPE_CHECKING:
    from gifalike.data.axis import Axis
    from gifalike.engine.engine import Engine

__all__ = ["Arguments", "Axis", "Engine", "GifaError", "Session", "command"]
__version__ = "1.0.0"

# These need NumPy, which the command line should not wait for until it is used.
_ON_FIRST_USE = {"Axis": "gifalike.data.axis", "Engine": "gifalike.engine.engine"}


def __getattr__(name: str) -> Any:
    if name not in _ON_FIRST_USE:
        raise AttributeError(f"module 'gifalike' has no attribute '{name}'")
    return getattr(import_module(_ON_FIRST_USE[name]), name)


def load_ipython_extension(shell: Any) -> None:
    """Add the cell magic `%%gifa`, for `%load_ext gifalike`."""
    import_module("gifalike.frontends.notebook").register(shell)

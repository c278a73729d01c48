"""Changing the entries of a peak table."""

from gifalike.commands.peaks.table import store_peaks
from gifalike.engine.engine import Engine
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command


@command("pkclear", example="pkclear")
def pkclear(engine: Engine, args: Arguments) -> None:
    """Empty the peak table of the current dim."""
    store_peaks(engine, ())

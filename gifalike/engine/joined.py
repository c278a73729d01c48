"""The open files, and what is known of the joined one."""

from dataclasses import dataclass, field
from pathlib import Path

from gifalike.data.axis import Axis
from gifalike.formats.gifa import GifaFile
from gifalike.formats.gifa_blocks import Layout
from gifalike.formats.gifa_header import Description, Header


@dataclass
class Joined:
    """No stream stays open: each change is on disk at once, so nothing can be left unsaved."""

    open_files: dict[Path, str] = field(default_factory=dict)  # each with the name it was given
    path: Path | None = None
    name: str = "no_name"
    description: Description = field(default_factory=Description)  # as at the last `join`
    layout: Layout | None = None
    header: Header | None = None  # as last seen, to notice that the file was replaced
    key_value: str = ""  # `$c_header`
    last_plane: int = 1

    @property
    def joined(self) -> bool:
        return self.path is not None

    @property
    def shape(self) -> tuple[int, ...]:
        return self.description.shape

    @property
    def axes(self) -> tuple[Axis, ...]:
        return self.description.axes

    def take(self, file: GifaFile) -> None:
        """Load the `$c_` contexts from a file's header."""
        self.description, self.layout, self.header = file.description, file.layout, file.header

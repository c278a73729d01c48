"""The text files that macros have open."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from gifalike.errors import GifaError
from gifalike.system.files import encoding_of

_LINE = re.compile(r"[^\r\n]*(?:\r\n|\r|\n)|[^\r\n]+")
_CONTROL = re.compile(r"[\x00-\x1f]")


class TextFile:
    """A file with one position, for reading and for writing.

    No handle is held, so what is written is on disk at once for the shell and for macro calls.
    """

    def __init__(self, path: Path, writable: bool) -> None:
        self.path = path
        self.writable = writable
        self.at_end = False
        self._encoding = "utf-8"
        self._lines: list[str] | None = None  # with their line ends; read on first use
        self._lines_read = 0
        self._writing = False

    def read_line(self) -> str:
        if self._lines is None:
            content = self.path.read_bytes()
            self._encoding = encoding_of(content)
            self._lines = _LINE.findall(content.decode(self._encoding, errors="replace"))
        if self._lines_read == len(self._lines):
            self.at_end = True
            return ""
        line = self._lines[self._lines_read].removeprefix("\ufeff")
        self._lines_read += 1
        return _CONTROL.sub(" ", line).rstrip(" ")

    def write_line(self, text: str) -> None:
        """Write a line at the position, and cut off what follows."""
        if not self.writable:
            raise GifaError(f"{self.path} was opened with open_read", "use open to write to it")
        kept = "" if self._writing else "".join((self._lines or [])[: self._lines_read])
        line = f"\n{text}\n" if kept and kept[-1] not in "\r\n" else f"{text}\n"
        try:
            content = line.encode(self._encoding, errors="surrogateescape")
        except UnicodeEncodeError:
            raise GifaError(f"{self.path} is in {self._encoding}, which cannot hold it") from None
        with self.path.open("ab") as file:
            if not self._writing and self.path.is_file():
                file.truncate(len(kept.encode(self._encoding)))
            file.write(content)
        self._lines, self._lines_read, self._writing = [], 0, True


@dataclass
class TextFiles:
    """The open files, known by their real paths."""

    _files: dict[Path, TextFile] = field(default_factory=dict)

    def copy(self) -> "TextFiles":
        return TextFiles(dict(self._files))

    def __getitem__(self, path: Path) -> TextFile:
        if file := self._files.get(path) or self._files.get(path.resolve()):
            return file
        raise GifaError(f"{path} is not open", hint="open it first, with open or open_read")

    def open(self, path: Path, writable: bool) -> None:
        path.open("ab" if writable and not path.exists() else "rb").close()
        self._files[path.resolve()] = TextFile(path.resolve(), writable)

    def close(self, path: Path) -> None:
        del self._files[self[path].path]

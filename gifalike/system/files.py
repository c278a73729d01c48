"""Reading text as people save it, and writing files without ever leaving half of one."""

import codecs
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from gifalike.errors import GifaError

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LINE_END = re.compile(r"\r\n|\r|\n")


def encoding_of(content: bytes) -> str:
    """Name the encoding of a text file: by its mark, else UTF-8 if it fits, else Western."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:4096]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) * 0.4 and min(even, odd) < len(start) * 0.05:
        return "utf-16-be" if even > odd else "utf-16-le"
    for encoding in ("utf-8", "cp1252"):
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return "latin-1"


def decode(content: bytes) -> str:
    """Return the text of a file, whatever its encoding, without a byte-order mark."""
    return content.decode(encoding_of(content), errors="replace").removeprefix("\ufeff")


def read_text(path: Path) -> str:
    return decode(path.read_bytes())


def as_on_disk(path: Path) -> Path:
    """Spell in Latin-1 the parts of a path that exist only so, as they do in old archives."""
    found = Path()
    for part in path.parts:
        with suppress(UnicodeError):
            old = found / os.fsdecode(part.encode("latin-1"))
            if not os.path.lexists(found / part) and os.path.lexists(old):
                part = old.name
        found /= part
    return found


def split_lines(text: str) -> list[str]:
    """Split at Unix, Windows and old Mac line ends only, unlike `str.splitlines`."""
    lines = _LINE_END.split(text)
    return lines if lines[-1] else lines[:-1]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to write to, which takes the place of `path` only on success."""
    if path.is_dir():
        raise GifaError(f"cannot write {path}: it is a folder")
    if path.exists() and not path.is_file():  # a device or a pipe cannot be replaced
        yield path
        return
    target = path.resolve()
    if not target.parent.is_dir():
        raise GifaError(f"cannot write {path}: there is no folder {target.parent}")
    if target.exists() and not os.access(target, os.W_OK):
        raise GifaError(f"cannot write {path}: it is read-only")
    temporary = target.with_name(f".{os.urandom(6).hex()}.part{target.suffix[:16]}")
    try:
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written)  # a full disk may only show now
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        temporary.replace(target)
    except OSError as error:
        raise GifaError(f"cannot write {path}: {_reason(error)}") from error
    finally:
        temporary.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    with replacing(path) as temporary:
        # A file name that is not in the system's encoding keeps its bytes.
        temporary.write_text(text, encoding="utf-8", errors="surrogateescape", newline="")


def describe_failure(error: OSError) -> str:
    """Word an error of the operating system for a user."""
    return f"{error.filename}: {_reason(error)}" if error.filename else _reason(error)


def _reason(error: OSError) -> str:
    return (error.strerror or str(error)).lower()

"""The record of a batch, from which it can be resumed.

One JSON object a line: first the format and a digest of the macro, then an outcome for each file.
"""

import hashlib
import json
from dataclasses import asdict
from pathlib import Path

from gifalike.errors import GifaError
from gifalike.frontends.batch.job import Outcome
from gifalike.system.files import write_text

FORMAT, VERSION = "gifalike-batch", 1


class Journal:
    def __init__(self, path: Path, macro_text: str) -> None:
        self.path = path
        self._digest = hashlib.sha256(macro_text.encode(errors="replace")).hexdigest()

    def start(self, files: list[str], resume: bool) -> dict[str, Outcome]:
        """Begin the record. On resuming, return the files that succeeded and have not changed."""
        records = self._earlier_records() if resume and self.path.exists() else []
        records = [r for r in records if not r["error"] and r["stamp"] == _stamp(r["file"])]
        heading = {"format": FORMAT, "version": VERSION, "macro": self._digest}
        write_text(self.path, "".join(json.dumps(line) + "\n" for line in (heading, *records)))
        wanted = set(files)
        return {
            r["file"]: Outcome(r["file"], r["error"], r["warnings"], r["rows"])
            for r in records
            if r["file"] in wanted
        }

    def _earlier_records(self) -> list[dict]:
        # What follows the last line end was cut off by a crash.
        lines = self.path.read_text(encoding="utf-8", errors="replace").split("\n")[:-1]
        try:
            heading, *records = map(json.loads, lines)
            known = heading["format"] == FORMAT and heading["version"] <= VERSION
            known = known and all(set(r) >= {"file", "error", "stamp", "rows"} for r in records)
        except (ValueError, KeyError, TypeError):
            known = False
        if not known:
            raise GifaError(f"{self.path} is not the record of a batch that can be resumed")
        if heading["macro"] != self._digest:
            raise GifaError("the macro has changed since that batch", "run it without --resume")
        return records

    def add(self, outcome: Outcome) -> None:
        with self.path.open("a", encoding="utf-8") as file:
            print(json.dumps(asdict(outcome) | {"stamp": _stamp(outcome.file)}), file=file)


def _stamp(file: str) -> list[int]:
    """Return the size and the time of change of a file; a macro may add files to a folder."""
    try:
        status = Path(file).stat()
    except OSError:
        return []
    return [] if Path(file).is_dir() else [status.st_size, status.st_mtime_ns]

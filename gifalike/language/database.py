"""An array that lives in an SQLite file."""

from __future__ import annotations

import os
import re
import sqlite3
from collections.abc import Iterator, MutableMapping
from pathlib import Path

from gifalike.errors import GifaError
from gifalike.language.values import Value, as_text

FORMAT_VERSION = 1
_LONE_BYTE = re.compile("[\udc80-\udcff]")  # of a file name in Latin-1, which SQLite refuses
_APPLICATION_ID = int.from_bytes(b"Gifa")


def database_file(store: Path) -> Path:
    return store.with_name(f"{store.name}.sqlite")


class Database(MutableMapping[str, Value]):
    """The entries of the store FILE, kept in FILE.sqlite. Each change is saved at once."""

    def __init__(self, store: Path) -> None:
        self._file = database_file(store)
        read_only = self._file.exists() and not os.access(self._file, os.W_OK)
        try:
            self._connection = sqlite3.connect(
                f"{self._file.as_uri()}?mode={'ro' if read_only else 'rwc'}",
                uri=True,
                isolation_level=None,
                check_same_thread=False,
            )
        except sqlite3.Error as error:
            raise GifaError(f"cannot open {self._file}: {error}") from error
        try:
            self._prepare()
        except GifaError:
            self.close()
            raise

    def _prepare(self) -> None:
        self._rows("PRAGMA synchronous = OFF")  # macros set entries by the thousand
        if not self._rows("SELECT 1 FROM sqlite_master"):
            self._rows("BEGIN")
            self._rows("CREATE TABLE IF NOT EXISTS entries (key TEXT PRIMARY KEY, value TEXT)")
            self._rows(f"PRAGMA application_id = {_APPLICATION_ID}")
            self._rows(f"PRAGMA user_version = {FORMAT_VERSION}")
            self._rows("COMMIT")
        if self._rows("PRAGMA application_id") != [(_APPLICATION_ID,)]:
            raise GifaError(f"{self._file} is the database of another program")
        if self._rows("PRAGMA user_version")[0][0] > FORMAT_VERSION:
            raise GifaError(f"{self._file} was written by a newer gifalike")

    def _rows(self, statement: str, *parameters: str) -> list[tuple]:
        try:
            texts = [_LONE_BYTE.sub(lambda byte: chr(ord(byte[0]) & 0xFF), t) for t in parameters]
            return self._connection.execute(statement, texts).fetchall()
        except sqlite3.Error as error:
            raise GifaError(f"{self._file}: {error}") from error

    def __getitem__(self, key: str) -> Value:
        if rows := self._rows("SELECT value FROM entries WHERE key = ?", key):
            return rows[0][0]
        raise KeyError(key)

    def __setitem__(self, key: str, value: Value) -> None:
        self._rows("INSERT OR REPLACE INTO entries VALUES (?, ?)", key, as_text(value))

    def __delitem__(self, key: str) -> None:
        self._rows("DELETE FROM entries WHERE key = ?", key)

    def __iter__(self) -> Iterator[str]:
        return (key for (key,) in self._rows("SELECT key FROM entries ORDER BY key"))

    def __len__(self) -> int:
        return self._rows("SELECT count(*) FROM entries")[0][0]

    def close(self) -> None:
        self._connection.close()

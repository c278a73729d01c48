"""Variables and arrays, in their scopes. Names are in lower case and keys in upper case."""

from __future__ import annotations

from collections.abc import MutableMapping

from gifalike.errors import GifaError
from gifalike.language.values import Value

Table = MutableMapping[str, Value]


class Scope:
    """The variables of one macro call, or the global ones.

    An array is a dict, or a database that is bound to the name.
    """

    def __init__(self) -> None:
        self.scalars: dict[str, Value] = {}
        self.arrays: dict[str, Table] = {}

    def table(self, name: str, key: str | None) -> Table:
        """Return the table that holds the variable, or would."""
        return self.scalars if key is None else self.arrays.get(name, {})

    def assign(self, name: str, key: str | None, value: Value) -> None:
        if key is None:
            self.scalars[name] = value
        else:
            self.arrays.setdefault(name, {})[key] = value

    def is_database(self, name: str) -> bool:
        return name in self.arrays and not isinstance(self.arrays[name], dict)


class Variables:
    """What one macro call sees: its own variables in front of the global ones.

    `key` is None for a plain variable.
    """

    def __init__(self, own: Scope, shared: Scope) -> None:
        self.own = own
        self.shared = shared
        self._successors: dict[str, dict[str, str]] = {}

    def get(self, name: str, key: str | None = None) -> Value | None:
        if key is None:
            value = self.own.scalars.get(name)
            return self.shared.scalars.get(name) if value is None else value
        value = self.own.table(name, key).get(key)
        return self.shared.table(name, key).get(key) if value is None else value

    def assign(self, name: str, key: str | None, value: Value) -> None:
        """Set the local if there is one, else the global if there is one, else a new local."""
        slot = name if key is None else key
        is_global = slot not in self.own.table(name, key) and (
            (key is not None and self.shared.is_database(name))
            or slot in self.shared.table(name, key)
        )
        (self.shared if is_global else self.own).assign(name, key, value)

    def remove(self, name: str, key: str | None) -> None:
        slot = name if key is None else key
        for scope in (self.own, self.shared):
            if slot in (table := scope.table(name, key)):
                del table[slot]
                return
        raise GifaError(f"there is no variable {spelled(name, key)}")

    def entries(self, name: str) -> dict[str, Value]:
        """Return a copy of the visible entries of an array."""
        shared, own = self.shared.arrays.get(name, {}), self.own.arrays.get(name, {})
        return dict(shared.items()) | dict(own.items())

    def has_array(self, name: str) -> bool:
        return self.shared.is_database(name) or any(
            scope.arrays.get(name) for scope in (self.own, self.shared)
        )

    def require_array(self, name: str) -> None:
        if not self.has_array(name):
            raise GifaError(
                f"there is no array {name}[]", f"exist('{name}[]') tells whether it has entries"
            )

    def key_after(self, name: str, key: str) -> str:
        """Return the next key of an array; the empty key stands before and after all."""
        following = self._successors.get(name, {}).get(key) if key else None
        if not following or self.get(name, following) is None or self.get(name, key) is None:
            keys = list(self.entries(name))
            self._successors[name] = dict(zip(["", *keys], [*keys, ""], strict=True))
            following = self._successors[name].get(key)
        if following is None:
            raise GifaError(f"there is no entry {spelled(name, key)}")
        return following


def spelled(name: str, key: str | None) -> str:
    return name if key is None else f"{name}[{key}]"

"""The forms and menus that macros have built."""

from typing import NamedTuple

from gifalike.language.variables import Scope


class Item(NamedTuple):
    """One row of a form: a message, a field or a button."""

    label: str
    kind: str
    variable: str = ""
    default: str = ""
    choices: tuple[str, ...] = ()
    limits: tuple[float, float] | None = None
    commands: str = ""


class Form(NamedTuple):
    title: str
    callback: str
    items: list[Item]
    scope: Scope


class Widgets:
    def __init__(self) -> None:
        self.forms: dict[int, Form] = {}  # open ones, by the number that `$widget` gives
        self.forms_made = 0
        self.menus: dict[str, dict[str, str]] = {}  # the commands of each entry of each menu
        self.pulldown = 0

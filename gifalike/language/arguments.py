"""How a command takes its arguments."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar, overload

from gifalike.errors import GifaError, did_you_mean, listed, quoted
from gifalike.language.frame import Default, Frame
from gifalike.language.registry import Command, Origin
from gifalike.language.values import Value, as_text, read_number

Fallback = TypeVar("Fallback")
Choice = TypeVar("Choice", bound=str)

_NEW = Origin.NEW  # reading a member of an enum is slow
_DECIMAL_COMMA = re.compile(r" *[-+]?\d+,\d")
_OPTION = re.compile(r"([A-Za-z]\w*)=")


class Arguments:
    """The words after a command, pulled one at a time.

    `what` names the argument in questions and errors. `default` is what `%` stands for; with
    none, `%` is refused.
    """

    __slots__ = ("command", "frame", "interpreter")

    def __init__(self, frame: Frame, command: Command) -> None:
        self.frame = frame
        self.command = command
        self.interpreter = frame.interpreter

    def value(self, what: str, default: Default = None) -> Value:
        return self.frame.pull(what, default)

    def text(self, what: str, default: Default = None) -> str:
        return as_text(self.frame.pull(what, default))

    def real(
        self,
        what: str,
        default: float | None = None,
        *,
        low: float | None = None,
        high: float | None = None,
    ) -> float:
        """Pull a number, which must lie within the limits given, both included."""
        frame = self.frame
        word = frame.line.found.get(frame.position)
        if self.command.origin is _NEW:  # no old macro leans on the quirks of its numbers
            number = plain_number(what, frame.pull(what, default))
        elif word and word.number is not None and not frame.all_defaults:  # the usual case, quickly
            number, frame.position = word.number, word.end
        else:
            number = _number(what, value := frame.pull(what, default))
            if isinstance(value, str) and _DECIMAL_COMMA.match(value):
                self.interpreter.engine.console.warn(
                    f"as in Gifa a comma ends a number, so {quoted(value)} is {number:g}"
                )
        return number if low is None and high is None else _within(what, number, low, high)

    def positive(self, what: str, default: float | None = None) -> float:
        return _positive(what, self.real(what, default))

    def integer(
        self,
        what: str,
        default: float | None = None,
        *,
        low: int | None = None,
        high: int | None = None,
    ) -> int:
        """Pull a number and drop its fraction."""
        number = int(self.real(what, default))
        return number if low is None and high is None else int(_within(what, number, low, high))

    def choice(self, what: str, allowed: Sequence[int], default: int | None = None) -> int:
        """Pull an integer that must be one of a few."""
        number = int(self.real(what, default))
        if number not in allowed:
            raise GifaError(f"the {what} must be {listed(allowed)}, not {number:g}")
        return number

    def keyword(self, what: str, allowed: Sequence[Choice], default: str | None = None) -> Choice:
        """Pull one of some words, in any case, or the start of one. `%` is the first."""
        return _keyword(what, self.text(what, default or allowed[0]), allowed)

    def yes(self, what: str) -> bool:
        return self.keyword(what, ("yes", "no", "cancel")) == "yes"

    def path(self, what: str = "file", default: str | None = None) -> Path:
        """Pull a file name, and return it relative to the session's current folder."""
        return self.interpreter.resolve(self.text(what, default))

    def until_star(self, what: str) -> list[Value]:
        """Pull a list that ends with `*`."""
        items = []
        while (item := self.frame.pull(f"{what} (* ends the list)", "*")) != "*":
            items.append(item)
        return items

    def more(self) -> bool:
        """Whether a word is left on the line; it may be the next command."""
        return self.frame.has_words()

    def next_bare(self) -> str:
        """Return the next word, without taking it, if it is a bare one; else an empty string."""
        word = None if self.frame.all_defaults else self.frame.peek()
        return word.text if word and word.keyword else ""

    def expect(self, *keywords: str) -> str:
        """Pull a word that is part of the command's form, such as the `to` of a loop."""
        word = self.text(listed(keywords), keywords[0])
        if word.lower() not in keywords:
            raise GifaError(
                f"{listed(keywords)} is due, not {quoted(word)}", f"write {self.command.usage}"
            )
        return word.lower()

    def options(self) -> Options:
        """Pull the `name=value` words that follow. The usage says which names there are."""
        frame, given = self.frame, {}
        frame.all_defaults = False
        while (word := frame.peek()) and (found := _OPTION.match(word.keyword)):
            name, known = found[1], self.command.options
            if name not in known:
                frame.blame(word)
                hint = did_you_mean(name, known) or f"write {self.command.usage}"
                raise GifaError(f"there is no option {name}=", hint)
            if name in given:
                raise GifaError(f"the option {name}= is given twice")
            if word.keyword == found[0]:
                raise GifaError(f"the option {name}= has no value", "leave no blank after the =")
            frame.position = word.start + found.end()
            given[name] = frame.pull(name, "%")
        return Options({name: value for name, value in given.items() if value != "%"})


class Options:
    """The options that were given. Each method returns `default` for one that was not."""

    def __init__(self, given: dict[str, Value]) -> None:
        self.given = given

    def __contains__(self, name: str) -> bool:
        return name in self.given

    def text(self, name: str, default: Fallback) -> str | Fallback:
        return as_text(self.given[name]) if name in self else default

    def real(
        self, name: str, default: Fallback, *, low: float | None = None, high: float | None = None
    ) -> float | Fallback:
        if name not in self:
            return default
        what = f"option {name}"
        return _within(what, plain_number(what, self.given[name]), low, high)

    def positive(self, name: str, default: Fallback) -> float | Fallback:
        return _positive(f"option {name}", self.real(name, 0.0)) if name in self else default

    def integer(
        self, name: str, default: Fallback, *, low: int | None = None, high: int | None = None
    ) -> int | Fallback:
        if name not in self:
            return default
        what = f"option {name}"
        number = _within(what, plain_number(what, self.given[name], is_count=True), low, high)
        if not number.is_integer():
            raise GifaError(f"the option {name} must be a whole number, not {number:g}")
        return int(number)

    def reals(self, name: str) -> list[float]:
        """Return a list of numbers with commas or blanks between them; empty if not given."""
        words = self.text(name, "").replace(",", " ").split()
        return [plain_number(f"option {name}", word) for word in words]

    @overload
    def keyword(self, name: str, allowed: Sequence[Choice]) -> Choice: ...
    @overload
    def keyword(self, name: str, allowed: Sequence[Choice], default: None) -> Choice | None: ...
    @overload
    def keyword(self, name: str, allowed: Sequence[Choice], default: Choice) -> Choice: ...
    def keyword(self, name: str, allowed: Sequence[str], default: str | None = "") -> str | None:
        """Return one of some words, which must be given in full; by default the first."""
        if name not in self:
            return allowed[0] if default == "" else default
        return _keyword(f"option {name}", self.text(name, ""), allowed, whole=True)

    def yes(self, name: str, default: bool) -> bool:
        return self.keyword(name, ("yes", "no"), "yes" if default else "no") == "yes"


def _number(what: str, value: Value) -> float:
    number = read_number(value) if isinstance(value, str) else value
    if number is None:
        raise GifaError(f"the {what} must be a number, not {quoted(as_text(value))}")
    return number


def plain_number(what: str, value: Value, *, is_count: bool = False) -> float:
    """Refuse what Gifa's commands misread: to them `0,5` is 0, and `298K` is 298 times 1024."""
    number = _number(what, value)
    text = value.strip() if isinstance(value, str) else ""
    if "," in text or " " in text or (text[-1:] in ("k", "K") and not is_count):
        raise GifaError(
            f"the {what} takes one number, with a decimal point and no unit, not {quoted(text)}"
        )
    return number


def _within(what: str, number: float, low: float | None, high: float | None) -> float:
    if (low is None or number >= low) and (high is None or number <= high):
        return number
    if low is not None and high is not None:
        allowed = f"from {low:.10g} to {high:.10g}"
    else:
        allowed = f"at least {low:.10g}" if high is None else f"at most {high:.10g}"
    raise GifaError(f"the {what} must be {allowed}, not {number:.10g}")


def _positive(what: str, number: float) -> float:
    if number <= 0:
        raise GifaError(f"the {what} must be above 0, not {number:g}")
    return number


def _keyword(what: str, word: str, allowed: Sequence[Choice], whole: bool = False) -> Choice:
    start = word.strip().lower()
    matches = [keyword for keyword in allowed if keyword.lower() == start]
    if start and not whole:
        matches += [keyword for keyword in allowed if keyword.lower().startswith(start)]
    if not matches:
        raise GifaError(f"the {what} must be {listed(allowed)}, not {quoted(word)}")
    return matches[0]

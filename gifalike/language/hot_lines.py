"""Compiling a much-used stretch of a macro to one Python function.

Only the plain forms of `set`, `if`, `goto` and the loop words are compiled. At anything else the
function leaves the frame at that word and returns, and the interpreter carries on. So this
module changes the speed and nothing else; the commands in `builtins` define the behaviour.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from gifalike.errors import GifaError
from gifalike.language.compiler import Compiler, Holds, Operand
from gifalike.language.expressions import parse_expression
from gifalike.language.frame import Frame, split_reference
from gifalike.language.loops import Count, While
from gifalike.language.values import read_number
from gifalike.language.words import Kind, Word

HOT = 100  # runs of a line before it is compiled

_MOST_COMMANDS = 24  # on any one path through the function
_MOST_FORKS = 3  # each doubles the paths

Place = tuple[int, int]  # a line and a position on it


class _Unsuitable(Exception):
    """The command is not one of the plain forms."""


def compile_lines(frame: Frame) -> Callable[[Frame], None] | None:
    """Compile from the start of the frame's line on; return None if nothing there is plain."""
    return _Stretch(frame).compile()


class _Stretch(Compiler):
    def __init__(self, frame: Frame) -> None:
        super().__init__()
        self.source = frame.source
        self.loops = frame.loops  # a guess at the loops that will be running; the code checks it
        self.start = frame.number
        self.places: list[tuple[object, ...]] = []  # for errors: the word that each step is at
        self.commands = 0

    def compile(self) -> Callable[[Frame], None] | None:
        self.emit("place, counted = 0, -1")
        with self.block("try:"), self.block("while True:"):
            self.follow((self.start, 0), _MOST_COMMANDS, _MOST_FORKS)
        with self.block("except Exception as error:"):
            self.emit(f"{self.bind(partial(_blame, self.places))}(frame, error, place)", "raise")
        return self.function("frame") if self.commands else None

    def follow(self, place: Place | None, budget: int, forks: int) -> None:
        """Emit the commands from a place on, up to one that leaves the function or repeats it."""
        while place is not None:
            number, position = place
            if number >= len(self.source.lines) or (budget <= 0 and position == 0):
                return self.leave(place)
            emitted, assigned = len(self.statements), dict(self.assigned)
            try:
                word = self.source.lines[number].word_at(position)
                if word is None or word.keyword.startswith("="):
                    place = (number + 1, 0)
                    continue
                place, forks = self.command(number, word, budget, forks)
            except (_Unsuitable, GifaError):  # the interpreter reports an error if it gets there
                del self.statements[emitted:]
                self.assigned = assigned
                return self.emit(f"return frame.move_to({number}, {position})")
            self.commands += 1
            budget -= 1
        return None

    def leave(self, place: Place) -> None:
        number, position = place
        if position:
            self.emit(f"return frame.move_to({number}, {position})")
        elif number == self.start:
            self.emit("continue")
        else:
            self.emit(f"return frame.resume_after({number - 1})")

    def command(self, number: int, word: Word, budget: int, forks: int) -> tuple[Place | None, int]:
        """Emit one command; return where the path goes on, and the forks it has left."""
        first = word is self.source.lines[number].word_at(0)
        match word.keyword:
            case "set":
                return self.assignment(number, word), forks
            case "if":
                return self.branch(number, word, budget, forks), forks - 1
            case "endif":
                return (number, word.end), forks
            case "else" | "elsif" if first:
                return self.after_keyword(self.source.block_end(number)), forks
            case "goto" if (label := self.word_after(number, word)).keyword not in ("", "%", "%%"):
                self.leave((self.source.label(label.text) + 1, 0))
            case "while" if first:
                return self.while_test(number, word), forks
            case "endwhile" if first and isinstance(loop := self.loops.get(number), While):
                self.guard(number, f"frame.loops.get({number}) == {self.bind(loop)}")
                self.leave((loop.heading, 0))
            case "endfor" if first and isinstance(loop := self.loops.get(number), Count):
                self.count(number, word, loop)
            case _:
                raise _Unsuitable
        return None, forks

    def assignment(self, number: int, word: Word) -> Place:
        target = self.word_after(number, word)
        sign = self.word_after(number, target)
        given = self.word_after(number, sign)
        if target.kind is not Kind.BARE or sign.keyword != "=":
            raise _Unsuitable
        name, key_text = split_reference(target.text)
        key = "None"
        if key_text is not None:
            self.mark(number, word, "set")
            key = self.key(self.expression(key_text, _no_default))
        present = f"frame.variables.get({name!r}, {key})"
        self.mark(number, given, "set")
        value = self.value_of(
            number,
            word,
            given,
            lambda: self.store(f"'' if (old := {present}) is None else old", Holds.VALUE),
        )
        self.assign(name, key, value)
        return number, given.end

    def assign(self, name: str, key: str, value: Operand) -> None:
        if key == "None":
            self.emit(f"if {name!r} in scalars: scalars[{name!r}] = {value.code}")
            self.assigned[name] = value
        else:
            self.emit(
                f"entries = frame.variables.own.arrays.get({name!r})",
                f"if entries is not None and {key} in entries: entries[{key}] = {value.code}",
            )
        self.emit(f"else: frame.variables.assign({name!r}, {key}, {value.code})")

    def branch(self, number: int, word: Word, budget: int, forks: int) -> Place:
        """Emit an `if` or an `elsif` that is being tried; return the start of its true branch."""
        test = self.word_after(number, word)
        following = self.word_after(number, test)
        if following.keyword == "then":
            clause = self.source.next_clause(number, following.end)
            if_true = (number, following.end)
        elif word.keyword == "if" and following.kind is Kind.BARE:
            clause, if_true = None, (number, test.end)
        else:
            raise _Unsuitable
        if clause is not None and self.source.keywords[clause] == "elsif" and forks <= 0:
            raise _Unsuitable
        with self.block(f"if {self.is_false(number, word, test)}:"):
            if clause is None:
                if_false = (self.source.last_continued(number, test.end) + 1, 0)
            elif self.source.keywords[clause] == "elsif":
                if_false = self.branch(clause, self.first_word(clause), budget - 1, forks - 1)
            else:
                if_false = self.after_keyword(clause)
            if forks > 0:
                self.follow(if_false, budget - 1, forks - 1)
            else:
                self.leave(if_false)
        return if_true

    def while_test(self, number: int, word: Word) -> Place:
        test, end = self.word_after(number, word), self.source.loop_end(number, "endwhile")
        with self.block(f"if {self.is_false(number, word, test)}:"):
            self.leave((end + 1, 0))
        self.emit(f"frame.loops[{end}] = {self.bind(While(number))}")
        return number, test.end

    def count(self, number: int, word: Word, loop: Count) -> None:
        if loop.key is not None:
            raise _Unsuitable
        with self.block(f"if counted != {number}:"):  # no compiled command starts a count
            self.emit(f"loop = frame.loops.get({number})")
            self.guard(
                number,
                f"type(loop) is {self.bind(Count)} and loop.heading == {loop.heading}"
                f" and loop.name == {loop.name!r} and loop.key is None",
            )
            self.emit(f"counted, step, last = {number}, loop.step, loop.last")
        self.mark(number, word, "endfor")
        present = self.number(self.variable(loop.name))
        whole = f"({present} // 1.0 if {present} >= 0.0 else -(-{present} // 1.0))"
        value = self.store(f"{whole} + step", Holds.NUMBER)
        beyond = f"{value.code} > last if step > 0.0 else {value.code} < last"
        with self.block(f"if {beyond}:"):
            self.leave((number + 1, 0))
        self.assign(loop.name, "None", value)
        self.leave((loop.heading + 1, 0))

    def is_false(self, number: int, word: Word, test: Word) -> str:
        """Emit a test that is sure to be a number: the two commands treat text differently."""
        self.mark(number, test, word.keyword)
        value = self.value_of(number, word, test, _no_default)
        if value.holds is Holds.WHOLE:
            return f"{value.code} == 0.0"
        if value.holds is not Holds.NUMBER and value.number is None:
            raise _Unsuitable
        return f"-1.0 < {self.number(value)} < 1.0"

    def value_of(
        self, number: int, command: Word, word: Word, default: Callable[[], Operand]
    ) -> Operand:
        if word.kind is Kind.EXPRESSION:
            return self.expression(word.text, default)
        if word.kind in (Kind.BARE, Kind.QUOTED) and word.text not in ("%", "%%"):
            return Operand(repr(word.text), Holds.TEXT, read_number(word.text))
        if word.kind is not Kind.VARIABLE or word.text == "$_" or command.keyword != "set":
            raise _Unsuitable
        split_reference(word.text[1:])
        # A variable that holds % means the default. That is left to the interpreter, which
        # evaluates the words again, so they must be free of side effects.
        for text in (word.text, f"${self.word_after(number, command).text}"):
            steps = parse_expression(text)
            if any(step.kind == "call" or step.text.startswith("random") for step in steps):
                raise _Unsuitable
        value = self.expression(word.text, _no_default)
        self.emit(
            f"if {value.code} in ('%', '%%'): return frame.move_to({number}, {command.start})"
        )
        return value

    def guard(self, number: int, condition: str) -> None:
        self.emit(f"if not ({condition}): return frame.move_to({number})")

    def mark(self, number: int, word: Word, command: str) -> None:
        self.emit(f"place = {len(self.places)}")
        self.places.append((number, self.source.lines[number], word, command))

    def word_after(self, number: int, word: Word) -> Word:
        following = self.source.lines[number].word_at(word.end)
        if following is None or following.kind is Kind.CONTINUATION:
            raise _Unsuitable
        return following

    def first_word(self, number: int) -> Word:
        return next(self.source.lines[number].words())

    def after_keyword(self, number: int) -> Place:
        return number, self.first_word(number).end


def _no_default() -> Operand:
    raise _Unsuitable


def _blame(places: list[tuple], frame: Frame, error: Exception, place: int) -> None:
    frame.blamed = places[place][:3]
    if isinstance(error, GifaError):
        error.command = places[place][3]

"""Compiling expressions to Python.

The generated code runs with `frame` (the macro call), `scalars` (its own variables) and
`default` (the value of `%`). A user's text enters it only through `repr`.
"""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, NamedTuple

from gifalike.language import operators, values
from gifalike.language.expressions import Step, parse_expression
from gifalike.language.registry import REGISTRY, Function
from gifalike.language.values import KEPT_BLANK, Value

# Adding and subtracting this rounds a float below 2**51 to a whole number.
_ROUNDER = 1.5 * 2**52

_RUNTIME = {
    helper.__name__: helper
    for helper in (
        values.as_number,
        values.as_text,
        values.as_value,
        values.plain,
        operators.default_value,
        operators.divided_by_zero,
        operators.finished,
        operators.join_with_blank,
        operators.power,
        operators.remainder,
        operators.round_and_rescale,
        operators.times_power_of_ten,
    )
}


class Holds(enum.Enum):
    """What is known about a value before the code runs."""

    NUMBER = enum.auto()  # a computed number
    WHOLE = enum.auto()  # a computed number with no fraction, and at most 15 digits
    TEXT = enum.auto()  # text with no blank at its end
    PADDED_TEXT = enum.auto()  # text that may have kept blanks
    VALUE = enum.auto()  # a NUMBER or a TEXT


class Operand(NamedTuple):
    """A Python name or literal for a value; `number` is set for a numeric literal."""

    code: str
    holds: Holds
    number: float | None = None


class Compiler:
    """Collects the statements of one Python function."""

    def __init__(self) -> None:
        self.statements: list[str] = []
        self.namespace: dict[str, Any] = dict(_RUNTIME)
        self.assigned: dict[str, Operand] = {}  # values at hand: variables, and `number x`
        self._scales: list[str] = []
        self._indent = "    "
        self._count = 0

    def emit(self, *statements: str) -> None:
        self.statements += [self._indent + statement for statement in statements]

    @contextmanager
    def block(self, heading: str) -> Iterator[None]:
        self.emit(heading)
        outer, assigned = self._indent, dict(self.assigned)
        self._indent += "    "
        try:
            yield
        finally:
            self._indent, self.assigned = outer, assigned

    def function(self, parameters: str) -> Callable[..., Any]:
        """Return the function that carries out the statements."""
        heading = [f"def compiled({parameters}):", "    scalars = frame.variables.own.scalars"]
        if self._scales:
            heading.append(f"    global {', '.join(self._scales)}")
        exec(compile("\n".join(heading + self.statements), "<macro>", "exec"), self.namespace)
        return self.namespace["compiled"]

    def bind(self, thing: object) -> str:
        """Return a name by which the code can reach a Python object."""
        name = self._fresh("bound")
        self.namespace[name] = thing
        return name

    def expression(self, text: str, default: Callable[[], Operand]) -> Operand:
        """Emit the code for an expression, and return its value as it leaves the expression."""
        stack: list[Operand] = []
        for step in parse_expression(text):
            operands = [stack.pop() for _ in range(step.operands)][::-1]
            stack.append(default() if step.kind == "default" else self._step(step, operands))
        if stack[0].holds is Holds.PADDED_TEXT:
            return self.store(f"finished({stack[0].code})", Holds.TEXT)
        return stack[0]

    def store(self, code: str, holds: Holds) -> Operand:
        name = self._fresh("value")
        self.emit(f"{name} = {code}")
        return Operand(name, holds)

    def variable(self, name: str) -> Operand:
        if name not in self.assigned or name.startswith("random"):
            code = f"scalars[{name!r}] if {name!r} in scalars else frame.read({name!r})"
            self.assigned[name] = self.store(code, Holds.VALUE)
        return self.assigned[name]

    def number(self, operand: Operand) -> str:
        if operand.number is not None:
            return f"({operand.number!r})"
        if operand.holds in (Holds.NUMBER, Holds.WHOLE):
            return operand.code
        name = operand.code
        if f"number {name}" not in self.assigned:
            code = f"{name} if type({name}) is float else as_number({name})"
            self.assigned[f"number {name}"] = self.store(code, Holds.NUMBER)
        return self.assigned[f"number {name}"].code

    def text(self, operand: Operand) -> str:
        name = operand.code
        if operand.holds in (Holds.TEXT, Holds.PADDED_TEXT):
            return name
        code = f"str({name}.__trunc__())"
        if operand.holds is not Holds.WHOLE:
            whole = f"type({name}) is float and -1e15 < {name} < 1e15 and {name}.is_integer()"
            code += f" if {whole} else as_text({name})"
        return self.store(code, Holds.TEXT).code

    def key(self, operand: Operand) -> str:
        if operand.holds is Holds.WHOLE:
            return self.text(operand)
        return self.store(f"{self._trimmed(operand)}.upper()", Holds.TEXT).code

    def _trimmed(self, operand: Operand) -> str:
        padded = operand.holds is Holds.PADDED_TEXT
        return f"finished({operand.code})" if padded else self.text(operand)

    def _fresh(self, stem: str) -> str:
        self._count += 1
        return f"{stem}{self._count}"

    def _step(self, step: Step, operands: list[Operand]) -> Operand:
        match step.kind:
            case "number" | "string":
                return literal(step.text)
            case "variable":
                return self.variable(step.text)
            case "entry":
                key = self.key(operands[0])
                return self.store(f"frame.read({step.text!r}, {key})", Holds.VALUE)
            case "call":
                return self._call(REGISTRY.function(step.text), operands)
            case "prefix":
                number = self.number(operands[0])
                if step.text == "!":
                    return self._truth(f"not {number}")
                return self._rounded(step.text + number)
        if step.text in ("//", ";", "s=", "s!"):
            return self._on_text(step.text, *operands)
        if step.text == "%":
            return self._remainder(self.number(operands[0]), operands[1])
        return self._on_numbers(step.text, *map(self.number, operands))

    def _on_text(self, operator: str, left: Operand, right: Operand) -> Operand:
        if operator in ("s=", "s!"):
            comparison = "==" if operator == "s=" else "!="
            return self._truth(f"{self._trimmed(left)} {comparison} {self._trimmed(right)}")
        holds = Holds.PADDED_TEXT if Holds.PADDED_TEXT in (left.holds, right.holds) else Holds.TEXT
        if operator == ";":
            return self.store(f"join_with_blank({left.code}, {right.code})", holds)
        first, second = self.text(left), self.text(right)
        return self.store(f"({first} or ' ') + {second} if {second} else {first}", holds)

    def _on_numbers(self, operator: str, left: str, right: str) -> Operand:
        match operator:
            case "+" | "-" | "*":
                return self._rounded(f"{left} {operator} {right}")
            case "/":
                return self._rounded(f"{left} / {right} if {right} else divided_by_zero()")
            case "^":
                return self._rounded(f"power({left}, {right})")
            case "e":
                return self._rounded(f"times_power_of_ten({left}, {right})")
            case "&" | "|":
                return self._truth(f"{left} {'and' if operator == '&' else 'or'} {right}")
        return self._truth(f"{left} {operator} {right}")

    def _remainder(self, left: str, right: Operand) -> Operand:
        general = f"as_value(remainder({left}, {self.number(right)}))"
        if right.number is None or not 1 <= right.number < 1e15:
            return self.store(general, Holds.NUMBER)
        quick = f"{left} % {right.number // 1!r} // 1.0"
        return self.store(f"{quick} if {left} >= 0.0 else {general}", Holds.WHOLE)

    def _truth(self, condition: str) -> Operand:
        return self.store(f"1.0 if {condition} else 0.0", Holds.WHOLE)

    def _rounded(self, code: str) -> Operand:
        """Emit a result rounded to 15 digits, exactly as if by way of text, but much faster.

        Each place remembers the power of ten that last gave 15 digits before the point. If that
        does so again, and the product is not a tie, its nearest integer holds the right digits.
        """
        result, scale = self.store(code, Holds.NUMBER), self._fresh("scale")
        self.namespace[scale] = 0.0
        self._scales.append(scale)
        self.emit(
            f"digits = {result.code} * (scale := {scale})",
            f"whole = digits + {_ROUNDER!r} - {_ROUNDER!r}",
            "off = digits - whole",
            "if 1e14 < digits and digits < 1e15 and -0.5 < off and off < 0.5:",
            f"    {result.code} = whole / scale",
            f"else: {result.code}, {scale} = round_and_rescale({result.code})",
        )
        return result

    def _call(self, function: Function, operands: list[Operand]) -> Operand:
        function.check_count(len(operands))
        arguments = [function.receiver] if function.receiver else []
        for operand, kind in zip(operands, function.parameters, strict=False):
            if kind == "float":
                arguments.append(self.number(operand))
            elif operand.holds is Holds.PADDED_TEXT and not function.keeps_blanks:
                arguments.append(f"plain({operand.code})")
            else:
                arguments.append(self.text(operand))
        code = f"{self.bind(function.run)}({', '.join(arguments)})"
        if function.keeps_blanks and function.returns == "str":
            return self.store(code, Holds.PADDED_TEXT)
        if function.returns == "float":
            return self._rounded(f"float({code})" if function.receiver else code)
        return self.store(f"as_value({code})", Holds.VALUE)


def literal(text: str) -> Operand:
    """Return the operand for a number or a string as it is written in an expression."""
    holds = Holds.PADDED_TEXT if " " in text else Holds.TEXT
    return Operand(repr(text.replace(" ", KEPT_BLANK)), holds, values.read_number(text))


@lru_cache(maxsize=8192)
def compile_expression(text: str) -> Callable[[Any, str | float | None], Value]:
    """Return a function of the frame and the default that gives the expression's value."""
    compiler = Compiler()
    result = compiler.expression(
        text, lambda: compiler.store("default_value(default)", Holds.VALUE)
    )
    compiler.emit(f"return {result.code}")
    return compiler.function("frame, default")

"""Parsing an expression into steps, in the order in which they are carried out."""

from __future__ import annotations

import re
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedInput, UnexpectedToken, v_args

from gifalike.errors import GifaError, quoted
from gifalike.language.words import LONGEST_LINE, load_grammar

StepKind = Literal["number", "string", "default", "variable", "entry", "call", "prefix", "binary"]


class Step(NamedTuple):
    """One step of a postfix program. It takes `operands` values off the stack and leaves one."""

    kind: StepKind
    text: str
    operands: int = 0


@v_args(inline=True)
class _Postfix(Transformer[Token, list[Step]]):
    def number(self, token: Token) -> list[Step]:
        return [Step("number", token.value)]

    def string(self, token: Token) -> list[Step]:
        return [Step("string", token[1:-1])]

    def default(self, token: Token) -> list[Step]:
        return [Step("default", token.value)]

    def variable(self, token: Token) -> list[Step]:
        return [Step("variable", token[1:].lower())]

    def entry(self, token: Token, key: list[Step]) -> list[Step]:
        return [*key, Step("entry", token[1:-1].lower(), 1)]

    def call(self, token: Token, *arguments: list[Step]) -> list[Step]:
        steps = [step for argument in arguments for step in argument]
        return [*steps, Step("call", token[:-1].lower(), len(arguments))]

    def prefix(self, token: Token, operand: list[Step]) -> list[Step]:
        return [*operand, Step("prefix", token.value, 1)]

    def binary(self, left: list[Step], token: Token, right: list[Step]) -> list[Step]:
        left += [*right, Step("binary", token.lower(), 2)]
        return left


@cache
def _parser() -> Lark:
    return Lark(load_grammar("expression.lark"), parser="lalr", transformer=_Postfix())


@lru_cache(maxsize=8192)
def parse_expression(text: str) -> tuple[Step, ...]:
    """Return the steps of an expression; names of variables and functions are in lower case."""
    if len(text) > LONGEST_LINE:
        raise GifaError(f"the expression is longer than {LONGEST_LINE:,} characters")
    try:
        return tuple(_parser().parse(text))  # type: ignore[arg-type]  # the transformer's result
    except UnexpectedInput as error:
        raise _reworded(error, text) from None


def _reworded(error: UnexpectedInput, text: str) -> GifaError:
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        return GifaError(f"the expression {quoted(text)} is not complete")
    rest = text[error.pos_in_stream :]
    expected = getattr(error, "expected", None) or getattr(error, "allowed", ())
    wanted = "a value" if "NUMBER" in expected else "an operator"
    hint = ""
    if name := re.match(r"[A-Za-z_]\w*( +\()?", rest):
        if name[1]:
            hint = "leave no blank between a function and its ("
        elif wanted == "a value":
            hint = f"write ${name[0]} for a variable, or '{name[0]}' for text"
    elif rest.startswith("="):
        hint = "compare numbers with == and text with s="
    return GifaError(f"{wanted} is due before {quoted(rest)} in {quoted(text)}", hint)

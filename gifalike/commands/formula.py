"""Evaluating a user's formula at many points at once."""

from collections.abc import Callable, Mapping
from itertools import zip_longest

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.compiler import compile_expression
from gifalike.language.expressions import Step, parse_expression
from gifalike.language.frame import Frame
from gifalike.language.registry import Origin
from gifalike.language.values import as_number, as_text, as_value, read_number
from gifalike.language.variables import Scope

Numbers = np.ndarray | float

# Not comparisons or truncation: there the rounding of each step to 15 digits would show.
_OPERATIONS: dict[tuple[str, int], Callable[..., Numbers]] = {
    ("+", 1): np.positive,
    ("-", 1): np.negative,
    ("!", 1): np.logical_not,
    ("+", 2): np.add,
    ("-", 2): np.subtract,
    ("*", 2): np.multiply,
    ("/", 2): np.divide,
    ("^", 2): np.power,
    ("e", 2): lambda a, b: a * np.power(10.0, b),
    ("&", 2): np.logical_and,
    ("|", 2): np.logical_or,
    ("sqrt", 1): np.sqrt,
    ("abs", 1): np.abs,
    ("exp", 1): np.exp,
    ("log", 1): np.log,
    ("sin", 1): np.sin,
    ("cos", 1): np.cos,
    ("atan", 1): np.arctan,
    ("max", 2): np.maximum,
    ("min", 2): np.minimum,
}


class _NotVectorisable(Exception):
    pass


def evaluate_formula(args: Arguments, text: str, variables: Mapping[str, Numbers]) -> np.ndarray:
    """Return an expression's value for arrays of variables, which are named in lower case.

    Other `$names` are those of the calling macro or, for a standard macro, the global ones.
    Where the formula has no value the result may be NaN or infinite.
    """
    frame, steps = args.frame, parse_expression(text)
    if args.command.origin is Origin.MACRO:
        frame = args.interpreter.typed_frame("", Scope())
    shape = np.broadcast_shapes(*map(np.shape, variables.values()))
    stack: list[Numbers] = []
    try:
        with np.errstate(all="ignore"):
            for step, following in zip_longest(steps, steps[1:]):
                operands = [stack.pop() for _ in range(step.operands)][::-1]
                value = _step(frame, step, operands, variables)
                if isinstance(value, str):
                    value = _number(value, is_key=bool(following and following.kind == "entry"))
                stack.append(np.asarray(value, dtype=float))
    except _NotVectorisable:
        return _point_by_point(frame, text, variables, shape)
    return np.array(np.broadcast_to(stack[0], shape))


def _step(
    frame: Frame, step: Step, operands: list[Numbers], variables: Mapping[str, Numbers]
) -> Numbers | str:
    if step.kind == "number":
        return step.text
    if step.kind == "variable" and step.text in variables:
        return variables[step.text]
    if step.kind == "variable" and not step.text.startswith("random"):
        return frame.read(step.text)
    if step.kind == "entry" and np.ndim(operands[0]) == 0 and float(operands[0]).is_integer():
        return frame.read(step.text, as_text(float(operands[0])))
    if step.kind in ("prefix", "binary", "call") and (step.text, step.operands) in _OPERATIONS:
        return _OPERATIONS[step.text, step.operands](*operands)
    raise _NotVectorisable


def _number(text: str, is_key: bool) -> float:
    """Convert text, unless its spelling counts, as that of the key `01` does."""
    number = read_number(text)
    if number is None or (is_key and as_text(number) != text):
        raise _NotVectorisable
    return number


def _point_by_point(
    frame: Frame, text: str, variables: Mapping[str, Numbers], shape: tuple[int, ...]
) -> np.ndarray:
    """Evaluate with the interpreter, for whatever is not plain arithmetic."""
    evaluate, scalars = compile_expression(text), frame.variables.own.scalars
    hidden = {name: scalars[name] for name in variables if name in scalars}

    def at_point(*numbers: float) -> float:
        scalars.update(zip(variables, map(as_value, numbers), strict=True))
        return as_number(evaluate(frame, None))

    try:
        values = np.vectorize(at_point, otypes=[float])(*variables.values())
    except GifaError as error:
        raise GifaError(f"in {quoted(text)}: {error.cause}", error.hint) from error
    finally:
        for name in variables:
            scalars.pop(name, None)
        scalars.update(hidden)
    return values.reshape(shape)

"""Evaluating a user's formula at many points at once."""

from collections.abc import Callable, Mapping

import numpy as np

from gifalike.errors import GifaError, quoted
from gifalike.language.arguments import Arguments
from gifalike.language.compiler import compile_expression
from gifalike.language.expressions import Step, parse_expression
from gifalike.language.frame import Frame
from gifalike.language.values import as_number, as_text, as_value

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

    Other `$names` are those of the calling macro. Where the formula has no value the result
    may be NaN or infinite.
    """
    shape = np.broadcast_shapes(*map(np.shape, variables.values()))
    stack: list[Numbers] = []
    try:
        with np.errstate(all="ignore"):
            for step in parse_expression(text):
                operands = [stack.pop() for _ in range(step.operands)][::-1]
                stack.append(np.asarray(_step(args.frame, step, operands, variables), dtype=float))
    except _NotVectorisable:
        return _point_by_point(args.frame, text, variables, shape)
    return np.array(np.broadcast_to(stack[0], shape))


def _step(
    frame: Frame, step: Step, operands: list[Numbers], variables: Mapping[str, Numbers]
) -> Numbers:
    if step.kind == "number":
        return as_number(step.text)
    if step.kind == "variable" and step.text in variables:
        return variables[step.text]
    if step.kind == "variable" and not step.text.startswith("random"):
        return as_number(frame.read(step.text))
    if step.kind == "entry" and np.ndim(operands[0]) == 0 and float(operands[0]).is_integer():
        return as_number(frame.read(step.text, as_text(float(operands[0]))))
    if step.kind in ("prefix", "binary", "call") and (step.text, step.operands) in _OPERATIONS:
        return _OPERATIONS[step.text, step.operands](*operands)
    raise _NotVectorisable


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

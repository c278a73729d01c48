"""Setting, removing and searching variables and arrays."""

import math

from gifalike.errors import GifaError
from gifalike.language.arguments import Arguments
from gifalike.language.frame import Frame, split_reference
from gifalike.language.registry import Origin, command, context, function
from gifalike.language.values import as_shown, leading_numbers
from gifalike.language.variables import spelled


@command("set NAME = VALUE", example="set n = 3  set square[$n] = ($n ^ 2)  print $square[3]")
def set_(args: Arguments) -> None:
    """Give a variable a value; `%` is the value that it has.

    `=` sets the local if there is one, else the global if there is one, else a new local.
    `:=` always sets the global.
    """
    variables = args.frame.variables
    name, key = args.frame.resolve(args.text("variable"))
    scope = variables if args.expect("=", ":=") == "=" else variables.shared
    present = variables.get(name, key)
    what = f"value of {spelled(name, key)}"
    if not args.more():
        what = args.interpreter.question or what
    scope.assign(name, key, args.value(what, "" if present is None else present))


@command("unset NAME", example="set n = 3  unset n")
def unset(args: Arguments) -> None:
    """Remove a variable: the local one, or failing that the global one."""
    args.frame.variables.remove(*args.frame.resolve(args.text("variable")))


@command("munset NAME... *", example="set a = 1  set b = 2  munset a b *")
def munset(args: Arguments) -> None:
    """Remove several variables. A key is plain text here, as in `a[f1]`."""
    while (reference := args.text("variable (* ends the list)", "*")) != "*":
        args.frame.variables.remove(*_with_plain_key(reference))


def _with_plain_key(reference: str) -> tuple[str, str | None]:
    name, key = split_reference(reference)
    return name, key and key.upper()


@command("tunset ARRAY", origin=Origin.MACRO, example="set a[1] = 1  set a[2] = 4  tunset a")
def tunset(args: Arguments) -> None:
    """Remove every entry of an array."""
    name, variables = args.text("array").lower(), args.frame.variables
    if not variables.entries(name):
        raise GifaError(f"the array {name}[] has no entry")
    for scope in (variables.own, variables.shared):
        table = scope.arrays.get(name, {})
        for key in list(table):
            del table[key]


@command("dump", example="set n = 3  dump")
def dump(args: Arguments) -> None:
    """List the variables of every running macro, and the global ones."""
    scopes = {args.interpreter.globals: "global"}
    frame: Frame | None = args.frame
    while frame:
        scopes.setdefault(frame.variables.own, frame.name)
        frame = frame.caller
    for scope, owner in scopes.items():
        named = dict(scope.scalars)
        for name, table in scope.arrays.items():
            named |= {spelled(name, key): value for key, value in table.items()}
        for name in sorted(named):
            args.interpreter.console.say(f"${name} = {as_shown(named[name])}  ({owner})")


@command(
    "find ARRAY N X...",
    example="set shift['ha'] = 4.3  set shift['hb'] = 1.4  find shift 1 4  print $pk_fnd",
)
def find(args: Arguments) -> None:
    """Find the entry whose first N numbers (1 to 3) are nearest to the point X.

    Its key goes to `$pk_fnd`, and its distance to `$pk_fnd_dst`: -1 if there is none.
    """
    name = args.text("array").lower()
    count = args.integer("number of coordinates", low=1, high=3)
    point = [args.real("coordinate") for _ in range(count)]
    args.frame.variables.require_array(name)
    candidates = (
        (key, math.dist(numbers, point))
        for key, value in args.frame.variables.entries(name).items()
        if (numbers := leading_numbers(value, count))
    )
    args.interpreter.nearest = min(candidates, key=lambda found: found[1], default=("", -1.0))


context("$pk_fnd", "The key that `find` found.", lambda frame: frame.interpreter.nearest[0])
context(
    "$pk_fnd_dst", "The distance that `find` found.", lambda frame: frame.interpreter.nearest[1]
)


@function("exist(name)")
def exist(frame: Frame, name: str) -> bool:
    """1 if there is such a variable: `exist('n')`, `exist('a[f1]')`, or `exist('a[]')` for any."""
    name = name.strip()
    if name.endswith("[]"):
        return frame.variables.has_array(name[:-2].lower())
    try:
        reference = _with_plain_key(name)
    except GifaError:
        return False
    return frame.variables.get(*reference) is not None


@function("nextlm(array, key)")
def nextlm(frame: Frame, array: str, key: str) -> str:
    """The key after `key`: the first if it is empty, and empty after the last."""
    frame.variables.require_array(array.lower())
    return frame.variables.key_after(array.lower(), key.rstrip().upper())

"""Declaring a command that only stores one number."""

import sys
from collections.abc import Sequence

from gifalike.engine.engine import Engine
from gifalike.language.arguments import Arguments
from gifalike.language.registry import command, context


def setting(
    usage: str,
    help: str,
    state: type,
    field: str,
    *,
    example: str,
    low: float | None = None,
    high: float | None = None,
    allowed: Sequence[int] = (),
    has_context: bool = True,
) -> None:
    """Declare `NAME VALUE`, which sets a field of one of the engine's states, and `$NAME`.

    `%` is the present value. The value is a whole number if the field's initial value is an int.
    """
    name = usage.split()[0]
    whole = isinstance(getattr(state, field), int)

    def store(engine: Engine, args: Arguments) -> None:
        present = getattr(engine.state(state), field)
        if allowed:
            value: float = args.choice("value", allowed, present)
        elif whole:
            value = args.integer("value", present, low=_whole(low), high=_whole(high))
        else:
            value = args.real("value", present, low=low, high=high)
        setattr(engine.state(state), field, value)

    def read(engine: Engine) -> float:
        return getattr(engine.state(state), field)

    # The registry names the topic after the module, which should be the declaring one.
    store.__module__ = read.__module__ = sys._getframe(1).f_globals["__name__"]
    command(usage, example=example, help=help)(store)
    if has_context:
        context(f"${name}", f"The value set by `{name}`.", read)


def _whole(limit: float | None) -> int | None:
    return None if limit is None else int(limit)

"""Commands that only plan steps, and remembering their plans for the next pass of a loop."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps

from gifalike.data.axis import Axis
from gifalike.engine.engine import Engine
from gifalike.kernels.steps import Step
from gifalike.language.arguments import Arguments

_MOST_PLANS = 64
_LONGEST_LINE = 2**16  # stored values; beyond that, planning is nothing beside the work


@dataclass(slots=True)
class Plan:
    """The arguments of `Engine.apply`, and what the command then notes in the engine's state."""

    steps: Sequence[Step]
    axes: Sequence[Axis] = ()
    rearranged: bool = False
    then: Callable[[Engine], None] | None = None


class _Remembered(dict[tuple, tuple[Plan, int]]):
    """Each plan, with the position after its arguments."""

    def close(self) -> None:
        self.clear()


def planned(make: Callable[[Engine, Arguments], Plan]) -> Callable[[Engine, Arguments], None]:
    """Make a command of a function that changes nothing, and returns a plan.

    Given plain words, the plan must depend only on them and on `engine.outline`.
    """

    @wraps(make)
    def run(engine: Engine, args: Arguments) -> None:
        frame, data, known = args.frame, engine.outline, engine.resource(_Remembered)
        line, start = frame.line, frame.position
        key = (make, line, start, data.shape, data.axes)
        if key in known:
            plan, frame.position = known[key]
        else:
            plan = make(engine, args)
            pulled = (word for word in line.words(start) if word.start < frame.position)
            plain = frame.line is line and all(w.keyword and "%" not in w.text for w in pulled)
            if plain and all(step.size <= _LONGEST_LINE for step in plan.steps):
                if len(known) == _MOST_PLANS:
                    known.clear()
                known[key] = (plan, frame.position)
        engine.apply(plan.steps, plan.axes, rearranged=plan.rearranged)
        if plan.then:
            plan.then(engine)

    return run

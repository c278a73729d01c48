"""The engine: three working buffers, and a home for the state of each family of commands."""

from __future__ import annotations

import copy
import math
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any, NamedTuple, Protocol, TypeVar

import numpy as np

from gifalike.data.axis import Axis
from gifalike.data.dataset import Dataset, Outline, Shaped
from gifalike.data.result import Result
from gifalike.errors import GifaError
from gifalike.kernels.steps import Step, run_steps
from gifalike.system.console import Console

_MOST_STEPS = 32


class Closeable(Protocol):
    def close(self) -> None: ...


State = TypeVar("State")
Resource = TypeVar("Resource", bound=Closeable)


class Snapshot(NamedTuple):
    """All that `restore` needs. It shares its arrays with the engine, so it is cheap to take."""

    dim: int
    buffers: dict[int, Dataset]
    absmax: dict[int, float]
    names: dict[int, str]
    frequency_mhz: float
    result: Result | None
    states: dict[type, Any]


class Engine:
    def __init__(self, console: Console) -> None:
        self.console = console
        self.dim = 2
        self._settled = {1: Dataset.zeros(64), 2: Dataset.zeros(8, 8), 3: Dataset.zeros(8, 8, 8)}
        self._steps: list[Step] = []  # asked for but not yet run; they lead to `_outcome`
        self._outcome: Outline | None = None
        self.absmax = dict.fromkeys((1, 2, 3), 0.0)  # the display reference; 0 is "to be found"
        self.names = dict.fromkeys((0, 1, 2, 3), "no_name")  # of each buffer; 0 is the last used
        self.frequency_mhz = 400.0
        self.result: Result | None = None
        self._states: dict[type, Any] = {}
        self._resources: dict[type, Any] = {}

    @property
    def _buffers(self) -> dict[int, Dataset]:
        """The only way to the buffers, so that nothing sees or replaces one with steps to run."""
        if self._outcome:
            self.settle()
        return self._settled

    @property
    def current(self) -> Dataset:
        return self._buffers[self.dim]

    def buffer(self, dim: int) -> Dataset:
        return self._buffers[dim]

    def store(self, data: Dataset, *, rearranged: bool = False) -> None:
        """Put computed data in the buffer of their dim. The current dim stays.

        `rearranged` says that values were only moved, dropped or changed in sign: they need no
        check, and `$absmax` holds.
        """
        if not rearranged:
            _refuse_overflow(data, self.current)
            self.absmax[data.dim] = 0.0
        self._buffers[data.dim] = data

    @property
    def outline(self) -> Shaped:
        """The sizes and axes of the current data, without running the steps that wait."""
        outcome = self._outcome
        return outcome if outcome and outcome.dim == self.dim else self._settled[self.dim]

    def apply(
        self, steps: Sequence[Step], axes: Sequence[Axis] = (), *, rearranged: bool = False
    ) -> None:
        """Have the current data go through steps, after which they lie on these axes.

        The steps wait until the values are needed, so that a run of commands along one axis
        makes one pass over the data. They must not be able to fail, short of overflowing.
        """
        before, waiting, dim = self.outline, self._steps, self.dim
        if self._outcome and (
            self._outcome is not before
            or (steps and waiting and steps[0].axis != waiting[-1].axis)
            or len(waiting) > _MOST_STEPS
        ):
            self.settle()
        shape = before.shape
        for step in steps:
            if step.size != shape[step.axis]:
                shape = (*shape[: step.axis], step.size, *shape[step.axis + 1 :])
        self._outcome = Outline(shape, tuple(axes) or before.axes, dim)
        self._steps += steps
        if not rearranged:
            self.absmax[self.dim] = 0.0

    def settle(self) -> None:
        """Run the steps that wait. If that fails or is interrupted, they are all dropped."""
        steps, outcome, self._steps, self._outcome = self._steps, self._outcome, [], None
        if outcome:
            source = self._settled[outcome.dim]
            result = source.with_values(run_steps(source.values, steps), outcome.axes)
            _refuse_overflow(result, source)
            self._settled[outcome.dim] = result

    def load(self, data: Dataset, name: str | None = None) -> None:
        """Put data that come from outside in the buffer of their dim, and switch to it."""
        self._buffers[data.dim], self.absmax[data.dim], self.dim = data, 0.0, data.dim
        if name is not None:
            self.names[0] = self.names[data.dim] = name

    def write(self, index: Any, values: np.ndarray | float) -> None:
        """Assign to a part of the current buffer, with no copy unless its array is shared.

        The caller must not hold on to the buffer, or that counts as sharing too.
        """
        if (
            _holders(self._buffers, self.dim) != _SOLE_HOLDER
            or self.current.values.base is not None
        ):
            self._buffers[self.dim] = self.current.with_values(self.current.values.copy())
        array = self.current.values
        array.flags.writeable = True
        try:
            array[index] = values
        finally:
            array.flags.writeable = False

    def state(self, kind: type[State]) -> State:
        """Return this session's one instance of a dataclass of settings, made on first use.

        Snapshots copy its fields one level deep: never change an array in it in place.
        """
        return self._states.get(kind) or self._states.setdefault(kind, kind())

    def resource(self, kind: type[Resource]) -> Resource:
        """As `state`, for what cannot be undone and must be closed: files, pages, windows."""
        if kind not in self._resources:
            self._resources[kind] = kind()
        return self._resources[kind]

    def snapshot(self) -> Snapshot:
        states = {kind: _copied(state) for kind, state in self._states.items()}
        buffers, absmax, names = dict(self._buffers), dict(self.absmax), dict(self.names)
        return Snapshot(self.dim, buffers, absmax, names, self.frequency_mhz, self.result, states)

    def restore(self, snapshot: Snapshot) -> None:
        self.dim, self.frequency_mhz = snapshot.dim, snapshot.frequency_mhz
        self._settled, self.result = dict(snapshot.buffers), snapshot.result
        self._steps, self._outcome = [], None
        self.absmax, self.names = dict(snapshot.absmax), dict(snapshot.names)
        self._states = {kind: _copied(state) for kind, state in snapshot.states.items()}

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Take back every change if the block fails. For commands made of several steps."""
        before = self.snapshot()
        try:
            yield
        except BaseException:
            self.restore(before)
            raise

    def close(self) -> None:
        with ExitStack() as closing:
            while self._resources:
                closing.callback(self._resources.popitem()[1].close)


def _refuse_overflow(result: Dataset, source: Dataset) -> None:
    """Refuse values that are not finite, unless they came from data that had gaps already."""
    values = result.values
    # A dot product is the quickest test, but on large arrays it would wake the threads of BLAS.
    total = np.vdot(values, values) if values.size < 10_000 else values.sum()
    if math.isfinite(total) or np.isfinite(values).all():
        return
    if np.isfinite(source.values).all():
        raise GifaError("the result overflows, or is not a number")


def _copied(state: State) -> State:
    twin = copy.copy(state)
    for name, value in vars(state).items():
        if isinstance(value, dict | list | set):
            setattr(twin, name, value.copy())
    return twin


def _holders(buffers: dict[int, Dataset], dim: int) -> tuple[int, int]:
    """Count the references to a buffer and to its array; each view of the array adds one."""
    return sys.getrefcount(buffers[dim]), sys.getrefcount(buffers[dim].values)


_SOLE_HOLDER = _holders({1: Dataset.zeros(1)}, 1)

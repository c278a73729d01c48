"""Chains of steps that treat each line along an axis on its own.

A large array goes through all the steps of one axis a block of lines at a time, on all cores.
The intermediate arrays then stay in the cache, and the only large one is the result.
"""

import itertools
import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from gifalike.kernels.hypercomplex import broadcast
from gifalike.system.cores import usable_threads

_BLOCK_VALUES = 2**17
_NARROWEST = 16  # lines side by side, so that whole cache lines are used

Task = tuple[slice, slice]  # a block of lines


@dataclass(slots=True)
class Step:
    """`work` is a weight for each stored value, or a function of lines along the last axis."""

    axis: int
    size: int  # of the lines that it gives
    work: np.ndarray | Callable[[np.ndarray], np.ndarray]


def run_steps(values: np.ndarray, steps: Sequence[Step]) -> np.ndarray:
    """Return the values after the steps.

    >>> weigh, cut = Step(0, 2, np.array([1, 3])), Step(1, 1, lambda lines: lines[..., :1])
    >>> run_steps(np.ones((2, 2)), [weigh, cut])
    array([[1.],
           [3.]])
    """
    if values.ndim == 1:
        return _through(values, steps)
    source = values
    for axis, group in itertools.groupby(steps, lambda step: step.axis):
        chain, spare = list(group), None if values is source else values
        weights = [step.work for step in chain if isinstance(step.work, np.ndarray)]
        if len(weights) == len(chain):
            factor = broadcast(np.prod(weights, axis=0), axis, values.ndim)
            values = np.multiply(values, factor, out=spare)
        else:
            values = _in_blocks(values, chain, spare)
    return values


def _through(given: np.ndarray, steps: Sequence[Step]) -> np.ndarray:
    lines = given
    for step in steps:
        if callable(step.work):
            lines = step.work(lines)
        elif np.may_share_memory(lines, given):
            lines = lines * step.work
        else:
            lines *= step.work
    return lines


def _in_blocks(values: np.ndarray, steps: list[Step], spare: np.ndarray | None) -> np.ndarray:
    """Run the steps of one axis, into the spare array if it has the right shape."""
    axis = steps[0].axis
    before, after = math.prod(values.shape[:axis]), math.prod(values.shape[axis + 1 :])
    shape = (*values.shape[:axis], steps[-1].size, *values.shape[axis + 1 :])
    result = spare if spare is not None and spare.shape == shape else np.empty(shape)
    # Views with the lines along the last axis.
    given, wanted = (x.reshape(before, -1, after).swapaxes(1, 2) for x in (values, result))
    count = max(1, _BLOCK_VALUES // max(values.shape[axis], *(step.size for step in steps)))
    across = min(after, max(count, _NARROWEST))
    down = max(1, count // across)
    blocks = [
        (slice(i, i + down), slice(j, j + across))
        for i in range(0, before, down)
        for j in range(0, after, across)
    ]

    def fill(block: Task) -> None:
        if after == 1:
            wanted[block] = _through(given[block], steps)
        else:
            lines = np.ascontiguousarray(_padded(given[block].swapaxes(1, 2)).swapaxes(1, 2))
            wanted[block] = _padded(_through(lines, steps))

    _share_out(fill, blocks)
    return result


def _share_out(work: Callable[[Task], None], tasks: list[Task]) -> None:
    """Do the tasks on all cores. This thread takes its share, so Ctrl-C stops them all at once."""
    waiting = deque(tasks)

    def take_tasks() -> None:
        try:
            with np.errstate(all="ignore"):  # the caller checks the result
                while task := _next_of(waiting):
                    work(task)
        finally:
            waiting.clear()

    if (helpers := min(usable_threads(), len(tasks) // 2) - 1) < 1:
        return take_tasks()
    with ThreadPoolExecutor(helpers) as pool:
        others = [pool.submit(take_tasks) for _ in range(helpers)]
        take_tasks()
    for other in others:
        other.result()
    return None


def _next_of(waiting: deque[Task]) -> Task | None:
    try:
        return waiting.popleft()
    except IndexError:
        return None


def _padded(block: np.ndarray) -> np.ndarray:
    """Copy with a gap after each row; transposing is slow where strides are powers of two."""
    copy = np.empty((*block.shape[:-1], block.shape[-1] + 8))[..., :-8]
    copy[...] = block
    return copy

"""Working on a large array a block of lines at a time, on all cores.

The intermediate arrays of a block stay in the cache, and the only large one is the result.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from gifalike.system.cores import usable_threads

_BLOCK_VALUES = 2**16
_NARROWEST = 16  # lines side by side, so that whole cache lines are used

LineWork = Callable[[np.ndarray, int], np.ndarray]


def blockwise(work: LineWork, values: np.ndarray, axis: int, size: int | None = None) -> np.ndarray:
    """Return `work(values, axis)`, for work that treats each line along the axis on its own.

    `size` is the length of the lines that it returns, if that is another.
    """
    axis %= values.ndim
    if values.size <= 2 * _BLOCK_VALUES or values.ndim == 1:
        return work(values, axis)
    length, after = values.shape[axis], math.prod(values.shape[axis + 1 :])
    lines = values.reshape(-1, length, after)
    result = np.empty((len(lines), size or length, after))
    across = min(after, max(_NARROWEST, _BLOCK_VALUES // length))
    down = max(1, _BLOCK_VALUES // (length * across))
    blocks = [
        (slice(i, i + down), slice(None), slice(j, j + across) if axis < values.ndim - 1 else 0)
        for i in range(0, len(lines), down)
        for j in range(0, after, across)
    ]

    def fill(share: list) -> None:
        with np.errstate(all="ignore"):  # the caller checks the result
            for block in share:
                result[block] = work(lines[block], 1)

    # Shares of neighbouring blocks, short enough that Ctrl-C is not kept waiting.
    threads = usable_threads()
    count = min(64, -(-len(blocks) // threads))
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(fill, (blocks[n : n + count] for n in range(0, len(blocks), count))))
    return result.reshape(*values.shape[:axis], -1, *values.shape[axis + 1 :])

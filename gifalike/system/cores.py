"""How much of the machine a process may use."""

import os


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def usable_threads() -> int:
    """Return the cores, or fewer if OMP_NUM_THREADS says so, as it does in a batch."""
    limit = os.environ.get("OMP_NUM_THREADS", "")
    return min(int(limit), usable_cores()) if limit.isdecimal() and int(limit) else usable_cores()

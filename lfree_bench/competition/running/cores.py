"""Gives each run cores of its own.

A core is held through a lock file, so that the rule also holds between Dask workers and between
competitions on one machine. The kernel releases the lock when its holder dies.
"""

import fcntl
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path


def usable_cores() -> list[int]:
    if hasattr(os, "sched_getaffinity"):
        return sorted(os.sched_getaffinity(0))
    return list(range(os.cpu_count() or 1))


@contextmanager
def reserve_cores(count: int, pause: Callable[[], None]) -> Iterator[list[int]]:
    """Yield the numbers of `count` cores, calling `pause` for as long as too few are free."""
    folder = Path(tempfile.gettempdir(), f"lfree-cores-{os.getuid()}")
    while True:
        folder.mkdir(mode=0o700, exist_ok=True)
        with ExitStack() as locks:  # all or nothing, or two runs could each hold half of what they need
            held = []
            for core in usable_cores():
                lock = locks.enter_context(open(folder / str(core), "a"))
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                except BlockingIOError:
                    continue
                held.append(core)
                if len(held) == count:
                    yield held
                    return
        pause()

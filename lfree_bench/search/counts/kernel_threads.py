"""Run calls of a kernel side by side, in a way that a deadline or Ctrl-C can stop."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextvars import copy_context
from typing import TypeVar

import numpy as np

from lfree_bench.runtime.control import Control
from lfree_bench.search.splitting.walks import Flag

Result = TypeVar("Result")

_POLL_SECONDS = 0.02


def new_flag() -> Flag:
    return np.zeros(1, np.uint8)


def side_by_side(calls: Sequence[Callable[[Flag], Result]], control: Control, pausable: bool) -> list[Result]:
    """Each call returns soon after its flag is raised.

    If they are `pausable`, that happens once any has returned, or a race has taken some of the threads.
    """
    stop = new_flag()
    with ThreadPoolExecutor(len(calls)) as pool:
        try:
            running = [pool.submit(copy_context().run, call, stop) for call in calls]
            until = "FIRST_COMPLETED" if pausable else "ALL_COMPLETED"
            while waiting := wait(running, _POLL_SECONDS, until).not_done:
                if pausable and (len(waiting) < len(calls) or control.threads < len(calls)):
                    break
                control.check()
        finally:
            stop[0] = 1
    return [future.result() for future in running]

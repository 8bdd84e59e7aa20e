"""The one place where a computation learns that it should stop."""

import math
import os
import sys
import threading
import time
from collections.abc import Callable

from lfree_bench.errors import InputError


class Stopped(Exception):
    """Unwinds a computation whose time ran out or whose answer is no longer needed."""


class _Clock:
    """Seconds that leave out compiling and loading kernels, so that a first run gets its full time."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pauses = 0
        self._paused_at = self._lost = 0.0

    def now(self) -> float:
        with self._lock:
            return (self._paused_at if self._pauses else time.perf_counter()) - self._lost

    def pause(self) -> None:
        with self._lock:
            if not self._pauses:
                self._paused_at = time.perf_counter()
            self._pauses += 1

    def resume(self) -> None:
        with self._lock:
            self._pauses -= 1
            if not self._pauses:
                self._lost += time.perf_counter() - self._paused_at


CLOCK = _Clock()
_ONE_SHOT = threading.Event()
_CANCELLED = threading.Condition()


class Control:
    """A deadline, a thread allowance and a seed, shared by everything that works on one question."""

    def __init__(self, time_limit: float | None = None, threads: int | None = None, seed: int = 0) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"the time limit must be a number of seconds, zero or more, not {time_limit}")
        if threads is not None and threads < 1:
            raise InputError(f"the number of threads must be at least 1, not {threads}")
        self.started = CLOCK.now()
        self.deadline = math.inf if time_limit is None else self.started + time_limit
        self.threads = threads or available_cores()
        self.seed = seed
        self.reserved = 0.0  # seconds that are kept back for what must follow
        self._cancelled = False
        self._parent: Control | None = None

    def child(self, time_limit: float = math.inf, threads: int | None = None) -> "Control":
        """A control that stops with this one, and can also be cancelled or run out by itself."""
        child = Control(time_limit, threads or self.threads, self.seed)
        child._parent = self
        return child

    def __reduce__(self) -> tuple[Callable[..., "Control"], tuple[float, int, int]]:
        """Another process has another clock, so the deadline travels as a time of day."""
        return _control_until, (time.time() + self.remaining, self.threads, self.seed)

    @property
    def elapsed(self) -> float:
        return CLOCK.now() - self.started

    @property
    def remaining(self) -> float:
        own = 0.0 if self._cancelled else max(0.0, self.deadline - CLOCK.now())
        return max(0.0, (min(own, self._parent.remaining) if self._parent else own) - self.reserved)

    def cancel(self) -> None:
        self._cancelled = True
        with _CANCELLED:
            _CANCELLED.notify_all()

    def wait(self) -> None:
        """Sleep until this control runs out or is cancelled."""
        with _CANCELLED:
            while remaining := self.remaining:
                _CANCELLED.wait(min(remaining, 1.0))

    def check(self) -> None:
        if not self.remaining:
            raise Stopped


def _control_until(moment: float, threads: int, seed: int) -> Control:
    return Control(max(0.0, moment - time.time()), threads, seed)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def declare_one_shot() -> None:
    """Say that this process answers one question and exits, so that loading kernels may not repay itself."""
    _ONE_SHOT.set()


def is_cold_one_shot() -> bool:
    return _ONE_SHOT.is_set() and not kernels_loaded()


def kernels_loaded() -> bool:
    """Has this process already paid the second or so that loading Numba takes?"""
    return "lfree_bench.runtime.compiled" in sys.modules

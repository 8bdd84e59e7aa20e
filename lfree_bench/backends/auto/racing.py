"""Run our search against the libraries, and take the first answer."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from typing import TypeVar

from lfree_bench.errors import BackendError, TooLargeError
from lfree_bench.runtime.control import Control, Stopped, available_cores

Result = TypeVar("Result")
Runner = Callable[[Control], Result]

HEAD_START = 0.08  # seconds for which our search runs alone
_TURN_GROWTH = 3


def race(own: Runner[Result], rivals: Sequence[Runner[Result]], control: Control) -> Result:
    """Each runner works under the control it is given. One that fails leaves the race to the others."""
    if not rivals:
        return own(control)
    if control.threads == 1:
        return _take_turns([own, *rivals], control)
    track, results = control.child(), list[Result]()

    def run(runner: Runner[Result], lane: Control) -> None:
        with suppress(Stopped):
            results.append(runner(lane))
            track.cancel()

    def run_rival(runner: Runner[Result]) -> None:
        track.child(HEAD_START).wait()
        if track.remaining:
            if control.threads < available_cores() or control.threads > 2:
                track.threads = max(1, control.threads - len(rivals))
            run(runner, track.child(threads=1))

    with ThreadPoolExecutor(len(rivals)) as pool:
        entered = [pool.submit(copy_context().run, run_rival, rival) for rival in rivals]
        try:
            failure: BaseException | None = None
            try:
                run(own, track)
            except (TooLargeError, MemoryError) as error:
                failure = error
            for future in entered:
                with suppress(BackendError, TooLargeError, MemoryError):
                    future.result()
        finally:
            track.cancel()
    if not results:
        control.check()
        raise failure or Stopped
    return results[0]


def _take_turns(runners: list[Runner[Result]], control: Control) -> Result:
    """With one thread, start each afresh in ever longer turns. Our search, which is first, gets double."""
    own, seconds = runners[0], 2 * HEAD_START
    while True:
        seconds *= _TURN_GROWTH
        for runner in runners.copy():
            try:
                return runner(control.child(2 * seconds if runner is own else seconds))
            except Stopped:
                control.check()
            except (TooLargeError, BackendError, MemoryError):
                runners.remove(runner)
                if not runners:
                    raise

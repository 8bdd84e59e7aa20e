"""Keep a deadline although the work may be in a step that cannot be interrupted."""

import math
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextvars import copy_context
from typing import TypeVar

from lfree_bench.runtime.control import Control, Stopped

Result = TypeVar("Result")

_POLL_SECONDS = 0.02
_PATIENCE_SECONDS = 0.2


def call_until(work: Callable[[], Result], control: Control) -> Result:
    """Raises `Stopped` soon after `control` runs out. Work that is left behind ends at its next check."""
    if control.remaining == math.inf:
        return work()
    outcome = Future[Result]()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=copy_context().run, args=(run,), daemon=True)
    thread.start()
    try:
        while thread.is_alive() and control.remaining:
            thread.join(_POLL_SECONDS)
    except KeyboardInterrupt:
        control.cancel()
        raise
    finally:
        patience = Control(_PATIENCE_SECONDS)
        while thread.is_alive() and patience.remaining:
            thread.join(_POLL_SECONDS)
    if not outcome.done():
        raise Stopped
    return outcome.result()

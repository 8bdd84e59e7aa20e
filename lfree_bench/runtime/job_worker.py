"""A process that runs jobs for its parent and cannot outlive it.

It is a fresh interpreter, not a `multiprocessing` child. So it never imports the user's script, needs
no `__main__` guard, works from a notebook, and may start processes of its own.
"""

import os
import signal
import subprocess
import sys
import traceback
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from typing import Any, NamedTuple

from lfree_bench.errors import BackendError
from lfree_bench.model.limits import limits, overridden_limits


class WorkerDied(BackendError):
    """A process that was doing a job was killed, perhaps by that job."""


def start_python(main: Callable[..., None], *descriptors: int) -> "subprocess.Popen[bytes]":
    """Call `main(*descriptors)` in a new interpreter that inherits them and finds the modules we find."""
    name = main.__name__
    code = (
        f"import sys; sys.path[:] = sys.argv[1:]; from {main.__module__} import {name}; {name}{descriptors}"
    )
    return subprocess.Popen(
        [sys.executable, "-c", code, *map(os.path.abspath, sys.path)],
        stdin=subprocess.DEVNULL,
        pass_fds=descriptors,
        start_new_session=True,  # Ctrl-C is for the parent to handle
    )


class Job(NamedTuple):
    """A call, with the settings of the process that asked for it."""

    function: Callable[[Any], Any]
    item: Any
    limits: dict[str, int]
    max_str_digits: int

    @classmethod
    def of(cls, function: Callable[[Any], Any], item: Any) -> "Job":
        return cls(function, item, overridden_limits(), sys.get_int_max_str_digits())


class Worker:
    """The parent's end: one job at a time goes in through `send`, and its result comes from `receive`."""

    def __init__(self) -> None:
        self.channel, far_channel = Pipe()
        far_lifeline, self._lifeline = Pipe(duplex=False)
        with far_channel, far_lifeline:
            self._process = start_python(serve, far_channel.fileno(), far_lifeline.fileno())

    def send(self, job: Job) -> None:
        try:
            self.channel.send(job)
        except OSError:
            raise self._died() from None

    def receive(self) -> Any:
        try:
            succeeded, value = self.channel.recv()
        except (EOFError, OSError):
            raise self._died() from None
        if not succeeded:
            raise value
        return value

    def stop(self) -> None:
        if self._process.returncode is None:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self.channel.close()
        self._lifeline.close()

    def _died(self) -> WorkerDied:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)  # its own exit code says more than that of our kill
        self.stop()
        return WorkerDied(
            f"a worker process died with exit code {self._process.returncode}; "
            "if memory ran out, use fewer --jobs"
        )


def serve(channel_descriptor: int, lifeline: int) -> None:
    """The worker's main loop."""
    # A process keeps watch, because a thread would never run while a solver holds the interpreter lock.
    if os.fork() == 0:
        os.close(channel_descriptor)
        os.read(lifeline, 1)  # returns when the parent is gone
        os.killpg(0, signal.SIGKILL)
    os.close(lifeline)
    os.set_inheritable(channel_descriptor, False)
    channel = Connection(channel_descriptor)
    with suppress(EOFError, OSError):
        while True:
            job: Job = channel.recv()
            sys.set_int_max_str_digits(job.max_str_digits)
            try:
                with limits(**job.limits):
                    channel.send((True, job.function(job.item)))
            except Exception as error:
                error.add_note(f"In the worker process:\n{traceback.format_exc()}")
                channel.send((False, error))

"""The process that stands between the runner and an entrant.

It runs one command at a time and enforces the limits. It lives in a session of its own, so it survives
whatever kills the runner just long enough to kill the entrant and remove the scratch folder.
"""

import os
import select
import shutil
import signal
import sys
import tempfile
import time
from collections.abc import Iterable, Mapping, Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import Any

from lfree_bench.competition.running.cores import reserve_cores, usable_cores
from lfree_bench.competition.running.process_tree import ProcessTree, adopt_orphans
from lfree_bench.competition.running.run_limits import Ending, RunLimits, Usage
from lfree_bench.runtime.job_worker import WorkerDied, start_python

_SAMPLE_SECONDS = 0.025
_SAMPLING_SHARE = 0.04  # of one core, at most; a large tree is sampled less often


@dataclass(frozen=True)
class Request:
    """A run that is not `timed` shares the cores, so it need not wait for those that are."""

    command: Sequence[str]
    folder: str
    environment: Mapping[str, str]
    stdin: str
    limits: RunLimits
    timed: bool


@dataclass(frozen=True)
class Execution:
    usage: Usage
    stdout: bytes
    stderr: bytes


class Supervisor:
    """The runner's end. `folder` is private, and is removed when the supervisor ends."""

    def __init__(self) -> None:
        self._channel, far_end = Pipe()
        with far_end:
            self._process = start_python(serve, far_end.fileno())
        self.folder = Path(self._receive())

    def run(self, request: Request) -> Execution:
        with suppress(OSError):  # if it has died, receiving says so
            self._channel.send(request)
        return self._receive()

    def stop(self) -> None:
        """Returns once the entrant, if one is running, is dead."""
        self._channel.close()
        self._process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)  # in case it was killed

    def _receive(self) -> Any:
        try:
            return self._channel.recv()
        except (EOFError, OSError):
            raise WorkerDied("the process that supervises entrants was killed") from None


def serve(descriptor: int) -> None:
    """The supervisor's main loop. It ends when the runner closes the channel or dies."""
    adopt_orphans()
    wake_up, wake_up_writer = os.pipe()
    os.set_blocking(wake_up_writer, False)
    signal.set_wakeup_fd(wake_up_writer, warn_on_full_buffer=False)
    signal.signal(signal.SIGCHLD, lambda *_: None)
    for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
        signal.signal(number, lambda *_: sys.exit(1))  # unwinds through the clean-up below
    channel = Connection(descriptor)
    folder = tempfile.mkdtemp(prefix="lfree-run-")
    try:
        with suppress(EOFError, ConnectionError):
            channel.send(folder)
            while True:
                _serve_one(channel, wake_up)
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _serve_one(channel: Connection, wake_up: int) -> None:
    request: Request = channel.recv()
    reservation = reserve_cores(request.limits.cores, lambda: _pause(channel))
    with reservation if request.timed else nullcontext(usable_cores()) as cores:
        started = time.perf_counter()
        try:
            tree = ProcessTree(request.command, request.folder, request.environment, request.stdin, cores)
        except OSError as error:
            cause = f"cannot start {request.command[0]}: {error.strerror}\n"
            result = Execution(Usage(ending="not-started"), b"", cause.encode(errors="replace"))
        else:
            with tree.root:
                try:
                    result = _Watch(tree, request.limits, started, channel, wake_up).until_the_end()
                finally:
                    tree.kill()
    channel.send(result)


def _pause(channel: Connection) -> None:
    if channel.poll(0.02):  # the runner sends nothing during a run, so it has gone
        raise EOFError


def _readable(descriptors: Iterable[int], seconds: float) -> list[int]:
    """Not `select`, which refuses descriptors from 1,024 upwards: the channel keeps the runner's number."""
    poller = select.poll()
    for descriptor in descriptors:
        poller.register(descriptor, select.POLLIN)
    return [descriptor for descriptor, _ in poller.poll(seconds * 1000)]


class _Watch:
    """Follows one run: collects its output, samples it, and stops it at a limit."""

    def __init__(
        self, tree: ProcessTree, limits: RunLimits, started: float, channel: Connection, wake_up: int
    ) -> None:
        assert tree.root.stdout and tree.root.stderr
        self.tree, self.limits, self.started = tree, limits, started
        self.runner, self.wake_up = channel.fileno(), wake_up
        self.output = {pipe.fileno(): bytearray() for pipe in (tree.root.stdout, tree.root.stderr)}
        self.open_pipes = set(self.output)
        self.flooded = False
        self.next_sample = _SAMPLE_SECONDS

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    def until_the_end(self) -> Execution:
        tree, limits = self.tree, self.limits
        while tree.exit_code is None and not self._exceeded(self.elapsed):
            self._wait(until=limits.wall_seconds)
        wall_seconds = self.elapsed
        ending = self._exceeded(wall_seconds)
        if ending in ("wall-limit", "cpu-limit"):
            tree.send(signal.SIGTERM)
            deadline = wall_seconds + limits.grace_seconds
            # A wrapper may die at once while the solver under it is still printing its best subset.
            while tree.reap() and self.elapsed < deadline and not self._exceeded_space():
                self._wait(until=deadline)
            wall_seconds = self.elapsed
        tree.kill()
        while ready := _readable(self.open_pipes, 0):
            self._read(ready[0])
        assert tree.exit_code is not None
        usage = Usage(
            ending=ending or self._exceeded(wall_seconds) or ("signal" if tree.exit_code < 0 else "exit"),
            exit_code=tree.exit_code,
            cpu_seconds=tree.cpu_seconds,
            wall_seconds=wall_seconds,
            peak_bytes=tree.peak_bytes,
        )
        return Execution(usage, *map(bytes, self.output.values()))

    def _exceeded_space(self) -> Ending | None:
        if self.tree.peak_bytes > self.limits.memory_bytes:
            return "memory-limit"
        return "output-limit" if self.flooded else None

    def _exceeded(self, wall_seconds: float) -> Ending | None:
        if ending := self._exceeded_space():
            return ending
        if wall_seconds >= self.limits.wall_seconds:
            return "wall-limit"
        return "cpu-limit" if self.tree.cpu_seconds > self.limits.cpu_seconds else None

    def _wait(self, until: float) -> None:
        """Wait for output, an exit or the next sample, whichever comes first."""
        timeout = max(0.0, min(until, self.next_sample) - self.elapsed)
        for descriptor in _readable([self.runner, self.wake_up, *self.open_pipes], timeout):
            if descriptor == self.runner:
                raise EOFError
            if descriptor == self.wake_up:
                os.read(descriptor, 4096)
            else:
                self._read(descriptor)
        self.tree.reap()
        if self.elapsed >= self.next_sample:
            before = time.process_time()
            self.tree.sample()
            cost = time.process_time() - before
            self.next_sample = self.elapsed + max(_SAMPLE_SECONDS, cost / _SAMPLING_SHARE)

    def _read(self, descriptor: int) -> None:
        room = self.limits.output_bytes - sum(map(len, self.output.values()))
        chunk = os.read(descriptor, 1 << 16)
        self.output[descriptor] += chunk[:room]
        self.flooded |= len(chunk) > room
        if not chunk or len(chunk) > room:
            self.open_pipes.remove(descriptor)

"""One command and all its descendants: start, measure, signal and reap them, without root or cgroups.

This runs in the supervisor, whose only children are the entrant's. On Linux the supervisor adopts
orphans, so a process cannot leave the tree by forking twice or by starting a session of its own.
"""

import ctypes
import os
import resource
import signal
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress

import psutil

LINUX = sys.platform == "linux"
_PR_SET_PDEATHSIG = 1
_PR_SET_CHILD_SUBREAPER = 36
_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024
_libc = ctypes.CDLL(None)


def adopt_orphans() -> None:
    if LINUX:
        _libc.prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def _prepare_child(cores: Sequence[int]) -> None:
    """Runs between fork and exec, which is safe because the supervisor has one thread."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    if LINUX:
        _libc.prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL), 0, 0, 0)
        os.sched_setaffinity(0, cores)
        with suppress(OSError), open("/proc/self/oom_score_adj", "w") as preference:
            preference.write("1000")  # if the machine runs out of memory, the entrant goes first


class ProcessTree:
    """`cpu_seconds` and `peak_bytes` cover every process seen so far; `exit_code` is the first one's."""

    def __init__(
        self,
        command: Sequence[str],
        folder: str,
        environment: Mapping[str, str],
        stdin: str,
        cores: Sequence[int],
    ) -> None:
        with open(stdin, "rb") as source:
            self.root = subprocess.Popen(
                command,
                cwd=folder,
                env=environment,
                stdin=source,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                start_new_session=True,
                preexec_fn=lambda: _prepare_child(cores),
            )
        self.exit_code: int | None = None
        self.cpu_seconds = 0.0
        self.peak_bytes = 0
        self._reaped_seconds = 0.0
        self._own_seconds: dict[psutil.Process, float] = {}
        self._members: list[psutil.Process] = []

    def reap(self) -> bool:
        """Collect the processes that have ended. Returns whether any child is left."""
        while True:
            try:
                pid, status, used = os.wait4(-1, os.WNOHANG)
            except ChildProcessError:
                return False
            if not pid:
                return True
            self._reaped_seconds += used.ru_utime + used.ru_stime
            self.cpu_seconds = max(self.cpu_seconds, self._reaped_seconds)
            self.peak_bytes = max(self.peak_bytes, used.ru_maxrss * _MAXRSS_UNIT)
            if pid == self.root.pid:
                self.exit_code = self.root.returncode = os.waitstatus_to_exitcode(status)

    def sample(self) -> None:
        """Read the living processes. Parents come first, so a child reaped meanwhile is not counted twice."""
        members = self._living()
        seconds, memory = self._reaped_seconds, 0
        for process in members:
            with suppress(psutil.Error):
                times = process.cpu_times()
                self._own_seconds[process] = times.user + times.system
                seconds += times.user + times.system + times.children_user + times.children_system
                memory += _resident_bytes(process, shares_pages=len(members) > 1)
        # The last sum catches children whose parent ignores SIGCHLD: the kernel charges those to nobody.
        self.cpu_seconds = max(self.cpu_seconds, seconds, sum(self._own_seconds.values()))
        self.peak_bytes = max(self.peak_bytes, memory)

    def send(self, number: signal.Signals) -> None:
        """Signal every process once: the group, then those that have left it."""
        members = self._living()
        self._send_to_group(number)
        for process in members:
            with suppress(psutil.Error, ProcessLookupError):
                if os.getpgid(process.pid) != self.root.pid:
                    process.send_signal(number)

    def kill(self) -> None:
        """Returns when nothing is left, however fast the tree forks."""
        if not LINUX:
            self.send(signal.SIGKILL)  # orphans are not our children there, so `reap` cannot see them
        while self.reap():
            self.send(signal.SIGKILL)
            time.sleep(0.001)

    def _send_to_group(self, number: signal.Signals) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.root.pid, number)

    def _living(self) -> list[psutil.Process]:
        found = psutil.Process().children(recursive=True)
        if not LINUX:
            found += [process for process in self._members if process not in found and process.is_running()]
        self._members = found
        return found


def _resident_bytes(process: psutil.Process, *, shares_pages: bool) -> int:
    """A page shared by several processes is split between them, or a fork would seem to double memory."""
    if shares_pages and LINUX:
        with suppress(psutil.AccessDenied):
            return int(process.memory_full_info().pss)
    return int(process.memory_info().rss)

"""A worker that is asked to stop is kept if it obeys, and killed if it does not."""

import os
import time

import psutil
import pytest
from contest import wait_until

from lfree_bench.api.inputs import as_instance
from lfree_bench.backends import dispatch
from lfree_bench.backends.interface import Question
from lfree_bench.backends.libraries import cpsat, rc2
from lfree_bench.runtime import processes
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.processes import call_in_worker


def obey(control, report):
    report(os.getpid())
    control.wait()
    report("stale")
    return "stale"


def ignore(control, report):
    report(os.getpid())
    time.sleep(600)


def whoami(control):
    return os.getpid()


def cancelled_once_started(function):
    control, heard = Control(), []

    def hear(value):
        heard.append(value)
        control.cancel()

    with pytest.raises(Stopped):
        call_in_worker(function, control, control=control, on_report=hear, obedient=True)
    wait_until(lambda: not processes._stopping)
    return heard[0]


def test_an_obedient_worker_serves_the_next_calls_with_nothing_left_over():
    worker = cancelled_once_started(obey)
    for obedient in (True, True, False, True):
        control = Control()
        assert call_in_worker(whoami, control, control=control, obedient=obedient) == worker


def test_a_worker_that_ignores_the_request_is_killed(monkeypatch):
    monkeypatch.setattr(processes, "_GRACE_SECONDS", 0.1)
    assert not psutil.pid_exists(cancelled_once_started(ignore))


@pytest.mark.parametrize("rival", [rc2.maximise_obediently, cpsat.maximise_by_relaxation])
def test_the_rivals_in_a_race_obey_and_then_answer_the_next_question(rival, monkeypatch):
    monkeypatch.setattr(processes, "_GRACE_SECONDS", 30)
    hard, easy = (Question(as_instance("ap3", range(n)).problem, Control(threads=1)) for n in (120, 14))
    with pytest.raises(Stopped):
        dispatch.in_worker(rival, hard, lambda _: hard.control.cancel(), obedient=True)
    wait_until(lambda: not processes._stopping)
    worker, heard = processes._idle[rival.__module__], []
    dispatch.in_worker(rival, easy, heard.append, obedient=True)
    assert len(heard[-1].subset) == heard[-1].upper == 8
    assert processes._idle[rival.__module__] is worker

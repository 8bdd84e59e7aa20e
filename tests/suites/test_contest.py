"""The built-in recipe `contest`, and the times that are stored beside it."""

from collections import Counter

import pytest

from lfree_bench import generate, verify_suite
from lfree_bench.suites.recipes.expansion import plan
from lfree_bench.suites.recipes.recipe import read_recipe
from lfree_bench.suites.stored.manifest import TASKS


@pytest.mark.parametrize("task", TASKS)
def test_each_task_has_thirty_instances_from_five_families_and_a_reduction(task):
    jobs = [job for job in plan(read_recipe("contest")) if job.task == task]
    assert len(jobs) >= 30 and len({job.family for job in jobs}) >= 5
    assert any(job.reduction for job in jobs)
    assert Counter(job.tier for job in jobs)["hard"] >= 10


@pytest.mark.slow
def test_every_instance_has_its_answer_and_the_times_that_its_tier_claims(tmp_path):
    suite = generate("contest", out=tmp_path)
    assert verify_suite(tmp_path).ok
    for entry in suite.instances:
        assert entry.answer is not None, entry.name
        outside = [run for solver, run in entry.hardness.items() if solver != "auto"]
        beyond = all(not run.solved and run.seconds >= 60 for run in outside)
        assert outside and beyond == (entry.tier == "hard"), entry.name

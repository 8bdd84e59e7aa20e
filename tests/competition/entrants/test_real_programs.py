"""The built-in entrants, and other ways to call the same programs, on what those really print."""

import shlex
import shutil
from itertools import islice

import pytest
from contest import interval, make_suite, play, write_entrant

from lfree_bench import generate
from lfree_bench.api.inputs import as_instance
from lfree_bench.competition.entrants.entrant_file import bundled_entrants, find_entrants
from lfree_bench.competition.entrants.programs import installation
from lfree_bench.competition.judging.claims import examine
from lfree_bench.competition.judging.solver_output import read_answer
from lfree_bench.competition.running.run_limits import RunLimits
from lfree_bench.competition.running.single_run import RunJob, perform
from lfree_bench.competition.stress.hunting import Hunt
from lfree_bench.competition.stress.small_cases import Case, cases
from lfree_bench.model.problem import Instance

ALL = bundled_entrants()
OUTSIDE = [entrant.name for entrant in ALL if not entrant.packages]
MIP = ["cbc", "glpk", "highs", "lp_solve", "scip"]
SLOW_TO_START = [entrant.name for entrant in ALL if entrant.packages] + ["sat4j"]


@pytest.fixture(autouse=True)
def ample_time(monkeypatch):
    monkeypatch.setattr("lfree_bench.competition.stress.hunting.RUN_SECONDS", 120)


def installed(name):
    [entrant] = find_entrants([name])
    if (found := installation(entrant)).missing:
        pytest.skip(f"needs {found.missing}")
    return entrant, found


def one_run(name, task, instance):
    entrant, found = installed(name)
    about = {"name": "i", "task": task, "instance": instance, "limits": RunLimits(), "seed": 0}
    return perform(RunJob(entrant=entrant, expected=found, **about))


@pytest.mark.parametrize(
    "name", [pytest.param(one.name, marks=[pytest.mark.slow] * (one.name in SLOW_TO_START)) for one in ALL]
)
def test_every_entrant_is_correct_with_no_solution_a_one_element_solution_and_no_element(name):
    entrant, found = installed(name)
    problems = [interval(2), interval(3, "x+y=z").on(range(4)), interval(0)]
    wanted = [
        Case(task, problem, excess)
        for problem in problems
        for task in entrant.modes
        for excess in range(1 + (task == "decide"))
    ]
    hunt = Hunt(entrant, found, seed=0)
    hunt.search(wanted, seconds=1000)
    assert hunt.verdicts == {"correct": len(wanted)}, hunt.failure


@pytest.mark.parametrize("name", ["rc2", "ganak", "search"])
def test_our_entrants_are_judged_correct(tmp_path, name):
    entrant, _ = installed(name)
    judged = play(make_suite(tmp_path / "suite", (9,), tuple(entrant.modes)), tmp_path / "out", [name])
    assert {one.verdict for one in judged} == {"correct"}, judged


@pytest.fixture(scope="module")
def smoke(tmp_path_factory):
    generate("smoke", out=(folder := tmp_path_factory.mktemp("smoke")), jobs=1)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted({*OUTSIDE} - {"sat4j"}))
def test_outside_programs_are_correct_or_out_of_time_on_smoke_and_on_corner_cases(smoke, tmp_path, name):
    entrant, found = installed(name)
    judged = play(smoke, tmp_path, [name], wall_seconds=1)
    assert {"correct"} <= {one.verdict for one in judged} <= {"correct", "timeout"}, judged
    hunt = Hunt(entrant, found, seed=0)
    hunt.search(islice(cases(list(entrant.modes), 0), 45), seconds=1000)
    assert hunt.verdicts == {"correct": 45}, hunt.failure


@pytest.mark.parametrize("name", sorted({*OUTSIDE} - {"sat4j"}))
def test_a_programs_answer_to_another_question_is_wrong(tmp_path, name):
    """The program is shown a harder instance, so it claims too small an optimum or a false "no"."""
    entrant, _ = installed(name)
    for task, mode in entrant.modes.items():
        harder = Instance(
            as_instance(["x-y=1", "x-y=2"], "1..8").problem, at_least=5 if task == "decide" else None
        )
        (log := tmp_path / "log").write_bytes(one_run(name, task, harder).stdout)
        keys = {"task": task, "format": mode.format, "output": mode.output, "command": ["cat", str(log)]}
        suite = make_suite(tmp_path / task, tasks=(task,))
        judged = play(suite, tmp_path / task / "out", [write_entrant(tmp_path / "e.toml", name="e", **keys)])
        assert judged[0].verdict == "wrong", judged


@pytest.mark.parametrize("name", MIP)
def test_a_mip_solvers_subset_is_checked_and_no_cut_of_its_output_is_a_lie(name):
    instance = Instance(interval(12, "x+y=z"))
    output = one_run(name, "max", instance).stdout
    assert examine(read_answer("mip", output, 12), "max", instance).value == 6
    assert "not free" in examine(read_answer("mip", output, 12), "max", Instance(interval(12))).lie
    for end in range(max(0, len(output) - 600), len(output), 7):
        claim = examine(read_answer("mip", output[:end], 12, cut_off=True), "max", instance)
        assert (claim.kind, claim.lie) == ("none", ""), output[:end]


@pytest.mark.parametrize(
    ("format", "command"),
    [
        ("mps-min", "cbc {instance} maxNodes 0 cuts off solve solution {solution}"),
        ("lp", "lp_solve -f {instance}"),
        ("lp-cplex", "glpsol --lp {instance} --mipgap 1e9 -o {solution}"),
        ("mps", "scip -c 'read {instance} set limits solutions 2 optimize write solution {solution} quit'"),
        ("lp-cplex", "highs {instance} --options_file {folder}/gap --solution_file {solution}"),
        ("wcnf-old", "clasp --quiet=1 --solve-limit=50 {instance}"),
        pytest.param("wcnf-old", "clasp --quiet=1 --time-limit=1 {instance}", marks=pytest.mark.slow),
    ],
)
def test_a_program_that_stops_early_claims_nothing_and_keeps_its_score(tmp_path, format, command):
    words = shlex.split(command)
    if not shutil.which(words[0]):
        pytest.skip(f"needs the program {words[0]}")
    (tmp_path / "gap").write_text("mip_rel_gap = 100\n")
    path = write_entrant(tmp_path / "e.toml", name="e", task="max", format=format, command=words)
    entrant, found = installed(path)
    hunt = Hunt(entrant, found, seed=0)
    case = Case("max", interval(120 if words[0] == "clasp" else 30))
    vars(case)["_exhausted"] = (30 if words[0] == "clasp" else 12, 0)  # OEIS A003002
    hunt.search([case], seconds=1000)
    assert (hunt.verdicts, hunt.subsets_checked) == ({"unknown": 1}, 1), hunt.failure

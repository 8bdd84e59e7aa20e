"""PySAT's RC2 on the plain encoding. Each core it finds lowers the upper bound."""

from typing import Any

from lfree_bench.backends.interface import Question
from lfree_bench.search.bounds import Progress, Report

_CONFLICTS_PER_SLICE = 2_000


class _Sliced:
    """A SAT solver that looks at the clock after every few conflicts."""

    def __init__(self, solver: Any, question: Question) -> None:
        self._solver, self._control = solver, question.control

    def __getattr__(self, name: str) -> Any:
        return getattr(self._solver, name)

    def solve(self, assumptions: Any = (), **_: Any) -> bool:
        while True:
            self._control.check()
            self._solver.conf_budget(_CONFLICTS_PER_SLICE)
            if (answer := self._solver.solve_limited(assumptions, expect_interrupt=True)) is not None:
                return answer

    solve_limited = solve


def maximise(question: Question, report: Report, sliced: bool = False) -> None:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    class Reporting(RC2):
        def process_core(self) -> Any:
            super().process_core()
            report(Progress(upper=question.order - self.cost))
            question.control.check()

    formula = WCNF()
    formula.hard = list(question.clauses())
    for vertex in range(question.order):
        formula.append([vertex + 1], weight=1)
    with Reporting(formula) as solver:
        if sliced:
            solver.oracle = _Sliced(solver.oracle, question)
        subset = question.chosen(solver.compute() or [])
        report(Progress(subset, question.order - solver.cost))


def maximise_obediently(question: Question, report: Report) -> None:
    """Stops by itself when the control runs out, so a small problem is safe to solve in this process."""
    maximise(question, report, sliced=True)

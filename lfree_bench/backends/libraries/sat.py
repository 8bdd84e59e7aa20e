"""CaDiCaL on the plain encoding, with a totalizer that counts the vertices left out."""

from lfree_bench.backends.interface import Question
from lfree_bench.search.bounds import Progress, Report


def maximise(question: Question, report: Report) -> None:
    from pysat.card import ITotalizer
    from pysat.solvers import Cadical195

    # A vertex in no edge is always chosen, and counting it would only enlarge the totalizer.
    involved = [vertex + 1 for vertex, degree in enumerate(question.hypergraph.degrees()) if degree]
    with Cadical195() as solver:
        solver.configure({"seed": question.control.seed % 2_000_000_000})
        solver.append_formula(question.clauses())
        solver.set_phases(involved)
        solver.solve()  # the empty set is free, so there is a model
        totalizer = None
        while True:
            left_out = set(involved).difference(solver.get_model() or [])
            subset = question.chosen([-variable for variable in left_out])
            report(Progress(subset))
            wanted = len(subset) + 1 if question.at_least is None else question.at_least
            if wanted <= len(subset):
                return
            spare = question.order - wanted
            if spare < 0:
                break
            if totalizer is None:
                totalizer = ITotalizer([-v for v in involved], ubound=spare, top_id=question.order)
                solver.append_formula(totalizer.cnf.clauses)
            solver.add_clause([-totalizer.rhs[spare]])
            if not solver.solve():
                break
        report(Progress(upper=wanted - 1))

"""SAT Competition input: satisfiable exactly when a free subset has `at_least` elements."""

from collections.abc import Iterator

from lfree_bench.formats.exports.cardinality import at_least_clauses
from lfree_bench.formats.exports.export_format import Format, Formula


def _text(formula: Formula) -> Iterator[str]:
    clauses, variables = at_least_clauses(formula.order, formula.at_least, formula.encoding)
    yield from formula.comment_lines("c")
    yield f"p cnf {variables} {formula.size + len(clauses)}\n"
    yield from formula.edge_lines("-{} ", "0")
    for clause in clauses:
        yield " ".join(map(str, clause)) + " 0\n"


CNF = Format("cnf", ".cnf", "decide", _text)

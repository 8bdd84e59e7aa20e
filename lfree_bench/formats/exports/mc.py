"""Model Counting Competition input: one model per free subset, with no auxiliary variables."""

from collections.abc import Iterator

from lfree_bench.formats.exports.export_format import Format, Formula


def _text(formula: Formula) -> Iterator[str]:
    yield "c t mc\n"
    yield from formula.comment_lines("c c")
    # An element in no solution is in no clause, but it is declared and so doubles the count.
    yield f"p cnf {formula.order} {formula.size}\n"
    yield from formula.edge_lines("-{} ", "0")


MC = Format("mc", ".mc.cnf", "count", _text)

"""MaxSAT Evaluation input, since 2022 and before. The cost is the number of elements left out."""

from collections.abc import Iterator

from lfree_bench.formats.exports.export_format import Format, Formula


def _current(formula: Formula) -> Iterator[str]:
    yield from formula.comment_lines("c")
    yield from formula.edge_lines("-{} ", "0", start="h ")
    yield from formula.variable_lines("1 {} 0")


def _old(formula: Formula) -> Iterator[str]:
    top = formula.order + 1
    yield from formula.comment_lines("c")
    yield f"p wcnf {formula.order} {formula.size + formula.order} {top}\n"
    yield from formula.edge_lines("-{} ", "0", start=f"{top} ")
    yield from formula.variable_lines("1 {} 0")


WCNF = Format("wcnf", ".wcnf", "max", _current)
WCNF_OLD = Format("wcnf-old", ".old.wcnf", "max", _old)

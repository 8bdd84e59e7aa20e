"""PACE 2025 hitting set. A set is free exactly when its complement meets every edge."""

from collections.abc import Iterator

from lfree_bench.formats.exports.export_format import Format, Formula


def _text(formula: Formula) -> Iterator[str]:
    yield from formula.comment_lines("c")
    yield f"p hs {formula.order} {formula.size}\n"
    for lines in formula.edge_lines("{} ", ""):
        yield lines.replace(" \n", "\n")


HGR = Format("hgr", ".hgr", "max", _text, complemented=True)

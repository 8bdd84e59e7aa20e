"""Pseudo-Boolean Competition input, with the long header and the short. The optimum is minus the size."""

from collections.abc import Iterator
from functools import partial

from lfree_bench.formats.exports.export_format import Format, Formula


def _text(formula: Formula, long_header: bool) -> Iterator[str]:
    header = f"* #variable= {formula.order} #constraint= {formula.size}"
    if long_header:
        largest_sum = max(formula.order, 2 * int(formula.lengths.max(initial=1)) - 1)
        header += f" #equal= 0 intsize= {largest_sum.bit_length()}"
    yield header + "\n"
    yield from formula.comment_lines("*")
    if formula.order:
        yield "min: "
        yield from map("-1 x{} ".format, formula.variables)
        yield ";\n"
    yield from formula.edge_lines("-1 x{} ", lambda length: f">= {1 - length} ;")


OPB = Format("opb", ".opb", "max", partial(_text, long_header=True))
OPB_OLD = Format("opb-old", ".old.opb", "max", partial(_text, long_header=False))

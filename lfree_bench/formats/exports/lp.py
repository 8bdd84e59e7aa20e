"""The two unrelated languages called LP. Both maximise the size.

`lp` is the one that OR-Tools reads, a subset of lp_solve's with no comments. `lp-cplex` is CPLEX's.
"""

from collections.abc import Iterator

from lfree_bench.formats.exports.export_format import STAND_IN, Format, Formula

_TERMS_PER_LINE = 16  # some readers stop at 255 characters a line


def _lp_solve(formula: Formula) -> Iterator[str]:
    if not formula.order:
        yield f"max: +{STAND_IN};\nc1: +{STAND_IN} <= 0;\nbin {STAND_IN};\n"
        return
    yield "max:"
    yield from map(" +x{}".format, formula.variables)
    yield ";\n"
    # Unnamed, a constraint on one variable would be a bound, which `bin` then resets.
    yield from formula.edge_lines("+x{} ", lambda length: f"<= {length - 1};", start="c{}: ", numbered=True)
    yield from formula.variable_lines("bin x{};")


def _cplex(formula: Formula) -> Iterator[str]:
    yield from formula.comment_lines("\\")
    yield "Maximize\n size:\n"
    if not formula.order:
        yield f" + {STAND_IN}\nSubject To\n c1: + {STAND_IN} <= 0\nBinary\n {STAND_IN}\nEnd\n"
        return
    yield from formula.variable_lines(" + x{}", _TERMS_PER_LINE)
    yield "Subject To\n"
    if not formula.size:
        yield " c1: + x1 <= 1\n"  # GLPK wants at least one constraint
    yield from formula.edge_lines("+ x{} ", lambda length: f"<= {length - 1}", start=" c{}: ", numbered=True)
    yield "Binary\n"
    yield from formula.variable_lines(" x{}", _TERMS_PER_LINE)
    yield "End\n"


LP = Format("lp", ".lp", "max", _lp_solve)
LP_CPLEX = Format("lp-cplex", ".cplex.lp", "max", _cplex)

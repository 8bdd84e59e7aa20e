"""MPS, whose fields keep their fixed columns up to 9,999,999 rows.

`mps` maximises the size through OBJSENSE, an extension that CBC 2.10 ignores and GLPK refuses.
`mps-min` minimises minus the size, which needs no extension.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from lfree_bench.formats.exports.export_format import STAND_IN, Format, Formula
from lfree_bench.model.hypergraph import PAD


def _text(formula: Formula, maximise: bool) -> Iterator[str]:
    yield from formula.comment_lines("*")
    stand_in = not (formula.order or maximise)
    yield "NAME          lfree\n" + ("OBJSENSE\n    MAX\n" if maximise else "") + "ROWS\n N  size\n"
    yield from map(" L  c{}\n".format, range(1, formula.size + 1))
    yield "COLUMNS\n    MARKER    'MARKER'                 'INTORG'\n"
    yield from _columns(formula, 1 if maximise else -1)
    if stand_in:
        yield f"    {STAND_IN:<8}  size      -1\n"
    yield "    MARKER    'MARKER'                 'INTEND'\nRHS\n"
    for row, length in enumerate(map(int, formula.lengths), 1):
        yield f"    RHS       c{row:<7}  {length - 1}\n"
    yield "BOUNDS\n"
    yield from formula.variable_lines(" BV BOUND     x{}")
    if stand_in:
        yield f" FX BOUND     {STAND_IN:<8}  0\n"
    yield "ENDATA\n"


def _columns(formula: Formula, weight: int) -> Iterator[str]:
    """MPS lists the matrix by variable, so the edges are sorted by the vertices in them."""
    cells = formula.rows.ravel()
    row_numbers = np.argsort(cells, kind="stable")
    row_numbers //= formula.rows.shape[1]
    row_numbers += 1
    starts = np.bincount(cells - PAD, minlength=formula.order + 1).cumsum()
    for variable in formula.variables:
        column = f"    x{variable:<7}  "
        yield f"{column}size      {weight}\n"
        rows = row_numbers[starts[variable - 1] : starts[variable]].tolist()
        yield "".join([f"{column}c{row:<7}  1\n" for row in rows])


MPS = Format("mps", ".mps", "max", partial(_text, maximise=True))
MPS_MIN = Format("mps-min", ".min.mps", "max", partial(_text, maximise=False))

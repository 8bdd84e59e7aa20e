"""The export formats by name, and the one function that writes any of them."""

import os
from collections.abc import Iterable

from lfree_bench.errors import InputError
from lfree_bench.formats.exports import cnf, hgr, lp, mc, mps, opb, wcnf
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING, require_encoding
from lfree_bench.formats.exports.export_format import Format, Formula
from lfree_bench.formats.exports.shuffling import shuffled_rows
from lfree_bench.model.hypergraph import Hypergraph
from lfree_bench.runtime.files import atomic_writer

FORMATS = {
    format.name: format
    for format in (
        wcnf.WCNF,
        wcnf.WCNF_OLD,
        cnf.CNF,
        mc.MC,
        opb.OPB,
        opb.OPB_OLD,
        lp.LP,
        lp.LP_CPLEX,
        mps.MPS,
        mps.MPS_MIN,
        hgr.HGR,
    )
}

_LONGEST_COMMENT = 240  # some readers have a line buffer of 255 characters


def get_format(name: str) -> Format:
    if name not in FORMATS:
        raise InputError(f"there is no export format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name]


def require_options(format: str, at_least: int | None, encoding: str) -> None:
    """Refuse a format, threshold and encoding that do not go together."""
    decides = get_format(format).task == "decide"
    require_encoding(encoding)
    if decides and at_least is None:
        raise InputError(f"the format {format} states a decision: give the size with --at-least K")
    if not decides and at_least is not None:
        raise InputError(f"the format {format} has no threshold: drop --at-least, or use --format cnf")


def write_export(
    path: str | os.PathLike[str],
    hypergraph: Hypergraph,
    format: str,
    *,
    at_least: int | None = None,
    comments: Iterable[str] = (),
    shuffle_seed: int | None = None,
    encoding: str = DEFAULT_ENCODING,
) -> None:
    """Write atomically, compressed if the path ends in .gz, .bz2 or .xz.

    Unshuffled, variable `i + 1` is vertex `i`. `at_least` is for the decision format alone.
    """
    require_options(format, at_least, encoding)
    rows = hypergraph.rows if shuffle_seed is None else shuffled_rows(hypergraph, shuffle_seed)
    formula = Formula(hypergraph.order, rows, tuple(map(_one_line, comments)), at_least or 0, encoding)
    with atomic_writer(path) as stream:
        stream.writelines(FORMATS[format].text(formula))


def _one_line(comment: str) -> str:
    """Short and ASCII, with line breaks escaped so that no comment can become a clause."""
    text = comment.encode("unicode_escape").decode("ascii")
    return text if len(text) <= _LONGEST_COMMENT else text[: _LONGEST_COMMENT - 3] + "..."

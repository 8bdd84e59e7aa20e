"""From a graph to instances, and from answers about those instances back to the graph."""

import logging
import os
import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

import networkx as nx

from lfree_bench.api.inputs import as_instance, as_systems
from lfree_bench.competition.judging.solver_output import read_answer
from lfree_bench.errors import InputError, VerificationError
from lfree_bench.formats.documents import parse_json
from lfree_bench.formats.graphs import load_graph
from lfree_bench.formats.instances import write_instance
from lfree_bench.formats.numerals import as_integer
from lfree_bench.graph_solvers.graph_answers import independence_number
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.parsing import parse_proportion
from lfree_bench.model.results import CountResult, SolveResult
from lfree_bench.reductions.registry import (
    build_reduction,
    get_reduction,
    require_reducible,
    restore_reduction,
)
from lfree_bench.reductions.section5_proportion.proportion_reduction import require_proportion
from lfree_bench.reductions.shared.reduction import Reduction
from lfree_bench.reductions.shared.standard_form import covered_equation
from lfree_bench.runtime.control import Control, Stopped
from lfree_bench.runtime.files import describe, read_text
from lfree_bench.solution_finder.finder import some_solutions

log = logging.getLogger(__name__)

_SECONDS_FOR_DEFAULT_SIZE = 60


@dataclass(frozen=True, kw_only=True)
class DecodeResult:
    """An `independent_set` from a subset; or, from counts, the `count` of independent sets and the z_t."""

    independent_set: tuple[Hashable, ...] | None = None
    count: int | None = None
    z: tuple[int, ...] = ()

    def to_json(self) -> dict[str, Any]:
        if self.independent_set is not None:
            return {"size": len(self.independent_set), "independent_set": list(self.independent_set)}
        return {"count": to_decimal(self.count or 0), "z": [to_decimal(z_t) for z_t in self.z]}


def reduce(
    equation: Any,
    graph: Any,
    *,
    reduction: str = "max",
    out: str | os.PathLike[str] | None = None,
    at_least: int | None = None,
    proportion: str | float | Fraction | None = None,
    gadget: Any = None,
    avoid: Any = None,
    complement: bool = False,
    seed: int = 0,
) -> Reduction:
    """Turn a graph (a file, a name or a networkx graph) into verified instances for one equation.

    `at_least` makes the instance ask whether the graph has an independent set of that size. For the
    `proportion` reduction it defaults to the independence number, and `gadget` replaces the search for the
    set S. `avoid` is the set S' of Lemma 3.8. With `out`, the instances are written there; several are
    numbered, as in out-01.json.

    >>> petersen = reduce("x+y=z", "petersen")
    >>> len(petersen.instance.problem.elements), petersen.offset
    (25, 15)
    """
    system, *others = as_systems(equation)
    if others:
        raise InputError("a reduction takes one equation at a time")
    covered_equation(system)
    share = None if proportion is None else parse_proportion(proportion)
    require_reducible(reduction, system, graph, complement)
    loaded = load_graph(graph, complement=complement, seed=seed).graph
    if reduction == "proportion" and require_proportion(share) and at_least is None:
        get_reduction(reduction).require_fits(covered_equation(system), len(loaded), len(loaded.edges))
        at_least = _default_size(loaded)
    built = build_reduction(
        reduction,
        system,
        loaded,
        seed=seed,
        at_least=None if at_least is None else as_integer(at_least, "the size to ask for"),
        proportion=share,
        gadget=optional_set(gadget),
        avoid=optional_set(avoid),
    )
    if out is not None:
        paths = instance_paths(out, len(built.instances))
        source = Path(graph).expanduser() if isinstance(graph, str | os.PathLike) else None
        if source and source.is_file() and any(path.exists() and path.samefile(source) for path in paths):
            raise InputError(f"{source} is the graph; give the instance another name")
        for path, instance in zip(paths, built.instances, strict=True):
            write_instance(path, instance)
    return built


def decode(instances: Any, *, subset: Any = None, counts: Any = None) -> DecodeResult:
    """Carry a free `subset`, or the `counts` of free subsets, back to the graph.

    `instances` is what `reduce` returned, or the file or files that it wrote. There is one count for each,
    in the same order: an integer, a `CountResult`, or a file with the number, the output of
    `lfree count --json` or that of a model counter.
    """
    if (subset is None) == (counts is None):
        raise InputError("give either a subset or counts to decode")
    if isinstance(instances, Reduction):
        reduction = instances
    else:
        reduction = restore_reduction([as_instance(source) for source in listed(instances)])
    if counts is not None:
        decoded = reduction.decode_counts([_as_count(count) for count in listed(counts)])
        return DecodeResult(count=decoded.independent_sets, z=decoded.z)

    problem = reduction.instances[0].problem
    members = optional_set(subset.subset if isinstance(subset, SolveResult) else subset) or ()
    vertices = reduction.independent_set(members)
    if strangers := set(members).difference(problem.elements):
        raise InputError(f"the subset holds {to_decimal(min(strangers))}, which is not in the instance")
    for solution in some_solutions(problem.on(members), at_most=1):
        values = ", ".join(map(to_decimal, solution.values))
        raise VerificationError(f"the subset is not free: {values} solve {solution.equation}")
    return DecodeResult(independent_set=vertices)


def instance_paths(out: str | os.PathLike[str], number: int) -> list[Path]:
    """`out` itself for one instance, and otherwise numbered names that sort in order."""
    path = Path(out).expanduser()
    if number == 1:
        return [path]
    if path.name in ("", "-"):
        raise InputError(f"this reduction has {number} instances, so it needs a file name to number")
    extension = re.search(r"(?i)(\.json)?(\.gz|\.bz2|\.xz)?$", path.name)
    assert extension is not None
    stem, width = path.name[: extension.start()], max(2, len(str(number)))
    return [path.with_name(f"{stem}-{i:0{width}}{extension[0]}") for i in range(1, number + 1)]


def optional_set(given: Any) -> tuple[int, ...] | None:
    """A SET that belongs to no equation in particular."""
    return None if given is None else as_instance("x+y=z", given).problem.elements


def listed(given: Any) -> list[Any]:
    """None, one or several, as a list."""
    if given is None:
        return []
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str | nx.Graph) else [given]


def _default_size(graph: Any) -> int:
    try:
        size = independence_number(graph, Control(_SECONDS_FOR_DEFAULT_SIZE))
    except Stopped:
        raise InputError("the independence number is slow to find: give the size with --at-least") from None
    log.info("asking for the independence number, %d; --at-least %d gives a no-instance", size, size + 1)
    return size


def _as_count(given: Any) -> int:
    if isinstance(given, CountResult):
        return _exact(given.to_json(), "the result")
    if not isinstance(given, str | os.PathLike) or re.fullmatch(r"\s*[-+]?[0-9][0-9_.eE+]*\s*", str(given)):
        return as_integer(given, "the count")
    text, source = read_text(given).strip(), describe(given)
    if text.startswith("{"):
        return _exact(parse_json(text, source), source)
    if len(text.split()) == 1:
        return as_integer(text, source)
    answer = read_answer("mc", text.encode(), 0)
    if answer.count is None or not answer.exact:
        raise InputError(f"{source} holds no exact count" + (answer.garbled and f": {answer.garbled}"))
    return as_integer(format(answer.count, "f"), source)


def _exact(result: dict[str, Any], source: str) -> int:
    if result.get("status") != "exact" or "count" not in result:
        raise InputError(f"{source} holds no exact count")
    return as_integer(result["count"], source)

"""Follow a proof folder from its question to its answer. docs/proofs.md describes the format.

The steps are taken in order, and each may use only the lemmas before it. All that is left to show afterwards
is that each formula has its refutation, which `refutation_fault` asks of the outside checker.
"""

import json
import re
from pathlib import Path
from typing import Any, NamedTuple

from lfree_bench.errors import InputError
from lfree_bench.verifier.clause_rules import Caps, Rules, prefix_bounds
from lfree_bench.verifier.question import Question, Rejected, integer, require
from lfree_bench.verifier.refutations import read_steps, rejection

FORMAT = 1
INDEX, LAST_FORMULA, LAST_PROOF = "proof.json", "formula.cnf", "proof.drat"

Clause = tuple[int, ...]


class Argument(NamedTuple):
    """The `statement` is true if, in each pair of files, the second refutes the first."""

    statement: str
    pairs: list[tuple[Path, Path]]


def read_formula(path: Path) -> tuple[int, list[Clause]]:
    """Strict DIMACS, a clause on each line, so that no other program can read other clauses from the file."""
    lines = [line for line in path.read_bytes().splitlines() if line.strip() and not line.startswith(b"c")]
    if not (header := re.fullmatch(rb"p cnf ([0-9]{1,9}) ([0-9]{1,18}) *", lines[0] if lines else b"")):
        raise Rejected(f"{path.name} has no DIMACS header")
    require(int(header[2]) == len(lines) - 1, f"{path.name} does not have as many clauses as its header says")
    clause = re.compile(rb" *(?:-?[1-9][0-9]{0,8} +)*0 *")
    require(all(map(clause.fullmatch, lines[1:])), f"{path.name} has a line that is not one clause")
    clauses = [tuple(map(int, line.split()[:-1])) for line in lines[1:]]
    variables = max((abs(literal) for literals in clauses for literal in literals), default=0)
    require(variables <= int(header[1]), f"{path.name} has more variables than its header says")
    return variables, clauses


def refutation_fault(formula: Path, proof: Path) -> str | None:
    try:
        variables, clauses = read_formula(formula)
        steps = read_steps(proof.read_bytes(), variables)
        require((False, []) in steps, "it stops before the empty clause")
    except (Rejected, ValueError) as error:
        return f"{proof.name} does not refute {formula.name}: {str(error)[:200]}"
    coded = [[2 * abs(literal) - 2 + (literal < 0) for literal in dict.fromkeys(each)] for each in clauses]
    fault = rejection(variables, coded, steps, rat=False)
    return fault and f"{proof.name} does not refute {formula.name}: {fault}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), f"{INDEX} has a key twice")
    return dict(pairs)


def follow(folder: Path) -> Argument | str:
    """The argument that the folder makes, or why it fails."""
    try:
        index = json.loads((folder / INDEX).read_bytes(), object_pairs_hook=_without_repeats)
        if (version := integer(index["format"])) > FORMAT:
            raise InputError(
                f"{folder / INDEX} has proof format {min(version, 10**9)}, which is newer than this release "
                f"reads (up to {FORMAT}): upgrade lfree-bench"
            )
        require(version == FORMAT, f"{INDEX} has no valid format")
        return _Walk(folder.resolve(), index).conclude()
    except Rejected as fault:
        return str(fault)
    except InputError:
        raise
    except KeyError as key:
        return f"{INDEX} lacks the key {key}"
    except (ValueError, TypeError, AttributeError, RecursionError) as error:
        return f"{INDEX} is malformed: {error}"


def _integers(values: Any) -> list[int]:
    require(type(values) is list, f"{INDEX} has something else where a list belongs")
    return [integer(value) for value in values]


class _Walk:
    def __init__(self, folder: Path, index: dict[str, Any]) -> None:
        self.folder, self.index, self.question = folder, index, Question(index["question"])
        ascending = list(range(1, len(self.question.elements) + 1))
        self.order = _integers(index.get("order", ascending))
        require(sorted(self.order) == ascending, "the order does not list each element once")
        # Windows of one length are then translates of each other, and each is its own reflection.
        self.shifts = self.question.invariant and self.question.evenly_spaced and self.order == ascending
        self.lemmas: Caps = {}
        self.pairs: list[tuple[Path, Path]] = []

    def caps(self, start: int, end: int) -> Caps:
        """What the lemmas so far say of the windows inside this one, with places counted from its start."""
        caps: Caps = {}
        for (a, b), cap in self.lemmas.items():
            for first in range(start, end) if self.shifts else [a]:
                if start <= first and first + b - a <= end:
                    window = first - start, first - start + b - a
                    caps[window] = min(cap, caps.get(window, cap))
        return caps

    def file(self, name: str) -> Path:
        path = (self.folder / name).resolve()
        require(path.is_relative_to(self.folder) and path.is_file(), f"{name!r} is not a file in the folder")
        return path

    def take(self, step: dict[str, Any]) -> None:
        start, end, size = (integer(step[key]) for key in ("start", "end", "size"))
        require(0 <= start <= end <= len(self.order) and size > 0, "a step has no valid window and size")
        members = self.order[start:end]
        recount, mirror = _integers(step.get("order", [])), _integers(step.get("mirror", []))
        require(not recount or sorted(recount) == sorted(members), "a step's order is not that of its window")
        if mirror:
            symmetric = self.shifts and self.question.reflects and not recount
            require(symmetric, f"{step['cnf']} uses a reflection that the question lacks")
            require(all(0 <= m <= end - start for m in mirror), "a step's mirror lies outside its window")
        rules = Rules(self.question, members, size, self.caps(start, end), recount, mirror)
        admitted: set[Clause] = set()

        def read(entry: dict[str, Any], granted: set[Clause]) -> None:
            formula = self.file(entry["cnf"])
            for clause in read_formula(formula)[1]:
                if clause not in admitted and clause not in granted:
                    if not rules.admit(clause):
                        raise Rejected(
                            f"in {entry['cnf']}, the clause '{' '.join(map(str, (*clause[:20], 0)))}' "
                            "follows from no solution, counter, symmetry or earlier lemma"
                        )
                    admitted.add(clause)
            self.pairs.append((formula, self.file(entry["proof"])))

        # A case supposes some literals. Once it is refuted, one of them is false.
        cubes = [(case, _integers(case["cube"])) for case in step.get("cases", [])]
        for case, cube in cubes:
            read(case, {(literal,) for literal in cube})
        read(step, {tuple(-literal for literal in cube) for _, cube in cubes})
        self.lemmas[start, end] = min(size - 1, self.lemmas.get((start, end), size))

    def conclude(self) -> Argument:
        question, subset = self.question, _integers(self.index["subset"])
        size, count = len(subset), len(self.order)
        require(len(set(subset) & set(question.elements)) == size, "the subset is not a subset of the set")
        require(not question.has_solution(subset), "the subset is not free")
        for step in self.index["steps"]:
            self.take(step)
        bound = prefix_bounds(count, self.caps(0, count))[count]
        wanted, answer = self.index["question"]["at_least"], self.index["answer"]
        if wanted is None:
            low = high = integer(answer)
            statement = f"the largest subset {question} has size {low}"
        else:
            require(type(answer) is bool, "the answer to a decision is not true or false")
            wanted = integer(wanted)
            low, high = (wanted, count) if answer else (0, wanted - 1)
            statement = f"{'some' if answer else 'no'} subset {question} has size {wanted} or more"
        require(size >= low, f"the answer needs a subset of {low}, and the subset has {size} elements")
        require(bound <= high, f"the answer needs a bound of {high}, and the steps show only {bound}")
        return Argument(statement, self.pairs)

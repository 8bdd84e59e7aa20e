"""Take published sequences past their records, each term by two independent methods, as `--confirm` does.

The terms go to b-files in `b-files/`, beside this script or in `--out`. Terms that are there are kept.
Each file begins at the record's own term, as a control. With no sequence named, the table is printed.
"""

import argparse
import heapq
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from lfree_bench.api.inputs import as_instance
from lfree_bench.backends.engine import count_problem, solve_problem
from lfree_bench.confirmation.second_opinion import SecondOpinion
from lfree_bench.formats.bfiles import read_b_file, write_b_file
from lfree_bench.model.results import CountKind
from lfree_bench.runtime.control import Control


def interval(n: int) -> Iterable[int]:
    return range(1, n + 1)


def three_smooth(n: int) -> Iterable[int]:
    return heapq.nsmallest(n, (2**a * 3**b for a in range(n) for b in range(n)))


@dataclass(frozen=True)
class Sequence:
    """With no `kind` the term is the optimum. A `complement` counts the subsets that are not free."""

    title: str
    record: int
    equations: tuple[str, ...]
    kind: CountKind | None = None
    distinct: bool = False
    cyclic: bool = False
    complement: bool = False
    ground: Callable[[int], Iterable[int]] = interval

    def command(self) -> str:
        words = ["lfree", "count" if self.kind else "solve", *(f"-e '{one}'" for one in self.equations)]
        words += ["1..N" if self.ground is interval else "FIRST_N_3_SMOOTH_NUMBERS"]
        words += [f"--{self.kind}"] * (self.kind not in (None, "all")) + ["--distinct"] * self.distinct
        words += ["--mod N"] * self.cyclic + ["--confirm"]
        return "2^N minus the result of " * self.complement + " ".join(words)

    def term(self, n: int, second: SecondOpinion) -> int | None:
        modulus, control = n if self.cyclic else None, second.control
        problem = as_instance(self.equations, self.ground(n), distinct=self.distinct, modulus=modulus).problem
        limit, threads = control.remaining, control.threads
        if self.kind is None:
            solved = solve_problem(problem, backend="search", time_limit=limit, threads=threads)
            return solved.size if second.on_solution(problem, solved).confirmed_by else None
        counted = count_problem(problem, kind=self.kind, backend="search", time_limit=limit, threads=threads)
        if counted.count is None or not second.on_count(problem, self.kind, counted).confirmed_by:
            return None
        return 2**n - counted.count if self.complement else counted.count


def holding_progression(length: int, record: int) -> Sequence:
    return Sequence(
        f"subsets of 1..n with {length} terms in progression",
        record,
        (f"ap{length}",),
        "all",
        complement=True,
    )


# The records are the last n that our copies of the OEIS entries list.
SEQUENCES = {
    "A018790": holding_progression(5, 33),
    **{f"A0187{85 + length}": holding_progression(length, 32) for length in range(6, 11)},
    "A050296": Sequence("largest subset of 1..n with no x=2y or x=3y", 71, ("x=2y", "x=3y")),
    "A057561": Sequence(
        "largest {x,2x,3x}-free subset of the first n 3-smooth numbers",
        69,
        ("y=2x, z=3x",),
        ground=three_smooth,
    ),
    "A068060": Sequence("subsets of 1..n with no {x,2x,3x}", 100, ("y=2x, z=3x",), "all"),
    "A304884": Sequence("largest 3-AP-free subset of Z_n", 79, ("ap3",), cyclic=True),
    "A325878": Sequence("maximal weak Sidon subsets of 1..n", 44, ("sidon",), "maximal", distinct=True),
    "A341584": Sequence(
        "largest subset of Z_n with no 3-AP of distinct elements", 80, ("ap3",), distinct=True, cyclic=True
    ),
    "A382395": Sequence("maximum Sidon subsets of 1..n", 60, ("sidon",), "maximum"),
    "A382400": Sequence("weak Sidon subsets of Z_n", 50, ("sidon",), "all", distinct=True, cyclic=True),
    "A007865": Sequence("sum-free subsets of 1..n", 88, ("sum-free",), "all"),
    "A051013": Sequence("3-AP-free subsets of 1..n", 80, ("ap3",), "all"),
    "A121269": Sequence("maximal sum-free subsets of 1..n", 80, ("sum-free",), "maximal"),
    "A143823": Sequence("Sidon subsets of 1..n", 100, ("sidon",), "all"),
}
_METHODS = "Computed by lfree-bench's search, and confirmed by: "


def b_file(folder: Path, name: str) -> Path:
    return folder / f"b{name[1:]}.txt"


def methods_in(path: Path) -> list[str]:
    lines = path.read_text().splitlines() if path.exists() else []
    return [name for line in lines if _METHODS in line for name in line.partition(_METHODS)[2].split(", ")]


def extend(name: str, more: int, path: Path, control: Control) -> None:
    sequence, terms = SEQUENCES[name], read_b_file(path) if path.exists() else {}
    second = SecondOpinion("search", control, used=methods_in(path))
    for n in range(max(terms, default=sequence.record - 1) + 1, sequence.record + more + 1):
        started = time.perf_counter()
        if (value := sequence.term(n, second)) is None:
            return
        terms[n] = value
        comments = [
            f"{name}: {sequence.title}. Nobody else has confirmed the terms after n = {sequence.record}."
        ]
        comments += [_METHODS + ", ".join(second.used), f"Term N is {sequence.command()}"]
        write_b_file(path, terms.items(), comments)
        print(f"{name} {n} {value}: {second.used[0]}, {time.perf_counter() - started:.1f} s", flush=True)


def print_table(folder: Path) -> None:
    print("| Sequence | | Listed to | Now to | Last term | Confirmed by |\n|---|---|--:|--:|--:|---|")
    for name, sequence in SEQUENCES.items():
        path = b_file(folder, name)
        if path.exists() and (last := max(terms := read_b_file(path))) > sequence.record:
            cells = (
                name,
                sequence.title,
                sequence.record,
                last,
                terms[last],
                ", ".join(sorted(methods_in(path))),
            )
            print("| " + " | ".join(map(str, cells)) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="SEQUENCE", help=", ".join(SEQUENCES))
    parser.add_argument("--terms", type=int, default=5, help="how far to go past the record")
    parser.add_argument("--seconds", type=float, help="the time limit for each sequence")
    parser.add_argument("--threads", type=int)
    parser.add_argument("--out", type=Path, default=Path(__file__).with_name("b-files"))
    options = parser.parse_args()
    if unknown := set(options.names) - set(SEQUENCES):
        parser.error(f"unknown sequence: {', '.join(sorted(unknown))}")
    for name in options.names:
        extend(name, options.terms, b_file(options.out, name), Control(options.seconds, options.threads))
    if not options.names:
        print_table(options.out)


if __name__ == "__main__":
    main()

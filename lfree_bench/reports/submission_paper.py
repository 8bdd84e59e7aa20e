"""The short paper and the licence that go with submitted benchmarks, made from the manifest."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lfree_bench.reports.latex import escape
from lfree_bench.suites.families.registry import FAMILIES
from lfree_bench.suites.stored.manifest import Entry, Manifest
from lfree_bench.suites.stored.submission import Venue

CC_BY = "CC-BY-4.0"

_PREAMBLE = r"""% Compile with pdflatex. Without the IEEE class, a plain one of the same shape is used.
\IfFileExists{IEEEtran.cls}{\documentclass[conference]{IEEEtran}}{\documentclass[twocolumn]{article}}
\usepackage[T1]{fontenc}
\sloppy
\begin{document}"""
_PROBLEM = r"""\section{The problem}
Given a linear equation, a set of integers is \emph{free} if it holds no non-trivial solution. Sum-free
sets, progression-free sets and Sidon sets are the best-known cases. Edwards and Noble~\cite{en} showed that
finding, approximating and counting the free subsets of a given set are hard, by reductions from independent
sets in graphs.

\section{The encoding}
There is one variable for each element, true if it is chosen, and one clause for each solution, which says
that one of its values is not chosen."""
_TASKS = {
    "decide": "A cardinality constraint asks for at least $k$ chosen elements.",
    "max": "Those clauses are hard. Each variable also has a soft unit clause of weight 1, so the cost is "
    "the number of elements left out.",
    "count": "There are no other variables or clauses, so the models are exactly the free subsets.",
}
_END = r"""\begin{thebibliography}{1}
\bibitem{en} K.~Edwards and S.~Noble, \emph{The complexity of solution-free sets of integers},
arXiv:1812.09259.
\end{thebibliography}
\end{document}
"""
_MOST_LISTED = 6
_BEYOND_LATIN_1 = "ĐđıŁłŒœ"


def _text(text: object) -> str:
    """pdflatex stops at a character that its fonts lack, so such a one is given by its number."""

    def is_known(character: str) -> bool:
        accented = character < "\u0180" and unicodedata.decomposition(character)[:1].isdigit()
        return character < "\xa0" or accented or "\xbf" < character <= "\xff" or character in _BEYOND_LATIN_1

    composed = unicodedata.normalize("NFC", str(text))
    return escape("".join(c if is_known(c) else f"(U+{ord(c):04X})" for c in composed))


def _listed(items: Iterable[object]) -> str:
    distinct = list(dict.fromkeys(map(_text, items)))
    more = f"; and {len(distinct) - _MOST_LISTED} more" * (len(distinct) > _MOST_LISTED)
    return "; ".join(distinct[:_MOST_LISTED]) + more


def _families(entries: Sequence[Entry]) -> Iterator[str]:
    by_family = defaultdict(list)
    for entry in entries:
        by_family[entry.family].append(entry)
    for name, members in by_family.items():
        least, most = (pick(entry.elements or 0 for entry in members) for pick in (min, max))
        about = (FAMILIES[name].build.__doc__ or "").partition("\n")[0] if name in FAMILIES else ""
        reduced = "Each graph is turned into a set by a reduction." * (
            name in FAMILIES and FAMILIES[name].graphs
        )
        yield rf"\item \textbf{{{_text(name or 'other')}}} ({len(members)}). {_text(about.replace('`', ''))}"
        yield f"{reduced} Elements: {least:,}" + (f" to {most:,}." if most > least else ".")
        yield f"Forbidden: {_listed(' and '.join(entry.equations) for entry in members)}."


def _hardness(entries: Sequence[Entry]) -> Iterator[str]:
    runs = defaultdict(list)
    for entry in entries:
        for solver, timing in entry.hardness.items():
            runs[solver].append(timing)
    if not runs:
        yield "The hardness of these instances has not been measured."
        return
    yield r"\begin{center}\begin{tabular}{lrrr}\hline Solver & Runs & Solved & Longest limit \\ \hline"
    for solver, timings in sorted(runs.items()):
        stopped = [timing.seconds for timing in timings if not timing.solved]
        limit = f"{max(stopped):g} s" if stopped else "--"
        yield rf"{_text(solver)} & {len(timings)} & {len(timings) - len(stopped)} & {limit} \\"
    yield r"\hline\end{tabular}\end{center}"


def description(
    suite: Manifest, entries: Sequence[Entry], venue: Venue, authors: Sequence[str], licence: str
) -> str:
    sources = Counter(entry.answer_source.partition(":")[0] for entry in entries)
    lines = [
        _PREAMBLE,
        rf"\title{{Solution-free sets of integers: {_text(suite.name or 'benchmarks')}}}",
        r"\author{" + r" \and ".join(map(_text, authors)) + r"}\date{}\maketitle",
        rf"\begin{{abstract}}We submit {len(entries)} instances to the {venue.title}.",
        r"Each asks about the subsets of a set of integers that avoid a linear equation.\end{abstract}",
        _PROBLEM,
        _TASKS[venue.task],
        r"\section{The instances}",
        f"They come from {_text(suite.generator or 'lfree-bench')}, under the licence {_text(licence)}.",
        "The name of each file gives its family, equation and parameters.",
        r"\begin{itemize}",
        *_families(entries),
        r"\end{itemize}",
        r"\section{Answers and hardness}",
        rf"The file \texttt{{{venue.answers}}} has each answer, its source and any measured times.",
        f"By source, the answers are: {_listed(f'{number} {source}' for source, number in sources.items())}.",
        *_hardness(entries),
        _END,
    ]
    return "\n".join(lines)


def licence_notice(authors: Sequence[str], licence: str) -> str:
    holders = f"Copyright {', '.join(authors)}.\n" if authors else ""
    terms = "Its terms are at https://creativecommons.org/licenses/by/4.0/\n" * (licence == CC_BY)
    return f"{holders}These benchmark files are offered under the licence {licence}.\n{terms}"

"""Graphs whose independent sets are error-correcting codes.

The vertices are the binary words of one length. Two are adjacent when errors can turn them into the same
word. The first five kinds are N. J. A. Sloane's challenge graphs (https://oeis.org/A265032).
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import combinations

from lfree_bench.suites.families.family import Family, GraphSource, Source, require_graph_size, sorted_edges
from lfree_bench.suites.recipes.fields import Field


def _deletions(word: str, lost: int) -> set[str]:
    return set(map("".join, combinations(word, len(word) - lost)))


def _transpositions(word: str) -> set[str]:
    return {word} | {word[:i] + word[i + 1] + word[i] + word[i + 2 :] for i in range(len(word) - 1)}


def _substitutions(word: str, bits: str) -> set[str]:
    return {word} | {word[:i] + bit + word[i + 1 :] for i in range(len(word)) for bit in bits}


# What a receiver may get when a word is sent.
CHANNELS: dict[str, Callable[[str], set[str]]] = {
    "1dc": lambda word: _deletions(word, 1),
    "2dc": lambda word: _deletions(word, 2),
    "1tc": _transpositions,
    "1et": lambda word: _transpositions(word) | {word[-1] + word[1:-1] + word[0]},
    "1zc": lambda word: _substitutions(word, "0"),
    "hamming": lambda word: _substitutions(word, "01"),
}


def code(n: int, errors: str) -> Iterator[Source]:
    """The words of `n` bits, numbered by their value, joined when `errors` can confuse them."""
    require_graph_size(2**n, 0)
    senders: defaultdict[str, list[int]] = defaultdict(list)
    pairs = 0
    for word in range(2**n):
        for received in CHANNELS[errors](f"{word:0{n}b}"):
            pairs += len(senders[received])
            senders[received].append(word)
        require_graph_size(2**n, pairs)
    edges = (edge for words in senders.values() for edge in combinations(words, 2))
    yield GraphSource(tuple(range(2**n)), sorted_edges(edges))


CODE = Family(
    "code", code, {"n": Field(int, least=2, most=64), "errors": Field(str, choices=CHANNELS)}, graphs=True
)

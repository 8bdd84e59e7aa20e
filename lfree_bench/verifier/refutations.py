"""Read a DRAT proof, as text or binary, and hand it to dratify, a checker that was written elsewhere.

The checker takes literal 2(v - 1) for the variable v, and one more for its negation. Nothing rests on how the
proof is read: whatever steps come of it, the checker confirms each against the formula.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec

CHECKER = "dratify"
Step = tuple[bool, list[int]]  # whether it is a deletion, and its literals

_VARINT = re.compile(rb"[\x80-\xff]{0,9}[\x00-\x7f]")


def checker_installed() -> bool:
    return find_spec(CHECKER) is not None


class _Literals(dict[bytes, int]):
    """From a literal as written to the checker's. New variables are numbered in turn, however large."""

    def __init__(self, variables: int, read: Callable[[bytes], int]) -> None:
        self.variables, self.read = variables, read
        self.added: dict[int, int] = {}

    def __missing__(self, written: bytes) -> int:
        literal = self.read(written)
        if not (variable := abs(literal)):
            raise ValueError("a zero stands for a literal")
        if variable > self.variables:
            variable = self.added.setdefault(variable, self.variables + len(self.added) + 1)
        self[written] = 2 * variable - 2 + (literal < 0)
        return self[written]


def _from_varint(written: bytes) -> int:
    code = sum((byte & 127) << 7 * place for place, byte in enumerate(written))
    return -(code >> 1) if code & 1 else code >> 1


def _binary_steps(proof: bytes, variables: int) -> Iterator[Step]:
    literal = _Literals(variables, _from_varint).__getitem__
    for record in proof.split(b"\0")[:-1]:
        if record[:1] not in (b"a", b"d"):
            raise ValueError("a step starts with neither a nor d")
        yield record[:1] == b"d", list(map(literal, _VARINT.findall(record, 1)))


def _text_steps(proof: bytes, variables: int) -> Iterator[Step]:
    literal = _Literals(variables, int).__getitem__
    words: list[bytes] = []
    for line in proof.splitlines():
        if not line.lstrip().startswith(b"c"):
            words += line.split()
        while b"0" in words:
            end, deletion = words.index(b"0"), words[0] == b"d"
            yield deletion, list(map(literal, words[deletion:end]))
            del words[: end + 1]


def read_steps(proof: bytes, variables: int) -> list[Step]:
    """Raises ValueError if this is not DRAT. A last step that was cut short is left out."""
    return list((_binary_steps if b"\0" in proof else _text_steps)(proof, variables))


def rejection(variables: int, clauses: Sequence[Sequence[int]], steps: list[Step], rat: bool) -> str | None:
    """Why the checker rejects the steps as a refutation of the clauses, or None if it accepts them.

    Without `rat`, each step must follow by unit propagation, and so is a consequence of the clauses. With it,
    dratify 0.1.10 forgets a propagated unit whose reason was deleted, and can be made to accept anything: the
    caller must state each such unit as a step.
    """
    if find_spec("cdclkit_native"):
        import cdclkit_native

        # The same checker in Rust. Going through dratify would copy a large proof twice.
        accepted, reason, *_, step, ended = cdclkit_native.check_proof(variables, clauses, steps, rat, True)
    else:
        import dratify

        formula = dratify.CNF(variables)
        formula.clauses = list(map(tuple, clauses))
        named = [("d" if deletion else "a", literals) for deletion, literals in steps]
        verdict = dratify.check_proof(formula, named, check_rat=rat)
        accepted, reason, step, ended = verdict.ok, verdict.reason, verdict.failed_step, verdict.reached_empty
    if accepted and ended:
        return None
    return (f"step {step}: " if step > 0 else "") + (reason or "no reason given")

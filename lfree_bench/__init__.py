"""Solve, count and generate solution-free sets of integers.

The names in `__all__` are the public API; the submodules are internal. Each name is imported when
it is first used, because the solvers behind them are slow to load.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lfree_bench.version import __version__

if TYPE_CHECKING:
    from lfree_bench.api.calibrating import calibrate
    from lfree_bench.api.checking import check
    from lfree_bench.api.competing import compete, solvers
    from lfree_bench.api.counting import count
    from lfree_bench.api.exporting import decode_model, export
    from lfree_bench.api.generating import generate, verify_suite
    from lfree_bench.api.long_runs import audit, estimate
    from lfree_bench.api.packaging import package
    from lfree_bench.api.proving import certify, verify_proof
    from lfree_bench.api.reducing import decode, reduce
    from lfree_bench.api.reporting import report
    from lfree_bench.api.sequences import sequence
    from lfree_bench.api.solving import solve
    from lfree_bench.api.stressing import stress
    from lfree_bench.api.verifying import solutions, verify
    from lfree_bench.errors import (
        InputError,
        Interrupted,
        LfreeError,
        NotApplicableError,
        TooLargeError,
        VerificationError,
    )
    from lfree_bench.model.limits import limits
    from lfree_bench.model.results import CountResult, SequenceResult, SolveResult, VerifyResult

__all__ = [
    "CountResult",
    "InputError",
    "Interrupted",
    "LfreeError",
    "NotApplicableError",
    "SequenceResult",
    "SolveResult",
    "TooLargeError",
    "VerificationError",
    "VerifyResult",
    "__version__",
    "audit",
    "calibrate",
    "certify",
    "check",
    "compete",
    "count",
    "decode",
    "decode_model",
    "estimate",
    "export",
    "generate",
    "limits",
    "package",
    "reduce",
    "report",
    "sequence",
    "solutions",
    "solve",
    "solvers",
    "stress",
    "verify",
    "verify_proof",
    "verify_suite",
]

_HOMES = {
    "api.calibrating": ("calibrate",),
    "api.checking": ("check",),
    "api.competing": ("compete", "solvers"),
    "api.counting": ("count",),
    "api.exporting": ("decode_model", "export"),
    "api.generating": ("generate", "verify_suite"),
    "api.long_runs": ("audit", "estimate"),
    "api.packaging": ("package",),
    "api.proving": ("certify", "verify_proof"),
    "api.reducing": ("decode", "reduce"),
    "api.reporting": ("report",),
    "api.sequences": ("sequence",),
    "api.solving": ("solve",),
    "api.stressing": ("stress",),
    "api.verifying": ("solutions", "verify"),
    "errors": (
        "InputError",
        "Interrupted",
        "LfreeError",
        "NotApplicableError",
        "TooLargeError",
        "VerificationError",
    ),
    "model.limits": ("limits",),
    "model.results": ("CountResult", "SequenceResult", "SolveResult", "VerifyResult"),
}


def __dir__() -> list[str]:
    return list(__all__)


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

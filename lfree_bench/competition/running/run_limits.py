"""What a run may use, and what it did use."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from lfree_bench.errors import InputError

MIB = 2**20
_LEAST_MEMORY = 32 * MIB  # the kernel counts the supervisor's pages towards the peak of a process it starts

# Why a run ended. This is a separate fact from what the entrant answered and whether that was right.
# A run is "lost" if a process that was watching it died.
Ending = Literal[
    "exit", "signal", "not-started", "lost", "wall-limit", "cpu-limit", "memory-limit", "output-limit"
]


@dataclass(frozen=True, kw_only=True)
class RunLimits:
    """The limits hold for the whole process tree of one run."""

    wall_seconds: float = 60.0
    cpu_seconds: float = 60.0
    memory_bytes: int = 4096 * MIB
    output_bytes: int = 8 * MIB
    grace_seconds: float = 1.0
    cores: int = 1

    def __post_init__(self) -> None:
        positive = {
            "the time limit": self.wall_seconds,
            "the number of threads": self.cores,
            "the CPU limit": self.cpu_seconds,
            "the memory limit": self.memory_bytes,
            "the output limit": self.output_bytes,
        }
        for name, value in positive.items():
            if not 0 < value < math.inf:
                raise InputError(f"{name} must be a finite number above zero, not {value}")
        if self.memory_bytes < _LEAST_MEMORY:
            raise InputError(f"the memory limit must be at least {_LEAST_MEMORY // MIB}M")
        if not 0 <= self.grace_seconds < math.inf:
            raise InputError(f"the grace period must be zero or more seconds, not {self.grace_seconds}")

    def described(self) -> dict[str, str]:
        return {
            "time limit": f"{self.wall_seconds:g} s",
            "CPU limit": f"{self.cpu_seconds:g} s",
            "memory limit": f"{self.memory_bytes / MIB:g} MiB",
            "output limit": f"{self.output_bytes / MIB:g} MiB",
            "grace period": f"{self.grace_seconds:g} s",
            "cores": str(self.cores),
        }


@dataclass(frozen=True, kw_only=True)
class Usage:
    """`exit_code` is negative for a signal, and None if the command never started or was lost."""

    ending: Ending
    exit_code: int | None = None
    cpu_seconds: float = 0.0
    wall_seconds: float = 0.0
    peak_bytes: int = 0

    @property
    def finished(self) -> bool:
        """Did the command end by itself, within its limits?"""
        return self.ending == "exit"


def parse_size(size: str | float, what: str) -> int:
    """Bytes in a size such as `512M` or `2GiB`. Units are binary, and a bare number is in MiB."""
    match = re.fullmatch(r"\s*(\d+(?:\.\d+)?)\s*(?:([KMGT])(?:i?B)?)?\s*", str(size), re.IGNORECASE)
    if not match:
        raise InputError(f"{what} must be a size such as 512M or 4G, not {size!r}")
    return int(float(match[1]) * 1024 ** (1 + "KMGT".index((match[2] or "M").upper())))

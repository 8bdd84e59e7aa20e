"""The list of commands in `lfree --help`, grouped by use."""

from typing import Any

from typer.core import TyperGroup

USES = {
    "Solve and count": ("solve", "count", "verify", "sequence"),
    "Check an answer": ("verify-proof", "audit"),
    "Reduce from graphs": ("check", "reduce", "decode"),
    "Make benchmarks": ("generate", "verify-suite", "calibrate", "package", "export", "decode-model"),
    "Compare solvers": ("compete", "report", "stress", "solvers"),
}


class GroupedByUse(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        width = max(map(len, self.commands))
        unlisted = tuple(name for name in self.commands if not any(name in names for names in USES.values()))
        for heading, names in (USES | {"Other commands": unlisted}).items():
            if present := [name for name in names if name in self.commands]:
                with formatter.section(heading):
                    formatter.write_dl(
                        [(name.ljust(width), self.commands[name].short_help) for name in present]
                    )

"""Assembles the commands, and turns every failure into one line and an exit code."""

import importlib
import inspect
import logging
import os
import pkgutil
import re
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from lfree_bench.cli import commands
from lfree_bench.cli.help_page import GroupedByUse
from lfree_bench.cli.output import Exit, note
from lfree_bench.errors import BackendError, InputError, LfreeError, VerificationError
from lfree_bench.model.limits import limits
from lfree_bench.runtime.control import declare_one_shot
from lfree_bench.version import __version__

_NEGATIVE_SET = re.compile(r"-[0-9][-+0-9.,;\s]*")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"lfree-bench {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Example: lfree solve -e "x+y=2z" 1..40

    Solve, count and generate solution-free sets of integers.
    Every command takes --limit NAME=N to raise a limit on input size.
    """


def build_app() -> typer.Typer:
    app = typer.Typer(
        cls=GroupedByUse,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["--help", "-h"]},
        no_args_is_help=True,
    )
    app.callback()(_root)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    for command in app.registered_commands:  # each help opens with an example, and the summary follows it
        summary = (inspect.getdoc(command.callback) or "").split("\n\n")[1]
        command.short_help = " ".join(summary.split()).partition(". ")[0].removesuffix(".") + "."
    return app


def _take_limits(arguments: Sequence[str]) -> tuple[list[str], dict[str, int]]:
    """Split off each `--limit NAME=N`, which may stand before or after the command."""
    rest, raised = [], {}
    words = iter(arguments)
    for word in words:
        if word == "--":
            rest += [word, *words]
        elif word == "--limit" or word.startswith("--limit="):
            setting = word.partition("=")[2] or next(words, "")
            name, _, value = setting.partition("=")
            try:
                raised[name] = int(value.replace(",", ""))
            except ValueError:
                raise InputError(f"--limit takes NAME=N, as in elements=5000000, not {setting!r}") from None
        else:  # a leading space keeps a set such as -5..5 from being taken for an option
            rest.append(" " + word if _NEGATIVE_SET.fullmatch(word) else word)
    return rest, raised


def _cannot_print(error: OSError) -> int:
    note(f"error: cannot write to standard output: {error.strerror}")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the exit would flush again
    return Exit.BAD_INPUT


def run(arguments: Sequence[str]) -> int:
    """Run one command line and return its exit code."""
    try:
        rest, raised = _take_limits(arguments)
        with limits(**raised):
            build_app()(rest, prog_name="lfree")
    except SystemExit as stop:
        if not isinstance(stop.__context__, BrokenPipeError):
            return int(stop.code or 0)
        return _cannot_print(stop.__context__)
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except LfreeError as error:
        note(f"error: {error}")
        if isinstance(error, VerificationError):
            return Exit.DISAGREED
        return Exit.STOPPED if isinstance(error, BackendError) else Exit.BAD_INPUT
    except MemoryError:
        note("error: out of memory; use a smaller input")
        return Exit.STOPPED
    except OSError as error:
        note(f"error: {error.strerror or error}" + (f": {error.filename}" if error.filename else ""))
        return Exit.BAD_INPUT
    return Exit.ANSWERED


def main() -> None:
    sys.set_int_max_str_digits(0)
    declare_one_shot()
    logger = logging.getLogger("lfree_bench")
    logger.addHandler(logging.StreamHandler())
    logger.setLevel(logging.INFO)
    code = run(sys.argv[1:])
    try:
        sys.stdout.flush()
    except OSError as error:
        code = _cannot_print(error)
    sys.exit(code)

"""The public interface as a set of one-line facts, found by looking at the package and by using it.

`python tests/interface.py` prints them. A release adds its list to `samples/` as `interface-N.txt`.
"""

import contextlib
import csv
import dataclasses
import inspect
import io
import json
import shlex
import sys
import tempfile
from pathlib import Path

import pandas as pd
import typer

import lfree_bench
from lfree_bench.cli.app import build_app, run
from lfree_bench.model.limits import LIMITS

RECIPE = """
name = "tiny"
[[instances]]
family = "interval"
equation = "ap3"
n = 8
task = ["max", "decide", "count"]
"""
FILES = {"tiny.toml": RECIPE, "b.txt": "1 1\n2 2\n3 2\n", "model.out": "s OPTIMUM FOUND\nv 1101\n"}
# Each is run with --json, in this order and in one folder.
COMMANDS = [
    "solve -e ap3 1..9 --backend rc2",
    "solve -e ap3 1..30 --at-least 13 --assume b.txt --ledger run.jsonl",
    "solve -e ap3 1..9 --at-least 6 --proof proof",
    "solve -e ap3 1..20 --estimate",
    "audit run.jsonl",
    "count -e ap3 1..9 --by-size",
    "count -e ap3 1..9 --maximum --list",
    "count -e ap3 1..9 --approx",
    "verify -e ap3 1..3",
    "sequence -e ap3 --to 6 --assume b.txt",
    "reduce -e x+y=z path:2 --out max.json",
    "decode max.json --subset {}",
    "reduce -e x+y=z empty:1 --reduction count --out count.json",
    "decode count.json --count 2",
    "check path:3 -e x+y=z --out check",
    "report check",
    "export -e ap3 1..4 --format wcnf --out a.wcnf",
    "decode-model -e ap3 1..4 model.out --format wcnf",
    "generate tiny.toml --out suite --jobs 1",
    "verify-suite suite --solve 10",
    "calibrate interval -e ap3 --backend rc2 --seconds 60 --max-n 8",
    "compete suite --solver rc2 --out contest --jobs 1",
    "report contest",
    "solvers",
]
CALLS = [
    "solve('ap3', '1..9', backend='rc2')",
    "count('ap3', '1..9')",
    "verify('ap3', '1..3')",
    "verify('ap3', '1..3').solutions[0]",
    "sequence('ap3', 4)",
    "sequence('ap3', 4).terms[0]",
    "certify('ap3', '1..9', at_least=6, out='proof')",
    "estimate('ap3', '1..20')",
    "audit('run.jsonl')",
    "reduce('x+y=z', 'path:2')",
    "decode('max.json', subset=[])",
    "decode_model('ap3', '1..4', model='model.out', format='wcnf')",
    "check('path:3', 'x+y=z')",
    "generate('tiny.toml', out='suite', jobs=1)",
    "verify_suite('suite')",
    "calibrate('interval', 'ap3', backend='rc2', seconds=60, max_n=8)",
    "report('contest')",
    "solvers()",
]


def of_names():
    for name in lfree_bench.__all__:
        yield f"name {name}"
        value = getattr(lfree_bench, name)
        if inspect.isclass(value):
            yield from (f"class {name} is a {base.__name__}" for base in value.__mro__[1:])
        if inspect.isfunction(value) or dataclasses.is_dataclass(value):
            for place, argument in enumerate(inspect.signature(value).parameters.values()):
                yield f"argument {name}: {argument.name}"
                if argument.kind is argument.POSITIONAL_OR_KEYWORD:
                    yield f"position {name}: {argument.name} is number {place}"
                if argument.default is not argument.empty:
                    yield f"default {name}: {argument.name} = {argument.default!r}"
                elif argument.kind not in (argument.VAR_KEYWORD, argument.VAR_POSITIONAL):
                    yield f"required {name}: {argument.name}"
    yield from (f"limit {name}" for name in LIMITS)


def of_commands():
    root = typer.main.get_command(build_app())
    for name, command in {"": root, **root.commands}.items():
        title = f"lfree {name}".strip()
        yield f"name {title}"
        places = iter(range(len(command.params)))
        for parameter in command.params:
            is_option = parameter.param_type_name == "option"
            for flag in parameter.opts if is_option else [f"argument {next(places)}"]:
                yield f"flag {title}: {flag}" + (" alone" if is_option and parameter.is_flag else "")
                if is_option and parameter.multiple:
                    yield f"flag {title}: {flag} repeats"
                if parameter.required:
                    yield f"required {title}: {flag}"
                else:
                    yield f"default {title}: {flag} = {parameter.default}"


def keys(value, path=""):
    if isinstance(value, dict):
        for key, inner in value.items():
            yield f"{path}.{key}"
            yield from keys(inner, f"{path}.{key}")
    elif isinstance(value, list):
        for inner in value:
            yield from keys(inner, f"{path}[]")


def fields(value, path=""):
    if isinstance(value, pd.DataFrame):
        yield from (f"{path}[{column}]" for column in value.columns)
        return
    for name in dir(value):
        if not name.startswith("_") and not (isinstance(value, tuple) and hasattr(tuple, name)):
            yield f"{path}.{name}"
            if isinstance(inner := getattr(value, name), pd.DataFrame):
                yield from fields(inner, f"{path}.{name}")


def of_outputs():
    """Writes to the current folder."""
    for name, text in FILES.items():
        Path(name).write_text(text)
    for line in COMMANDS:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            code = run([*shlex.split(line), "--json"])
        yield f"exit lfree {line}: {code}"
        yield from (f"key lfree {line}: {key}" for key in keys(json.loads(printed.getvalue())))
    for path in sorted([*Path("check").glob("[!.]*.*"), *Path("contest").glob("[!.]*.*")]):
        yield f"file {path}"
        if path.suffix == ".csv":
            header = next(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
            yield from (f"column {path}: {column} is number {place}" for place, column in enumerate(header))
    names = {name: getattr(lfree_bench, name) for name in lfree_bench.__all__}
    for call in CALLS:
        yield from (f"field {call}: {field}" for field in fields(eval(call, names)))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        facts = {*of_names(), *of_commands(), *of_outputs()}
    sys.stdout.writelines(f"{fact}\n" for fact in sorted(facts))

"""BenchExec task definitions, one for each export. They hold the answers, so they are for the organiser."""

import json

from lfree_bench.suites.stored.manifest import Entry

PROPERTY_FILE = "benchexec/satisfiable.prp"
PROPERTY = "Some free subset has at least the stated number of elements.\n"


def task_path(entry: Entry, format: str) -> str:
    return f"benchexec/{format}/{entry.name}.yml"


def task_definition(entry: Entry, export_path: str) -> str:
    """BenchExec judges only true and false, so an optimum or a count travels in `options`."""
    record = entry.to_json()
    # A JSON scalar is valid YAML, and its quotes keep any name from being read as something else.
    lines = ['format_version: "2.0"', f"input_files: {json.dumps('../../' + export_path)}"]
    if entry.task == "decide":
        lines += ["properties:", f"  - property_file: {json.dumps('../../' + PROPERTY_FILE)}"]
        if entry.answer is not None:
            lines.append(f"    expected_verdict: {json.dumps(entry.answer)}")
    lines += ["options:", "  lfree_bench:"]
    lines += [f"    {key}: {json.dumps(record[key])}" for key in ("task", "answer", "answer_source")]
    return "\n".join(lines) + "\n"

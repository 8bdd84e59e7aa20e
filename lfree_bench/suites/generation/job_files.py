"""Run one job. Its files come back as bytes, because a worker may share no disk with the suite."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Any

from lfree_bench.errors import VerificationError
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.exports.headers import header_comments
from lfree_bench.formats.instances import write_instance
from lfree_bench.model.problem import Instance
from lfree_bench.runtime.files import write_text
from lfree_bench.solution_finder.finder import build_hypergraph, is_free
from lfree_bench.suites.families.family import GraphSource
from lfree_bench.suites.generation.known_answers import Answered, answered_instances
from lfree_bench.suites.recipes.fields import located
from lfree_bench.suites.recipes.grid_point import Job
from lfree_bench.suites.stored import benchexec
from lfree_bench.suites.stored.hardness import question_key
from lfree_bench.suites.stored.manifest import Entry, file_sha256
from lfree_bench.suites.stored.witnesses import write_witness


def make(job: Job) -> tuple[list[Entry], dict[str, bytes]]:
    """The job's entries, and the content of their files by path."""
    with tempfile.TemporaryDirectory(prefix="lfree-") as scratch, located(job.name):
        folder = Path(scratch)
        entries = [_write(job, answered, folder) for answered in answered_instances(job)]
        return entries, {path: (folder / path).read_bytes() for entry in entries for path in entry.hashes}


def _write(job: Job, answered: Answered, folder: Path) -> Entry:
    name, answer = job.name + answered.suffix, answered.answer
    instance, path = _with_provenance(answered.instance, job, name), f"instances/{name}.json"
    write_instance(folder / path, instance)
    problem = instance.problem
    entry = Entry(
        name=name,
        task=job.task,
        path=path,
        sha256=file_sha256(folder / path),
        answer=answer,
        answer_source="unknown" if answer is None else answered.source,
        family=job.family,
        tier=job.tier,
        equations=tuple(map(str, problem.systems)),
        distinct=problem.distinct or None,
        modulus=problem.modulus,
        parameters=_parameters(job) | ({"reduction": job.reduction} if job.reduction else {}),
        elements=len(problem.elements),
        at_least=instance.at_least,
        cost=len(problem.elements) - answer if job.task == "max" and answer is not None else None,
        question=question_key(job.task, instance),
        lower_bound=answered.lower if answer is None else None,
        upper_bound=answered.upper if answer is None else None,
        graph_answer=answered.graph_answer,
        pair=job.name if job.task == "decide" and answered.suffix else "",
    )
    paths = _write_exports(job, entry, instance, folder)
    if answered.witness is not None:
        if len(answered.witness) != answered.lower or not is_free(instance.problem.on(answered.witness)):
            raise VerificationError(f"the witness of {name} is not a free subset of the stated size")
        entry = replace(entry, witness=f"witnesses/{name}.json")
        write_witness(folder / entry.witness, answered.witness, answered.disjoint_solutions)
        paths.append(entry.witness)
    return replace(entry, files={path: file_sha256(folder / path) for path in paths})


def _parameters(job: Job) -> dict[str, Any]:
    """With no path, which is particular to one machine, and no second copy of the set."""
    parameters = {key: value for key, value in job.parameters.items() if value is not None}
    if isinstance(job.source, GraphSource) and "graph" in parameters:
        parameters["graph"] = job.source.name
    if isinstance(given := parameters.pop("elements", None), str):
        parameters["elements"] = Path(given).name
    return parameters


def _with_provenance(instance: Instance, job: Job, name: str) -> Instance:
    """A reduction's own keys stay as they are, so that its map back to the graph can be restored."""
    ours = {"suite": job.settings.name, "name": name, "family": job.family, "seed": job.seed}
    ours["family_parameters" if job.reduction else "parameters"] = _parameters(job)
    theirs = {key: value for key, value in instance.provenance.items() if key not in ours}
    return replace(instance, provenance=ours | theirs)


def _write_exports(job: Job, entry: Entry, instance: Instance, folder: Path) -> list[str]:
    settings, paths = job.settings, []
    formats = [FORMATS[name] for name in settings.formats if FORMATS[name].task == job.task]
    if not formats:
        return []
    hypergraph = build_hypergraph(instance.problem)
    for format in formats:
        export = f"exports/{format.name}/{entry.name}{format.suffix}"
        export += f".{settings.compression}" if settings.compression else ""
        write_export(
            folder / export,
            hypergraph,
            format.name,
            at_least=instance.at_least,
            comments=header_comments(
                instance, format, instance.at_least, settings.encoding, settings.shuffle_seed
            ),
            shuffle_seed=settings.shuffle_seed,
            encoding=settings.encoding,
        )
        task = benchexec.task_path(entry, format.name)
        write_text(folder / task, benchexec.task_definition(entry, export))
        paths += [export, task]
    if job.task == "decide":
        write_text(folder / benchexec.PROPERTY_FILE, benchexec.PROPERTY)
        paths.append(benchexec.PROPERTY_FILE)
    return paths

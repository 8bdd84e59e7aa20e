"""A suite as the archive that a solver competition asks of those who submit benchmarks."""

import csv
import io
import re
import tarfile
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from lfree_bench.errors import InputError, OutputError
from lfree_bench.formats.exports import FORMATS, write_export
from lfree_bench.formats.exports.cardinality import DEFAULT_ENCODING
from lfree_bench.formats.exports.headers import header_comments
from lfree_bench.formats.instances import read_instance
from lfree_bench.model.integers import to_decimal
from lfree_bench.model.limits import limits
from lfree_bench.runtime.files import read_bytes, write_bytes
from lfree_bench.solution_finder.finder import build_hypergraph
from lfree_bench.suites.stored.manifest import Entry, Manifest, file_sha256


@dataclass(frozen=True)
class Venue:
    """What one competition takes. It wants at least `fewest` instances."""

    title: str
    task: str
    format: str
    suffix: str
    answers: str
    fewest: int = 1


VENUES = {
    "sat": Venue("SAT Competition", "decide", "cnf", ".cnf.xz", "answers.txt", fewest=20),
    "maxsat": Venue("MaxSAT Evaluation", "max", "wcnf", ".wcnf.xz", "answers.txt"),
    "mc": Venue("Model Counting Competition", "count", "mc", ".cnf.bz2", "counts.txt"),
}
_SIGNS = {"+": "p", "-": "m", "=": "eq"}
_LONGEST_PART = 40


def described(suite: Manifest, entry: Entry) -> Entry:
    """With what the manifests of the first release leave to the instance file."""
    if damaged := suite.damaged_files(entry):
        raise InputError(f"{suite.file(damaged[0])} is missing or changed, so the suite cannot be packaged")
    if entry.elements is not None:
        return entry
    instance = read_instance(suite.file(entry.path))
    problem, provenance = instance.problem, instance.provenance
    parameters = provenance.get("family_parameters", provenance.get("parameters"))
    return replace(
        entry,
        equations=tuple(map(str, problem.systems)),
        distinct=problem.distinct or None,
        modulus=problem.modulus,
        parameters=parameters if isinstance(parameters, dict) else {},
        elements=len(problem.elements),
        at_least=instance.at_least,
    )


def slug(text: object) -> str:
    return re.sub("[^A-Za-z0-9.]+", "-", str(text)).strip("-.")[:_LONGEST_PART].rstrip("-.")


def file_names(entries: list[Entry], venue: Venue) -> list[str]:
    """A number keeps them apart, and the rest says what each is: `x+y=2z` is written `xpyeq2z`."""
    names = []
    for number, entry in enumerate(entries, 1):
        equations = "".join(_SIGNS.get(sign, sign) for sign in " ".join(entry.equations))
        settings = {**entry.parameters, "mod": entry.modulus, "size": entry.elements, "k": entry.at_least}
        parts = [f"lfree-{number:03}", entry.family, equations, "distinct" * bool(entry.distinct)]
        parts += [f"{key}-{value}" for key, value in settings.items() if value is not None]
        names.append("_".join(filter(None, map(slug, parts)))[:200] + venue.suffix)
    return names


def _write_formula(suite: Manifest, entry: Entry, venue: Venue, path: Path) -> None:
    """The suite's own export where it has one, since that has the recipe's encoding and shuffle."""
    for export in entry.files:
        if export.startswith(f"exports/{venue.format}/"):
            with limits(bytes=2**40):
                return write_bytes(path, read_bytes(suite.file(export)))
    instance = read_instance(suite.file(entry.path))
    at_least = instance.at_least if entry.task == "decide" else None
    comments = header_comments(instance, FORMATS[venue.format], at_least, DEFAULT_ENCODING, None)
    write_export(path, build_hypergraph(instance.problem), venue.format, at_least=at_least, comments=comments)


def answer_text(entry: Entry) -> str:
    """As a solver prints it: for MaxSAT, the cost."""
    if entry.answer is None:
        return "unknown"
    if entry.task == "decide":
        return "SATISFIABLE" if entry.answer else "UNSATISFIABLE"
    return to_decimal(entry.answer if entry.task == "count" else (entry.elements or 0) - entry.answer)


def _answer_rows(files: Mapping[str, Entry], venue: Venue) -> Iterator[list[str]]:
    yield ["file", {"decide": "status", "max": "cost", "count": "count"}[venue.task], "source", "seconds"]
    for name, entry in files.items():
        timings = (
            f"{solver}{'=' if run.solved else '>'}{run.seconds:g}" for solver, run in entry.hardness.items()
        )
        source = " ".join(entry.answer_source.split())
        yield [name, answer_text(entry), source, " ".join(timings) or "not measured"]


def write_archive(
    suite: Manifest, files: Mapping[str, Entry], venue: Venue, texts: Mapping[str, str], archive: Path
) -> dict[str, str]:
    """Pack the formulas with `texts`, their answers and their checksums, and return all those texts.

    The archive holds no date or owner, so one suite always gives the same bytes.
    """
    answers = io.StringIO()
    csv.writer(answers, delimiter="\t", lineterminator="\n").writerows(_answer_rows(files, venue))
    with tempfile.TemporaryDirectory(dir=archive.parent, prefix=".lfree-") as scratch:
        folder = Path(scratch)
        for name, entry in files.items():
            _write_formula(suite, entry, venue, folder / name)
        checksums = "".join(f"{file_sha256(folder / name)}  {name}\n" for name in files)
        texts = {**texts, venue.answers: answers.getvalue(), "checksums.txt": checksums}
        for name, text in texts.items():
            write_bytes(folder / name, text.encode())
        try:
            with tarfile.open(folder / "draft", "w") as tar:
                for name in (*texts, *files):
                    member = tarfile.TarInfo(f"{archive.stem}/{name}")
                    member.size = (folder / name).stat().st_size
                    with (folder / name).open("rb") as stream:
                        tar.addfile(member, stream)
            (folder / "draft").replace(archive)
        except OSError as error:
            raise OutputError(f"cannot write {archive}: {error.strerror}") from None
    return dict(texts)

"""What `solve` and `handout` ask of a worker. It makes the files but writes none, so it can be stopped at any time."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from structdsl.errors import Source
from structdsl.processes.progress import pass_on
from structdsl.render.formats import document_files
from structdsl.render.press import separate_press
from structdsl.working.options import ReportOptions


@dataclass(frozen=True)
class SolveJob:
    source: Source
    values: Mapping[str, str]
    method: str | None
    as_json: bool
    output: Path | None
    options: ReportOptions
    is_watched: bool = False


@dataclass(frozen=True)
class HandoutJob:
    notes: Path
    output: Path
    options: ReportOptions


@dataclass(frozen=True)
class Product:
    """`failures` are the messages of checks that fail, and `inputs` any files that the worker read."""

    files: Mapping[Path, bytes]
    failures: Sequence[str]
    answers: str = ""
    inputs: Sequence[Path] = ()


def solve_problems(job: SolveJob) -> Product:
    from structdsl.solution import solution_of

    with _press_for(None if job.is_watched else job.output):
        solution = solution_of(job.source, job.values, job.method)
        pass_on(solution.warnings)
        answers, failures = solution.to_json() if job.as_json else str(solution), solution.failures
        return Product(solution.files(job.output, job.options) if job.output else {}, failures, answers)


def typeset_handout(job: HandoutJob) -> Product:
    with _press_for(job.output):
        from structdsl.handouts.handout import read_handout
        from structdsl.pipeline.faults import quoting

        read = read_handout(job.notes)
        pass_on(read.warnings)
        with quoting(read.source, "writing the handout"):
            files = document_files(read.document, read.source, job.output, job.options)
        return Product(files, read.failures, inputs=read.inputs)


def _press_for(output: Path | None) -> AbstractContextManager[None]:
    return separate_press() if output and output.suffix.lower() == ".pdf" else nullcontext()

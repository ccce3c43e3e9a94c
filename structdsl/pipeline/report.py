"""From solved problems to the document of their report."""

from __future__ import annotations

from collections.abc import Sequence
from pkgutil import resolve_name

from structdsl.model.outcome import Finding
from structdsl.pipeline.faults import located
from structdsl.pipeline.quantities import needs_statics, quantity_of
from structdsl.pipeline.remedies import ways_to_shrink
from structdsl.pipeline.solving import Solved
from structdsl.processes.progress import stage
from structdsl.working.chapter import Script, Subjects, write_chapter
from structdsl.working.document import Document
from structdsl.working.options import USUAL, ReportOptions
from structdsl.working.papers import bind
from structdsl.working.topics import Topic


def build_document(solved: Sequence[Solved], options: ReportOptions = USUAL) -> Document:
    return bind([each.outcome.problem for each in solved], [_script(each, options) for each in solved], options)


def _script(solved: Solved, options: ReportOptions) -> Script:
    with located(solved.outcome.problem.span, "writing the working"), stage(remedies=_remedies(solved)):
        analysis = solved.analysis if needs_statics(solved.outcome.problem) else None
        return write_chapter(solved.outcome, analysis, Subjects(_topic, _is_linear), options)


def _remedies(solved: Solved) -> tuple[str, ...]:
    return (
        "the answers were found, and come sooner with `--detail answers` or no report",
        *ways_to_shrink(solved.outcome.problem),
    )


def _topic(finding: Finding) -> Topic:
    return resolve_name(f"structdsl.working.{quantity_of(finding.find.query).topic}")


def _is_linear(finding: Finding) -> bool:
    return quantity_of(finding.find.query).linear

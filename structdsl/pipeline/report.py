"""From solved problems to the document of their report."""

from __future__ import annotations

from collections.abc import Sequence
from pkgutil import resolve_name

from structdsl.model.outcome import Finding
from structdsl.pipeline.faults import located
from structdsl.pipeline.quantities import needs_statics, quantity_of
from structdsl.pipeline.solving import Solved
from structdsl.working.chapter import write_chapter
from structdsl.working.document import Chapter, Document
from structdsl.working.options import USUAL, ReportOptions
from structdsl.working.topics import Topic


def build_document(solved: Sequence[Solved], options: ReportOptions = USUAL) -> Document:
    chapters = tuple(map(_chapter, solved))
    return Document(chapters[0].title if len(chapters) == 1 else "Worked solutions", chapters)


def _chapter(solved: Solved) -> Chapter:
    with located(solved.outcome.problem.span, "writing the working"):
        analysis = solved.analysis if needs_statics(solved.outcome.problem) else None
        return write_chapter(solved.outcome, analysis, _topic)


def _topic(finding: Finding) -> Topic:
    return resolve_name(f"structdsl.working.{quantity_of(finding.find.query).topic}")

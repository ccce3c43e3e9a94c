"""One problem's report: problem, working, answers and checks."""

from __future__ import annotations

from collections.abc import Callable

from structdsl.model.outcome import Answer, Finding, Outcome
from structdsl.model.problem import Draw, Find, Plot, Prose
from structdsl.statics.analysis import Analysis
from structdsl.working.conclusion import box_answers, report_authors_checks, report_cross_check
from structdsl.working.document import Chapter, Note
from structdsl.working.groups import name_recurring_groups
from structdsl.working.plots import plot_answer
from structdsl.working.presentation import style_of
from structdsl.working.statement import state_data, state_questions
from structdsl.working.structures import outline
from structdsl.working.structures.description import describe_structure
from structdsl.working.structures.subject import Whole
from structdsl.working.topics import Desk, Topic
from structdsl.working.writer import Words, Writer


def write_chapter(outcome: Outcome, analysis: Analysis | None, topic_of: Callable[[Finding], Topic]) -> Chapter:
    writer, problem = Writer(outcome), outcome.problem
    whole = Whole(writer, analysis) if analysis else None
    desk = Desk(writer, whole)
    answers = _name_answers(desk, topic_of)

    writer.section("Problem")
    writer.blocks += problem.text
    if problem.structure:
        describe_structure(writer, problem.structure)
    for finding in outcome.findings:
        if setting := topic_of(finding).setting:
            setting(desk, finding)
    state_data(writer)
    for verb, valued in (("Find", True), ("Draw", False)):
        findings = (finding for finding in outcome.findings if bool(finding.answers) == valued)
        state_questions(writer, verb, [_question(desk, finding, topic_of(finding)) for finding in findings])

    writer.section("Working")
    first = len(writer.blocks)
    _work(desk, topic_of)
    if answers:
        writer.section("Answers")
        box_answers(writer, answers)

    writer.section("Checks")
    if whole:
        outline.check_equilibrium(whole)
    report_cross_check(writer)
    report_authors_checks(writer)
    name_recurring_groups(writer, first)
    return Chapter(problem.title or "Worked solution", writer.finished(), style_of(problem))


def _work(desk: Desk, topic_of: Callable[[Finding], Topic]) -> None:
    """A note above the first `find` opens the working; any other follows the `find` above it."""
    writer, requests = desk.writer, desk.writer.problem.requests
    opening = next((index for index, request in enumerate(requests) if isinstance(request, Find)), 0)
    writer.blocks += [Note(request) for request in requests[:opening] if isinstance(request, Prose)]
    if desk.structure:
        outline.solve_structure(desk.structure)
    findings = iter(writer.outcome.findings)
    for request in requests[opening:]:
        if isinstance(request, Find):
            finding = next(findings)
            topic_of(finding).explain(desk, finding)
        elif isinstance(request, Prose):
            writer.blocks.append(Note(request))
    if desk.structure:
        outline.draw_diagrams(desk.structure, [request for request in requests if isinstance(request, Draw)])
    for plot in (request for request in requests if isinstance(request, Plot)):
        plot_answer(writer, plot)


def _name_answers(desk: Desk, topic_of: Callable[[Finding], Topic]) -> list[tuple[Answer, Words]]:
    """The author's names are handed out first, so that the working uses them."""
    writer = desk.writer
    labelled = [
        pair for f in writer.outcome.findings for pair in zip(f.answers, topic_of(f).labels(desk, f), strict=True)
    ]
    for answer, label in labelled:
        if answer.name and label.meaning:
            writer.names.adopt(label.meaning, answer.name)
    for answer, label in labelled:
        writer.answer_names[answer.key] = answer.name or writer.names.of(label.meaning or answer.key, *label.names)
    return [(answer, label.words) for answer, label in labelled]


def _question(desk: Desk, finding: Finding, topic: Topic) -> Words:
    return topic.asked(desk, finding) if topic.asked else topic.labels(desk, finding)[0].words

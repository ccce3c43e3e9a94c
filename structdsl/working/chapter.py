"""One problem's report: problem, working, answers and checks, part by part if it has parts."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from structdsl.model.outcome import Finding, Outcome
from structdsl.model.problem import Draw, Plot, Prose
from structdsl.model.queries import Redundancy
from structdsl.statics.analysis import Analysis
from structdsl.working.abridging import abridged, without_empty_headings
from structdsl.working.asked_figures import answers_to, bring_to_last_part, figures_in
from structdsl.working.conclusion import (
    box_answers,
    report_authors_checks,
    report_cross_check,
    state_conditions,
    summary_row,
)
from structdsl.working.document import Chapter, Figure, Figures, Note, Text, Total
from structdsl.working.groups import name_recurring_groups
from structdsl.working.options import Detail, ReportOptions, Show
from structdsl.working.parts import Share, Task, heading_of, marks_of, parts_of, shares_of
from structdsl.working.plots import plot_answer
from structdsl.working.presentation import style_of
from structdsl.working.statement import state_problem, state_tasks
from structdsl.working.structures import outline
from structdsl.working.structures.subject import Whole
from structdsl.working.topics import Desk, Topic
from structdsl.working.writer import Words, Writer


@dataclass(frozen=True)
class Subjects:
    """For each finding: how it is written about, and whether it rests on the linear statics of the structure."""

    topic_of: Callable[[Finding], Topic]
    is_linear: Callable[[Finding], bool]


@dataclass(frozen=True)
class Script:
    """A problem's chapter, and its rows for a paper's table of answers, each after the label of its part."""

    chapter: Chapter
    summary: tuple[tuple[str, tuple[Text, ...]], ...]


def write_chapter(outcome: Outcome, analysis: Analysis | None, subjects: Subjects, options: ReportOptions) -> Script:
    return _Author(outcome, analysis, subjects, options).write()


class _Author:
    def __init__(self, outcome: Outcome, analysis: Analysis | None, subjects: Subjects, options: ReportOptions) -> None:
        self._writer = writer = Writer(outcome)
        self._desk = Desk(writer, Whole(writer, analysis) if analysis else None)
        self._subjects, self._show, self._detail = subjects, options.show, options.detail
        self._opening, *self._parts = shares_of(outcome)
        self._words = _name_answers(self._desk, subjects.topic_of)
        self._is_solved = False
        self._asked_figures: set[str] = set()
        self._spare_figures: list[Figure] = []

    def write(self) -> Script:
        writer = self._writer
        if self._show is Show.BOTH and not self._parts:
            writer.section("Problem")
        state_problem(self._desk, self._subjects.topic_of)
        state_tasks(self._desk, self._subjects.topic_of, self._opening.tasks)
        first_figure = 1
        if self._show is Show.SOLUTION:  # its figures are numbered after those of the question paper
            first_figure += len(figures_in(writer.blocks))
            writer.blocks.clear()
        if self._show is Show.QUESTION:
            self._set_parts()
        else:
            self._solve()
        blocks = without_empty_headings(writer.finished())
        chapter = Chapter(writer.problem.title or "", blocks, style_of(writer.problem), first_figure=first_figure)
        return Script(chapter, self._summary())

    def _set_parts(self) -> None:
        for share in self._parts:
            self._start(share)
        self._total()

    def _solve(self) -> None:
        writer, first = self._writer, len(self._writer.blocks)
        if self._parts:
            self._solve_parts()
        else:
            self._solve_whole()
        if self._detail is Detail.BRIEF:
            writer.blocks[first:] = abridged(writer.blocks[first:], self._asked_figures)
        if self._detail is not Detail.ANSWERS:
            self._check()
        name_recurring_groups(writer, first)

    def _solve_whole(self) -> None:
        """A note above the first `find` opens the working, and the figures close it."""
        tasks = self._opening.tasks
        opening = next((index for index, task in enumerate(tasks) if isinstance(task, Finding)), 0)
        notes = [task for task in tasks[:opening] if isinstance(task, Prose)]
        figures = [task for task in tasks if isinstance(task, Draw | Plot)]
        if self._detail is not Detail.ANSWERS:
            self._writer.section("Working")
            self._work(notes)
            self._solve_structure()
            self._work([task for task in tasks[opening:] if isinstance(task, Finding | Prose)])
            self._draw([task for task in figures if isinstance(task, Draw)], usual=True)
            self._work([task for task in figures if isinstance(task, Plot)])
        self._writer.section("Answers")
        self._answer(self._opening)

    def _solve_parts(self) -> None:
        """If no `draw` line asks for a diagram, the usual ones go with the last part that rests on the statics."""
        shares = [self._opening, *self._parts]
        has_diagrams = any(isinstance(task, Draw) for share in shares for task in share.tasks)
        statical = [share for share in shares if any(map(self._needs_solution, share.tasks))]
        for share in shares:
            self._start(share)
            if self._detail is not Detail.ANSWERS:
                self._work(share.tasks)
                if statical and share is statical[-1] and not has_diagrams:
                    self._draw([], usual=True)
            self._answer(share)
        self._total()

    def _start(self, share: Share) -> None:
        if share.part is not None:
            # As a step, so that the part's first step has a heading even if the last part ended with the same one.
            self._writer.step("{}", share.label)
            self._writer.blocks[-1] = heading_of(share.part, share.label)

    def _total(self) -> None:
        if marks := marks_of(parts_of(self._writer.problem)):
            self._writer.blocks.append(Total(f"[Total: {marks}]"))

    def _work(self, tasks: Sequence[Task]) -> None:
        """The diagrams are drawn together, at the first of their lines."""
        draws = [task for task in tasks if isinstance(task, Draw)]
        for task in tasks:
            if self._needs_solution(task):
                self._solve_structure()
            if isinstance(task, Finding):
                self._explain(task)
            elif isinstance(task, Plot):
                with self._asked_for():
                    plot_answer(self._writer, task)
            elif isinstance(task, Prose):
                self._writer.blocks.append(Note(task))
            elif task is draws[0]:
                self._draw(draws, usual=False)

    def _explain(self, finding: Finding) -> None:
        self._subjects.topic_of(finding).explain(self._desk, finding)
        if not finding.answers and self._detail is not Detail.ANSWERS:
            bring_to_last_part(self._writer.blocks, finding)

    def _needs_solution(self, task: Task) -> bool:
        if isinstance(task, Finding):
            return self._subjects.is_linear(task) and not isinstance(task.find.query, Redundancy)
        return isinstance(task, Draw)

    def _solve_structure(self) -> None:
        if self._desk.structure and not self._is_solved:
            self._is_solved = True
            outline.solve_structure(self._desk.structure)

    def _draw(self, draws: Sequence[Draw], usual: bool) -> None:
        if self._desk.structure:
            with self._asked_for():
                outline.draw_diagrams(self._desk.structure, draws, usual=usual)
        elif draws:  # of a beam on a foundation
            from structdsl.working.strength.second_order import draw_diagrams

            with self._asked_for():
                draw_diagrams(self._writer, draws, usual=usual)

    @contextmanager
    def _asked_for(self) -> Iterator[None]:
        """The figures made within this are results, which a brief report keeps."""
        first = len(self._writer.blocks)
        yield
        self._asked_figures |= {figure.name for figure in figures_in(self._writer.blocks[first:])}

    def _answer(self, share: Share) -> None:
        if self._detail is Detail.ANSWERS:
            self._answer_in_figures_and_words(share)
            state_conditions(self._writer, share.answers)
        if share.answers:
            box_answers(self._writer, [(answer, self._words[answer.key]) for answer in share.answers])

    def _answer_in_figures_and_words(self, share: Share) -> None:
        """With no working, a figure that is asked for is an answer; so is a note, where nothing else is asked."""
        writer, first = self._writer, len(self._writer.blocks)
        sketches = [finding for finding in share.findings if not finding.answers]
        drawn: list[Task] = [task for task in share.tasks if isinstance(task, Draw | Plot)]
        if not drawn and not share.findings:
            self._work(share.tasks)
            return
        if sketches and not self._spare_figures:  # the working of any finding may be what draws them
            self._work(writer.outcome.findings)
            self._spare_figures += figures_in(writer.blocks[first:])
        self._work(drawn)
        figures = [figure for figure in figures_in(writer.blocks[first:]) if figure.name in self._asked_figures]
        figures += [figure for figure in self._spare_figures if any(answers_to(each, figure) for each in sketches)]
        writer.blocks[first:] = [Figures(tuple(figures))] if figures else []

    def _check(self) -> None:
        writer, is_full = self._writer, self._detail is Detail.FULL
        writer.section("Checks")
        if self._is_solved and is_full:
            outline.check_equilibrium(self._desk.whole)
        report_cross_check(writer, with_reactions=self._is_solved, with_example=is_full)
        report_authors_checks(writer, with_confirmed=is_full and not self._parts)

    def _summary(self) -> tuple[tuple[str, tuple[Text, ...]], ...]:
        if self._show is Show.QUESTION or not (self._parts or self._writer.problem.paper):
            return ()
        return tuple(
            (share.label, summary_row(self._writer, answer, self._words[answer.key]))
            for share in (self._opening, *self._parts)
            for answer in share.answers
        )


def _name_answers(desk: Desk, topic_of: Callable[[Finding], Topic]) -> dict[str, Words]:
    """What each answer is, by its key. The author's names are handed out first, so that the working uses them."""
    writer = desk.writer
    labelled = [
        pair for f in writer.outcome.findings for pair in zip(f.answers, topic_of(f).labels(desk, f), strict=True)
    ]
    for answer, label in labelled:
        if answer.name and label.meaning:
            writer.names.adopt(label.meaning, answer.name)
    for answer, label in labelled:
        writer.answer_names[answer.key] = answer.name or writer.names.of(label.meaning or answer.key, *label.names)
    return {answer.key: label.words for answer, label in labelled}

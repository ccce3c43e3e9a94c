"""Binds the problems' chapters into one document: a report, a sheet of problems or an exam paper."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from structdsl.model.paper import Paper
from structdsl.model.problem import Problem
from structdsl.working.chapter import Script
from structdsl.working.document import Chapter, Document, Heading, Style, Table, Text, TitleBlock
from structdsl.working.options import Detail, ReportOptions, Show
from structdsl.working.parts import marks_of, parts_of
from structdsl.working.writer import counted


def bind(problems: Sequence[Problem], scripts: Sequence[Script], options: ReportOptions) -> Document:
    paper = next((problem.paper for problem in problems if problem.paper), None)
    is_question, is_alone = options.show is Show.QUESTION, len(problems) == 1
    noun = "Question" if paper or any(map(parts_of, problems)) else "Problem"
    chapters = [script.chapter for script in scripts]
    if not is_alone:
        runs_on = is_question or options.detail is not Detail.FULL
        chapters = [
            replace(chapter, label=f"{noun} {number}", figure_prefix=f"{number}.", runs_on=runs_on)
            for number, chapter in enumerate(chapters, start=1)
        ]
    if options.detail is not Detail.ANSWERS:
        chapters = _with_summary(chapters, scripts)
    title = paper.title if paper else _title(chapters[0].title if is_alone else "", is_question, is_alone)
    if paper is None and options.variant is None:
        return Document(title, (replace(chapters[0], title=title),) if is_alone else tuple(chapters))
    variant = "" if options.variant is None else f"Variant {options.variant}"
    return Document(
        title,
        (replace(chapters[0], title=""),) if is_alone and not paper else tuple(chapters),
        _title_block(paper or Paper(title), problems, options, variant),
        closing="End of paper" if is_question and paper else "",
        footer=variant,
    )


def _title(own: str, is_question: bool, is_alone: bool) -> str:
    return own or ("Problem" if is_question else "Worked solution") + "s" * (not is_alone)


def _title_block(paper: Paper, problems: Sequence[Problem], options: ReportOptions, variant: str) -> TitleBlock:
    details = tuple(filter(None, (paper.date, paper.author, variant)))
    if options.show is not Show.QUESTION:
        return TitleBlock(paper.course or "", "Answers" if options.detail is Detail.ANSWERS else "Solutions", details)
    marks = marks_of(part for problem in problems for part in parts_of(problem))
    rubric = f"This paper has {counted(len(problems), 'question')}, and carries {marks} in all."
    return TitleBlock(paper.course or "", "", details, rubric if marks and len(problems) > 1 else "")


def _with_summary(chapters: list[Chapter], scripts: Sequence[Script]) -> list[Chapter]:
    """One table of all the answers: a lone problem's last section, or a chapter after several."""
    is_alone = len(chapters) == 1
    rows: list[tuple[str, tuple[Text, ...]]] = [
        (label if is_alone else f"{number} {label}".strip(), cells)
        for number, script in enumerate(scripts, start=1)
        for label, cells in script.summary
    ]
    if not rows or (is_alone and not any(label for label, _ in rows)):
        return chapters
    above = [None, *(label for label, _ in rows)]
    body = [((label,) * (label != last), *cells) for (label, cells), last in zip(rows, above, strict=False)]
    header = (("Part" if is_alone else "Question",), ("Quantity",), ("Answer",), ("Sense",))
    width = len(header) - (not any(row[-1] for row in body))
    table = Table(header[:width], tuple(row[:width] for row in body))
    if is_alone:
        return [replace(chapters[0], blocks=(*chapters[0].blocks, Heading(("Table of answers",), level=1), table))]
    styles = [chapter.style for chapter in reversed(chapters)]
    roles = {symbol: role for style in styles for symbol, role in style.roles.items()}
    style = Style(roles, any(style.decimals for style in styles))
    return [*chapters, Chapter("Table of answers", (table,), style, runs_on=True)]

"""What a block becomes: figures of its problem's report, or the question, answers or working."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from structdsl.algebra.written import Notation
from structdsl.errors import InputError, Span
from structdsl.handouts.fences import Fence
from structdsl.handouts.problems import Problems
from structdsl.model.problem import Prose
from structdsl.render.markdown.reading import leaves, tokens_of
from structdsl.render.markdown.syntax import IS_DISPLAYED
from structdsl.render.pictures.figure import find_figure
from structdsl.working.document import Block, Chapter, Document, Figures, Heading, Note, PartHeading, Text
from structdsl.working.options import Detail, ReportOptions, Show

_MINOR = 3  # the level of a heading that has no number, and ranks below the handout's own


def excerpt(fence: Fence, problems: Problems) -> list[Chapter]:
    """Chapters with no title, each of which numbers its steps from 1."""
    solution = problems.solution(fence)
    with problems.relocating(fence, solution.source):
        document = solution.document(_report_options(fence))
        for prose in _authors_prose(document):
            tokens_of(prose)
    titles = [outcome.problem.title or "" for outcome in solution.outcomes]
    chosen = _chosen(fence, len(titles))
    if "figure" in fence.options:
        return [_figures(fence, replace(document, chapters=tuple(document.chapters[index] for index in chosen)))]
    is_titled = len(chosen) > 1 or fence.options.get("show", "both") in ("question", "both")
    return [_within_handout(document.chapters[index], titles[index] * is_titled, len(chosen) > 1) for index in chosen]


def _report_options(fence: Fence) -> ReportOptions:
    show, detail = fence.options.get("show", "both"), fence.options.get("detail", "full")
    return (
        ReportOptions(Show.SOLUTION, Detail.ANSWERS) if show == "answers" else ReportOptions(Show(show), Detail(detail))
    )


def _authors_prose(document: Document) -> Iterator[Prose]:
    """Its faults must be found now, while it is known which file they are in."""
    for block in (block for chapter in document.chapters for block in chapter.blocks):
        match block:
            case (Prose() as prose) | Note(prose=prose) | PartHeading(question=prose):
                yield prose


def _chosen(fence: Fence, count: int) -> list[int]:
    numbers = [str(number) for number in range(1, count + 1)]
    wanted = fence.options.get("problem")
    if wanted is not None and wanted not in numbers:
        hint = f"give its number, from 1 to {count}" if count > 1 else "there is only one; remove this"
        raise InputError.at(fence.spans["problem"], f"there is no problem `{wanted}`", hint)
    return [index for index, number in enumerate(numbers) if wanted in (None, number)]


def _within_handout(chapter: Chapter, title: str, is_one_of_several: bool) -> Chapter:
    """The handout's own words lead into it, so it needs no opening heading such as Problem."""
    blocks: list[Block] = [
        replace(block, level=_MINOR) if isinstance(block, Heading) and block.level == 1 else block
        for index, block in enumerate(chapter.blocks)
        if index or not (isinstance(block, Heading) and block.level == 1)
    ]
    heading = ". ".join(filter(None, (chapter.label * is_one_of_several, title)))
    return Chapter("", (*[Heading((heading,), _MINOR)] * bool(heading), *blocks), chapter.style)


def _figures(fence: Fence, document: Document) -> Chapter:
    found = [find_figure(document, name, fence.spans["figure"]) for name in fence.options["figure"].split(",")]
    figures = [figure for _, figure in found]
    if "caption" in fence.options:
        figures = [replace(figures[0], caption=_caption(fence.options["caption"], fence.spans["caption"]))]
    return Chapter("", (Figures(tuple(figures)),), found[0][0].style)


def _caption(words: str, option: Span) -> Text:
    start = replace(option, column=option.column + len('caption="'))
    tokens = [token for token in leaves(tokens_of(Prose(words, start))) if token.content and token.type != "inline"]
    return tuple(
        Notation(token.content.replace("@", "")) if token.type in IS_DISPLAYED else token.content for token in tokens
    )

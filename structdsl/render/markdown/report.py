"""A document as a Markdown file, with its figures beside it as SVG."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote, unquote

from markdown_it.tree import SyntaxTreeNode as Node

from structdsl.model.problem import Prose
from structdsl.render.latex.equations import Aligner, Alignment
from structdsl.render.latex.report import figure_numbers, setters_of
from structdsl.render.layout.setter import Setter
from structdsl.render.markdown.maths import PortableSpeller, aligned, displayed, inline, touching
from structdsl.render.markdown.reading import lone_image, tree_of
from structdsl.render.markdown.writing import Writer, bracketed, escaped, item, paragraph, quoted, table
from structdsl.render.maths.displays import rows_of
from structdsl.render.page import LINE_WIDTH
from structdsl.render.pictures.companions import Companions
from structdsl.render.svg import picture
from structdsl.render.templating import fill
from structdsl.working import document as blocks
from structdsl.working.document import Chapter, Document, Equation, Image, Text


def markdown_files(document: Document, name: str, *, fragment: bool = False) -> dict[str, bytes]:
    """A fragment has no title, and its headings start a level lower, so that it can stand under one of the host's."""
    companions = Companions(name)
    is_one_of_several = sum(bool(chapter.heading) for chapter in document.chapters) > 1
    rank = 2 if fragment or document.shows_title or not document.chapters[0].heading else 1
    parts = []
    for number, (setter, chapter) in enumerate(zip(setters_of(document), document.chapters, strict=True), start=1):
        prefix = f"{number}-" * is_one_of_several
        parts += [
            _heading(rank, escaped(chapter.heading)),
            _Chapter(setter, chapter, companions, rank, prefix).markdown(),
        ]
    parts.append(_bold("" if fragment else document.closing))
    text = fill("markdown/report.md", title=_title(document), body=_stacked(parts), fragment=fragment)
    return {name: f"{text.strip()}\n".encode(), **companions.files}


def _title(document: Document) -> str:
    block = document.title_block or blocks.TitleBlock()
    details = " · ".join(filter(None, (block.course, *block.details, document.footer)))
    lines = [_bold(block.subtitle), paragraph(escaped(details)), paragraph(escaped(block.rubric))]
    return _stacked([_heading(1, escaped(document.title)), *lines]) if document.shows_title else ""


def _heading(rank: int, markdown: str) -> str:
    return f"{'#' * min(rank, 6)} {markdown.replace('#', '&#35;')}" if markdown else ""


def _bold(words: str) -> str:
    return f"**{escaped(words.strip())}**" if words.strip() else ""


def _stacked(parts: Sequence[str]) -> str:
    return "\n\n".join(filter(None, parts))


class _ProseWriter(Writer):
    def __init__(self, companions: Companions, images: Mapping[str, Image] | None, rank: int) -> None:
        super().__init__()
        self._companions, self._images, self._rank = companions, images, rank

    def markdown(self, prose: Prose) -> str:
        return self.blocks(tree_of(prose, has_images=self._images is not None).children)

    def block(self, node: Node) -> str:
        if node.type == "heading" and self._images is None:
            return _heading(self._rank + 3, self.confined(node.children[0]))
        if image := lone_image(node):
            return _figure(
                self._file(image),
                self.confined(image),
                "".join(each.content for each in image.walk(include_self=False)),
            )
        return super().block(node)

    def maths(self, latex: str) -> str:
        return inline(latex)

    def display(self, latex: str, *, is_confined: bool) -> str:
        return inline(latex, display=True) if is_confined else f"\n\n{displayed(rows_of(latex))}\n\n"

    def image(self, node: Node) -> str:
        return f"![{self.confined(node)}]({self._file(node)})"

    def join(self, parts: Sequence[str]) -> str:
        return touching(parts)

    def _file(self, node: Node) -> str:
        source = str(node.attrs["src"])
        image = (self._images or {})[source]
        return quote(self._companions.add(PurePosixPath(unquote(source)).stem, image.kind, image.data))


def _figure(file: str, caption: str, description: str) -> str:
    """The caption is on the next line of the same paragraph, or pandoc would add a second, numbered its own way."""
    return f"!{bracketed(escaped(description))}({file})" + f"\\\n{paragraph(caption)}" * bool(caption)


class _Chapter:
    def __init__(self, setter: Setter, chapter: Chapter, companions: Companions, rank: int, prefix: str) -> None:
        self._setter, self._chapter, self._companions = setter, chapter, companions
        self._rank, self._prefix = rank, prefix
        self._aligner = Aligner(setter, PortableSpeller(), LINE_WIDTH)
        self._steps, self._numbers = count(1), figure_numbers(chapter)

    def markdown(self) -> str:
        writers: dict[type, Callable[[Any], str]] = {
            blocks.Heading: self._heading,
            blocks.Paragraph: lambda block: self._paragraph(block.text),
            blocks.Bullets: lambda block: "\n".join(item("-", self._paragraph(each)) for each in block.items),
            blocks.Equations: lambda block: _stacked([*map(self._alignment, self._aligner.alignments(block))]),
            blocks.Answers: lambda block: _stacked([*map(self._answer, block.rows)]),
            blocks.Table: self._table,
            blocks.Figures: lambda block: _stacked([*map(self._figure, block.items)]),
            Prose: self._prose,
            blocks.Note: lambda block: quoted(self._prose(block.prose)),
            blocks.Passage: lambda block: self._prose(block.prose, block.images),
            blocks.PartHeading: self._part,
            blocks.Total: lambda block: _bold(block.words),
        }
        return _stacked([writers[type(block)](block) for block in self._chapter.blocks])

    def _text(self, text: Text) -> str:
        return touching([escaped(part) if isinstance(part, str) else inline(self._setter.latex(part)) for part in text])

    def _paragraph(self, text: Text) -> str:
        return paragraph(self._text(text))

    def _heading(self, heading: blocks.Heading) -> str:
        step = f"{next(self._steps)}. " if heading.level == 2 else ""
        return _heading(self._rank + min(heading.level, 3), step + self._text(heading.text))

    def _prose(self, prose: Prose, images: Mapping[str, Image] | None = None) -> str:
        return _ProseWriter(self._companions, images, self._rank).markdown(prose)

    def _part(self, part: blocks.PartHeading) -> str:
        """The label and the marks share a line with the question only if that is one plain paragraph."""
        question = self._prose(part.question)
        gap = "\n\n" if "\n" in question or re.match(r"[#>+-]|\$\$|\* |\d+[.)] ", question) else " "
        return gap.join(filter(None, (_bold(part.label), question, _bold(part.marks))))

    def _alignment(self, each: Alignment) -> str:
        return _stacked([self._paragraph(each.before), aligned(each.rows), self._paragraph(each.after)])

    def _answer(self, row: Equation) -> str:
        lines, _, _ = self._aligner.lines(row, LINE_WIDTH)
        sense = (" (", *row.remark, ")") if row.lead and row.remark else row.remark
        words = self._paragraph((*row.lead, *sense))
        return _stacked([words + ":" * bool(words and lines), aligned(lines, is_boxed=True)])

    def _table(self, block: blocks.Table) -> str:
        rows = [block.header, *block.rows, *[block.footer] * bool(block.footer)]
        columns = range(max(map(len, rows)))
        header, *body = ([self._text(row[index]) if index < len(row) else "" for index in columns] for row in rows)
        return _stacked([self._paragraph(block.caption), table(header, [":-:" for _ in columns], body)])

    def _figure(self, figure: blocks.Figure) -> str:
        svg = f"{picture(self._setter, figure.drawing).svg}\n"
        file = self._companions.add(self._prefix + figure.name, "svg", on_white(svg).encode())
        caption = f"**Figure {next(self._numbers)}{'.' * bool(figure.caption)}** {self._text(figure.caption)}"
        return _figure(quote(file), caption, figure.drawing.description)


def on_white(svg: str) -> str:
    """Black lines would be lost on the dark page that many read Markdown on."""
    return svg.replace("<svg ", '<svg style="background:#fff" ', 1)

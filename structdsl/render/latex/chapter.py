"""One chapter's blocks as LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import Any

from sympy import Expr

from structdsl.model.problem import Prose
from structdsl.render.latex.equations import Aligner, Alignment
from structdsl.render.latex.maths import Speller, rows_joined
from structdsl.render.latex.prose import ProseWriter, alignment, breakable, listed, stacked
from structdsl.render.latex.tables import Grid, table_latex
from structdsl.render.latex.text import escaped
from structdsl.render.latex.tikz import tikz_picture
from structdsl.render.layout.setter import Setter
from structdsl.render.layout.tables import column_groups, column_widths
from structdsl.render.page import TABLE_SIZE, TEXT_SIZE
from structdsl.render.pictures.companions import Companions
from structdsl.render.svg import laid_out
from structdsl.working import document as blocks
from structdsl.working.document import Block, Chapter, Equation, Text

_FRAME = 20.0  # of a box, and the gap after it
_LONGEST_LEAD = 0.4
_MOST_BOXED_LINES = 12  # a box cannot run over a page
_NARROWEST_FIGURE = 100.0
_FIGURE_GAP = 12.0
_PART_MARGINS = 94.0
_LIST_INDENT = 25.0


class ChapterWriter:
    """`numbers` gives each figure its number, as LaTeX."""

    def __init__(self, setter: Setter, companions: Companions, width: float, numbers: Iterator[str]) -> None:
        self._setter, self._companions, self._width, self._numbers = setter, companions, width, numbers
        self._aligner = Aligner(setter, Speller(), width)
        self._steps = count(1)

    def latex(self, chapter: Chapter) -> str:
        return stacked(part for block in chapter.blocks for part in self._parts(block))

    def _parts(self, block: Block) -> list[str]:
        writers: dict[type, Callable[[Any], str | list[str]]] = {
            blocks.Heading: self._heading,
            blocks.Paragraph: lambda block: self._text(block.text),
            blocks.Bullets: self._bullets,
            blocks.Equations: lambda block: [*map(self._alignment, self._aligner.alignments(block))],
            blocks.Answers: self._answers,
            blocks.Table: self._table,
            blocks.Figures: self._figures,
            Prose: self._prose,
            blocks.Note: lambda block: self._prose(block.prose),
            blocks.Passage: self._passage,
            blocks.PartHeading: self._part,
            blocks.Total: lambda block: rf"\par\nobreak{{\raggedleft\bfseries {escaped(block.words)}\par}}",
        }
        written = writers[type(block)](block)
        return [written] if isinstance(written, str) else written

    def _text(self, text: Text, width: float | None = None, *, display: bool = False) -> str:
        room = width or self._width
        return "".join(escaped(part) if isinstance(part, str) else self._maths(part, room, display) for part in text)

    def _maths(self, expression: Expr, width: float, display: bool = False) -> str:
        whole = self._setter.formula(expression, display=display)
        pieces = [whole] if whole.width <= width else self._setter.pieces("", expression, width - 10, display=display)
        return breakable(pieces, display=display)

    def _heading(self, heading: blocks.Heading) -> str:
        step = rf"{next(self._steps)}\quad " if heading.level == 2 else ""
        return rf"\sd{'section' if heading.level == 1 else 'step'}{{{step}{self._text(heading.text)}}}"

    def _bullets(self, bullets: blocks.Bullets) -> str:
        items = [rf"\item {self._text(item, self._width - _LIST_INDENT)}" for item in bullets.items]
        return listed(items) if items else ""

    def _prose(self, prose: Prose, margins: float = 0.0) -> str:
        return ProseWriter(self._setter.typesetter, self._companions, None).latex(prose, self._width - margins)

    def _passage(self, passage: blocks.Passage) -> str:
        latex = ProseWriter(self._setter.typesetter, self._companions, passage.images).latex(passage.prose, self._width)
        return latex + r"\par\nobreak" * passage.leads_on

    def _part(self, part: blocks.PartHeading) -> str:
        return (
            rf"\sdpart{{{escaped(part.label)}}}{{{self._prose(part.question, _PART_MARGINS)}}}{{{escaped(part.marks)}}}"
        )

    def _alignment(self, each: Alignment) -> str:
        rows = [" & ".join(row).strip() for row in each.rows]
        after = rf"{{\raggedleft\small {self._text(each.after)}\par}}" if each.after else ""
        return "\n".join(filter(None, (self._text(each.before), alignment(rows, each.pairs) if rows else "", after)))

    def _answers(self, answers: blocks.Answers) -> list[str]:
        longest = max((self._setter.width(row.lead) * 1.05 + 12 for row in answers.rows if row.lead), default=0.0)
        return [self._answer(row, min(longest, _LONGEST_LEAD * self._width)) for row in answers.rows]

    def _answer(self, row: Equation, lead_width: float) -> str:
        """What it is stands beside the box, or above one that needs the whole line."""
        lines, left, right = self._aligner.lines(row, self._width - _FRAME)
        rows, remark = [" & ".join(line) for line in lines], self._text(row.remark)
        if len(lines) > _MOST_BOXED_LINES:
            return f"{self._text(row.lead)}\n{alignment(rows, 1)}\n{remark}".strip()
        body = (
            rf"\begin{{aligned}}[t] {rows_joined(rows)} \end{{aligned}}"
            if len(lines) > 1
            else " ".join(cell for line in lines for cell in line)
        )
        box = rf"$\boxed{{{body}}}$" if lines else ""
        if lead_width + left + right + _FRAME <= self._width:
            lead = self._text(row.lead, lead_width)
            return rf"\sdanswer{{{lead_width / TEXT_SIZE:.1f}em}}{{{lead}}}{{{box}}}{{{remark}}}"
        return rf"\par {self._text(row.lead)}\par\nobreak{{\raggedright {box}\quad {remark}\par}}"

    def _table(self, table: blocks.Table) -> list[str]:
        written = []
        for index, columns in enumerate(column_groups(self._setter, table)):
            measures, gap = column_widths(columns)
            widths = [width * TEXT_SIZE / TABLE_SIZE + 1.0 for width in measures]
            pairs = zip(columns, widths, strict=True)
            cells = [[self._text(cell, width, display=True) for cell in column.cells] for column, width in pairs]
            header, *rows, footer = zip(*cells, strict=True)
            sides = ["l" if column.is_words else "c" for column in columns]
            caption = self._text(table.caption) + " (continued)" * bool(index)
            written.append(table_latex(Grid(header, rows, sides, widths, gap, footer, caption), self._width))
        return written

    def _figures(self, figures: blocks.Figures) -> list[str]:
        layouts = [laid_out(self._setter, figure.drawing) for figure in figures.items]
        widths = [max(layout.size[0] + 3, _NARROWEST_FIGURE) + _FIGURE_GAP for layout in layouts]
        written = []
        for row in _rows(widths, self._width):
            spare = (self._width - sum(widths[index] for index in row)) / len(row)
            cells = []
            for index in row:
                share = (widths[index] + spare - _FIGURE_GAP / 2 * (len(row) > 1)) / self._width
                picture = tikz_picture(layouts[index], lambda content: self._maths(content, self._width))
                caption = self._text(figures.items[index].caption, share * self._width)
                label = rf"\textbf{{Figure~{next(self._numbers)}{'.' * bool(caption)}}}"
                cells.append(rf"\sdfigure{{{share:.3f}\linewidth}}{{\sdfit{{{picture}}}}}{{{label} {caption}}}")
            written.append("\\par\\addvspace{6pt}\\noindent" + "\\hfill\n".join(cells))
        return written


def _rows(widths: Sequence[float], room: float) -> list[list[int]]:
    rows: list[list[int]] = []
    for index, width in enumerate(widths):
        if not rows or sum(widths[each] for each in rows[-1]) + width > room + _FIGURE_GAP:
            rows.append([])
        rows[-1].append(index)
    return rows

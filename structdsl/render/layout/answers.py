"""Answers: what each one is, its equation in a box, and its sense in words."""

from __future__ import annotations

from dataclasses import dataclass, replace

from markupsafe import Markup

from structdsl.render.layout.lines import broken, link_formulas
from structdsl.render.layout.setter import Setter
from structdsl.render.page import LINE_WIDTH
from structdsl.render.templating import fill
from structdsl.working.document import Answers, Equation

_GAP = 12.0
_FRAME = 14.0  # the box's padding and rules
_LONGEST_LEAD = 0.4 * LINE_WIDTH
_NARROWEST_REMARK = 90.0
_MOST_LINES_BESIDE = 6


@dataclass(frozen=True)
class Answer:
    """The lead stands above the box if it has no `lead_width`. A remark with no room beside the box joins the lead."""

    lead: Markup
    lead_width: float
    lines: list[tuple[float, Markup]]
    box_width: float
    remark: Markup
    remark_width: float
    remark_needs: float
    shortfall: float = 0.0  # of the box, against the widest


def answers_html(setter: Setter, block: Answers) -> Markup:
    longest = max((setter.width(row.lead) + _GAP + 2 for row in block.rows if row.lead), default=0.0)
    answers = [_answer(setter, row, min(longest, _LONGEST_LEAD)) for row in block.rows]
    return fill("blocks/answers.html", answers=_with_remarks_aligned(answers), gap=_GAP, most=_MOST_LINES_BESIDE)


def _with_remarks_aligned(answers: list[Answer]) -> list[Answer]:
    """Remarks form a column beyond the widest box, where that leaves them room."""
    beside = [answer for answer in answers if answer.lead_width and answer.remark_width]
    widest = max(beside, key=lambda answer: answer.box_width, default=None)
    if widest is None or widest.remark_width < 2 * _NARROWEST_REMARK:
        return answers
    return [
        replace(answer, remark_width=widest.remark_width, shortfall=widest.box_width - answer.box_width)
        if answer in beside and answer.remark_needs <= widest.remark_width
        else answer
        for answer in answers
    ]


def _answer(setter: Setter, row: Equation, lead_width: float) -> Answer:
    if lead_width + _FRAME + sum(formula.width for formula in link_formulas(setter, row)) > LINE_WIDTH:
        lead_width = 0.0
    limit = LINE_WIDTH - lead_width - _FRAME
    lines = broken(setter, row, 0.0, limit)
    box_width = min(limit, max(line.end for line in lines)) + _FRAME
    spare = LINE_WIDTH - lead_width - box_width - _GAP
    remark_width = spare if spare >= min(_NARROWEST_REMARK, setter.width(row.remark) + 2) else 0.0
    if row.remark and (not remark_width or len(lines) > _MOST_LINES_BESIDE):
        lead = (*row.lead, " (", *row.remark, ")") if row.lead else row.remark
        return _answer(setter, replace(row, lead=lead, remark=()), lead_width)
    return Answer(
        setter.text(row.lead, lead_width - _GAP if lead_width else LINE_WIDTH),
        lead_width,
        [(line.start, line.svg(limit)) for line in lines if line.formulas],
        box_width,
        setter.text(row.remark, remark_width or LINE_WIDTH - lead_width),
        remark_width,
        setter.width(row.remark),
    )

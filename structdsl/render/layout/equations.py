"""Displayed equations: leads at the left, and the rows centred together with their first `=` in one column."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from markupsafe import Markup

from structdsl.render.layout.lines import broken, link_formulas
from structdsl.render.layout.matrices import with_large_matrices_listed
from structdsl.render.layout.setter import Setter, embedded
from structdsl.render.maths.formula import joined
from structdsl.render.page import LINE_WIDTH, SMALL_SIZE
from structdsl.render.templating import fill
from structdsl.working.document import Equation, Equations

INDENT = 12.0
_LEAD_GAP = 12.0
_REMARK_GAP = 14.0
_SHARED_GAP = 28.0
_FURTHEST_FROM_LEAD = 100.0
_RAGGEDEST = 110.0  # remarks form a column unless their rows differ in length by more than this
_LONGEST_LEAD = 0.42 * LINE_WIDTH
_LONGEST_SHARED = 0.44 * LINE_WIDTH


@dataclass
class Row:
    """One printed line: each of its `parts` is a gap and what follows that gap. A `sentence` wraps instead."""

    lead: Markup = field(default_factory=Markup)
    lead_width: float = 0.0
    parts: list[tuple[float, Markup]] = field(default_factory=list)
    remark: Markup = field(default_factory=Markup)
    remark_gap: float = _REMARK_GAP
    sentence: bool = False


@dataclass(frozen=True)
class _Measured:
    equation: Equation
    lead: float
    left: float
    right: float
    remark: float

    @property
    def width(self) -> float:
        return self.left + self.right

    @property
    def lead_is_beside(self) -> bool:
        """A long lead goes above its equation, and so does one without which the equation would fit a line."""
        fits = INDENT + self.lead + self.width <= LINE_WIDTH
        return bool(self.equation.sides) and self.lead <= (_LONGEST_LEAD if fits else 0.16 * LINE_WIDTH)


def equations_html(setter: Setter, block: Equations) -> Markup:
    rows = [_measure(setter, row) for whole in block.rows for row in with_large_matrices_listed(setter, whole)]
    if not rows:
        return Markup()
    return fill("blocks/equations.html", rows=_shared(setter, rows) or _aligned(setter, rows), indent=INDENT)


def _measure(setter: Setter, row: Equation) -> _Measured:
    left, *rest = [formula.width for formula in link_formulas(setter, row)] or [0.0]
    lead = setter.width(row.lead) + _LEAD_GAP if row.lead else 0.0
    remark = setter.width(row.remark, SMALL_SIZE) + _REMARK_GAP + 2 if row.remark else 0.0
    return _Measured(row, lead, left, sum(rest), remark)


def _shared(setter: Setter, rows: Sequence[_Measured]) -> list[Row]:
    """Short bare equations, several to a line in aligned columns; nothing if they are not all such."""
    if any(row.lead or row.remark or row.equation.so or row.width > _LONGEST_SHARED for row in rows):
        return []
    for line_count in range(1, len(rows)):
        count = math.ceil(len(rows) / line_count)
        columns = [rows[index::count] for index in range(count)]
        extents = [(max(row.left for row in column), max(row.right for row in column)) for column in columns]
        spare = LINE_WIDTH - sum(map(sum, extents)) - _SHARED_GAP * (count - 1)
        if spare >= 0:
            lines = (rows[first : first + count] for first in range(0, len(rows), count))
            return [_shared_line(setter, line, extents, spare / 2) for line in lines]
    return []


def _shared_line(setter: Setter, rows: Sequence[_Measured], extents: list[tuple[float, float]], gap: float) -> Row:
    line = Row()
    for row, (left, right) in zip(rows, extents, strict=False):
        line.parts.append((gap + left - row.left, embedded(joined(link_formulas(setter, row.equation)), LINE_WIDTH)))
        gap = right - row.right + _SHARED_GAP
    return line


def _aligned(setter: Setter, rows: Sequence[_Measured]) -> list[Row]:
    margin = INDENT + max((row.lead for row in rows if row.lead_is_beside), default=0.0)
    column = _equals_column(rows, margin)
    starts = [_start(row, column, margin) for row in rows]
    ends = [start + row.width for start, row in zip(starts, rows, strict=True) if row.remark]
    remarks = max(ends) if ends and max(ends) - min(ends) <= _RAGGEDEST else 0.0
    return [line for row, start in zip(rows, starts, strict=True) for line in _lines(setter, row, start, remarks)]


def _equals_column(rows: Sequence[_Measured], margin: float) -> float:
    """Where the first `=` goes: where most rows fit on one line, and with the block as central as leads allow."""
    room = LINE_WIDTH - margin

    def merit(left: float) -> tuple[int, int, float]:
        aligned = [row for row in rows if row.left <= left]
        whole = sum(left + row.right <= room for row in aligned)
        return whole, len(aligned) if left <= 0.3 * room else 0, -left

    left = max({row.left for row in rows}, key=merit)
    width = max(max(left, row.left) + row.right for row in rows) + max(row.remark for row in rows)
    start = max(margin, (LINE_WIDTH - width) / 2)
    return left + (min(start, margin + _FURTHEST_FROM_LEAD) if margin > INDENT else start)


def _start(row: _Measured, column: float, margin: float) -> float:
    """A row gives up its alignment where that saves it from being broken."""
    earliest = INDENT + (row.lead if row.lead_is_beside else 0.0)
    aligned = max(margin, column - row.left)
    if earliest + row.width <= LINE_WIDTH:
        return min(aligned, LINE_WIDTH - row.width - 0.01)
    return aligned if column <= 0.35 * LINE_WIDTH else earliest


def _lines(setter: Setter, row: _Measured, start: float, remark_column: float) -> list[Row]:
    equation = row.equation
    lines = broken(setter, equation, start, LINE_WIDTH)
    printed = [Row(parts=[(line.start, line.svg(LINE_WIDTH))]) for line in lines if line.formulas]
    lead = setter.text(equation.lead, LINE_WIDTH - INDENT)
    if lead and row.lead_is_beside:
        printed[0] = Row(lead, start - INDENT, [(0.0, lines[0].svg(LINE_WIDTH))])
    elif lead:
        printed.insert(0, Row(lead, sentence=True))
    remark = setter.text(equation.remark, LINE_WIDTH - INDENT, SMALL_SIZE)
    if remark and equation.sides and lines[-1].end + row.remark <= LINE_WIDTH:
        printed[-1].remark = remark
        if lines[-1].end < remark_column <= LINE_WIDTH - row.remark:
            printed[-1].remark_gap += remark_column - lines[-1].end
    elif remark:
        printed.append(Row(remark=remark, sentence=True))
    return printed
